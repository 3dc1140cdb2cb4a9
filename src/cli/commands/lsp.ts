import { Option, type Command } from 'commander';
import { createConnection } from 'vscode-languageserver/node';
import { serve } from '../lsp/server.ts';
import { machineNamed } from '../options.ts';

const EPILOGUE = `
An editor starts this command, and speaks the Language Server Protocol on its standard input and output.
docs/editors.md has the settings for each editor.`;

export function define(command: Command): void {
  command
    .option('--stdio', 'use standard input and output, which is the default')
    .option(
      '-m, --machine <name>',
      'the machine for every source: its name, or a .js file that defines one',
    )
    // Editors add this. The library reads it, and ends the server when that process has gone.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .addHelpText('after', EPILOGUE)
    .action(async (flags: { machine?: string }) => {
      // A user's machine definition may log, and standard output belongs to the protocol.
      globalThis.console = new console.Console(process.stderr);
      const machine = flags.machine === undefined ? undefined : await machineNamed(flags.machine);
      serve(createConnection(process.stdin, process.stdout), machine);
      // The connection ends the process, with the status that the protocol prescribes.
      await new Promise(() => {});
    });
}

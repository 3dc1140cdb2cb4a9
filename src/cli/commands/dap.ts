import type { Command } from 'commander';
import { Adapter } from '../dap/adapter.ts';

const EPILOGUE = `
An editor starts this command, and speaks the Debug Adapter Protocol on its standard input and output.
The 'launch' request names the program. docs/editors.md has the settings for each editor.`;

export function define(command: Command): void {
  command
    .option('--stdio', 'use standard input and output, which is the default')
    .addHelpText('after', EPILOGUE)
    .action(async () => {
      // A user's machine definition may log, and standard output belongs to the protocol.
      globalThis.console = new console.Console(process.stderr);
      await new Adapter().serve(process.stdin, process.stdout);
    });
}

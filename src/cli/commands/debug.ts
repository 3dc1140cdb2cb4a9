import type { Command } from 'commander';
import { decodeText } from '../../diagnostics/decode.ts';
import { DebugTerminal } from '../debug-terminal.ts';
import { expectsJit } from '../execution.ts';
import { readInput } from '../io/files.ts';
import * as options from '../options.ts';
import { isTerminal, STDIN } from '../io/streams.ts';

interface Flags extends options.ProgramFlags, options.EngineFlags {
  readonly script?: string;
  readonly input?: string;
  readonly history?: number;
}

const EPILOGUE = `
The commands follow gdb's, and also run backwards; 'help' lists them. 'step' runs one instruction,
and 'into' one line. Ctrl-C pauses the program.
The program's input is kept apart from them: it comes from --input or the command 'input', and
otherwise is asked for at a terminal. With --script it is standard input.

Examples:
  oisc debug factorial.bbj
  oisc debug sort.c --input numbers.txt
  oisc debug factorial.bbj --script commands.txt`;

export function define(command: Command): void {
  command.argument('<file...>', 'sources, images or C, as for run');
  options
    .addEngineOptions(options.addProgramOptions(command))
    .optionsGroup('Debugging:')
    .option('--script <file>', 'take the commands from a file, and answer on standard output')
    .option('--input <file>', "all of the program's input")
    .option(
      '--history <megabytes>',
      'the memory for checkpoints (default: 128)',
      options.parseCount,
    )
    .addHelpText('after', EPILOGUE)
    .action(debug);
}

async function debug(paths: string[], flags: Flags): Promise<void> {
  const program = await options.loadFiles(paths, flags, { optimise: false });
  const input = flags.input === undefined ? undefined : readInput(flags.input).content;
  const historyBytes = flags.history === undefined ? undefined : flags.history * 2 ** 20;
  if (expectsJit(program.image, flags)) (await import('../tune-v8.ts')).tuneV8ForJit();
  const terminal = new DebugTerminal(program, {
    ...options.engineOptionsOf(flags),
    input,
    historyBytes,
  });
  if (flags.script === undefined || flags.script === '-') {
    process.exitCode = await (isTerminal(STDIN) ? terminal.converse() : terminal.followPipe());
  } else {
    const { content, name } = readInput(flags.script);
    process.exitCode = await terminal.followScript(decodeText(content, name));
  }
}

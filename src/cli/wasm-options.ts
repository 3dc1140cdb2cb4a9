// The options that apply only to a WebAssembly module. They are all built into its image.
import { Option, type Command } from 'commander';
import type { BuildProgress } from '../compiler/wasm/options.ts';
import { UsageError } from '../diagnostics/diagnostic.ts';
import { typeOf, type LoadOptions } from '../program/load-options.ts';
import type { ProgramFile } from '../program/program.ts';
import { collect, parseSize } from './arguments.ts';
import { readInput } from './io/files.ts';
import { Progress } from './io/progress.ts';

/** What `addWasmOptions` gives an action. */
export interface WasmFlags {
  readonly from?: LoadOptions['format'];
  readonly arg?: string[];
  readonly file?: string[];
  readonly boundsChecks?: boolean;
  readonly maxMemory?: number;
}

export function addWasmOptions(command: Command): Command {
  const options = [
    new Option('--arg <text>', 'give the program an argument').argParser(collect),
    new Option('--file <path>', 'copy a file into the image, under this name').argParser(collect),
    new Option('--bounds-checks', "trap on any access outside the module's memory"),
    new Option('--max-memory <bytes>', 'how far that memory may grow (default: 32M)').argParser(
      parseSize,
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup('WebAssembly:'));
  return command;
}

export function wasmOptionsOf({ arg, file, boundsChecks, maxMemory }: WasmFlags): LoadOptions {
  const progress = new Progress();
  const describe = ({ stage, done, total }: BuildProgress): string =>
    `${stage}: ${Math.floor((100 * done) / Math.max(total, 1))}%; Ctrl-C stops`;
  return {
    args: arg,
    guestFiles: file?.map((name) => ({ name, content: readInput(name).content })),
    boundsChecks,
    maxMemory,
    onBuildProgress: (state) => progress.update(() => describe(state)),
  };
}

export function hasWasm(files: readonly ProgramFile[], { from }: WasmFlags): boolean {
  return files.some((file) => typeOf(file, { format: from }).kind === 'wasm');
}

/** On any other program these flags would do nothing, in silence. */
export function checkWasmFlags(files: readonly ProgramFile[], flags: WasmFlags): void {
  const { arg, file, boundsChecks, maxMemory } = flags;
  const given = Object.entries({
    arg,
    file,
    'bounds-checks': boundsChecks,
    'max-memory': maxMemory,
  });
  const [flag] = given.find(([, value]) => value !== undefined) ?? [];
  if (!flag || hasWasm(files, flags)) return;
  throw new UsageError(
    `'--${flag}' is for a WebAssembly module, which ${files[0].name} is not`,
    'it takes effect when a .wasm file is built, and an image keeps what it was built with',
  );
}

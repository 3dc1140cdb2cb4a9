import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../assembler/limits.ts';
import { DEFAULT_MAX_SHOWN } from '../diagnostics/render.ts';
import { IMAGE_FORMATS } from '../image/formats.ts';
import { UNBOUNDED, type MachineDefinition, type Options } from '../machines/definition.ts';
import { DIALECTS } from '../machines/notation.ts';
import { findMachine } from '../machines/registry.ts';
import { loadProgram, type LoadOptions } from '../program/load.ts';
import type { Program } from '../program/program.ts';
import { collect, parseCount, parseSize } from './arguments.ts';
import {
  allowReplacingSources,
  diskFiles,
  readInput,
  readProgramFile,
  type InputFile,
} from './io/files.ts';
import { hyphenated } from './io/flag-names.ts';
import { report, setMaxErrors } from './io/report.ts';
import { addWasmOptions, checkWasmFlags, wasmOptionsOf, type WasmFlags } from './wasm-options.ts';

export { collect, parseCount, parseSize };

/** What `addProgramOptions` gives an action. */
export interface ProgramFlags extends WasmFlags {
  readonly machine?: string;
  readonly wordSize?: number;
  readonly memory?: number;
  readonly join?: boolean;
  readonly option?: Options;
  readonly key?: string;
  readonly include?: string[];
  readonly define?: string[];
  readonly dialect?: LoadOptions['dialect'];
  readonly exitStatus?: boolean;
  readonly questionMark?: LoadOptions['questionMark'];
  readonly limit?: Partial<Limits>;
}

/** What `addEngineOptions` gives an action. The names are those of `Machine`'s settings. */
export interface EngineFlags {
  readonly engine?: 'auto' | 'interpreter' | 'jit';
  readonly io?: 'bytes' | 'decimal' | 'bits';
  readonly memoryLimit?: number;
}

function parseWordSize(text: string): number {
  if (text.toLowerCase() === 'unbounded') return UNBOUNDED;
  if (/^\d{1,4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of bits, such as 16, or 'unbounded'.");
}

function parseMachineOption(text: string, earlier: Options = {}): Options {
  const pairs = text.split(',').map((pair) => pair.split('=').map((part) => part.trim()));
  if (pairs.some((pair) => pair.length !== 2)) {
    throw new InvalidArgumentError("Write NAME=CHOICE; 'oisc machines MACHINE' lists them.");
  }
  return { ...earlier, ...Object.fromEntries(pairs) };
}

function parseLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [name, count = ''] = text.split('=');
  const keys = Object.keys(DEFAULT_LIMITS);
  const key = keys.find((candidate) => hyphenated(candidate) === name);
  if (key) return { ...earlier, [key]: parseCount(count) };
  throw new InvalidArgumentError(`Write NAME=N, for one of ${keys.map(hyphenated).join(', ')}.`);
}

/** The options that choose a machine. */
function addMachineOptions(command: Command): Command {
  return command
    .option(
      '-m, --machine <name>',
      "a machine's name, or a .js file that defines one (default: from the source or its extension)",
    )
    .option('--option <name=choice>', "set one of the machine's options", parseMachineOption)
    .option('--key <file>', "a key from 'oisc cryptoleq keygen', to assemble with");
}

/** The options that say how files are read, whatever the machine. */
export function addSourceOptions(command: Command): Command {
  return command
    .option('-w, --word-size <bits>', "8, 16, 32, 64 or 'unbounded'", parseWordSize)
    .option(
      '--memory <cells>',
      'the size of the real RAM: the program must fit, and is padded',
      parseSize,
    )
    .option('--join', 'assemble the sources as one, as cat would join them')
    .option('-I, --include <dir>', 'look for included files in this folder too', collect)
    .option('-D, --define <name[=text]>', 'define a macro for C', collect)
    .addOption(
      new Option('--from <format>', 'what the files are, whatever their names').choices([
        'source',
        'portable',
        'c',
        'wasm',
        ...IMAGE_FORMATS,
      ]),
    )
    .addOption(
      new Option(
        '--dialect <name>',
        'how instruction lines are read (default: from the machine and the text)',
      ).choices(DIALECTS),
    )
    .addOption(
      new Option('--question-mark <word>', "the word that '?' names (default: next)").choices([
        'next',
        'this',
      ]),
    )
    .option('--limit <name=n>', 'move a limit, such as expansion or image-cells', parseLimit)
    .option('--max-errors <n>', `show this many errors (default: ${DEFAULT_MAX_SHOWN})`, (text) =>
      setMaxErrors(parseCount(text) || Infinity),
    );
}

export function addProgramOptions(command: Command): Command {
  return addWasmOptions(addSourceOptions(addMachineOptions(command)));
}

export function addEngineOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--engine <engine>', "'auto' interprets first, then compiles what is hot").choices(
        ['auto', 'interpreter', 'jit'],
      ),
    )
    .addOption(
      new Option('--io <mode>', 'what input and output are made of').choices([
        'bytes',
        'decimal',
        'bits',
      ]),
    )
    .option('--memory-limit <cells>', 'the most memory that the machine may use', parseSize);
}

/** For every command that writes a file. */
export function addForceOption(command: Command): Command {
  return command
    .option('--force', 'let an output replace a source or a key')
    .on('option:force', allowReplacingSources);
}

/** The flags as options for `Machine` or `Session`. */
export function engineOptionsOf({ engine, io, memoryLimit }: EngineFlags): EngineFlags {
  return { engine, io, memoryLimit };
}

/** A built-in machine by name, or the user's own by path. */
export async function machineNamed(name: string): Promise<MachineDefinition> {
  if (!/[/\\]|\.[cm]?[jt]s$/i.test(name)) return findMachine(name);
  const { importMachine } = await import('./own-machine.ts');
  return importMachine(name);
}

/** The flags as options for `loadProgram`, `assemble` or `compile`. */
export async function loadOptionsOf(flags: ProgramFlags): Promise<LoadOptions> {
  const options = {
    ...wasmOptionsOf(flags),
    machine: flags.machine === undefined ? undefined : await machineNamed(flags.machine),
    wordSize: flags.wordSize,
    options: flags.option,
    memoryCells: flags.memory,
    join: flags.join,
    format: flags.from,
    files: diskFiles,
    includePaths: flags.include,
    defines: flags.define,
    dialect: flags.dialect,
    exitStatus: flags.exitStatus,
    questionMark: flags.questionMark,
    limits: flags.limit,
  };
  if (flags.key === undefined) return options;
  const { readKey, withKey } = await import('../cryptoleq/index.ts');
  const { name, content } = readInput(flags.key);
  return withKey(readKey(content, name), options);
}

export function readProgramFiles(paths: readonly string[], flags: ProgramFlags): InputFile[] {
  const files = paths.map(readProgramFile);
  checkWasmFlags(files, flags);
  return files;
}

/** Reads and builds the files named on the command line, and prints any warnings. */
export async function loadFiles(
  paths: readonly string[],
  flags: ProgramFlags,
  further: LoadOptions = {},
): Promise<Program> {
  const options = { ...(await loadOptionsOf(flags)), ...further };
  const program = await loadProgram(readProgramFiles(paths, flags), options);
  report([...(program.notes ?? []), ...program.warnings]);
  return program;
}

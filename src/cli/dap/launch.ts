// The arguments of the `launch` request. They have the names of the API's options.
import { isAbsolute, relative, resolve } from 'node:path';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { SessionOptions } from '../../debugger/options.ts';
import { fail, UsageError } from '../../diagnostics/diagnostic.ts';
import { checkOptions, type OptionRules } from '../../diagnostics/options.ts';
import { UNBOUNDED } from '../../machines/definition.ts';
import { loadProgram, type LoadOptions } from '../../program/load.ts';
import type { Program } from '../../program/program.ts';
import { expectsJit } from '../execution.ts';
import { readInput, readProgramFile } from '../io/files.ts';
import { reasonOf } from '../io/streams.ts';
import { engineOptionsOf, loadOptionsOf, type EngineFlags } from '../options.ts';

/** The arguments that go to `loadProgram` as they are. */
const LOAD_RULES = {
  options: 'object',
  includePaths: 'list',
  defines: 'list',
  dialect: 'string',
  format: 'string',
  questionMark: 'string',
  limits: 'object',
  optimise: 'boolean',
  join: 'boolean',
  memoryCells: 'count',
  args: 'list',
  boundsChecks: 'boolean',
} as const satisfies Partial<Record<keyof LoadOptions, OptionRules[string]>>;

export const LAUNCH_RULES: OptionRules = {
  ...LOAD_RULES,
  program: 'string',
  moreFiles: 'list',
  guestFiles: 'list',
  cwd: 'string',
  machine: 'string',
  wordSize: 'any',
  key: 'string',
  input: 'string',
  inputFile: 'string',
  io: 'string',
  engine: 'string',
  memoryLimit: 'count',
  stopOnEntry: 'boolean',
  stopOnHalt: 'boolean',
};

export interface LaunchArguments
  extends Dap.LaunchRequestArguments, EngineFlags, Pick<LoadOptions, keyof typeof LOAD_RULES> {
  readonly program?: string;
  /** The program's other files, as `oisc run` takes them after the first. */
  readonly moreFiles?: readonly string[];
  /** Paths of files to build into a WebAssembly program. */
  readonly guestFiles?: string[];
  readonly cwd?: string;
  /** A name, or the path of a definition. */
  readonly machine?: string;
  readonly wordSize?: number | 'unbounded';
  readonly key?: string;
  /** All of the input. Without it or `inputFile`, the user types lines in the debug console. */
  readonly input?: string;
  readonly inputFile?: string;
  readonly stopOnEntry?: boolean;
  /** Stay in the debugger after the halt, so that the run can be stepped through backwards. */
  readonly stopOnHalt?: boolean;
}

export async function loadLaunched(
  args: LaunchArguments,
): Promise<{ program: Program; options: SessionOptions }> {
  checkOptions(args, LAUNCH_RULES);
  const { machine, key, inputFile, wordSize } = args;
  if (!args.program) throw new UsageError("'program' must name the file to run");
  if (args.input !== undefined && inputFile !== undefined)
    throw new UsageError("give 'input' or 'inputFile', not both");
  if (args.cwd) enterFolder(args.cwd);

  const chosen = Object.entries(args).filter(([name]) => Object.hasOwn(LOAD_RULES, name));
  const loadOptions: LoadOptions = {
    ...(await loadOptionsOf({
      machine: machine || undefined,
      wordSize: wordSize === 'unbounded' ? UNBOUNDED : wordSize,
      option: args.options,
      key,
      file: args.guestFiles,
    })),
    optimise: args.noDebug === true,
    ...Object.fromEntries(chosen.filter(([name]) => name !== 'options')),
  };
  const files = [args.program, ...(args.moreFiles ?? [])].map((path) =>
    readProgramFile(nameOf(path)),
  );
  const program = await loadProgram(files, loadOptions);
  if (expectsJit(program.image, args)) (await import('../tune-v8.ts')).tuneV8ForJit();
  const input = inputFile === undefined ? args.input : readInput(nameOf(inputFile)).content;
  return { program, options: { ...engineOptionsOf(args), input } };
}

function enterFolder(path: string): void {
  try {
    process.chdir(path);
  } catch (error) {
    fail(`cannot work in ${path}: ${reasonOf(error)}`);
  }
}

/** Messages name a file as briefly as they can. Standard input is the protocol's, so `-` is a file. */
function nameOf(path: string): string {
  const short = relative('.', path);
  const isBelow = !short.startsWith('..') && !isAbsolute(short) && !['', '-'].includes(short);
  return isBelow ? short : resolve(path);
}

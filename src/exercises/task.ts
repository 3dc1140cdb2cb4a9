// An exercise is a task, which a teacher writes in TOML, and the programs that students submit.
//
//   readTask (task.ts) -> markSubmission (mark.ts), once a file -> a report (reports.ts)
//
// A task is checked whole when it is read, so that a teacher's slip is never counted against a
// student. Tasks and marks are plain data. docs/exercises.md describes the format.
import { decodeText } from '../diagnostics/decode.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { baseNameOf } from '../diagnostics/paths.ts';
import { setting } from '../diagnostics/settings.ts';
import type { IoFormat } from '../engine/input.ts';
import { UNBOUNDED, type MachineDefinition, type Options } from '../machines/definition.ts';
import { DIALECTS, type Dialect } from '../machines/notation.ts';
import { findMachine } from '../machines/registry.ts';
import { configure, type Target } from '../machines/target.ts';
import { extensionsOf, fileTypeOf } from '../program/file-types.ts';
import { CASE_KEYS, readCase, type TaskCase } from './task-case.ts';
import { TableReader } from './table-reader.ts';

export type { TaskCase };

export interface Task {
  readonly title: string;
  /** These two are Markdown. */
  readonly description: string;
  readonly hint?: string;
  /** The code that a student starts from, and the extension of a file that holds it. */
  readonly starter: string;
  readonly extension: string;

  /** The machine with all its settings, so that a submission can change none of them. */
  readonly machine: string;
  readonly wordSize: number;
  readonly options: Options;
  readonly io: IoFormat;
  /** How instruction lines are read, where each file's name and text should not decide that. */
  readonly dialect?: Dialect;
  /** Whether the library's macros, and compiled languages, may be used. */
  readonly library: boolean;

  /** The most cells that the image may have. */
  readonly maxSize?: number;
  /** These hold for each case: cells of memory, bytes of output, and seconds. */
  readonly maxMemory: number;
  readonly maxOutput: number;
  readonly maxSeconds: number;
  /** The limit of a case that has none of its own. */
  readonly maxSteps: number;
  /** What a good solution takes, with the steps of all the cases added up. It decides no mark. */
  readonly par?: { readonly steps?: number; readonly size?: number };

  readonly cases: readonly TaskCase[];
}

export interface TaskOptions {
  /** A user's own machine, which the task may then name. A task cannot load one itself. */
  readonly machine?: MachineDefinition;
}

const VERSION = 1;
const MAX_TASK_BYTES = 2 ** 22;
const MAX_CASES = 10_000;

const LIMITS = {
  'max-steps': { usual: 10_000_000, most: Number.MAX_SAFE_INTEGER },
  'max-memory': { usual: 2 ** 22, most: 2 ** 26 },
  'max-output': { usual: 2 ** 16, most: 2 ** 24 },
  'max-seconds': { usual: 10, most: 3600 },
};

// prettier-ignore
const TASK_KEYS = [
  'version', 'title', 'description', 'hint', 'starter', 'extension',
  'machine', 'word-size', 'options', 'io', 'dialect', 'library',
  ...Object.keys(LIMITS), 'max-size', 'par', 'case',
];

/** Throws a `DiagnosticError` at the first thing that is wrong with the task. */
export function readTask(
  content: Uint8Array | string,
  name = 'task.toml',
  options: TaskOptions = {},
): Task {
  if (content.length > MAX_TASK_BYTES) {
    fail(`${name} is larger than the limit of ${MAX_TASK_BYTES / 2 ** 20} MB for a task`);
  }
  const table = TableReader.parse(decodeText(content, name));
  checkVersion(table);
  table.allowOnly(TASK_KEYS, (key) =>
    CASE_KEYS.includes(key) ? 'it belongs under a [[case]] heading' : undefined,
  );

  const library = table.boolean('library') ?? true;
  const target = readTarget(table, library, options.machine);
  const io =
    table.choice<IoFormat>('io', ['bytes', 'decimal', 'bits']) ??
    target.definition.defaultIo ??
    'bytes';
  if (target.definition.words && io !== 'bytes') {
    table.refuse('io', `${target.definition.name} spells its input and output in its own way`);
  }
  const limit = (key: keyof typeof LIMITS): number =>
    table.count(key, LIMITS[key].most) ?? LIMITS[key].usual;
  const [maxSteps, maxOutput] = [limit('max-steps'), limit('max-output')];

  return {
    title: table.string('title') ?? baseNameOf(name).replace(/\.toml$/i, ''),
    description: table.string('description')?.trim() ?? '',
    hint: table.string('hint')?.trim(),
    starter: table.string('starter') ?? '',
    extension: readExtension(table, target, library),
    machine: target.definition.name,
    wordSize: target.wordSize,
    options: target.options,
    io,
    dialect: table.choice('dialect', DIALECTS),
    library,
    maxSize: table.count('max-size'),
    maxMemory: limit('max-memory'),
    maxOutput,
    maxSeconds: limit('max-seconds'),
    maxSteps,
    par: readPar(table),
    cases: caseTables(table).map((each, at) =>
      readCase(each, at + 1, { target, io, maxSteps, maxOutput }),
    ),
  };
}

function checkVersion(table: TableReader): void {
  const version = table.count('version');
  if (version === undefined) {
    table.refuse('version', 'the task has no version', `begin it with: version = ${VERSION}`);
  }
  if (version > VERSION) {
    const message = `the task has version ${version}, and this oisc reads version ${VERSION}`;
    table.refuse('version', message, 'use a newer oisc');
  }
}

function readTarget(table: TableReader, library: boolean, own?: MachineDefinition): Target {
  const name = table.string('machine');
  if (name === undefined) {
    table.refuse('machine', 'the task names no machine', 'add a line such as: machine = "subleq"');
  }
  if (own && own.name !== name) {
    table.refuse('machine', `the task is for ${name}, but the machine given is ${own.name}`);
  }
  if (/[/\\.]/.test(name) && !own) {
    const hint = `give the machine's name here, and its definition with ${setting('machine')}`;
    table.refuse('machine', 'a task cannot load a machine', hint);
  }
  const definition = own ?? table.blaming('machine', () => findMachine(name));

  const written = table.value('word-size') === 'unbounded' ? UNBOUNDED : table.count('word-size');
  const wordSize = written ?? (library ? definition.notation?.portableWordSize : undefined);
  table.blaming('word-size', () => configure(definition, { wordSize }));

  const chosen = table.table('options', 'options = { input = "store" }');
  const options = Object.fromEntries(chosen.keys.map((key) => [key, String(chosen.value(key))]));
  return table.blaming('options', () => configure(definition, { wordSize, options }));
}

function readExtension(table: TableReader, { definition }: Target, library: boolean): string {
  const written = table.string('extension');
  if (written === undefined) {
    if (library && definition.notation?.library?.includes('portable')) return '.oisc';
    const isSource = (extension: string): boolean =>
      ['source', 'either'].includes(fileTypeOf(extension).kind);
    return extensionsOf(definition.name).find(isSource) ?? '.oisc';
  }
  if (/^(?:\.[\w-]{1,40}){1,2}$/.test(written)) return written;
  return table.refuse('extension', `'${written}' is no extension`, 'write one such as ".c"');
}

function readPar(table: TableReader): Task['par'] {
  const par = table.table('par', 'par = { steps = 40, size = 15 }');
  par.allowOnly(['steps', 'size']);
  return par.keys.length > 0 ? { steps: par.count('steps'), size: par.count('size') } : undefined;
}

function caseTables(table: TableReader): TableReader[] {
  const cases = table.tables('case');
  if (cases.length === 0) {
    const hint = 'add a line [[case]], and under it the input and the output';
    table.refuse('case', 'the task has no case, so any program would pass', hint);
  }
  if (cases.length > MAX_CASES) {
    table.refuse('case', `the task has ${cases.length} cases, and the limit is ${MAX_CASES}`);
  }
  for (const each of cases) {
    each.allowOnly(CASE_KEYS, (key) =>
      TASK_KEYS.includes(key) ? 'it belongs above the first [[case]]' : undefined,
    );
  }
  return cases;
}

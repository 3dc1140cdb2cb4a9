import { DiagnosticError, UsageError } from '../diagnostics/diagnostic.ts';
import { describePlace } from '../diagnostics/render.ts';
import { Machine, type MachineOptions } from '../engine/machine.ts';
import { joinBytes } from '../image/write.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import { findMachine, machines } from '../machines/registry.ts';
import { configure, wordSizesOf } from '../machines/target.ts';
import { describeFault, describeTrap } from './fault.ts';
import { fileTypeOf, isCompiled } from './file-types.ts';
import { loadProgram, type LoadOptions, type ProgramFile } from './load.ts';
import type { Program } from './program.ts';

export const DEFAULT_MAX_SECONDS = 60;
const MAX_OUTPUT_BYTES = 2 ** 24;
const SLICE_MILLISECONDS = 20;

export interface CompareOptions extends Omit<LoadOptions, 'machine' | 'options'> {
  /** The default is every machine that has the standard library. */
  readonly machines?: readonly (string | MachineDefinition)[];
  readonly engine?: MachineOptions['engine'];
  readonly io?: MachineOptions['io'];
  readonly memoryLimit?: number;
  /** All of the input. A function is called at most once, when a run first reads. */
  readonly input?: Uint8Array | string | (() => Uint8Array);
  /** Both limits hold for each machine. */
  readonly maxSteps?: number;
  readonly maxSeconds?: number;
  /** Awaited every few milliseconds of a run. It may throw, to end the comparison. */
  readonly onProgress?: (machine: string, steps: number) => void | Promise<void>;
}

export interface MachineRun {
  readonly machine: string;
  readonly stop: 'halt' | 'fault' | 'limit';
  /** The fault, or which limit it was. */
  readonly problem?: string;
  readonly wordSize: number;
  readonly steps: number;
  /** The size of the image. */
  readonly bits: number;
  readonly seconds: number;
  readonly output: Uint8Array;
}

/** A machine for which the source could not be built. */
export interface SkippedMachine {
  readonly machine: string;
  readonly stop: 'skipped';
  readonly problem: string;
}

export type ComparisonRow = MachineRun | SkippedMachine;

export function hasLibrary({ notation }: MachineDefinition): boolean {
  return notation?.library?.includes('portable') ?? false;
}

/** Builds and runs one source on each machine in turn. If it builds for none, that is an error. */
export async function* compare(
  files: readonly ProgramFile[],
  options: CompareOptions = {},
): AsyncGenerator<ComparisonRow, void> {
  const bound = options.machines ? undefined : await bindingOf(files, options);
  const usual = machines.filter(
    (machine) => hasLibrary(machine) || machine.name === bound?.machine,
  );
  const candidates = options.machines?.map(findMachine) ?? usual;
  let input: Uint8Array | string | undefined;
  const readInput = (): Uint8Array | string =>
    (input ??= (typeof options.input === 'function' ? options.input() : options.input) ?? '');

  const refusals: DiagnosticError[] = [];
  for (const machine of candidates) {
    if (bound && bound.machine !== machine.name) {
      yield { machine: machine.name, stop: 'skipped', problem: bound.reason };
      continue;
    }
    let program: Program;
    try {
      // A `.bbj` source has the portable line rules already, and must keep them on other machines.
      const portable =
        fileTypeOf(files[0]?.name ?? '').machine === 'bitbitjump' || options.portable;
      program = await loadProgram(files, { ...options, machine: widened(machine), portable });
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      if (refusals.push(error) === candidates.length) throw refusals[0];
      const problem = error.diagnostics.find(({ severity }) => severity === 'error')?.message;
      yield { machine: machine.name, stop: 'skipped', problem: problem ?? error.message };
      continue;
    }
    yield await measure(program, options, readInput);
  }
}

/**
 * Outputs agree only if values are equally wide. So a machine whose usual words are narrower than 32
 * bits is compared at 32, if it has that size and neither the source nor the caller names another.
 */
function widened(machine: MachineDefinition): MachineDefinition {
  const { notation } = machine;
  if (!notation?.portableWordSize || !wordSizesOf(machine).includes(32)) return machine;
  const usual = configure(machine, { wordSize: notation.portableWordSize });
  if (valueLayoutOf(usual).bits >= 32) return machine;
  return { ...machine, notation: { ...notation, portableWordSize: 32 } };
}

/** A file that is named for one machine and spells out its instructions means nothing on another. */
async function bindingOf(
  files: readonly ProgramFile[],
  options: LoadOptions,
): Promise<{ machine: string; reason: string } | undefined> {
  const { kind, machine: named } = fileTypeOf(files[0]?.name ?? '');
  if (isCompiled(kind) || options.format || (!named && kind !== 'image')) return undefined;
  const { image, assembly } = await loadProgram(files, options);
  if (!assembly) {
    throw new UsageError(`${files[0].name} is an image, made for one machine`, 'compare a source');
  }
  const machine = image.target.definition.name;
  for (let cell = 0; cell < assembly.image.cells.length; cell++) {
    const origin = assembly.sourceMap.originOf(cell);
    if (origin?.startsInstruction && origin.span.file.name === files[0].name) {
      return { machine, reason: `${describePlace(origin.span)} is an instruction of ${machine}` };
    }
  }
  return undefined;
}

async function measure(
  program: Program,
  options: CompareOptions,
  readInput: () => Uint8Array | string,
): Promise<MachineRun> {
  const { engine, io, memoryLimit, maxSteps = Infinity } = options;
  const { maxSeconds = DEFAULT_MAX_SECONDS } = options;
  const { target, cells } = program.image;
  const pieces: Uint8Array[] = [];
  let outputBytes = 0;
  const onOutput = (bytes: Uint8Array): void => {
    pieces.push(bytes);
    outputBytes += bytes.length;
  };
  const machine = new Machine(program.image, { engine, io, memoryLimit, onOutput });
  let seconds = 0;
  const result = (stop: MachineRun['stop'], problem?: string): MachineRun => ({
    machine: target.definition.name,
    stop,
    problem,
    wordSize: target.wordSize,
    steps: machine.steps,
    bits: cells.length * target.cellBits,
    seconds,
    output: joinBytes(pieces),
  });

  for (;;) {
    const start = performance.now();
    const stop = machine.runFor(SLICE_MILLISECONDS, maxSteps - machine.steps);
    seconds += (performance.now() - start) / 1000;
    if (stop?.reason === 'halt') {
      const trap = describeTrap(program, (cell) => machine.read(cell), machine.steps);
      return trap ? result('fault', trap.message) : result('halt');
    }
    if (stop?.reason === 'fault') {
      return result('fault', describeFault(program, stop.fault, machine.steps).message);
    }
    if (stop?.reason === 'limit') return result('limit', `reached the limit of ${maxSteps} steps`);
    if (seconds > maxSeconds) return result('limit', `reached the limit of ${maxSeconds} s`);
    if (outputBytes > MAX_OUTPUT_BYTES) {
      return result('limit', `reached the limit of ${MAX_OUTPUT_BYTES / 2 ** 20} MB of output`);
    }
    if (stop?.reason === 'input') {
      machine.supplyInput(readInput());
      machine.endInput();
    }
    await options.onProgress?.(target.definition.name, machine.steps);
  }
}

export interface Agreement {
  /** What most of the machines that halted printed. */
  readonly output: Uint8Array | undefined;
  /** Those that halted with something else, and the first byte at which it differs. */
  readonly dissenters: ReadonlyMap<string, number>;
}

export function agreementOf(rows: readonly ComparisonRow[]): Agreement {
  const runs = rows.filter((row): row is MachineRun => row.stop === 'halt');
  const votes = runs.map(
    (run) => runs.filter((other) => firstDifference(run.output, other.output) < 0).length,
  );
  const output = runs[votes.indexOf(Math.max(...votes))]?.output;
  const offsets = runs.map((run) => [run.machine, firstDifference(run.output, output)] as const);
  return { output, dissenters: new Map(offsets.filter(([, offset]) => offset >= 0)) };
}

/** -1 if there is none. */
function firstDifference(a: Uint8Array, b: Uint8Array): number {
  for (let at = 0; at < Math.max(a.length, b.length); at++) if (a[at] !== b[at]) return at;
  return -1;
}

// Runs one case on a fresh machine, within the task's limits, and judges what it left.
import { DiagnosticError, fail } from '../diagnostics/diagnostic.ts';
import { plural } from '../diagnostics/plural.ts';
import { describePlace } from '../diagnostics/render.ts';
import type { Observer } from '../engine/events.ts';
import { Machine } from '../engine/machine.ts';
import type { OutputListener } from '../engine/output.ts';
import { joinBytes } from '../image/write.ts';
import { UNBOUNDED } from '../machines/definition.ts';
import { describeFault } from '../program/fault.ts';
import { cellNamed, type NamedCell } from '../program/named-cell.ts';
import type { Program } from '../program/program.ts';
import { describeCells, quote, quoteDifference, sameOutput } from './case-values.ts';
import type { CellValues, TaskCase } from './task-case.ts';
import type { Task } from './task.ts';

/** A line of a report, such as `['expected', '"-7"']`. */
export type Detail = readonly [label: string, text: string];

export interface Failure {
  /** It holds none of the case's values, so a hidden case can show it. */
  readonly reason: string;
  readonly details: readonly Detail[];
}

export interface CaseResult {
  readonly name: string;
  readonly hidden: boolean;
  readonly passed: boolean;
  readonly steps: number;
  readonly failure?: Failure;
}

const SLICE_MILLISECONDS = 10;
/** What `max-memory` allows each cell of a machine whose words are unbounded. */
const BITS_PER_CELL = 64;

class OutOfMemory extends Error {}

/** Throws a `DiagnosticError` if the program lacks a label that the case needs. */
export function runCase(
  program: Program,
  task: Task,
  taskCase: TaskCase,
  reveal = false,
): CaseResult {
  const { name, hidden } = taskCase;
  const output = { pieces: [] as Uint8Array[], bytes: 0 };
  const onOutput = (bytes: Uint8Array): void => {
    if (output.bytes <= task.maxOutput) output.pieces.push(bytes);
    output.bytes += bytes.length;
  };
  const machine = startCase(program, task, taskCase, onOutput);
  const checked = cellsOf(taskCase.check, machine, program);

  const stopped = runToHalt(machine, program, task, taskCase, output);
  const printed = joinBytes(output.pieces);
  const wrongCells = compareCells(taskCase.check, checked, machine.target.cellBits);
  const isOutputRight =
    taskCase.output === undefined || sameOutput(taskCase.output, printed, task.io);
  const { steps } = machine;
  if (!stopped && isOutputRight && wrongCells.length === 0) {
    return { name, hidden, passed: true, steps };
  }

  const reason = stopped?.reason ?? (isOutputRight ? 'a cell is wrong' : 'the output is wrong');
  const details: Detail[] = [...(stopped?.details ?? []), ...describeStart(taskCase)];
  if (taskCase.output !== undefined && (stopped || !isOutputRight)) {
    const [expected, got] = quoteDifference(taskCase.output, printed, task.io);
    details.push(['expected', expected], ['got', got]);
  }
  details.push(...wrongCells);
  const failure = { reason, details: hidden && !reveal ? [] : details };
  return { name, hidden, passed: false, steps, failure };
}

function startCase(
  program: Program,
  task: Task,
  taskCase: TaskCase,
  onOutput?: OutputListener,
): Machine {
  const settings = { input: taskCase.input, io: task.io, memoryLimit: task.maxMemory, onOutput };
  const machine = new Machine(program.image, settings);
  prepareCase(machine, program, taskCase);
  return machine;
}

/** Sets the cells that a case starts with. */
export function prepareCase(machine: Machine, program: Program, { set }: TaskCase): void {
  for (const [name, cells] of cellsOf(set, machine, program)) {
    for (const [at, cell] of cells.entries()) cell.write(set.get(name)![at]);
  }
}

/** What a case gives the program. */
export function describeStart({ input, set }: TaskCase): Detail[] {
  const details: Detail[] = [];
  if (input !== '') details.push(['input', quote(input)]);
  if (set.size > 0) details.push(['set', describeCells(set)]);
  return details;
}

function cellsOf(values: CellValues, machine: Machine, program: Program): Map<string, NamedCell[]> {
  const cellsAt = (name: string, list: readonly bigint[]): NamedCell[] => {
    try {
      return list.map((_, offset) => cellNamed(name, program, machine, offset));
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      const hint = `the task sets or checks '${name}', so the program must have it`;
      return fail(error.message, { hint });
    }
  };
  return new Map(Array.from(values, ([name, list]) => [name, cellsAt(name, list)]));
}

/** Says why the machine stopped, unless it halted as it should. */
function runToHalt(
  machine: Machine,
  program: Program,
  task: Task,
  taskCase: TaskCase,
  output: { readonly bytes: number },
): Failure | undefined {
  const [{ maxOutput, maxSeconds, maxMemory }, { maxSteps }] = [task, taskCase];
  const because = (reason: string): Failure => ({ reason, details: [] });
  const tooLarge = `it went past the limit of ${plural(maxMemory, 'cell')} of memory`;
  const { wordSize, definition } = machine.target;
  if (wordSize === UNBOUNDED && !definition.words) machine.observe(limitBigNumbers(maxMemory));

  for (const deadline = Date.now() + maxSeconds * 1000; ;) {
    let stop;
    try {
      stop = machine.runFor(SLICE_MILLISECONDS, maxSteps - machine.steps);
    } catch (error) {
      if (error instanceof OutOfMemory) return because(tooLarge);
      throw error;
    }
    if (output.bytes > maxOutput)
      return because(`it printed more than ${plural(maxOutput, 'byte')}`);
    if (stop?.reason === 'halt') return undefined;
    if (stop?.reason === 'fault') {
      const restart = (): Machine => startCase(program, task, taskCase);
      const { message, span } = describeFault(program, stop.fault, machine.steps, restart);
      const details: Detail[] = [['fault', span ? `${describePlace(span)}: ${message}` : message]];
      return { reason: stop.fault.isPastMemoryLimit ? tooLarge : 'the machine faulted', details };
    }
    if (stop) return because(`it did not halt within ${plural(maxSteps, 'step')}`);
    if (Date.now() > deadline)
      return because(`it did not halt within ${plural(maxSeconds, 'second')}`);
  }
}

/** An unbounded word can double at each step, so a limit on cells alone would not limit memory. */
function limitBigNumbers(maxMemory: number): Observer {
  const large = 1n << BigInt(BITS_PER_CELL);
  const bitsOf = (value: bigint): number =>
    value < large && value > -large ? 0 : value.toString(16).length * 4;
  let bits = 0;
  return {
    write(_place, value, previous) {
      bits += bitsOf(value) - bitsOf(previous);
      if (bits > maxMemory * BITS_PER_CELL) throw new OutOfMemory();
    },
  };
}

/** 255 and -1 are the same in a cell of 8 bits. */
function compareCells(check: CellValues, cells: Map<string, NamedCell[]>, bits: number): Detail[] {
  const wrap = (value: bigint): bigint => (bits === UNBOUNDED ? value : BigInt.asIntN(bits, value));
  return [...check].flatMap(([name, expected]): Detail[] => {
    const got = cells.get(name)!.map((cell) => cell.read());
    if (got.every((value, at) => wrap(value) === wrap(expected[at]))) return [];
    return [
      ['expected', describeCells(new Map([[name, expected]]))],
      ['got', describeCells(new Map([[name, got]]))],
    ];
  });
}

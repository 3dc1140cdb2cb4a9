// `--trace`: one line for each step, made from the machine's preview of it before it is taken.
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { printable } from '../../diagnostics/printable.ts';
import type { Stop } from '../../engine/events.ts';
import type { Machine } from '../../engine/machine.ts';
import { spellBriefly } from '../../machines/words.ts';
import type { Program } from '../../program/program.ts';
import { pcAfter, spellInstruction } from './instruction.ts';
import { Lines } from '../symbols/lines.ts';
import { Names } from '../symbols/names.ts';

/** Steps count from 1, and both ends are included. */
export interface StepRange {
  readonly first: number;
  readonly last: number;
}

const BATCH_STEPS = 256;

export function parseStepRange(text: string): StepRange {
  const numberOf = (part: string, otherwise: number): number =>
    part === ''
      ? otherwise
      : /^\d[\d,_]*(?:e\d+)?$/i.test(part)
        ? Number(part.replaceAll(/[,_]/g, ''))
        : NaN;
  const [from, to = from, ...rest] = text.split(/-|\.\./).map((part) => part.trim());
  const range = { first: numberOf(from, 1), last: numberOf(to, Infinity) };
  if (text.trim() !== '' && rest.length === 0 && range.first <= range.last) return range;
  throw new UsageError(
    `'${text}' is not a range of steps`,
    'write 100-200, 100- for all from there, or -50 for the first fifty',
  );
}

/** Runs a machine, and writes a line for each step of a range. Outside it, the JIT runs freely. */
export class Tracer {
  readonly #machine: Machine;
  readonly #names: Names;
  readonly #lines: Lines;
  readonly #range: StepRange;
  readonly #write: (text: string) => void;

  constructor(program: Program, machine: Machine, range: StepRange, write: (text: string) => void) {
    this.#machine = machine;
    this.#names = new Names(program);
    this.#lines = new Lines(program);
    this.#range = range;
    this.#write = write;
  }

  /** Behaves as `Machine.runFor` does. */
  runFor(milliseconds: number, maxSteps = Infinity): Stop | undefined {
    const machine = this.#machine;
    const { first, last } = this.#range;
    const lastStep = machine.steps + maxSteps;
    if (machine.steps >= last || lastStep < first || maxSteps === 0)
      return machine.runFor(milliseconds, maxSteps);
    const stop =
      machine.steps < first - 1
        ? machine.runFor(milliseconds, first - 1 - machine.steps)
        : this.#trace(Date.now() + milliseconds, Math.min(last, lastStep));
    return stop?.reason === 'limit' && machine.steps < lastStep ? undefined : stop;
  }

  #trace(deadline: number, lastStep: number): Stop {
    const machine = this.#machine;
    let text = '';
    let stop: Stop;
    do {
      const [line, prints] = this.#describeNextStep();
      const before = machine.steps;
      stop = machine.step();
      if (machine.steps > before) text += line;
      // Returning lets the caller show the program's output at its place in the trace.
      if (prints) break;
    } while (
      stop.reason === 'limit' &&
      machine.steps < lastStep &&
      (machine.steps % BATCH_STEPS > 0 || Date.now() < deadline)
    );
    this.#write(text);
    return stop;
  }

  #describeNextStep(): [line: string, prints: boolean] {
    const [machine, names] = [this.#machine, this.#names];
    const { pc, writes, input, outputs, next, outcome } = machine.preview();
    if (next === undefined) return ['', false];
    const spell = (word: bigint): string => spellBriefly(machine.target, word);
    const effects = [
      ...(input === undefined ? [] : [`in ${spell(input)}`]),
      ...writes.map(({ place, value }) => `${names.ofPlace(place)} = ${spell(value)}`),
      ...outputs.map((value) => `out ${spell(value)}`),
      ...(outcome === 'halt'
        ? ['halt']
        : next === pcAfter(machine.target, pc)
          ? []
          : [`jump to ${names.ofPc(next)}`]),
    ];
    const statement = this.#lines.statementAt(pc);
    const columns = [
      String(machine.steps + 1).padStart(6),
      `${names.ofPc(pc)}:`.padEnd(12),
      spellInstruction(machine, names, pc).padEnd(24),
      effects.join(', ').padEnd(24),
      statement ? `${statement.span.file.name}:${statement.line}` : '',
    ];
    return [`${printable(columns.join('  ').trimEnd())}\n`, outputs.length > 0];
  }
}

// The parts of a frame that describe the present step.
import { explainStep } from '../../../src/debugger/explain/explain.ts';
import { pcAfter, spellOperands } from '../../../src/debugger/explain/instruction.ts';
import { nameOfFrame } from '../../../src/debugger/symbols/frames.ts';
import { chainOf } from '../../../src/debugger/symbols/lines.ts';
import type { Session } from '../../../src/debugger/session.ts';
import type { Place } from '../../../src/engine/events.ts';
import type { Preview } from '../../../src/engine/preview.ts';
import { cellOfPc } from '../../../src/machines/target.ts';
import { abridgeNumbers, describeError, shorten } from '../ui/format.ts';
import { MAX_NAME_LENGTH, sidesOf } from '../work/document.ts';
import { ownRanges } from './own-files.ts';
import type { Access, Frame, NextStep, Source, Watched } from './protocol.ts';
import { noteOn, spell } from './words.ts';

const MAX_SENTENCE = 400;
const MAX_CALLS = 6;
const MAX_VARIABLES = 32;

/** An instruction's operands. Where the next one has a label, that is easier to read than `?`. */
export function operandsAt(
  { machine, names }: Pick<Session, 'machine' | 'names'>,
  pc: number,
): string[] {
  const label = names.labelAt(cellOfPc(machine.target, pcAfter(machine.target, pc)));
  return spellOperands(machine, names, pc).map((operand) => (operand === '?' && label) || operand);
}

export function nextStep(
  session: Session,
  preview: Preview,
  isCode: (cell: number) => boolean,
): NextStep {
  const { machine, names } = session;
  const { reads, writes, input, outputs, next, outcome } = preview;
  const cellOf = (pc: number): number => cellOfPc(machine.target, pc);
  const valuesOf = (...words: (bigint | undefined)[]): string =>
    brief(words.flatMap((it) => (it === undefined ? [] : spell(machine.target, it))).join(' → '));
  const destinations: Access[] = writes.map(({ place, previous, value }) => ({
    place,
    name: nameOf(session, place),
    values: valuesOf(previous, value),
    isCode: place.space === 'memory' && isCode(place.cell),
  }));
  const read: Access[] = reads.map(({ place, value }) => ({
    place,
    name: nameOf(session, place),
    values: valuesOf(value),
  }));
  const printed = outputs.map((value) => ({ name: 'output', values: valuesOf(value) }));
  // A cell that is both read and written shows once, with its value before and after.
  const sources = read.filter(({ name }) => !destinations.some((each) => each.name === name));
  if (input !== undefined || outcome === 'input') {
    sources.push({ name: 'input', values: valuesOf(input) });
  }
  return {
    instruction: brief(operandsAt(session, machine.pc).join(' ')),
    sentence: brief(explainStep(machine, names).sentence),
    cell: cellOf(machine.pc),
    sources,
    destinations: [...destinations, ...printed],
    jump:
      outcome === 'halt'
        ? { name: 'halt' }
        : next === undefined
          ? undefined
          : { name: brief(names.ofPc(next)), cell: cellOf(next) },
  };
}

function brief(text: string): string {
  return shorten(abridgeNumbers(text), MAX_SENTENCE);
}

/** Finding a subroutine's caller takes a replay, which a racing machine should not wait for. */
export function whereabouts(
  session: Session,
  source: Source,
  isRacing: boolean,
): Pick<Frame, 'lines' | 'calls'> {
  const { pc } = session.machine;
  const frames = isRacing ? session.framesAt(pc, MAX_CALLS) : session.backtrace(MAX_CALLS);
  const line = isRacing ? session.lines.statementAt(pc) : session.line;
  const spans = [...chainOf(line), ...frames].map(({ span }) => span);
  const calls = frames
    .filter(({ kind }) => kind !== 'program')
    .map((frame) => shorten(nameOfFrame(frame), MAX_NAME_LENGTH));
  return { lines: ownRanges(source, spans), calls: calls.slice(-MAX_CALLS).toReversed() };
}

export function watch(session: Session, text: string): Watched {
  try {
    const datum = session.inspect(sidesOf(text)[0]);
    if (!datum.type && datum.length === undefined) return watchedWord(session, text, datum.value);
    return { text, value: shorten(session.format(datum), MAX_SENTENCE) };
  } catch (error) {
    return { text, error: describeError(error) };
  }
}

function watchedWord({ machine: { target } }: Session, text: string, word: bigint): Watched {
  return { text, value: spell(target, word), note: noteOn(target, word) };
}

export function variablesOf(session: Session, isRacing: boolean): Watched[] {
  if (!session.program.debugInfo) return [];
  const names = new Set(
    (isRacing ? session.framesAt(session.machine.pc, 1) : session.backtrace(1))
      .at(0)
      ?.variables?.map(({ name }) => name),
  );
  return [...names]
    .slice(0, MAX_VARIABLES)
    .map((name) => watch(session, name))
    .filter(({ error }) => error === undefined);
}

/** What a machine keeps outside memory, and so outside the memory view. */
export function registersOf(session: Session, written: ReadonlySet<number>): Watched[] {
  const { machine, program } = session;
  const { registers = [], dataCells = 0 } = machine.target.definition;
  const variables = [...(program.assembly?.variables?.values() ?? [])].slice(0, MAX_VARIABLES);
  const cells = new Set([...registers.map((_, at) => dataCells + at), ...variables, ...written]);
  return [...cells]
    .toSorted((a, b) => a - b)
    .map((cell) =>
      watchedWord(session, nameOf(session, { space: 'data', cell }), machine.readData(cell)),
    );
}

export function nameOf({ names }: Session, place: Place): string {
  return shorten(names.ofPlace(place), MAX_NAME_LENGTH);
}

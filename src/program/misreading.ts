// A file that is read by the wrong conventions seldom fails outright: it halts at once, or prints
// nonsense. These checks look at a finished run for the signs, and say what would cure them. They
// never speak of a matter that the user has settled.
import { setting } from '../diagnostics/settings.ts';
import { Machine } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';
import { ImageTokens } from '../image/tokens.ts';
import { loadImage, textOf } from './load-file.ts';
import type { Advice, Program, Reading, Remedy } from './program.ts';
import {
  looksLikeMuxleq,
  MOST_CELLS_TO_TRY,
  readAsSubleq,
  tryOut,
  unlessRefused,
} from './trial.ts';

/** How a run went. */
export interface RunOutcome {
  /** `halt`, `fault`, or any other word for a run that was cut short. */
  readonly stop: string;
  /** The machine's PC when it stopped. */
  readonly pc: number;
  readonly hasPrinted: boolean;
  /** The start of the input. It is absent if the machine never asked for any. */
  readonly input?: Uint8Array;
}

/** How much of a run is repeated to see where its input went. This takes a few milliseconds. */
const REPLAY = { steps: 1_000_000, reads: 256 };

/** Notes for a run that looks as if its file was misread. Most runs get none. */
export function notesOnRun(program: Program, run: RunOutcome): Advice[] {
  const { image, reading } = program;
  if (!reading) return [];
  const { isMachineAssumed } = reading;
  const hasFailed = run.stop === 'fault' || !run.hasPrinted;
  const mayBeSwapped = hasFailed || image.cells.length <= MOST_CELLS_TO_TRY;
  const swapped = mayBeSwapped ? noteOnByteOrder(image, reading) : undefined;
  if (swapped) return [swapped];
  const header = hasFailed ? noteOnHeader(reading) : undefined;
  const hasEnded = run.stop === 'fault' || run.stop === 'halt';
  return [
    header,
    isMachineAssumed && hasFailed && hasEnded ? noteOnMachine(image, reading) : undefined,
    header ? undefined : noteOnSelection(image, reading, run),
    noteOnInput(image, reading, run),
  ].filter((note) => note !== undefined);
}

function advise(message: string, condition: string, remedy: Remedy): Advice {
  const { options = {}, ...others } = remedy;
  const settings = [
    ...Object.entries(others).map(([name, value]) => setting(name, value)),
    ...Object.entries(options).map(([name, choice]) => setting(`options.${name}`, choice)),
  ];
  const list = [settings.slice(0, -1).join(', '), settings.at(-1)].filter(Boolean).join(' and ');
  return { severity: 'note', message, hint: `${condition}, use ${list}`, remedy };
}

/** The settings that give this Subleq image, without a word size that would be chosen anyway. */
function subleqSettings({ target }: Image, { chosen }: Reading): Remedy {
  const { wordSize } = target;
  return wordSize === (chosen.wordSize ?? 32)
    ? { machine: 'subleq' }
    : { machine: 'subleq', wordSize };
}

function noteOnMachine({ target }: Image, reading: Reading): Advice {
  const { file, format, chosen } = reading;
  const message = `nothing names the machine of ${file.name}, so it ran on ${target.definition.name}`;
  if (format && looksLikeMuxleq(file, format)) {
    return advise(message, 'if it is for Muxleq, as it seems', { machine: 'muxleq' });
  }
  const subleq = format && readAsSubleq(file, format, { wordSize: chosen.wordSize });
  return advise(
    message,
    'name the machine that it is for; for Subleq',
    subleq ? subleqSettings(subleq.image, reading) : { machine: 'subleq' },
  );
}

function noteOnByteOrder(image: Image, reading: Reading): Advice | undefined {
  const { file, format, chosen, isMachineAssumed } = reading;
  const { definition, wordSize, options, cellBits } = image.target;
  if (format !== 'raw' || chosen.format || cellBits === 8) return undefined;
  const message = `${file.name} makes sense only with the bytes of each word swapped`;
  const condition = 'if it has the highest byte first';

  const own = tryOut(image);
  if (own.isSound && own.hasIo) return undefined;
  const isBetter = (other: Image): boolean => {
    const trial = tryOut(other);
    return trial.isSound && (trial.hasIo || !own.isSound);
  };
  const swapped = loadImage(file, 'raw-be', { machine: definition, wordSize, options });
  if (isBetter(swapped.image)) return advise(message, condition, { format: 'raw-be' });
  if (chosen.wordSize && !isMachineAssumed) return undefined;
  if (!isMachineAssumed && definition.name !== 'subleq') return undefined;

  const settings = { wordSize: chosen.wordSize };
  const subleq = readAsSubleq(file, 'raw-be', settings);
  if (!subleq || !isBetter(subleq.image)) return undefined;
  const unswapped = readAsSubleq(file, 'raw', settings);
  if (unswapped && tryOut(unswapped.image).hasIo) return undefined;
  return advise(message, condition, { ...subleqSettings(subleq.image, reading), format: 'raw-be' });
}

/** Some emulators read the number of words first. Here it shifts every address by one. */
function noteOnHeader({ file, format, chosen }: Reading): Advice | undefined {
  if (format !== 'decimal' || chosen.format) return undefined;
  const source = unlessRefused(() => textOf(file));
  const tokens = new ImageTokens(source?.text ?? '');
  if (!source || !tokens.next()) return undefined;
  const { start, end, value } = tokens;
  if (!tokens.next() || !tokens.startsLine) return undefined;
  const firstWord = tokens.start;
  let count = 1;
  while (count <= value && tokens.next()) count++;
  if (count !== value || count < 3) return undefined;
  return {
    severity: 'note',
    message: `the first line counts the ${count} words after it, so it may be a header`,
    span: { file: source, start, end },
    hint: 'an image has no header here: delete that line',
    fix: { title: 'Delete the header', span: { file: source, start, end: firstWord }, text: '' },
  };
}

/** Subleq halts at any negative address, but its programs use -1. To Muxleq the others name masks. */
function noteOnSelection(
  { target }: Image,
  { format, chosen }: Reading,
  { stop, pc }: RunOutcome,
): Advice | undefined {
  if (!format || chosen.machine || target.definition.name !== 'subleq') return undefined;
  if (stop !== 'halt' || pc >= -1) return undefined;
  const message = `the program halted at address ${pc} rather than -1, as a Muxleq image does on Subleq`;
  return advise(message, 'if it is for Muxleq', { machine: 'muxleq' });
}

function noteOnInput(
  image: Image,
  { format, chosen }: Reading,
  run: RunOutcome,
): Advice | undefined {
  const { definition, options } = image.target;
  if (!format || !run.input || chosen.options.input) return undefined;
  if (definition.name !== 'subleq' || options.input !== 'add') return undefined;
  const read = firstReadIntoUsedCell(image, run.input);
  if (!read) return undefined;
  const message = `the program added its input to cell ${read.cell}, which held ${read.value}`;
  const condition = 'if it expects input to replace what is there';
  return advise(message, condition, { options: { input: 'store' } });
}

/** Starts the run again with one byte at a time, so that it stops before each read. */
function firstReadIntoUsedCell(
  image: Image,
  input: Uint8Array,
): { cell: number; value: bigint } | undefined {
  if (image.cells.length > MOST_CELLS_TO_TRY) return undefined;
  const machine = new Machine(image, { engine: 'interpreter' });
  for (let at = 0; at <= Math.min(input.length, REPLAY.reads); at++) {
    if (machine.run(REPLAY.steps - machine.steps).reason !== 'input') return undefined;
    const cell = Number(machine.read(machine.pc + 1));
    const value = cell === image.target.symbols.OUT ? 0n : unlessRefused(() => machine.read(cell));
    if (value) return { cell, value };
    machine.supplyInput(input.subarray(at, at + 1));
  }
  return undefined;
}

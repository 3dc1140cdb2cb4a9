// Whether an image makes sense on a machine is judged by running its first steps.
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { Machine } from '../engine/machine.ts';
import { isBinaryFormat, type ImageFormat } from '../image/formats.ts';
import type { Image } from '../image/image.ts';
import { EFORTH_OPTIONS } from './file-types.ts';
import { loadImage } from './load-file.ts';
import type { LoadOptions } from './load-options.ts';
import type { Program, ProgramFile } from './program.ts';

/** Setting up a trial copies the image, so a larger one is tried only when there is cause. */
export const MOST_CELLS_TO_TRY = 2 ** 20;
const TRIAL_STEPS = 1000;
/** In the order of how common they are. */
const SUBLEQ_WORD_SIZES = [32, 16, 8, 64];

export interface Trial {
  /** It printed something, or asked for input. */
  readonly hasIo: boolean;
  readonly faults: boolean;
  readonly haltsSilently: boolean;
  readonly pc: number;
  /** It goes on, does I/O or halts at -1. Misread numbers mostly fault, or jump out of the image. */
  readonly isSound: boolean;
}

/** Without `input`, the trial ends at the first read. */
export function tryOut(image: Image, input?: string): Trial {
  const output: number[] = [];
  const onOutput = (bytes: Uint8Array): void => void output.push(...bytes);
  const machine = new Machine(image, { engine: 'interpreter', input, onOutput });
  const { reason } = machine.run(TRIAL_STEPS);
  const hasIo = output.length > 0 || reason === 'input';
  const faults = reason === 'fault';
  const haltsSilently = reason === 'halt' && !hasIo;
  // A misread address mostly leads past the image, where every cell is 0.
  const printsZeros = output.length > 0 && output.every((byte) => byte === 0);
  const isSound = !faults && !printsZeros && (!haltsSilently || machine.pc === -1);
  return { hasIo, faults, haltsSilently, pc: machine.pc, isSound };
}

/** The file as a sound Subleq image, at the word size that suits it unless `options` gives one. */
export function readAsSubleq(
  file: ProgramFile,
  format: ImageFormat,
  options: LoadOptions,
): Program | undefined {
  let secondBest: Program | undefined;
  let hasBeenRead = false;
  const wordSizes = options.wordSize ? [options.wordSize] : SUBLEQ_WORD_SIZES;
  for (const wordSize of wordSizes) {
    // Numbers that fit narrower words mean the same in wider ones.
    if (wordSize === 64 && hasBeenRead && !isBinaryFormat(format)) break;
    const program = unlessRefused(() =>
      loadImage(file, format, { ...options, machine: 'subleq', wordSize }),
    );
    hasBeenRead ||= program !== undefined;
    const trial = program && unlessRefused(() => tryOut(program.image));
    if (!program || !trial?.isSound) continue;
    // Cut at the wrong size, nearly any bytes soon jump to -1.
    if (trial.haltsSilently && isBinaryFormat(format) && wordSize !== wordSizes[0]) continue;
    if (suitsItsWordSize(program.image)) return program;
    secondBest ??= program;
  }
  return secondBest;
}

function suitsItsWordSize({ target, cells }: Image): boolean {
  const has = (value: number): boolean => cells.some((cell) => Number(cell) === value);
  // At the wrong size, an unsigned -1 such as 65535 is just a number, and nothing can print.
  if (!has(-1)) return false;
  // -32768 is the top bit of a 16-bit word, which a program for wider words has little use for.
  return target.wordSize === 16 || !has(-32_768);
}

/** Whether, as Subleq, the file jumps to what on Muxleq would name a mask inside the image. */
export function looksLikeMuxleq(file: ProgramFile, format: ImageFormat): boolean {
  const settings = { machine: 'subleq', wordSize: 16, options: EFORTH_OPTIONS };
  const image = unlessRefused(() => loadImage(file, format, settings))?.image;
  const pc = image ? tryOut(image, '').pc : 0;
  return image !== undefined && pc < -1 && pc + 2 ** 15 < image.cells.length;
}

/** The result, or undefined where the input is at fault. */
export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}

// A file of nothing but numbers can be read as a source too, and the readings differ: a source pads
// short lines, and in Subleq's notation `0 -1` is a subtraction.
import { isDecimalWord } from '../image/codecs/numbers.ts';
import type { PlainNumbers } from '../image/codecs/plain-numbers.ts';
import { ImageTokens } from '../image/tokens.ts';
import type { MachineDefinition } from '../machines/definition.ts';
import type { FileType } from './file-types.ts';

/** Some spelling of -1. An image without one can neither print nor halt. */
const PORT = /[-−–,]|#IN|#OUT|\b(?:65535|4294967295|18446744073709551615)\b/;
/** No source goes on this long without a name, so the rest need not be read twice. */
const CERTAIN_WORDS = 2 ** 21;
const SAMPLE_WORDS = 1000;

/** Whether a file that may be a source or an image is an image. */
export function isImage(text: string, type: FileType, machine: MachineDefinition): boolean {
  if (machine.words?.isImage(text)) return true;
  const lineLengths = new Set<number>();
  let [words, length] = [0, 0];
  for (const tokens = new ImageTokens(text); tokens.next(); length++) {
    if (!isDecimalWord(tokens)) return false;
    if (++words > CERTAIN_WORDS) return true;
    if (tokens.startsLine && length > 0) {
      lineLengths.add(length);
      length = 0;
    }
  }
  if (type.usuallySource) return PORT.test(text);
  if (machine.notation?.dialect === 'subleq' || text.includes(',')) return true;

  // BitBitJump's images are written a whole instruction to a line, and its sources need not be.
  const whole = machine.operands.length;
  const omitsTargets = machine.operands[whole - 1].omitted && lineLengths.has(whole - 1);
  return !omitsTargets || [...lineLengths, length].some((n) => n < whole - 1 || n > whole);
}

/** Whether `isImage` has to look at these numbers. If not, it would certainly say yes. */
export function mayBeSource(
  { cells, lineLengths }: PlainNumbers,
  type: FileType,
  machine: MachineDefinition,
): boolean {
  if (cells.length > CERTAIN_WORDS) return false;
  if (type.usuallySource) return true;
  const hasShortLine = (lineLengths & (1 << (machine.operands.length - 1))) !== 0;
  return hasShortLine && machine.notation?.dialect !== 'subleq';
}

export function isOnlyNumbers(text: string): boolean {
  for (const tokens = new ImageTokens(text); tokens.next();) {
    if (!isDecimalWord(tokens)) return false;
  }
  return true;
}

/** Whether a file that failed as a source is more likely an image with a few stray tokens. */
export function isDamagedImage(text: string): boolean {
  let [numbers, others] = [0, 0];
  for (const tokens = new ImageTokens(text); numbers + others < SAMPLE_WORDS && tokens.next();) {
    if (isDecimalWord(tokens)) numbers++;
    else if (/[:?;('"]|^\./.test(tokens.text)) return false;
    else others++;
  }
  return others > 0 && numbers > 4 * others;
}

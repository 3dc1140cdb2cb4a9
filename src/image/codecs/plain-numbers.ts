// The fast path for a list of numbers, as we write them and as nearly all large images are. It goes
// once over the file's bytes, with no decoding, and gives up at anything but digits, minus signs
// and single separators. numbers.ts then reads the file, and explains what is wrong with it.
import type { Target } from '../../machines/target.ts';
import type { ListRadix } from './numbers.ts';

/** In `CLASSES`, a digit has its value, and these lie above all digits. */
const [MINUS, BLANK, COMMA, NEWLINE, OTHER] = [16, 17, 18, 19, 20];

const CLASSES = new Uint8Array(256).fill(OTHER);
for (let digit = 0; digit < 16; digit++) {
  CLASSES[digit.toString(16).charCodeAt(0)] = digit;
  CLASSES[digit.toString(16).toUpperCase().charCodeAt(0)] = digit;
}
for (const [character, kind] of Object.entries({ '-': MINUS, ',': COMMA, '\n': NEWLINE })) {
  CLASSES[character.charCodeAt(0)] = kind;
}
for (const character of ' \t') CLASSES[character.charCodeAt(0)] = BLANK;
const RETURN = '\r'.charCodeAt(0);

export interface PlainNumbers {
  readonly cells: Int32Array;
  /** Bit n is set if a line before the last has n words. Longer lines count as 31. */
  readonly lineLengths: number;
}

export function readPlainNumbers(
  bytes: Uint8Array,
  { cellBits, addressing }: Target,
  radix: ListRadix,
  maxCells: number,
): PlainNumbers | undefined {
  if (cellBits > 32) return undefined;
  const [lowest, bound, spare] = [-(2 ** (cellBits - 1)), 2 ** cellBits, 32 - cellBits];
  const mask = addressing === 'byte' ? 0xff : -1;
  // The pages that are never written cost nothing.
  const cells = new Int32Array(Math.min(maxCells, Math.ceil(bytes.length / 2)));
  const end = bytes.length;
  let [count, lineStart, lineLengths] = [0, 0, 0];
  let [hasComma, isNewLine] = [false, false];

  for (let at = 0; at < end;) {
    let kind = CLASSES[bytes[at]];
    if (kind >= BLANK) {
      if (kind === NEWLINE || bytes[at] === RETURN) isNewLine = true;
      else if (kind === OTHER || (kind === COMMA && hasComma)) return undefined;
      else if (kind === COMMA) hasComma = true;
      at++;
      continue;
    }
    const isNegative = kind === MINUS && radix === 10;
    const firstDigit = isNegative ? ++at : at;
    let value = 0;
    for (; at < end && (kind = CLASSES[bytes[at]]) < radix; at++) value = value * radix + kind;
    if (isNegative) value = -value;
    const isWhole = at > firstDigit && (at === end || kind >= BLANK);
    if (!isWhole || value < lowest || value >= bound || count === maxCells) return undefined;

    if (isNewLine && count > lineStart) {
      lineLengths |= 1 << Math.min(count - lineStart, 31);
      lineStart = count;
    }
    hasComma = isNewLine = false;
    cells[count++] = ((value << spare) >> spare) & mask;
  }
  return { cells: cells.subarray(0, count), lineLengths };
}

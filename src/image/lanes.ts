// An EEPROM is one byte wide, so a wider memory is several of them side by side. Each holds one lane:
// the same byte of every word. Lane 0 is the lowest byte.
import { UsageError } from '../diagnostics/diagnostic.ts';
import type { Target } from '../machines/target.ts';
import type { Image } from './image.ts';

export function laneCountOf({ cellBits }: Target): number {
  if (Number.isFinite(cellBits)) return cellBits / 8;
  throw new UsageError('byte lanes need words of a fixed size', 'choose a word size');
}

/** Lane 1 of `rom.bin` is `rom.1.bin`. */
export function laneFileName(name: string, lane: number): string {
  return name.replace(/(?<=[^/\\])(?:\.[^./\\]*)?$/, (extension) => `.${lane}${extension}`);
}

/** One byte of each cell, from 0 to 255. */
export function laneOf({ target, cells }: Image, lane: number): Int32Array {
  const count = laneCountOf(target);
  if (!Number.isInteger(lane) || lane < 0 || lane >= count) {
    throw new UsageError(`there is no byte lane ${lane}`, `they run from 0 to ${count - 1}`);
  }
  if (cells instanceof Int32Array) return cells.map((cell) => (cell >> (8 * lane)) & 0xff);
  return Int32Array.from(cells, (cell) => Number((cell >> BigInt(8 * lane)) & 0xffn));
}

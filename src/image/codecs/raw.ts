// Each cell as its bytes: lowest first in `raw`, and highest first in `raw-be`.
import { fail } from '../../diagnostics/diagnostic.ts';
import { setting } from '../../diagnostics/settings.ts';
import type { Target } from '../../machines/target.ts';
import type { Cells } from '../image.ts';
import { checkImageSize } from '../size-limit.ts';
import type { Contents } from '../text-writer.ts';

export function readRaw(
  bytes: Uint8Array,
  target: Target,
  { name, maxCells, isLowestFirst }: { name: string; maxCells: number; isLowestFirst: boolean },
): Cells {
  const size = target.cellBits / 8;
  if (bytes.length % size !== 0) {
    fail(`${name} has ${bytes.length} bytes, which is not a whole number of ${size}-byte words`, {
      hint: `give its word size with ${setting('wordSize')}`,
    });
  }
  const length = bytes.length / size;
  checkImageSize(length, name, maxCells);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (size === 8) {
    return Array.from({ length }, (_, at) => view.getBigInt64(at * 8, isLowestFirst) || 0n);
  }
  if (target.addressing === 'byte') return new Int32Array(bytes);
  const cells = new Int32Array(length);
  for (let at = 0; at < length; at++) {
    if (size === 4) cells[at] = view.getInt32(at * 4, isLowestFirst);
    else cells[at] = size === 2 ? view.getInt16(at * 2, isLowestFirst) : view.getInt8(at);
  }
  return cells;
}

export function writeRaw({ cells, cellBits }: Contents, isLowestFirst: boolean): Uint8Array {
  const size = cellBits / 8;
  const bytes = new Uint8Array(cells.length * size);
  const view = new DataView(bytes.buffer);
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at];
    if (typeof cell === 'bigint') view.setBigInt64(at * 8, cell, isLowestFirst);
    else if (size === 4) view.setInt32(at * 4, cell, isLowestFirst);
    else if (size === 2) view.setInt16(at * 2, cell, isLowestFirst);
    else bytes[at] = cell;
  }
  return bytes;
}

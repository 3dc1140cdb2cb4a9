import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import type { Target } from '../machines/target.ts';
import { spellBriefly } from '../machines/words.ts';

/**
 * Cells from address 0: an `Int32Array` when they are at most 32 bits wide, else big integers.
 * Words are signed; the bytes of a byte machine run from 0 to 255.
 */
export type Cells = Int32Array | readonly bigint[];

/** What a machine's memory holds at the start, and the machine that it is meant for. */
export interface Image {
  readonly target: Target;
  readonly cells: Cells;
  /** Only a machine with words of its own has these two, which `SparseImage` explains. */
  readonly addresses?: readonly bigint[];
  readonly entry?: bigint;
}

/** A PC as the address that the program knows it by. */
export function spellPc({ target, addresses }: Image, pc: number): string {
  return spellBriefly(target, addresses?.[pc] ?? pc);
}

/** The other way: a machine with words of its own knows a cell by its place in the image. */
export function resolveAddress({ target, cells, addresses }: Image, address: bigint): number {
  if (!target.definition.words) return Number(address);
  const cell = addresses?.indexOf(address) ?? Number(address);
  if (cell >= 0 && cell < cells.length) return cell;
  throw new UsageError(`the address ${spellBriefly(target, address)} is not defined by the image`);
}

/** Wraps each value to the target's cell. */
export function imageOf(target: Target, values: ArrayLike<number | bigint>): Image {
  const bits = target.cellBits;
  const wrap = (value: number | bigint): bigint => {
    if (target.addressing === 'byte') return BigInt.asUintN(8, BigInt(value));
    return Number.isFinite(bits) ? BigInt.asIntN(bits, BigInt(value)) : BigInt(value);
  };
  const cells =
    bits <= 32 ? Int32Array.from(values, (value) => Number(wrap(value))) : Array.from(values, wrap);
  return { target, cells };
}

/** Refuses an image that is too large for its machine or its RAM. `name` is what the message calls it. */
export function checkFit({ target, cells }: Image, name: string): void {
  const { memoryCells = Infinity, definition } = target;
  const { maxImageCells = Infinity } = definition;
  const unit = target.addressing === 'byte' ? 'bytes' : 'words';
  const size = `${name} takes ${cells.length} ${unit}`;
  if (cells.length > maxImageCells) {
    fail(`${size}, and a program for ${definition.name} may have ${maxImageCells}`);
  }
  if (cells.length > memoryCells) fail(`${size}, and the memory has ${memoryCells}`);
}

/** Fills the rest of the real RAM with zeros, since hardware does not start with them. */
export function padToMemory(image: Image): Image {
  const { cells, target } = image;
  const { memoryCells = 0 } = target;
  if (cells.length >= memoryCells) return image;
  if (!(cells instanceof Int32Array)) {
    return { target, cells: Array.from({ length: memoryCells }, (_, at) => cells[at] ?? 0n) };
  }
  const padded = new Int32Array(memoryCells);
  padded.set(cells);
  return { target, cells: padded };
}

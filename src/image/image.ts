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

/**
 * Refuses an image that is larger than its target's RAM, and fills the rest of that RAM with zeros,
 * since hardware does not start with them. `name` is what the message calls the image.
 */
export function fitToMemory(image: Image, name: string): Image {
  const { cells, target } = image;
  const { memoryCells = cells.length } = target;
  if (cells.length === memoryCells) return image;
  if (cells.length > memoryCells) {
    fail(`${name} needs ${cells.length} ${unitOf(target)}, and the memory has ${memoryCells}`);
  }
  if (!(cells instanceof Int32Array)) {
    return { target, cells: Array.from({ length: memoryCells }, (_, at) => cells[at] ?? 0n) };
  }
  const padded = new Int32Array(memoryCells);
  padded.set(cells);
  return { target, cells: padded };
}

/** Refuses an image that fills more cells than its machine allows. Zeros past them are only padding. */
export function checkProgramSize({ target, cells }: Image, name: string): void {
  const { maxImageCells, name: machine } = target.definition;
  if (maxImageCells === undefined) return;
  const length = cells.findLastIndex((cell) => Number(cell) !== 0) + 1;
  if (length <= maxImageCells) return;
  fail(
    `${name} needs ${length} ${unitOf(target)}, and a program for ${machine} may have ${maxImageCells}`,
  );
}

function unitOf({ cellBits }: Target): string {
  return cellBits === 8 ? 'bytes' : 'words';
}

/** The images end to end, for the machine of the first. */
export function joinImages(images: readonly Image[]): Image {
  const { target } = images[0];
  const lists = images.map((image) => image.cells);
  if (!lists.every((list) => list instanceof Int32Array)) {
    return { target, cells: ([] as bigint[]).concat(...(lists as bigint[][])) };
  }
  const cells = new Int32Array(lists.reduce((size, list) => size + list.length, 0));
  let offset = 0;
  for (const list of lists) {
    cells.set(list, offset);
    offset += list.length;
  }
  return { target, cells };
}

// A value of the macro library, and so a word of C, takes several cells on a machine that addresses bytes.
import { valueLayoutOf } from '../machines/notation.ts';
import type { Target } from '../machines/target.ts';
import type { ReadCell } from './debug-info.ts';

/** The cells of the value that a C pointer points to, lowest first. */
export function cellsOfValue(target: Target, pointer: number): number[] {
  const count = valueLayoutOf(target).cells;
  const cells = Array.from({ length: count }, (_, at) => pointer * count + at);
  return target.addressing === 'byte' ? cells.reverse() : cells;
}

/** The signed value that a C pointer points to. */
export function readValue(target: Target, pointer: number, read: ReadCell): bigint {
  const { bits, cells } = valueLayoutOf(target);
  if (cells === 1) return read(pointer);
  const value = cellsOfValue(target, pointer).reduceRight(
    (sum, cell) => (sum << BigInt(target.cellBits)) | BigInt.asUintN(target.cellBits, read(cell)),
    0n,
  );
  return BigInt.asIntN(bits, value);
}

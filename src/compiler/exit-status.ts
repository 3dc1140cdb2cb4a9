// The machines have no exit status, and a saved image has no symbols. So a program that is compiled
// with `exitStatus` holds a marker among its data, and `_Exit` in stdlib/c/exit.c writes the status
// to the value after it.
import type { Image } from '../image/image.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import type { ReadCell } from './debug-info.ts';
import { readValue } from './value-cells.ts';

/** Negated letters, which no string holds. The last is the version of this convention. */
export const EXIT_MARKER: readonly number[] = Array.from(
  'exit1',
  (letter) => -letter.charCodeAt(0),
);

/** How to read the status, from 0 to 255, once the program has halted. Undefined if it keeps none. */
export function findExitStatus({ target, cells }: Image): ((read: ReadCell) => number) | undefined {
  const byteAt = (pointer: number, read: ReadCell): number =>
    Number(BigInt.asUintN(8, readValue(target, pointer, read)));
  const { bits, cells: cellsPerValue } = valueLayoutOf(target);
  const inImage: ReadCell = (cell) => BigInt(cells[cell]);
  const holds = (pointer: number, wanted: number): boolean =>
    BigInt.asIntN(Math.min(bits, 64), readValue(target, pointer, inImage)) === BigInt(wanted);
  for (let end = Math.floor(cells.length / cellsPerValue); end >= EXIT_MARKER.length; end--) {
    if (EXIT_MARKER.every((letter, at) => holds(end - EXIT_MARKER.length + at, letter)))
      return (read) => byteAt(end, read);
  }
  return undefined;
}

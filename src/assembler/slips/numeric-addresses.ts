// A number in place of a cell is an address. In `.add n 1 n` that is a slip, and in
// `.copy n 5000` it may well be meant. Where the address lies, and what else uses it, tells which.
import { isLibraryFile } from '../../stdlib/files.ts';
import type { SourceMap } from '../assembly.ts';
import type { Fragments } from '../expand/fragments.ts';
import { isInteger, type Integer } from '../integers.ts';
import type { TargetSizes } from '../target-sizes.ts';

interface Evidence {
  readonly sizes: TargetSizes;
  readonly fragments: Fragments;
  readonly sourceMap: SourceMap;
  /** Of the image, in cells. */
  readonly size: number;
  /** The numeric addresses that some macro call changes. */
  readonly changed: ReadonlySet<Integer>;
  /** The numbers that some call passes as other than a cell, such as the address of an array. */
  readonly passed: ReadonlySet<Integer>;
}

/** Gives a test of whether an address may be meant. `isNamed` says that it is not plain digits. */
export function judgeAddresses(
  evidence: Evidence,
): (address: Integer, isNamed: boolean) => boolean {
  const { sizes, fragments, sourceMap, size, changed, passed } = evidence;
  const { inInstructions, inData } = numbersIn(fragments);
  const labelled = new Set<number>();
  for (const { inLibrary, fragment, offset } of fragments.labels)
    if (fragment && !inLibrary) labelled.add(fragment.start + offset);

  return (address, isNamed) => {
    const cell = sizes.cellsIn(Number(address));
    const isChanged = changed.has(address);
    // Free memory is a fair place for a variable, if anything can put a value there.
    if (cell >= size || (cell < 0 && sizes.target.rules.negativeAddress === 'wrap')) {
      const isPointedAt = inData.has(address) || passed.has(address);
      return isChanged || inInstructions.has(address) || (isNamed && isPointedAt);
    }
    const origin = Number.isInteger(cell) ? sourceMap.originOf(cell) : undefined;
    if (!origin) return false;
    // A prologue holds a machine's special cells, such as its PC.
    if (origin.call && origin.call.macro === sizes.notation.prologue) return isChanged || isNamed;
    // The programs of 2009 keep a zero at address 0, and name it either way.
    const isOwnCell = labelled.has(cell) && !isLibraryFile(origin.span.file);
    return isOwnCell && (isChanged || isNamed || address === 0);
  };
}

/** The plain numbers that the program's own lines lay down. */
function numbersIn({
  pieces,
  terms,
}: Fragments): Record<'inInstructions' | 'inData', Set<Integer>> {
  const found = { inInstructions: new Set<Integer>(), inData: new Set<Integer>() };
  for (const { span, size, first, count } of pieces) {
    if (isLibraryFile(span.file)) continue;
    const numbers = size === 'operand' ? found.inInstructions : found.inData;
    for (const term of terms.slice(first, first + count)) if (isInteger(term)) numbers.add(term);
  }
  return found;
}

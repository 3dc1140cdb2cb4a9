import { UsageError } from '../diagnostics/diagnostic.ts';
import type { Machine } from '../engine/machine.ts';
import { cellNamed, fitsIn, type NamedCell } from '../program/named-cell.ts';
import type { Program } from '../program/program.ts';

const MAX_RANGE = 2 ** 16;

/** The cells in lists like `acc,total,0-3`. */
export function cellsNamed(lists: string[], program: Program, machine: Machine): NamedCell[] {
  return lists
    .flatMap((list) => list.split(','))
    .flatMap(expandRange)
    .map((name) => cellNamed(name.trim(), program, machine));
}

/** The cells of the separate data store that are not zero. */
export function usedDataCells(program: Program, machine: Machine): NamedCell[] {
  const cells = Array.from({ length: machine.target.definition.dataCells ?? 0 }, (_, cell) => cell);
  const names = new Map(Array.from(program.assembly?.variables ?? [], ([name, at]) => [at, name]));
  return cells
    .filter((cell) => machine.readData(cell) !== 0n)
    .map((cell) => cellNamed(names.get(cell) ?? String(cell), program, machine));
}

/** Carries out lists like `0=7,1=3`. */
export function setCells(lists: string[], program: Program, machine: Machine): void {
  const { cellBits } = machine.target;
  for (const assignment of lists.flatMap((list) => list.split(','))) {
    const [, name, digits] = /^\s*([^=\s]+)\s*=\s*(-?\d+)\s*$/.exec(assignment) ?? [];
    if (!name) {
      throw new UsageError(`cannot set '${assignment}'`, 'write NAME=NUMBER, as in --set 0=7');
    }
    const value = BigInt(digits);
    if (!fitsIn(cellBits, value)) throw new UsageError(`${value} does not fit ${cellBits} bits`);
    cellNamed(name, program, machine).write(value);
  }
}

function expandRange(item: string): string[] {
  const range = /^(\d+)-(\d+)$/.exec(item);
  if (!range) return [item];
  const [first, length] = [Number(range[1]), Number(range[2]) - Number(range[1]) + 1];
  if (!(length >= 1 && length <= MAX_RANGE)) {
    throw new UsageError(`the range ${item} must hold from 1 to ${MAX_RANGE} cells`);
  }
  return Array.from({ length }, (_, offset) => String(first + offset));
}

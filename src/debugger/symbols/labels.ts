import type { Label } from '../../assembler/assembly.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import type { Program } from '../../program/program.ts';

const labelsByProgram = new WeakMap<Program, Map<string, Label[]>>();

/** The labels of one name: the program's before the library's. */
export function labelsNamed(program: Program, name: string): readonly Label[] {
  let byName = labelsByProgram.get(program);
  if (!byName) {
    labelsByProgram.set(program, (byName = new Map()));
    const labels = program.assembly?.labels() ?? [];
    for (const label of labels.toSorted((a, b) => Number(a.inLibrary) - Number(b.inLibrary))) {
      if (!byName.get(label.name)?.push(label)) byName.set(label.name, [label]);
    }
  }
  // SIC-1's sources write an @ before each label, which is no part of its name.
  return byName.get(name) ?? byName.get(name.replace(/^@/, '')) ?? [];
}

/** The signed value that the image holds at a cell, or from that cell on if a value takes several. */
export function initialValue({ image: { cells, target } }: Program, cell: number): bigint {
  const count = valueLayoutOf(target).cells;
  const parts = Array.from({ length: count }, (_, at) => BigInt(cells[cell + at] ?? 0));
  if (count === 1) return parts[0];
  const { cellBits, addressing } = target;
  const highestFirst = addressing === 'byte' ? parts : parts.toReversed();
  return BigInt.asIntN(
    count * cellBits,
    highestFirst.reduce(
      (high, part) => (high << BigInt(cellBits)) | BigInt.asUintN(cellBits, part),
    ),
  );
}

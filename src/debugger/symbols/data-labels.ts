// Which labels to list as a program's variables. Assembly does not declare them: data may be written
// as instructions, and an instruction's operand may serve as a variable. So every global label is
// listed, except one on a macro call, and one that is jumped to but never read or written.
import type { Assembly } from '../../assembler/assembly.ts';
import { decodeInstruction } from '../../assembler/disassemble/decoder.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { cellOfPc } from '../../machines/target.ts';

export interface DataLabel {
  readonly name: string;
  /** How many values its statement lays down before the next label. */
  readonly length: number;
}

export function dataLabels(assembly: Assembly): DataLabel[] {
  const labels = assembly.labels().filter(({ call, inLibrary }) => !call && !inLibrary);
  const stretches = assembly.sourceMap.stretches();
  const { cells } = valueLayoutOf(assembly.image.target);
  const code = cellsOnlyJumpedTo(assembly);
  let at = 0;
  const inMemory = labels.flatMap(({ name, cell }, index) => {
    while (stretches[at]?.end <= cell) at++;
    const stretch = stretches.at(at);
    if (!stretch) return [];
    if (stretch.kind === 'instructions')
      return stretch.call || code.has(cell) ? [] : { name, length: 1 };
    const end = Math.min(stretch.end, labels.at(index + 1)?.cell ?? Infinity);
    return { name, length: stretch.kind === 'data' ? Math.floor((end - cell) / cells) : 1 };
  });
  return [...Array.from(assembly.variables.keys(), (name) => ({ name, length: 1 })), ...inMemory];
}

function cellsOnlyJumpedTo({ image: { target, cells }, sourceMap }: Assembly): Set<number> {
  const { cellsPerInstruction, definition } = target;
  const [jumpedTo, accessed] = [new Set<number>(), new Set<number>()];
  for (const { start, end, kind } of sourceMap.stretches()) {
    for (let first = start; kind === 'instructions' && first < end; first += cellsPerInstruction) {
      for (const [index, { address }] of decodeInstruction(target, cells, first).entries()) {
        if (address === undefined) continue;
        const cell = cellOfPc(target, address);
        if (definition.operands[index].role === 'address') accessed.add(cell);
        else if (cell !== first + cellsPerInstruction) jumpedTo.add(cell);
      }
    }
  }
  return new Set([...jumpedTo].filter((cell) => !accessed.has(cell)));
}

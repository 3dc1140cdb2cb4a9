// The notation that most home-made Subleq assemblers share: no mnemonic, and operands with blanks or
// commas between them.
//
//   loop: x -1 next     three operands, where Mazonka's Subleq would read `x-1` and `next`
//   next: z, z, -1
//   x: 72               data, with no mark
import { isInteger } from '../../integers.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import type { Name, Statement } from '../syntax.ts';
import { fewestOperands, ItemList, type DialectContext, type LineRules } from './dialect.ts';

/** `.name` is a command, while `. 5`, `.5` and `.name: 5` are data, as in Mazonka's Subleq. */
const COMMAND = /\.[A-Za-z_]\w*(?![\w:])/y;

export function plainRules({ sizes }: DialectContext): LineRules {
  const { operandCount } = sizes;
  const fewest = fewestOperands(sizes);
  let followsData = false;

  /** Data is laid down as it stands, while an instruction gets the operands that it leaves out. */
  function isData({ items, marks, length, hasString }: ItemList): boolean {
    if (hasString || length < fewest || length > operandCount) return true;
    const labelled = new Set(marks.map(({ index }) => index));
    if (length === operandCount) return length > 1 && labelled.size >= length;
    const isNumbers = items.every(isInteger);
    if (labelled.size > 0) return isNumbers || labelled.size >= length;
    return length === 1 ? isNumbers || followsData : isNumbers && followsData;
  }

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const isMarked = reader.accept('.');
    const list = new ItemList(labels).readToEnd(reader, true);
    const span = reader.spanFrom(start);
    followsData = isMarked || isData(list);
    return [followsData ? list.toData('word', span) : list.toInstruction(sizes, span)];
  }

  return {
    semicolon: 'comments',
    slashComments: true,
    argumentStyle: 'sum',
    startsCommand: (reader) => reader.sees(COMMAND),
    readLine,
  };
}

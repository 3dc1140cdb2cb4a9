// A counter machine's program: Szewczyk's pairs of numbers, or the same with names and labels.
//   inc r      dec r, zero      out r      in r      jump label      halt
// `inc` and `dec` may also name the row that follows them, as Minsky's do.
import { fail } from '../../../diagnostics/diagnostic.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { Name, type Expression, type Statement } from '../syntax.ts';
import { ItemList, wrongOperandCount, type DialectContext, type LineRules } from './dialect.ts';

const FORMS: Readonly<Record<string, { usage: string; operands: number; second?: number }>> = {
  inc: { usage: 'inc register [next]', operands: 1, second: -1 },
  out: { usage: 'out register', operands: 1, second: -2 },
  in: { usage: 'in register', operands: 1, second: -3 },
  dec: { usage: 'dec register zero [otherwise]', operands: 2 },
  jump: { usage: 'jump row', operands: 1 },
  halt: { usage: 'halt', operands: 0 },
};

const KEYWORD = new RegExp(`(?:${Object.keys(FORMS).join('|')})(?![\\w:])`, 'iy');

export function counterRules({ sizes }: DialectContext): LineRules {
  /** Nothing else uses the last register, so it stays zero and testing it always jumps. */
  const alwaysZero = (sizes.target.definition.dataCells ?? 1) - 1;

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const keyword = reader.match(KEYWORD)?.toLowerCase();
    const list = new ItemList(labels).readToEnd(reader, false);
    const span = reader.spanFrom(start);
    if (keyword === undefined) {
      if (list.length > sizes.operandCount) wrongOperandCount(sizes, list.length, span);
      return [list.toInstruction(sizes, span)];
    }

    const { usage, operands, second } = FORMS[keyword];
    const { items } = list;
    const hasSuccessor = usage.endsWith(']') && items.length === operands + 1;
    const successor = hasSuccessor ? items.pop() : undefined;
    if (items.length !== operands) fail(`write this as '${usage}'`);
    if (second !== undefined) items.push(second);
    else if (keyword === 'jump') items.unshift(alwaysZero);
    else if (keyword === 'halt') items.push(alwaysZero, new Name('__end', span));

    const jumpTo = (row: Expression): Statement => {
      const jump = new ItemList();
      jump.items.push(alwaysZero, row);
      return jump.toInstruction(sizes, span);
    };
    return [
      list.toInstruction(sizes, span),
      ...(successor === undefined ? [] : [jumpTo(successor)]),
    ];
  }

  return {
    semicolon: 'comments',
    slashComments: true,
    argumentStyle: 'sum',
    keywords: Object.keys(FORMS),
    readLine,
  };
}

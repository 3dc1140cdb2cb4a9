// Mazonka's 2009 language, for any machine's operands. His assembler reads a line as far as it can
// and ignores the rest, and programs rely on that; where it would, we warn.
import type { Span } from '../../../diagnostics/source.ts';
import { UNBOUNDED } from '../../../machines/definition.ts';
import { isInteger } from '../../integers.ts';
import type { Report } from '../../report.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { FILLER } from '../scanner.ts';
import type { Expression, Items, Name, Statement } from '../syntax.ts';
import {
  fewestOperands,
  ItemList,
  wrongOperandCount,
  type DialectContext,
  type LineRules,
} from './dialect.ts';

/**
 * - `classic` is the 2009 language;
 * - `toga` is the same with `;` between statements;
 * - `portable` is that of `.oisc` sources, which have no past to be faithful to.
 */
type Variant = 'classic' | 'toga' | 'portable' | 'library';

export function bitbitjumpRules(context: DialectContext, variant: Variant): LineRules {
  const { sizes, report } = context;
  const isClassic = variant === 'classic' || variant === 'toga';
  const style = isClassic ? 'classic' : 'modern';
  const fewest = fewestOperands(sizes);
  const spotsData =
    variant === 'portable' ||
    (variant === 'classic' && (sizes.packedBits > 0 || sizes.hasRelativeOperands));
  /** Where the last line that looked like data ended. */
  let endOfData = -1;

  function readClassic(reader: ExpressionReader, list: ItemList): void {
    while (list.length < sizes.operandCount && !reader.atEnd()) {
      const start = reader.at;
      const labels = list.length > 0 ? reader.labels() : [];
      const optional = list.length >= fewest;
      const isRemark = optional && labels.length === 0 && '="$'.includes(reader.peek());
      const operand = isRemark ? undefined : reader.operand(style);
      if (operand === undefined) {
        if (!optional) expectedOperand(reader);
        reader.at = start;
        break;
      }
      list.label(labels);
      list.items.push(operand);
    }
  }

  function readModern(reader: ExpressionReader, list: ItemList): void {
    while (!reader.atEnd()) {
      list.label(reader.labels());
      list.items.push(reader.operand(style) ?? expectedOperand(reader));
      if (reader.skipBlanks() === ',') reader.at++;
    }
  }

  /** `X:0 Y:0`, `p:H 0`, or a line of numbers that goes on from such a line. */
  function asData(list: ItemList, span: Span): Items | undefined {
    const { items, marks } = list;
    if (marks.length === 0 && !items.every(isInteger)) return undefined;
    const { code } = context;
    const labelled = new Set(marks.map(({ index }) => index));
    const isDatum = (item: Expression | undefined, index: number): boolean =>
      isInteger(item) || (labelled.has(index) && item?.kind !== 'here');
    const isHalt = items.length === 3 && items[0] === 0 && items[1] === 0 && items[2] === -1;
    const opens = marks.some(({ name, index }) => index === 0 && code[name.span.end + 1] > ' ');
    if (!items.every(isDatum) || (isHalt && marks.length < 2)) return undefined;
    const cannotBeCode = items.length < fewest || items.length > sizes.operandCount;
    if (!opens && !(cannotBeCode && marks.length > 0) && !continuesData(span)) return undefined;
    endOfData = span.end;
    return list.toData('value', span);
  }

  function continuesData({ start }: Span): boolean {
    if (endOfData < 0) return false;
    const between = context.code.slice(endOfData, start);
    endOfData = -1;
    return between.replaceAll(/#.*/g, '').trim() === '';
  }

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const list = new ItemList(labels);
    if (isClassic) readClassic(reader, list);
    else readModern(reader, list);
    const span = reader.spanFrom(start);
    if (!reader.atEnd()) warnOfIgnored(report, reader.rest(), list.length === sizes.operandCount);

    const data = spotsData ? asData(list, span) : undefined;
    const tooMany = list.length > sizes.operandCount && sizes.operandCount > 1;
    if (data && (tooMany || list.length < fewest)) return [{ ...data, asData: data }];
    if (tooMany) wrongOperandCount(sizes, list.length, span);
    return [list.toInstruction(sizes, span, data)];
  }

  return {
    code: withWordSize(context, variant),
    semicolon: variant === 'toga' ? 'separates' : undefined,
    argumentStyle: style,
    readLine,
  };
}

export function expectedOperand(reader: ExpressionReader): never {
  let hint: string | undefined;
  reader.skipBlanks();
  if (reader.sees(/;|\/\//y)) hint = "a comment starts with '#'";
  else if (reader.sees(/[-+*/]/y)) hint = 'arithmetic goes in brackets: (a+1)';
  reader.expected('an operand', hint);
}

export function warnOfIgnored(report: Report, span: Span, isFull: boolean): void {
  const first = span.file.text[span.start];
  let hint = "a comment starts with '#'";
  if ('+*'.includes(first)) hint = 'arithmetic goes in brackets: (a+1)';
  else if (first === ',') hint = 'only blanks go between operands';
  else if (isFull && /[\w?-]/.test(first))
    hint = "a line holds one instruction; '.word' takes any number of values";
  report.warn('the rest of this line is ignored', { span, hint });
}

/** Writes the word size for `??`. The 2009 assembler does so only once in a statement. */
function withWordSize({ code, sizes }: DialectContext, variant: Variant): string {
  if (!code.includes('??')) return code;
  const { wordSize } = sizes.target;
  const digits = String(wordSize === UNBOUNDED ? 0 : wordSize).padEnd(2, FILLER);
  if (variant === 'portable' || variant === 'library') return code.replaceAll('??', digits);
  return code.replaceAll(variant === 'toga' ? /[^\n;]+/g : /[^\n]+/g, (statement) =>
    statement.replace('??', digits),
  );
}

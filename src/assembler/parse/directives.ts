// The statements that start with a dot and open no block.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import { isInteger } from '../integers.ts';
import { expectedOperand } from './dialects/bitbitjump.ts';
import { ItemList } from './dialects/dialect.ts';
import type { ExpressionReader, OperandStyle } from './expression-reader.ts';
import type {
  Call,
  Expression,
  ItemSize,
  Message,
  Name,
  PaddingRule,
  Statement,
} from './syntax.ts';

/** Reads what follows the directive's name. The statement began at `start`. */
type DirectiveReader = (reader: ExpressionReader, start: number) => Statement;

export const PLAIN_DIRECTIVES: ReadonlyMap<string, DirectiveReader> = new Map(
  Object.entries({
    word: data('value'),
    string: data('value', 0),
    cell: data('cell'),
    byte: data('cell'),
    addr: data('word'),
    zero: padding('zero', 1, 1),
    align: padding('align', 1, 2),
    org: padding('org', 1, 1),
    fill: padding('fill', 3, 3),
    equ: readConstant,
    var: readVariables,
    error: message('error'),
    warning: message('warning'),
    assert: readAssertion,
  }),
);

function data(size: ItemSize, terminator?: number): DirectiveReader {
  return (reader, start) => {
    if (reader.atEnd()) reader.expected('a value');
    const list = new ItemList().readToEnd(reader, true);
    if (terminator !== undefined) list.addData(terminator);
    return list.toData(size, reader.spanFrom(start));
  };
}

function padding(rule: PaddingRule, fewest: number, most: number): DirectiveReader {
  return (reader, start) => {
    const operands = [reader.expression()];
    while (operands.length < most && reader.accept(',')) operands.push(reader.expression());
    if (operands.length < fewest) reader.expected("',' and another value");
    return { kind: 'padding', span: reader.spanFrom(start), rule, operands };
  };
}

function readConstant(reader: ExpressionReader, start: number): Statement {
  reader.skipBlanks();
  const name = reader.name() ?? reader.expected('a name', 'write: .equ name value');
  if (reader.skipBlanks() === ',' || reader.sees(/=[ \t]/y)) reader.at++;
  const value = reader.expression();
  return { kind: 'constant', span: reader.spanFrom(start), name, value };
}

function readVariables(reader: ExpressionReader, start: number): Statement {
  const names = readNames(reader, true);
  if (names.length === 0) reader.expected('a name');
  return { kind: 'variables', span: reader.spanFrom(start), names };
}

function message(severity: Message['severity']): DirectiveReader {
  return (reader, start) => {
    const text = readMessageText(reader);
    return { kind: 'message', span: reader.spanFrom(start), severity, unless: undefined, text };
  };
}

function readAssertion(reader: ExpressionReader, start: number): Statement {
  const unless = reader.expression();
  const text = reader.accept(',') ? readMessageText(reader) : 'this assertion does not hold';
  return { kind: 'message', span: reader.spanFrom(start), severity: 'error', unless, text };
}

function readMessageText(reader: ExpressionReader): string {
  if (reader.skipBlanks() !== '"') reader.expected('a message in double quotes');
  return reader.text().text;
}

export function readNames(reader: ExpressionReader, allowsCommas: boolean): Name[] {
  const names: Name[] = [];
  for (;;) {
    if (reader.skipBlanks() === ',' && allowsCommas && names.length > 0) reader.at++;
    reader.skipBlanks();
    const name = reader.name();
    if (!name) return names;
    names.push(name);
  }
}

/** In the classic style it reads as far as it can, and leaves the rest of the line. */
export function readCall(
  reader: ExpressionReader,
  start: number,
  name: Name,
  style: OperandStyle,
): Call {
  const args: Expression[] = [];
  let argumentSpans: (Span | undefined)[] | undefined;
  let classic: { args: Expression[]; end: number } | undefined;
  while (!reader.atEnd()) {
    const before = reader.at;
    const isNew = `('"=$`.includes(reader.peek());
    const argument = reader.operand(style);
    if (argument === undefined) {
      if (style === 'classic') break;
      expectedOperand(reader);
    }
    if (isInteger(argument) || reader.code[before] === '(')
      (argumentSpans ??= [])[args.length] = reader.spanFrom(before);
    if (style === 'classic') {
      if (isNew) classic ??= { args: [...args], end: before };
      else if (!isInteger(argument) && argument.kind === 'operation') {
        const end = reader.code.indexOf("'", before);
        classic ??= { args: [...args, argument.operands[0]], end };
      }
    } else if (reader.skipBlanks() === ',') reader.at++;
    else if (reader.peek() === ':')
      fail('an argument cannot carry a label', { span: reader.spanFrom(before) });
    args.push(argument);
  }
  const span = reader.spanFrom(start);
  const cut = classic && { args: classic.args, ignored: reader.spanFrom(classic.end) };
  return {
    kind: 'call',
    span,
    name,
    args: args.slice(),
    argumentSpans,
    classic: cut,
    macro: undefined,
  };
}

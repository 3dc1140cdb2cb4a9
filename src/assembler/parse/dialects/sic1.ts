// The assembly language of Jared Krinke's game SIC-1. It shares no syntax with the other dialects:
//
//   !@loop: subleq @OUT, @text+1, @loop    ; `!` is a breakpoint, and the target may be left out
//   @text:  .data -"Hi", 'x', -@loop, 5    ; a string ends in 0, and `-` negates every byte
//
// It has no expressions, macros or includes. Only the settings, such as `.machine`, are added.
import { fail } from '../../../diagnostics/diagnostic.ts';
import { plural } from '../../../diagnostics/plural.ts';
import { textOf, type Span } from '../../../diagnostics/source.ts';
import { remedyAt } from '../../remedies.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { SETTINGS } from '../prescan.ts';
import { labelLine, Name, operation, type Expression, type Statement } from '../syntax.ts';
import { ItemList, type DialectContext, type LineRules } from './dialect.ts';

const ADDRESSES = 256;

const COMMANDS = ['subleq', '.data'];
const SETTING = new RegExp(`\\.(?:${SETTINGS.join('|')})\\b`, 'y');
const NAME_CHARACTER = String.raw`[^\s!@\\();:'",+-]`;
const NAME = new RegExp(`${NAME_CHARACTER}+`, 'y');
const LABEL = new RegExp(`@${NAME_CHARACTER}+:`, 'y');
/** Unicode's blanks count too. */
const BLANKS = /[^\S\n]*/y;
const ESCAPES: Readonly<Record<string, number>> = { 0: 0, n: 10, '\\': 92, "'": 39, '"': 34 };

/** What one line lays down, and the assertions that its references lie in memory. */
interface Line {
  readonly list: ItemList;
  readonly checks: Statement[];
}

export function sic1Rules({ sizes, report, source, isBare }: DialectContext): LineRules {
  const predefined = sizes.target.symbols;
  const maxBytes = sizes.target.definition.maxImageCells ?? ADDRESSES;
  let size = 0;

  function readLabels(reader: ExpressionReader): Name[] {
    const labels: Name[] = [];
    for (reader.match(BLANKS); reader.sees(LABEL); reader.match(BLANKS)) {
      const label = readName(reader);
      if (Object.hasOwn(predefined, label.name))
        fail(`'@${label.name}' is predefined`, { span: label.span, hint: 'choose another name' });
      reader.at++;
      labels.push(label);
    }
    return labels;
  }

  function readCommand(reader: ExpressionReader): string {
    const start = reader.at;
    const word = reader.match(/\.?\w+/y);
    if (word !== undefined && COMMANDS.includes(word)) {
      if (!reader.sees(/[\s;]|$/y)) reader.expected(`a blank after '${word}'`);
      return word;
    }
    const advice =
      word !== undefined && reader.peek() === ':'
        ? { hint: "a label starts with '@'", replacement: `@${word}` }
        : report.suggest(word ?? '', [COMMANDS]);
    const { hint, fix } = remedyAt(reader.spanFrom(start), advice);
    reader.at = start;
    reader.expected("'subleq' or '.data'", hint, fix);
  }

  function readArguments(reader: ExpressionReader, line: Line, isData: boolean): void {
    for (;;) {
      line.list.label(readLabels(reader));
      if (reader.atEnd()) return;
      readArgument(reader, line, isData);
      const isParted = reader.match(BLANKS) !== '';
      if (!reader.accept(',') && !isParted && !reader.atEnd())
        reader.expected('a blank or a comma');
    }
  }

  function readLine(reader: ExpressionReader, start: number): Statement[] {
    reader.match(BLANKS);
    const isBreakpoint = reader.accept('!');
    const labels = readLabels(reader);
    const command = reader.atEnd() ? undefined : readCommand(reader);
    if (isBreakpoint && command !== 'subleq') {
      fail("'!' sets a breakpoint, so it needs a 'subleq' on its line");
    }
    if (command === undefined) return labels.map(labelLine);

    const { list, checks }: Line = { list: new ItemList(labels), checks: [] };
    readArguments(reader, { list, checks }, command === '.data');
    const span = reader.spanFrom(start);
    if (command === '.data' && list.length === 0) reader.expected('a value');
    if (command === 'subleq' && (list.length < 2 || list.length > 3))
      fail(`'subleq' takes 2 or 3 arguments, but has ${list.length} here`);
    const items = command === '.data' ? list.toData('word', span) : list.toInstruction(sizes, span);
    checkRoom(items.items.length, span);
    return isBreakpoint ? [{ kind: 'breakpoint', span }, items, ...checks] : [items, ...checks];
  }

  function checkRoom(bytes: number, span: Span): void {
    const didFit = size <= maxBytes;
    size += bytes;
    if (isBare || size <= maxBytes || !didFit) return;
    const excess = plural(size - maxBytes, 'byte');
    report.error(`a program may have ${maxBytes} bytes, and this line ends ${excess} past them`, {
      span,
    });
  }

  return {
    // A name may hold the characters that other dialects take for pasted look-alikes.
    code: source,
    semicolon: 'comments',
    hashComments: false,
    sigil: '@',
    keywords: COMMANDS,
    hasOwnNamesOnly: true,
    argumentStyle: 'sum',
    ownsLine: (reader) => !reader.sees(SETTING),
    readLine,
  };
}

/** Reads `@name`. The name and its span leave out the `@`. */
function readName(reader: ExpressionReader): Name {
  const start = ++reader.at;
  const name = reader.match(NAME) ?? reader.expected("a name after '@'");
  return new Name(name, reader.spanFrom(start));
}

function readArgument(reader: ExpressionReader, { list, checks }: Line, isData: boolean): void {
  const start = reader.at;
  const isNegated = reader.accept('-');
  const first = reader.peek();
  if (first === '@') {
    list.items.push(readReference(reader, start, isNegated, checks));
  } else if (reader.atDigit()) {
    const value = Number(reader.match(/\d+/y)) * (isNegated ? -1 : 1) + 0;
    const [what, lowest] = isData ? ['a value', -ADDRESSES / 2] : ['an address', 0];
    const highest = lowest + ADDRESSES - 1;
    if (value < lowest || value > highest)
      fail(`${what} must lie from ${lowest} to ${highest}`, { span: reader.spanFrom(start) });
    list.items.push(value);
  } else if (isData && (first === "'" || first === '"')) {
    const bytes = readQuoted(reader);
    if (first === '"') bytes.push(0);
    else if (bytes.length !== 1) {
      fail('single quotes hold one character', {
        span: reader.spanFrom(start),
        hint: 'a string goes in double quotes',
      });
    }
    for (const byte of bytes) list.items.push(isNegated ? 0 - byte : byte);
  } else {
    const wanted = isData
      ? 'a number, a reference, a character or a string'
      : 'a number or a reference';
    reader.expected(wanted, reader.sees(/[a-z_]/iy) ? "a reference starts with '@'" : undefined);
  }
}

/** The sign negates the address alone, modulo 256. The offset is then added without wrapping. */
function readReference(
  reader: ExpressionReader,
  start: number,
  isNegated: boolean,
  checks: Statement[],
): Expression {
  const name = readName(reader);
  const offset = Number(reader.match(/[+-]\d+/y) ?? 0);
  const span = reader.spanFrom(start);
  const address = isNegated
    ? operation('&', [operation('-', [0, name], span), ADDRESSES - 1], span)
    : name;
  if (offset === 0) return address;

  const text = `'${textOf(span)}' lies outside the addresses 0 to ${ADDRESSES - 1}`;
  if (Math.abs(offset) >= ADDRESSES) fail(text, { span });
  const sum = operation('+', [address, offset], span);
  const unless = operation(offset < 0 ? '>=' : '<', [sum, offset < 0 ? 0 : ADDRESSES], span);
  checks.push({ kind: 'message', span, severity: 'error', unless, text });
  // Wrapped, so that the assertion is the only complaint.
  return operation('&', [sum, ADDRESSES - 1], span);
}

/** Reads a character or a string, from its opening quote. */
function readQuoted(reader: ExpressionReader): number[] {
  const start = reader.at;
  const quote = reader.code[reader.at++];
  const bytes: number[] = [];
  while (!reader.accept(quote)) {
    const at = reader.at;
    const character = reader.match(/\\?./uy);
    if (character === undefined) {
      reader.at = start + 1;
      fail('this has no closing quote', { span: reader.spanFrom(start) });
    }
    const span = { file: reader.file, start: at, end: reader.at };
    if (character.startsWith('\\')) {
      const hint = String.raw`the escapes are \0 \n \\ \' and \"`;
      bytes.push(ESCAPES[character.slice(1)] ?? fail('there is no such escape', { span, hint }));
    } else if (/[ -~]/.test(character)) bytes.push(character.charCodeAt(0));
    else fail('quotes can hold only the ASCII characters from 32 to 126', { span });
  }
  return bytes;
}

// The path selector's text form, as Arkenidar's exporter reads it:
//   m to from      l label      j label      j bit if1      j bit if0 if1
// Any other line is an instruction's four operands.
import { fail } from '../../../diagnostics/diagnostic.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { here, labelLine, Name, operation, type Expression, type Statement } from '../syntax.ts';
import { ItemList, type DialectContext, type LineRules } from './dialect.ts';

const SELECTOR = 2;
const PORT = 3;
/** The text form numbers its data from 2, after the two constants, and leaves out the two above. */
const HIDDEN_ADDRESSES = 2;
const NEXT = here(1);

const NUMBER = /^[+-]?\d+$/;

export function copyJumpRules(context: DialectContext): LineRules {
  const code = withoutBlockComments(context.code);
  /** Where each label is defined. Of several definitions, the last counts. */
  const definitions = new Map<string, number>();
  for (const { 0: line, 1: name, index } of code.matchAll(/^[ \t]*l[ \t]+([^\s#]+)/gm)) {
    definitions.set(name, index + line.length);
  }

  function bit(word: Name): Expression {
    if (word.name === 'in' || word.name === 'out') return PORT;
    if (!NUMBER.test(word.name)) return word;
    const number = Number(word.name);
    return number > 1 ? exact(number + HIDDEN_ADDRESSES, word) : exact(number, word);
  }

  function successor(word: Name): Expression {
    const { name, span } = word;
    if (NUMBER.test(name)) return exact(Number(name), word);
    if (name === 'begin') return operation('address', [0], span);
    if (name === 'end') return new Name('__end', span);
    if (definitions.has(name)) return word;
    if (name === 'next') return NEXT;
    // The exporter writes the program's length here, which as an offset always leaves the program.
    return name === 'exit'
      ? operation('-', [new Name('__end', span), operation('address', [0], span)], span)
      : word;
  }

  function operandsOf(command: string, words: Name[]): Expression[] | undefined {
    const [first, second, third] = words;
    if (command === 'm')
      return words.length === 2 ? [bit(second), bit(first), NEXT, NEXT] : undefined;
    if (words.length === 1) return [0, 0, successor(first), successor(first)];
    if (words.length === 2) return [bit(first), SELECTOR, successor(second), NEXT];
    return words.length === 3
      ? [bit(first), SELECTOR, successor(third), successor(second)]
      : undefined;
  }

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const list = new ItemList(labels);
    const command = reader.match(/[mlj](?![^\s#])/y);
    if (command === undefined) {
      return [list.readToEnd(reader, false).toInstruction(context.sizes, reader.spanFrom(start))];
    }
    const words = readWords(reader);
    if (command === 'l') {
      if (words.length !== 1) fail("write a label as 'l name'");
      const isLast = definitions.get(words[0].name) === words[0].span.end;
      return (isLast || labels.length > 0 ? [...labels, words[0]] : []).map(labelLine);
    }
    const operands = operandsOf(command, words);
    if (!operands)
      fail(
        command === 'm'
          ? "write a move as 'm to from'"
          : "write a jump as 'j label', 'j bit if1' or 'j bit if0 if1'",
      );
    list.items.push(...operands);
    return [list.toInstruction(context.sizes, reader.spanFrom(start))];
  }

  return { code, argumentStyle: 'sum', readLine };
}

function exact(number: number, { span }: Name): number {
  return Number.isSafeInteger(number) ? number + 0 : fail('this number is too large', { span });
}

function readWords(reader: ExpressionReader): Name[] {
  const words: Name[] = [];
  while (!reader.atEnd()) {
    const start = reader.at;
    const word = reader.match(/[^ \t\n#]+/y) ?? '';
    words.push(new Name(word, reader.spanFrom(start)));
  }
  return words;
}

/** Blanks out everything from a line `#begin:` to a line `#end:`. */
function withoutBlockComments(code: string): string {
  let isComment = false;
  return code.replaceAll(/.+/g, (line) => {
    if (line.trim() === '#begin:') isComment = true;
    else if (line.trim() === '#end:') isComment = false;
    return isComment ? ' '.repeat(line.length) : line;
  });
}

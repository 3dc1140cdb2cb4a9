// The notation of textbooks and listings: `subleq a, b, c`, `move a to b`, `a -> b`, `data 5`.
import type { TargetSizes } from '../../target-sizes.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { labelLine, type Name, type Statement } from '../syntax.ts';
import {
  ItemList,
  labelsIn,
  withoutQuotesAndComments,
  wrongOperandCount,
  type DialectContext,
  type LineRules,
} from './dialect.ts';

const DATA = /(?:data|dat|dw)(?![\w:])/iy;
const EQUATE = /equ(?![\w:])/iy;
const ARROW = /->|→|to(?=[ \t]+[^\s#;,])/iy;

/** A pattern for any of the machine's mnemonics. */
function mnemonicsOf({ notation, target }: TargetSizes): string {
  const names = notation.mnemonics ?? [target.definition.name];
  return `(?:${names.map((name) => name.replaceAll(/\W/g, '\\$&')).join('|')})`;
}

/** Whether a line has a mnemonic that the file does not also use as a label or a parameter. */
export function isTextbook({ code, sizes }: DialectContext): boolean {
  const hasArrows = sizes.operandCount === 2;
  // Where sources include one another, `data` may well be a label that another file defines.
  const dataCounts = sizes.notation.dialect === 'subleq' && !code.includes('.include');
  const word = `(?:${mnemonicsOf(sizes)}${dataCounts ? '|data' : ''})`;
  if (!new RegExp(hasArrows ? `${word}|->|→` : word, 'i').test(code)) return false;

  const bare = withoutQuotesAndComments(code.replaceAll(/#.*/g, ''));
  if (hasArrows && /^[ \t]*(?:\w+:[ \t]*)?[^\s;>]+[ \t]*(?:->|→)/m.test(bare)) return true;
  const taken = labelsIn(bare);
  for (const line of bare.match(/\.(?:def|equ|var|rep)\b.*/g) ?? []) {
    for (const name of line.split(/\W+/)) taken.add(name);
  }
  const line = new RegExp(`^[ \\t]*(?:\\w+(?::[ \\t]*|[ \\t]+))?(${word})[ \\t]+[^\\s;]`, 'gim');
  for (const [, found] of bare.matchAll(line)) if (!taken.has(found)) return true;
  return false;
}

export function textbookRules(context: DialectContext): LineRules {
  const { sizes, report } = context;
  const mnemonic = new RegExp(`${mnemonicsOf(sizes)}(?![\\w:])`, 'iy');

  /** A label needs no colon before a keyword, or when it is alone at the start of a line. */
  function readBareLabel(reader: ExpressionReader): Name | undefined {
    if (reader.sees(mnemonic) || reader.sees(DATA)) return undefined;
    const start = reader.at;
    const startsLine = start === 0 || reader.peek(-1) === '\n';
    const name = reader.name();
    const isAlone = reader.atEnd() && startsLine;
    if (name && (isAlone || [mnemonic, DATA, EQUATE].some((keyword) => reader.sees(keyword))))
      return name;
    reader.at = start;
    return undefined;
  }

  function hintForWord(word: string, keywords: string[]): string | undefined {
    const command = [word, word.toLowerCase()].find((name) => context.isCommand(name));
    if (command) return `a macro or a directive starts with a dot: .${command}`;
    return report.suggest(word, [keywords]);
  }

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const bare = readBareLabel(reader);
    if (bare) labels.push(bare);
    if (labels.length === 1 && reader.match(EQUATE)) {
      const value = reader.expression();
      return [{ kind: 'constant', span: reader.spanFrom(start), name: labels[0], value }];
    }
    if (reader.atEnd()) return labels.map(labelLine);

    const list = new ItemList(labels);
    if (reader.match(DATA))
      return [list.readToEnd(reader, true).toData('value', reader.spanFrom(start))];

    const hasMnemonic = reader.match(mnemonic) !== undefined;
    const first = reader.at;
    list.label(reader.labels());
    const operand = reader.operand('sum') ?? reader.expected('an operand');
    const separator = reader.skipBlanks();
    const hasArrow = sizes.operandCount === 2 && reader.match(ARROW) !== undefined;
    if (separator === ',') reader.at++;

    if (!hasMnemonic && !hasArrow) {
      // Only a label marks the rest as data: `Z: 0`.
      const isName = typeof operand === 'object' && operand.kind === 'name';
      if (list.marks.length === 0 || (isName && !reader.atEnd())) {
        reader.at = first;
        const names = [...(sizes.notation.mnemonics ?? [sizes.target.definition.name]), 'data'];
        const hint = isName ? hintForWord(operand.name, names) : undefined;
        reader.expected(names.map((name) => `'${name}'`).join(' or '), hint);
      }
      list.addData(operand);
      return [list.readToEnd(reader, true).toData('value', reader.spanFrom(start))];
    }
    list.items.push(operand);
    list.readToEnd(reader, false);
    const span = reader.spanFrom(start);
    if (list.length > sizes.operandCount) wrongOperandCount(sizes, list.length, span);
    return [list.toInstruction(sizes, span)];
  }

  return { semicolon: 'comments', argumentStyle: 'sum', ignoresCase: true, readLine };
}

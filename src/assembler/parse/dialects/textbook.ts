// The notation of textbooks and listings: `subleq a, b, c`, `move a to b`, `a -> b`, `data 5`.
import { remedyAt, type Advice } from '../../remedies.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { anyOf, mnemonicsOf, usesKeyword, withoutQuotesAndComments } from '../recognise.ts';
import { labelLine, type Name, type Statement } from '../syntax.ts';
import { ItemList, wrongOperandCount, type DialectContext, type LineRules } from './dialect.ts';

const DATA = /(?:data|dat|dw)(?![\w:])/iy;
const EQUATE = /equ(?![\w:])/iy;
const ARROW = /->|→|to(?=[ \t]+[^\s#;,])/iy;

/** Whether a line starts with the machine's mnemonic, or is `a -> b`. */
export function isTextbook({ wholeCode: code, sizes }: DialectContext): boolean {
  // Where sources include one another, `data` may well be a label that another file defines.
  const dataCounts = sizes.notation.dialect === 'subleq' && !code.includes('.include');
  const mnemonics = mnemonicsOf(sizes.target.definition);
  if (usesKeyword(code, dataCounts ? [...mnemonics, 'data'] : mnemonics)) return true;
  if (sizes.operandCount !== 2 || !/->|→/.test(code)) return false;
  const bare = withoutQuotesAndComments(code.replaceAll(/#.*/g, ''));
  return /^[ \t]*(?:\w+:[ \t]*)?[^\s;>]+[ \t]*(?:->|→)/m.test(bare);
}

export function textbookRules(context: DialectContext): LineRules {
  const { sizes, report } = context;
  const mnemonics = mnemonicsOf(sizes.target.definition);
  const keywords = [...mnemonics, 'data'];
  const mnemonic = new RegExp(`${anyOf(mnemonics)}(?![\\w:])`, 'iy');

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

  function adviceForWord(word: string): Advice | undefined {
    const command = [word, word.toLowerCase()].find((name) => context.isCommand(name));
    if (!command) return report.suggest(word, [keywords]);
    const replacement = `.${command}`;
    return { hint: `a macro or a directive starts with a dot: ${replacement}`, replacement };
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
      // `Z: 0`, `0` and `p: text` are data, but a name with more after it is a misspelt keyword.
      const isName = typeof operand === 'object' && operand.kind === 'name';
      if (isName && (list.marks.length === 0 || !reader.atEnd())) {
        reader.at = first;
        const { hint, fix } = remedyAt(operand.span, adviceForWord(operand.name));
        reader.expected(keywords.map((name) => `'${name}'`).join(' or '), hint, fix);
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

  return {
    semicolon: 'comments',
    slashComments: true,
    argumentStyle: 'sum',
    ignoresCase: true,
    keywords,
    readLine,
  };
}

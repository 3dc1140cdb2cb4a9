// Mazonka's Subleq assembly, with what his Higher Subleq compiler adds: `@` in names and `[N]`.
import { setting } from '../../../diagnostics/settings.ts';
import { textOf, type SourceFile, type Span } from '../../../diagnostics/source.ts';
import { replace } from '../../remedies.ts';
import type { Report } from '../../report.ts';
import type { ExpressionReader } from '../expression-reader.ts';
import { labelsIn, withoutQuotesAndComments } from '../recognise.ts';
import { labelLine, operation, type Expression, type Name, type Statement } from '../syntax.ts';
import { ItemList, type DialectContext, type LineRules } from './dialect.ts';

const PLAIN = setting('dialect', 'plain');
const DOTTED_NAME = /\.[A-Za-z_]\w*(?![\w@:])/y;

/** His own tools have no `//` comments, so those are read only in a file that is seen to use them. */
export function subleqRules(context: DialectContext, slashComments: boolean): LineRules {
  const { sizes, report } = context;
  let isData: ((name: string) => boolean) | undefined;

  function startsCommand(reader: ExpressionReader): boolean {
    const start = reader.at;
    const name = reader.match(DOTTED_NAME)?.slice(1);
    reader.at = start;
    return name !== undefined && !(isData ??= findDataNames(context))(name);
  }

  function readLine(reader: ExpressionReader, start: number, labels: Name[]): Statement[] {
    const statements: Statement[] = [];
    let list = new ItemList(labels);
    let isInstruction = !reader.accept('.');
    if (!isInstruction) skipEmptyStatements(reader);

    let trailing: Name[] = [];
    while (!reader.atEnd()) {
      trailing = readLabels(reader);
      if (trailing.length > 0 && (reader.atEnd() || reader.peek() === '.')) break;
      list.label(trailing);
      trailing = [];
      if (reader.peek() !== '[') {
        list.addData(readItem(reader, report));
        continue;
      }
      const amount = readReserved(reader);
      if (typeof amount === 'number' && amount >= 0 && amount < sizes.operandCount) {
        for (let word = 0; word < amount; word++) list.addData(0);
        continue;
      }
      const span = reader.spanFrom(start);
      statements.push(list.toData('word', span), {
        kind: 'padding',
        span,
        rule: 'zero',
        operands: [amount],
      });
      list = new ItemList();
      isInstruction = false;
    }
    const span = reader.spanFrom(start);
    isInstruction &&= list.length > 0;
    statements.push(isInstruction ? list.toInstruction(sizes, span) : list.toData('word', span));
    return statements.concat(trailing.map(labelLine));
  }

  return {
    semicolon: 'separates',
    slashComments,
    lenient: true,
    argumentStyle: 'sum',
    startsCommand,
    readLine,
  };
}

/**
 * In Mazonka's dialect `.x` is the data word `x`. A file in which every such name is a label may be
 * one of his, and keeps that meaning. In any other, directives and macros come first.
 */
function findDataNames(context: DialectContext): (name: string) => boolean {
  const code = withoutQuotesAndComments(context.wholeCode);
  const labels = labelsIn(code);
  for (const name of Object.keys(context.sizes.target.symbols)) labels.add(name);
  const dotted = code.match(/(?<=\.)[A-Za-z_]\w*(?![\w@:])/g) ?? [];
  const mayBeHis = dotted.every((name) => labels.has(name) || !context.isCommand(name));
  return (name) => labels.has(name) && (mayBeHis || !context.isCommand(name));
}

function skipEmptyStatements(reader: ExpressionReader): void {
  while (reader.atEnd() && !reader.atEndOfFile) reader.nextStatement();
}

/** After a label, the statement goes on over line ends, unless data or a directive follows. */
function readLabels(reader: ExpressionReader): Name[] {
  const labels = reader.labels();
  while (labels.length > 0 && reader.atEnd() && reader.peek() !== ';' && !reader.atEndOfFile) {
    const end = reader.at;
    while (reader.atEnd() && reader.peek() !== ';' && !reader.atEndOfFile) reader.nextStatement();
    const more = reader.labels();
    if (reader.peek() === '.') {
      reader.at = end;
      break;
    }
    for (const label of more) labels.push(label);
  }
  return labels;
}

/** item = string | term { ( "+" | "-" ) term }, where blanks do not end what a sign can continue */
function readItem(reader: ExpressionReader, report: Report): Expression {
  if (reader.peek() === '"') return reader.text();
  const start = reader.at;
  let item = readTerm(reader);
  for (let sign; (sign = reader.skipBlanks()) === '+' || sign === '-';) {
    const looksApart = sign === '-' && /[ \t]/.test(reader.peek(-1)) && reader.atDigit(1);
    const signAt = reader.at++;
    const term = readTerm(reader);
    const span = reader.spanFrom(start);
    item = operation(sign, [item, term], span);
    if (looksApart) {
      const number = reader.spanFrom(signAt);
      report.warn('this is one value, a subtraction', {
        span,
        hint: `if blanks part the operands in this file, use ${PLAIN}; otherwise write 'Z (-1)' for a negative value, or 'Z-1' to subtract`,
        fix: replace(number, `(${textOf(number)})`),
      });
    }
  }
  return item;
}

function readTerm(reader: ExpressionReader): Expression {
  const first = reader.skipBlanks();
  const start = reader.at;
  if (reader.atDigit()) return reader.number(false);
  if (reader.accept('-')) {
    const negated = reader.nested(() => readTerm(reader));
    return operation('-', [0, negated], reader.spanFrom(start));
  }
  const term = reader.name() ?? reader.symbol('sum');
  if (term !== undefined) return term;
  if (first === ',')
    reader.expected(
      'a value',
      `only blanks go between operands in this dialect; for commas, use ${PLAIN}`,
    );
  reader.expected(
    'a value',
    '*/'.includes(first) ? `'${first}' needs brackets: (a${first}2)` : undefined,
  );
}

function readReserved(reader: ExpressionReader): Expression {
  reader.at++;
  const amount = reader.expression();
  if (!reader.accept(']')) reader.expected("']'");
  return amount;
}

/** In many files `;` starts a comment. Read as a statement, its words are errors that say nothing of that. */
export function explainSemicolons(rules: ReadonlyMap<SourceFile, LineRules>, report: Report): void {
  const looksLikeComment = ({ file, start }: Span): boolean => {
    const before = file.text.slice(file.text.lastIndexOf('\n', start) + 1, start);
    return rules.get(file)?.lenient === true && /(?:^|\s);/.test(before);
  };
  report.explainFirst(
    looksLikeComment,
    `';' starts a new statement here; if it starts a comment in this file, use ${PLAIN}`,
  );
}

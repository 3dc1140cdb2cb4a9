import { calculate, compare, isComparison, wrap } from '../../arithmetic.ts';
import { operatorFor } from '../check/operators.ts';
import { Parser } from '../parse/parser.ts';
import { leftSpine, type Expression } from '../parse/syntax.ts';
import type { Reporter } from '../../reporter.ts';
import type { Token } from './lexer.ts';
import { madeAt, type Macros } from './macros.ts';

const BITS = 64;

/** Whether the condition of an `#if` or `#elif` holds. */
export function holds(
  directive: Token,
  line: readonly Token[],
  macros: Macros,
  reporter: Reporter,
): boolean {
  const tokens = macros
    .expand(answerDefined(line, macros))
    .map((token) => (token.kind === 'name' ? madeAt(token, 'number', '0', true) : token));
  tokens.push(madeAt(line.at(-1) ?? directive, 'end', '', true));
  const expression = new Parser(tokens, 'c', reporter).wholeExpression();
  return expression !== undefined && evaluate(expression, reporter) !== 0n;
}

function answerDefined(line: readonly Token[], macros: Macros): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < line.length; at++) {
    const isBracketed = line[at + 1]?.text === '(' && line[at + 3]?.text === ')';
    const name = line.at(at + (isBracketed ? 2 : 1));
    if (line[at].text === 'defined' && name?.kind === 'name') {
      tokens.push(madeAt(name, 'number', macros.has(name.text) ? '1' : '0', true));
      at += isBracketed ? 3 : 1;
    } else tokens.push(line[at]);
  }
  return tokens;
}

function evaluate(node: Expression, reporter: Reporter): bigint {
  if (node.kind === 'number') return wrap(node.value, BITS);
  if (node.kind === 'conditional') {
    return evaluate(evaluate(node.condition, reporter) ? node.yes : node.no, reporter);
  }
  if (node.kind === 'unary' && ['+', '-', '~', '!'].includes(node.operator)) {
    const value = evaluate(node.operand, reporter);
    if (node.operator === '!') return BigInt(!value);
    return node.operator === '+' ? value : wrap(node.operator === '-' ? -value : ~value, BITS);
  }
  if (node.kind !== 'binary') {
    reporter.error(node.span, 'a condition of the preprocessor can only do arithmetic');
    return 0n;
  }
  const spine = leftSpine(node);
  let value = evaluate(spine[0].left, reporter);
  for (const { operator: symbol, right, span } of spine) {
    if (symbol === '&&') value = BigInt(value !== 0n && evaluate(right, reporter) !== 0n);
    else if (symbol === '||') value = BigInt(value !== 0n || evaluate(right, reporter) !== 0n);
    else if (symbol === ',') value = evaluate(right, reporter);
    else {
      const operator = operatorFor(symbol, false);
      const other = evaluate(right, reporter);
      if (other === 0n && '/%'.includes(symbol)) reporter.error(span, 'division by zero');
      value = isComparison(operator)
        ? BigInt(compare(operator, value, other, BITS))
        : calculate(operator, value, other, BITS);
    }
  }
  return value;
}

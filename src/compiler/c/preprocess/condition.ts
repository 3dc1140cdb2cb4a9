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
  // A macro may itself expand to `defined`.
  const tokens = answerDefined(macros.expand(answerDefined(line, macros)), macros).map((token) =>
    token.kind === 'name' ? madeAt(token, 'number', '0', true) : token,
  );
  tokens.push(madeAt(line.at(-1) ?? directive, 'end', '', true));
  const expression = new Parser(tokens, 'c', reporter).wholeExpression();
  return expression !== undefined && evaluate(expression, reporter).value !== 0n;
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

/** A condition knows two types, both of 64 bits. */
interface Result {
  readonly value: bigint;
  readonly isUnsigned: boolean;
}

const truth = (holds: boolean): Result => ({ value: BigInt(holds), isUnsigned: false });

function evaluate(node: Expression, reporter: Reporter): Result {
  const isTrue = (operand: Expression): boolean => evaluate(operand, reporter).value !== 0n;
  if (node.kind === 'number') {
    const value = wrap(node.value, BITS);
    return { value, isUnsigned: node.spelling === 'unsigned' || value < 0n };
  }
  if (node.kind === 'conditional')
    return evaluate(isTrue(node.condition) ? (node.yes ?? node.condition) : node.no, reporter);
  if (node.kind === 'unary' && ['+', '-', '~', '!'].includes(node.operator)) {
    const { value, isUnsigned } = evaluate(node.operand, reporter);
    if (node.operator === '!') return truth(!value);
    const changed = node.operator === '+' ? value : node.operator === '-' ? -value : ~value;
    return { value: wrap(changed, BITS), isUnsigned };
  }
  if (node.kind !== 'binary') {
    reporter.error(node.span, 'a condition of the preprocessor can only do arithmetic on integers');
    return truth(false);
  }
  const spine = leftSpine(node);
  let left = evaluate(spine[0].left, reporter);
  for (const { operator: symbol, right, span } of spine) {
    if (symbol === '&&') left = truth(left.value !== 0n && isTrue(right));
    else if (symbol === '||') left = truth(left.value !== 0n || isTrue(right));
    else if (symbol === ',') left = evaluate(right, reporter);
    else {
      const other = evaluate(right, reporter);
      const isUnsigned =
        left.isUnsigned || (other.isUnsigned && symbol !== '<<' && symbol !== '>>');
      const operator = operatorFor(symbol, isUnsigned);
      if (other.value === 0n && '/%'.includes(symbol)) reporter.error(span, 'division by zero');
      left = isComparison(operator)
        ? truth(compare(operator, left.value, other.value, BITS))
        : { value: calculate(operator, left.value, other.value, BITS), isUnsigned };
    }
  }
  return left;
}

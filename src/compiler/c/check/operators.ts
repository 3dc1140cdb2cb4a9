import type { Span } from '../../../diagnostics/source.ts';
import {
  calculate,
  compare,
  isComparison,
  wrap,
  type Arithmetic,
  type Comparison,
} from '../../arithmetic.ts';
import type { OperatorSymbol } from '../parse/syntax.ts';
import {
  describeType,
  INT,
  isBool,
  isUnsigned,
  sizeOf,
  UNSIGNED,
  wrappingInto,
  type CType,
} from '../types.ts';
import type { Context } from './context.ts';
import type { Value } from './tree.ts';
import { constant, retyped, rvalue, unknown, UNKNOWN } from './values.ts';

type Operator = Arithmetic | Comparison;

const OPERATORS: Readonly<
  Record<OperatorSymbol, readonly [signed: Operator, unsigned?: Operator]>
> = {
  '+': ['add'],
  '-': ['sub'],
  '*': ['mul'],
  '/': ['div', 'divu'],
  '%': ['rem', 'remu'],
  '&': ['and'],
  '|': ['or'],
  '^': ['xor'],
  '<<': ['shl'],
  '>>': ['shr', 'shru'],
  '==': ['eq'],
  '!=': ['ne'],
  '<': ['lt', 'ltu'],
  '<=': ['le', 'leu'],
  '>': ['gt', 'gtu'],
  '>=': ['ge', 'geu'],
};

/** Higher Subleq folds these exactly, and only the result is cut to a word. */
const EXACT = new Set<Operator>(['add', 'sub', 'mul', 'div', 'rem']);
const EXACT_BITS = 8192;

export function operatorFor(symbol: OperatorSymbol, unsigned: boolean): Operator {
  const [signedForm, unsignedForm = signedForm] = OPERATORS[symbol];
  return unsigned ? unsignedForm : signedForm;
}

export function promoted(type: CType): CType {
  return type.kind !== 'integer' || type === UNKNOWN ? type : type.unsigned ? UNSIGNED : INT;
}

/** An operation on words, folded if it can be. */
export function operate(
  context: Context,
  span: Span,
  type: CType,
  operator: Operator,
  left: Value,
  right: Value,
): Value {
  const { bits, isUntyped } = context;
  const dividesByZero =
    /^(div|rem)/.test(operator) && right.kind === 'constant' && right.value === 0n;
  if (dividesByZero) context.reporter.warn(span, 'division by zero');
  if (left.kind !== 'constant' || right.kind !== 'constant') {
    return rvalue(
      span,
      type,
      { kind: 'binary', operator, left, right },
      left.hasEffects || right.hasEffects,
    );
  }
  if (dividesByZero && isUntyped) return constant(span, 0n, type);
  const width = isUntyped && EXACT.has(operator) ? EXACT_BITS : Math.min(bits, EXACT_BITS);
  const [a, b] = [wrap(left.value, width), wrap(right.value, width)];
  const value = isComparison(operator)
    ? BigInt(compare(operator, a, b, width))
    : calculate(operator, a, b, width);
  return constant(span, value, type);
}

/** The words from one element to the next; 1 for anything but a pointer. */
function stride(context: Context, pointer: Value): bigint {
  if (pointer.type.kind !== 'pointer') return 1n;
  const size = sizeOf(pointer.type.target);
  if (size === undefined && !context.isUntyped) {
    context.reporter.error(
      pointer.span,
      `cannot step through '${describeType(pointer.type)}': its size is unknown`,
    );
  }
  return BigInt(size ?? 1);
}

function scaled(context: Context, index: Value, pointer: Value): Value {
  const size = stride(context, pointer);
  return size === 1n
    ? index
    : operate(context, index.span, INT, 'mul', index, constant(index.span, size));
}

/** How `left symbol right` is done, with an index scaled. Undefined after an error. */
export function resolveOperator(
  context: Context,
  span: Span,
  symbol: OperatorSymbol,
  left: Value,
  right: Value,
): { operator: Operator; type: CType; left: Value; right: Value } | undefined {
  if (left.type === UNKNOWN || right.type === UNKNOWN) return undefined;
  const [leftPoints, rightPoints] = [left.type.kind === 'pointer', right.type.kind === 'pointer'];
  const unsigned =
    isUnsigned(left.type) || (isUnsigned(right.type) && symbol !== '<<' && symbol !== '>>');
  const operator = operatorFor(symbol, unsigned);
  if (isComparison(operator)) return { operator, type: INT, left, right };
  if (leftPoints && !rightPoints && (symbol === '+' || symbol === '-')) {
    return { operator, type: left.type, left, right: scaled(context, right, left) };
  }
  if (rightPoints && !leftPoints && symbol === '+') {
    return { operator, type: right.type, left: scaled(context, left, right), right };
  }
  const isDifference = leftPoints && rightPoints && symbol === '-';
  if ((leftPoints || rightPoints) && !isDifference && !context.isUntyped) {
    const types = `'${describeType(left.type)}' and '${describeType(right.type)}'`;
    context.reporter.error(span, `'${symbol}' does not apply to ${types}`, {
      hint: 'cast the pointer to int',
    });
    return undefined;
  }
  return { operator, type: unsigned ? UNSIGNED : INT, left, right };
}

export function binary(
  context: Context,
  span: Span,
  symbol: OperatorSymbol,
  left: Value,
  right: Value,
): Value {
  const how = resolveOperator(context, span, symbol, left, right);
  if (!how) return unknown(span);
  const result = operate(context, span, how.type, how.operator, how.left, how.right);
  const size = symbol === '-' && right.type.kind === 'pointer' ? stride(context, left) : 1n;
  return size === 1n ? result : operate(context, span, INT, 'div', result, constant(span, size));
}

/** Whether a constant is true; undefined for anything else. */
export function truthOf({ bits }: Context, value: Value): boolean | undefined {
  return value.kind === 'constant' ? wrap(value.value, bits) !== 0n : undefined;
}

export function not(context: Context, span: Span, operand: Value): Value {
  const truth = truthOf(context, operand);
  if (truth !== undefined) return constant(span, BigInt(!truth));
  return rvalue(span, INT, { kind: 'not', operand }, operand.hasEffects);
}

/** `&&`, `||` or a comma. A chain of them grows one list, so that it is not a deep tree. */
export function chain(
  context: Context,
  span: Span,
  kind: 'all' | 'any' | 'sequence',
  left: Value,
  right: Value,
): Value {
  const truth = kind === 'sequence' ? undefined : truthOf(context, left);
  if (truth === (kind === 'any')) return constant(span, BigInt(truth));
  if (truth !== undefined) return not(context, span, not(context, span, right));
  const operands = left.kind === kind && 'operands' in left ? left.operands : [left];
  operands.push(right);
  const type = kind === 'sequence' ? right.type : INT;
  return rvalue(span, type, { kind, operands }, left.hasEffects || right.hasEffects);
}

export function cast(context: Context, value: Value, type: CType): Value {
  const { span } = value;
  if (isBool(type)) value = not(context, span, not(context, span, value));
  else if (!fits(value.type, type)) {
    for (const [operator, operand] of wrappingInto(type))
      value = operate(context, span, INT, operator, value, constant(span, operand));
  }
  return retyped(value, type);
}

/** Since a copy within one type is left alone, `unsigned char *` can move whole words about. */
function fits(from: CType, to: CType): boolean {
  if (from.kind !== 'integer' || to.kind !== 'integer' || !from.narrow || !to.narrow) return false;
  return from.narrow.bits <= to.narrow.bits && from.narrow.isSigned === to.narrow.isSigned;
}

/** The conversion of an assignment, an argument or a result. */
export function convert(context: Context, value: Value, type: CType): Value {
  const mixes = (value.type.kind === 'pointer') !== (type.kind === 'pointer');
  const isExcused =
    isBool(type) || truthOf(context, value) === false || [type, value.type].includes(UNKNOWN);
  if (mixes && !isExcused && !context.isUntyped) {
    const message = `'${describeType(value.type)}' is used as '${describeType(type)}'`;
    context.reporter.warn(value.span, message, { hint: 'add a cast if that is meant' });
  }
  return cast(context, value, type);
}

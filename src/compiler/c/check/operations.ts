// The nodes that compute, made from operands that already have the right types, and folded if they can be.
import type { Span } from '../../../diagnostics/source.ts';
import { calculate, compare, isComparison, wrap } from '../../arithmetic.ts';
import { describeType, INT, isPlainWord, type CType } from '../types.ts';
import { refuse, type Context } from './context.ts';
import { foldEmulated } from './folding.ts';
import type { Format, Operator, Value } from './tree.ts';
import { constant, rvalue } from './values.ts';

/** Higher Subleq folds these exactly, and only the result is cut to a word. */
const EXACT = new Set<Operator>(['add', 'sub', 'mul', 'div', 'rem']);
const EXACT_BITS = 8192;

function formatOf(type: CType): Format | undefined {
  if (type.kind === 'float') return type.bits === 32 ? 'f32' : 'f64';
  return isPlainWord(type) ? undefined : 'i64';
}

/** The type of `left` says in which format it is done, and `type` is that of the result. */
export function operate(
  context: Context,
  span: Span,
  type: CType,
  operator: Operator,
  left: Value,
  right: Value,
): Value {
  const { bits, isUntyped } = context;
  const format = formatOf(left.type);
  const dividesByZero =
    right.kind === 'constant' &&
    right.value === 0n &&
    type.kind !== 'float' &&
    /^(div|rem)/.test(operator);
  if (dividesByZero) context.reporter.warn(span, 'division by zero');
  if (left.kind !== 'constant' || right.kind !== 'constant') {
    const hasEffects = left.hasEffects || right.hasEffects;
    return format
      ? rvalue(span, type, { kind: 'emulated', format, operator, left, right }, hasEffects)
      : rvalue(span, type, { kind: 'binary', operator, left, right }, hasEffects);
  }
  if (format)
    return constant(span, foldEmulated(format, operator, left.value, right.value, bits), type);
  if (dividesByZero && isUntyped) return constant(span, 0n, type);
  const width = isUntyped && EXACT.has(operator) ? EXACT_BITS : Math.min(bits, EXACT_BITS);
  const [a, b] = [wrap(left.value, width), wrap(right.value, width)];
  const value = isComparison(operator)
    ? BigInt(compare(operator, a, b, width))
    : calculate(operator, a, b, width);
  return constant(span, value, type);
}

/** Not `0 - x`, which would lose the sign of a zero. */
export function negateFloat(span: Span, operand: Value): Value {
  const { type } = operand;
  if (operand.kind !== 'constant' || type.kind !== 'float')
    return rvalue(span, type, { kind: 'negate', operand }, operand.hasEffects);
  return constant(span, wrap(operand.value + (1n << BigInt(type.bits - 1)), type.bits), type);
}

/** A word that is nonzero just if the value is true. */
export function asCondition(context: Context, value: Value): Value {
  const { span, type } = value;
  if (isPlainWord(type)) return value;
  if (type.kind === 'record')
    return refuse(
      context,
      span,
      `'${describeType(type)}' is neither true nor false`,
      'test one of its members',
    );
  return operate(context, span, INT, 'ne', value, constant(span, 0n, type));
}

/** Whether a constant word is true; undefined for anything else. */
export function truthOf({ bits }: Context, value: Value): boolean | undefined {
  return value.kind === 'constant' ? wrap(value.value, bits) !== 0n : undefined;
}

export function not(context: Context, span: Span, value: Value): Value {
  const operand = asCondition(context, value);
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
  if (kind !== 'sequence')
    [left, right] = [asCondition(context, left), asCondition(context, right)];
  const truth = kind === 'sequence' ? undefined : truthOf(context, left);
  if (truth === (kind === 'any')) return constant(span, BigInt(truth));
  if (truth !== undefined) return not(context, span, not(context, span, right));
  const operands = left.kind === kind && 'operands' in left ? left.operands : [left];
  operands.push(right);
  const type = kind === 'sequence' ? right.type : INT;
  return rvalue(span, type, { kind, operands }, left.hasEffects || right.hasEffects);
}

/** Evaluates the steps and then the result. */
export function after(steps: readonly Value[], result: Value): Value {
  if (steps.length === 0) return result;
  return rvalue(result.span, result.type, { kind: 'sequence', operands: [...steps, result] }, true);
}

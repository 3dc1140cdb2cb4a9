// Conversions between types. Among the types of one plain word most change nothing but the type.
import { wrap } from '../../arithmetic.ts';
import {
  describeType,
  floatType,
  INT,
  integerType,
  isBool,
  isPlainWord,
  isUnsigned,
  isWide,
  longsIn,
  wrappingInto,
  type CType,
} from '../types.ts';
import { haveSameWords, unqualified } from './compatible.ts';
import { refuse, type Context } from './context.ts';
import { foldConversion, integerIn } from './folding.ts';
import { not, operate, truthOf } from './operations.ts';
import type { Operator, Value } from './tree.ts';
import { constant, retyped, rvalue, unknown, UNKNOWN } from './values.ts';

/** The low word of these depends only on the low words of their operands. */
const MODULAR = new Set<Operator>(['add', 'sub', 'mul', 'and', 'or', 'xor']);
const MAX_NARROWING_DEPTH = 8;
const FLOAT_RANKS = ['float', 'double', 'long double'];

export function promoted(type: CType, bits: number): CType {
  if (type.kind !== 'integer' || type === UNKNOWN) return unqualified(type);
  return integerType(longsIn(type), type.unsigned, bits);
}

/** C's usual arithmetic conversions. A pointer counts as an `int`. */
export function commonType(a: CType, b: CType, bits: number): CType {
  if (a.kind === 'float' || b.kind === 'float') {
    const rank = (type: CType): number =>
      type.kind === 'float' ? FLOAT_RANKS.indexOf(type.name) : -1;
    return unqualified(rank(a) >= rank(b) ? a : b);
  }
  const longs = Math.max(
    a.kind === 'integer' ? longsIn(a) : 0,
    b.kind === 'integer' ? longsIn(b) : 0,
  );
  // A signed type of two words holds every unsigned word.
  const hasWide = isWide(a) || isWide(b);
  const counts = (type: CType): boolean => isUnsigned(type) && isWide(type) === hasWide;
  return integerType(longs, counts(a) || counts(b), bits);
}

/** An argument for which the function declares no type. */
export function promotedArgument(context: Context, value: Value): Value {
  const isSingle = value.type.kind === 'float' && value.type.bits === 32;
  return isSingle ? cast(context, value, floatType('double', context.bits)) : value;
}

export function cast(context: Context, value: Value, type: CType): Value {
  const { span, type: from } = value;
  // A node's type says how many words it has, so one of another size cannot simply be called void.
  if (type.kind === 'void' && !isPlainWord(from))
    return rvalue(span, type, { kind: 'sequence', operands: [value] }, value.hasEffects);
  if (!isPlainWord(from) || !isPlainWord(type)) {
    if (from === UNKNOWN || type === UNKNOWN) return unknown(span);
    if (haveSameWords(from, type)) return retyped(value, type);
    const kinds = [from.kind, type.kind];
    if (kinds.includes('record') || (kinds.includes('float') && kinds.includes('pointer')))
      return refuse(
        context,
        span,
        `cannot convert '${describeType(from)}' to '${describeType(type)}'`,
      );
    if (!isBool(type)) value = represented(context, value, type);
  }
  if (isBool(type)) value = not(context, span, not(context, span, value));
  else if (!fits(from, type)) {
    for (const [operator, operand] of wrappingInto(type))
      value = operate(context, span, INT, operator, value, constant(span, operand));
  }
  return retyped(value, type);
}

/** Changes a number's words into those of another type, but does not wrap it into a narrow one. */
function represented(context: Context, value: Value, to: CType, depth = 0): Value {
  const { span, type: from } = value;
  if (value.kind === 'constant')
    return constant(span, foldConversion(value.value, from, to, context.bits), to);
  if (from.kind === 'integer' && isPlainWord(to) && depth < MAX_NARROWING_DEPTH) {
    // Where only the low word is wanted, as in `hash * 2654435761`, the high one is never worked out.
    if (value.kind === 'convert' && isPlainWord(value.operand.type))
      return retyped(value.operand, to);
    if (value.kind === 'emulated' && MODULAR.has(value.operator)) {
      const [left, right] = [value.left, value.right].map((part) =>
        represented(context, part, INT, depth + 1),
      );
      return operate(context, span, to, value.operator, left, right);
    }
  }
  return rvalue(span, to, { kind: 'convert', operand: value, to }, value.hasEffects);
}

/** Since a copy within one type is left alone, `unsigned char *` can move whole words about. */
function fits(from: CType, to: CType): boolean {
  if (from.kind !== 'integer' || to.kind !== 'integer' || !from.narrow || !to.narrow) return false;
  return from.narrow.bits <= to.narrow.bits && from.narrow.isSigned === to.narrow.isSigned;
}

/** The conversion of an assignment, an argument or a result. */
export function convert(context: Context, value: Value, type: CType): Value {
  const { reporter, bits, isUntyped } = context;
  const kinds = [value.type.kind, type.kind];
  const mixes = kinds.includes('pointer') && kinds.includes('integer');
  if (mixes && !isUntyped) {
    const isExcused =
      isBool(type) || truthOf(context, value) === false || [type, value.type].includes(UNKNOWN);
    const message = `'${describeType(value.type)}' is used as '${describeType(type)}'`;
    if (!isExcused) reporter.warn(value.span, message, { hint: 'add a cast if that is meant' });
  }
  if (
    value.kind === 'constant' &&
    value.type.kind === 'integer' &&
    isWide(value.type) &&
    isPlainWord(type) &&
    !isBool(type)
  )
    warnIfCut(context, value, integerIn(value.value, value.type, bits), bits);
  return cast(context, value, type);
}

/** Whether so many bits hold a number, as signed or as unsigned. */
export function holds(width: number, number: bigint): boolean {
  return width === Infinity || wrap(number, width) === number || number >> BigInt(width) === 0n;
}

export function warnIfCut(
  { reporter }: Context,
  { span }: Pick<Value, 'span'>,
  number: bigint,
  width: number,
): void {
  if (holds(width, number)) return;
  reporter.warn(span, `this number does not fit ${width} bits, and becomes ${wrap(number, width)}`);
}

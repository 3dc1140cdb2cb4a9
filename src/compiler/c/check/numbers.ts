// The types of the numbers that a program spells out.
import { wrap } from '../../arithmetic.ts';
import type { Expression } from '../parse/syntax.ts';
import { bitsOfFloat } from '../representation.ts';
import { floatType, integerType } from '../types.ts';
import { requireFloats, type Context } from './context.ts';
import { warnIfCut } from './conversions.ts';
import { widthOf } from './folding.ts';
import type { Value } from './tree.ts';
import { constant } from './values.ts';

/** It has the first type that holds it. Only one in octal or hex becomes unsigned without a suffix. */
export function integerLiteral(context: Context, node: Expression & { kind: 'number' }): Value {
  const { bits, isUntyped } = context;
  const { span, value, spelling, longs } = node;
  const isUnsigned = spelling === 'unsigned';
  if (bits === Infinity || (isUntyped && longs < 2))
    return constant(span, value, integerType(longs, isUnsigned, bits));
  for (const count of [longs, 2]) {
    const width = widthOf(integerType(count, false, bits), bits);
    const fitsSigned = wrap(value, width) === value;
    if (fitsSigned || (spelling !== 'decimal' && value >> BigInt(width) === 0n))
      return constant(
        span,
        wrap(value, width),
        integerType(count, isUnsigned || !fitsSigned, bits),
      );
  }
  const width = widthOf(integerType(2, false, bits), bits);
  warnIfCut(context, node, value, width);
  // The size of the lowest number stays signed, so that -9223372036854775808 is negative.
  const isLowest = spelling === 'decimal' && value === 1n << BigInt(width - 1);
  return constant(span, wrap(value, width), integerType(2, !isLowest, bits));
}

export function realLiteral(
  context: Context,
  { span, value, type: name }: Expression & { kind: 'real' },
): Value {
  requireFloats(context, span);
  const type = floatType(name, context.bits);
  return constant(span, bitsOfFloat(value, type.bits), type);
}

// A bit-field becomes shifts and masks on the word that holds it, so later stages know nothing of it.
import { wrap } from '../../arithmetic.ts';
import {
  INT,
  integerType,
  isSignedField,
  type BitField,
  type CType,
  type IntegerType,
} from '../types.ts';
import type { Context } from './context.ts';
import { cast, promoted } from './conversions.ts';
import { widthOf } from './folding.ts';
import { binary, withNumber } from './operators.ts';
import type { Value } from './tree.ts';
import { retyped } from './values.ts';

/** The unsigned type of the word, or two, in which a field lies. */
export function unitOf({ width }: BitField, bits: number): IntegerType {
  return integerType(width > bits ? 2 : 0, true, bits);
}

/** The field of a declared type within `unit`. One that an `int` can hold is an `int`. */
export function readField(context: Context, unit: Value, field: BitField, declared: CType): Value {
  const { bits } = context;
  const { shift, width } = field;
  const total = widthOf(unit.type, bits);
  let value: Value = retyped(unit, unitOf(field, bits));
  if (shift > 0) value = withNumber(context, value, '>>', shift);
  if (shift + width < total) value = withNumber(context, value, '&', maskOf(width, 0, total));
  if (isSignedField(declared) && width < total) {
    // Flipping the sign bit and taking away its weight extends the sign.
    const sign = 1n << BigInt(width - 1);
    value = withNumber(context, withNumber(context, value, '^', sign), '-', sign);
  }
  if (width < bits) return retyped(value, INT);
  return cast(
    context,
    retyped(value, integerType(width > bits ? 2 : 0, !isSignedField(declared), bits)),
    promoted(declared, bits),
  );
}

/** What `unit` becomes when its field is set to a value. */
export function withField(context: Context, unit: Value, field: BitField, value: Value): Value {
  const { shift, width } = field;
  const type = unitOf(field, context.bits);
  const total = widthOf(type, context.bits);
  const others = withNumber(context, retyped(unit, type), '&', ~maskOf(width, shift, total));
  let bits = withNumber(context, cast(context, value, type), '&', maskOf(width, 0, total));
  if (shift > 0) bits = withNumber(context, bits, '<<', shift);
  // The two have no bit in common, and adding is cheaper than `|` on most of the machines.
  return binary(context, value.span, '+', others, bits);
}

function maskOf(width: number, shift: number, total: number): bigint {
  return wrap(((1n << BigInt(width)) - 1n) << BigInt(shift), total);
}

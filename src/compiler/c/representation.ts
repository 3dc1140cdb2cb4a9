// How the values of C's scalar types lie in words of so many `bits`. A word is a signed bigint.
import { unsigned, wrap } from '../arithmetic.ts';
import { isSignedField, isUnsigned, isWide, type BitField, type CType } from './types.ts';

const scratch = new DataView(new ArrayBuffer(8));

/** The IEEE 754 bits of the nearest number in a format, as a signed integer. There is one NaN. */
export function bitsOfFloat(value: number, format: 32 | 64): bigint {
  if (Number.isNaN(value)) return format === 32 ? 0x7fc0n << 16n : 0x7ff8n << 48n;
  if (format === 32) scratch.setFloat32(0, value);
  else scratch.setFloat64(0, value);
  return format === 32 ? BigInt(scratch.getInt32(0)) : scratch.getBigInt64(0);
}

export function floatOfBits(pattern: bigint, format: 32 | 64): number {
  scratch.setBigInt64(0, BigInt.asIntN(64, pattern));
  return format === 32 ? scratch.getFloat32(4) : scratch.getFloat64(0);
}

/** The number in a format that is nearest to a fraction, whose parts are positive. It is rounded only once. */
export function nearestFloat(numerator: bigint, denominator: bigint, format: 32 | 64): number {
  if (numerator === 0n) return 0;
  const [precision, lowest] = format === 32 ? [24, -149] : [53, -1074];
  const scaledBy = (place: number): [bigint, bigint] =>
    place < 0
      ? [numerator << BigInt(-place), denominator]
      : [numerator, denominator << BigInt(place)];
  // `place` is the exponent of the result's last bit.
  let place = numerator.toString(2).length - denominator.toString(2).length - precision;
  let [top, bottom] = scaledBy(place);
  if ((top / bottom) >> BigInt(precision) > 0n) place++;
  place = Math.max(place, lowest);
  [top, bottom] = scaledBy(place);
  const [quotient, excess] = [top / bottom, 2n * (top % bottom) - bottom];
  const rounded = quotient + BigInt(excess > 0n || (excess === 0n && quotient % 2n === 1n));
  // Two factors, since 2 ** place need not be exact where it is subnormal.
  const half = Math.trunc(place / 2);
  const value = Number(rounded) * 2 ** half * 2 ** (place - half);
  return format === 32 ? Math.fround(value) : value;
}

/** The words of a value's bits, lowest first. */
export function splitWords(pattern: bigint, type: CType, bits: number): bigint[] {
  const low = wrap(pattern, bits);
  return isWide(type) ? [low, wrap(pattern >> BigInt(bits), bits)] : [low];
}

function joinWords([low, high]: readonly bigint[], count: number, bits: number): bigint {
  return count === 1 ? low : unsigned(low, bits) | (high << BigInt(bits));
}

/** The value that the words at an object's address hold: a number for a floating type. */
export function decodeScalar(
  type: CType,
  words: readonly bigint[],
  bits: number,
  field?: BitField,
): bigint | number {
  const count = (field ? field.width > bits : isWide(type)) ? 2 : 1;
  const pattern = joinWords(words, count, bits);
  if (type.kind === 'float') return floatOfBits(pattern, type.bits);
  if (!field) return (isUnsigned(type) ? unsigned : wrap)(pattern, count * bits);
  return (isSignedField(type) ? wrap : unsigned)(pattern >> BigInt(field.shift), field.width);
}

/** The words that hold a value once it has been converted to the type. */
export function encodeScalar(type: CType, value: bigint | number, bits: number): bigint[] {
  if (type.kind === 'float') return splitWords(bitsOfFloat(Number(value), type.bits), type, bits);
  const whole =
    typeof value === 'bigint' ? value : BigInt(Number.isFinite(value) ? Math.trunc(value) : 0);
  const narrow = type.kind === 'integer' ? type.narrow : undefined;
  return splitWords(
    narrow ? (narrow.isSigned ? wrap : unsigned)(whole, narrow.bits) : whole,
    type,
    bits,
  );
}

/** The words of a bit-field's member, with the field set to a value. */
export function insertField(
  words: readonly bigint[],
  { shift, width }: BitField,
  value: bigint,
  bits: number,
): bigint[] {
  const count = width > bits ? 2 : 1;
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  const pattern = (joinWords(words, count, bits) & ~mask) | ((value << BigInt(shift)) & mask);
  return Array.from({ length: count }, (_, at) =>
    wrap(at ? pattern >> BigInt(bits) : pattern, bits),
  );
}

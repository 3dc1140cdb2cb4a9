// Arithmetic on constants of the types that the machines lack. It gives the same bits as the
// routines in stdlib/c/soft would at run time. A constant's value is its bits, as a signed integer.
import { calculate, compare, isComparison, unsigned, wrap } from '../../arithmetic.ts';
import { bitsOfFloat, floatOfBits, nearestFloat } from '../representation.ts';
import { isUnsigned, isWide, type CType } from '../types.ts';
import type { Format, Operator } from './tree.ts';

const FLOATING: Partial<Record<Operator, (a: number, b: number) => number | boolean>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

export function appliesToFloats(operator: Operator): boolean {
  return operator in FLOATING;
}

export function widthOf(type: CType, bits: number): number {
  return type.kind === 'float' ? type.bits : isWide(type) ? 2 * bits : bits;
}

/** The number that the bits of an integer constant stand for. */
export function integerIn(value: bigint, type: CType, bits: number): bigint {
  return (isUnsigned(type) ? unsigned : wrap)(value, widthOf(type, bits));
}

/** A double has over twice a float's precision, so rounding through one changes no float's result. */
export function foldEmulated(
  format: Format,
  operator: Operator,
  a: bigint,
  b: bigint,
  bits: number,
): bigint {
  if (format === 'i64') {
    return isComparison(operator)
      ? BigInt(compare(operator, a, b, 2 * bits))
      : calculate(operator, a, b, 2 * bits);
  }
  const width = format === 'f32' ? 32 : 64;
  const result = FLOATING[operator]!(floatOfBits(a, width), floatOfBits(b, width));
  return typeof result === 'boolean' ? BigInt(result) : bitsOfFloat(result, width);
}

export function foldConversion(value: bigint, from: CType, to: CType, bits: number): bigint {
  const width = widthOf(to, bits);
  if (from.kind !== 'float') {
    const whole = integerIn(value, from, bits);
    if (to.kind !== 'float') return wrap(whole, width);
    const size = nearestFloat(whole < 0n ? -whole : whole, 1n, to.bits);
    return bitsOfFloat(whole < 0n ? -size : size, to.bits);
  }
  const real = floatOfBits(value, from.bits);
  if (to.kind === 'float') return bitsOfFloat(real, to.bits);
  const lowest = isUnsigned(to) ? 0n : -1n << BigInt(width - 1);
  const highest = lowest + (1n << BigInt(width)) - 1n;
  if (Number.isNaN(real)) return 0n;
  return wrap(
    real <= lowest ? lowest : real >= highest ? highest : BigInt(Math.trunc(real)),
    width,
  );
}

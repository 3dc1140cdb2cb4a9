// What can be known of a 32-bit value without knowing the value, and how arithmetic changes that.
import type { Instruction } from '../ir/ir.ts';

/** The value lies from `min` to `max` as a signed number, and has no 1 where `ones` has a 0. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly ones: number;
}

const LOWEST = -(2 ** 31);
const HIGHEST = 2 ** 31 - 1;
export const ANYTHING: Range = { min: LOWEST, max: HIGHEST, ones: -1 };

/** Lets the bounds and the bits sharpen each other. Bounds that have overflowed mean nothing. */
export function rangeOf(min: number, max: number, ones = -1): Range {
  if (min < LOWEST || max > HIGHEST) [min, max] = [LOWEST, HIGHEST];
  if (ones >= 0) [min, max] = [Math.max(min, 0), Math.min(max, ones)];
  if (min >= 0) ones &= max > 0 ? -1 >>> Math.clz32(max) : 0;
  return min === LOWEST && max === HIGHEST && ones === -1 ? ANYTHING : { min, max, ones };
}

export function union(a: Range, b: Range): Range {
  return a === b ? a : rangeOf(Math.min(a.min, b.min), Math.max(a.max, b.max), a.ones | b.ones);
}

/** As `union`, but a bound that moves goes far at once, so that a loop is analysed in a few turns. */
export function widen(old: Range, next: Range): Range {
  const min = next.min >= old.min ? old.min : next.min >= 0 ? 0 : LOWEST;
  const ones = next.ones & ~old.ones ? fromLowestUp(old.ones | next.ones) : old.ones;
  return rangeOf(min, next.max > old.max ? HIGHEST : old.max, ones);
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max && (inner.ones & ~outer.ones) === 0;
}

/** A carry can reach any bit above the lowest 1. */
function fromLowestUp(ones: number): number {
  return ones | -ones;
}

/** The result of an operation on two values. */
export function rangeOfResult(op: Instruction['op'], a: Range, b: Range): Range {
  const either = a.ones | b.ones;
  const places = b.min === b.max ? b.min & 31 : undefined;
  switch (op) {
    case 'add':
      return rangeOf(a.min + b.min, a.max + b.max, a.ones & b.ones ? fromLowestUp(either) : either);
    case 'sub':
      return rangeOf(a.min - b.max, a.max - b.min, fromLowestUp(either));
    case 'mul': {
      const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
      const ones = fromLowestUp(Math.imul(a.ones & -a.ones, b.ones & -b.ones));
      return rangeOf(Math.min(...corners), Math.max(...corners), ones);
    }
    case 'and':
      return rangeOf(LOWEST, HIGHEST, a.ones & b.ones);
    case 'or':
    case 'xor':
      return rangeOf(LOWEST, HIGHEST, either);
    case 'shl':
      if (places === undefined) return ANYTHING;
      return rangeOf(a.min * 2 ** places, a.max * 2 ** places, a.ones << places);
    case 'shr':
      if (places === undefined) return rangeOf(Math.min(a.min, 0), Math.max(a.max, 0));
      return rangeOf(a.min >> places, a.max >> places, a.ones >> places);
    case 'shru':
      if (a.min >= 0) return rangeOfResult('shr', a, b);
      return places ? rangeOf(0, HIGHEST, a.ones >>> places) : ANYTHING;
    case 'div':
      return b.min > 0
        ? rangeOf(Math.min(0, Math.trunc(a.min / b.min)), Math.max(0, Math.trunc(a.max / b.min)))
        : ANYTHING;
    case 'divu':
      return b.min > 0
        ? rangeOf(0, Math.trunc((a.min < 0 ? 2 ** 32 - 1 : a.max) / b.min))
        : ANYTHING;
    case 'rem':
      return b.min > 0 ? rangeOf(a.min < 0 ? 1 - b.max : 0, b.max - 1) : ANYTHING;
    case 'remu':
      return b.min > 0 ? rangeOf(0, b.max - 1) : ANYTHING;
    default:
      return ANYTHING;
  }
}

/** What a comparison's outcome says of its operands, or undefined if it cannot have that outcome. */
export function refine(
  op: 'eq' | 'lt' | 'ltu',
  holds: boolean,
  a: Range,
  b: Range,
): [Range, Range] | undefined {
  const within = (range: Range, min: number, max: number): Range | undefined => {
    [min, max] = [Math.max(min, range.min), Math.min(max, range.max)];
    return min <= max ? rangeOf(min, max, range.ones) : undefined;
  };
  const pair = (left?: Range, right?: Range): [Range, Range] | undefined =>
    left && right && [left, right];
  if (op === 'eq') {
    if (holds) return pair(within(a, b.min, b.max), within(b, a.min, a.max));
    if (b.min !== b.max) return [a, b];
    return pair(within(a, a.min + Number(a.min === b.min), a.max - Number(a.max === b.min)), b);
  }
  // Below a number that is not negative, the unsigned order is the signed one from 0.
  const [low, high, gap] = holds ? [a, b, 1] : [b, a, 0];
  if (op === 'ltu' && high.min < 0) return [a, b];
  const least = op === 'ltu' ? Math.max(low.min, 0) : low.min;
  const [lower, higher] = [within(low, least, high.max - gap), within(high, least + gap, HIGHEST)];
  return holds ? pair(lower, higher) : pair(higher, lower);
}

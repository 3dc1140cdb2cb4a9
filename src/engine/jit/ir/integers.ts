// Arithmetic on words whose values are known.
import type { Test } from '../../../machines/behaviour.ts';

/** A signed word: a number up to 32 bits, and a big integer above. So `===` compares two of them. */
export type Constant = number | bigint;

export interface Integers {
  readonly size: number;
  readonly zero: Constant;
  readonly one: Constant;
  /** All bits set. */
  readonly minusOne: Constant;
  /** Only the sign bit set. */
  readonly lowest: Constant;
  /** Wraps any integer into a word. */
  of(value: number | bigint): Constant;
  /** From its lower and upper 32 bits. */
  fromHalves(low: number, high: number): Constant;
  /** As a JavaScript number, which is exact within the range of any memory. */
  unsigned(a: Constant): number;
  bit(a: Constant, position: number): number;
  add(a: Constant, b: Constant): Constant;
  multiply(a: Constant, b: Constant): Constant;
  and(a: Constant, b: Constant): Constant;
  or(a: Constant, b: Constant): Constant;
  xor(a: Constant, b: Constant): Constant;
  shiftLeft(a: Constant, count: number): Constant;
  /** Fills with zeros. */
  shiftRight(a: Constant, count: number): Constant;
  holds(test: Test, a: Constant, b: Constant): boolean;
}

export function integersOf(size: number): Integers {
  return size > 32 ? new WideIntegers() : new SmallIntegers(size);
}

class SmallIntegers implements Integers {
  readonly size: number;
  readonly zero = 0;
  readonly one = 1;
  readonly minusOne = -1;
  readonly lowest: number;
  readonly #spare: number;

  constructor(size: number) {
    this.size = size;
    this.lowest = -1 << (size - 1);
    this.#spare = 32 - size;
  }

  of(value: number | bigint): number {
    const low = typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));
    return (low << this.#spare) >> this.#spare;
  }

  fromHalves(low: number): number {
    return this.of(low);
  }

  unsigned(a: number): number {
    return a >= 0 ? a : (a << this.#spare) >>> this.#spare;
  }

  bit(a: number, position: number): number {
    return (a >> position) & 1;
  }

  add(a: number, b: number): number {
    return this.of((a + b) | 0);
  }

  multiply(a: number, b: number): number {
    return this.of(Math.imul(a, b));
  }

  and(a: number, b: number): number {
    return a & b;
  }

  or(a: number, b: number): number {
    return a | b;
  }

  xor(a: number, b: number): number {
    return a ^ b;
  }

  shiftLeft(a: number, count: number): number {
    return this.of(a << count);
  }

  shiftRight(a: number, count: number): number {
    return this.of((((a << this.#spare) >>> this.#spare) >>> count) | 0);
  }

  holds(test: Test, a: number, b: number): boolean {
    if (test === 'equal') return a === b;
    return test === 'less' ? a < b : (a ^ this.lowest) < (b ^ this.lowest);
  }
}

class WideIntegers implements Integers {
  readonly size = 64;
  readonly zero = 0n;
  readonly one = 1n;
  readonly minusOne = -1n;
  readonly lowest = -(2n ** 63n);

  of(value: number | bigint): bigint {
    return BigInt.asIntN(64, BigInt(value));
  }

  fromHalves(low: number, high: number): bigint {
    return (BigInt(high) << 32n) | BigInt(low >>> 0);
  }

  unsigned(a: bigint): number {
    return Number(BigInt.asUintN(64, a));
  }

  bit(a: bigint, position: number): number {
    return Number((a >> BigInt(position)) & 1n);
  }

  add(a: bigint, b: bigint): bigint {
    return BigInt.asIntN(64, a + b);
  }

  multiply(a: bigint, b: bigint): bigint {
    return BigInt.asIntN(64, a * b);
  }

  and(a: bigint, b: bigint): bigint {
    return a & b;
  }

  or(a: bigint, b: bigint): bigint {
    return a | b;
  }

  xor(a: bigint, b: bigint): bigint {
    return a ^ b;
  }

  shiftLeft(a: bigint, count: number): bigint {
    return BigInt.asIntN(64, a << BigInt(count));
  }

  shiftRight(a: bigint, count: number): bigint {
    return BigInt.asIntN(64, BigInt.asUintN(64, a) >> BigInt(count));
  }

  holds(test: Test, a: bigint, b: bigint): boolean {
    if (test === 'equal') return a === b;
    return test === 'less' ? a < b : BigInt.asUintN(64, a) < BigInt.asUintN(64, b);
  }
}

// A value x = 1 + N·t + s is written `t.s`, or as x. Outside the step it is one integer, its number:
// an open value (s = 0) is just t, with its sign, and any other has s in the bits far above t. So the
// assembler and the debugger see addresses and counters as they would on Subleq.
import { abridge } from '../../../diagnostics/abridge.ts';
import { fail } from '../../../diagnostics/diagnostic.ts';
import type { Options } from '../../definition.ts';
import { bitLength, inverse, modulo } from './modular.ts';

export type Form = 'ts' | 'x';

export const MAX_MODULUS_BITS = 8192;
/** A cell takes about 300 bytes. G under the largest key has 170,000. */
export const MAX_CELLS = 2 ** 21;
/** With N = 0, the bits of t. The reference is exact to 2,048. */
const PLAIN_BITS = 8192;
export const MAX_TEXT_LENGTH = 20_000;

const known = new WeakMap<Options, Numbers>();

export function numbersOf(options: Options): Numbers {
  let numbers = known.get(options);
  if (!numbers) {
    numbers = new Numbers(BigInt(options.N));
    if (numbers.modulus === 0n && options.cqtype === 'x') fail('the X form needs an N above 0');
    known.set(options, numbers);
  }
  return numbers;
}

/** The values of one modulus, and their spellings. */
export class Numbers {
  readonly modulus: bigint;
  readonly square: bigint;
  /** The least t that counts as negative: the largest power of two below N. */
  readonly signBoundary: bigint;
  /** Leaves room for a t of N or more, which an image or the input may hold. */
  readonly #bitsOfT: number;

  constructor(modulus: bigint) {
    if (modulus === 1n) fail('N cannot be 1', { hint: 'for plain Subleq, it is 0' });
    if (bitLength(modulus) > MAX_MODULUS_BITS) {
      fail(`N passes the limit of ${MAX_MODULUS_BITS} bits`);
    }
    this.modulus = modulus;
    this.square = modulus * modulus;
    this.signBoundary = modulus === 0n ? 0n : 1n << BigInt(bitLength(modulus - 1n) - 1);
    this.#bitsOfT = modulus === 0n ? PLAIN_BITS : 2 * bitLength(modulus) + 64;
  }

  /** A residue as the signed number that it stands for. */
  signed(t: bigint): bigint {
    return t >= this.signBoundary && t < this.modulus ? t - this.modulus : t;
  }

  /** The number of `t.s`. */
  join(t: bigint, s: bigint): bigint {
    const { modulus } = this;
    if (modulus > 0n) {
      if (t < 0n) t = modulo(t, modulus);
      if (s < 0n) s = modulo(s, modulus);
      if (s >= modulus) [t, s] = [t + s / modulus, s % modulus];
    }
    if (s < 0n || t !== BigInt.asIntN(this.#bitsOfT, t)) {
      const shown = abridge(s === 0n ? t : `${t}.${s}`);
      const cause = s > 0n && modulus > 0n ? ', so it is from another key' : '';
      fail(`${shown} is out of range for N = ${abridge(modulus)}${cause}`);
    }
    return s === 0n ? this.signed(t) : t + (s << BigInt(this.#bitsOfT));
  }

  split(number: bigint): [t: bigint, s: bigint] {
    const { modulus } = this;
    const t = BigInt.asIntN(this.#bitsOfT, number);
    const s = t === number ? 0n : (number - t) >> BigInt(this.#bitsOfT);
    if (s < 0n || (modulus > 0n && (s >= modulus || t < (s === 0n ? -modulus : 0n)))) {
      fail(`${abridge(number)} is out of range for N = ${abridge(modulus)}`);
    }
    return [t < 0n ? t + modulus : t, s];
  }

  toX(number: bigint): bigint {
    const [t, s] = this.split(number);
    return 1n + this.modulus * t + s;
  }

  fromX(x: bigint): bigint {
    if (x === 0n) fail('0 is not invertible, so it is not a value in X form');
    const t = (x - 1n) / this.modulus;
    return this.join(t, x - 1n - t * this.modulus);
  }

  after(address: bigint): bigint {
    if (address >= 0n && address + 1n < this.signBoundary) return address + 1n;
    const [t, s] = this.split(address);
    return this.join(this.modulus === 0n ? t + 1n : (t + 1n) % this.modulus, s);
  }

  /** The inverse modulo N of the number's x. Without one it is no value. */
  checkInvertible(number: bigint): bigint {
    const s = this.split(number)[1];
    if (s === 0n || this.modulus === 0n) return 1n;
    return (
      inverse(1n + s, this.modulus) ??
      fail(
        `the value ${abridge(this.spell(number, 'ts'))} is not invertible modulo N = ${abridge(this.modulus)}`,
      )
    );
  }

  /** The last address is the port. */
  checkProgramSize(cells: number): void {
    const { modulus } = this;
    if (cells > MAX_CELLS) fail(`the program passes Cryptoleq's limit of ${MAX_CELLS} cells`);
    if (modulus === 0n || cells < modulus) return;
    fail(
      `the program has ${cells} cells, more than the ${modulus - 1n} addresses that N = ${modulus} has`,
      {
        hint: 'use a larger key',
      },
    );
  }

  checkAssembled(number: bigint): void {
    const { modulus } = this;
    const [t] = this.split(number);
    if (modulus === 0n) return;
    if (t >= modulus) fail(`${abridge(t)} is out of range for N = ${abridge(modulus)}`);
    this.checkInvertible(number);
  }

  parse(text: string, form: Form): bigint {
    if (text.length > MAX_TEXT_LENGTH)
      fail(`a number passes the limit of ${MAX_TEXT_LENGTH} digits`);
    const parts = text.split('.').map((part) => this.#parseInteger(part));
    const [first, second = 0n] = parts;
    if (first === undefined || parts.includes(undefined) || parts.length > (form === 'x' ? 1 : 2)) {
      const shown = JSON.stringify(abridge(text).slice(0, 60));
      return fail(`${shown} is not a number in ${form.toUpperCase()} form`);
    }
    return form === 'x' ? this.fromX(first) : this.join(first, second);
  }

  /** number = digits | "-" number | "(-" number ")" */
  #parseInteger(text: string): bigint | undefined {
    const [, signs, digits, closers] = /^((?:\(?-)*)(\d+)(\)*)$/.exec(text) ?? [];
    if (!digits) return undefined;
    const minuses = signs.replaceAll('(', '').length;
    if (signs.length - minuses !== closers.length) return undefined;
    const value = minuses % 2 === 0 ? BigInt(digits) : -BigInt(digits);
    return minuses > 0 && this.modulus > 0n ? modulo(value, this.modulus) : value;
  }

  spell(number: bigint, form: Form): string {
    if (form === 'x' && this.modulus > 0n) return String(this.toX(number));
    const [t, s] = this.split(number);
    return s === 0n ? String(t) : `${t}.${s}`;
  }

  /** Unlike the machine's own spellings, this shows an open value with its sign. */
  describe(number: bigint, inSource: boolean): string {
    if (number === BigInt.asIntN(this.#bitsOfT, number)) return String(number);
    if (number < 0n) return abridge(number);
    const [t, s] = this.split(number);
    return inSource ? `(ts(${t}, ${s}))` : `${t}.${s}`;
  }
}

// Subtracting is multiplying by an inverse, and inverting costs as much as dozens of multiplications.
// So a word is linked to its negative, whose x is that inverse. Either of the two may lack its x
// until it is needed: `a Z; Z b` then adds with one multiplication, and never inverts.
import type { Word, Words } from '../../word-arithmetic.ts';
import { WordIo } from './io.ts';
import { modulo } from './modular.ts';

/** In multiplications. It measures 50 to 60, from 256 bits to 2,048. */
const COST_OF_INVERTING = 60;
const MAX_SAVINGS = 16 * COST_OF_INVERTING;
/** Being careful earns this much, so that a program gets another chance when its habits change. */
const FORGIVENESS = 1 / 16;

class Residue implements Word {
  cell: number | undefined = undefined;
  /** Its signed value, if it is known to be open. Open words are subtracted as integers. */
  open: bigint | undefined;
  x: bigint | undefined;
  negative: Residue | undefined = undefined;
  number: bigint | undefined;
  /** A word that was loaded with t ≥ N keeps that spelling, and this stands in for it in arithmetic. */
  reduced: Residue | undefined = undefined;

  constructor(open: bigint | undefined, x: bigint | undefined) {
    this.open = this.number = open;
    this.x = x;
  }
}

/** The machine with N > 0: the units modulo N². */
export class ModularWords extends WordIo implements Words<Residue> {
  /** Every zero that is known to be open is this one, so a test for it is cheap. */
  readonly #zero = new Residue(0n, 1n);
  readonly #lowest = this.numbers.signBoundary - this.numbers.modulus;
  /** Positive values have an x above N, and up to this. */
  readonly #highestX = this.numbers.signBoundary * this.numbers.modulus;
  /**
   * The multiplications saved by leaving a product's negative unknown, less what it has cost to invert
   * them after all. In debt, products get both at once, which bounds the loss on any program.
   */
  #savings = 0;

  fromNumber(number: bigint): Residue {
    const { numbers } = this;
    const [t, s] = numbers.split(number);
    if (t >= numbers.modulus) {
      const word = new Residue(undefined, undefined);
      word.number = number;
      word.reduced = this.fromNumber(numbers.join(t % numbers.modulus, s));
      return word;
    }
    if (s === 0n) return this.#open(t);
    const word = new Residue(undefined, numbers.toX(number));
    word.number = number;
    this.#negative(word).x = this.#invert(number);
    return word;
  }

  toNumber(word: Residue): bigint {
    return (word.number ??= this.numbers.fromX(this.#x(word)));
  }

  subtract(a: Residue, b: Residue): Residue {
    if (a === b) return this.#zero;
    a = a.reduced ?? a;
    b = b.reduced ?? b;
    if (b === this.#zero) return a;
    if (a === this.#zero) return this.#negative(b);
    if (a.open !== undefined && b.open !== undefined) return this.#open(a.open - b.open);
    return this.#multiply(a, this.#negative(b));
  }

  equal(a: Residue, b: Residue): boolean {
    return this.toNumber(a) === this.toNumber(b);
  }

  less(a: Residue, b: Residue): boolean {
    if (a !== this.#zero || b.open !== undefined) return this.#signedT(a) < this.#signedT(b);
    const x = this.#x(b.reduced ?? b);
    return x > this.numbers.modulus && x <= this.#highestX;
  }

  #signedT(word: Residue): bigint {
    const { numbers } = this;
    return word.open ?? numbers.signed((this.#x(word.reduced ?? word) - 1n) / numbers.modulus);
  }

  /** The value lies between -N and N. */
  #open(value: bigint): Residue {
    const { modulus, signBoundary } = this.numbers;
    if (value === 0n) return this.#zero;
    if (value >= signBoundary) return new Residue(value - modulus, undefined);
    return new Residue(value < this.#lowest ? value + modulus : value, undefined);
  }

  #negative(word: Residue): Residue {
    if (!word.negative) {
      word.negative =
        word.open === undefined ? new Residue(undefined, undefined) : this.#open(-word.open);
      word.negative.negative = word;
    }
    return word.negative;
  }

  #multiply(a: Residue, b: Residue): Residue {
    if (this.#savings < 0) {
      const product = this.#product(a, b);
      this.#negative(product).x = this.#product(this.#negative(a), this.#negative(b)).x;
      this.#savings += FORGIVENESS;
      return product;
    }
    this.#savings = Math.min(this.#savings + 1, MAX_SAVINGS);
    if (isReady(a) && isReady(b)) return this.#product(a, b);
    const minusA = this.#negative(a);
    const minusB = this.#negative(b);
    if (isReady(minusA) && isReady(minusB)) return this.#negative(this.#product(minusA, minusB));
    return this.#product(a, b);
  }

  #product(a: Residue, b: Residue): Residue {
    return new Residue(undefined, (this.#x(a) * this.#x(b)) % this.numbers.square);
  }

  #x(word: Residue): bigint {
    if (word.x !== undefined) return word.x;
    if (word.open !== undefined) return (word.x = this.numbers.toX(word.open));
    this.#savings = Math.max(this.#savings - COST_OF_INVERTING, -MAX_SAVINGS);
    return (word.x = this.#invert(this.toNumber(word.negative!)));
  }

  /** Inverts modulo N, and lifts that to N² by a step of Newton's method. */
  #invert(number: bigint): bigint {
    const { numbers } = this;
    const guess = numbers.checkInvertible(number);
    return modulo(guess * (2n - numbers.toX(number) * guess), numbers.square);
  }
}

/** Whether its x can be had without inverting. */
function isReady(word: Residue): boolean {
  return word.x !== undefined || word.open !== undefined;
}

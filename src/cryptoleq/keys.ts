// Paillier's cryptosystem, as Cryptoleq uses it. Ciphertexts are in X form here.
import { abridge } from '../diagnostics/abridge.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { bitLength, inverse, modulo, power } from '../machines/builtin/cryptoleq/modular.ts';
import { MAX_MODULUS_BITS, Numbers } from '../machines/builtin/cryptoleq/numbers.ts';
import { isPrime, randomPrime, randomUnit, secureRandom, type RandomSource } from './random.ts';

export const DEFAULT_KEY_BITS = 2048;
export const MIN_KEY_BITS = 16;

export class PublicKey {
  readonly numbers: Numbers;
  /** An encryption of 1. */
  readonly generator: bigint;

  constructor(modulus: bigint, generator: bigint) {
    if (modulus < 15n) fail(`N = ${modulus} is too small for a key`);
    this.numbers = new Numbers(modulus);
    if (inverse(generator, modulus) === undefined) fail('the generator is not invertible modulo N');
    this.generator = generator;
  }

  get modulus(): bigint {
    return this.numbers.modulus;
  }

  /** The least and the greatest number that keeps its sign. */
  get range(): [lowest: bigint, highest: bigint] {
    const { signBoundary, modulus } = this.numbers;
    return [signBoundary - modulus, signBoundary - 1n];
  }

  /** The library compares and multiplies numbers up to 2 to this power. */
  get beta(): number {
    const [lowest, highest] = this.range;
    return Math.min(bitLength(-lowest) - 1, bitLength(highest) - 2);
  }

  encrypt(plain: bigint, random: RandomSource = secureRandom): bigint {
    return this.encryptWith(plain, randomUnit(this.modulus, random));
  }

  /** A randomiser must never be used twice. */
  encryptWith(plain: bigint, randomiser: bigint): bigint {
    const { modulus, square } = this.numbers;
    const [lowest, highest] = this.range;
    if (plain < lowest || plain > highest) {
      fail(
        `${abridge(plain)} is out of range: this key takes ${abridge(lowest)} to ${abridge(highest)}`,
      );
    }
    const base = plain < 0n ? inverse(this.generator, square)! : this.generator;
    const message = power(base, plain < 0n ? -plain : plain, square);
    return (message * power(randomiser, modulus, square)) % square;
  }
}

export class PrivateKey extends PublicKey {
  readonly p: bigint;
  readonly q: bigint;
  readonly k: bigint;
  /** A ciphertext to this power is its plaintext, open. */
  readonly exponent: bigint;

  constructor(p: bigint, q: bigint, k = 1n) {
    super(checkedModulus(p, q, k), 1n + p * q * modulo(k, p * q));
    [this.p, this.q, this.k] = [p, q, k];
    const totient = (p - 1n) * (q - 1n);
    this.exponent = totient * inverse(k * totient, this.modulus)!;
  }

  /** The plain generator 1 + kN would show k, so this one is randomised. */
  publicKey(random: RandomSource = secureRandom): PublicKey {
    return new PublicKey(this.modulus, this.encrypt(1n, random));
  }

  /** The plaintext, with its sign. */
  decrypt(x: bigint): bigint {
    const { numbers, p, q } = this;
    if (x < 0n || x >= numbers.square) fail('the ciphertext is too large: this is the wrong key');
    numbers.checkInvertible(numbers.fromX(x));
    // Modulo p² and q² apart, the numbers and the exponents are half as long.
    const [byP, byQ] = [this.#decryptModulo(x, p), this.#decryptModulo(x, q)];
    return numbers.signed(byP + p * modulo((byQ - byP) * inverse(p, q)!, q));
  }

  #decryptModulo(x: bigint, prime: bigint): bigint {
    const square = prime * prime;
    const logarithm = (power(x % square, prime - 1n, square) - 1n) / prime;
    const ofOne = (this.k * (prime - 1n) * this.modulus) / prime;
    return (logarithm * inverse(ofOne, prime)!) % prime;
  }
}

/** Enough to catch a slip of the hand, and quick enough for every time that a key is read. */
const CHECKING_ROUNDS = 3;

function checkedModulus(p: bigint, q: bigint, k: bigint): bigint {
  const modulus = p * q;
  if (bitLength(modulus) > MAX_MODULUS_BITS) fail(`N passes the limit of ${MAX_MODULUS_BITS} bits`);
  for (const [name, factor] of Object.entries({ P: p, Q: q })) {
    if (!isPrime(factor, secureRandom, CHECKING_ROUNDS)) {
      fail(`${name} = ${abridge(factor)} is not a prime`);
    }
  }
  if (p === q) fail('P and Q must differ');
  if (inverse((p - 1n) * (q - 1n), modulus) === undefined) {
    fail('N = P·Q shares a factor with (P−1)(Q−1)', { hint: 'choose primes of about one size' });
  }
  if (k < 1n || inverse(k, modulus) === undefined) {
    fail(`k = ${abridge(k)} is not invertible modulo N`);
  }
  return modulus;
}

export function generateKey(
  bits = DEFAULT_KEY_BITS,
  k = 1n,
  random: RandomSource = secureRandom,
): PrivateKey {
  if (!Number.isInteger(bits) || bits < MIN_KEY_BITS || bits > MAX_MODULUS_BITS) {
    fail(`a key has from ${MIN_KEY_BITS} to ${MAX_MODULUS_BITS} bits, not ${bits}`);
  }
  for (;;) {
    const [p, q] = [randomPrime(bits >> 1, random), randomPrime(bits - (bits >> 1), random)];
    if (p !== q && q !== 2n * p + 1n) return new PrivateKey(p, q, k);
  }
}

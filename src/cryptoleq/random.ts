import { bitLength, inverse, power } from '../machines/builtin/cryptoleq/modular.ts';

/** Fills its argument with random bytes. Only tests pass anything but `secureRandom`. */
export type RandomSource = (bytes: Uint8Array<ArrayBuffer>) => void;

export const secureRandom: RandomSource = (bytes) => void crypto.getRandomValues(bytes);

/** A composite survives one round with a chance of at most 1/4, and a random one almost never. */
const PRIMALITY_ROUNDS = 24;
const TRIAL_DIVISORS = 2000n;

export function randomBits(count: number, random: RandomSource): bigint {
  const bytes = new Uint8Array(Math.ceil(count / 8));
  random(bytes);
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return BigInt.asUintN(count, BigInt(`0x${digits}`));
}

/** Each number below the modulus that shares no factor with it is equally likely. */
export function randomUnit(modulus: bigint, random: RandomSource): bigint {
  for (;;) {
    const candidate = randomBits(bitLength(modulus), random);
    if (candidate < modulus && inverse(candidate, modulus) !== undefined) return candidate;
  }
}

/** Its top three bits are 1, which leaves a product of two with plenty of negative numbers. */
export function randomPrime(bits: number, random: RandomSource): bigint {
  for (;;) {
    const candidate = randomBits(bits, random) | (7n << BigInt(bits - 3)) | 1n;
    if (isPrime(candidate, random)) return candidate;
  }
}

/** Trial division, and then Miller and Rabin's test. */
export function isPrime(n: bigint, random: RandomSource, rounds = PRIMALITY_ROUNDS): boolean {
  if (n < 2n || n % 2n === 0n) return n === 2n;
  for (let divisor = 3n; divisor < TRIAL_DIVISORS; divisor += 2n) {
    if (divisor * divisor > n) return true;
    if (n % divisor === 0n) return false;
  }
  const twos = bitLength((n - 1n) & (1n - n)) - 1;
  for (let round = 0; round < rounds; round++) {
    let x = power(randomUnit(n, random), (n - 1n) >> BigInt(twos), n);
    if (x === 1n) continue;
    for (let squarings = 1; squarings < twos && x !== n - 1n; squarings++) x = (x * x) % n;
    if (x !== n - 1n) return false;
  }
  return true;
}

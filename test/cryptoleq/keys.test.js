import { expect, test } from 'vitest';
import { readKey, writeKey } from '../../src/cryptoleq/key-file.ts';
import { generateKey, PrivateKey, PublicKey } from '../../src/cryptoleq/keys.ts';
import { isPrime } from '../../src/cryptoleq/random.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { power } from '../../src/machines/builtin/cryptoleq/modular.ts';
import { SAVED_AS } from '../support/saved-as.js';
import { seededRandom } from '../support/seeded.js';
import { bigBetween, bytesFrom, damaged, FUZZ_CASES, spellCipher } from './support.js';

test('the test vector', () => {
  const key = new PrivateKey(7n, 11n, 3n);
  const ciphers = [key.encryptWith(5n, 4n), key.encryptWith(2n, 16n), 438n];
  expect([key.modulus, key.exponent, key.range]).toEqual([77n, 180n, [-13n, 63n]]);
  expect(ciphers).toEqual([478n, 4414n, 438n]);
  expect(ciphers.map((x) => spellCipher(key, x))).toEqual(['6.15', '57.24', '5.52']);
  expect(ciphers.map((x) => power(x, key.exponent, 77n * 77n))).toEqual([386n, 155n, 232n]);
  expect(ciphers.map((x) => key.decrypt(x))).toEqual([5n, 2n, 3n]);
});

test('beta', () => {
  const factors = [7n, 11n, 7n, 13n, 13n, 17n, 29n, 101n, 239n, 251n];
  const betas = [0, 2, 4, 6, 8].map((at) => new PrivateKey(factors[at], factors[at + 1]).beta);
  expect(betas).toEqual([3, 4, 5, 9, 13]);
});

test.for([16, 17, 33, 64, 256, 512])('a key of %i bits keeps numbers and their sums', (bits) => {
  const random = seededRandom(bits);
  const bytes = bytesFrom(random);
  const key = readKey(writeKey(generateKey(bits, bits % 2 ? 1n : 101n, bytes)));
  const shared = readKey(writeKey(key.publicKey(bytes)));
  expect([key.modulus.toString(2).length, key.beta]).toEqual([bits, bits - 3]);
  expect(shared).not.toBeInstanceOf(PrivateKey);

  const [lowest, highest] = key.range;
  const some = Array.from({ length: 10 }, () => bigBetween(random, lowest, highest));
  for (const plain of [lowest, -1n, 0n, 1n, highest, ...some]) {
    expect(key.decrypt(shared.encrypt(plain, bytes))).toBe(plain);
    const sum = key.encrypt(plain / 2n, bytes) * shared.encrypt(plain - plain / 2n, bytes);
    expect(key.decrypt(sum % key.modulus ** 2n)).toBe(plain);
  }
  for (const plain of [lowest - 1n, highest + 1n]) {
    expect(() => shared.encrypt(plain)).toThrow('out of range');
  }
});

test('each ciphertext is fresh, and the public key does not show k', () => {
  const key = generateKey(128, 12345n);
  expect(new Set(Array.from({ length: 20 }, () => key.encrypt(0n))).size).toBe(20);
  expect(key.publicKey().generator % key.modulus).not.toBe(1n);
});

test('primes', () => {
  const bytes = bytesFrom(seededRandom(1));
  const small = Array.from({ length: 10_000 }, (_, n) => BigInt(n));
  expect(small.filter((n) => isPrime(n, bytes))).toHaveLength(1229);
  // The second is a strong pseudoprime to every prime base up to 31.
  const large = [2n ** 127n - 1n, 3825123056546413051n, 2n ** 128n + 1n, 2003n * 2003n];
  expect(large.map((n) => isPrime(n, bytes))).toEqual([true, false, false, false]);
});

test.for([
  [[9n, 11n], 'P = 9 is not a prime'],
  [[7n, 1n], 'Q = 1 is not a prime'],
  [[7n, 7n], 'must differ'],
  [[5n, 11n], 'shares a factor'],
  [[7n, 11n, 14n], 'k = 14 is not invertible'],
])('bad factors %#', ([factors, message]) => {
  expect(() => new PrivateKey(...factors)).toThrow(message);
});

test('bad key files', () => {
  const text = writeKey(new PrivateKey(239n, 251n));
  for (const other of ['', 'null', '[]', '7', text.slice(0, -5)]) {
    expect(() => readKey(other, 'a')).toThrow('a is not a Cryptoleq key');
  }
  expect(() => readKey(text.replace(': 1,', ': 2,'))).toThrow('not a key of version 1');
  expect(() => readKey(text.replace('239', '238'))).toThrow('damaged: P = 238 is not a prime');
  expect(() => readKey(text.replace('"251"', '251'))).toThrow('Q must be a whole number');
});

const KEY_TEXTS = [new PrivateKey(239n, 251n, 7n), new PublicKey(59989n, 419924n)].map(writeKey);

test.for(Object.keys(SAVED_AS))('a key saved as %s is the same key', (way) => {
  for (const text of KEY_TEXTS) expect(writeKey(readKey(SAVED_AS[way](text)))).toBe(text);
});

test('a key may be pasted from a page', () => {
  const pasted = KEY_TEXTS[1].replaceAll(/"(.*?)"/g, '“$1”').replaceAll(' ', '\u00a0');
  expect(writeKey(readKey(pasted))).toBe(KEY_TEXTS[1]);
});

test('damaged keys are refused, or else work', () => {
  const pieces = [
    ...'0123456789 "-.,:{}[]\\\0'.split(''),
    '',
    'e9',
    'null',
    '"N":"1",',
    '9'.repeat(40),
  ];
  let accepted = 0;
  for (let seed = 0; seed < FUZZ_CASES; seed++) {
    const random = seededRandom(seed);
    const clean = random.pick(KEY_TEXTS);
    // Most damage goes to the numbers, as any to the frame ends at the first check.
    const text = random.chance(0.3)
      ? damaged(clean, pieces, random)
      : clean.replaceAll(/(?<=")\d+/g, (it) =>
          random.chance(0.5) ? damaged(it, pieces, random) : it,
        );
    let key;
    try {
      key = readKey(text);
    } catch (error) {
      expect(error, text).toBeInstanceOf(DiagnosticError);
      continue;
    }
    accepted++;
    const cipher = key.encrypt(-1n, bytesFrom(random));
    if (key instanceof PrivateKey) expect(key.decrypt(cipher), text).toBe(-1n);
  }
  expect(accepted).toBeGreaterThan(FUZZ_CASES / 10);
});

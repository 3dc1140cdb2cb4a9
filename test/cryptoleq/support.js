import { assemble } from '../../src/assembler/assemble.ts';
import { withKey } from '../../src/cryptoleq/assembly.ts';
import { readImage } from '../../src/image/read.ts';
import { cryptoleq } from '../../src/machines/builtin/cryptoleq.ts';
import { configure } from '../../src/machines/target.ts';
import { runImage } from '../support/run.js';

export const sce = (text, settings) => readImage(text, configure(cryptoleq), settings);
export const runSce = (text, input) => runImage(sce(text), { input, maxSteps: 1_000_000 });

/** A stand-in for the secure generator, from a `seededRandom`. */
export const bytesFrom = (random) => (bytes) => {
  for (let at = 0; at < bytes.length; at++) bytes[at] = random.below(256);
};

/** Both ends are included. */
export function bigBetween(random, lowest, highest) {
  let value = 0n;
  for (let room = (highest - lowest) << 16n; room > 0n; room >>= 16n) {
    value = (value << 16n) | BigInt(random.below(2 ** 16));
  }
  return lowest + (value % (highest - lowest + 1n));
}

export function build(source, key, bytes) {
  return assemble(source, withKey(key, { portable: true }, bytes));
}

export const spellCipher = ({ numbers }, x) => numbers.spell(numbers.fromX(x), 'ts');

export function decryptAll(key, output) {
  const { numbers } = key;
  return (output.match(/\S+/g) ?? []).map((it) =>
    key.decrypt(numbers.toX(numbers.parse(it, 'ts'))),
  );
}

/** For a long batch, set OISC_FUZZ. */
export const FUZZ_CASES = Number(process.env.OISC_FUZZ ?? 1500);

/** The text, with some of these pieces put in or over it. */
export function damaged(text, pieces, random) {
  const parts = text.split('');
  for (let left = random.between(1, 4); left > 0; left--) {
    parts.splice(random.below(parts.length), random.below(3), random.pick(pieces));
  }
  return parts.join('');
}

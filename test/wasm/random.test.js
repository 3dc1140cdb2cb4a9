// For a long batch: OISC_PROGRAMS=500 OISC_SEED=1000 npx vitest run test/wasm/random.test.js
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../support/seeded.js';
import { lacks } from '../support/tools.js';
import { instantiate, instantiateOnHost, isSameOutcome, wordsOf } from './harness.js';
import { EDGES } from './numeric.js';
import { MEMORY_USED, randomModule } from './random-module.js';
import { fromText } from './tools.js';

const COUNT = Number(process.env.OISC_PROGRAMS ?? 12);
const FIRST_SEED = Number(process.env.OISC_SEED ?? 0);
const SETTINGS = [
  { machine: 'subleq' },
  { machine: 'bitbitjump' },
  { machine: 'subleq', boundsChecks: true },
  { machine: 'subneg4' },
  { machine: 'subleq', optimise: false },
  { machine: 'bytebytejump' },
];

describe.skipIf(lacks('wat2wasm'))('a random module agrees with the host', () => {
  const cases = Array.from({ length: COUNT }, (_, at) => FIRST_SEED + at);
  test.each(cases.map((seed) => [seed, SETTINGS[seed % SETTINGS.length]]))(
    'seed %i, %j',
    (seed, options) => {
      const content = fromText(randomModule(seed));
      const [ours, host] = [instantiate(content, options), instantiateOnHost(content)];
      const { pick, between } = seededRandom(seed);
      for (let turn = 0; turn < 8; turn++) {
        const words = [pick(EDGES.i32), between(-100, 1000), pick(EDGES.i64)].flatMap(wordsOf);
        const [actual, expected] = [ours.call('run', ...words), host.call('run', ...words)];
        expect(isSameOutcome(actual, expected), JSON.stringify({ turn, actual, expected })).toBe(
          true,
        );
        const memory = Uint8Array.from({ length: MEMORY_USED }, (_, at) => ours.byteAt(at));
        expect(memory).toEqual(new Uint8Array(host.exports.memory.buffer, 0, MEMORY_USED));
      }
    },
  );
});

// scripts/compare-with-gcc.js runs a long batch of these.
import { expect, test } from 'vitest';
import { lacksGcc, outputUnderGcc } from './gcc.js';
import { randomFullProgram } from './random-full-c.js';
import { outputOf } from './support.js';

const {
  RANDOM_C_FIRST = 0,
  RANDOM_C_COUNT = 4,
  RANDOM_C_MACHINES = 'subleq,bitbitjump',
} = process.env;
const seeds = Array.from(
  { length: Number(RANDOM_C_COUNT) },
  (_, at) => Number(RANDOM_C_FIRST) + at,
);

test.skipIf(lacksGcc).each(seeds)('random program %i prints what it does under gcc', (seed) => {
  const source = randomFullProgram(seed);
  const expected = outputUnderGcc(source);
  for (const machine of RANDOM_C_MACHINES.split(',')) {
    expect(outputOf({ 'random.c': source }, { machine }), machine).toBe(expected);
  }
});

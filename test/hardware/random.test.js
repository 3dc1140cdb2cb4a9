import { describe, expect, test } from 'vitest';
import { machines } from '../../src/machines/registry.ts';
import { lacks } from '../support/tools.js';
import { randomMachine } from './random-machines.js';
import { hasFixedWords, randomRuns, SEEDS } from './random-runs.js';
import { runOnBoth } from './simulation.js';

const RANDOM_MACHINES_PER_SEED = 8;

/** Returns the steps that were compared. */
function check(definition, seed) {
  const results = runOnBoth(randomRuns(definition, seed));
  for (const { expected, got } of results) expect(got, `seed ${seed}`).toEqual(expected);
  return results.reduce((steps, { expected }) => steps + expected.steps, 0);
}

describe.skipIf(lacks('iverilog', 'vvp'))('on random images, with stalls', () => {
  test.each(machines.filter(hasFixedWords))(
    'the core of $name does what the interpreter does',
    (definition) => {
      expect(Math.max(...SEEDS.map((seed) => check(definition, seed)))).toBeGreaterThan(20);
    },
  );

  test.each(SEEDS)('so do the cores of random machines (%i)', (batch) => {
    const seeds = Array.from(
      { length: RANDOM_MACHINES_PER_SEED },
      (_, at) => batch * RANDOM_MACHINES_PER_SEED + at,
    );
    expect(Math.max(...seeds.map((seed) => check(randomMachine(seed), seed)))).toBeGreaterThan(20);
  });
});

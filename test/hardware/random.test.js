// OISC_CORES=100 OISC_SEED=1000 runs a longer batch, or another one.
import { describe, expect, test } from 'vitest';
import { machines } from '../../src/machines/registry.ts';
import { models } from '../support/random-programs.js';
import { lacks } from '../support/tools.js';
import { hasFixedWords, randomRun } from './random-runs.js';
import { runBoth } from './simulation.js';

const RUNS = Number(process.env.OISC_CORES ?? 8);
const FIRST_SEED = Number(process.env.OISC_SEED ?? 0);
const seeds = Array.from({ length: RUNS }, (_, at) => FIRST_SEED + at);

const modelOf = ({ name }) => models.find(({ machine }) => machine === name) ?? {};

describe.skipIf(lacks('iverilog', 'vvp'))('on random images, with stalls', () => {
  test.each(machines.filter(hasFixedWords))(
    'the core of $name does what the interpreter does',
    (definition) => {
      let steps = 0;
      for (const seed of seeds) {
        const run = randomRun(definition, modelOf(definition), seed);
        const { expected, got } = runBoth(run.image, run);
        expect(got, `seed ${seed}`).toEqual(expected);
        steps += expected.steps;
      }
      expect(steps).toBeGreaterThan(5 * RUNS);
    },
    600_000,
  );
});

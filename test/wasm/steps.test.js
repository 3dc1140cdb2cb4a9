// The steps that ordinary C takes by way of clang -O2, against those of a plain translation of the
// same module into C for our own compiler.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/tools.js';
import { runModule } from './harness.js';
import { fromC } from './tools.js';

const read = (name) => readFileSync(join(import.meta.dirname, '../cases/ordinary', name), 'utf8');
const PLAIN_STEPS = read('wasm-steps.tsv')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split('\t'))
  .map(([name, subleq, bitbitjump]) => ({ name, subleq, bitbitjump }));

describe.skipIf(lacks('clang'))('one round of ordinary C', () => {
  test(
    'takes under half the steps on Subleq, and under 0.6 on BitBitJump',
    { timeout: 180_000 },
    () => {
      const ratios = { subleq: 1, bitbitjump: 1 };
      for (const plain of PLAIN_STEPS) {
        const module = fromC(read(`${plain.name}.c`), '-DROUNDS=1');
        const outputs = Object.keys(ratios).map((machine) => {
          const { steps, output } = runModule(module, { machine });
          ratios[machine] *= (steps / plain[machine]) ** (1 / PLAIN_STEPS.length);
          return output;
        });
        expect(outputs[1]).toBe(outputs[0]);
      }
      expect(ratios.subleq).toBeLessThan(0.5);
      expect(ratios.bitbitjump).toBeLessThan(0.6);
    },
  );
});

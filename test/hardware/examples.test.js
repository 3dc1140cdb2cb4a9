import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadForHardware } from '../../src/hardware/load.ts';
import { defaultMemory } from '../../src/hardware/project.ts';
import { machines } from '../../src/machines/registry.ts';
import { lacks } from '../support/tools.js';
import { hasFixedWords } from './random-runs.js';
import { runOnBoth } from './simulation.js';

const examples = join(import.meta.dirname, '../../examples');
const INPUT = Buffer.from('Hi\0\xff\n', 'latin1');

/** For the machines that lack the library. */
const OWN_EXAMPLES = {
  'bitbitjump-pc0': 'bitbitjump-pc0/length.oisc',
  'path-selector': 'path-selector/successor.prg.txt',
  toga: 'toga/fibonacci.toga',
  bytepusher: 'bytepusher/ripples.oisc',
  sic1: 'sic1/fibonacci.sic1',
  p1eq: 'p1eq/squares.p1eq',
  djn: 'djn/product.oisc',
  minsky: 'minsky/gcd.minsky',
};

async function runExample(name, options, { input = INPUT, maxSteps = 1000, stall } = {}) {
  const file = { name, content: readFileSync(join(examples, name)) };
  const { image } = await loadForHardware([file], options);
  const memory =
    image.target.memoryCells ??
    Math.min(image.cells.length + 256, defaultMemory(image.target, image));
  return runOnBoth([{ image, memory, input, maxSteps, stall }])[0];
}

describe.skipIf(lacks('iverilog', 'vvp'))('on an example', () => {
  test.each(machines.filter(hasFixedWords))(
    'the core of $name does what the interpreter does',
    async ({ name }) => {
      const { expected, got } = await runExample(
        OWN_EXAMPLES[name] ?? 'echo.oisc',
        { machine: name },
        { stall: 1 },
      );
      expect(got).toEqual(expected);
      expect(expected.steps).toBeGreaterThan(2);
    },
  );

  test('compiled C runs, with its heap fitted to the RAM', async () => {
    const { expected, got } = await runExample('c/hello.c', { wordSize: 16 }, { maxSteps: 1e5 });
    expect(got).toEqual(expected);
    expect(got.halts).toBe(true);
    expect(String.fromCharCode(...got.output)).toBe(
      readFileSync(join(examples, 'c/hello.out'), 'latin1'),
    );
  });

  test.each([
    ['subleq', 6],
    ['bitbitjump', 6],
  ])('a step of %s takes %i cycles', async (machine, cyclesEach) => {
    const { image } = await loadForHardware(
      [{ name: 'loop.oisc', content: 'a: x x a\n.word x:0' }],
      { machine, memoryCells: 64 },
    );
    const [{ cycles }] = runOnBoth([{ image, memory: 64, input: '', maxSteps: 100 }]);
    expect(Math.floor(cycles / 100)).toBe(cyclesEach);
  });
});

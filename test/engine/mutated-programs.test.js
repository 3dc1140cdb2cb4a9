// Real programs with a few bits flipped keep their structure, and go wrong in ways that no generator
// thinks of: a pointer that strays into code, a subroutine that returns into the middle of another.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { Machine } from '../../src/engine/machine.ts';
import { pcOfCell } from '../../src/machines/target.ts';
import { seededRandom } from '../support/seeded.js';
import { expectSameAsInterpreter, TIERS } from './support.js';

const MUTANTS = Number(process.env.OISC_PROGRAMS ?? 0) / 10 || 5;
const FIRST_SEED = Number(process.env.OISC_SEED ?? 0);
const JITS = ['jit that links late', 'jit from a profile'].map((name) => TIERS[name]);

function imageOf(name, machine) {
  const source = readFileSync(new URL(`../cases/c/${name}.hsq`, import.meta.url), 'utf8');
  return compile([{ name: `${name}.hsq`, text: source }], { machine }).image;
}

/** The cells of the instructions that run within these steps. A change elsewhere would show nothing. */
function cellsThatRun(image, steps) {
  const machine = new Machine(image, { input: '' });
  const executions = machine.countExecutions();
  machine.run(steps);
  const ran = executions();
  const { target } = image;
  return [...image.cells.keys()]
    .filter((cell) => ran.get(pcOfCell(target, cell)) > 1)
    .flatMap((cell) => Array.from({ length: target.cellsPerInstruction }, (_, at) => cell + at));
}

test.for([
  ['sieve', 'subleq', 20_000],
  ['pointers', 'subleq', 20_000],
  ['sieve', 'bitbitjump', 60_000],
  ['muldiv', 'bitbitjump', 60_000],
  ['fib', 'bytebytejump', 20_000],
])('mutants of %s on %s run as in the interpreter', { timeout: 0 }, ([name, machine, steps]) => {
  const original = imageOf(name, machine);
  const targets = cellsThatRun(original, steps);
  let compiled = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + MUTANTS; seed++) {
    const random = seededRandom(seed);
    const cells = original.cells.slice();
    for (let flips = random.between(1, 3); flips > 0; flips--)
      cells[random.pick(targets)] ^= 1 << random.below(Math.min(original.target.cellBits, 9));
    const slices = [random.below(steps), 3, random.below(steps)];
    const options = { tier: random.pick(JITS), context: `seed ${seed}`, memoryLimit: 2 ** 24 };
    compiled += expectSameAsInterpreter({ ...original, cells }, slices, options).compiledSteps;
  }
  expect(compiled, 'the mutants must live long enough to be compiled').toBeGreaterThan(steps / 10);
});

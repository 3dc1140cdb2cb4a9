// A machine whose step makes several choices in a row has as many ways as their product.
import { expect, test } from 'vitest';
import { Core } from '../../src/engine/core.ts';
import { interpreterFor } from '../../src/engine/interpreter/javascript.ts';
import { pathsIn } from '../../src/engine/interpreter/profile.ts';
import { writeInterpreter } from '../../src/engine/interpreter/webassembly.ts';
import { Input } from '../../src/engine/input.ts';
import { Layout } from '../../src/engine/wasm/layout.ts';
import { Runtime } from '../../src/engine/wasm/runtime.ts';
import { Machine } from '../../src/engine/machine.ts';
import { imageOf } from '../../src/image/image.ts';
import { defineMachine } from '../../src/machines/definition.ts';
import { configure } from '../../src/machines/target.ts';
import { TIERS } from './support.js';

const MARKED = { marked: true, observed: false, counted: false };
const PROFILED = { marked: true, hotCount: 128 };
const CHOICES = [0, 1, 2, 3, 4, 5, 6];
const upTo = (count) => Array.from({ length: count }, (_, at) => at);

/** Each operand after the first chooses a digit, and the number that they make is stored. */
function digitMachine(digits) {
  return configure(
    defineMachine({
      name: 'digits',
      summary: 'store the number that the operands choose',
      inventor: 'this test',
      operands: [
        { name: 'A', role: 'address' },
        ...upTo(digits).map((at) => ({ name: `D${at}`, role: 'number' })),
      ],
      wordSizes: [32],
      step(m) {
        let number = m.load(m.operand(0));
        for (const at of upTo(digits)) {
          const choice = m.operand(at + 1);
          const digit = CHOICES.slice(0, -1).find((each) => m.equal(choice, each)) ?? 6;
          number = m.add(m.shiftLeft(number, 4), digit);
        }
        m.store(m.operand(0), number);
      },
    }),
  );
}

const WAYS = CHOICES.flatMap((a) => CHOICES.flatMap((b) => CHOICES.map((c) => [a, b, c])));
const RESULTS = WAYS.length * 4;
const everyWay = () =>
  imageOf(digitMachine(3), [
    ...WAYS.flatMap((way, at) => [RESULTS + at, ...way]),
    ...WAYS.map(() => 0),
  ]);

test.for(Object.keys(TIERS))(
  'every way through three choices gives its own result on %s',
  (tier) => {
    const machine = new Machine(everyWay(), TIERS[tier]);
    machine.run(WAYS.length);
    const results = Array.from(machine.readCells(RESULTS, WAYS.length));
    expect(results).toEqual(WAYS.map(([a, b, c]) => a * 256 + b * 16 + c));
  },
);

test('the profile has the path that each instruction took', () => {
  const image = everyWay();
  const core = new Core(image, new Input(image.target, 'bytes', false));
  const runtime = new Runtime(core, core.memory.makeLinear());
  runtime.run(runtime.dispatcherFor(PROFILED), WAYS.length, WAYS.length, 0, false);
  const { linear } = runtime;
  const told = WAYS.map((_, at) => pathsIn(linear.get(linear.layout.profile, at * 4)));
  expect(told).toEqual(WAYS.map((_, at) => 1 << (at % 8)));
});

test('the interpreter grows with the sum of the choices, not their product', () => {
  const [one, three] = [1, 3].map((digits) => String(interpreterFor(digitMachine(digits), MARKED)));
  expect(three.length).toBeLessThan(one.length * 3);
});

test('so does the one in WebAssembly', () => {
  const [one, three] = [1, 3].map((digits) => {
    const target = digitMachine(digits);
    return writeInterpreter(target, new Layout(target, 1024, 8), PROFILED).length;
  });
  expect(three).toBeLessThan(one * 3);
});

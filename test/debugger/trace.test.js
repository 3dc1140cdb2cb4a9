import { expect, test } from 'vitest';
import { parseStepRange, Tracer } from '../../src/debugger/explain/trace.ts';
import { Machine } from '../../src/engine/machine.ts';
import { load } from './support.js';

const LOOP = 'loop: one n done\nn (-1)\nz z loop\ndone: z z (-1)\n. n:3 one:1 z:0';

async function trace(source, range, { name = 'p.asq', maxSteps = Infinity } = {}) {
  const program = await load(name, source);
  const machine = new Machine(program.image, { input: 'A' });
  let [text, stop] = ['', undefined];
  const tracer = new Tracer(program, machine, parseStepRange(range), (more) => (text += more));
  while (!stop) stop = tracer.runFor(20, maxSteps - machine.steps);
  const lines = text.split('\n').filter(Boolean);
  return {
    lines: lines.map((line) => line.trim().replaceAll(/ {2,}/g, ' | ')),
    stop: stop.reason,
    steps: machine.steps,
  };
}

test('a line a step, with names', async () => {
  expect(await trace(LOOP, '4-')).toEqual({
    lines: [
      '4 | loop: | one n done | n = 1 | p.asq:1',
      '5 | loop+3: | n -1 ? | out 1 | p.asq:2',
      '6 | loop+6: | z z loop | z = 0, jump to loop | p.asq:3',
      '7 | loop: | one n done | n = 0, jump to done | p.asq:1',
      '8 | done: | z z -1 | z = 0, halt | p.asq:4',
    ],
    stop: 'halt',
    steps: 8,
  });
});

test('a label on an operand names that cell, and not the code after it', async () => {
  const { lines } = await trace('top: a:z b:z\na a (-1)\n. z:0', '2');
  expect(lines).toEqual(['2 | top+3: | a a -1 | a = 0, halt | p.asq:2']);
});

test('bits and input', async () => {
  const { lines } = await trace("-1 X'3 -1\nX:0 0", '1', { name: 'p.bbj' });
  expect(lines).toEqual(["1 | 0: | -1 X'3 -1 | in 1, X'3 = 1, halt | p.bbj:1"]);
});

test.each([
  ['2-3', Infinity, [2, 3], 'halt', 8],
  ['-2', 5, [1, 2], 'limit', 5],
  ['3-', 4, [3, 4], 'limit', 4],
  ['3', 2, [], 'limit', 2],
  ['1-', 0, [], 'limit', 0],
  ['1e3-2,000', Infinity, [], 'halt', 8],
])(
  'the range %s under a limit of %d leaves the run as it is',
  async (range, maxSteps, traced, stop, steps) => {
    const result = await trace(LOOP, range, { maxSteps });
    expect({ ...result, lines: result.lines.map((line) => parseInt(line)) }).toEqual({
      lines: traced,
      stop,
      steps,
    });
  },
);

test.each(['', 'x', '5-3', '1-2-3', '1.5'])("'%s' is not a range", (text) => {
  expect(() => parseStepRange(text)).toThrow(/not a range of steps/);
});

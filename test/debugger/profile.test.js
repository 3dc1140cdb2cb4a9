import { describe, expect, test } from 'vitest';
import { Profiler } from '../../src/debugger/profile/profile.ts';
import { toSpeedscope } from '../../src/debugger/profile/speedscope.ts';
import { Machine } from '../../src/engine/machine.ts';
import { runImage } from '../support/run.js';
import { COUNTDOWN, debuggerOn, FIBONACCI, load, SQUARES } from './support.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function profile(program) {
  const machine = new Machine(program.image, { input: '' });
  const profiler = new Profiler(program, machine);
  machine.run(10_000_000);
  const byName = (tree, kind) =>
    Object.fromEntries(
      [...tree.shares(kind)].map(([subject, share]) => [subject?.name ?? 'none', share]),
    );
  return {
    profiler,
    steps: (kind) => byName(profiler.steps, kind),
    sizes: (kind) => byName(profiler.sizes(), kind),
  };
}

test('steps and sizes of a small program, counted by hand', async () => {
  const source = `.def inner : z
z z
.end
.def outer : z
z z
.inner
.inner
.end
loop: .outer
one n end
z z loop
end: z z -1
z: .word 0
one: .word 1
n: .word 3
`;
  const { steps, sizes } = profile(await load('p.oisc', source, { machine: 'subleq' }));
  expect(steps('macro')).toEqual({
    '.outer': { own: 3, inclusive: 9 },
    '.inner': { own: 6, inclusive: 6 },
    none: { own: 6, inclusive: 6 },
  });
  expect(steps('line')).toMatchObject({
    'p.oisc:2': { own: 6, inclusive: 6 },
    'p.oisc:6': { own: 0, inclusive: 3 },
    'p.oisc:9': { own: 0, inclusive: 9 },
    'p.oisc:11': { own: 2, inclusive: 2 },
  });
  expect(sizes('macro')['.outer']).toEqual({ own: 3, inclusive: 9 });
  expect(sizes('line')['p.oisc:2']).toEqual({ own: 6, inclusive: 6 });
});

describe.each(['bitbitjump', 'subleq'])('on %s', (machine) => {
  test.each([
    ['p.oisc', SQUARES],
    ['p.oisc', COUNTDOWN],
    ['p.c', FIBONACCI],
  ])("the steps of %s add up to the run's, and the sizes to the image's", async (name, source) => {
    const program = await load(name, source, { machine, optimise: true });
    const { steps, sizes } = profile(program);
    const run = runImage(program.image);
    for (const kind of ['macro', 'line', 'function']) {
      expect(sum(Object.values(steps(kind)).map(({ own }) => own))).toBe(run.steps);
      expect(sum(Object.values(sizes(kind)).map(({ own }) => own))).toBe(
        program.image.cells.length,
      );
    }
  });

  test("a line's inclusive steps are those that next takes over it", async () => {
    const program = await load('p.oisc', SQUARES, { machine });
    const { session, ask } = debuggerOn(program);
    const taken = {};
    while (session.machine.pc >= 0) {
      const [line, before] = [`p.oisc:${session.line?.line}`, session.steps];
      ask('next');
      taken[line] = (taken[line] ?? 0) + session.steps - before;
    }
    const lines = profile(program).steps('line');
    for (const line of [8, 9, 10, 11, 12, 13])
      expect(lines[`p.oisc:${line}`].inclusive).toBe(taken[`p.oisc:${line}`]);
  });

  test('a recursive function counts each step once', async () => {
    const program = await load('p.c', FIBONACCI, { machine });
    const { steps } = profile(program);
    const { fib, main } = steps('function');
    expect(fib.inclusive).toBe(fib.own);
    expect(steps('line')['p.c:17'].inclusive - steps('line')['p.c:17'].own).toBe(fib.inclusive);
    expect(main.inclusive).toBeGreaterThan(main.own + fib.inclusive);
  });
});

test("a library routine's steps count towards the macro that called it", async () => {
  const program = await load('p.bbj', '.mul a a a\n0 0 -1\na: .word 12345');
  expect(profile(program).steps('macro')['.mul'].inclusive).toBe(runImage(program.image).steps - 1);
});

test('an image is profiled by address', async () => {
  const { steps } = profile(await load('p.sq', '6 7 -1 8 8 0 1 3 0'));
  expect(steps('line')).toEqual({
    'address 0': { own: 3, inclusive: 3 },
    'address 3': { own: 2, inclusive: 2 },
  });
});

test("speedscope's file holds every step under the frames that it was taken in", async () => {
  const program = await load('p.bbj', SQUARES);
  const file = JSON.parse(toSpeedscope('p.bbj', { steps: profile(program).profiler.steps }));
  const [{ samples, weights, endValue }] = file.profiles;
  expect([sum(weights), samples.length]).toEqual([runImage(program.image).steps, weights.length]);
  expect(endValue).toBe(sum(weights));
  const stacks = samples.map((sample) =>
    sample.map((frame) => file.shared.frames[frame].name).join(' '),
  );
  expect(stacks.join('\n')).toMatch(/^p.bbj p.bbj:11 p.bbj:16 .prn/m);
  expect(stacks.join('\n')).toMatch(/^p.bbj p.bbj:9 .square p.bbj:3 .mul/m);
});

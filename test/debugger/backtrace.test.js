import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { complete } from '../../src/debugger/task.ts';
import { COUNTDOWN, debuggerOn, load } from './support.js';

const slip = (name, options) =>
  load('p.oisc', readFileSync(new URL(`slips/${name}.oisc`, import.meta.url)), options);
const namesIn = (session) => session.backtrace().map(({ name }) => name);

/** Pushes the return address of another call as data, and is called from inside a macro. */
const MIXED = `.def visit L
        .call L
.end
        .call quick
decoy:  .visit outer
        .halt
quick:  .ret
outer:  .push =decoy
        .gosub inner link
        .pop x
        .ret
inner:  .inc x
        .return link
link:   .link
x:      .word 0
`;

/** Calls `tick` for ever, three subroutines deep. */
const ENDLESS = `        .call first
first:  .push =12345
        .call second
second: .call third
third:  .call tick
        .jump third
tick:   .inc n
        .ret
n:      .word 0
`;

describe.each(['subleq', 'bitbitjump', 'bytebytejump', 'rssb'])('on %s', (machine) => {
  test('the backtrace has a frame for each .call', async () => {
    const { ask } = debuggerOn(await slip('call-frames', { machine }));
    ask('break g\ncontinue');
    expect(ask('bt')).toBe('#0  g at p.oisc:5\n#1  f at p.oisc:3\n#2  p.oisc:1');
    expect(ask('up')).toBe('#1  f at p.oisc:3\n    3  f: .call g');
    expect(ask('bt 1')).toMatch(/^#0 {2}g at p.oisc:5\nMore frames follow/);
    ask('finish');
    expect(ask('bt')).toBe('#0  f at p.oisc:4\n#1  p.oisc:1');
    ask('reverse-continue');
    expect(ask('bt')).toMatch(/^#0 {2}g .*\n#1 {2}f /);
  });

  test('it follows a recursion down and up', async () => {
    const { ask, session } = debuggerOn(await load('p.oisc', COUNTDOWN, { machine }));
    ask('break back');
    const depths = [1, 2, 3, 4].map(() => (ask('continue'), namesIn(session).length - 1));
    expect(depths).toEqual([4, 3, 2, 1]);
  });

  test('it shows .gosub and macros among the calls, and no data that looks like one', async () => {
    const { ask } = debuggerOn(await load('p.oisc', MIXED, { machine }));
    ask('until inner');
    expect(ask('bt')).toBe(
      '#0  inner at p.oisc:12\n#1  outer at p.oisc:9\n#2  .visit at p.oisc:2\n#3  p.oisc:5',
    );
  });

  test('calls too old to replay are read off the stack', async () => {
    const { ask, session } = debuggerOn(await load('p.oisc', ENDLESS, { machine }));
    ask('goto 6e6\nuntil tick');
    const { steps } = session;
    expect(namesIn(session)).toEqual(['tick', 'third', 'second', 'first', '']);
    expect(session.steps).toBe(steps);
  });
});

test('at every step of a call and a return, the callers are there exactly once', async () => {
  const { session } = debuggerOn(await slip('call-frames', { machine: 'subleq' }));
  const seen = [];
  do {
    const frames = session.backtrace().filter(({ kind }) => kind === 'subroutine');
    const stack = frames.map(({ name }) => name).join(' ');
    if (stack !== seen.at(-1)) seen.push(stack);
  } while (complete(session.step()).reason === 'done' && session.machine.pc >= 0);
  expect(seen).toEqual(['', 'f', 'g f', 'f', '']);
});

test.each(['break first\ncontinue', 'until first', 'continue\nbreak first\nrc'])(
  "a label on a macro's first line is inside the macro: %j",
  async (script) => {
    const { ask } = debuggerOn(await slip('label-in-macro'));
    ask(script);
    expect(ask('bt')).toBe('#0  .wipe at p.oisc:3\n#1  p.oisc:7');
    expect(ask('finish')).toMatch(/^Step 2, at p.oisc:8\n/);
  },
);

test("a fault on a macro's first line is inside the macro", async () => {
  const source = '.machine subleq\n.def bad : z\n(-5) z\n.end\nz z\n.bad\nz: .word 0';
  const { ask } = debuggerOn(await load('p.oisc', source));
  ask('continue');
  expect(ask('bt')).toBe('#0  .bad at p.oisc:3\n#1  p.oisc:6');
});

test('a jump to nowhere stops on the line of the jump, from which it can go back', async () => {
  const { ask, linesAfter } = debuggerOn(await slip('bad-jump'));
  expect(ask('continue')).toMatch(
    /^abMachine fault .*: jump to 5, .*\nStep \d+, within p.oisc:3\n/,
  );
  expect(ask('bt')).toMatch(/#\d {2}p.oisc:3$/);
  expect(linesAfter('rn, rn')).toEqual([3, 2]);
});

test('a fault after the last line says so, and leaves the session as it was', async () => {
  const { ask, session } = debuggerOn(await slip('no-halt'));
  expect(ask('continue')).toMatch(/^5.*had run past its last line\n[^]*\nhint: p.oisc:1: end it/);
  expect([session.steps, session.outputLength]).toEqual([session.furthestStep, 1]);
});

import { describe, expect, test } from 'vitest';
import { explainStep } from '../../src/debugger/explain/explain.ts';
import { Session } from '../../src/debugger/session.ts';
import { complete } from '../../src/debugger/task.ts';
import { debuggerOn, FIBONACCI, load, SQUARES } from './support.js';

describe.each(['subleq', 'bitbitjump', 'rssb'])('assembly on %s', async (machine) => {
  const program = await load('p.oisc', SQUARES, { machine });

  test('start goes to the first line, from wherever the program is', () => {
    const { linesAfter } = debuggerOn(program);
    expect(linesAfter('start, until 12, start')).toEqual([8, 12, 8]);
  });

  test('ni runs over calls and the routines of the library', () => {
    const { ask, session } = debuggerOn(program);
    ask('until 10');
    const lines = new Set();
    while (session.line.line !== 12) {
      lines.add(session.lines.statementAt(session.machine.pc)?.line);
      ask('ni');
    }
    expect([[...lines], session.outputLength]).toEqual([[10, 11], 2]);
    const { steps } = session;
    expect(ask('start\nni')).toMatch(/\n {3}=> /);
    expect(session.steps).toBeLessThan(steps);
  });

  test('clear removes the breakpoints at a position', () => {
    const { ask } = debuggerOn(program);
    ask('break here\nbreak 13\nbreak show');
    expect(ask('clear 13\ninfo breakpoints')).toBe('Deleted breakpoints 1, 2\n3: break show');
    expect(ask('clear here')).toBe('error: there is no breakpoint at here');
    expect(ask('continue\nclear')).toMatch(/\nDeleted breakpoint 3$/);
  });

  test('ignore passes a breakpoint, forwards and backwards', () => {
    const { ask } = debuggerOn(program);
    expect(ask('break here\nignore 1 2\ninfo b')).toMatch(
      /Breakpoint 1 will be passed 2 times.\n1: break here \(ignore the next 2\)$/,
    );
    expect(ask('continue\np sum')).toMatch(/sum = 14$/);
    expect(ask('ignore 1 1\nrc\np sum\ninfo b')).toMatch(/sum = 9\n1: break here$/);
    expect(ask('break 13\nignore 1 5\nc')).toMatch(/^Breakpoint 2 at[^]*\nBreakpoint 2, /);
  });
});

test('x/i lists instructions from an address, a label or $pc, and goes on', async () => {
  const { ask } = debuggerOn(await load('p.asq', 'a b\nmid: b a\nz z (-1)\n. a:1 b:2 z:0'));
  expect(ask('x/i $pc')).toBe('=>       0   a b ?');
  expect(ask('\n')).toBe('         3  mid: b a ?\n         6   z z -1');
  expect(ask('x/2i mid')).toBe('         3  mid: b a ?\n         6       z z -1');
  expect(ask('x/i 6')).toBe(ask('x/i $pc + 6'));
  expect(ask('x/2 a\n')).toMatch(/^9 <a>: +1 +2\n11 <z>: /);
});

describe('C', async () => {
  const program = await load('p.c', FIBONACCI);

  test("start stops at main's first line, and step-line enters a call", () => {
    const { linesAfter } = debuggerOn(program);
    expect(linesAfter('start, n 3, step-line, sl')).toEqual([14, 17, 7, 8]);
  });

  test('info args shows the parameters of the selected frame', () => {
    const { ask } = debuggerOn(program);
    ask('break fib if n == 2\ncontinue');
    expect(ask('info args')).toBe('n = 2');
    expect(ask('up\ninfo args')).toMatch(/\nn = 3$/);
    expect(ask('up\ninfo args')).toMatch(/\nThere are none.$/);
  });

  test('ni stays in its function', () => {
    const { ask, session } = debuggerOn(program);
    ask('until 17');
    while (session.line.line === 17) ask('ni');
    expect([session.line.line, session.evaluate('calls')]).toEqual([16, 5n]);
  });

  test('every abbreviation that was once enough still is', () => {
    const { ask } = debuggerOn(program);
    const meant = (word) => ask(`help ${word}`).split(/\s/)[0];
    expect('st ste ne nex cont into inp inf'.split(' ').map(meant)).toEqual(
      'step step next next continue into input info'.split(' '),
    );
  });
});

test.each(['subleq2', 'addleq', 'sbnz', 'subleq', 'rssb'])(
  'explanations on %s show a literal by its value',
  async (machine) => {
    const source = '.add n =9 n\n.sub n =7 n\n.call f\n.halt\nf: .ret\nn: .word 3';
    const session = new Session(await load('p.oisc', source, { machine }));
    const literals = new Set();
    do {
      const { instruction, sentence } = explainStep(session.machine, session.names);
      for (const [literal] of `${instruction} ${sentence}`.matchAll(/(?<!\S)=[^\s,.]+/g))
        literals.add(literal);
    } while (complete(session.step()).reason === 'done');
    expect([...literals].filter((each) => !/^=(?:-?\d+|f)$/.test(each))).toEqual([]);
    expect([...literals].some((each) => /^=-?9$/.test(each))).toBe(true);
  },
);

test.each([
  [{ engine: 'interpeter' }, "the option 'engine' cannot be 'interpeter'"],
  [{ historybytes: 5 }, "there is no option 'historybytes'"],
  [{ historyBytes: '5' }, "the option 'historyBytes' cannot be '5'"],
  [{ onOutput: 'print' }, "the option 'onOutput' cannot be 'print'"],
])('a session refuses the options %j', async (options, message) => {
  const program = await load('p.sq', '0 0 -1');
  expect(() => new Session(program, options)).toThrow(message);
});

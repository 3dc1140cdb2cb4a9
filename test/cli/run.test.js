import { describe, expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';

const { oisc, read, write, shell } = workspace(IMAGES);
const stats = () => JSON.parse(read('stats.json'));

describe('how a run ends', () => {
  test.each(['auto', 'interpreter', 'jit'])('a halt, on %s', (engine) => {
    const result = oisc(`run hi.sq --engine ${engine} --stats-json stats.json --dump memory`);
    expect(result).toEqual({ status: 0, stdout: 'Hi', stderr: '' });
    expect(stats()).toMatchObject({ steps: 3, words: 11, stop: 'halt' });
    expect(read('memory')).toBe('0 -1 3\n10 -1 6\n0 0 -1\n72 105\n');
  });

  test('the step limit is exact, and a halt on the last step is a halt', () => {
    const result = oisc('run spin.sq --max-steps 1e6 --stats-json stats.json --show 10');
    expect(result).toEqual({
      status: 4,
      stdout: '!',
      stderr: 'stopped at the limit of 1000000 steps\n10 = -500000\n',
    });
    expect(stats()).toMatchObject({ steps: 1e6, stop: 'limit', values: { 10: '-500000' } });
    expect(oisc('run hi.sq --max-steps 3').status).toBe(0);
    expect(oisc('run hi.sq --max-steps 0')).toMatchObject({ status: 4, stdout: '' });
  });

  test('a fault keeps the output, the dump and the statistics', () => {
    const result = oisc('run fault.sq --stats-json stats.json --dump memory');
    expect(result).toMatchObject({ status: 3, stdout: '!' });
    expect(result.stderr).toMatch(/^error: machine fault after 1 step, at address 3: .*-5/);
    expect(stats()).toMatchObject({ steps: 1, stop: 'fault', fault: { pc: 3 } });
    expect(read('memory')).toBe('6 -1 3\n-5 6 -1\n33\n');
  });

  test('a fault names the source line and the macro calls', () => {
    write('astray.bbj', '0 0\n.outer\n.def outer\n.inner\n.end\n.def inner\n0 0 5\n.end\n');
    expect(oisc('run astray.bbj').stderr.match(/^astray.*/gm)).toEqual([
      expect.stringMatching(/^astray.bbj:7:1: error: machine fault after 2 steps, at address 96: /),
      "astray.bbj:4:1: note: in the macro 'inner', used here",
      "astray.bbj:2:1: note: in the macro 'outer', used here",
    ]);
  });

  test.each(['subleq', 'bitbitjump'])('a fault in C names the C line, on %s', (machine) => {
    const body = "  if (getchar() == 'x')\n    putchar(*(int *)-500);\n";
    write('wild.c', `#include <stdio.h>\nint main() {\n${body}}\n`);
    expect(oisc(`run wild.c -m ${machine}`, { input: 'x' }).stderr).toMatch(
      /^wild.c:4:5: error: machine fault/m,
    );
  });

  test('memory has a limit that can be moved', () => {
    write('far.sq', '3 100000 -1 1');
    expect(oisc('run far.sq').status).toBe(0);
    expect(oisc('run far.sq --memory-limit 100000').status).toBe(3);
  });
});

describe('input and output', () => {
  test('every byte passes, from a pipe or a file, at any length', () => {
    const input = Buffer.from(Array.from({ length: 300_000 }, (_, at) => 1 + (at % 255)));
    write('input', input);
    expect(oisc('run echo.sq', { input, encoding: 'buffer' }).stdout.equals(input)).toBe(true);
    expect(shell('oisc run echo.sq < input > copy && cmp input copy').status).toBe(0);
  });

  test('decimal numbers, of any size', () => {
    const input = `7 ${'9'.repeat(30)}\n`;
    expect(oisc('run echo.sq --io decimal -w unbounded', { input }).stdout).toBe(
      input.replace('\n', ' '),
    );
  });

  test('the program itself can come from standard input', () => {
    expect(oisc('run -m subleq -', { input: IMAGES['hi.sq'] }).stdout).toBe('Hi');
    expect(shell('oisc asm hi.sq | oisc run - -m subleq').stdout).toBe('Hi');
  });

  test('--stats stays off standard output', () => {
    const { stdout, stderr } = oisc('run hi.sq --stats');
    expect(stdout).toBe('Hi');
    expect(stderr).toMatch(/size +11 words\nsteps +3\ntime .*\nspeed /);
  });
});

describe('registers and cells', () => {
  write('add.minsky', '1 3\n0 -1\n2 0\n');

  test('are set and shown by number', () => {
    expect(oisc('run add.minsky --set 0=7 --set r1=3 --show 0-1').stderr).toBe('0 = 10\n1 = 0\n');
    expect(oisc('run add.minsky --set 0=7,1=3').stderr).toBe('0 = 10\n');
  });

  test('and by label', () => {
    write('minus.asq', 'a b\nZ Z (-1)\n. a:0 b:0 Z:0');
    expect(oisc('run minus.asq --set a=2,b=9 --show b').stderr).toBe('b = 7\n');
  });
});

test.each([
  ['', 2, 'Usage: oisc'],
  ['rnu hi.sq', 2, 'Did you mean run?'],
  ['hi.sq', 2, "use 'oisc run hi.sq'"],
  ['run', 2, "missing required argument 'file'"],
  ['run hi.sq --fast', 2, "unknown option '--fast'"],
  ['run hi.sq -m sublex', 2, "there is no machine 'sublex'"],
  ['run hi.sq -w 12', 2, 'subleq has no word size 12'],
  ['run hi.sq -w wide', 2, 'Give a number of bits'],
  ['run hi.sq --engine turbo', 2, 'auto, interpreter, jit'],
  ['run hi.sq --max-steps -1', 2, 'Give a whole number'],
  ['run hi.sq --max-steps 1.5', 2, 'Give a whole number'],
  ['run hi.sq --option input', 2, 'Write NAME=CHOICE'],
  ['run hi.sq --option input=eat', 2, 'choose one of add, store'],
  ['run hi.sq --set x=1', 2, "there is no register or label 'x'"],
  ['run hi.sq -w 8 --set 0=256', 2, '256 does not fit 8 bits'],
  ['run hi.sq --dump x --stats-json x', 2, 'x is named for two outputs'],
  ['run hi', 1, 'cannot read hi: there is no such file\nhint: did you mean hi.'],
  ['run ho.sq', 1, 'cannot read ho.sq: there is no such file\nhint: did you mean hi.sq?'],
  ['run .', 1, 'cannot read .: it is a folder'],
  ['run hi.sq --dump no/memory', 1, 'cannot write no/memory: there is no folder no'],
])('oisc %s fails with status %i, before it runs anything', (args, status, message) => {
  expect(oisc(args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('a file is not suggested for its extension alone', () => {
  expect(oisc('run ab.sq').stderr).toBe('error: cannot read ab.sq: there is no such file\n');
});

test('colour is for terminals, and follows FORCE_COLOR and NO_COLOR', () => {
  const isColoured = (env) => oisc('run fault.sq', { env }).stderr.includes('\x1b[');
  expect(isColoured({})).toBe(false);
  expect(isColoured({ FORCE_COLOR: '1' })).toBe(true);
  expect(isColoured({ FORCE_COLOR: 'false' })).toBe(false);
  expect(isColoured({ FORCE_COLOR: '1', NO_COLOR: '1' })).toBe(false);
});

test('--stats and --show-traces tell what the JIT did, and nothing if it was off', () => {
  const args = 'run spin.sq --max-steps 2e6 --stats --show-traces --stats-json stats.json';
  const [traces, table] = oisc(`${args} --engine jit`).stderr.split('stopped at the limit');
  expect(traces).toMatch(/.\n\n$/);
  expect(table).toMatch(/compiled +99\.\d% of the steps\ntraces +[1-9].* made.*\nstages +rec/);
  expect(stats().jit.compiledSteps).toBeGreaterThan(1.9e6);
  expect(oisc(`${args} --engine interpreter`).stderr).toMatch(/^stopped[^]*\nspeed .*\n$/);
});

test('a 64-bit dump of 60 million cells needs no heap to match', () => {
  write('high.sq', '3 60000000 -1 1');
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  const { stdout } = shell('oisc run high.sq -w 64 --dump - | tail -c 10', { env });
  expect(stdout).toBe('\n0 0 0\n-1\n');
});

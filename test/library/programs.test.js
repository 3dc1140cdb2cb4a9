// Whole programs on the library: the examples at work, and what is promised of BitBitJump's.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { imageOf } from '../../src/image/image.ts';
import { machines } from '../../src/machines/registry.ts';
import { contractsOf } from '../../src/stdlib/contracts.ts';
import { ENGINES, runImage } from '../support/run.js';
import { evaluateCost } from './costs.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'latin1');
const build = (path, options) => assemble({ name: path, text: read(path) }, options).image;

function outputOf(image, options) {
  const { output, stop } = runImage(image, { engine: 'interpreter', ...options });
  expect(stop).toEqual({ reason: 'halt' });
  return output;
}

const carriers = machines.filter(({ notation }) => notation?.library?.includes('portable'));

test('fourteen machines carry the library', () => expect(carriers).toHaveLength(14));

test.each(carriers)('tour.oisc gives the same output on $name', ({ name }) => {
  const wordSize = name === 'muxleq' ? 32 : undefined;
  expect(outputOf(build('examples/tour.oisc', { machine: name, wordSize }))).toBe(
    read('examples/tour.out'),
  );
});

describe('on BitBitJump', () => {
  const folder = 'test/cases/bitbitjump/programs';
  const cases = readdirSync(new URL(`../../${folder}`, import.meta.url));
  test.each(cases.filter((name) => name.endsWith('.bbj')))('%s prints its .out', (name) => {
    const image = build(`${folder}/${name}`);
    const expected = read(`${folder}/${name.replace('.bbj', '.out')}`);
    expect(outputOf(image)).toBe(expected);
  });

  const ceilingOf = (macro) =>
    evaluateCost(contractsOf(machines[0]).find(({ name }) => name === macro).cost.steps, 32);

  // The harness holds each macro to its stated cost; these hold the stated costs down.
  const LIMITS = { test: 8, inc: 250, ifzero: 150, ifeq: 300, iflt: 300, add: 450, sub: 450 };
  const MORE_LIMITS = { deref: 450, toref: 450, mul: 12_000, div: 16_000, prn: 16_000 };
  test.each(Object.entries({ ...LIMITS, ...MORE_LIMITS }))(
    '%s takes at most %i steps',
    (macro, limit) => expect(ceilingOf(macro)).toBeLessThanOrEqual(limit),
  );

  test.each(['deref p x', 'toref x p'])('%s keeps its cost across the longest carry', (use) => {
    for (const offset of [1, 16, 31]) {
      const { image } = assemble(`.${use}\n0 0 -1\np:(0x1000000 - ${offset}) x:-1`);
      const { steps, stop } = runImage(image);
      expect(stop.reason).toBe('halt');
      expect(steps - 1).toBeLessThanOrEqual(ceilingOf(use.split(' ')[0]));
    }
  });

  test('twelve factorials take under 70,000 steps and 1,700 instructions', () => {
    const image = build('examples/factorials.oisc');
    expect(runImage(image).steps).toBeLessThan(70_000);
    expect(image.cells.length / 3).toBeLessThan(1700);
  });

  test('only what is used reaches the image', () => {
    expect(assemble('.out x\n0 0 -1\nx:0 0').image.cells).toHaveLength(30);
  });

  test.each([
    ['.div a b a b\n.prn a\n.prn b', '-14-2'],
    ['.mul a b a\n.prn a\n.inc a\n.prx a', '-700fd45'],
  ])('arithmetic and printing fit together at 16 bits: %j', (lines, output) => {
    const { image } = assemble(`${lines}\n0 0 -1\na:-100 b:7`, { wordSize: 16 });
    expect(outputOf(image)).toBe(output);
  });

  test('a full stack is a fault at 16 bits, where no message fits', () => {
    const { image } = assemble('again: .call again\n:heap: .word 0', { wordSize: 16 });
    expect(runImage(image).stop.reason).toBe('fault');
  });

  test.each(['bitbitjump', 'bitbitjump-packed', 'bitbitjump-relative'])(
    'jump01 goes through word 0 or word 1 on %s',
    (machine) => {
      const source = (bit) => `
             .copy =no (address(0))
             .copy =yes (address(__stride))
             .jump01 =0b10 ${bit}
        no:  .out ='0'
        yes: .out ='1'
             .halt`;
      const outputs = [0, 1].map((bit) =>
        outputOf(assemble(`0 0\n0 0\n${source(bit)}`, { machine, portable: true }).image),
      );
      expect(outputs).toEqual(['01', '1']);
    },
  );
});

test('on bitbitjump-relative, the cell just before a macro is not taken for the port', () => {
  const uses = ['.ifneg x more -1', '.shiftL x', '.rollL x', '.ashr x =31 x', '.ashr x =1 x'];
  const outputs = uses.map((use) => {
    const source = `.jump go\nx: .word -3\ngo: ${use}\nmore: .prn x\n.halt`;
    return outputOf(assemble(source, { machine: 'bitbitjump-relative', portable: true }).image);
  });
  expect(outputs).toEqual(['-3', '-6', '-5', '-1', '-2']);
});

test('a relative program can be longer than its words can count', () => {
  const letters = Array.from({ length: 300 }, (_, at) => 97 + (at % 26));
  const print = (code, at) => `.out c${at}\n.jump n${at}\nc${at}: .word ${code}\nn${at}:`;
  const source = `${letters.map(print).join('\n')}\n.halt`;
  const { image } = assemble(source, { machine: 'bitbitjump-relative', wordSize: 16 });
  expect(image.cells.length * 16).toBeGreaterThan(2 ** 16);
  for (const engine of ENGINES) {
    expect(outputOf(image, { engine })).toBe(String.fromCharCode(...letters));
  }
});

describe('self-interpreter.bbj', () => {
  const host = build('examples/self-interpreter.bbj');
  const tower = (...images) =>
    imageOf(
      host.target,
      images.flatMap(({ cells }) => [...cells]),
    );

  test('runs a guest that reads, and that rewrites its own jumps', () => {
    const image = tower(host, build('examples/echo.oisc'));
    expect(outputOf(image, { input: 'guest' })).toBe('guest');
  });

  test('runs itself', () => {
    expect(outputOf(tower(host, host, build('examples/hi.bbj')))).toBe('Hi\n');
  });
});

describe('brainfuck.oisc', () => {
  const NESTED = '++++[>++++[>++++<-]<-]>>+.';
  test.each([
    ['nested loops', NESTED, 'A'],
    ['a skipped loop', `[[.]>[.]]${NESTED}!`, 'A'],
    ['cells that wrap', '-.++.!', '\xff\x01'],
    ['commands that cancel', '+-><+.!', '\x01'],
    ['the end of input', ',.,.,.!a!', 'a!!'],
    ['an empty program', '', ''],
    ['an open bracket', '[[]!', 'brainfuck: the brackets do not match\n'],
    ['a stray bracket', '[]]!', 'brainfuck: the brackets do not match\n'],
    ['the left end', '>+<<!', 'brainfuck: the head has left the start of the tape\n'],
  ])('%s', (_, input, output) => {
    for (const machine of ['bitbitjump', 'subleq']) {
      expect(outputOf(build('examples/brainfuck.oisc', { machine }), { input })).toBe(output);
    }
  });
});

test('the benchmark workload starts as its .out does', () => {
  const image = build('bench/workloads/library.oisc', { machine: 'subleq' });
  const { output } = runImage(image, { engine: 'interpreter', maxSteps: 4_000_000 });
  expect(output).toMatch(/^(\d+\n){2}/);
  expect(read('bench/workloads/library.out').slice(0, output.length)).toBe(output);
});

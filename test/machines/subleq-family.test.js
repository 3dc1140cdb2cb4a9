// Muxleq, SIC-1 and the variants of Subleq that CPUs have. test/models holds them to random programs.
import { describe, expect, test } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { configure } from '../../src/machines/target.ts';
import { loadProgram } from '../../src/program/load.ts';
import { countAddresses } from '../../src/program/score.ts';
import { ENGINES, runImage } from '../support/run.js';

const load = async (name, content, options) =>
  (await loadProgram([{ name, content }], options)).image;

describe.each(ENGINES)('on the engine %s', (engine) => {
  async function run(name, content, { input, maxSteps = 100_000, ...options } = {}) {
    const result = runImage(await load(name, content, options), { engine, input, maxSteps });
    return { ...result, stop: result.stop.reason };
  }

  describe('Muxleq', () => {
    test('keeps the bits of B where the mask has a 1, and does not jump', async () => {
      const source = `a b (m + 32768)\nz z (-1)\n. a:${0x1234} b:${0x5678} m:${0x0ff0} z:0`;
      const { machine, steps } = await run('a.muxleq', source);
      expect([machine.read(7), steps]).toEqual([0x1674n, 2]);
    });

    test('stores input, and -1 at its end, whatever C is', async () => {
      const { machine } = await run('a.muxleq', '-1 9 -2  -1 -5 -1  0 0 -1  7', { input: 'A' });
      expect([machine.read(9), machine.read(65531)]).toEqual([65n, -1n]);
    });

    test('halts on running past cell 32,767', async () => {
      const image = `3 3 32765 0 -1 ${'0 '.repeat(32760)} 4 3 0`;
      expect(await run('a.muxleq', image)).toMatchObject({ stop: 'halt', steps: 2 });
    });
  });

  describe('SIC-1', () => {
    const NEGATE = '@again: subleq @OUT, @IN\nsubleq @HALT, @HALT, @again';

    test('reads and writes decimal, in which -1 is a number like any other', async () => {
      const { output } = await run('a.sic1', NEGATE, { input: '5 -1 -128', maxSteps: 6 });
      expect(output).toBe('-5 1 -128 ');
    });

    test('a read past the end of input has the result 0, or halts', async () => {
      const source = 'subleq @x, @IN, @HALT\nsubleq @OUT, @x\n@x: .data 9';
      const zero = await run('a.sic1', source);
      expect([zero.stop, zero.steps, zero.machine.read(6)]).toEqual(['halt', 1, 0n]);
      const options = { 'input-end': 'halt' };
      expect(await run('a.sic1', NEGATE, { input: '1 2', options })).toMatchObject({
        output: '-1 -2 ',
        stop: 'halt',
      });
    });

    test('takes one value where both operands are @IN', async () => {
      const source = 'subleq @IN, @IN\nsubleq @OUT, @IN, @HALT';
      expect((await run('a.sic1', source, { input: '1 2' })).output).toBe('-2 ');
    });

    test('halts by running on past 252, where the ports are fetched as 0', async () => {
      const image = `0 0 252 ${'1 '.repeat(249)} 254`;
      // The last instruction is `subleq @OUT, 0, 0`, and cell 0 holds 0: it jumps to the start.
      expect(await run('a.sic1', image, { maxSteps: 4 })).toMatchObject({ output: '0 0 ' });
      expect(await run('a.sic1', `0 0 251 -1 ${'0 '.repeat(247)} 0 3`)).toMatchObject({
        stop: 'halt',
        steps: 2,
      });
    });
  });

  describe("Subleq's hardware variants", () => {
    const ports = { 'in-port': '-3', 'out-port': '65534', 'halt-port': '-1' };

    test.each([
      ['a.asq', 'IN x\nx OUT\n(-1) x\nx OUT\n. x:0'],
      ['a.sq', '#IN 12 3 12 #OUT 6 12 -1 9 12 #OUT 0 0'],
      ['a.oisc', '.getc x\n.out x\n.halt\nx: .word 0'],
      ['a.c', '#include <stdio.h>\nint main(void) { putchar(getchar()); }'],
    ])('%s follows the ports', async (name, source) => {
      const options = { machine: 'subleq', wordSize: 16, options: ports, input: 'Ab' };
      expect(await run(name, source, options)).toMatchObject({ output: 'A', stop: 'halt' });
    });

    test('with halt=always, a negative C halts after its step, although it is not taken', async () => {
      const image = '9 -1 -1  9 -1 6  0 0 -1  65';
      expect((await run('a.sq', image)).output).toBe('AA');
      expect((await run('a.sq', image, { options: { halt: 'always' } })).output).toBe('A');
    });

    test('with halt=always, a branch of the library to -1 halts only when it is taken', async () => {
      const source = ".ifpos x on -1\non: .iflt x =-5 -1 last\nlast: .out x\n.halt\nx: .word 'A'";
      const options = { machine: 'subleq', options: { halt: 'always' } };
      expect((await run('a.oisc', source, options)).output).toBe('A');
    });
  });
});

test('a port has to fit a word', () => {
  const withPort = (port) => () =>
    configure(findMachine('subleq'), { wordSize: 8, options: { 'in-port': port } });
  expect(withPort('0xfe')().symbols).toEqual({ IN: -2, OUT: -1 });
  for (const port of ['256', '-129', 'x', '']) expect(withPort(port)).toThrow('cannot be');
});

test('a SIC-1 image has at most 253 bytes, and then only zeros', async () => {
  await expect(load('a.sic1', '1 '.repeat(254))).rejects.toThrow(
    'a.sic1 needs 254 bytes, and a program for sic1 may have 253',
  );
  expect((await load('a.sic1', `${'1 '.repeat(253)} 0 0 0`)).cells).toHaveLength(256);
});

test.each([
  ['ports count', 'subleq @OUT, @IN, @HALT', 5],
  ['data that is never used does not', 'subleq @z, @z, @HALT\n@z: .data 0, 1, 2', 4],
  ['an operand counts as it was fetched', 'subleq 1, 200, 4\n.data 0\nsubleq 0, 0, @HALT', 7],
  ['an instruction that overwrites its own A', '.data 0, 0, 3\n@a: subleq @a, @a, @HALT', 6],
])("in SIC-1's score of addresses, %s", async (_, source, count) => {
  const machine = new Machine(await load('a.sic1', source), { input: '1' });
  const addresses = countAddresses(machine);
  machine.run(3);
  expect(addresses()).toBe(count);
});

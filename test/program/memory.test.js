// Programs that are built for a RAM of a given size.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadProgram } from '../../src/program/load.ts';
import { runImage } from '../support/run.js';

const load = async (name, content, options) =>
  (await loadProgram([{ name, content }], options)).image;

test.each([
  ['a.sq', '0 0 -1', {}],
  ['a.sq', '0 0 -1', { wordSize: 64 }],
  ['a.asq', 'Z Z (-1)\n. Z:0', {}],
  ['a.oisc', '.halt', { machine: 'toga-enhanced' }],
  ['a.sic1', 'subleq 0, 0, @HALT', {}],
])('%s holding %j is padded with zeros', async (name, content, options) => {
  const { cells } = await load(name, content, options);
  const padded = await load(name, content, { ...options, memoryCells: 256 });
  const zeros = Array(256 - cells.length).fill(0);
  expect(Array.from(padded.cells, Number)).toEqual([...Array.from(cells, Number), ...zeros]);
});

test('a program that halts by running off its end is warned that it no longer will', async () => {
  const warningsOf = async (content) =>
    (await loadProgram([{ name: 'a.sq', content }], { memoryCells: 9 })).warnings;
  expect(await warningsOf('0 -1 3')).toMatchObject([{ message: expect.stringMatching('its end') }]);
  expect(await warningsOf('0 0 -1')).toEqual([]);
});

test("a port that lies among the library's cells gets a warning", async () => {
  const warningsOf = async (content, port) => {
    const options = { machine: 'subleq', options: { 'out-port': port } };
    return (await loadProgram([{ name: 'a.oisc', content }], options)).warnings;
  };
  expect(await warningsOf('.prn =1\n.halt', '20')).toMatchObject([
    { message: expect.stringMatching('out-port=20 lies inside a.oisc') },
  ]);
  expect(await warningsOf('.prn =1\n.halt', '20000')).toEqual([]);
  expect(await warningsOf('z port -1\n.word port:0 z:0', '3')).toEqual([]);
});

test('several files are padded once, after the last', async () => {
  const files = ['1 2', '3'].map((content) => ({ name: 'a.sq', content }));
  expect([...(await loadProgram(files, { memoryCells: 5 })).image.cells]).toEqual([1, 2, 3, 0, 0]);
});

test('a program that does not fit is refused with both sizes', async () => {
  await expect(load('a.sq', '0 0 -1', { memoryCells: 2 })).rejects.toThrow(
    'a.sq needs 3 words, and the memory has 2',
  );
});

test.each([
  [{ memoryCells: 0 }, 'cannot have a memory of 0 cells'],
  [{ memoryCells: 257, wordSize: 8 }, 'cannot have a memory of 257 cells'],
  [{ memoryCells: 2 ** 28, wordSize: 64 }, 'cannot have a memory of 268435456 cells'],
  [{ memoryCells: 9, machine: 'cryptoleq' }, 'cryptoleq has no RAM'],
])('%j is refused', async (options, message) => {
  await expect(load('a.sq', '0 0 -1', options)).rejects.toThrow(message);
});

test.each(['interpreter', 'jit'])('a run on the %s keeps within it', async (engine) => {
  const stopOf = async (address) => {
    const image = await load('a.sq', `0 ${address} 3 0 0 -1`, { memoryCells: 100 });
    return runImage(image, { engine }).stop;
  };
  expect(await stopOf(99)).toEqual({ reason: 'halt' });
  expect((await stopOf(100)).fault.message).toMatch(/address 100 .* 100 cells/);
});

test.each(['subleq', 'muxleq', 'bitbitjump', 'rssb'])(
  "the library's stack ends with the RAM of %s",
  async (machine) => {
    const source = 'again: .push =1\n.jump again';
    const { cells } = await load('a.oisc', source, { machine });
    const image = await load('a.oisc', source, { machine, memoryCells: cells.length + 50 });
    const { output, stop, machine: after } = runImage(image);
    expect({ output, stop }).toEqual({
      output: '\nstack overflow: point SP at more memory\n',
      stop: { reason: 'halt' },
    });
    expect(after.read(image.cells.length - 1)).toBe(1n);
  },
);

test.each([
  [{ wordSize: 16, memoryCells: 8192, options: { input: 'store' } }],
  [{ wordSize: 16, memoryCells: 4096, options: { halt: 'always' } }],
  [{ wordSize: 16, memoryCells: 2048, options: { 'in-port': '-3', 'out-port': '-2' } }],
  [{ machine: 'muxleq', memoryCells: 2048 }],
  [{ machine: 'bitbitjump', memoryCells: 2 ** 16 }],
])("C's heap and stack fit %j", async (options) => {
  const source = readFileSync(new URL('../cases/files/small-memory.c', import.meta.url));
  const image = await load('small-memory.c', source, options);
  expect(image.cells).toHaveLength(options.memoryCells);
  expect(runImage(image)).toMatchObject({ output: '813\n', stop: { reason: 'halt' } });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DiagnosticError, UsageError } from '../../src/diagnostics/diagnostic.ts';
import { loadProgram } from '../../src/program/load.ts';

const load = (files, options) =>
  loadProgram(
    Object.entries(files).map(([name, content]) => ({ name, content })),
    options,
  );
const cellsOf = async (files, options) => Array.from((await load(files, options)).image.cells);

describe('the extension sets the defaults', () => {
  test.each([
    ['a.run', 'bitbitjump', 32],
    ['A.RUN', 'bitbitjump', 32],
    ['a.sq', 'subleq', 32],
    ['my café.DEC', 'subleq', 16],
    ['a.cj', 'path-selector', 32],
    ['a.addleq', 'addleq', 32],
    ['a.BytePusher', 'bytepusher', 24],
  ])('%s is for %s at %i bits', async (name, machine, wordSize) => {
    const { target } = (await load({ [name]: Buffer.from('0 0 -1') })).image;
    expect([target.definition.name, target.wordSize]).toEqual([machine, wordSize]);
  });

  test(".dec has eForth's rules, which options override one by one", async () => {
    const targetOf = async (options) => (await load({ 'a.dec': '0' }, options)).image.target;
    expect((await targetOf()).options).toMatchObject({ input: 'store', negative: 'wrap' });
    expect(await targetOf({ wordSize: 32, options: { input: 'add' } })).toMatchObject({
      wordSize: 32,
      options: { input: 'add', negative: 'wrap' },
    });
    expect((await targetOf({ machine: 'subneg' })).wordSize).toBe(32);
  });
});

describe('source or image, by content', () => {
  test.each([
    ['a.sq', '0 0 -1', [0, 0, -1]],
    ['a.sq', '1 2\n3\n', [1, 2, 3]],
    ['a.sq', '# halt\n#IN 0 #OUT', [-1, 0, -1]],
    ['a.sq', 'Z Z (-1)\n. Z:0', [3, 3, -1, 0]],
    ['a.asq', '0 0 -1', [0, 0, -1]],
    ['a.asq', '0\n0\n4294967295', [0, 0, -1]],
    ['a.asq', '7\n1 2', [7, 7, 3, 1, 2, 6]],
    ['<stdin>', '0 0 96\n0 0 -1\n5', [0, 0, 96, 0, 0, -1, 5]],
    ['<stdin>', '0 0\n0 0 -1', [0, 0, 96, 0, 0, -1]],
  ])('%s holding %j', async (name, text, cells) => {
    expect(await cellsOf({ [name]: text })).toEqual(cells);
  });

  test('the caller can settle it', async () => {
    expect(await cellsOf({ 'a.sq': '1 2 -1' }, { format: 'source' })).toEqual([1, 1, 3]);
    expect(await cellsOf({ 'a.asq': '1 2' }, { format: 'decimal' })).toEqual([1, 2]);
  });

  test('an image with a stray token is reported as an image', async () => {
    await expect(load({ 'a.sq': '1, 2, 3, 4, 5, l0, -1' })).rejects.toThrow(
      "'l0' is not a decimal number",
    );
  });
});

describe('several files', () => {
  test('lie end to end, each built from address 0, on the machine of the first', async () => {
    const files = { 'a.asq': 'x: x x (-1)', 'b.sq': '65535 2', 'c.asq': 'y: y' };
    expect(await cellsOf(files, { wordSize: 16 })).toEqual([0, 0, -1, -1, 2, 0, 0, 3]);
    expect(await cellsOf({ 'a.sq': '1', 'b.sq': '2' }, { wordSize: 64 })).toEqual([1n, 2n]);
    expect((await load(files)).assembly.symbols.get('x')).toBe(0);
  });

  test('count together against the limit on an image', async () => {
    const limits = { imageCells: 3 };
    expect(await cellsOf({ 'a.sq': '1 2', 'b.sq': '3' }, { limits })).toEqual([1, 2, 3]);
    await expect(load({ 'a.sq': '1 2', 'b.sq': '3 4' }, { limits })).rejects.toThrow(
      'b.sq passes the limit of 3',
    );
    await expect(load({ 'a.sq': '1 2 3 4' }, { limits })).rejects.toThrow(
      'a.sq passes the limit of 3',
    );
  });

  test('for different machines need the machine named', async () => {
    const files = { 'a.sq': '1', 'b.run': '2' };
    await expect(load(files)).rejects.toThrow(UsageError);
    expect(await cellsOf(files, { machine: 'subleq' })).toEqual([1, 2]);
  });
});

test('an empty file gets a warning', async () => {
  expect((await load({ 'a.sq': '# nothing\n' })).warnings).toEqual([
    { severity: 'warning', message: 'a.sq holds no program' },
  ]);
});

test('any file of any name gives a program or a diagnostic', async () => {
  const names = fc.constantFrom(
    'a',
    'a.sq',
    'a.asq',
    'a.dec',
    'a.bin',
    'a.hex',
    'a.minsky',
    'a.rssb',
  );
  const pieces = [...'019 \n,-#:.?;x'.split(''), '#IN', '65536'];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 });
  const property = fc.asyncProperty(names, fc.oneof(texts, fc.uint8Array()), (name, content) =>
    load({ [name]: content }).then(
      (program) => program.image.cells.length >= 0,
      (error) => error instanceof DiagnosticError,
    ),
  );
  await fc.assert(property, { seed: 3, numRuns: 1000 });
});

describe('WebAssembly', () => {
  // A module whose `_start` does nothing.
  const module = Buffer.from(
    '0061736d01000000 010401600000 03020100 070a01065f7374617274 0000 0a040102000b'.replaceAll(
      ' ',
      '',
    ),
    'hex',
  );

  test('a module is known by its first bytes, and translated for Subleq', async () => {
    const { image, trapOf } = await load({ '<stdin>': module });
    expect(image.target.definition.name).toBe('subleq');
    expect(trapOf).toBeTypeOf('function');
  });

  test.each([
    ['a.wasm', {}],
    ['a.txt', { format: 'wasm' }],
  ])('%s with %j has to be a module', async (name, options) => {
    await expect(load({ [name]: Buffer.from('0 0 -1') }, options)).rejects.toThrow('WebAssembly');
  });

  test('a module is loaded alone', async () => {
    await expect(load({ 'a.wasm': module, 'b.txt': '1' })).rejects.toThrow('a whole program');
  });
});

// Files in other people's conventions: each runs as it is, or a note gives the way.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeImage } from '../../src/image/write.ts';
import { loadProgram } from '../../src/program/load.ts';
import { notesOnRun } from '../../src/program/misreading.ts';
import { runImage } from '../support/run.js';

const read = (name) => readFileSync(new URL(`../cases/files/${name}`, import.meta.url));
const given = (name) => ({ name, content: read(name) });
const outputOf = (name) => read(name.replace(/\.\w+$/, '.out')).toString('latin1');

async function run(files, options, input = '') {
  const program = await loadProgram([files].flat(), options);
  const { output, stop, machine } = runImage(program.image, { input, maxSteps: 1_000_000 });
  const outcome = { stop: stop.reason, pc: machine.pc, hasPrinted: output !== '' };
  const advice = notesOnRun(program, { ...outcome, input: Buffer.from(input) });
  const { definition, wordSize } = program.image.target;
  const notes = (program.notes ?? []).map(({ message }) => message);
  return { output, stop: stop.reason, notes, advice, machine: definition.name, wordSize };
}

/** Prints `ok`, with -1 spelled as given. */
const greeting = (port = -1) => `9 ${port} 3\n10 ${port} 6\n11 11 ${port}\n111 107 0\n`;

describe('where nothing names the machine', () => {
  test.each([
    ['mnemonic.asm', 'has the mnemonics of subleq, so it is read as subleq (word size 32)'],
    ['logisim.hex', 'cannot be bitbitjump, so it is read as subleq (word size 32)'],
  ])('%s %s', async (name, note) => {
    const output = outputOf(name);
    expect(await run(given(name))).toMatchObject({
      output,
      notes: [`${name} ${note}`],
      advice: [],
    });
    expect(await run(given(name), { machine: 'subleq' })).toMatchObject({ output, notes: [] });
  });

  test.each([
    ['a.txt', greeting(), 'subleq', 32],
    ['<stdin>', greeting(65535), 'subleq', 16],
    ['a.txt', `${greeting()} -32768`, 'subleq', 16],
    ['a.txt', '-1 15 3 12 -1 6 13 -1 9 14 14 -1 111 107 0 0', 'subleq', 32],
    ['a.hex', '09 ff 03 0a ff 06 0b 0b ff 6f 6b 00', 'subleq', 8],
    ['a.bin', Buffer.from(Int16Array.from(greeting().trim().split(/\s/)).buffer), 'subleq', 16],
    ['a.slq', 'o (-1); p (-1); Z Z (-1)\n. o:111 p:107 Z:0', 'subleq', 32],
    [
      'a.asm',
      'subneg o, -1\nsubneg p, -1\nsubneg o, z, -1\no: data 111\np: data 107\nz: data 0',
      'subneg',
      32,
    ],
  ])('%s holding %j is for %s at %i bits', async (name, content, machine, wordSize) => {
    const result = await run({ name, content });
    expect(result).toMatchObject({ output: 'ok', machine, wordSize, advice: [] });
    expect(result.notes).toHaveLength(1);
  });

  test("a data line of Mazonka's marks Subleq, although the program is silent", async () => {
    const result = await run({ name: 'a.txt', content: 'a b\nZ Z (-1)\n. a:1 b:2 Z:0' });
    expect(result).toMatchObject({ machine: 'subleq', stop: 'halt', advice: [] });
  });

  test("SIC-1's language is told from Subleq's", async () => {
    const result = await run({ name: 'a.txt', content: read('sic1.sic1') }, {}, '7');
    expect(result).toMatchObject({ machine: 'sic1', output: '21 ' });
  });

  test('a dialect implies its machine, without a note', async () => {
    const file = { name: 'a.txt', content: 'x -1 3\nz z -1\nx:33 z:0' };
    expect(await run(file, { dialect: 'plain' })).toMatchObject({ output: '!', notes: [] });
  });

  test('a BitBitJump image stays one, and says nothing if it prints', async () => {
    const { image } = await loadProgram([{ name: 'a.bbj', content: ".out ='a'\n.halt" }]);
    const result = await run({ name: 'a.txt', content: writeImage(image) });
    expect(result).toMatchObject({ machine: 'bitbitjump', output: 'a', notes: [], advice: [] });
  });

  test('an image that runs on BitBitJump, but in silence, names the machine and the way', async () => {
    const { machine, advice } = await run(given('unnamed.txt'));
    expect(machine).toBe('bitbitjump');
    expect(advice).toMatchObject([{ remedy: { machine: 'subleq' } }]);
    expect(advice[0].message).toMatch('ran on bitbitjump');
    const cured = await run(given('unnamed.txt'), advice[0].remedy);
    expect(cured).toMatchObject({ output: outputOf('unnamed.txt'), advice: [] });
  });

  test('a Muxleq image is sent to Muxleq', async () => {
    const { advice } = await run({ name: 'a.txt', content: read('mux.dec') });
    expect(advice).toMatchObject([{ remedy: { machine: 'muxleq' } }]);
  });

  test('an image that is good on neither stays where it was, and faults with a note', async () => {
    const result = await run({ name: 'a.txt', content: '0 0 500' });
    expect(result).toMatchObject({ machine: 'bitbitjump', stop: 'fault', notes: [] });
    expect(result.advice).toHaveLength(1);
  });

  test.each([
    ['a.run', '0 0 -1', {}],
    ['a.txt', '0 0 -1', { machine: 'bitbitjump' }],
    ['a.oisc', '.halt', {}],
    ['a.txt', '.machine bitbitjump\n.halt', {}],
  ])('%s holding %j with %j is not assumed to be anything', async (name, content, options) => {
    expect(await run({ name, content }, options)).toMatchObject({ notes: [], advice: [] });
  });

  test('errors say which machine they are about', async () => {
    const hintOf = (content) =>
      loadProgram([{ name: 'a.txt', content }]).catch((error) => error.diagnostics[0].hint);
    expect(await hintOf('nowhere 0 -1')).toMatch('a.txt was read as bitbitjump');
    expect(await hintOf('subleq nowhere, 0')).toMatch('a.txt has the mnemonics of subleq');
  });
});

describe('a run that looks misread', () => {
  const subleq16 = { machine: 'subleq', wordSize: 16 };

  test.each([
    ['mux.dec', {}, { machine: 'muxleq' }],
    ['big-endian.bin', {}, { ...subleq16, format: 'raw-be' }],
    ['big-endian.bin', { machine: 'subleq' }, { ...subleq16, format: 'raw-be' }],
    ['big-endian.bin', subleq16, { format: 'raw-be' }],
    ['store.sq', {}, { options: { input: 'store' } }],
  ])('%s with %j is cured by %j', async (name, options, remedy) => {
    const { advice } = await run(given(name), options, 'AB');
    expect(advice.map((note) => note.remedy)).toEqual([remedy]);
    const cured = await run(given(name), { ...options, ...remedy }, 'AB');
    expect(cured).toMatchObject({ output: outputOf(name), notes: [], advice: [] });
  });

  test('header.sq is cured by an edit', async () => {
    const [{ fix }, ...others] = (await run(given('header.sq'))).advice;
    const { file, start, end } = fix.span;
    const content = file.text.slice(0, start) + fix.text + file.text.slice(end);
    expect(others).toEqual([]);
    expect(await run({ name: 'header.sq', content })).toMatchObject({ output: 'h', advice: [] });
  });

  test.each([
    ['mux.dec', { machine: 'subleq' }],
    ['big-endian.bin', { ...subleq16, format: 'raw' }],
    ['store.sq', { options: { input: 'add' } }],
    ['header.sq', { format: 'decimal' }],
  ])('%s gets no note once the user has chosen %j', async (name, options) => {
    expect((await run(given(name), options, 'AB')).advice).toEqual([]);
  });

  test.each([
    ['a first word that happens to count the rest', '6\n-1 3 0 0 -1 65', ''],
    ['input into a cell that was cleared', '12 12 3 -1 12 6 12 -1 9 13 13 -1 5 0', 'A'],
    ['an echo', '-1 -1 3 0 0 -1', 'A'],
  ])('%s is no sign', async (_, content, input) => {
    expect(await run({ name: 'a.sq', content }, {}, input)).toMatchObject({
      output: 'A',
      advice: [],
    });
  });
});

describe('formats', () => {
  const load = async (name, content, options) =>
    (await loadProgram([{ name, content }], options)).image;

  test.each([
    ['a.hex', 'logisim'],
    ['a.txt', 'logisim'],
    ['a.hex', 'ihex'],
    ['a.ihex', 'ihex'],
    ['a.MIF', 'mif'],
    ['a.coe', 'coe'],
    ['a.mif', 'decimal'],
  ])('%s may hold %s', async (name, format) => {
    const image = await load('a.sq', greeting());
    const loaded = await load(name, writeImage(image, format), { machine: 'subleq' });
    expect(loaded.cells).toEqual(image.cells);
  });

  test('a MIF file states its word size', async () => {
    const content = writeImage(await load('a.sq', greeting(), { wordSize: 8 }), 'mif');
    expect((await load('a.mif', content, { machine: 'subleq' })).target.wordSize).toBe(8);
    expect(await run({ name: 'a.mif', content })).toMatchObject({ output: 'ok', wordSize: 8 });
  });

  test.each([
    ['a.sq', '0 0 -1\n', 3],
    ['a.txt', '0 0 -1\n', 3],
    ['a.txt', '0 0\n', 3],
    ['a.asq', '7\n', 3],
  ])('a large %s of %j is read as a small one is', async (name, line, cellsPerLine) => {
    const { cells } = await load(name, Buffer.from(line.repeat(3000)));
    expect(cells).toHaveLength(3000 * cellsPerLine);
  });
});

describe('joining', () => {
  const parts = ['parts.asq', 'parts-data.asq'].map(given);

  test('sources share their names', async () => {
    expect(await run(parts, { join: true })).toMatchObject({ output: 'P', notes: [], advice: [] });
  });

  test('without it, the hint names it', async () => {
    const error = await loadProgram(parts).catch((thrown) => thrown);
    expect(error.diagnostics[0].hint).toMatch('`join');
  });

  test('an image still lies behind them', async () => {
    const { image } = await loadProgram([...parts, { name: 'guest.dec', content: '7 -1' }], {
      join: true,
    });
    expect([...image.cells]).toEqual([6, -1, 3, 7, 7, -1, 80, 0, 7, -1]);
  });
});

import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import { LESSONS } from '../../playground/src/work/lessons.ts';
import { nameForPasted } from '../../playground/src/work/pasted.ts';
import { load } from './load.js';
import { projectFile, projectPath } from './visitor.js';

const caseText = (name) => projectFile(`test/cases/files/${name}`);
const caseDocument = (name) =>
  newDocument(name, readFileSync(projectPath(`test/cases/files/${name}`)));
const printed = ({ transcript }) =>
  transcript.parts.flatMap(({ typed, text }) => (typed ? [] : text)).join('');

async function run(document, input = '') {
  const { send } = await load(document);
  await send({ type: 'input', text: input });
  await send({ type: 'end-input' });
  return send('run');
}

test.each([
  ['mux.dec', ''],
  ['big-endian.bin', ''],
  ['store.sq', caseText('store.in')],
])('a misread run of %s offers settings that cure it, and names no flag', async (name, input) => {
  const document = caseDocument(name);
  const { remedy, hint } = (await run(document, input)).problems.find((it) => it.remedy);
  expect(hint).not.toMatch(/`|--/);
  const cured = await run({ ...document, ...remedy }, input);
  expect([printed(cured), cured.problems]).toEqual([caseText(name.replace(/\..*/, '.out')), []]);
});

test("SIC-1 reads and prints numbers, and Logisim's images are known by their header", async () => {
  expect((await load(caseDocument('sic1.sic1'))).program.readsNumbers).toBe(true);
  const tripled = await run(caseDocument('sic1.sic1'), caseText('sic1.in'));
  expect(printed(tripled)).toBe(caseText('sic1.out'));
  const logisim = await run(caseDocument('logisim.hex'));
  expect(printed(logisim)).toBe(caseText('logisim.out'));
});

test('sources are joined on request', async () => {
  const includes = { 'parts-data.asq': caseText('parts-data.asq') };
  const document = { ...caseDocument('parts.asq'), includes, guests: ['parts-data.asq'] };
  expect((await load(document)).problems[0].hint).toContain('“Other sources” in the options');
  expect(printed(await run({ ...document, join: true }))).toBe(caseText('parts.out'));
});

describe('downloads', () => {
  const settings = { machine: 'subleq', wordSize: 16, memoryCells: 32 };
  const hi = { ...newDocument('hi.asq', 'h (-1); z z (-1)\n. h:72 z:0'), ...settings };
  async function download(format) {
    const { send, reports } = await load(hi);
    await send({ type: 'export', format });
    return reports[0];
  }

  test.each(['readmemh', 'raw', 'raw-be', 'logisim', 'ihex', 'mif', 'coe'])(
    'an image in %s is padded to the memory, and opens again',
    async (format) => {
      const { name, content } = await download(format);
      const again = { ...newDocument(name, content), ...settings, memoryCells: undefined };
      if (format === 'raw-be') again.format = format;
      expect((await load(again)).program.cells).toBe(32);
      expect(printed(await run(again))).toBe('H');
    },
  );

  test('the Verilog is that of the generator, with the program in its RAM', async () => {
    const { name, content } = await download('verilog');
    const files = unzipSync(content);
    const text = (file) => new TextDecoder().decode(files[file]);
    expect(name).toBe('hi-verilog.zip');
    expect(text('core.v')).toContain('module core');
    expect(text('testbench.v')).toContain('module testbench');
    expect(text('image.hex').match(/^[\da-f]{4}$/gm)).toHaveLength(32);
  });

  test('byte lanes are a file each', async () => {
    const lanes = unzipSync((await download('lanes')).content);
    expect(Object.keys(lanes)).toEqual(['hi.0.bin', 'hi.1.bin']);
    expect([...lanes['hi.0.bin'].slice(0, 3), lanes['hi.1.bin'][1]]).toEqual([6, 255, 3, 255]);
  });
});

describe('text that is pasted over a whole program', () => {
  const lesson = { document: LESSONS[0].document, lesson: 0 };
  const draft = (name, more) => ({ document: { ...newDocument(name, ''), ...more } });
  test.each([
    ['numbers, over a lesson', '9 -1 3', lesson, 'pasted.txt'],
    ['macros, over a lesson', 'start: .prn x', lesson, 'pasted.oisc'],
    ["Subleq's data line, over a lesson", 'a b\n. a:1 b:2', lesson, 'pasted.asq'],
    ['macros, over pasted Subleq', '.prn x', draft('pasted.asq'), 'pasted.oisc'],
    ['a task', 'version = 1\n[[case]]', draft('pasted.asq'), 'pasted.toml'],
    ['C, over assembly', 'int main() {}', draft('untitled.oisc'), 'pasted.c'],
    ['numbers, over C', '9 -1 3', draft('untitled.c'), 'pasted.txt'],
    ['a revision of the lesson', `${String(lesson.document.content)}\n0 0`, lesson, undefined],
    ['macros, over new assembly', '.prn x', draft('untitled.oisc'), undefined],
    ['numbers, over Subleq', '9 -1 3', draft('greeting.asq'), undefined],
    [
      'numbers, with a machine chosen',
      '9 -1 3',
      draft('untitled.oisc', { machine: 'addleq' }),
      undefined,
    ],
    ["anything, over the user's own file", '9 -1 3', { ...draft('mine.bbj'), id: 'a' }, undefined],
  ])('%s', (_, text, work, name) => {
    expect(nameForPasted(text, work)).toBe(name);
  });
});

// The 2009 language. The expected images are those of Mazonka's bbjasm.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { formatClassicListing } from '../../src/assembler/layout/listing.ts';
import { errorsOf, filesOf, imageOf } from './support.js';

const folder = new URL('../cases/bitbitjump/images/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), 'utf8');

test.each(readdirSync(folder).filter((name) => name.endsWith('.bbj')))('%s', (name) => {
  const words = read(name.replace('.bbj', '.run')).trim().split(/\s+/);
  expect(imageOf(read(name))).toBe(words.join(' '));
});

test.each([
  ['a sign starts the next word', 'p:0 p-1', '0 0 -1'],
  ['hex is a number and a name', 'x10:0x10', '0 0 96'],
  ['only the first ?? is the word size', '?? ??', '32 64 96'],
  ['the unsigned spelling', '4294967295 0', '-1 0 96'],
  ['the last of two conditional lines', '0 a\n:a:1 1\n:a:2 2', '0 96 96 2 2 192'],
  ['a label wins over a conditional line', 'a:0 a\n:a:1 1', '0 0 96'],
  ['an unused argument links nothing', '.m a\n.def m X\n0 0\n.end\n:a:1 1', '0 0 96'],
  ['a label hides a parameter, but not after a quote', ".m 5\n.def m X\n0 X:X'X\n.end", '0 37 96'],
  ['? counts from where it ends up', '.m ?\n.def m X\nX X X\n.end', '32 64 96'],
  ['a listed name need not exist', '.m\n.def m : gone\n0 0\n.end', '0 0 96'],
  [
    'a macro may be named as a directive is',
    '.word 7\n.if 1\n.def word X\nX X\n.end\n.def if X\nX 0\n.end',
    '7 7 96 1 0 192',
  ],
  [
    'even as the directives that choose the machine',
    '.machine 7\n.def machine X\nX X\n.end',
    '7 7 96',
  ],
])('%s', (_, source, image) => {
  expect(imageOf(source)).toBe(image);
});

test.each([
  ['words past the third', '1 2 3 4', '1 2 3'],
  ['a remark after the operands', '1 2 // copy', '1 2 96'],
  ['a remark after arguments', '.m 1 "one"\n.def m X\nX X\n.end', '1 1 96'],
  ['a bit on the last argument', ".m 1'2\n.def m X\nX X\n.end", '1 1 96'],
  ['all that follows a stray .end', '1 2\n.end\nnotes!', '1 2 96'],
  ['a conditional line in a macro', '.m\n.def m\n1 2\n:a:3 4\n.end', '1 2 96'],
  ['a missing last .end', '.m\n.def m\n1 2', '1 2 96'],
])('%s is ignored, with a warning', (_, source, image) => {
  const assembly = assemble(source);
  expect(assembly.image.cells.join(' ')).toBe(image);
  expect(assembly.warnings).toHaveLength(1);
});

test('?? is one digit at 8 bits', () => {
  expect(imageOf('.m_??_x\n.def m_8_x\n?? 0\n.end', { wordSize: 8 })).toBe('8 0 24');
});

test("the image's end must fit a positive word", () => {
  expect(imageOf('0 0\n'.repeat(5), { wordSize: 8 })).toMatch(/ 120$/);
  expect(errorsOf('0 0\n'.repeat(6), { wordSize: 8 })).toEqual([
    '6:1 the image takes 18 words, but 8-bit words can address only 15 (choose a larger word size)',
  ]);
});

test('the -t listing numbers local labels as bbjasm does', () => {
  const source = ".def m X\nz:X'1 a 2?\nb:.n\na:0 z\n.end\n.def n\n0 u:0 u\n.end\ny:x:.m x";
  expect(formatClassicListing(assemble(source))).toBe("_2:x:y:0'1 192 2?\n0 _4:0 128\n_1:0 0 ?\n");
});

describe('.include', () => {
  const main = { name: 'src/main.bbj', text: '.include a file.bbj # why\n' };
  const options = (contents) => ({ files: filesOf(contents), includePaths: ['path'] });

  test('looks beside the file, in the working folder, and on the path', () => {
    const onPath = { 'path/a file.bbj': '3 3' };
    const inFolder = { ...onPath, 'a file.bbj': '2 2' };
    expect(imageOf(main, options({ ...inFolder, 'src/a file.bbj': '1 1' }))).toBe('1 1 96');
    expect(imageOf(main, options(inFolder))).toBe('2 2 96');
    expect(imageOf(main, options(onPath))).toBe('3 3 96');
  });

  test("takes a program's own lib.bbj before ours", () => {
    const files = filesOf({ 'lib.bbj': '.def out X\nX 9\n.end' });
    expect(imageOf('.out 1\n.include lib.bbj', { files })).toBe('1 9 96');
    expect(imageOf('0 0\n.include lib.bbj\n.include lib')).toBe('0 0 96');
  });

  test("another file's label `data` does not make a source the textbook notation", () => {
    expect(imageOf('data 1\n.include a', { files: filesOf({ a: 'data:0 0' }) })).toBe(
      '96 1 96 0 0 192',
    );
  });

  test('reports a missing file alone', () => {
    expect(errorsOf('.include gone\n.itsMacro')).toEqual([
      expect.stringMatching(/^1:10 cannot find the file 'gone'/),
    ]);
  });
});

test('pasted characters are made plain, except in strings', () => {
  expect(imageOf('A:A’1\u00a0−1\t–1')).toBe('1 -1 -1');
  expect(imageOf('.word "’" “a” (‘b’)')).toBe('226 128 153 97 98');
});

// Sources in other people's conventions: the plain dialect, joined files and foreign languages.
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { formatListing, formatSymbolMap } from '../../src/assembler/layout/listing.ts';
import { usesMnemonicsOf } from '../../src/assembler/parse/recognise.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { diagnosticsOf, errorsOf, filesOf, imageOf } from './support.js';

const machine = 'subleq';

describe('the plain dialect', () => {
  test.each([
    ['x -1 3\nx:110 y:111 z:0', '3 -1 3 110 111 0'],
    ['x, -1, 3\nx: 7', '3 -1 3 7'],
    ['x,-1\nx: 7', '3 -1 3 7'],
    ['x -1 ; one; two\nx x # two\nx: 7 // three', '6 -1 3 6 6 6 7'],
    ['x+1 x-1 x + 2\nx: 0', '4 2 5 0'],
    ['x\nx: 0', '3 3 3 0'],
    ['9 -1\n9 9 -1', '9 -1 3 9 9 -1'],
    ['a: 1 -2\n3 4\n5', '1 -2 3 4 5'],
    ['p: q\nq: p\np', '1 0 0'],
    ['loop: x x\nx: 0', '3 3 3 0'],
    ['a:\n5\nb: "hi" 0', '5 104 105 0'],
    ['. 1 -2\n.x: 3', '1 -2 3'],
    ['1 2 3 4 -5', '1 2 3 4 -5'],
    ["0x10 'a' ?", '16 97 3'],
    ['.def m X\nX -1\n.end\n.m 7', '7 -1 3'],
    ['subleq x -1\nx: 5', '3 -1 3 5'],
  ])('%j', (source, image) => {
    expect(imageOf(source, { machine, dialect: 'plain' })).toBe(image);
  });

  test('? may mean this word', () => {
    const options = { machine, dialect: 'plain', questionMark: 'this' };
    expect(imageOf('0 -1 ?+1\n0 0', options)).toBe('0 -1 3 0 0 6');
  });

  test('the warning about a subtraction names it', () => {
    const [{ hint }] = assemble('x -1 3\n. x:0', { machine }).warnings;
    expect(hint).toContain("`dialect: 'plain'`");
  });
});

describe('without a chosen dialect', () => {
  test.each([
    ['commas', 'c, -1, next\nnext:\nz, z, -1\nc: 99\nz: 0', '6 -1 3 7 7 -1 99 0'],
    ['bare numbers', 'subleq ch, -1\nsubleq z, z, -1\nch:\n89\nz:\n0', '6 -1 3 7 7 -1 89 0'],
    ['slashes', "// it's plain\nx -1 3 // print\nx: 5", '3 -1 3 5'],
    ["slashes in Mazonka's", 'x (-1); x // print; clear\n. x:5', '6 -1 3 6 6 6 5'],
    ['slashes and dotted data', 'x // clear\n. x:5', '3 3 3 5'],
  ])('%s are recognised', (_, source, image) => {
    const assembly = assemble(source, { machine });
    expect([assembly.image.cells.join(' '), assembly.warnings]).toEqual([image, []]);
  });

  test.each([
    ['x; x # a, b // c\n. x:0', '6 6 3 6 6 6 0'],
    ["','; '/' '/'", '44 44 3 47 47 6'],
    ['1;. "a,\n//"', '1 1 3 97 44 10 47 47'],
    ['(min(1, 2)); 3', '1 1 3 3 3 6'],
    ['1; .word 1, 2\nx: .word 3, 4', '1 1 3 1 2 3 4'],
    ['.include a//b; 2', '1 1 3 2 2 6'],
  ])("%j stays in Mazonka's dialect", (source, image) => {
    expect(imageOf(source, { machine, files: filesOf({ 'a/b': '1' }) })).toBe(image);
  });

  test('a comment after a semicolon is an error that names the dialect', () => {
    expect(errorsOf('; prints it\nx (-1)\n. x:1', { machine })[0]).toMatch(
      /^1:3 .*dialect: 'plain'/,
    );
    expect(errorsOf('x; nope\n. x:1', { machine })).toEqual(["1:4 'nope' is not defined"]);
    expect(errorsOf('0 0 ; why', { portable: true })[0]).toContain("a comment starts with '#'");
  });

  test('one stray comma is an error, and does not turn statements into comments', () => {
    expect(errorsOf('1 2; 3 4\n5 6\n. 1, 2', { machine })).toEqual([
      expect.stringMatching(/^3:4 expected a value.*dialect: 'plain'/),
    ]);
  });
});

test('a chosen dialect wins over the machine and the text', () => {
  expect(imageOf('1 -1', { machine, dialect: 'bitbitjump' })).toBe('1 -1 3');
  expect(imageOf('1; 2', { machine, portable: true, dialect: 'subleq' })).toBe('1 1 3 2 2 6');
  expect(errorsOf('1, 2, 3', { machine, dialect: 'subleq' })).toHaveLength(1);
  expect(errorsOf('inc 0', { machine, dialect: 'counter' })).toEqual([
    "the dialect counter cannot describe a program for subleq (use `machine: 'minsky'`)",
  ]);
});

test.each([
  ['; one letter\nsubleq q, -1\nq: data 113', true],
  ['start: SUBLEQ a b', true],
  ['subleq: 0 0\nsubleq 0', false],
  ['# subleq a b\n0 0', false],
])('whether %j uses the mnemonic of Subleq', (text, expected) => {
  expect(usesMnemonicsOf(text, findMachine(machine))).toBe(expected);
});

describe('joined sources', () => {
  const sourcesOf = (...texts) => texts.map((text, index) => ({ name: `part${index}`, text }));

  test.each([
    [['p (-1)\nZ Z (-1)\n', '. p:80 Z:0\n']],
    [['subleq p, -1\n', 'p: 80 ; the notation of the first file holds here too\n']],
    [['a, -1, 3\n', 'a: 5\n']],
    [['.m a\n.def m X\n', 'X X\n.end\na:\n', '. 5\n']],
    [['a a\n', '.wordsize 8\n. a:255\n']],
  ])('%j give the image of their concatenation', (texts) => {
    expect(imageOf(sourcesOf(...texts), { machine })).toBe(imageOf(texts.join(''), { machine }));
  });

  test('an error names its own file and line', () => {
    const [{ span }] = diagnosticsOf(sourcesOf('1\n2\n', 'nowhere\n'), { machine });
    expect([span.file.name, span.start]).toEqual(['part1', 0]);
  });

  test.each([
    ['p (-1)', '. p:80'],
    ['.show', '.def show\n.end'],
  ])('%j suggests joining the file that defines the name', (source, other) => {
    const [{ hint }] = diagnosticsOf(source, { machine, otherSources: sourcesOf('1', other) });
    expect(hint).toMatch(/^part1 defines it.*`join`/);
  });
});

describe('a foreign language', () => {
  const sblasm = '; One letter.\n.equ OUT -1\n sble w OUT\n sble z z -1\nw: .word 87\nz: .word 0';
  test.each([
    ['subleq', sblasm, /^3:2 .*sblasm/],
    ['bitbitjump', sblasm, /^3:2 .*sblasm/],
    ['subleq', '; Stops.\n.include "standard.inc.asq"\nexit', /^2:1 .*sblasm/],
    ['bitbitjump', '.pragma N=143\nv (-1)\n. v:41', /^1:1 .*ceal/],
    ['rssb', '.option dumb\nrssb $a', /^1:1 .*BatchDrake/],
    ['rssb', 'rssb c\nrssb $out\nc:\nrssb 1', /^2:6 .*BatchDrake/],
  ])('is named in one message, on %s: %j', (name, source, message) => {
    expect(errorsOf(source, { machine: name })).toEqual([expect.stringMatching(message)]);
  });

  test('is not suspected of a program that has such a name of its own', () => {
    expect(errorsOf('sble x\n. sble:0', { machine })).toEqual(["1:6 'x' is not defined"]);
  });
});

test.each(['sub\\main.oisc', 'C:\\work\\sub\\main.oisc'])(
  'an include is found beside %s, before one in the working folder',
  (name) => {
    const files = filesOf({ 'sub/x': '.word 1', 'C:/work/sub/x': '.word 1', x: '.word 2' });
    expect(imageOf({ name, text: '.include x' }, { files })).toBe('1');
  },
);

test('escape codes in names and comments do not reach a listing or a symbol map', () => {
  const source = { name: 'a\x1b[2J\nb', text: 'l x\x1b[31m\nm 2 1 # \x1b]0;title\x07\x9b' };
  const assembly = assemble(source, { machine: 'path-selector' });
  for (const text of [formatListing(assembly), formatSymbolMap(assembly)])
    expect(text).toMatch(/^\P{Cc}+\n$/u);
});

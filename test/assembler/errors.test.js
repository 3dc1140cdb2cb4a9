import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { DEFAULT_LIMITS } from '../../src/assembler/limits.ts';
import { diagnosticsOf, errorsOf, filesOf, summarise } from './support.js';

test.each([
  ['loop:0 lopo', "1:8 'lopo' is not defined (did you mean 'loop'?)"],
  ['0 ZER0', "1:3 'ZER0' is not defined (did you mean 'ZERO'?)"],
  ['0x1F 0', "1:2 'x1F' is not defined (if this is a number, put it in brackets: (0x1F))"],
  ['.cpoy 0 0', "1:2 there is no macro or directive 'cpoy' (did you mean '.copy'?)"],
  [
    '.include lib.te\n.goto 0',
    "2:2 there is no macro or directive 'goto' (lib.te was not found, so the standard library stands in; give its folder with `includePaths`)",
  ],
  [
    '.machine djn\n.deref 0 0',
    "2:2 there is no macro or directive 'deref' (djn has no standard library)",
  ],
  ['.machine djn\n.wrod 0', "2:2 there is no macro or directive 'wrod' (did you mean '.word'?)"],
  [
    '.machine bitbitjump-pc0\n.prx 0 0',
    "2:2 there is no macro or directive 'prx' (the standard library has it on other machines, but not on bitbitjump-pc0)",
  ],
  [
    'a: subleq a a',
    "1:4 'subleq' is not defined (this is being assembled for bitbitjump; if it is for subleq, give `machine: 'subleq'` or write '.machine subleq')",
  ],
  [
    '.machine subleq\nsubleq 0, 0\nJUMP 0',
    "3:1 expected 'subleq' or 'data', but found 'JUMP' (a macro or a directive starts with a dot: .jump)",
  ],
  ['.copy 0', "1:1 '.copy X Y' takes 2 arguments, but has 1 here"],
  ['a:0 0\na:0 0', "2:1 'a' is defined twice"],
  ['.def m\n.end\n.def m\n.end', "3:6 the macro 'm' is defined twice"],
  [
    '.m\n.def m\nx 0\n.end\nx:0 0',
    "3:1 'x' is not a label, a parameter or a listed name of the macro 'm' (list it after the colon: .def m ... : x)",
  ],
  [
    '5',
    "1:1 an instruction of bitbitjump is 'A B [C]', but this has 1 operand (if it is data, write '.word' before it)",
  ],
  ['0+1 0', "1:2 expected an operand, but found '+' (arithmetic goes in brackets: (a+1))"],
  ['0 (1 +)', "1:7 expected a value, but found ')'"],
  ['0 é', "1:3 expected an operand, but found 'é' (U+00E9)"],
  ['.word "a', '1:7 this string has no closing quote'],
  ['a:0 (1 / a)', '1:6 division by zero'],
  ['a: .rep i 9\n0 (i / a)\n.endrep', '2:4 division by zero'],
  ['.equ a b\n.equ b a', "1:6 'a' is defined in terms of itself"],
  [
    '.if a\n.endif\na:',
    "1:1 '.if' needs a constant, but 'a' is not known until the program is laid out",
  ],
  ['.rep 2\n0 0', "1:1 this '.rep' has no '.endrep'"],
  ['.rep 2\n.endif', "2:1 expected '.endrep', but found '.endif'"],
  ['.else', "1:1 this '.else' has no '.if'"],
  ['a:.assert a > 0, "too early"', '1:1 too early'],
  ['.align 5', '1:1 5 is not a whole number of words (addresses count bits here, 32 to a word)'],
  ['0 0\n.org 32', '2:1 address 32 lies behind; the program has reached 96'],
  ['.wordsize 12', '1:1 bitbitjump has no word size 12 (choose one of 8, 16, 32, 64)'],
  ['.machine bitbitjump-packed\n0 (1 << 21)', '2:1 2097152 does not fit an operand of 21 bits'],
])('%j', (source, error) => {
  expect(errorsOf(source)).toEqual([error]);
});

test("in Mazonka's Subleq, a subtraction that looks like a negative value gets a warning", () => {
  const warningsOf = (line) =>
    assemble(`${line}\n. Z:0`, { machine: 'subleq' }).warnings.map(summarise);
  expect(warningsOf('Z Z -1')).toEqual([expect.stringMatching(/^1:3 this is one value.*\(-1\)/)]);
  expect(warningsOf('. 5 -1')).toHaveLength(1);
  for (const line of ['Z Z (-1)', 'Z Z-1', 'Z Z - 1', '. -1 a:-1'])
    expect(warningsOf(line)).toEqual([]);
});

test('every independent error comes in one run, and none that only follows from another', () => {
  const source = 'a: 1 (\n.nope a\n0 missing\na a\n.equ n (\n0 n\n.m\n.m\n.def m\n0 (1/0)\n.end';
  expect(errorsOf(source).map((error) => error.split(' ')[0])).toEqual([
    '1:7',
    '2:2',
    '3:3',
    '5:9',
    '10:4',
  ]);
});

test('an error in a macro shows the chain of calls', () => {
  const [{ notes }] = diagnosticsOf(
    '.outer\n.def outer\n  .inner\n.end\n.def inner\n.error "no"\n.end',
  );
  expect(notes.map(summarise)).toEqual([
    "3:3 in the macro 'inner', used here",
    "1:1 in the macro 'outer', used here",
  ]);
});

test('an error in a linked part of the library names the line that needs it', () => {
  const options = { limits: { macroDepth: 1 } };
  const [{ span, notes }] = diagnosticsOf('0 0\n0 _prn', options);
  expect(span.file.name).toMatch(/^stdlib/);
  expect(summarise(notes.at(-1))).toBe('2:1 in a part of the library that is needed here');
});

test('a number that does not fit wraps, with a warning', () => {
  const { warnings } = assemble('300 255', { wordSize: 8 });
  expect(warnings.map(summarise)).toEqual(['1:1 300 does not fit 8 bits, and becomes 44']);
});

describe('limits', () => {
  const doubling = (line) =>
    Array.from({ length: 50 }, (_, n) => `.def m${n}\n.m${n + 1}\n.m${n + 1}\n.end\n`).join('') +
    `.def m50\n${line}\n.end\n.m0`;
  const small = { limits: { expansion: 50_000 } };
  const includes = (count) => ({
    read: (name) => (name < 60 ? `.include ${Number(name) + 1}\n`.repeat(count) : ''),
  });

  test.each([
    ['recursion', '.def a\n.a\n.end\n.a', {}, 'macros nest deeper than the limit of 10000'],
    ['doubling', doubling('0 0'), small, 'expands past the limit of 50000'],
    ['doubling of nothing', doubling(''), small, 'expands past the limit'],
    ['doubling of an error', doubling('.error "no"'), {}, 'no'],
    ['an empty repetition', '.rep 1 << 60\n.endrep', small, 'expands past the limit'],
    ['fresh constants', '.rep i 1 << 30\n=i 0\n.endrep', small, 'expands past the limit'],
    ['a long expression', `.rep i 9000\n0 (i${'+1'.repeat(99)})\n.endrep`, small, 'expands past'],
    ['huge words', '.equ n (a + (1 << 99999))\na: .rep 999\nn n\n.endrep', small, 'expands past'],
    ['zeros', '.zero 1 << 40', {}, 'the image grows past the limit'],
    ['alignment', '0 0\n.align 1 << 2000', {}, 'the image grows past the limit'],
    ['brackets', `0 ${'('.repeat(9999)}`, {}, 'nests deeper than the limit of 256'],
    ['blocks', '.if 1\n'.repeat(999), {}, 'blocks nest deeper than the limit of 256'],
    ['a long sum', `0 (1${'+1'.repeat(50_000)})`, {}, 'nests too deeply'],
    ['squaring', '.def s X\n.s (X*X)\n.end\n.s 3', {}, 'larger than the limit of 131072 bits'],
    [
      'a cycle of includes',
      '.include a',
      { files: filesOf({ a: '.include ./b', b: '.include x/../a' }) },
      'a -> b -> a',
    ],
    [
      'deep includes',
      '.include 0',
      { files: includes(1), limits: { includeDepth: 9 } },
      'limit of 9',
    ],
    ['doubling includes', '.include 0', { files: includes(2), ...small }, 'expands past the limit'],
    ['errors', '!\n'.repeat(999), {}, 'stopped at the limit of 100 errors in source'],
  ])('%s', (_, source, options, message) => {
    expect(errorsOf(source, options).at(-1)).toContain(message);
  });

  test("running out in the library's code blames the line that uses it, and says what to do", () => {
    const errors = errorsOf('.rep 999\n.mul x x x\n.endrep\nx:0 0', small);
    expect(errors).toEqual([
      expect.stringMatching(/^2:1 the program expands .* `limits.expansion`/),
    ]);
  });

  test('the default expansion has room for 30,000 additions on BitBitJump', () => {
    const source = `${'.add x y x\n'.repeat(300)}x:0 y:1`;
    const limits = { expansion: DEFAULT_LIMITS.expansion / 100 };
    expect(assemble(source, { limits }).image.cells.length).toBeGreaterThan(300 * 300);
  });

  test('an argument that doubles at each level takes linear work', () => {
    const source =
      '.def d X n\n.if n\n.d (X+X-X) (n-1)\n.else\nX X\n.endif\n.end\n0 0\na: .d a 200';
    expect([...assemble(source, small).image.cells]).toEqual([0, 0, 96, 96, 96, 192]);
  });
});

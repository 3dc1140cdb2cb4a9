import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { errorsOf } from './support.js';

const options = { machine: 'sic1' };
const bytesOf = (source) =>
  [...assemble(source, options).image.cells].map((it) => it & 255).join(' ');

test.each([
  ['subleq 1 2', '1 2 3'],
  ['subleq 1,2, 255, ; a comma after the last is tolerated', '1 2 255'],
  ['subleq @MAX @IN @OUT\nsubleq @HALT 0', '252 253 254 255 0 6'],
  ['@a: @b:subleq @c: @a, @d:@b @e:\n.data @c @d @e', '0 0 3 0 1 2'],
  ['.data 1 @end:\n.data @end', '1 1'],
  ['@1st×#.é: .data @1st×#.é @w\n@w:', '0 2'],
  ['.data 0\n@a: .data -@a -@a-5 @a+254 @a-1', '0 255 250 255 0'],
  ['@a: .data -@a -@a+1', '0 1'],
  ['.data -128 127 007', '128 127 7'],
  [String.raw`.data 'a' -'a' ';' '"' '\'' '\n' '\0' '\\'`, '97 159 59 34 39 10 0 92'],
  [String.raw`.data "a;\"" -"a" ""`, '97 59 34 0 159 0 0'],
])('%j', (source, bytes) => {
  expect(bytesOf(source)).toBe(bytes);
});

test.each([
  ['subleq 1', "1:1 'subleq' takes 2 or 3 arguments, but has 1 here"],
  ['subleq 1 2 3 4', 'but has 4 here'],
  ['subleq 256 0', '1:8 an address must lie from 0 to 255'],
  ['subleq -1 0', 'an address must lie'],
  ['.data 128', '1:7 a value must lie from -128 to 127'],
  ['.data', 'expected a value'],
  ["subleq 'a' 0", 'expected a number or a reference'],
  ['subleq x 0', "a reference starts with '@'"],
  ['subleq 0x10 0', 'expected a blank or a comma'],
  ['subleq 1,,2', 'expected a number or a reference'],
  ['subleq@IN 0', "expected a blank after 'subleq'"],
  ['SUBLEQ 0 0', "did you mean 'subleq'?"],
  ['loop: subleq 0 0', "a label starts with '@'"],
  ['.word 5', "expected 'subleq' or '.data'"],
  ['# no comment', "expected 'subleq' or '.data'"],
  ['subleq @a @in\n@a:', "1:12 '@in' is not defined (did you mean '@IN'?)"],
  ['subleq @w @w', "'@w' is not defined"],
  ['@a:\n.data 0\n@a:', "'a' is defined twice"],
  ['@OUT: .data 0', "'@OUT' is predefined"],
  ['@a: .data @a-1', "1:11 '@a-1' lies outside the addresses 0 to 255"],
  ['.data @HALT+1', 'lies outside'],
  ['.data "é"', 'only the ASCII characters'],
  [String.raw`.data '\t'`, 'there is no such escape'],
  [".data 'ab'", 'single quotes hold one character'],
  ['.data "a', 'no closing quote'],
  ['!.data 0', "it needs a 'subleq'"],
  [`${'subleq 0 0\n'.repeat(84)}.data 1 2`, '85:1 a program may have 253 bytes'],
])('%j is refused', (source, error) => {
  expect(errorsOf(source, options)[0]).toContain(error);
});

test('a program may have 253 bytes', () => {
  expect(assemble(`${'subleq 0 0\n'.repeat(84)}.data 1`, options).image.cells).toHaveLength(253);
});

test('! sets a breakpoint, and labels lose their @', () => {
  const { breakpoints, symbols } = assemble('subleq 0 0\n ! @here: subleq 0 0', options);
  expect([breakpoints, [...symbols]]).toEqual([[3], [['here', 3]]]);
});

test('a .oisc source keeps the portable rules, unless it is in the language of the game', () => {
  const build = (text) => [...assemble({ name: 'a.oisc', text }, options).image.cells];
  expect(build('x x\nx: .word (2 * 3)')).toEqual([3, 3, 3, 6]);
  expect(build('subleq @x @x\n@x: .data 6')).toEqual([3, 3, 3, 6]);
});

test('any text gives an image or a diagnostic', () => {
  const word = fc.constantFrom(
    ...`subleq .data @a @a: @IN -@a +1 0 -1 300 ' " \\ , ; ! é`.split(' '),
    ' ',
    ' ',
    '\n',
  );
  const outcomes = new Set();
  const check = (words) => {
    try {
      outcomes.add(typeof bytesOf(words.join('')));
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      outcomes.add('diagnostic');
    }
  };
  fc.assert(fc.property(fc.array(word), check), { seed: 5, numRuns: 500 });
  expect(outcomes.size).toBe(2);
});

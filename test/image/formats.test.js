import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';
import { IMAGE_FORMATS, isBinaryFormat } from '../../src/image/formats.ts';
import { imageOf } from '../../src/image/image.ts';
import { readImage } from '../../src/image/read.ts';
import { writeImage } from '../../src/image/write.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { configure } from '../../src/machines/target.ts';
import { SAVED_AS } from '../support/saved-as.js';

const subleq = (wordSize) => configure(findMachine('subleq'), { wordSize });
const bytes = configure(findMachine('bytebytejump'));
const read = (content, wordSize = 16, format) =>
  Array.from(readImage(content, subleq(wordSize), { name: 'a.sq', format }).cells);

function errorsOf(...args) {
  try {
    return read(...args);
  } catch (error) {
    return renderDiagnostics(error.diagnostics).match(/^.*error: .*/gm);
  }
}

describe('reading', () => {
  test.each([
    ['white space', ' 1\t2\n\n-1'],
    ['commas', '1,2, -1,\n'],
    ['an unsigned -1', '1 2 65535'],
    ['signs and leading zeros', '+1 002 -01'],
    ['#OUT', '1 2 #OUT \n'],
    ['#IN at the start of a line', '1 2\n#IN\n'],
    ['comments', '# 7 7 7\n#{pc:0}\n1 2 # two\n#INPUT\n#no more words\n-1# end'],
    ['pasted blanks and minus signs', '1\u00a02\u2009−1'],
  ])('%s', (_, text) => expect(read(text)).toEqual([1, 2, -1]));

  test.each(Object.entries(SAVED_AS))('saved as %s', (_, save) => {
    expect(read(save('# café\n1 2\n-1\n'))).toEqual([1, 2, -1]);
  });

  test('the ends of each range', () => {
    expect(read('-128 127 128 255', 8)).toEqual([-128, 127, -128, -1]);
    expect(read('-2147483648 4294967295', 32)).toEqual([-(2 ** 31), -1]);
    expect(read('-9223372036854775808 18446744073709551615', 64)).toEqual([-(2n ** 63n), -1n]);
    expect(read(`-${'9'.repeat(400)} 65535`, Infinity)).toEqual([1n - 10n ** 400n, 65535n]);
  });

  test.each([
    ['256', 8],
    ['-129', 8],
    ['4294967296', 32],
    ['18446744073709551616', 64],
    ['-9223372036854775809', 64],
  ])('%s is too large for %i bits', (word, bits) => {
    expect(errorsOf(`0\n0 ${word}`, bits)).toEqual([
      `a.sq:2:3: error: ${word} does not fit a word of ${bits} bits`,
    ]);
  });

  test('every stray token is an error with its position', () => {
    expect(errorsOf('1 2x -\n0x10 1.5 3-4\n5,,6 #Z 7 \n')).toEqual([
      "a.sq:1:3: error: '2x' is not a decimal number",
      "a.sq:1:6: error: '-' is not a decimal number",
      "a.sq:2:1: error: '0x10' is not a decimal number",
      "a.sq:2:6: error: '1.5' is not a decimal number",
      "a.sq:2:10: error: '3-4' is not a decimal number",
      'a.sq:3:4: error: a word is missing between the commas before this one',
      "a.sq:3:6: error: '#Z' is a name that the image's assembler could not resolve",
    ]);
  });

  test('a raw image must hold whole words', () => {
    expect(errorsOf(Uint8Array.of(1, 2, 3), 16, 'raw')).toEqual([
      'error: a.sq has 3 bytes, which is not a whole number of 2-byte words',
    ]);
  });

  test('limits', () => {
    expect(errorsOf('1'.repeat(100_001), Infinity)[0]).toMatch('limit of 100000 digits');
    expect(errorsOf(new Uint8Array(2 ** 26 + 1), 8, 'raw')).toEqual([
      'error: a.sq passes the limit of 67108864 cells in an image',
    ]);
  });

  test("Verilog's comments", () => {
    expect(read('// boot\n0001 ffFF // halt', 16, 'readmemh')).toEqual([1, -1]);
  });
});

test('writing', () => {
  const write = (format) => Buffer.from(writeImage(imageOf(subleq(16), [1, 258, -1, -2]), format));
  expect(String(write('decimal'))).toBe('1 258 -1\n-2\n');
  expect(String(write('readmemh'))).toBe('0001 0102 ffff\nfffe\n');
  expect(String(write('binary'))).toBe(
    '0000000000000001 0000000100000010 1111111111111111\n1111111111111110\n',
  );
  expect([...write('raw')]).toEqual([1, 0, 2, 1, 255, 255, 254, 255]);
  expect(() => writeImage(imageOf(subleq(Infinity), []), 'raw')).toThrow('words of a fixed size');
});

const targets = fc.constantFrom(subleq(8), subleq(16), subleq(32), subleq(64), bytes);
const formats = fc.constantFrom(...IMAGE_FORMATS);

test('every format reads back what it wrote', () => {
  const words = fc.array(fc.bigInt(-(2n ** 63n), 2n ** 63n));
  const property = fc.property(targets, formats, words, (target, format, values) => {
    const image = imageOf(target, values);
    expect(readImage(writeImage(image, format), target, { format }).cells).toEqual(image.cells);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('every format reads back what it wrote, however long its lines and however it was saved', () => {
  const words = fc.array(fc.constantFrom(0n, 0n, 0n, -1n, 10n, 2n ** 31n, -(2n ** 63n)), {
    maxLength: 40,
  });
  const textFormats = formats.filter((format) => !isBinaryFormat(format));
  const ways = fc.constantFrom(...Object.values(SAVED_AS));
  const lengths = fc.option(fc.integer({ min: 1, max: 9 }), { nil: undefined });
  const check = (target, format, values, perLine, save) => {
    const image = imageOf(target, [1, ...values]);
    const text = String(Buffer.from(writeImage(image, format, { perLine })));
    expect(readImage(save(text), target, { format }).cells).toEqual(image.cells);
  };
  fc.assert(fc.property(targets, textFormats, words, lengths, ways, check), {
    seed: 3,
    numRuns: 400,
  });
});

test('the fast reader of bytes agrees with the reader of text', () => {
  const pieces = [...'0019af-,,  \n\r\t'.split(''), '255', '65535', '32768', '4294967295'];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
  const lists = fc.constantFrom('decimal', 'binary', 'readmemh');
  const outcome = (content, target, format) => {
    try {
      return readImage(content, target, { format }).cells;
    } catch (error) {
      return error.message;
    }
  };
  const check = (target, format, text) => {
    expect(outcome(Buffer.from(text), target, format)).toEqual(outcome(text, target, format));
  };
  fc.assert(fc.property(targets, lists, texts, check), { seed: 4, numRuns: 3000 });
});

describe('gives an image or a diagnostic', () => {
  const pieces = [
    ...'0123456789 \n\r\t,-+#/xf−\u00a0\ufeff\0@*_:;=%[]'.split(''),
    ...'#IN #OUT // /* */ .. -- END 99999999999999999999'.split(' '),
  ];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 });
  const maxCells = 1000;
  function check(target, format, content) {
    try {
      const { cells } = readImage(content, target, { format, maxCells });
      expect(cells.length).toBeLessThanOrEqual(maxCells);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      expect(renderDiagnostics(error.diagnostics)).toContain('error: ');
    }
  }

  test('for any file', () => {
    const property = fc.property(targets, formats, fc.oneof(texts, fc.uint8Array()), check);
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });

  test('for any damage to a good file', () => {
    const damage = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 3 });
    const edit = (target, format, place, length, inserted) => {
      const text = Buffer.from(writeImage(imageOf(target, [7, 0, 0, 0, 0, -1]), format));
      const at = place % text.length;
      const parts = [text.subarray(0, at), Buffer.from(inserted), text.subarray(at + length)];
      check(target, format, Buffer.concat(parts));
    };
    const property = fc.property(targets, formats, fc.nat(), fc.nat(4), damage, edit);
    fc.assert(property, { seed: 5, numRuns: 3000 });
  });
});

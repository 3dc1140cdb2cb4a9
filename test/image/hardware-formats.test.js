import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';
import { headerOf } from '../../src/image/headers.ts';
import { imageOf } from '../../src/image/image.ts';
import { laneCountOf, laneFileName } from '../../src/image/lanes.ts';
import { readImage } from '../../src/image/read.ts';
import { writeImage } from '../../src/image/write.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { configure } from '../../src/machines/target.ts';
import { SAVED_AS } from '../support/saved-as.js';
import { seededRandom } from '../support/seeded.js';
import { lacks } from '../support/tools.js';

const subleq = (wordSize, memoryCells) =>
  configure(findMachine('subleq'), { wordSize, memoryCells });
const sample = imageOf(subleq(16), [1, 258, -1, 0, 0, 0, 0, -2]);
const write = (format, options, image = sample) => Buffer.from(writeImage(image, format, options));

function read(format, content, warn) {
  try {
    return Array.from(readImage(content, subleq(16), { name: 'a', format, warn }).cells);
  } catch (error) {
    return renderDiagnostics(error.diagnostics)
      .match(/^.*error: .*/gm)
      .join('\n');
  }
}

describe('writing', () => {
  test.each([
    ['decimal', 1, '1\n258\n-1\n0\n0\n0\n0\n-2\n'],
    ['readmemh', 5, '0001 0102 ffff 0000 0000\n0000 0000 fffe\n'],
    ['logisim', undefined, 'v2.0 raw\n0001 0102 ffff\n4*0000 fffe\n'],
    ['logisim', 4, 'v2.0 raw\n0001 0102 ffff 0000\n0000 0000 0000 fffe\n'],
    ['ihex', undefined, ':1000000001000201FFFF0000000000000000FEFFF1\n:00000001FF\n'],
    ['ihex', 4, ':0800000001000201FFFF0000F6\n:08000800000000000000FEFFF3\n:00000001FF\n'],
    [
      'mif',
      4,
      'WIDTH = 16;\nDEPTH = 8;\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n' +
        '0 : 0001 0102 ffff 0000;\n4 : 0000 0000 0000 fffe;\nEND;\n',
    ],
    [
      'coe',
      4,
      'memory_initialization_radix = 16;\nmemory_initialization_vector =\n' +
        '0001, 0102, ffff, 0000,\n0000, 0000, 0000, fffe;\n',
    ],
  ])('%s, %s to a line', (format, perLine, text) => {
    expect(String(write(format, { perLine }))).toBe(text);
  });

  test('raw-be has the highest byte first', () => {
    expect([...write('raw-be', {}, imageOf(subleq(32), [0x01020304]))]).toEqual([1, 2, 3, 4]);
  });

  test('the ends of 32 bits in decimal', () => {
    const values = [-(2 ** 31), 2 ** 31 - 1, 1_000_000_000, -999_999_999, 10, 9];
    const text = String(write('decimal', { perLine: 6 }, imageOf(subleq(32), values)));
    expect(text).toBe(`${values.join(' ')}\n`);
  });

  test.each([
    ['raw', 2, 'has no lines'],
    ['decimal', 0, 'cannot hold 0 words'],
    ['ihex', 128, 'cannot hold 128 words'],
  ])('%s refuses %i to a line', (format, perLine, message) => {
    expect(() => write(format, { perLine })).toThrow(message);
  });

  test('an image is padded to its RAM, or refused with both sizes', () => {
    expect(String(write('decimal', {}, imageOf(subleq(64, 4), [5])))).toBe('5 0 0\n0\n');
    expect(() => write('raw', {}, imageOf(subleq(16, 2), [1, 2, 3]))).toThrow(
      'needs 3 words, and the memory has 2',
    );
  });
});

describe('byte lanes', () => {
  test.each([16, 32, 64])('at %i bits they interleave to the raw image', (bits) => {
    const image = imageOf(subleq(bits, 4), [0x0102030405060708n, -2n, 128n]);
    const lanes = Array.from({ length: laneCountOf(image.target) }, (_, lane) =>
      write('raw', { lane }, image),
    );
    const interleaved = [0, 1, 2, 3].flatMap((cell) => lanes.map((lane) => lane[cell]));
    expect(interleaved).toEqual([...write('raw', {}, image)]);
  });

  test('a lane is an image of bytes in any format', () => {
    expect(String(write('readmemh', { lane: 1, perLine: 8 }))).toBe('00 01 ff 00 00 00 00 ff\n');
    expect(String(write('mif', { lane: 0 }))).toMatch('WIDTH = 8;');
    expect(() => write('raw', { lane: 2 })).toThrow('there is no byte lane 2');
  });

  test.each([
    ['rom.bin', 'rom.1.bin'],
    ['a.b/rom', 'a.b/rom.1'],
    ['v1.2.ihex', 'v1.2.1.ihex'],
  ])('lane 1 of %s is %s', (name, expected) => expect(laneFileName(name, 1)).toBe(expected));
});

const mif = (settings, entries) => `${settings}\nCONTENT BEGIN\n${entries}\nEND;`;
const coe = (radix, vector) =>
  `; made by hand\nMEMORY_INITIALIZATION_RADIX=${radix}; base\nmemory_initialization_vector=\n${vector}`;

describe("reading other tools' files", () => {
  test.each([
    ['readmemh', '@2 a /* b\n// */ 00_0c @0 1 // @9 1', [1, 0, 10, 12]],
    ['readmemh', '1/**/2 # a /* comment\n3', [1, 2, 3]],
    ['binary', '@1 1111_1111_1111_1110 // -2', [0, -2]],
    ['logisim', 'v2.0 raw\n# a comment\n10*0 ffff 2*a', [...Array(10).fill(0), -1, 10, 10]],
    ['logisim', 'v3.0 hex words addressed\n00: 0001 0002\n04: 0003', [1, 2, 0, 0, 3]],
    [
      'ihex',
      ':020000020001FB\n:0100000007F8\n:0400000500000000F7\n:00000001FF',
      [...Array(8).fill(0), 7],
    ],
    ['ihex', ':020000000102FB\n:02000100FFFE00\n:00000001FF', [258, -2]],
    [
      'mif',
      mif('-- notice\nDEPTH=4;\nWIDTH=16;', '[0..2] : 1 2; % two\nlines % 3:FFFF;'),
      [1, 2, 1, -1],
    ],
    [
      'mif',
      mif('width=16; depth=12; address_radix=uns; data_radix=dec;', '10: -5 10;'),
      [...Array(10).fill(0), -5, 10],
    ],
    ['mif', mif('DEPTH=2; ADDRESS_RADIX=BIN; DATA_RADIX=OCT;', '1: 17;'), [0, 15]],
    ['coe', coe(2, '101,\n; between\n11 1\n;'), [5, 3, 1]],
    ['coe', coe(10, '10, -1, 65535; the end'), [10, -1, -1]],
  ])('%s: %j', (format, text, cells) => expect(read(format, text)).toEqual(cells));

  test("Verilog's unknown digits are 0, with one warning", () => {
    const warnings = [];
    expect(read('readmemh', '1 xxxx 1z', ({ message }) => warnings.push(message))).toEqual([
      1, 0, 16,
    ]);
    expect(warnings).toEqual(["the digits 'x' and 'z' are read as 0"]);
  });

  test.each([
    ['readmemh', '1 /* 2', "a:1:3: error: this comment has no '*/'"],
    ['readmemh', '@g 1', "a:1:1: error: '@g' is not an address"],
    ['readmemh', '0x1f', "'0x1f' is not a hex number"],
    ['readmemh', '@ffffffffff 1', 'passes the limit of 67108864 cells'],
    ['logisim', '1 2', "a:1:1: error: a Logisim image starts with the line 'v2.0 raw'"],
    ['logisim', 'v2.0 raw\na*1 2*10000', "a:2:1: error: 'a*1' is not a run"],
    ['logisim', 'v2.0 raw\n99999999999*0', 'passes the limit'],
    [
      'ihex',
      ':0100000007F9\n:00000001FF',
      'a:1:1: error: this record is damaged: its checksum should be F8',
    ],
    ['ihex', ':0200000007F7\n:00000001FF', 'should hold 2 bytes, not 1'],
    ['ihex', ':0100000007F8', 'may be cut short'],
    ['ihex', ':02000004FFFFFC\n:0100000007F8\n:00000001FF', 'passes the limit'],
    ['mif', mif('WIDTH=8; DEPTH=1;', ''), 'a:1:7: error: the file has words of 8 bits'],
    ['mif', mif('DEPTH=2;', '1: 1 2;'), 'a:3:1: error: this goes past the DEPTH of 2 words'],
    ['mif', mif('WIDTH=16;', ''), "needs 'DEPTH = N;'"],
    ['mif', mif('DEPTH=2;', '0: 1'), "a:4:1: error: a MIF file needs a word or ';'"],
    ['mif', 'DEPTH=2; CONTENT BEGIN 0: 1;', "the file ends before its 'END;'"],
    ['coe', coe(8, '1;'), 'the radix of a COE file is 2, 10 or 16'],
    ['coe', coe(16, '1, 2'), 'may be cut short'],
    ['coe', coe(16, '1, g;'), "a:4:4: error: 'g' is not a hex number"],
  ])('%s refuses %j', (format, text, message) => expect(read(format, text)).toMatch(message));
});

describe('a header tells the format', () => {
  test.each(['logisim', 'ihex', 'mif', 'coe'])('%s, however it was saved', (format) => {
    for (const save of Object.values(SAVED_AS)) {
      expect(headerOf(save(String(write(format))))?.format).toBe(format);
    }
  });

  test.each([':deadbeef00 0 0', '0001 0002', 'width = 3', ''])('%j has none', (text) => {
    expect(headerOf(text)).toBeUndefined();
  });
});

describe.skipIf(lacks('srec_cat'))('srec_cat', () => {
  const convert = (input, from, to) =>
    spawnSync('srec_cat', ['-', ...from, '-o', '-', ...to], { input }).stdout;
  const random = seededRandom(1);
  // At 16 bits this is more than one 64 KB page of Intel HEX.
  const values = Array.from({ length: 33_000 }, () => random.below(2 ** 32));

  test.each([
    ['ihex', 16, '-intel'],
    ['mif', 8, '-mif'],
    ['mif', 16, '-mif'],
    ['mif', 32, '-mif'],
  ])('reads our %s at %i bits, and we read its own', (format, bits, flag) => {
    const image = imageOf(subleq(bits), values);
    const raw = write('raw', {}, image);
    for (const perLine of [undefined, 3]) {
      expect(convert(write(format, { perLine }, image), [flag], ['-binary']).equals(raw)).toBe(
        true,
      );
    }
    // It writes a word's bytes in the order of the input, although it reads them lowest first.
    const bytes = format === 'mif' ? write('raw-be', {}, image) : raw;
    const theirs = convert(bytes, ['-binary'], format === 'mif' ? [flag, String(bits)] : [flag]);
    expect(write('raw', {}, readImage(theirs, image.target, { format })).equals(raw)).toBe(true);
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { disassemble } from '../../src/assembler/disassemble/disassemble.ts';
import { formatListing, formatSymbolMap } from '../../src/assembler/layout/listing.ts';
import { textOf } from '../../src/diagnostics/source.ts';
import { imageOf } from '../../src/image/image.ts';
import { machines } from '../../src/machines/registry.ts';
import { configure, wordSizesOf } from '../../src/machines/target.ts';

function expectRoundTrip(image, portable) {
  const again = assemble(disassemble(image), { portable });
  expect(again.image.cells.join()).toBe(image.cells.join());
  expect(again.image.target).toEqual(image.target);
  expect(again.warnings).toEqual([]);
}

const cell = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -3, max: 40 }) },
  { weight: 4, arbitrary: fc.integer({ min: -9, max: 40 }).map((word) => word * 32) },
  { weight: 3, arbitrary: fc.constant(0) },
  fc.bigInt(-(2n ** 70n), 2n ** 70n),
);

test.each(machines.map((definition) => [definition.name, definition]))(
  'random images of %s come back',
  (_, definition) => {
    const options = fc.record(
      Object.fromEntries(
        Object.entries(definition.options ?? {}).map(([name, { choices }]) => [
          name,
          fc.constantFrom(...choices),
        ]),
      ),
    );
    const settings = fc
      .record({ wordSize: fc.constantFrom(...wordSizesOf(definition)), options })
      // Cryptoleq has no X form without a modulus.
      .filter((chosen) => chosen.options.N !== '0' || chosen.options.cqtype !== 'x');
    const cells = fc.array(cell, { maxLength: 50, size: 'max' });
    fc.assert(
      fc.property(settings, cells, fc.nat(40), fc.boolean(), (chosen, values, zeros, portable) => {
        expectRoundTrip(
          imageOf(configure(definition, chosen), [...values, ...Array(zeros).fill(0)]),
          portable,
        );
      }),
      { seed: 1, numRuns: 40 },
    );
  },
);

const withLibrary = machines.filter(({ notation }) => notation?.library?.includes('portable'));

test.each(withLibrary.map(({ name }) => name))('a program for %s comes back', (machine) => {
  expectRoundTrip(assemble('.out x\n.halt\nx: .word 72', { machine, portable: true }).image, false);
});

test('code and data are told apart, and addresses get labels', () => {
  const { image } = assemble("top: x'3 -1\nx top'33 top\nx: .word 72 105\n.zero 30");
  expect(disassemble(image).split('\n').slice(4)).toEqual([
    "L0:    D192'3 -1",
    "       D192 L0'33 L0",
    'D192:  .cell 72 105',
    '       .org 1216',
    '',
  ]);
});

test("a negative operand gets brackets in Subleq's notation", () => {
  const { image } = assemble('0 (-1) 0', { machine: 'subleq' });
  expect(disassemble(image).split('\n').slice(4)).toEqual(['L0: L0 (-1) L0', '']);
});

const PROGRAM =
  '.def twice X\n.once X\n.once X\n.end\n.def once X\nX -1\n.end\ngo: .twice a\na: .word 7\n';

test('the source map leads from a cell through its macro calls', () => {
  const { sourceMap } = assemble(PROGRAM);
  const { span, call, startsInstruction } = sourceMap.originOf(3);
  expect([textOf(span), startsInstruction]).toEqual(['X -1', true]);
  expect([call.macro, call.start, call.end]).toEqual(['once', 3, 6]);
  expect([textOf(call.parent.span), call.parent.end]).toEqual(['go: .twice a', 6]);
  expect(sourceMap.originOf(4).startsInstruction).toBe(false);
  expect(sourceMap.originOf(7)).toBeUndefined();
});

test('the listing and the symbol map', () => {
  const assembly = assemble(PROGRAM);
  expect(formatSymbolMap(assembly)).toBe('  0 go\n192 a\n');
  expect(formatListing(assembly).split('\n')).toEqual([
    '  0              source:8  go: .twice a',
    '  0              source:2    .once X',
    '  0  192 -1 96   source:6      X -1',
    ' 96              source:3    .once X',
    ' 96  192 -1 192  source:6      X -1',
    '192  7           source:9  a: .word 7',
    '',
  ]);
});

test("SIC-1's is in the game's language, with its ports by name", () => {
  const source = 'subleq @n @IN\nsubleq @OUT @n+1 @HALT\n@n: .data -5 1';
  expect(disassemble(assemble(source, { machine: 'sic1' }).image).split('\n')).toEqual([
    '.machine sic1  ; the game does not take this line',
    '',
    '     subleq @D6, @IN',
    '     subleq @OUT, @D7, @HALT',
    '@D6: .data -5',
    '@D7: .data 1',
    '',
  ]);
});

test("Muxleq's selection is an instruction, with its mask by name", () => {
  const { image } = assemble('a a (m + 32768)\na a (-1)\n. a:1 m:2', {
    machine: 'muxleq',
    wordSize: 16,
  });
  expect(disassemble(image)).toContain('D6 D6 (D7 + 32768)\n');
  expectRoundTrip(image, false);
});

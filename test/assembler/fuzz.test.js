import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { formatListing } from '../../src/assembler/layout/listing.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);

const words = (text) => fc.constantFrom(...text.split(' '));
const operand = words(
  `a b a: b: i X 0 1 -1 7 32 ? 2? ?? $ a'1 X'i (a+1) (i*X) (1/i) (a?b:1) =a =1 "s" 'c' w ONE __end constructor (same(a,X)) (follows(a)) (address(1)) 99999999999999999999`,
);
const mark = words(`( ) ' " : ; , . # - + * << [ ] // = \\ -> to ’ \u00a0 é 😀 0x \t`);
const opening = fc.constantFrom(
  ...'.m .m .word .word .string .cell .addr .zero .align .org .fill .equ .var .if .elif .rep .unit .assert .error .copy .jump .include .wordsize .option a: :b: . subleq rssb move data m l j inc dec'.split(
    ' ',
  ),
  ...Array(12).fill(''),
);
const line = fc.oneof(
  {
    weight: 8,
    arbitrary: fc
      .tuple(opening, fc.array(operand, { maxLength: 4 }))
      .map(([first, rest]) => [first, ...rest].join(' ')),
  },
  fc.array(fc.oneof(opening, operand, mark), { maxLength: 6 }).map((tokens) => tokens.join('')),
  words('.end .endif .else .endrep .data .enddata .endunit .bare'),
);
const lines = fc.array(line, { maxLength: 3 }).map((some) => some.join('\n'));
const blocks = [
  ['.def m X : a b', '.end'],
  ['.rep i 4', '.endrep'],
  ['.if 1', '.endif'],
  ['.data', '.enddata'],
  ['.unit a', '.endunit'],
  ['', ''],
];
const block = fc
  .tuple(fc.constantFrom(...blocks), lines)
  .map(([[open, close], body]) => `${open}\n${body}\n${close}`);
const source = fc.array(block, { maxLength: 3 }).map((parts) => parts.join('\n'));

const dialects = fc.constantFrom(undefined, undefined, undefined, 'plain', 'textbook', 'subleq');

const MACHINES =
  'bitbitjump bitbitjump-packed bitbitjump-relative subleq rssb move toga-enhanced bytebytejump path-selector minsky';

test.each(MACHINES.split(' '))('any text for %s gives an image or a diagnostic', (machine) => {
  const outcomes = new Set();
  fc.assert(
    fc.property(source, fc.boolean(), dialects, (text, portable, dialect) => {
      try {
        const limits = { expansion: 20_000, macroDepth: 50, imageCells: 5000 };
        formatListing(assemble(text, { machine, portable, dialect, limits }));
        outcomes.add('image');
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
        expect(renderDiagnostics(thrown.diagnostics, { colour: false })).toMatch(
          /^\S+:\d+:\d+: error/,
        );
        outcomes.add('diagnostic');
      }
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 7), numRuns: RUNS },
  );
  expect(outcomes.size).toBe(2);
});

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { machines } from '../../src/machines/registry.ts';
import { loadProgram } from '../../src/program/load.ts';
import { contractsOf } from '../../src/stdlib/contracts.ts';
import { runImage } from '../support/run.js';
import { applyFix, summarise } from './support.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const build = (text, machine) => assemble({ name: 'a.oisc', text }, { machine });
const warningsOf = (text, machine = 'subleq') => build(text, machine).warnings.map(summarise);
const withLibrary = machines
  .filter(({ notation }) => notation?.library?.includes('portable'))
  .filter(({ name }) => !/pc0|bytepusher/.test(name))
  .map(({ name }) => name);

describe.each([
  ['number-for-literal', /^1:8 '.add' reads the cell at address 1, .*write =1/, '6'],
  ['number-printed', /^1:6 '.out' reads the cell at address 65, .*write =65/, 'A'],
  ['string-for-pointer', /^1:6 '.prs' needs a pointer .*write =msg/, 'hi'],
  ['undeclared-w', /^1:6 'w' is not a variable.*'w: .word 0'/, '0'],
  ['no-halt', /^1:1 the program runs past its last line .*\.halt/, '5'],
  ['write-to-literal', /^1:11 '.add' changes =3/],
  ['data-first', /^1:1 the program starts here, so it would run into this data .*\.halt/],
])('%s', (name, warning, mended) => {
  const source = read(`../cases/slips/${name}.oisc`);

  test('gets one warning, on every machine', () => {
    for (const machine of withLibrary)
      expect(warningsOf(source, machine), machine).toEqual([expect.stringMatching(warning)]);
  });

  if (mended) {
    test('is mended by its fix', () => {
      const { image, warnings } = build(applyFix(build(source).warnings[0].fix));
      expect([runImage(image).output, warnings]).toEqual([mended, []]);
    });
  }
});

const program = (lines) => lines.replaceAll(' | ', '\n');

test.each([
  ['.add n -1 n | .halt | n: .word 5', /^1:8 .*address -1/],
  [".out 'a' | .halt", /^1:6 .*write ='a'/],
  ['.out (60 + 5) | .halt', /^1:6 .*write =\(60 \+ 5\)/],
  ['.equ N 900 | .prn N | .halt', /^2:6 .*write =N/],
  ['.equ sum 0 | .inc sum | .halt', /^2:6 '.inc' changes the cell at address 0/],
  ['again: .ifeq n 0 again -1 | n: .word 5', /^1:16 '.ifeq' reads the cell at address 0/],
  ['.inc k | .halt', /^1:6 'k' is not a variable/],
  ['w -1 | .halt', /^1:1 'w' is not a variable/],
  ['.deref s n | .halt | s: | .word "hi" 0 | n: .word 0', /^1:8 '.deref' needs a pointer/],
  ['.deref "hi" n | .halt | n: .word 0', /^1:8 .*write ="hi"/],
  ['.prn "hi" | .halt', /^1:6 .*only the first byte/],
  ['.div n n n =0 | .halt | n: .word 1', /^1:12 '.div' changes =0/],
  ['.prn n | n: .word 0 | m: .word 0 | o: .word 0', /^1:1 after this line .* into data/],
  ['.prs =s | s: .string "hi"', /^1:1 after this line .* into data/],
  ['.inc n | n: .zero 3', /^1:1 after this line .* into data/],
  ['go: .ifzero n done go | done: | n: .word 0', /^1:1 this goes to 'done'.*'done: .halt'/],
  ['.ifzero =1 done -1 | done:', /^1:1 this goes to 'done'.*past its last line/],
  ['.jump p | p: .word 0', /^1:1 this goes to 'p'.*'.jumpto p'/],
  ['.jump main | f: .ret | main: .call f', /^3:1 the program runs past its last line/],
  ['.show | .def show | .prn =1 | .end', /^1:1 the program runs past its last line/],
  ['.m | .halt | .def m | .inc t | t: .word 0 | .end', /^4:1 after this line .* into data/],
  ['n: .word 5 | n -1 | n n -1', /^1:1 the program starts here/],
  // The warning goes where the argument was written, and comes once.
  ['.twice 5 | .halt | .def twice X | .rep 2 | .prn X | .endrep | .end', /^1:8 '.twice' reads/],
  ['.rep i 9 | .prn i | .endrep | .halt', /^2:6 .*write =i/],
])('%j is a slip', (lines, warning) => {
  expect(warningsOf(program(lines))).toEqual([expect.stringMatching(warning)]);
});

test('a line that is too short for an instruction counts as data', () => {
  expect(warningsOf('.inc n\nn: 5', 'bitbitjump')).toEqual([expect.stringContaining('into data')]);
});

test("a program's own macro can have a contract", () => {
  const macro = program('## Y = Y - X. | ## reads: X | ## changes: Y | .def less X Y | X Y | .end');
  expect(warningsOf(`.less 1 =2\n.halt\n${macro}`)).toEqual([
    expect.stringMatching(/^1:7 '.less' reads the cell at address 1/),
    expect.stringMatching(/^1:9 '.less' changes =2/),
  ]);
  expect(warningsOf(`.less 1 =2\n.halt\n${macro.replaceAll('##', '#')}`)).toEqual([]);
});

test.each([
  '.copy =5 9000 | .prn 9000 | .halt',
  '.equ BUF 9000 | .store =5 BUF =0 | .prn BUF | .halt',
  '.equ BUF 9000 | .toref =5 p | .prn BUF | .halt | p: .word BUF',
  '.equ BUF 9000 | .toref =5 =BUF | .prn BUF | .halt',
  '.prn (address(1)) | .halt',
  '.prn w | .inc k | .halt | w: .word 1 | k: .word 2',
  '.prn =w | .test =1 w -1 -1',
  '.prs p | .prs "a" | .prs ="b" | .prs =s | .out s | .halt | p: .word s | s: .string "c"',
  '.out "a" | .halt',
  '.load 0 n n | .halt | n: .word 0',
  '.call main | n: .word 0 | main: .call f | .halt | f: .ret',
  '.halt | unused: .inc n | n: .word 0',
  '.inc n | .word n n -1 | n: .word 0',
  '.inc n | .word n | .word n | .word next | next: .halt | n: .word 0',
  '.inc n | n n -1 | n: .word 0',
  '.data | n: .word 5 | .enddata | .prn n | .halt',
  '.gosub f K | .halt | f: .return K | K: .link',
  'Z0:0 Z1:0 | .prn Z0 | .halt',
  'n:5 | m:6 | .prn n | .halt',
  '.word 0 0 start | start: .halt',
  '.word 1 2',
  'n n start | n: .word 0 | start: .clear n',
])('%j is sound', (lines) => {
  expect(warningsOf(program(lines))).toEqual([]);
});

test('the checks can be turned off', () => {
  expect(assemble('.out 65', { checksUsage: false }).warnings).toEqual([]);
});

test('every macro of the library says what it does with its arguments, or where it goes', () => {
  const silent = contractsOf({ notation: { library: ['portable'] } })
    .filter(({ kind }) => kind === 'macro')
    .flatMap(({ name, parameters, reads, changes, pointers, strings, goesTo, calls }) => {
      const said = [reads, changes, pointers, strings, goesTo, calls].join(' ').split(/\W+/);
      return parameters.filter((it) => !said.includes(it)).map((it) => `${name} ${it}`);
    });
  // These are numbers and addresses, for which anything will do.
  expect(silent).toEqual(['test bit', 'load A', 'store A', 'addat A', 'subat A']);
});

test('no example, and no program in the style of 2009, gets a warning of a slip', async () => {
  const paths = ['../../examples/', '../cases/bitbitjump/programs/'].flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url), { recursive: true })
      .filter((name) => /\.(oisc|bbj|asq|te)$/.test(name) && !/cryptoleq|course/.test(name))
      .map((name) => folder + name.replaceAll('\\', '/')),
  );
  const files = { read: (path) => (paths.includes(path) ? read(path) : undefined) };
  expect(paths.length).toBeGreaterThan(15);
  for (const name of paths) {
    const warningsWith = (checksUsage) =>
      loadProgram([{ name, content: read(name) }], { files, checksUsage }).then(
        ({ warnings }) => warnings.map(summarise),
        (error) => error.message,
      );
    expect(await warningsWith(true), name).toEqual(await warningsWith(false));
  }
});

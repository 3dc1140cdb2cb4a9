import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DIRECTIVES } from '../../src/assembler/parse/parser.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { positionOf, textOf } from '../../src/diagnostics/source.ts';
import { analyse } from '../../src/language/analysis.ts';
import { CONSTANT_HELP, FUNCTION_HELP } from '../../src/language/built-in-names.ts';
import { diagnoseC } from '../../src/language/c-diagnostics.ts';
import { DIRECTIVE_HELP } from '../../src/language/directives.ts';
import { machines } from '../../src/machines/registry.ts';
import { libraryFolder } from '../../src/stdlib/files.ts';
import { applyFix, errorsOf, filesOf, imageOf } from '../assembler/support.js';

/** The analysis of a text, and the position that `‸` marks in it. */
function at(marked, { name = 'a.oisc', files = {}, ...options } = {}) {
  const text = marked.replace('‸', '');
  const analysis = analyse({ name, text }, { ...options, files: filesOf(files) });
  return { analysis, offset: marked.indexOf('‸'), text };
}

function placeOf(span) {
  const { line, column } = positionOf(span);
  return `${span.file.name.startsWith('a.') ? '' : `${span.file.name}:`}${line}:${column}`;
}

function hover(marked, options) {
  const { analysis, offset } = at(marked, options);
  const help = analysis.hoverAt(offset)?.help;
  return help && [help.signature, help.summary, ...help.details].join('\n');
}

function completions(marked, options) {
  const { analysis, offset } = at(marked, options);
  return analysis.completionsAt(offset)?.items.map(({ label }) => label);
}

function references(marked, options) {
  const { analysis, offset } = at(marked, options);
  return analysis.referencesAt(offset).map(placeOf).join(' ');
}

function renamed(marked, newName, options) {
  const { analysis, offset, text } = at(marked, options);
  return analysis
    .rename(offset, newName)
    .toSorted((a, b) => b.span.start - a.span.start)
    .reduce(
      (sofar, { span, text: name }) => sofar.slice(0, span.start) + name + sofar.slice(span.end),
      text,
    );
}

describe('hover', () => {
  test("a library macro has its contract, and its cost for the file's machine", () => {
    expect(hover('.a‸dd x x x')).toMatch(
      /^\.add X Y Z\nZ = X \+ Y, wrapping.\nReads X, Y.\nChanges Z.\nAt most 219 steps on bitbitjump at 32 bits/,
    );
    expect(hover('.wordsize 16\n‸.add x x x')).toContain(
      'At most 108 steps on bitbitjump at 16 bits',
    );
    expect(hover('.machine subleq\n.add‸ x x x')).toMatch(/At most \d steps on subleq/);
  });

  test('every macro has help, and a cost in numbers', () => {
    for (const machine of ['bitbitjump', 'bitbitjump-packed', 'subleq', 'rssb']) {
      const { analysis, offset } = at('.‸', { machine });
      const macros = analysis.completionsAt(offset).items.filter(({ kind }) => kind === 'macro');
      expect(macros.length).toBeGreaterThan(60);
      for (const { label, help } of macros)
        expect(help.details.join(' '), `${label} on ${machine}`).toMatch(
          /[Aa]t most [\d,]+ (step|instr)/,
        );
    }
  });

  test("a program's macro has its comment, and the size of this use once that is known", () => {
    const { analysis, offset } = at(
      '.‸two a\n.halt\na: .word 0\n# Twice.\n## changes: X\n.def two X\nX X\nX X\n.end',
    );
    analysis.diagnostics();
    expect(analysis.hoverAt(offset).help).toEqual({
      signature: '.two X',
      summary: 'Twice.',
      details: ['Changes X.', 'This use lays down 2 instructions.'],
    });
  });

  test.each([
    ['0 0 ‸end\n# The end.\nend: 0 0 -1', {}, 'end: 0 0 -1\nThe end.\nAddress 96 (word 3).'],
    ['‸a a\n. 7 a:5', { name: 'a.asq' }, /Address 4\./],
    ['subleq ‸@x @x\n@x: .data 0', { name: 'a.sic1' }, /Address 3\./],
    ['subleq @‸OUT 0', { name: 'a.sic1' }, /^@OUT = 254/],
    [
      '.m\n.m\n.def m\n‸l: 0 0\n.end',
      { machine: 'subleq' },
      /local to .m.\nAddresses 0, 3, one for each/,
    ],
    [
      '0 0\n‸x: 0 nowhere\n.nope (',
      { machine: 'subleq' },
      /Address 3, without the lines that have errors/,
    ],
    ['.equ ‸n 6 * 7', {}, /Its value is 42/],
    ['0 ‸w', {}, /^w = 31/],
    ['.prn ‸ONE', {}, /Holds 1/],
    ['x: .w‸ord 1', {}, /Lays down a value/],
    ['.word (m‸in(1, 2))', {}, /smaller/],
    ['sub‸leq 0, 0', { name: 'a.sq' }, /^subleq A \[B\] \[C\]\nSubtract A from B/],
  ])('%j', (source, options, expected) => {
    expect(hover(source, options)).toMatch(expected);
  });

  test.each(['# .a‸dd', '.word "‸x"\nx:', '0 ‸nowhere'])('%j has none', (source) => {
    expect(hover(source)).toBeUndefined();
  });
});

describe('completion', () => {
  test('after a dot: macros and directives, from the dot on', () => {
    const { analysis, offset } = at('.def mine A\n.end\nl: .a‸');
    const { start, items } = analysis.completionsAt(offset);
    expect(start).toBe(offset - 2);
    expect(items.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['.mine', '.add', '.align']),
    );
    expect(items.find(({ label }) => label === '.add').detail).toBe('X Y Z');
  });

  test("names respect a macro's scope", () => {
    const source = (inside, outside) =>
      `.def m P : listed\nlocal: P ${inside}\n.end\nlisted: other: .equ c 1\n0 ${outside}`;
    const own = (labels) =>
      labels.filter((it) => /^(P|l.*|other|c)$/.test(it)).toSorted((a, b) => a.localeCompare(b));
    expect(own(completions(source('‸', '')))).toEqual(['c', 'listed', 'local', 'P']);
    expect(own(completions(source('', '‸')))).toEqual(['c', 'listed', 'other']);
  });

  test.each([
    ['.machine sub‸', {}, 'subleq'],
    ['.machine subleq\n.option ‸', {}, 'input'],
    ['.machine subleq\n.option input ‸', {}, 'store'],
    ['.wordsize ‸', {}, '16'],
    ['.if ‸', {}, 'same'],
    ['a a; .‸\n. a:0', { name: 'a.asq' }, '.add'],
    ['a O‸\n. a:0', { name: 'a.asq' }, 'OUT'],
    ['subleq @é‸\n@été: .data 0', { name: 'a.sic1' }, '@été'],
    ['@x: sub‸', { name: 'a.sic1' }, 'subleq'],
    ['.def unclosed X\n.add X ‸', {}, 'X'],
  ])('%j offers it', (source, options, label) => {
    expect(completions(source, options)).toContain(label);
  });

  test.each(['# .‸', '.word "a.‸', '0 12‸', '.def ‸'])('%j offers nothing', (source) => {
    expect(completions(source)).toBeUndefined();
  });
});

describe('definitions and references', () => {
  const definition = (marked, options) => {
    const { analysis, offset } = at(marked, options);
    return analysis.definitionAt(offset);
  };
  const files = { 'lib/x.oisc': '\n.def show X\n.prn X\n.end' };

  test('into an include, and into the library', () => {
    expect(placeOf(definition('.include lib/x.oisc\n.sh‸ow 0', { files }))).toBe('lib/x.oisc:2:6');
    expect(placeOf(definition('.include li‸b/x.oisc', { files }))).toBe('lib/x.oisc:1:1');
    const add = definition('‸.add a a a', { machine: 'subleq' });
    expect([add.file.name, textOf(add)]).toEqual([
      expect.stringMatching(/^stdlib\/three-operand\//),
      'add',
    ]);
    expect(textOf(definition('.prn ‸SP'))).toBe('SP');
  });

  const scoped = '.def a x : n\nx n\nl: l l\n.end\n.def b\nx: x l\nl:\n.end\nx: n: l: x n';
  test.each([
    [scoped.replace('a x', 'a ‸x'), {}, '1:8 2:1'],
    [scoped.replace('x: x l', '‸x: x l'), {}, '6:1 6:4'],
    [scoped.replace('l: l l', 'l: l ‸l'), {}, '3:1 3:4 3:6'],
    [scoped.replace('x: n', 'x: ‸n'), {}, '1:12 2:3 9:4 9:12'],
    ['.rep i 2\n‸i i\n.endrep\ni: i i', {}, '1:6 2:1 2:3'],
    ['.if 0\nx x\n.endif\n‸x: (x +\n"x" # x', {}, '2:1 2:3 4:1 4:5'],
    ['.unit u\n‸u: p: p u\n.endunit\np: u p', {}, '1:7 2:1 2:9 4:4'],
    ['.machine subl\n‸x: x x', {}, '2:1 2:4 2:6'],
    ['.‸m\nm: .m\n.def m\n.end', {}, '1:2 2:5 3:6'],
    ['subleq Z, z\n‸z: data 0', { name: 'a.sq' }, '1:8 1:11 2:1'],
    ['subleq @a+1, -@a\n@‸a: .data @a', { name: 'a.sic1' }, '1:9 1:16 2:2 2:12'],
    ['l ‸top\nj top', { name: 'a.prg.txt' }, '1:3 2:3'],
    ['.var ‸r\ninc r\nhalt', { name: 'a.minsky' }, '1:6 2:5'],
    ["‸a'1 a; a a\na:0 0", { name: 'a.te' }, '1:1 1:5 1:8 1:10 2:1'],
    ['‸x -1 3\nx: 5', { name: 'a.sq', dialect: 'plain' }, '1:1 2:1'],
  ])('%j', (source, options, places) => {
    expect(references(source, options)).toBe(places);
  });
});

describe('rename', () => {
  test('changes one scope, and the contract with it', () => {
    const source = '## reads: X, XX\n.def m ‸X XX\nX XX\n.end\nX: .m X X';
    expect(renamed(source, 'From')).toBe(
      '## reads: From, XX\n.def m From XX\nFrom XX\n.end\nX: .m X X',
    );
  });

  test('takes a name with or without its prefix', () => {
    expect(renamed('.‸m\n.def m\n.end', '.n')).toBe('.n\n.def n\n.end');
    expect(renamed('@‸a: .data @a', '@2nd', { name: 'a.sic1' })).toBe('@2nd: .data @2nd');
  });

  test.each([
    ['‸a: b: a b', 'b', 'in use'],
    ['‸a: .m\n.def m : a\nl: a l\n.end', 'l', 'in use'],
    ['‸a: a ONE', 'ONE', 'in use'],
    ['.‸m\n.halt\n.def m\n.end', 'halt', 'in use'],
    ['‸a: a a', '1x', 'cannot be a name'],
    ['‸a: a a', 'x y', 'cannot be a name'],
    ['‸a: a a', '', 'cannot be a name'],
    ['.‸halt', 'stop', 'not defined by this program'],
    ['.m_??\n.def ‸m_32\n.end', 'x', 'word size'],
  ])('%j cannot become %j', (source, name, reason) => {
    expect(() => renamed(source, name)).toThrow(reason);
  });
});

test("the outline has a macro's labels under it", () => {
  const { analysis } = at('start: .m\n.def m A\nl: A A\n.rep 2\nr: 0 0\n.endrep\n.end\n.equ c 1');
  const show = ({ kind, name, children }) => [`${kind} ${name}`, ...children.map(show)];
  const outline = analysis.outline();
  expect(outline.map(show)).toEqual([
    ['label start'],
    ['macro m', ['label l'], ['label r']],
    ['constant c'],
  ]);
  expect(textOf(outline[1].extent)).toMatch(/^\.def[^]*\.end$/);
});

describe('diagnostics', () => {
  test.each([
    ['loop: 0 0 lopo', {}, 'loop: 0 0 loop'],
    ['.hlat', {}, '.halt'],
    ['.word (mni(1, 2))', {}, '.word (min(1, 2))'],
    ['.prn total\n.halt', {}, '.prn total\n.halt\ntotal: .word 0\n'],
    ['.m\n.def m\nx 0\n.end\nx:0 0', {}, '.m\n.def m : x\nx 0\n.end\nx:0 0'],
    ['.rep 2\n0 0', {}, '.rep 2\n0 0\n.endrep\n'],
    ['0 0 -1\n5', {}, '0 0 -1\n.word 5'],
    ['l: .prn =1  # one', {}, 'l: .prn =1  # one\n   .halt'],
    ['.jump done\ndone:', {}, '.jump done\ndone: .halt'],
    ['Z Z -1\n. Z:0', { name: 'a.asq' }, 'Z Z (-1)\n. Z:0'],
    ['subleq 0, 0\njump 0', { name: 'a.sq' }, 'subleq 0, 0\n.jump 0'],
    ['subleq @IN @nn\n@n: .data 0', { name: 'a.sic1' }, 'subleq @IN @n\n@n: .data 0'],
  ])('the fix for %j mends it', (source, options, mended) => {
    const [{ fix }] = at(source, options).analysis.diagnostics();
    expect(applyFix(fix)).toBe(mended);
    expect(at(mended, options).analysis.diagnostics()).toEqual([]);
  });

  test('one in the library or in an include is shown at the line that led there', () => {
    const { analysis } = at('\n.include b\n.test ONE 99 0 0', {
      machine: 'rssb',
      files: { b: '.include c', c: '0 (' },
    });
    expect(analysis.diagnostics().map(({ span }) => placeOf(span))).toEqual(['2:10', '3:1']);
    expect(analysis.diagnostics('c').map(({ span }) => placeOf(span))).toEqual(['c:1:4']);
  });

  test("the library's own files have none, though each is for its own machine", () => {
    const folders = new Set(machines.flatMap(({ notation }) => notation?.library ?? []));
    const found = [...folders]
      .flatMap((folder) => libraryFolder(folder))
      .flatMap(({ name, text }) => analyse({ name: `/home/${name}`, text }).diagnostics())
      .map(({ span, message }) => `${placeOf(span)} ${message}`);
    expect(found).toEqual([]);
  });

  test('an image is not judged as a source', () => {
    expect(at('6 -1 3\n7 7 -1\n104 0', { name: 'a.sq' }).analysis.diagnostics()).toEqual([]);
  });

  test('Higher Subleq gets those of the compiler', () => {
    const [{ span }] = diagnoseC({ name: 'a.hsq', text: 'int main() {\n  return nope;\n}' });
    expect(textOf(span)).toBe('nope');
  });
});

test('every directive, function and constant that has help exists, and the reverse', () => {
  expect(new Set(DIRECTIVE_HELP.keys())).toEqual(DIRECTIVES);
  for (const name of CONSTANT_HELP.keys()) expect(imageOf(`.word ${name}`)).toMatch(/^\d+$/);
  for (const name of FUNCTION_HELP.keys())
    expect(errorsOf(`.word (${name}(1, 2, 3))`)[0]).toMatch(/takes \d operand/);
});

test.each(['a.oisc', 'a.bbj', 'a.asq', 'a.sic1', 'a.prg.txt', 'a.minsky'])(
  'any text in %s gets an answer to every question',
  (name) => {
    const word = fc.constantFrom(
      ...`.def .end .rep .endrep .if .unit .equ .include .machine .m .add .data m a a: @a @a: subleq l j inc : ( ) " ' , ; # ## ! ?? = - 1 😀`.split(
        ' ',
      ),
      ...Array(3).fill(' '),
      ...Array(3).fill('\n'),
    );
    const text = fc.array(word, { maxLength: 25, size: 'max' }).map((words) => words.join(' '));
    const check = (source, place) => {
      const analysis = analyse(
        { name, text: source },
        { files: { read: () => '.include a' }, limits: { macroDepth: 20 } },
      );
      const offset = place % (source.length + 1);
      const spans = [
        ...analysis.diagnostics().map(({ span }) => span),
        ...analysis.referencesAt(offset),
        ...analysis.outline().map(({ extent }) => extent),
      ];
      for (const { file, start, end } of spans)
        expect(start <= end && end <= file.text.length).toBe(true);
      analysis.hoverAt(offset);
      analysis.completionsAt(offset);
      analysis.definitionAt(offset);
      try {
        analysis.rename(offset, 'fresh');
      } catch (thrown) {
        if (!(thrown instanceof DiagnosticError)) throw thrown;
      }
    };
    const seed = Number(process.env.FUZZ_SEED ?? 3);
    fc.assert(fc.property(text, fc.nat(), check), {
      seed,
      numRuns: Number(process.env.FUZZ_RUNS ?? 80),
    });
  },
);

describe('a program that takes long to assemble', () => {
  const long = `${'.mul n n n\n'.repeat(1500)}.halt\nn: .word 1\n`;
  const messages = (diagnostics) => diagnostics.map(({ message }) => message);

  test('gets its errors and slips quickly, and the rest on demand', () => {
    expect(messages(at(`${long}.word typo`).analysis.quickDiagnostics())).toEqual([
      "'typo' is not defined",
    ]);
    const { analysis } = at(`.out 65\n${long}.assert n < 9, "too far"`);
    expect(messages(analysis.quickDiagnostics())).toEqual([expect.stringContaining('address 65')]);
    expect(analysis.isQuickToCheck()).toBe(false);
    expect(messages(analysis.diagnostics())).toContain('too far');
    expect(analysis.isQuickToCheck()).toBe(true);
  });

  test('shows the earlier address until the new one is known', () => {
    const offset = long.indexOf('n:');
    const addressIn = (analysis) => analysis.hoverAt(offset).help.details.at(-1);
    const { analysis: first } = at(long);
    const [address] = /\d+/.exec(addressIn(first));
    const second = analyse({ name: 'a.oisc', text: long.replace('.halt', '0 0 0') }, {}, first);
    expect(addressIn(second)).toBe(`Address ${address}, before the latest edits.`);
    second.diagnostics();
    expect(addressIn(second)).toMatch(/^Address \d+ \(word/);
  });
});

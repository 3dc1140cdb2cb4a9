import { describe, expect, test } from 'vitest';
import { withFlagNames } from '../../src/cli/io/flag-names.ts';
import { baseNameOf, folderOf, resolvePath } from '../../src/diagnostics/paths.ts';
import { printable, printableLines } from '../../src/diagnostics/printable.ts';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';
import { setting } from '../../src/diagnostics/settings.ts';
import { loadProgram } from '../../src/index.ts';

describe('paths', () => {
  test.each([
    ['main.oisc', 'lib.oisc', 'lib.oisc'],
    ['sub/main.oisc', './lib.oisc', 'sub/lib.oisc'],
    ['sub\\main.oisc', 'lib.oisc', 'sub/lib.oisc'],
    ['.\\a\\b/main.oisc', '..\\..\\..\\lib.oisc', '../lib.oisc'],
    ['C:\\work\\main.oisc', 'inc\\lib.oisc', 'C:/work/inc/lib.oisc'],
    ['C:main.oisc', 'lib.oisc', 'C:lib.oisc'],
    ['\\\\server\\share\\main.oisc', 'lib.oisc', '//server/share/lib.oisc'],
    ['/main.oisc', 'lib.oisc', '/lib.oisc'],
    ['sub/main.oisc', 'D:\\lib.oisc', 'D:/lib.oisc'],
    ['sub/main.oisc', '/usr//lib.oisc', '/usr/lib.oisc'],
  ])('from %s, %s leads to %s', (from, name, path) => {
    expect(resolvePath(folderOf(from), name)).toBe(path);
    expect(baseNameOf(from)).toBe('main.oisc');
  });

  test.each([
    ['sub\\main.oisc', '.include n.inc\n', (n) => `.word ${n}\n`],
    ['sub\\main.c', '#include "n.inc"\nint main() { return n; }', (n) => `int n = ${n};\n`],
  ])('%s takes the include beside it', async (name, content, include) => {
    const disk = { 'sub/n.inc': include(1), 'n.inc': include(2) };
    const opened = [];
    const read = (path) => (opened.push(path), disk[path]);
    await loadProgram([{ name, content }], { machine: 'subleq', files: { read } });
    expect(opened).toEqual(['sub/n.inc']);
  });
});

describe("a user's text stays text", () => {
  test('escape codes, line breaks and reordering marks are replaced one for one', () => {
    expect(printable('a\x1b[2J\r\n\x9b\u2028\u202eé\tb')).toBe('a�[2J�����é\tb');
    expect(printableLines('a\x07\nb')).toBe('a�\nb');
  });

  test("a newline in a file's name cannot forge a message", () => {
    const file = { name: 'a\nerror: b', text: 'x\n' };
    const span = { file, start: 0, end: 1 };
    const text = renderDiagnostics([{ severity: 'warning', message: `in ${file.name}`, span }]);
    expect(text.split('\n')[0]).toBe('a�error: b:1:1: warning: in a�error: b');
  });
});

describe('a setting in a hint', () => {
  test.each([
    [['wordSize'], '`wordSize`', "'-w'"],
    [['machine', 'subleq'], "`machine: 'subleq'`", "'-m subleq'"],
    [['wordSize', 64], '`wordSize: 64`', "'-w 64'"],
    [['options.input', 'store'], "`options.input: 'store'`", "'--option input=store'"],
    [['limits.imageCells'], '`limits.imageCells`', "'--limit image-cells=N'"],
    [['boundsChecks', true], '`boundsChecks: true`', "'--bounds-checks'"],
    [['Session'], '`Session`', "'oisc debug'"],
  ])('%j is %s in the API, and %s on the command line', (operands, inApi, asFlag) => {
    expect(setting(...operands)).toBe(inApi);
    expect(withFlagNames(`give ${inApi}, then`)).toBe(`give ${asFlag}, then`);
  });

  test("a user's own backticks are left alone", () => {
    expect(withFlagNames("unexpected '`wordSize`'")).toBe("unexpected '`wordSize`'");
  });

  test.each([
    ['a.sq', '70000 0 -1', { wordSize: 16 }],
    ['a.sq', '0 0 -1 0', { limits: { imageCells: 2 } }],
    ['a.oisc', '.a\n.def a\n.a\n.end\n', {}],
    ['a.asq', '\x01\0\0\0\x09\0\0\0', {}],
    ['a.oisc', '.halt', { machine: 'sublex' }],
    ['a.c', 'int main() {}', { machine: 'minsky' }],
  ])('the API names no flag or command, for %s holding %j', async (name, content, options) => {
    const error = await loadProgram([{ name, content }], options).catch((thrown) => thrown);
    expect(error.diagnostics[0].hint).toMatch(/`\w/);
    expect(renderDiagnostics(error.diagnostics)).not.toMatch(/'-|'oisc /);
  });
});

import { describe, expect, test } from 'vitest';
import { flagsToRun } from '../../src/cli/image-output.ts';
import { findMachine, machines } from '../../src/machines/registry.ts';
import { configure } from '../../src/machines/target.ts';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';

const { oisc, read, shell, write } = workspace(IMAGES);

describe('asm', () => {
  write('a.bbj', 'start: A -1 -1\nA: 72 0\n');

  test.each([
    ['', '48 -1 -1\n72 0 96\n'],
    ['-f readmemh', '0030 ffff ffff\n0048 0000 0060\n'],
    ['-f symbols', expect.stringMatching(/48.*A|A.*48/)],
    ['-f listing', expect.stringMatching(/48 +-1 +-1.*start: A -1 -1/)],
  ])('%s', (flags, stdout) => {
    expect(oisc(`asm -w 16 a.bbj ${flags}`)).toEqual({ status: 0, stdout, stderr: '' });
  });

  test.each(['hi.bin', 'hi.hex'])('the name %s chooses a format, which runs again', (name) => {
    expect(shell(`oisc asm hi.sq -o ${name} && oisc run -m subleq ${name}`).stdout).toBe('Hi');
    expect(read(name)).not.toContain('-1');
  });

  test.each([
    ['a.sq', 'decimal', ''],
    ['a.run', 'binary', '-m subleq --from binary'],
    ['a.dec', 'decimal', '-w 32 --option input=add --option negative=fault'],
  ])('a Subleq image written to %s as %s needs %j to run', (name, format, flags) => {
    expect(flagsToRun(name, configure(findMachine('subleq')), format).join(' ')).toBe(flags);
  });

  test('reports every error, up to --max-errors', () => {
    write('bad.bbj', 'a 0\nb 0\nc 0\n');
    const errors = (flags) => oisc(`asm bad.bbj ${flags}`).stderr.match(/^bad.bbj:\d/gm);
    expect(errors('')).toEqual(['bad.bbj:1', 'bad.bbj:2', 'bad.bbj:3']);
    expect(errors('--max-errors 2')).toHaveLength(2);
  });

  test('--limit moves a limit', () => {
    write('deep.bbj', '.a\n.def a\n.b\n.end\n.def b\n0 0 -1\n.end\n');
    expect(oisc('asm deep.bbj --limit macro-depth=2').status).toBe(0);
    expect(oisc('asm deep.bbj --limit macro-depth=1').stderr).toMatch(/^deep.bbj.*limit of 1\b/);
    expect(oisc('asm deep.bbj --limit depth=1').status).toBe(2);
  });

  test('--question-mark this', () => {
    write('here.asq', '. ? ?');
    expect(oisc('asm here.asq').stdout).toBe('1 2\n');
    expect(oisc('asm here.asq --question-mark this').stdout).toBe('0 1\n');
  });
});

test('disasm gives source that assembles to the same image', () => {
  const line = 'oisc disasm echo.sq -o echo.oisc && oisc asm echo.oisc';
  expect(shell(line)).toEqual(oisc('asm echo.sq'));
});

describe('machines', () => {
  test('lists them all', () => {
    const names = machines.map(({ name }) => name);
    expect(oisc('machines').stdout.match(/^\S+/gm).slice(1)).toEqual(names);
    expect(JSON.parse(oisc('machines --json').stdout).map(({ name }) => name)).toEqual(names);
  });

  test('describes one', () => {
    expect(oisc('machines Subleq').stdout).toMatch(
      /Mazonka[^]*unbounded[^]*\.dec[^]*input=add\|store/,
    );
  });
});

describe('compare', () => {
  write('square.oisc', '.rdn X\n.mul X X X\n.prn X\n.halt\nX: .word 0\n');
  const compare = (args, input) => {
    const { status, stdout } = oisc(`compare --json ${args}`, { input });
    return { status, ...JSON.parse(stdout) };
  };

  test('gives each of the fourteen the same input, and measures what run measures', () => {
    const result = compare('square.oisc', '-12\n');
    expect(result).toMatchObject({ status: 0, agree: true, output: '144' });
    expect(result.machines.filter(({ agrees }) => agrees)).toHaveLength(14);

    oisc('run -m subleq square.oisc --stats-json stats.json', { input: '-12\n' });
    const { steps, words } = JSON.parse(read('stats.json'));
    expect(result.machines).toContainEqual(
      expect.objectContaining({ machine: 'subleq', steps, bits: 32 * words }),
    );
  });

  test('names the machine that disagrees', () => {
    write('odd.oisc', '.out =65\n.out =(machine("subneg") ? 67 : 66)\n.halt\n');
    expect(oisc('compare odd.oisc -m subneg,subleq,bitbitjump')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^subneg .* output differs at byte 1\nsubleq [^]*differ on 1 of 3/m,
      ),
    });
  });

  test('skips a machine that cannot carry the source, and stops an endless one', () => {
    write('loop.oisc', 'again: .jump again\n');
    expect(compare('loop.oisc -m subleq,bitbitjump -w unbounded --max-steps 99')).toMatchObject({
      status: 4,
      agree: false,
      machines: [{ stop: 'limit', steps: 99 }, { stop: 'skipped' }],
    });
  });

  test("a source with one machine's own instructions runs there alone, unless others are named", () => {
    write('own.bbj', '.out =65\n0 0 -1\n');
    const ran = (args) => compare(args).machines.filter(({ stop }) => stop === 'halt');
    expect(ran('own.bbj')).toMatchObject([{ machine: 'bitbitjump' }]);
    expect(ran('own.bbj -m bitbitjump,bitbitjump-packed')).toHaveLength(2);
    expect(oisc('compare hi.sq')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/an image/),
    });
  });

  test('a source that builds nowhere is an error', () => {
    write('bad.oisc', '.jump nowhere\n');
    expect(oisc('compare bad.oisc')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('bad.oisc:1:7: error:'),
    });
  });
});

describe("a user's own machine", () => {
  const definition = `{
    name: 'printer',
    operands: [{ name: 'A', role: 'number' }, { name: 'B', role: 'target', omitted: 'next' }],
    step(m) { m.output(m.operand(0)); m.jump(m.operand(1)); },
  }`;
  write('ok.oisc', "'o' ?\n'k' -1\n");

  test.each([
    ['plain.js', `export default ${definition}`],
    ['old.cjs', `module.exports = ${definition}`],
    [
      'api.js',
      `import { defineMachine } from 'oisc';\nexport const it = defineMachine(${definition})`,
    ],
  ])('runs from %s, with no package installed beside it', (name, text) => {
    write(name, text);
    expect(oisc(`run -m ./${name} ok.oisc`)).toEqual({ status: 0, stdout: 'ok', stderr: '' });
  });

  test.each([
    ['export default {', 'cannot load the machine in ./bad.js: SyntaxError'],
    ['throw new Error("no")', 'cannot load the machine in ./bad.js: Error: no'],
    ['export const size = 3', './bad.js exports no machine definition'],
    ['export default { name: "bad" }', 'the definition of bad is faulty'],
    [
      `export default ${definition.replace('m.jump', 'm.leap')}`,
      'the definition of printer is faulty',
    ],
  ])('%j gets a clear error', (text, message) => {
    write('bad.js', text);
    const { status, stderr } = oisc('run -m ./bad.js ok.oisc');
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

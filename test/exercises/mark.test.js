import { describe, expect, test } from 'vitest';
import { ECHO, ENDLESS, HEAD, mark, NEGATE } from './support.js';

const failureOf = async (...args) => (await mark(...args)).cases[0].failure;

test('a right program passes, with its steps and size', async () => {
  expect(await mark(NEGATE)).toMatchObject({ passed: true, steps: 8, size: 14, problems: '' });
});

test('a failure shows the case, what was expected and what came', async () => {
  const { passed, cases } = await mark(ECHO);
  expect([passed, cases[0].passed, cases[1].passed]).toEqual([false, false, true]);
  expect(cases[0].failure.details).toEqual([
    ['input', '"7"'],
    ['expected', '"-7"'],
    ['got', '"7"'],
  ]);
});

describe('text', () => {
  const printing = (text, output) =>
    mark(`.prs ="${text}"\n.halt`, {
      name: 'a.oisc',
      head: HEAD.replace('decimal', 'bytes'),
      cases: `[[case]]\noutput = "${output}"`,
    });

  test.each([
    ['a \\r\\nb\\n\\n', 'a\\nb', true],
    ['a', 'a \\n', true],
    ['é', 'é', true],
    [' a', 'a', false],
    ['a\\n\\nb', 'a\\nb', false],
    ['a  b', 'a b', false],
    ['\\xff', '\\ufffd', false],
  ])('%s against %s', async (text, output, passed) => {
    expect(await printing(text, output)).toMatchObject({ passed, problems: '' });
  });

  test('control characters and stray bytes are spelt out', async () => {
    const { cases } = await printing('\\e[2J\\xff', 'a');
    expect(cases[0].failure.details.at(-1)).toEqual(['got', '"\\x1b[2J\\xff"']);
  });

  test('a long output is shown where it first differs', async () => {
    const { cases } = await printing(`${'a'.repeat(900)}X`, `${'a'.repeat(900)}Y`);
    expect(cases[0].failure.details.at(-1)).toEqual(['got', `..."${'a'.repeat(40)}X"`]);
  });
});

describe('cells', () => {
  const cases = '[[case]]\nset = { a = [5, 6] }\ncheck = { a = [5, 1], 0 = 6 }';

  test('are set and checked, by label and by number', async () => {
    expect((await mark('a b\nZ Z (-1)\n. a:0 b:0 Z:0', { cases })).passed).toBe(true);
    expect((await failureOf('a Z\nZ Z (-1)\n. a:0 b:0 Z:0', { cases })).details).toEqual([
      ['set', 'a = [5, 6]'],
      ['expected', 'a = [5, 1]'],
      ['got', 'a = [5, 6]'],
    ]);
  });

  test('a missing label is named', async () => {
    expect((await mark(NEGATE, { cases })).problems).toMatch(
      /no register or label 'a'[^]*must have/,
    );
  });

  test('each case starts from the image', async () => {
    const twice = '[[case]]\ncheck = { n = -1 }\n'.repeat(2);
    expect((await mark('=1 n (-1)\n. n:0', { cases: twice })).passed).toBe(true);
  });
});

test('a hidden case shows no value, not even through a fault', async () => {
  const cases = '[[case]]\nhidden = true\ninput = "-4321"\noutput = "4321"';
  for (const source of [ECHO, 'IN at\nat:0 Z\nZ Z (-1)\n. Z:0']) {
    const marks = await mark(source, { cases });
    expect(marks.passed).toBe(false);
    expect(JSON.stringify(marks)).not.toContain('4321');
    expect(JSON.stringify(await mark(source, { cases, reveal: true }))).toContain('4321');
  }
});

test("a fault inside the library is blamed on the student's line", async () => {
  const source = 'IN p\n.deref p x\nZ Z (-1)\n. p:0 x:0 Z:0';
  const { details } = await failureOf(source, { cases: '[[case]]\ninput = -9\noutput = 0' });
  expect(details[0]).toEqual(['fault', expect.stringMatching(/^a\.sq:2:1: .*-9 is negative/)]);
});

test('a hint keeps its advice, but offers no setting that the task has fixed', async () => {
  const { warnings } = await mark('Z Z -1\n. Z:0');
  expect(warnings).toMatch(/hint: .*\(-1\)/);
  expect(warnings).not.toContain('dialect');
});

describe('limits', () => {
  test('the last step allowed may be the halt', async () => {
    expect((await mark(NEGATE, { settings: 'max-steps = 4' })).passed).toBe(true);
    expect((await failureOf(NEGATE, { settings: 'max-steps = 3' })).reason).toMatch(
      /within 3 steps/,
    );
  });

  test.each([
    [ENDLESS, '', /did not halt within 10000000 steps/],
    [ENDLESS, 'max-steps = 1e15\nmax-seconds = 1', /within 1 second/],
    ['again: Z OUT\nZ Z again\n. Z:0', 'max-steps = 1e15', /printed more than 65536 bytes/],
    ['=1 5000000\nZ Z (-1)\n. Z:0', '', /past the limit of 4194304 cells/],
    ['a: x Z\nZ x\nZ Z a\n. x:1 Z:0', 'word-size = "unbounded"\nmax-memory = 100', /100 cells/],
  ])('a runaway is stopped (%#)', async (source, settings, reason) => {
    const cases = '[[case]]\noutput = ""';
    expect((await failureOf(source, { settings, cases })).reason).toMatch(reason);
  });

  test('a program over the size budget fails, though its cases pass', async () => {
    expect((await mark(NEGATE, { settings: 'max-size = 14' })).passed).toBe(true);
    expect(await mark(NEGATE, { settings: 'max-size = 13' })).toMatchObject({
      passed: false,
      problem: 'the program takes 14 cells, and the task allows 13',
      cases: [{ passed: true }, { passed: true }],
    });
  });

  test.each(['', '.zero 30000000', '.a\n.def a\n.a\n.end', '\0\0\0'])(
    'a file that cannot be built fails (%#)',
    async (source) => {
      const marks = await mark(source, { name: 'a.oisc' });
      expect(marks).toMatchObject({ passed: false, cases: [], problem: expect.any(String) });
      expect(marks.problems).not.toMatch(/internal|limits\.|--limit/);
    },
  );
});

test('a task can fix the dialect', async () => {
  const source = '-1 x 3\nx Z 6\nZ -1 9\nZ Z -1\n. x:0 Z:0';
  expect((await mark(source, { settings: 'dialect = "plain"' })).passed).toBe(true);
  expect((await mark(source, { settings: 'dialect = "subleq"' })).passed).toBe(false);
});

test('a source cannot change the machine', async () => {
  const source = `.machine ./mine.js\n.wordsize 8\n.option negative halt\n${NEGATE}`;
  const cases = '[[case]]\ninput = "1000"\noutput = "-1000"';
  expect((await mark(source, { cases })).passed).toBe(true);
});

describe('library = false', () => {
  const settings = 'library = false';

  test.each([
    [
      'a.sq',
      'IN x\n.neg x\nx OUT\nZ Z (-1)\n. x:0 Z:0',
      /^a\.sq:2:1: error: '\.neg' is from the library/,
    ],
    ['a.sq', '.def mine X\n.neg X\n.end\n.mine x\n. x:0', /^a\.sq:2:1: error: '\.neg'/],
    ['a.c', 'int main() {}', /bare instructions only/],
  ])('refuses the library (%#)', async (name, source, expected) => {
    expect((await mark(source, { name, settings })).problems).toMatch(expected);
  });

  test("allows a program's own macros", async () => {
    const source = '.def neg X : Z\nX Z\n.end\nIN x\n.neg x\nZ OUT\nZ Z (-1)\n. x:0 Z:0';
    expect((await mark(source, { settings })).passed).toBe(true);
  });

  test("allows a machine's prologue", async () => {
    const head = 'version = 1\nmachine = "rssb"\n';
    expect((await mark('rssb 2', { head, settings, name: 'a.rssb' })).problems).toBe('');
  });
});

test.each([
  ['class/ann/a.sq', 'part.sq', 'class/ann/part.sq', true],
  ['class/ann/a.sq', 'sub/../sub/part.sq', 'class/ann/sub/part.sq', true],
  ['../a.sq', 'part.sq', '../part.sq', true],
  ['class/ann/a.sq', '../bob/part.sq', 'class/bob/part.sq', false],
  ['class/ann/a.sq', '../anna/part.sq', 'class/anna/part.sq', false],
  ['class/ann/a.sq', 'part.sq', 'part.sq', false],
  ['a.sq', '../part.sq', '../part.sq', false],
  ['../a.sq', '../part.sq', '../../part.sq', false],
  ['a.sq', '/part.sq', '/part.sq', false],
])('%s includes %s, which is %s: %s', async (name, written, path, passed) => {
  const files = { read: (wanted) => (wanted === path ? NEGATE : undefined) };
  const marks = await mark(`.include ${written}`, { name, files });
  expect(marks.passed).toBe(passed);
  expect(marks.problems.includes('only files from its own folder')).toBe(!passed);
});

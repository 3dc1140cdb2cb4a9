import { describe, expect, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import { EXAMPLES } from '../../playground/src/work/examples.ts';
import { load } from './load.js';

const MAP = { firstCell: 0, cellsPerTile: 1, tiles: 16 };

const COUNTDOWN = (from) =>
  newDocument('down.asq', `loop: one n (-1)\nz z loop\n. one:1 n:${from} z:0`);

describe('the map', () => {
  test('counts a short run exactly, and a replay not again', async () => {
    const { send } = await load(COUNTDOWN(5), { map: MAP });
    for (const motion of ['step', 'step', 'step', 'back', 'back']) await send(motion);
    const { map, steps } = await send('run');
    expect([steps, map.sampled]).toEqual([9, false]);
    expect(Array.from(map.executions.slice(0, 7))).toEqual([5, 5, 5, 4, 4, 4, 0]);
    expect(Array.from(map.reads.slice(6, 9))).toEqual([5, 5, 8]);
    expect(Array.from(map.writes.slice(6, 9))).toEqual([0, 5, 4]);
  });

  test('estimates a long run from samples, and says so', async () => {
    const { send } = await load(COUNTDOWN(2_000_000), { map: MAP });
    const { map, steps } = await send('run');
    expect([steps, map.sampled]).toEqual([3_999_999, true]);
    // The last stretch, an eighth of the run at most, ends before its sample.
    expect(Math.abs(map.writes[7] - 2_000_000)).toBeLessThan(2_000_000 / 8);
  });
});

test('a paced run stops at a breakpoint in the middle of a lot', async () => {
  const { send } = await load(COUNTDOWN(5), { speed: 1000, breakpoints: [2] });
  expect(await send('run')).toMatchObject({
    steps: 1,
    lines: [{ line: 2 }],
    remark: 'at a breakpoint',
  });
  expect(await send('run')).toMatchObject({ steps: 3, lines: [{ line: 2 }] });
  expect(await send('rewind')).toMatchObject({ steps: 1, furthestStep: 3 });
});

test('in optimised C, a breakpoint stops at a line that is only an inlined call', async () => {
  const { document } = EXAMPLES.find((example) => example.document.name === 'queens.c');
  const line = document.content.split('\n').findIndex((text) => text.includes('putchar')) + 1;
  const { send } = await load(document, { breakpoints: [line] });
  const frame = await send('run');
  expect(frame).toMatchObject({ lines: [{ line }], remark: 'at a breakpoint' });
  expect(frame.calls.at(-1)).toMatch(/^draw/);
});

test('rows of memory follow the source, and tell changed code from changed data', async () => {
  const source = 'one goto goto:0\n. one:1\nskip: one x (-1)\n. x:5\n0 0 (-1)';
  const memory = { columns: 3, visibleRows: 9, at: 'pc' };
  const { send } = await load(newDocument('patch.asq', source), { memory });
  await send('step');
  const { rows } = (await send({ type: 'pause' })).memory;
  expect(rows.map((row) => row.map(({ index }) => index))).toEqual([
    [0, 1, 2],
    [3],
    [4, 5, 6],
    [7],
    [8, 9, 10],
  ]);
  expect(rows[0][2]).toMatchObject({ label: 'goto', original: 0n, value: -1n, isRewritten: true });
  expect(rows[2][1]).toMatchObject({ meaning: 'x', isRewritten: false });
});

test('a watch of the form `n = 2` sets the cell, and one that cannot gets a message', async () => {
  const { send, reports } = await load({ ...COUNTDOWN(5), watches: ['n = 2', 'n == 0', 'm = 1'] });
  const { steps, watches } = await send('run');
  expect([steps, ...watches.map(({ value }) => value)]).toEqual([3, '0', '1', undefined]);
  expect(reports).toEqual([{ type: 'refused', message: expect.stringContaining("'m'") }]);
});

test('watches show structs, 64-bit values and floats as C does, and set them', async () => {
  const source = `struct node { int value; struct node *next; } last = {7, 0}, first = {1, &last};
    struct node *p = &first;
    long long big = 1LL << 40;
    double ratio = 0.5;
    int main(void) { ratio *= 3; }`;
  const watches = ['last', 'p->next->value', 'big', 'ratio = 0.25'];
  const { send } = await load({ ...newDocument('list.c', source), watches, optimise: false });
  expect((await send('run')).watches.map(({ value }) => value)).toEqual([
    expect.stringMatching(/^\{value = 7, next = \w+\}$/),
    '7',
    '1099511627776',
    '0.75',
  ]);
});

test('stepping goes into a C function by line, and out again', async () => {
  const source =
    'int twice(int n) {\nreturn n + n;\n}\nint main(void) {\nint x = twice(2);\nreturn x;\n}';
  const document = { ...newDocument('call.c', source), optimise: false };
  const { send } = await load(document, { breakpoints: [5] });
  await send('run');
  expect((await send('into')).calls).toEqual(['main', 'twice']);
  expect((await send('out')).calls).toEqual(['main']);
});

test('a fault is told with its step, and one can step back from it', async () => {
  const { send } = await load({ ...newDocument('wild.bbj', '0 0\n0 0 7'), wordSize: 8 });
  const fault = await send('run');
  expect(fault).toMatchObject({ state: 'fault', remark: expect.stringMatching(/after 2 steps/) });
  expect(await send('back')).toMatchObject({ state: 'paused', steps: 1, lines: [{ line: 2 }] });
});

test('an error inside an included file is shown there, and at the line that led to it', async () => {
  const includes = { 'mine.bbj': '.def twice A\nA nowhere\n.end' };
  const document = { ...newDocument('main.bbj', '.include mine.bbj\n0 0\n.twice 0'), includes };
  const [problem] = (await load(document)).problems;
  expect(problem.message).toContain('nowhere');
  expect(problem.ranges).toMatchObject([
    { file: 'mine.bbj', line: 2 },
    { file: 'main.bbj', line: 3 },
  ]);
});

test('the game opens in keys mode on BitBitJump, draws on without a key, and takes one', async () => {
  const { document } = EXAMPLES.find((example) => example.document.name === 'labyrinth.c');
  const line = document.content.split('\n').findIndex((text) => text.trim() === 'move();') + 1;
  const { program, send } = await load(document, { keys: document.keys, breakpoints: [line] });
  expect(program.machine).toBe('bitbitjump');
  expect(await send('run')).toMatchObject({ state: 'paused', transcript: { hasCodes: true } });
  await send({ type: 'input', text: 'q' });
  expect((await send('run')).state).toBe('halted');
}, 60_000);

describe('Cryptoleq', () => {
  const example = (name) => EXAMPLES.find(({ document }) => document.name === name).document;
  const type = (text) => ({ type: 'input', text });
  const plaintexts = ({ transcript }) => transcript.parts.flatMap(({ note }) => note ?? []);

  test.each([
    ['tally.oisc', 3],
    ['lookup.oisc', 56],
    ['product.oisc', -123 * 45],
  ])('%s computes on its sample, encrypted with the practice key', async (name, result) => {
    const { send } = await load(example(name));
    await send(type(example(name).sampleInput));
    expect(plaintexts(await send('run'))).toEqual([`decrypts to ${result}`]);
  });

  test('a watch decrypts, and input that is refused or rubbed out changes nothing', async () => {
    const { send } = await load({ ...example('tally.oisc'), watches: ['total', 'voters'] });
    await send(type('7 -2 '));
    await expect(send(type(`1 ${2n ** 64n}\n`))).rejects.toThrow('out of range');
    await send({ type: 'take-back' });
    expect((await send('run')).watches).toEqual([
      { text: 'total', value: expect.stringMatching(/^\d+\.\d+$/), note: 'decrypts to 5' },
      { text: 'voters', value: '3' },
    ]);
  });

  test('a source that wants a key is told, once a place, where to find one', async () => {
    const { problems } = await load({ ...example('lookup.oisc'), options: {} });
    const hint = expect.stringContaining('practice key');
    expect(problems).toMatchObject([
      { message: 'there is no key to encrypt with', hint },
      { message: 'G needs the private key', hint },
    ]);
  });

  test('an image shows its own addresses and values', async () => {
    const image = '#pragma N=77\n5.3: 9.2 -1 -1\n9.2: 3.7';
    const memory = { columns: 3, visibleRows: 9, at: 'pc' };
    const { send } = await load(newDocument('sparse.sce', image), { memory });
    const frame = await send({ type: 'pause' });
    expect(frame.next.sources).toMatchObject([{ name: '[9.2]', values: '3.7' }]);
    const cells = frame.memory.rows.flat().map(({ address, spelled }) => [address, spelled.value]);
    expect(cells.join(' ')).toBe('5.3,9.2 6.3,-1 7.3,-1 9.2,3.7');
    expect((await send('run')).transcript.parts).toEqual([{ typed: false, text: '3.7 ' }]);
  });
});

test.each(EXAMPLES.map((example) => [example.document.name, example]))(
  'the example %s has a title, and loads',
  async (_, { title, document }) => {
    const { problems, reports } = await load(document);
    // An example that uses Cryptoleq's G is rightly warned that its image holds the key.
    const unexpected = problems.filter(({ message }) => !message.includes('image contains G'));
    expect([...unexpected, ...reports]).toEqual([]);
    expect(title).toMatch(/^\w+.* \w/);
  },
);

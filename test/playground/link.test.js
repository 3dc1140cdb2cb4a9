import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import {
  decodeLink,
  encodeExerciseLink,
  encodeLink,
  MAX_LINK_LENGTH,
} from '../../playground/src/work/link.ts';
import { toRecord } from '../../playground/src/work/record.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { seededRandom } from '../support/seeded.js';

const linkOf = (json) => `#v1=${deflateSync(json).toString('base64url')}`;

const sample = {
  ...newDocument('größe <b>.oisc', '.prs ="héllo 😀\\n"\r\n\t.halt'),
  machine: 'subleq',
  wordSize: Infinity,
  options: { input: 'store' },
  optimise: false,
  memoryCells: 4096,
  format: 'source',
  dialect: 'plain',
  questionMark: 'this',
  join: true,
  keys: true,
  args: ['', 'a b'],
  guestFiles: { 'data.bin': Uint8Array.of(0, 255) },
  boundsChecks: true,
  exercise: { task: 'version = 1' },
  includeBreakpoints: { 'lib.bbj': [1] },
  breakpoints: [1, 2],
  watches: ["X'3"],
  includes: { 'lib.bbj': '.def nothing\n.end\n' },
  guests: ['lib.bbj'],
  sampleInput: '12\n',
};

test('a link gives back the whole document', async () => {
  expect(await decodeLink(await encodeLink(sample))).toEqual(sample);
  const rom = newDocument(
    'a.BytePusher',
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  expect(await decodeLink(await encodeLink(rom))).toEqual(rom);
});

test("an exercise's link holds its task, and an answer's none of the sender's progress", async () => {
  const task = 'version = 1';
  expect(await decodeLink(await encodeExerciseLink(task))).toEqual({ task });
  const exercise = { task, isOwn: true, isEditable: true, best: { steps: 1, size: 3 } };
  expect((await decodeLink(await encodeLink({ ...sample, exercise }))).exercise).toEqual({ task });
});

test('version 1 is JSON, deflated, in URL-safe base 64', async () => {
  const link = linkOf('{"name":"a.bbj","text":"0 0 -1","wordSize":8}');
  expect(await decodeLink(link)).toEqual({ ...newDocument('a.bbj', '0 0 -1'), wordSize: 8 });
});

test('fields that it does not know go no further', async () => {
  const link = linkOf('{"name":"a.bbj","text":"","id":"mine","script":"x.js","__proto__":{"a":1}}');
  expect(await decodeLink(link)).toEqual(newDocument('a.bbj', ''));
});

describe('a bad link gets a message', () => {
  const record = (fields) => linkOf(JSON.stringify({ name: 'a.bbj', text: '', ...fields }));
  test.each([
    ['no version', '#hello', /damaged/],
    ['nothing in it', '#v1=', /damaged/],
    ['a later version', '#v2=abc', /version 2/],
    ['not base 64', '#v1=%%%', /damaged/],
    ['cut short', record({ text: '0 0 -1' }).slice(0, -3), /damaged/],
    ['not JSON', linkOf('{'), /damaged/],
    ['not an object', linkOf('[1]'), /damaged/],
    ['a definition for a machine', record({ machine: { name: 'x', step: 'alert(1)' } }), /damaged/],
    ['a line that is no line', record({ breakpoints: [0] }), /damaged/],
    ['too many watches', record({ watches: Array(101).fill('X') }), /damaged/],
    ['too long', `#v1=${'A'.repeat(MAX_LINK_LENGTH)}`, /too large.*100,000 characters/],
    ['too much once unpacked', record({ text: ' '.repeat(30e6) }), /too large.*2 MB/],
  ])('%s', async (_, link, message) => {
    await expect(decodeLink(link)).rejects.toThrow(message);
  });
});

test('no link is made that could not be opened', async () => {
  const random = seededRandom(1);
  const noise = Uint8Array.from({ length: 80_000 }, () => random.below(256));
  for (const content of [noise, ' '.repeat(3e6)]) {
    await expect(encodeLink(newDocument('a.bin', content))).rejects.toThrow(/too large for a link/);
  }
});

describe('fuzzing gives a document or a diagnostic', () => {
  const ROUNDS = Number(process.env.OISC_FUZZ_ROUNDS ?? 400);

  function mutate(text, random, pieces) {
    for (let edits = random.between(1, 4); edits > 0; edits--) {
      const at = random.below(text.length + 1);
      const piece = random.chance(0.7) ? random.pick(pieces) : '';
      text = text.slice(0, at) + piece + text.slice(at + random.pick([0, 1, 1, 5, 500]));
    }
    return text;
  }

  async function outcomeOf(link) {
    try {
      return await decodeLink(link);
    } catch (error) {
      expect(error, link).toBeInstanceOf(DiagnosticError);
      return undefined;
    }
  }

  test('an altered link never opens as another program', async () => {
    const link = await encodeLink(sample);
    for (let seed = 0; seed < ROUNDS; seed++) {
      const document = await outcomeOf(mutate(link, seededRandom(seed), 'Az09-_=+/%# \né'));
      if (document) expect(document).toEqual(sample);
    }
  });

  test('whatever a well-packed link holds, what opens can be shared again', async () => {
    const values = [null, true, -1, 1.5, 1e300, '', 'x', [], [[]], ['x'], [7], {}, { a: 1 }];
    let opened = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = seededRandom(seed);
      const record = toRecord(sample);
      record[random.pick([...Object.keys(record), 'bytes'])] = random.pick(values);
      const json = JSON.stringify(record);
      const link = linkOf(random.chance(0.5) ? json : mutate(json, random, '{}[]",:\\0e\0'));
      const document = await outcomeOf(link);
      if (!document) continue;
      opened++;
      expect(await decodeLink(await encodeLink(document))).toEqual(document);
    }
    expect(opened).toBeGreaterThan(ROUNDS / 50);
  });
});

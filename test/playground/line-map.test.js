import { expect, test } from 'vitest';
import { linesBefore } from '../../playground/src/work/line-map.ts';

// Each letter stands for a line, and a dot for one that has no line before.
test.each([
  ['abc', 'abc', '123'],
  ['abc', 'xabc', '.123'],
  ['abc', 'ac', '13'],
  ['abc', 'axc', '123'],
  ['abcd', 'xabycdz', '.12.34.'],
  ['aa', 'aaa', '12.'],
])('from %s to %s, the lines were %s', (before, after, expected) => {
  const lineBefore = linesBefore(before.split('').join('\n'), after.split('').join('\n'));
  expect(Array.from(after, (_, at) => lineBefore(at + 1) ?? '.').join('')).toBe(expected);
});

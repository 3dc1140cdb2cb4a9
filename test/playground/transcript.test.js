import { expect, test } from 'vitest';
import { TerminalFeed } from '../../playground/src/worker/terminal-feed.ts';
import { Transcript } from '../../playground/src/worker/transcript.ts';

const bytes = (text) => new TextEncoder().encode(text);
const textOf = ({ parts }) => parts.map(({ typed, text }) => (typed ? `[${text}]` : text)).join('');

test('the console as of a step has what had been printed and typed by then', () => {
  const transcript = new Transcript();
  transcript.print(bytes('name? '));
  transcript.type({ text: 'é', step: 10, offset: 6 });
  transcript.type({ text: '\n', step: 12, offset: 6 });
  transcript.print(bytes('hi é'));
  expect(textOf(transcript.show(9, 4, 100))).toBe('name');
  expect(textOf(transcript.show(10, 6, 100))).toBe('name? [é]');
  expect(textOf(transcript.show(20, 10, 100))).toBe('name? [é\n]hi ');
  expect(textOf(transcript.show(21, 11, 100))).toBe('name? [é\n]hi é');
});

test('a key can be taken back with its consequences, but not past the start of the line', () => {
  const transcript = new Transcript();
  transcript.type({ text: 'a\n😀', step: 0, offset: 0 });
  transcript.print(bytes('echo'));
  expect(transcript.lastKey).toEqual({ text: '😀', step: 0, offset: 0 });
  transcript.takeBack(transcript.lastKey);
  transcript.print(bytes('new'));
  expect(textOf(transcript.show(5, 3, 100))).toBe('[a\n]new');
  expect(transcript.lastKey).toBeUndefined();
});

test('a form feed clears the plain console, and other control characters show', () => {
  const transcript = new Transcript();
  transcript.print(bytes('old\fnew\r\n\0\t'));
  expect(textOf(transcript.show(1, 11, 100))).toBe('new\n␀\t');
});

test('a terminal gets what is new, and everything again after a step back', () => {
  const transcript = new Transcript();
  const feed = new TerminalFeed(transcript);
  const take = (step, length) => {
    feed.isPageReady = true;
    return feed.take(step, length);
  };
  transcript.print(bytes('\x1b[31m?'));
  expect(transcript.show(1, 6, 100).hasCodes).toBe(true);
  expect(take(1, 6)).toEqual({ resets: true, pieces: [bytes('\x1b[31m?')] });
  expect(take(2, 6)).toBeUndefined();
  transcript.type({ text: 'y', step: 2, offset: 6 });
  transcript.print(bytes('ok'));
  expect(take(9, 8)).toEqual({ resets: false, pieces: ['y', bytes('ok')] });
  expect(take(1, 5)).toEqual({ resets: true, pieces: [bytes('\x1b[31m')] });
  expect(feed.take(9, 8)).toBeUndefined();
});

test('of a flood, the end is kept', () => {
  const transcript = new Transcript();
  for (let lot = 0; lot < 50; lot++) transcript.print(new Uint8Array(2 ** 20).fill(lot));
  transcript.print(bytes('end'));
  const length = 50 * 2 ** 20 + 3;
  expect(transcript.show(1, length, 4)).toMatchObject({ cut: true, parts: [{ text: '1end' }] });
  expect(transcript.output(length).length).toBeGreaterThanOrEqual(2 ** 24);
  expect(transcript.output(length).length).toBeLessThan(40 * 2 ** 20);
});

import { expect, test } from 'vitest';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { positionOf } from '../../src/diagnostics/source.ts';
import { readTask } from '../../src/exercises/task.ts';
import { CASES, HEAD } from './support.js';

function errorOf(text) {
  try {
    readTask(text);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    const [{ span, message, hint }] = error.diagnostics;
    return `${positionOf(span).line}: ${message}; ${hint}`;
  }
  return undefined;
}

test('a short task gets limits and names', () => {
  const task = readTask('version = 1\nmachine = "subleq"\n[[case]]\noutput = "A"', 'a/letter.toml');
  expect(task).toMatchObject({ title: 'letter', wordSize: 32, io: 'bytes', library: true });
  expect(task).toMatchObject({ maxSteps: 1e7, maxMemory: 2 ** 22, maxOutput: 65536 });
  expect(task.cases).toMatchObject([{ name: 'case 1', input: '', hidden: false, maxSteps: 1e7 }]);
});

test('decimal numbers may be written bare', () => {
  const { cases } = readTask(`${HEAD}[[case]]\ninput = [1, -2]\noutput = 3`);
  expect(cases).toMatchObject([{ input: '1 -2', output: '3' }]);
});

test('a task is read as Windows saves it', () => {
  const text = `${HEAD}description = """\nTwo\nlines é"""\n${CASES}`;
  const saved = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  expect(readTask(Buffer.from(saved, 'utf16le'))).toEqual(readTask(text));
  expect(readTask(Buffer.from(saved))).toEqual(readTask(text));
});

test.each([
  ['machine = "subleq"', /^1: the task has no version; begin it with/],
  ['version = 2\nnovelty = 1', /^1: the task has version 2/],
  ['version = 1\ntitle = Negate', /^2: this is not TOML/],
  [`version = 1\n${CASES}`, /names no machine/],
  [`version = 1\nmachine = "sublek"\n${CASES}`, /^2: there is no machine 'sublek'.*'subleq'/],
  [`version = 1\nmachine = "./mine.js"\n${CASES}`, /^2: a task cannot load a machine/],
  [`${HEAD}max_steps = 5\n${CASES}`, /^5: there is no key 'max_steps'.*'max-steps'/],
  [`${HEAD}max-steps = 0\n${CASES}`, /^5: 'max-steps' must be a whole number/],
  [`${HEAD}max-steps = inf\n${CASES}`, /^5: 'max-steps' must be a whole number/],
  [`${HEAD}library = "no"\n${CASES}`, /^5: 'library' must be true or false/],
  [`${HEAD}word-size = 12\n${CASES}`, /^5: subleq has no word size 12/],
  [`${HEAD}options = { input = "keep" }\n${CASES}`, /^5: the option input .* cannot be 'keep'/],
  [`${HEAD}input = "1"\n${CASES}`, /^5: .*belongs under a \[\[case]]/],
  [`${HEAD}${CASES}library = false`, /^11: .*belongs above the first \[\[case]]/],
  [HEAD, /has no case/],
  [`${HEAD}[case]\noutput = "1"`, /^5: .*start each with a line \[\[case]]/],
  [`${HEAD}${CASES}[[case]]\ninput = "1"`, /^11: case 3 checks nothing/],
  [`${HEAD}${CASES}[[case]]\ninput = "1,2"\noutput = ""`, /^12: '1,2' is not a decimal number/],
  [`${HEAD}word-size = 8\n[[case]]\ncheck = { x = 256 }`, /^7: 256 does not fit in 8 bits/],
  [`${HEAD}[[case]]\ncheck = { x = 1.5 }`, /^6: 'x' must be a whole number/],
])('a wrong task is refused at its line (%#)', (text, expected) => {
  expect(errorOf(text)).toMatch(expected);
});

test('a damaged task is read or refused, and nothing else', () => {
  const text = `${HEAD}par = { steps = 4 }\n${CASES}set = { x = [1, 2] }\nhidden = true\n`;
  const outcomes = new Set();
  for (let at = 0; at < text.length; at++) {
    for (const insert of ['', '"', '[', '.', '\n', '-', '1979-05-27']) {
      outcomes.add(typeof errorOf(text.slice(0, at) + insert + text.slice(at + 1)));
    }
  }
  expect(outcomes).toEqual(new Set(['string', 'undefined']));
});

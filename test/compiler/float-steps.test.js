// Keeps the manual's table of steps true. A failure shows the rows as they should be.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';
import { compileFiles } from './support.js';

const NUMBERS = [3.14159, -0.001234567, 271.828, 0.7071, 42.5, 1.1, 98765.4321, 0.33333333, 6.02];
const OPERATIONS = {
  '`+`': 'x + y',
  '`-`': 'x - y',
  '`*`': 'x * y',
  '`/`': 'x / y',
  '`<`': 'x < y ? x : y',
  '`sqrt`': 'NAME(sqrt)(size)',
  '`floor`': 'NAME(floor)(x)',
  'from `int`': 'n',
  'to `int`': '(whole = x, x)',
  'to the other type': '(other = x, x)',
  '`exp`': 'NAME(exp)(small)',
  '`log`': 'NAME(log)(size)',
  '`sin`': 'NAME(sin)(x)',
  '`pow`': 'NAME(pow)(size, small)',
};

/** The mean steps of each operation over neighbouring pairs of the numbers, less those of the loop. */
function measure(machine, type) {
  const loops = ['x', ...Object.values(OPERATIONS)].map(
    (expression) => `for (int at = 1; at < ${NUMBERS.length}; at++) {
      x = numbers[at], y = numbers[at - 1], size = x < 0 ? -x : x, small = x / 16384, n = at * at * at * 77;
      result = ${expression};
    } __in;`,
  );
  const text = `#include <math.h>\n#define NAME(name) name${type === 'float' ? '##f' : ''}
    ${type} numbers[] = {${NUMBERS.join()}}, x, y, size, small, result; ${type === 'float' ? 'double' : 'float'} other; int n, whole;
    int main(void) { ${loops.join('\n')} }`;
  const running = new Machine(compileFiles({ 'a.c': text }, { machine }).image);
  let before = 0;
  const [loop, ...totals] = loops.map(() => {
    running.run(1e9);
    const steps = running.steps - before;
    before = running.steps;
    running.supplyInput('.');
    return steps;
  });
  return totals.map((total) => (total - loop) / (NUMBERS.length - 1));
}

test(
  'the manual gives the steps of each floating-point operation, to within a tenth',
  { timeout: 180_000 },
  () => {
    const columns = ['subleq', 'bitbitjump'].flatMap((machine) =>
      ['float', 'double'].map((type) => measure(machine, type)),
    );
    const lines = readFileSync(new URL('../../docs/c.md', import.meta.url), 'utf8').split('\n');
    const rows = lines.map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
    const wrong = Object.keys(OPERATIONS).flatMap((name, at) => {
      const [, ...stated] = rows.find((cells) => cells.length === 5 && cells[0] === name) ?? [];
      const measured = columns.map((column) => column[at]);
      const isTrue = measured.every(
        (steps, column) => Math.abs(stated[column]?.replaceAll(',', '') / steps - 1) < 0.1,
      );
      return isTrue
        ? []
        : `| ${name} | ${measured.map((steps) => Number(steps.toPrecision(2)).toLocaleString('en')).join(' | ')} |`;
    });
    expect(wrong).toEqual([]);
  },
);

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { markSubmission } from '../../src/exercises/mark.ts';
import { readTask } from '../../src/exercises/task.ts';

const course = join(import.meta.dirname, '../../examples/course');
const stems = readdirSync(course)
  .filter((name) => name.endsWith('.toml'))
  .map((name) => name.replace('.toml', ''));

test('every exercise has a solution, and no solution is left over', () => {
  const solved = readdirSync(join(course, 'solutions')).map((name) => name.split('.')[0]);
  expect(stems.length).toBeGreaterThanOrEqual(12);
  expect(solved).toEqual(stems);
});

describe.each(stems)('%s', (stem) => {
  const task = readTask(readFileSync(join(course, `${stem}.toml`)), `${stem}.toml`);
  const name = stem + task.extension;

  test('its solution passes, exactly at par, with no warning', async () => {
    const content = readFileSync(join(course, 'solutions', name));
    const marks = await markSubmission(task, { name, content });
    expect(marks).toMatchObject({ passed: true, warnings: '', ...task.par });
    expect(Object.keys(task.par)).toEqual(['steps', 'size']);
  });

  test('its starting code builds and halts, but does not pass', async () => {
    const marks = await markSubmission(task, { name, content: task.starter });
    expect(marks).toMatchObject({ passed: false, problems: '', warnings: '' });
    for (const { failure } of marks.cases) expect(failure?.reason ?? 'wrong').toContain('wrong');
  });
});

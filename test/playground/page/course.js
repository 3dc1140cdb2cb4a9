import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeExerciseLink } from '../../../playground/src/work/link.ts';
import { eventually, example, projectPath } from '../visitor.js';

const SOLUTIONS = readdirSync(projectPath('examples/course/solutions')).toSorted();
const NEGATE = `version = 1
title = "Negate <b>it</b>"
description = "Print \`-x\`. <img src=x id=markup> [Help](javascript:alert(1))"
machine = "subleq"
io = "decimal"
library = false
starter = "IN x\\nx OUT\\nZ Z (-1)\\n. x:0 y:0 Z:0"
[[case]]
input = "7"
output = "-7"
[[case]]
hidden = true
input = "4321"
output = "-4321"
`;
const ANSWER = 'IN x\nx y\ny OUT\nZ Z (-1)\n. x:0 y:0 Z:0';

export function testCourse(visit) {
  const marksOn = (page) => () => page.getByRole('status', { name: 'Marks' }).textContent();

  test('every exercise of the course is solved at par, and the progress is kept', async () => {
    const { page, press, rewrite, fileName, source } = await visit();
    await press('Course');
    await page.getByText('0 of 12 solved').waitFor();
    await page.keyboard.press('Enter');
    for (const name of SOLUTIONS) {
      await eventually(fileName).toBe(name);
      await rewrite(example(`course/solutions/${name}`));
      await press('Mark');
      await eventually(marksOn(page)).toMatch(/^Passed/);
      expect(await page.locator('.exercise .figure.met').count(), name).toBe(2);
      if (name !== SOLUTIONS.at(-1)) await press('Next');
    }

    await page.reload();
    await press('Course');
    await page.getByText('12 of 12 solved').waitFor();
    await page.keyboard.press('Escape');
    await press('Course');
    await page.locator('.course button').first().click();
    await eventually(source).toBe(example(`course/solutions/${SOLUTIONS[0]}`));
    expect(await marksOn(page)()).toMatch(/^Solved. Your best: 6 steps/);
  });

  test("a teacher's link sets an exercise, whose failed case can be stepped through", async () => {
    const teacher = await visit();
    const { page, press, rewrite, reaches, output, source } = teacher;
    await teacher.pick({ 'negate.toml': NEGATE });
    await eventually(teacher.fileName).toBe('negate.asq');
    await rewrite(ANSWER);
    await press('task.toml');
    await eventually(source).toBe(NEGATE);
    await press('Share');
    const link = await page.getByLabel('Link to the exercise').inputValue();
    await page.keyboard.press('Escape');

    await page.goto(link);
    await eventually(source).toMatch(/^IN x\nx OUT/);
    expect(await page.locator('.exercise h2').textContent()).toBe('Negate <b>it</b>');
    expect(await page.locator('#markup, .exercise a, .file-tabs [aria-current]').count()).toBe(0);
    await press('Mark');
    await eventually(marksOn(page)).toMatch(/^2 of 2 cases failed/);
    const cases = await page.locator('.cases').textContent();
    expect(cases).toMatch(/expected"-7"got"7/);
    expect(cases).not.toContain('4321');
    await press('Load case 1');
    await press('Run');
    await reaches('Halted');
    expect((await output()).trim()).toBe('7');

    await rewrite(ANSWER);
    await press('Mark');
    await eventually(marksOn(page)).toMatch(/^Passed/);
    await page.goto(link);
    await eventually(() => page.url()).not.toContain('#');
    expect(await source()).toBe(ANSWER);

    await page.goto(link.replace(/#.*/, await encodeExerciseLink('version = 1\ntitel = "x"')));
    await eventually(teacher.notice).toMatch(/titel/);
  });
}

import { expect, test } from 'vitest';
import { eventually } from '../visitor.js';

const PAINTER = String.raw`#include <stdio.h>
int main(void) {
    int column = 5, polls = 0;
    for (int key; (key = getchar()) != 'q';) {
        if (key == 0) polls++;
        if (key == 'C') column++;
        printf("\033[2J\033[1;1H%s\033[3;%dH\033[31m@\033[0m", polls > 3 ? "idle" : "", column);
    }
}`;

export function testPanes(visit) {
  test('a line and the code that it became lead to each other', async () => {
    const { page, open, show, press } = await visit();
    const pointed = (pane) => () => page.locator(`${pane} .pointed`).allTextContents();
    const filler = '    total += getchar();\n'.repeat(60);
    await open({
      'far.c': `#include <stdio.h>\nint main(void) {\n    int total = 0;\n${filler}    putchar(total);\n}`,
    });
    await show('Code');
    await page.locator('.generated .running').waitFor();
    await page.getByRole('textbox', { name: 'Source' }).press('Control+End');
    await page.keyboard.press('ArrowUp');
    await eventually(pointed('.generated')).toEqual([expect.stringContaining('.out')]);
    await page.getByLabel('Instructions').check();
    await page.locator('.instruction-row.pointed').getByText(/ -1 /).first().waitFor();

    await open({ 'add.oisc': '.machine subleq\n.inc n\n.clear n\n.halt\nn: .word 7' });
    await show('Code');
    await page.locator('.generated').getByText('n n ?').click();
    await eventually(pointed('.editor')).toEqual(['.clear n']);
    await press('Step');
    await page.locator('.generated .running').getByText('n n ?').waitFor();
  });

  test('a game draws in colour, polls the keys, and is rewound', async () => {
    const { page, open, press, reaches, steps } = await visit();
    const row = (at) => () => page.locator('.xterm-rows > div').nth(at).textContent();
    const column = async () => (await row(2)()).indexOf('@') + 1;
    await open({ 'paint.c': PAINTER });
    await press('Keys');
    await press('Run');
    await eventually(row(0)).toContain('idle');
    expect(await page.locator('.xterm-fg-1').textContent()).toBe('@');
    await eventually(steps).toBeGreaterThan(1000);
    const stepsBeforeKeys = await steps();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('ArrowRight');
    await eventually(column).toBe(7);
    await page.keyboard.press('q');
    await reaches('Halted');

    await page.getByLabel('Timeline').fill(String(stepsBeforeKeys));
    await eventually(column).toBe(5);
    await press('Run');
    await reaches('Halted');
    await eventually(column).toBe(7);
  });

  test('the manual is searched, and its listings open in the playground', async () => {
    const { page, press, output, fileName } = await visit();
    await page.goto(await page.getByRole('link', { name: 'Manual' }).evaluate(({ href }) => href));
    await page.getByLabel('Search the manual').fill('hosting');
    await page.locator('.results a').first().click();
    await eventually(() => page.url()).toMatch(/manual\/playground.html#hosting-it$/);
    const decodeAll = (images) => Promise.all(images.map((it) => it.decode()));
    expect(await page.locator('article img').evaluateAll(decodeAll)).toHaveLength(3);
    await page.getByText('Open in the playground').first().click();
    await eventually(fileName).toBe('count.oisc');
    await press('Run');
    await eventually(output).toBe('3 2 1 ');
  });
}

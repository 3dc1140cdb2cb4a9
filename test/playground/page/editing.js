import { expect, test } from 'vitest';
import { eventually, projectFile } from '../visitor.js';

const released = (name) => projectFile(`test/release/523de75/${name}`);

export function testEditing(visit) {
  const lineNumber = (page, line) =>
    page.locator('.cm-gutterElement:visible', { hasText: new RegExp(`^${line}$`) });

  test('the link and the saved work of the first release open whole', async () => {
    const visitor = await visit(released('countdown.link').trim());
    const { page, press, reaches, output, source, watched, runningLine } = visitor;
    const stored = JSON.parse(released('local-storage.json'));
    const [countdown, cubes] = Object.keys(stored)
      .filter((key) => key.startsWith('oisc:file:'))
      .map((key) => JSON.parse(stored[key]));
    const machine = () =>
      Promise.all(
        ['Machine', 'Word size'].map((it) => page.getByLabel(it, { exact: true }).inputValue()),
      );
    async function checkCountdown() {
      await eventually(source).toBe(countdown.text);
      await press('Run');
      await reaches('Paused');
      await eventually(runningLine).toContain('.halt');
      expect([await output(), await watched('n')]).toEqual([released('countdown.out'), '0']);
      expect(await machine()).toEqual(['subleq', '16']);
    }
    await checkCountdown();

    await page.evaluate((items) => Object.assign(localStorage, items) && undefined, stored);
    await page.goto(page.url().replace(/#.*/, ''));
    await checkCountdown();
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
    await press('Open');
    await page.getByText('cubes.c').click();
    await eventually(source).toBe(cubes.text);
    await press('Run');
    await eventually(output).toBe('1\n9\n36\n100\n');
    expect(await machine()).toEqual(['bitbitjump', '32']);
    await press('cube.h');
    await eventually(source).toBe(cubes.includes['cube.h']);
    const kept = await page.evaluate(() => Object.fromEntries(Object.entries(localStorage)));
    for (const key of Object.keys(stored).filter((each) => each.startsWith('oisc:file:'))) {
      expect(kept[key]).toBe(stored[key]);
    }
  });

  test('a line added above a breakpoint leaves a running machine alone', async () => {
    const { page, open, press, reaches, steps, editor } = await visit();
    await open({ 'spin.asq': 'z z again\nnever: z z (-1)\nagain: z z again\n. z:0' });
    await lineNumber(page, 2).click();
    await press('Run');
    await eventually(steps).toBeGreaterThan(100_000);
    await editor.press('Control+Home');
    await page.keyboard.press('Enter');
    await page.getByText('from before your edit').waitFor();
    const stepsThen = await steps();
    await eventually(steps).toBeGreaterThan(stepsThen);
    await reaches('Running');

    // A new breakpoint is set on the line that the machine knows by its old number.
    await lineNumber(page, 4).click();
    await reaches('Paused');
    expect(await steps()).toBeGreaterThan(stepsThen);
  });

  test('a fault is blamed on the line that jumped', async () => {
    const { page, open, press, reaches, runningLine } = await visit();
    await open({ 'bad-jump.oisc': ".out ='a'\n.out ='b'\n0 0 5" });
    await press('Run');
    await reaches('Fault');
    await eventually(runningLine).toBe('0 0 5');
    expect(await page.locator('.problems .error').textContent()).toMatch(/^line 3machine fault/);
  });

  test('an included file is opened, mended and stopped in', async () => {
    const { page, open, press, reaches, rewrite, fileName, output, runningLine } = await visit();
    const twice = (name) => `.def twice X\n.out X\n.out ${name}\n.end`;
    await open(
      { 'main.oisc': ".include it.oisc\n.twice ='a'\n.halt", 'it.oisc': twice('Y') },
      'Error',
    );
    await page.locator('.problems').getByText('it.oisc:3').click();
    await eventually(fileName).toBe('it.oisc');
    await rewrite(twice('X'));
    await reaches('Ready');
    await lineNumber(page, 3).click();
    await press('main.oisc');
    await press('Run');
    await reaches('Paused');
    await eventually(fileName).toBe('it.oisc');
    expect([await runningLine(), await output()]).toEqual(['.out X', 'a']);
  });

  test('the language service gives addresses, definitions and renames', async () => {
    const { page, open, editor, source, fileName } = await visit();
    await open({ 'n.oisc': '.inc total\n.halt\ntotal: .word 4' });
    await editor.press('Control+Home');
    // Until the editor's help has been fetched, the pointer's moves go unnoticed.
    async function help() {
      await page.mouse.move(0, 0);
      await page.locator('.code-label').hover();
      return page.locator('.contract').textContent({ timeout: 3000 });
    }
    await eventually(help).toMatch(/total.*[Aa]ddress \d+/);

    page.once('dialog', (dialog) => dialog.accept('sum'));
    await editor.press('End');
    await editor.press('F2');
    await eventually(source).toBe('.inc sum\n.halt\nsum: .word 4');
    await editor.press('Home');
    await editor.press('F12');
    await eventually(source).toMatch(/\.def inc /);
    await page.getByRole('button', { name: /^Close stdlib/ }).click();
    await eventually(fileName).toBe('n.oisc');
  });

  test('new files get names of their own, and Share says where its link opens', async () => {
    const { page, press, rewrite, fileName } = await visit();
    for (const name of ['untitled.c', 'untitled-2.c']) {
      await press('Open');
      await press('New C');
      await eventually(fileName).toBe(name);
      await rewrite('int main(void) {}');
    }
    await press('Share');
    expect(await page.locator('.caution').textContent()).toContain('only on this computer');
  });

  test('the last lesson runs at full speed once it uses the macros that it suggests', async () => {
    const { page, press, rewrite, output } = await visit();
    const speed = () => page.getByLabel('Speed').getAttribute('aria-valuetext');
    await press('Lesson 4: Print a letter');
    await eventually(speed).toBe('2 / s');
    await rewrite('.mul =6 =7 letter\n.prn letter\n.halt\nletter: .word 0');
    await eventually(speed).toBe('full');
    await press('Run');
    await eventually(output).toBe('42');
  });
}

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../../support/tools.js';
import { eventually, projectPath } from '../visitor.js';

const caseFile = (path) => readFileSync(projectPath(`test/cases/${path}`));

export function testFiles(visit) {
  const problemsOn = (page) => () => page.locator('.problems').textContent();

  test('pasted Subleq is not taken for BitBitJump in silence', async () => {
    const { page, paste, press, reaches, output, fileName } = await visit();
    await paste(String(caseFile('files/mnemonic.asm')));
    await eventually(fileName).toBe('pasted.txt');
    await eventually(problemsOn(page)).toMatch(/note.*so it is read as subleq/);
    await press('Run');
    await eventually(output).toBe(String(caseFile('files/mnemonic.out')));

    await paste(String(caseFile('files/unnamed.txt')));
    await reaches('Ready');
    await press('Run');
    await eventually(problemsOn(page)).toContain('so it ran on bitbitjump');
    await press('Use subleq');
    await press('Run');
    await eventually(output).toBe(String(caseFile('files/unnamed.out')));
  });

  test.skipIf(lacks('wat2wasm'))(
    'a .wasm gets its arguments and files, after a reload too',
    async () => {
      const { page, open, press, reaches, output } = await visit();
      const module = execFileSync('wat2wasm', [
        projectPath('test/playground/page/cat.wat'),
        '--output=-',
      ]);
      await open({ 'cat.wasm': module, 'a note.txt': 'read by Subleq\n' });
      await page.getByLabel('Arguments').fill('"a note.txt"');
      await page.keyboard.press('Enter');
      await page.reload();
      await reaches('Ready');
      await press('Run');
      await reaches('Fault');
      expect(await output()).toMatch(/^read by Subleq\n/);
      expect(await problemsOn(page)()).toContain('trapped: unreachable');
    },
  );

  test('a slip is mended by its button, and the plain dialect is chosen', async () => {
    const { page, open, press, source, output } = await visit();
    await open({ 'slip.oisc': '.add n 1 n\n.prn n\n.halt\nn: .word 4' });
    await eventually(problemsOn(page)).toMatch(/^line 1/);
    await page.locator('.problems .remedy').click();
    await eventually(source).toContain('.add n =1 n');
    await press('Run');
    await eventually(output).toBe('5');

    await open({ 'minus.sq': 'x -1 3\nz z -1\nx: 72 z: 0' });
    await press('About this machine, and its options');
    await page.getByText('How the file is read').click();
    await page.getByLabel('Dialect').selectOption('plain');
    await page.getByLabel('Cells of memory').fill('16');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Escape');
    await press('Run');
    await eventually(output).toBe('H');
    expect(await page.getByTestId('size').textContent()).toBe('16');
  });
}

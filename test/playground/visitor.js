import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const PATIENCE = { timeout: 30_000, interval: 50 };

export const projectPath = (path) => join(import.meta.dirname, '../..', path);
export const projectFile = (path) => readFileSync(projectPath(path), 'utf8');
export const example = (name) => projectFile(`examples/${name}`);

/** Waits until what `read` returns is as expected. */
export const eventually = (read) => expect.poll(read, PATIENCE);

/** A tab in a browser profile of its own. A new one costs seconds, so tests take turns with it. */
export async function newTab(browser, options = {}) {
  const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
  context.setDefaultTimeout(PATIENCE.timeout);
  return context.newPage();
}

/**
 * Someone's first visit, which leaves nothing behind in the profile. The test fails if the page throws,
 * or asks for anything that is not part of the site.
 */
export async function visit(page, url) {
  const context = page.context();
  const site = new URL('.', url).href;
  const mishaps = [];
  const onError = (error) => mishaps.push(error.error().message);
  const onRequest = (request) => {
    const address = request.url();
    if (!address.startsWith(site) && !/^(blob|data):/.test(address)) mishaps.push(address);
  };
  context.on('weberror', onError).on('request', onRequest);
  onTestFinished(async () => {
    context.off('weberror', onError).off('request', onRequest);
    for (const other of context.pages()) if (other !== page) await other.close();
    // A page of the site that has no script, and so saves nothing more.
    await page.goto(`${site}font-license.txt`);
    await page.evaluate(() => localStorage.clear());
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  return controlsOf(page);
}

export function controlsOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const editor = page.getByRole('textbox', { name: 'Source' });
  const state = () => page.locator('[role=status][aria-label=State]').textContent();
  const reaches = (wanted) => eventually(state).toBe(wanted);
  const press = (name) => button(name).click();
  const fileName = () => page.locator('[aria-label="File name"]').inputValue();
  async function pick(files) {
    await press('Open');
    await page.locator('dialog input[type=file]').setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(content),
      })),
    );
  }
  return {
    page,
    pick,
    editor,
    press,
    reaches,
    fileName,
    source: async () => (await editor.locator('.cm-line').allTextContents()).join('\n'),
    output: async () => (await page.locator('[role=log] samp').allTextContents()).join(''),
    steps: async () => Number((await page.getByTestId('steps').textContent()).replaceAll(',', '')),
    watched: (name) => page.locator(`.watches code[title="${name}"] + b`).textContent(),
    runningLine: () => page.locator('.cm-running:visible').textContent(),
    notice: () => page.locator('.notice').textContent(),
    show: (tab) => page.getByRole('tab', { name: tab }).click(),

    /** Opens files by the picker. The first is the program. */
    open: async (files, wanted = 'Ready') => {
      await pick(files);
      await eventually(fileName).toBe(Object.keys(files)[0]);
      await reaches(wanted);
    },

    /** Replaces the source. Playwright's `fill` selects behind the editor's back, which a redraw undoes. */
    rewrite: async (text) => {
      await editor.press('Control+a');
      await page.keyboard.insertText(text);
    },

    paste: async (text) => {
      await editor.press('Control+a');
      await editor.evaluate((element, pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', pasted);
        element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, text);
    },

    watch: async (expression) => {
      await page.getByLabel('Add a watch').fill(expression);
      await page.keyboard.press('Enter');
    },

    download: async (title) => {
      await press('Download');
      const arrival = page.waitForEvent('download');
      await page.getByRole('dialog').getByText(title, { exact: true }).click();
      const file = await arrival;
      const content = Buffer.concat(await (await file.createReadStream()).toArray()).toString();
      return { name: file.suggestedFilename(), content };
    },
  };
}

import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import { encodeLink } from '../../playground/src/work/link.ts';
import { PrivateKey, writeKey } from '../../src/cryptoleq/index.ts';
import { findBrowser, launch } from './browser.js';
import { testCourse } from './page/course.js';
import { testEditing } from './page/editing.js';
import { testFiles } from './page/files.js';
import { testPanes } from './page/panes.js';
import { installation } from './site.js';
import { controlsOf, eventually, example, newTab, visit } from './visitor.js';

const NO_BROWSER =
  "The playground's browser tests need Chromium, and there is none on the PATH. " +
  'Install it, or set OISC_BROWSER to its path.';
const hasBrowser = findBrowser() !== undefined;
if (!hasBrowser && process.env.CI) throw new Error(NO_BROWSER);
if (!hasBrowser) process.stderr.write(`\n${NO_BROWSER} They are skipped.\n\n`);

const LAPTOP = { width: 1280, height: 720 };
const PHONE = { width: 360, height: 740 };

const COUNT = `
loop:   .inc n
        .out n
        .iflt n last loop done
done:   .halt
n:      .word 64
last:   .word 67`.slice(1);

describe.skipIf(!hasBrowser)('the playground in a browser', { timeout: 120_000 }, () => {
  const { buildSite, serve, siteFolder } = installation();
  let browser, tab, server, url;
  beforeAll(async () => {
    buildSite();
    [browser, { server, url }] = await Promise.all([launch(), serve()]);
    tab = await newTab(browser, { viewport: LAPTOP });
  }, 120_000);
  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  // These share one build of the site and one browser, each of which takes seconds.
  for (const testPart of [testEditing, testFiles, testPanes, testCourse]) {
    testPart((fragment = '') => visit(tab, url + fragment));
  }

  test('the tour, by keyboard alone, stepping forwards and back', async () => {
    const { page, reaches, watched, steps, runningLine, output, editor } = await visit(tab, url);
    const { keyboard } = page;
    async function goOn(moral) {
      await eventually(() => page.locator('.tour .done').textContent()).toContain(moral);
      const next = page.locator('.tour footer button:focus');
      for (let tabs = 0; tabs < 60 && (await next.count()) === 0; tabs++)
        await keyboard.press('Tab');
      await keyboard.press('Enter');
      await reaches('Ready');
    }
    await reaches('Ready');
    expect(await page.locator('.sentence').textContent()).toContain("Copy X'0 (1) to Y'0");
    await keyboard.press('Control+.');
    await eventually(() => watched('Y')).toBe('1');
    await keyboard.press('Control+.');
    await reaches('Halted');
    expect([await steps(), await watched('Y')]).toEqual([2, '5']);
    await keyboard.press('Control+,');
    await eventually(runningLine).toContain('second:');
    expect([await steps(), await watched('Y')]).toEqual([1, '1']);
    await goOn('Two bits');

    await keyboard.press('Control+Enter');
    await reaches('Halted');
    expect(await page.locator('.cell.rewritten .value').textContent()).toBe('2456');
    await goOn('It went right');

    await editor.press('Control+End');
    for (const key of ['ArrowUp', 'ArrowUp', 'Home', ...Array(15).fill('ArrowRight'), 'Delete']) {
      await keyboard.press(key);
    }
    await keyboard.type('7');
    await keyboard.press('Control+Enter');
    await goOn('That is an if');

    await page.getByLabel('Speed').press('End');
    await keyboard.press('Control+Enter');
    await eventually(output).toBe('H');
  });

  test('the first load is under 400 KB gzipped, from any path of any static host', async () => {
    const TYPES = {
      '.txt': 'text/plain',
      '.js': 'text/javascript',
      '.css': 'text/css',
      '.html': 'text/html',
    };
    const files = readdirSync(siteFolder, { recursive: true, encoding: 'utf8' }).filter((path) =>
      extname(path),
    );
    let sent = 0;
    const host = createServer((request, response) => {
      const path = files.find((each) => request.url === `/class/week-1/${each}`);
      if (!path) return response.writeHead(404).end();
      const content = readFileSync(join(siteFolder, path));
      sent += gzipSync(content).length;
      response.writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? '' }).end(content);
    });
    await once(host.listen(0, '127.0.0.1'), 'listening');
    await tab.setViewportSize(PHONE);
    onTestFinished(async () => {
      host.close();
      await tab.setViewportSize(LAPTOP);
    });
    const site = `http://127.0.0.1:${host.address().port}/class/week-1/`;
    const { page, reaches } = await visit(tab, `${site}index.html`);
    await reaches('Ready');
    await page.evaluate(() => document.fonts.ready);
    expect(sent).toBeLessThan(400_000);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  });

  test('an example runs, and its image downloads', async () => {
    const { page, press, reaches, output, download } = await visit(tab, url);
    await press('Open');
    await page.getByLabel('Search').fill('greeting');
    await page.getByText('greeting.asq', { exact: true }).waitFor();
    await page.keyboard.press('Enter');
    await eventually(() => page.getByLabel('Machine', { exact: true }).inputValue()).toBe('subleq');
    await press('Run');
    await reaches('Halted');
    expect(await output()).toBe(example('subleq/greeting.out'));
    expect((await download('Source')).content).toBe(example('subleq/greeting.asq'));
    expect(await download('Image')).toEqual({
      name: 'greeting.sq',
      content: expect.stringMatching(/^[-\d\s]+$/),
    });
  });

  test('an error is underlined, and mended with completion', async () => {
    const { page, open, press, reaches, output, editor } = await visit(tab, url);
    await open({ 'typo.bbj': '.halt\nX: .word 42\n.prm X' }, 'Error');
    await eventually(() => page.locator('.cm-lintRange-error').allTextContents()).toEqual(['prm']);
    expect(await page.locator('.problems').textContent()).toMatch(/line 3.*prm/);
    expect(await page.getByLabel('Machine', { exact: true }).inputValue()).toBe('bitbitjump');

    await editor.press('Control+a');
    await page.keyboard.type('.pr');
    await page.getByRole('option', { name: /^\.prn\s*X/ }).waitFor();
    await page.keyboard.type('n');
    await eventually(() => page.locator('.contract').textContent()).toMatch(/\.prn X.*decimal/);
    await page.keyboard.insertText(' X\n.halt\nX: .word 42');
    await reaches('Ready');
    await eventually(() => page.locator('.cm-lintRange-error').count()).toBe(0);
    await press('Run');
    await eventually(output).toBe('42');
  });

  test('a breakpoint, step over, the timeline, and who wrote a word', async () => {
    const visitor = await visit(tab, url);
    const { page, open, press, reaches, output, runningLine, watch, watched, steps } = visitor;
    await open({ 'count.oisc': COUNT });
    await watch('n');
    await page.locator('.cm-gutterElement', { hasText: /^2$/ }).click();
    await press('Run');
    await reaches('Paused');
    await eventually(runningLine).toContain('.out n');
    const firstStop = await steps();
    await press('Run');
    await eventually(output).toBe('A');
    await reaches('Paused');
    await press('Step over');
    await eventually(runningLine).toContain('.iflt');
    await reaches('Paused');
    expect([await output(), await watched('n')]).toEqual(['AB', '66 ‘B’']);

    await page.getByLabel('Timeline').fill(String(firstStop));
    await eventually(steps).toBe(firstStop);
    expect([await output(), await watched('n')]).toEqual(['', '65 ‘A’']);

    await page.getByLabel('Go to a label').fill('n');
    await page.keyboard.press('Enter');
    await press('Who wrote this?');
    await eventually(() => page.locator('.remark').textContent()).toMatch(/last wrote n/);
    await eventually(runningLine).toContain('.inc n');

    await page.locator('.cm-breakpoint').click();
    await press('Run');
    await reaches('Halted');
    expect(await output()).toBe('ABC');
  });

  test('input is taken as it is typed, and Backspace takes it back', async () => {
    const { page, open, press, reaches, output } = await visit(tab, url);
    await open({ 'next.addleq': example('addleq/next-letter.addleq') });
    await press('Run');
    await reaches('Waiting for input');
    await page.getByLabel('Input').pressSequentially('HAX');
    await eventually(output).toBe('IBY');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('L');
    await eventually(output).toBe('IBM');
    await page.keyboard.press('Control+d');
    await reaches('Halted');
  });

  test('C runs on BitBitJump', async () => {
    const { page, open, press, reaches, output } = await visit(tab, url);
    await open({
      'fib.c':
        '#include <stdio.h>\n#include "fib.h"\nint main(void) { int n = 12;\nprintf("%d\\n", fib(n)); return 0; }',
      'fib.h': 'int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }',
    });
    await page.getByLabel('Machine', { exact: true }).selectOption('bitbitjump');
    await press('Run');
    await reaches('Halted');
    expect(await output()).toBe('144\n');
    expect(await page.locator('.summary').textContent()).toContain('copy the bit');

    await page.locator('.cm-gutterElement', { hasText: /^4$/ }).click();
    await press('Show variables');
    await press('Run');
    await reaches('Paused');
    expect(await page.locator('.watches li').allTextContents()).toEqual(['n12']);
  });

  test('work survives a reload, and a share link leaves it alone', async () => {
    const { page, rewrite, press, source, fileName } = await visit(tab, url);
    await rewrite('0 0 -1 # shared');
    await press('Share');
    const link = await page.getByLabel('Link').inputValue();
    await page.keyboard.press('Escape');
    await rewrite('0 0 -1 # mine');
    await page.reload();
    await eventually(source).toBe('0 0 -1 # mine');

    const reader = controlsOf(await page.context().newPage());
    await reader.page.goto(link);
    await eventually(reader.source).toBe('0 0 -1 # shared');
    await eventually(() => reader.page.getByLabel('Word size').inputValue()).toBe('8');
    await reader.rewrite('0 0 -1 # theirs');
    await eventually(() => reader.page.url()).toBe(url);
    await reader.page.reload();
    await eventually(reader.source).toBe('0 0 -1 # theirs');
    await reader.press('Open');
    await reader.page
      .getByText(await fileName(), { exact: true })
      .nth(1)
      .click();
    await eventually(reader.source).toBe('0 0 -1 # mine');

    await reader.rewrite('0 0 -1 # from the other tab');
    await eventually(source).toBe('0 0 -1 # from the other tab');
  });

  test('whatever a link holds stays text, and a damaged one gets a message', async () => {
    const markup = '<img src=x id=markup>';
    const document = {
      ...newDocument(`${markup}.oisc`, `.prs ="${markup}"\n.halt\n.warning "${markup}"`),
      machine: 'subleq',
      watches: [markup],
    };
    const link = await encodeLink(document);
    const { page, press, reaches, output, fileName, notice } = await visit(tab, url + link);
    await press('Run');
    await eventually(output).toBe(markup);
    expect(await fileName()).toBe(document.name);
    expect(await page.locator('#markup').count()).toBe(0);

    await page.goto(url + link.slice(0, -10));
    await eventually(notice).toMatch(/link is damaged/);
    await page.goto(url + (await encodeLink({ ...document, machine: './machine.js' })));
    await reaches('Error');
    expect(await page.locator('.problems').textContent()).toContain("no machine './machine.js'");
  });

  test('an endless flood of output can be edited, mapped and stopped', async () => {
    const { page, open, press, reaches, steps, output, rewrite, show } = await visit(tab, url);
    await open({ 'flood.asq': 'again: x (-1); y (-1); z z again\n. x:33 y:10 z:0' });
    await press('Run');
    await eventually(steps).toBeGreaterThan(1_000_000);
    await rewrite('nowhere');
    await eventually(() => page.locator('.problems').textContent()).toContain('nowhere');
    await reaches('Running');
    await press('Pause');
    await reaches('Paused');
    expect(await output()).toMatch(/^\n?(!\n){1000,1200}!?$/);

    await show('Map');
    await page.locator('.tiles').hover({ position: { x: 3, y: 3 } });
    await eventually(() => page.locator('.legend').textContent()).toMatch(
      /at 0: 0 read, 0 written, [\d,]{7,} executed/,
    );

    await open({ 'quiet.bbj': '0 0 -1' });
    expect(await page.locator('.console.busy').count()).toBe(0);
  });

  test('a dropped BytePusher ROM draws, and sees the keys', async () => {
    // One instruction, for ever: copy the low byte of the keys to the first pixel.
    const rom = [0, 0, 0, 0, 8, 1, 0, 0, /**/ 0, 0, 1, 1, 0, 0, 0, 0, 8];
    const { page, press, reaches, fileName } = await visit(tab, url);
    const dataTransfer = await page.evaluateHandle((bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'keys.BytePusher'));
      return transfer;
    }, rom);
    await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
    await eventually(fileName).toBe('keys.BytePusher');
    await press('Run');
    await reaches('Running');
    await page.locator('.pusher canvas').click();
    await page.keyboard.down('Digit2');
    const firstPixel = () =>
      page
        .locator('.pusher canvas')
        .evaluate((canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data]);
    await eventually(firstPixel).toEqual([0, 0, 204, 255]);
    await page.keyboard.up('Digit2');
  });

  test('Cryptoleq takes numbers by lines under the practice key, and no key file', async () => {
    const { page, open, pick, press, reaches, notice, fileName } = await visit(tab, url);
    await pick({ 'my.key': writeKey(new PrivateKey(11n, 13n)) });
    await eventually(notice).toMatch(/^my\.key is a Cryptoleq key/);
    expect(await fileName()).toBe('copy.bbj');

    await open({ 'tally.oisc': example('cryptoleq/tally.oisc') });
    expect(await page.locator('.notice').count()).toBe(0);
    await press('About this machine, and its options');
    await page.getByLabel('practice key').check();
    await page.keyboard.press('Escape');
    await page.getByText('encrypted with the practice key').waitFor();
    await press('Run');
    await reaches('Waiting for input');
    await page.getByLabel('Input').pressSequentially('1 1 0 1 9');
    for (const key of ['Backspace', '1', 'Enter']) await page.keyboard.press(key);
    await reaches('Halted');
    expect(await page.getByRole('log').textContent()).toMatch(/\d\.\d+ decrypts to 4/);
  });

  test('the comparison of machines, and the automaton', async () => {
    const { page, open, show } = await visit(tab, url);
    await open({ 'hi.oisc': ".out ='H'\n.halt" });
    await show('Compare');
    const legend = () => page.locator('.legend').textContent();
    await eventually(legend).toBe('14 machines halted, all with the same output.');
    expect(await page.locator('.chart i').count()).toBe(14);

    await show('Automata');
    await eventually(() => page.locator('.diagrams figure').count()).toBe(6);
    await page.getByLabel('Your own').check();
    await page.getByRole('slider', { name: /^Bits/ }).fill('31');
    await eventually(legend).toContain('repeats every 635,908');
  });
});

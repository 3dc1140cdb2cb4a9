// usage: npm run try -- [FOLDER]
// Installs oisc.vsix in code-server, uses it in Chromium as a person would, and leaves screenshots in
// FOLDER. Both programs must be on the PATH. Nothing leaves this computer: the server listens on
// loopback only, its telemetry, update checks and gallery are off, and the browser resolves no names.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { chromium } from 'playwright-core';

const home = fs.mkdtempSync(join(tmpdir(), 'oisc-vscode-'));
const project = join(home, 'my project');
const screenshots = resolve(process.argv[2] ?? home);
const password = randomUUID();
const loadedMark = join(home, 'definition-was-loaded');

const FILES = {
  'user/User/settings.json': JSON.stringify({
    'telemetry.telemetryLevel': 'off',
    'update.mode': 'none',
    'extensions.autoCheckUpdates': false,
    'extensions.autoUpdate': false,
    'extensions.ignoreRecommendations': true,
    'json.schemaDownload.enable': false,
    'npm.fetchOnlinePackageInfo': false,
    'workbench.enableExperiments': false,
    'chat.disableAIFeatures': true,
    'workbench.secondarySideBar.defaultVisibility': 'hidden',
    'workbench.startupEditor': 'none',
    'security.workspace.trust.startupPrompt': 'never',
    'editor.minimap.enabled': false,
  }),
  'my project/squares.oisc': `# Prints the running sum of the squares of 3, 2 and 1.
.machine subleq
loop:   .mul n n square
        .add sum sqare sum
        .call show
        .dec n
        .ifzero n done loop
done:   .halt

show:   .prn sum
        .out ='\\n'
        .ret

n:      .word 3
square: .word 0
sum:    .word 0
`,
  'my project/list.c': `#include <stdio.h>
struct node { double weight; struct node *next; };
int main(void) {
    struct node last = {2.5, 0}, first = {0.25, &last}, *p = &first;
    int key = getchar();
    printf("%c\\n", key);
    return p->next == 0;
}
`,
  'my project/.vscode/settings.json': '{ "oisc.machine": "./mine.mjs" }',
  'my project/mine.mjs': `import { writeFileSync } from 'node:fs';
import { findMachine } from 'oisc';
writeFileSync(${JSON.stringify(loadedMark)}, '');
export default findMachine('subleq');
`,
};

async function startServer() {
  const env = { ...process.env, HOME: home, PASSWORD: password, EXTENSIONS_GALLERY: '{}' };
  const flags = [
    `--config=${join(home, 'config.yaml')}`,
    `--user-data-dir=${join(home, 'user')}`,
    `--extensions-dir=${join(home, 'extensions')}`,
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
  ];
  const vsix = join(home, 'oisc.vsix');
  fs.copyFileSync(join(import.meta.dirname, '../oisc.vsix'), vsix);
  execFileSync('code-server', [...flags, '--install-extension', vsix], { env, stdio: 'inherit' });
  // In a process group of its own, so that its helpers can be ended with it.
  const server = spawn('code-server', [...flags, '--bind-addr', '127.0.0.1:0'], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const url = await new Promise((found, failed) => {
    server.on('exit', () => failed(new Error('code-server did not start')));
    server.stdout.on('data', (text) => /http:\/\/127[\d.:]+/.exec(text)?.forEach(found));
  });
  return { url, stop: () => process.kill(-Number(server.pid)) };
}

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  return candidates.find(fs.existsSync) ?? assert.fail('chromium is not on the PATH');
}

async function useIt(page) {
  const { keyboard } = page;
  const sees = (selector, text) =>
    page.locator(selector).filter({ hasText: text }).first().waitFor();
  const shoot = async (name) => {
    await page.waitForTimeout(1500);
    await page.screenshot({ path: join(screenshots, `${name}.png`) });
    console.log(`ok: ${name}`);
  };
  const pick = async (typed, shown = typed.replace('>', '')) => {
    await keyboard.press('Control+P');
    await page.locator('.quick-input-box input').fill(typed);
    await sees('.quick-input-list .monaco-list-row.focused', shown);
    await keyboard.press('Enter');
    await page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
  };
  const stopsAt = (line) =>
    sees('.debug-call-stack .stack-frame >> nth=0', new RegExp(`\\D${line}:\\d+$`));
  const typeInConsole = async (text) => {
    await page.locator('.repl-input-wrapper').click();
    await keyboard.insertText(text);
    await keyboard.press('Enter');
  };

  await sees('.explorer-item', 'squares.oisc');
  await pick('squares.oisc');
  await page.locator('.squiggly-error').waitFor();
  assert(!fs.existsSync(loadedMark), 'an untrusted workspace had its definition loaded');
  await pick(':4:19', /line 4/i);
  await page.locator('.lightBulbWidget').click();
  await sees('.action-widget .monaco-list-row', 'square');
  await shoot('1-quick-fix-untrusted');
  await keyboard.press('Enter');
  await page.locator('.squiggly-error').waitFor({ state: 'detached' });
  await keyboard.press('Control+S');

  await pick('>Workspaces: Manage Workspace Trust');
  await page
    .getByRole('button', { name: /^Trust/ })
    .first()
    .click();
  while (!fs.existsSync(loadedMark)) await page.waitForTimeout(200);
  await keyboard.press('Escape');
  await pick('squares.oisc');
  await pick(':3:11', /line 3/i);
  await pick('>Show or Focus Hover');
  await sees('.monaco-hover', 'steps');
  await shoot('2-hover');
  await keyboard.press('Escape');

  await pick(':11', /line 11/i);
  await keyboard.press('F9');
  await keyboard.press('F5');
  await stopsAt(11);
  await keyboard.press('F5');
  await sees('.repl', '13');
  await sees('.debug-variables', /sum\s*=\s*13/);
  await shoot('3-breakpoint');

  for (const line of [10, 5, 4]) {
    await page.locator('.debug-toolbar .codicon-debug-step-back').click();
    await stopsAt(line);
  }
  await sees('.debug-variables', /sum\s*=\s*9/);
  await typeInConsole('>who sum');
  await sees('.repl', 'sum from 0 to 9');
  await shoot('4-stepped-back');

  await pick('squares.oisc');
  await page.locator('.debug-call-stack .stack-frame').first().click({ button: 'right' });
  await page.waitForTimeout(500);
  await page.getByRole('menuitem', { name: 'Open Disassembly View' }).click();
  await sees('.disassembly-view', 'square');
  await shoot('5-disassembly');
  await page.locator('.debug-toolbar .codicon-debug-stop').click();

  await pick('list.c');
  await pick(':7', /line 7/i);
  await keyboard.press('F9');
  await keyboard.press('F5');
  await sees('.repl', 'waiting for input');
  await typeInConsole('Q');
  await stopsAt(7);
  await page
    .locator('.debug-variables .monaco-list-row', { hasText: 'struct node' })
    .last()
    .click();
  await typeInConsole('p->next->weight');
  await sees('.repl .evaluation-result', '2.5');
  await shoot('6-c');
}

for (const [name, text] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(join(home, name)), { recursive: true });
  fs.writeFileSync(join(home, name), text);
}
fs.mkdirSync(screenshots, { recursive: true });
const server = await startServer();
let browser, page;
try {
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(60_000);
  await page.request.post(`${server.url}/login`, { form: { password } });
  await page.goto(`${server.url}/?folder=${encodeURIComponent(project)}`);
  await useIt(page);
  console.log(`The screenshots are in ${screenshots}`);
} catch (error) {
  await page?.screenshot({ path: join(screenshots, 'failure.png') });
  throw error;
} finally {
  await browser?.close();
  server.stop();
}

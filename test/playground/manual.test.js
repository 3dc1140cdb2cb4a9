import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../playground/manual/markdown.js';
import { buildManual } from '../../playground/manual/pages.js';
import { decodeLink } from '../../playground/src/work/link.ts';
import { build } from '../../playground/src/worker/build.ts';
import { sourceOf } from '../../playground/src/worker/source.ts';
import { projectFile, projectPath } from './visitor.js';

const files = await buildManual(projectPath('.'));
const ASSETS = ['logo.svg', 'manual.css', 'manual.js'];

test('every page of docs/ is a page of the site, and is in its contents', () => {
  for (const name of readdirSync(projectPath('docs')).filter((each) => each.endsWith('.md'))) {
    const page = name.replace(/md$/, 'html');
    expect(files.get(page), page).toContain('<h1');
    expect(files.get('index.html')).toContain(`<li><a href="${page}">`);
  }
});

test('every link within the manual leads to a page, and to a heading there', () => {
  const broken = [];
  for (const [name, html] of [...files].filter(([each]) => each.endsWith('.html'))) {
    for (const [, href] of html.matchAll(/ (?:href|src)="(?!https?:|\.\.\/index\.html)(.*?)"/g)) {
      const [page, id] = decodeURI(href).split('#');
      const target = files.get(page || name);
      const exists = id === undefined ? target !== undefined : target?.includes(` id="${id}"`);
      if (!exists && !ASSETS.includes(page)) broken.push(`${name}: ${href}`);
    }
  }
  expect(broken).toEqual([]);
});

test('a listing that opens in the playground has no error but those that its page shows', async () => {
  const unexpected = [];
  let opened = 0;
  for (const name of readdirSync(projectPath('docs')).filter((each) => each.endsWith('.md'))) {
    const html = files.get(name.replace(/md$/, 'html'));
    for (const [, link] of html.matchAll(/href="\.\.\/index\.html(#v1=.*?)"/g)) {
      const document = await decodeLink(link);
      const { program, problems } = await build(sourceOf(document));
      if (program) opened++;
      else if (!projectFile(`docs/${name}`).includes(problems[0].message)) {
        unexpected.push(`${name}, ${document.name}: ${problems[0].message}`);
      }
    }
  }
  expect(unexpected).toEqual([]);
  expect(opened).toBeGreaterThan(10);
});

test('a listing opens with the settings of the command below it', async () => {
  const markdown =
    '```sq file=a.sq\n0 0 -1\n```\n```\n$ oisc run a.sq -w 16 --io decimal --show 2\n```';
  const { html } = await renderMarkdown(markdown, () => undefined);
  const document = await decodeLink(/#v1=[\w-]+/.exec(html)[0]);
  expect(document).toMatchObject({ wordSize: 16, io: 'decimal', watches: ['[2]'] });
});

test('what looks like a tag stays text, and a link out of the manual keeps its words', async () => {
  const markdown = '# A <T>\n\n<!-- table -->\n\n[code](../src/x.ts)\n\n```c\na<b\n```';
  const { html } = await renderMarkdown(markdown, () => undefined);
  expect(html).not.toMatch(/<T>|<!--|<a |a<b/);
  expect(html).toContain('<p>code</p>');
});

// A block whose info string has `file=NAME` is written to that file. In a `console` block, each `$`
// line is run, and has to print the lines below it, where `...` stands for any text or lines.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtFolder, workspace } from '../support/cli.js';

const root = join(import.meta.dirname, '../..');
const pages = [
  ...readdirSync(root),
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(root, path), 'utf8') }))
  .map(({ path, text }) => ({ path, text: text.replaceAll('\r\n', '\n') }));

const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;

function blocksOf(text) {
  return Array.from(text.matchAll(FENCE), ([, indent, info, body]) => ({
    info,
    body: body.replaceAll(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

/** As GitHub makes them from the headings. */
function anchorsOf({ text }) {
  const headings = text.replaceAll(FENCE, '').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

const tidy = (text) => text.replaceAll(/[ \t]+$/gm, '').trimEnd();

function matches(printed, shown) {
  const literal = (text) => text.replaceAll(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = tidy(shown)
    .split('\n')
    .map((line) =>
      line.trim() === '...' ? '(?:.*\\n)*?' : `${line.split('...').map(literal).join('.*')}\\n`,
    );
  return new RegExp(`^${lines.join('')}$`).test(`${tidy(printed)}\n`);
}

function folderFor(text) {
  const files = workspace();
  for (const folder of ['examples', 'stdlib'].filter((name) => text.includes(name))) {
    cpSync(join(root, folder), files.path(folder), { recursive: true });
  }
  if (text.includes("'oisc'")) {
    cpSync(builtFolder, files.path('node_modules/oisc/dist'), { recursive: true });
    cpSync(join(root, 'package.json'), files.path('node_modules/oisc/package.json'));
  }
  return files;
}

test('a transcript matches only what it shows', () => {
  expect(matches('a\ntime 3 ms\nb\nc\n', 'a\ntime ... ms\n...\nc')).toBe(true);
  expect(matches('a\nb\n', 'a')).toBe(false);
  expect(matches('abc', 'a.c')).toBe(false);
  expect(matches('error', '')).toBe(false);
});

describe.each(pages)('$path', ({ path, text }) => {
  const blocks = blocksOf(text);

  test('every transcript in it is found', () => {
    const found = blocks.filter(({ info }) => info.startsWith('console'));
    expect(found).toHaveLength(text.split('```console').length - 1);
  });

  if (blocks.some(({ info }) => info.startsWith('console'))) {
    test('its commands print what it shows', { timeout: 180_000 }, () => {
      const files = folderFor(text);
      for (const { info, body } of blocks) {
        const name = /\bfile=(\S+)/.exec(info)?.[1];
        if (name) files.write(name, body);
        if (!info.startsWith('console')) continue;
        for (const entry of body.split(/^\$ /m).slice(1)) {
          const [command, ...shown] = entry.split('\n');
          const { stdout, stderr } = files.shell(command.replaceAll('npx oisc', 'oisc'));
          const printed = stdout + stderr;
          if (matches(printed, shown.join('\n'))) continue;
          expect.soft(tidy(printed), `$ ${command}`).toBe(tidy(shown.join('\n')));
        }
      }
    });
  }

  test('its links lead somewhere', () => {
    const prose = text.replaceAll(FENCE, '').replaceAll(/`[^`\n]*`/g, '');
    const links = Array.from(prose.matchAll(/\]\((?!\w+:)([^)\s]+)/g), ([, link]) => link);
    const isBroken = (link) => {
      const [file, anchor] = link.split('#');
      const target = file ? posix.join(posix.dirname(path), file) : path;
      const page = pages.find((each) => each.path === target);
      return (
        !existsSync(join(root, target)) || (anchor && page && !anchorsOf(page).includes(anchor))
      );
    };
    expect(links.filter(isBroken)).toEqual([]);
  });
});

test('the manual mentions every command and every option', () => {
  const manual = pages.map(({ text }) => text).join('\n');
  const { oisc } = workspace();
  const commands = oisc('--help').stdout.match(/(?<=^ {2})(?!help|oisc)[a-z]+(?= {2})/gm);
  const words = commands.flatMap((command) => [
    `oisc ${command}`,
    ...(oisc([command, '--help']).stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm) ?? []),
  ]);
  expect(words).toContain('--max-steps');
  expect([...new Set(words)].filter((word) => !manual.includes(word))).toEqual([]);
});

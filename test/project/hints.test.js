// The core serves the API, the playground and editors too, so its messages name a setting through
// `setting()`, which each host spells in its own way.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(root, path), 'utf8');

const record = read('test/release/interface.txt');
const flags = new Set(
  record.match(/^command oisc .*/gm).flatMap((it) => it.match(/(?<= )-[\w-]+/g) ?? []),
);

/** The flags and commands of ours that the strings of a module quote. */
function quotedIn(path, text) {
  const strings = [];
  new Visitor({
    Literal: ({ value }) => strings.push(String(value)),
    TemplateElement: ({ value }) => strings.push(value.raw),
  }).visit(parseSync(path, text).program);
  const quoted = strings.flatMap((it) => it.match(/(?<=')(?:-[\w-]+|oisc [a-z]+)/g) ?? []);
  return quoted.filter((it) => flags.has(it) || it.startsWith('oisc '));
}

test('a quoted flag or command is found, but not a comment or a flag of another program', () => {
  const text =
    "// '-m'\nf(`use '-w ${n}' or 'oisc machines', and '-mno-simd128'`, \"'--from raw'\");";
  expect(quotedIn('a.ts', text)).toEqual(['-w', 'oisc machines', '--from']);
});

test('no message outside src/cli names a flag or a command', () => {
  const paths = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((path) => /^(?!cli\b).*(?<!\.generated)\.ts$/.test(path))
    .map((path) => `src/${path}`);
  const found = paths.flatMap((path) => quotedIn(path, read(path)).map((it) => `${path}: ${it}`));
  expect(found).toEqual([]);
});

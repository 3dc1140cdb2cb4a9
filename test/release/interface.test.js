// interface.txt is the reviewed record of what users may rely on. After adding to the interface, run
// `npm run record` and read the difference. That never drops a line: breaking a promise takes an
// edit by hand.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { buildTypes } from '../../scripts/build.js';
import { contractsOf } from '../../src/stdlib/contracts.ts';
import { builtFolder, workspace } from '../support/cli.js';
import { describeCommands, describeMachines } from './describe-commands.js';
import { describeDirectives, describeHeaders, describeMacros } from './describe-language.js';
import { describeTypes } from './describe-types.js';

const root = join(import.meta.dirname, '../..');
const RECORD = join(import.meta.dirname, 'interface.txt');
const read = (path) => readFileSync(join(root, path), 'utf8');
const without = (list, others) => {
  const known = new Set(others);
  return list.filter((line) => !known.has(line));
};

const files = workspace();
const types = files.path('types');
let facts;
let recorded;

beforeAll(async () => {
  await buildTypes(types);
  const api = await import(pathToFileURL(join(builtFolder, 'index.js')).href);
  const run = (tool, args) => files[tool](args).stdout;
  const headers = readdirSync(join(root, 'stdlib/c/include'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /^[^_].*\.h$/.test(name))
    .map((name) => [name.replaceAll('\\', '/'), read(`stdlib/c/include/${name}`)]);
  facts = [
    ...Object.keys(api).map((name) => `export ${name}`),
    ...Object.keys(api.cryptoleq).map((name) => `export cryptoleq.${name}`),
    ...describeTypes(types),
    ...describeCommands(run),
    ...describeMachines(run),
    ...describeMacros(api.machines, contractsOf),
    ...describeDirectives(api.assemble, read('docs/assembler.md')),
    ...describeHeaders(Object.fromEntries(headers)),
  ];
  recorded = readFileSync(RECORD, 'utf8').split(/\r?\n/).filter(Boolean);
  if (process.env.npm_lifecycle_event !== 'record') return;
  recorded = [...new Set([...recorded, ...facts])].toSorted((a, b) => (a < b ? -1 : 1));
  writeFileSync(RECORD, `${recorded.join('\n')}\n`);
}, 120_000);

test('nothing that was promised has gone or changed', () => {
  expect(without(recorded, facts)).toEqual([]);
});

test("nothing has been added without being recorded by 'npm run record'", () => {
  expect(without(facts, recorded)).toEqual([]);
});

test('every type that a public signature names is exported', () => {
  // A list of choices is named only by `typeof`, and the symbol only keeps `Value` opaque.
  const isValue = (fact) => / holds |: unique symbol$/.test(fact);
  expect(facts.filter((fact) => fact.startsWith('unexported ') && !isValue(fact))).toEqual([]);
});

test('the published types stand on their own', () => {
  const tsc = `node "${join(root, 'node_modules/typescript/bin/tsc')}" --noEmit --strict`;
  const result = files.shell(`${tsc} --module nodenext --target es2023 types/index.d.ts`);
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
});

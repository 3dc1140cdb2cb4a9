import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtFolder, workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';

const HI = { status: 0, stdout: 'Hi', stderr: '' };
const isCache = (name) => name.endsWith('.cache');

/** A copy of the build without bytecode, as the tarball has it, after its first run. */
function installed() {
  const files = workspace({ ...IMAGES, 'a.c': 'int main() { return 0; }' });
  fs.cpSync(builtFolder, files.path('dist'), { recursive: true, filter: (path) => !isCache(path) });
  const env = { XDG_CACHE_HOME: files.path('user') };
  const run = (args = 'run hi.sq') => files.shell(`node dist/oisc.cjs ${args}`, { env });
  const caches = () => fs.readdirSync(files.path('dist')).filter(isCache);
  expect(run()).toEqual(HI);
  expect(caches()).toEqual([expect.stringMatching(/^cli-/)]);
  const cache = files.path(`dist/${caches()[0]}`);
  /** A saved cache is a new file. */
  const isSavedBy = (work) => {
    const before = fs.statSync(cache).ino;
    work();
    return fs.statSync(cache).ino !== before;
  };
  return { ...files, run, caches, cache, isSavedBy };
}

describe('the bytecode cache', () => {
  test('is saved once for each kind of command line', () => {
    const { run, isSavedBy } = installed();
    expect(isSavedBy(run)).toBe(false);
    expect(isSavedBy(() => run('asm hi.sq'))).toBe(true);
    expect(isSavedBy(() => run('asm hi.sq'))).toBe(false);
  });

  const zeroed = (share) => (bytes) => {
    const start = Math.floor(bytes.length * share);
    return bytes.fill(0, start, start + 4096);
  };
  /** Both copies agree, so only V8 can refuse them. */
  const foreign = (bytes) => {
    const start = bytes.indexOf('\n') + 1;
    for (const at of [start, (start + bytes.length) / 2]) bytes[at + 4] ^= 1;
    return bytes;
  };
  test.each([
    ['zeroed in its first half', zeroed(0.25)],
    ['zeroed in its middle', zeroed(0.5)],
    ['zeroed near its end', zeroed(0.9)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ['empty', () => ''],
    ['from another V8', foreign],
  ])('is renewed when it is %s', (_, damage) => {
    const { run, cache, isSavedBy } = installed();
    fs.writeFileSync(cache, damage(fs.readFileSync(cache)));
    expect(isSavedBy(() => expect(run()).toEqual(HI))).toBe(true);
    expect(isSavedBy(run)).toBe(false);
  });

  test("moves to the user's folder when it can be neither read nor written", () => {
    const { run, cache, path, caches } = installed();
    fs.rmSync(cache);
    fs.mkdirSync(cache);
    expect(run()).toEqual(HI);
    const inUsersFolder = () =>
      fs.readdirSync(path('user/oisc')).map((name) => fs.statSync(path(`user/oisc/${name}`)).ino);
    const saved = inUsersFolder();
    expect(run()).toEqual(HI);
    expect([saved.length, inUsersFolder(), caches().length]).toEqual([1, saved, 1]);
  });

  test('is not used after an edit of the same length', () => {
    const { run, read, write } = installed();
    write('dist/cli.cjs', read('dist/cli.cjs').replaceAll('one-instruction', 'ONE-INSTRUCTION'));
    expect(run('--help').stdout).toContain('for ONE-INSTRUCTION computers');
  });
});

test('assembling and running load only the light bundle, and errors cross from the other', () => {
  const { run, path, write } = installed();
  write('bad.c', 'int main() { return x; }');
  expect(run('run bad.c')).toMatchObject({ status: 1, stderr: expect.stringMatching(/^bad.c:1/) });
  write('hi.oisc', '.prs ="Hi"\n.halt\n');
  fs.rmSync(path('dist/tools.cjs'));
  expect(run('run hi.oisc --stats-json stats.json')).toEqual(HI);
});

test('an error is reported on the releases of Node 22 that lack getBuiltinModule', () => {
  const { shell, write } = workspace();
  write('old-node.cjs', 'delete process.getBuiltinModule;');
  expect(shell('oisc run none.sq', { env: { NODE_OPTIONS: '-r ./old-node.cjs' } })).toMatchObject({
    status: 1,
    stderr: 'error: cannot read none.sq: there is no such file\n',
  });
});

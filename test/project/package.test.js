import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';

const MINUTES = 60_000;
const root = join(import.meta.dirname, '../..');
const scratch = fs.mkdtempSync(join(tmpdir(), 'oisc-package-'));
const checkout = join(scratch, 'checkout');
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

// The npm that runs these tests exports its own project's location, and git may do the same.
const isInherited = (name) =>
  /^(?:npm_(?:package|lifecycle|config_local)|GIT_|NODE_ENV)/.test(name);
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 4 * MINUTES });

/** A repository of the files as they are now, committed or not, and with nothing built. */
beforeAll(() => {
  const skipped = /(?:^|[/\\])(?:node_modules|dist|\.git)$|\.generated\.ts$/;
  const filter = (path) => !skipped.test(path.slice(root.length));
  fs.cpSync(root, checkout, { recursive: true, filter });
  run(checkout, 'git', 'init');
  run(checkout, 'git', 'add', '.');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  run(
    checkout,
    'git',
    ...author,
    '-c',
    'commit.gpgsign=false',
    'commit',
    '--no-verify',
    '-m',
    'All',
  );
});

test('a clone has the same bytes, even where git is told to convert line endings', () => {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--config', 'core.autocrlf=true', checkout, clone);
  const bytesIn = (folder, path) => fs.readFileSync(join(folder, path));
  const paths = run(clone, 'git', 'ls-files', '-z').split('\0').filter(Boolean);
  expect(paths).toContain('README.md');
  expect(paths.filter((path) => !bytesIn(clone, path).equals(bytesIn(root, path)))).toEqual([]);
});

function pack() {
  fs.symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'), 'junction');
  run(checkout, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = fs.readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return join(scratch, tarball);
}

const CONSUMER = `
import { assemble, Machine, type Stop } from 'oisc';

const { image, symbols } = assemble('A: 1 A -1', { wordSize: 16 });
const machine = new Machine(image);
const stop: Stop = machine.run(10);
const cell: bigint = machine.read(symbols.get('A')!);
console.log(stop.reason, machine.steps, cell);

// @ts-expect-error: this fails to fail unless the types are really there.
export const wrong = () => new Machine(image, { engine: 'turbo' });
`;

describe.each([
  { way: 'npm pack, into a project', locate: pack, isGlobal: false },
  {
    way: 'a git URL, globally',
    locate: () => `git+${pathToFileURL(checkout).href}`,
    isGlobal: true,
  },
])('installed from $way', ({ locate, isGlobal }) => {
  // Global packages go to PREFIX/lib/node_modules, so PREFIX/lib serves as the project either way.
  const prefix = fs.mkdtempSync(join(scratch, 'prefix-'));
  const project = join(prefix, 'lib');
  const write = (name, text) => fs.writeFileSync(join(project, name), text);
  const bin = (name) =>
    join(isGlobal ? join(prefix, 'bin') : join(project, 'node_modules/.bin'), name);

  beforeAll(() => {
    fs.mkdirSync(project);
    write('package.json', '{ "type": "module" }');
    const where = isGlobal ? ['--global', '--prefix', prefix] : [];
    run(
      project,
      'npm',
      'install',
      ...where,
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      locate(),
    );
  }, 5 * MINUTES);

  test('it brings no other package, and no sources', () => {
    const namesIn = (folder) => fs.readdirSync(join(project, folder)).filter((n) => n[0] !== '.');
    expect(namesIn('node_modules')).toEqual(['oisc']);
    expect(namesIn('node_modules/oisc').toSorted().join(' ')).toBe(
      'LICENSE README.md dist docs examples package.json stdlib',
    );
  });

  test("it brings none of the packer's bytecode", () => {
    const names = fs.readdirSync(join(project, 'node_modules/oisc/dist'));
    expect(names.filter((name) => name.endsWith('.cache'))).toEqual([]);
  });

  test('oisc runs the examples, and C', () => {
    const example = 'node_modules/oisc/examples/hello';
    const expected = fs.readFileSync(join(project, `${example}.out`), 'utf8');
    expect(run(project, bin('oisc'), 'run', `${example}.oisc`)).toBe(expected);
    write('a.c', '#include <stdio.h>\nint main() { printf("%d", 6 * 7); }');
    expect(run(project, bin('oisc'), 'run', 'a.c')).toBe('42');
  });

  test('bbjasm and bbjrun work, with the library', () => {
    write('a.bbj', '.mul X Y X\n.prn X\n0 0 -1\nX:6 Y:7\n');
    run(project, bin('bbjasm'), 'a.bbj');
    expect(run(project, bin('bbjrun'), 'a.run')).toBe('42');
  });

  test('the API type-checks and runs', () => {
    write('main.ts', CONSUMER);
    const tsc = join(root, 'node_modules/.bin/tsc');
    run(project, tsc, '--strict', '--module', 'nodenext', '--target', 'es2023', 'main.ts');
    expect(run(project, process.execPath, 'main.js')).toBe('halt 1 0n\n');
  });

  test('the playground is served, with its scripts', async () => {
    const server = spawn(bin('oisc'), ['playground', '--port', '0'], { cwd: project, env });
    onTestFinished(() => void server.kill());
    const [greeting] = await Promise.race([
      once(server.stdout, 'data'),
      once(server.stderr, 'data'),
    ]);
    const [address] = /http:\/\/\S+\//.exec(greeting);
    const page = await (await fetch(address)).text();
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], address));
    expect([script.status, script.headers.get('content-type')]).toEqual([
      200,
      expect.stringContaining('javascript'),
    ]);
  });
});

// The files in 523de75/ were written by that release, and must never be made again by a later one.
// The playground's tests open its share link and its saved work.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../src/index.ts';
import { workspace } from '../support/cli.js';

const { folder, oisc, shell, read } = workspace();
cpSync(join(import.meta.dirname, '523de75'), folder, { recursive: true });

test.each([
  'hello.run',
  'hello.sq',
  'hello.hex -m subleq -w 16',
  'hello.bin -m subleq -w 16',
  'hello.txt -m subleq -w 16 --from binary',
])('the image %s runs', (args) => {
  expect(oisc(`run ${args}`)).toEqual({ status: 0, stdout: 'Hello, 523de75!\n', stderr: '' });
});

test("the compiler's assembly still assembles, and can be made again without --force", () => {
  expect(oisc('run abc.oisc')).toEqual({ status: 0, stdout: 'ABC', stderr: '' });
  const again = 'cp abc.oisc b.oisc && echo "int main() {}" > b.c && oisc cc -S b.c -o b.oisc';
  expect(shell(again)).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('the keys, the ciphertexts and the encrypted image work with new ones', () => {
  const decrypt = 'oisc cryptoleq decrypt --key my.key';
  expect(shell(`${decrypt} < votes.txt`).stdout).toBe('1\n0\n1\n1\n0\n');
  const votes = '(head -n 4 votes.txt; oisc cryptoleq encrypt --key my.pub 1)';
  expect(shell(`${votes} | oisc run tally.sce | ${decrypt}`).stdout).toBe('4\n');
});

test.each(['my.key', 'my.pub'])('%s is written back as it was read', (name) => {
  expect(api.cryptoleq.writeKey(api.cryptoleq.readKey(read(name)))).toBe(read(name));
});

test('--stats-json keeps every field of version 1', () => {
  const timed = { seconds: expect.any(Number), stepsPerSecond: expect.any(Number) };
  expect(oisc('run hello.sq --show 0 --stats-json now.json').status).toBe(0);
  expect(JSON.parse(read('now.json'))).toMatchObject({
    ...JSON.parse(read('stats.json')),
    ...timed,
  });
});

test('its objects keep every member, even those that the types no longer show', async () => {
  const program = await api.loadProgram([{ name: 'a.asq', content: 'Z Z (-1)\n. Z:0' }]);
  const objects = {
    Machine: new api.Machine(program.image),
    Session: new api.Session(program),
    BytePusher: new api.BytePusher(api.imageOf(api.configure(api.findMachine('bytepusher')), [0])),
    PrivateKey: api.cryptoleq.readKey(read('my.key')),
    Program: program,
    Assembly: program.assembly,
    Target: program.image.target,
  };
  const missing = Object.entries(JSON.parse(read('members.json'))).flatMap(([kind, members]) =>
    members.filter((name) => !(name in objects[kind])).map((name) => `${kind}.${name}`),
  );
  expect(missing).toEqual([]);
});

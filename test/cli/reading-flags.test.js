import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';

const { oisc, read } = workspace({
  'code.asq': 'p (-1)\nZ Z (-1)\n',
  'data.asq': '. p:80 Z:0\n',
  'plain.sq': 'x -1 3\nZ Z -1\nx: 88\nZ: 0\n',
  'named.asm': 'subleq x, -1\nsubleq z, z, -1\nx: .word 113\nz: .word 0\n',
  'add.sq': '-1 9 3  9 -1 6  10 10 -1  1 0\n',
  'copy.sic1': 'subleq @OUT, @IN\nsubleq @z, @z, @HALT\n@z: .data 0\n',
  'status.c': `
    #include <assert.h>
    #include <stdio.h>
    int main() { int c = getchar(); assert(c != 'x'); while (c == 'l') {} return c; }`,
});

test('--join, and the hint that names it', () => {
  expect(oisc('run code.asq data.asq').stderr).toContain("'--join'");
  expect(oisc('run --join code.asq data.asq')).toEqual({ status: 0, stdout: 'P', stderr: '' });
});

test('--dialect', () => {
  expect(oisc('run plain.sq --dialect plain')).toEqual({ status: 0, stdout: 'X', stderr: '' });
});

test.each([
  ['named.asm', '-m subleq', /^note: .* read as subleq/],
  ['add.sq', '--option input=add', /^note: .*\nhint: .*'--option input=store'\n$/],
])('the note on %s comes once, on standard error, and not after %s', (file, flags, note) => {
  const { status, stdout, stderr } = oisc(`run ${file}`, { input: 'a' });
  expect([status, stderr.match(/note:/g).length]).toEqual([0, 1]);
  expect(stderr).toMatch(note);
  expect(oisc(`run ${file} ${flags}`, { input: 'a' })).toEqual({ status, stdout, stderr: '' });
});

test("--stats has SIC-1's score, which other machines lack", () => {
  const { stderr } = oisc('run copy.sic1 --stats --stats-json stats.json', { input: '3' });
  expect(stderr).toMatch(/^addresses +9$/m);
  expect(JSON.parse(read('stats.json'))).toMatchObject({ steps: 2, addresses: 9 });
  expect(oisc('run add.sq --stats').stderr).not.toContain('addresses');
});

test('--exit-status gives the result of main, from C or from a saved image', () => {
  oisc('cc status.c --exit-status -o kept.sq');
  oisc('cc status.c -o plain-c.sq');
  const statusOf = (args, input) => oisc(`run ${args} --max-steps 1e6`, { input }).status;
  expect(statusOf('status.c --exit-status', 'A')).toBe(65);
  expect(['A', 'x', 'l'].map((key) => statusOf('kept.sq --exit-status', key))).toEqual([
    65, 134, 4,
  ]);
  expect(statusOf('kept.sq', 'A')).toBe(0);
  expect(statusOf('plain-c.sq --exit-status', 'A')).toBe(2);
});

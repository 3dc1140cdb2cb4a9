import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { protectedKindOf } from '../../src/cli/io/protected-files.ts';
import { workspace } from '../support/cli.js';
import { SAVED_AS } from '../support/saved-as.js';
import { IMAGES } from '../support/small-programs.js';

const SUBLEQ = 'Z Z (-1)\n. Z:0\n';
const KEY = '{\n  "format": "oisc cryptoleq private key",\n  "version": 1\n}\n';
const SOURCES = {
  'first.asq': SUBLEQ,
  'second.asq': SUBLEQ,
  'a.c': 'int main() { return 0; }\n',
  'b.c': 'int main() { return 1; }\n',
  'a.bbj': '0 0 -1\n',
  'b.bbj': '0 0 -1\n',
  'mine.oisc': '.machine subleq\n.wordsize 32\n.halt\n',
  'my.key': KEY,
};

describe('an output replaces a source or a key only with --force', () => {
  test.each([
    ['oisc run --dump first.asq second.asq', 'first.asq', 'source'],
    ['oisc run --stats-json first.asq second.asq', 'first.asq', 'source'],
    ['oisc cc -o b.c a.c', 'b.c', 'source'],
    ['oisc cc -S -o mine.oisc a.c', 'mine.oisc', 'source'],
    ['oisc asm first.asq -o my.key', 'my.key', 'key'],
    ['oisc disasm -o first.asq second.asq', 'first.asq', 'source'],
    ['oisc profile -o a.c first.asq', 'a.c', 'source'],
    ['ln -sf b.bbj link.run; oisc asm a.bbj -o link.run', 'b.bbj', 'source'],
  ])('%s', (line, victim, kind) => {
    const { shell, read } = workspace(SOURCES);
    expect(shell(line)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`looks like a ${kind}.*\n.*'--force'`),
    });
    expect(read(victim)).toBe(SOURCES[victim]);
    expect(shell(`${line} --force`).status).toBe(0);
    if (victim !== 'b.bbj') expect(read(victim)).not.toBe(SOURCES[victim]);
  });

  test('bbjasm too', () => {
    const { bbjasm, read } = workspace(SOURCES);
    expect([bbjasm('a.bbj a.c').status, read('a.c')]).toEqual([3, SOURCES['a.c']]);
    expect([bbjasm('a.bbj a.c --force').status, read('a.c')]).toEqual([0, '0 0 -1\n']);
  });

  test('and never an input', () => {
    expect(workspace(SOURCES).oisc('asm a.bbj -o a.bbj --force').status).toBe(2);
  });
});

test.each([
  'oisc asm first.asq -o out.sq',
  'oisc asm first.asq -f listing -o out.txt',
  'oisc asm first.asq -f symbols -o out.txt',
  'oisc cc a.c -f listing -o out.txt',
  'oisc cc -S a.c -o out.oisc',
  'oisc cc -S a.c --exit-status -o out.s',
  'oisc disasm first.asq -o out.oisc',
  'oisc profile first.asq -o out',
  'oisc run first.asq --dump out --stats-json out.txt',
  'echo "A: 0 0 -1" | bbjasm -t - out.txt',
])('what we wrote can be written again: %s', (line) => {
  expect(workspace(SOURCES).shell(`${line} && ${line}`)).toMatchObject({ status: 0, stderr: '' });
});

describe('under a name that says nothing', () => {
  const { write, path } = workspace();
  const kindOf = (content) => (write('file', content), protectedKindOf(path('file')));

  test.each([
    'loop: a b loop\n',
    '.prs ="hi"\n.halt\n',
    'Z Z (-1)\n',
    'subleq 3, 4, 6\n',
    '9 -1 3 # print H\n',
    '#include <stdio.h>\n',
    'int main(void) {\n}\n',
  ])('%j is a source, however it was saved', (text) => {
    for (const save of Object.values(SAVED_AS)) expect(kindOf(save(text))).toBe('source');
  });

  test('a key is known by its content', () => {
    expect(kindOf(KEY)).toBe('key');
  });

  test.each(['', '9 -1 3\n0 0 -1\n', '0009 ffff 0003\n', '\x09\0\0\0a: ', '{\n  "steps": 1\n}\n'])(
    '%j can be made again',
    (text) => expect(kindOf(text)).toBeUndefined(),
  );
});

test.each([
  ['--dump o.txt > o.txt', /o.txt is standard output too/],
  ['--stats-json o.txt 2> o.txt; s=$?; cat o.txt >&2; exit $s', /o.txt is standard error too/],
  ['--dump o.txt --stats-json link', /link is named for two outputs/],
])('one file cannot take two outputs: %s', (args, message) => {
  expect(workspace(IMAGES).shell(`ln -s o.txt link; oisc run hi.sq ${args}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('a replaced file keeps a mode that the umask would narrow', () => {
  const { shell, path } = workspace({ ...IMAGES, out: 'old' });
  fs.chmodSync(path('out'), 0o664);
  expect(shell('umask 022; oisc asm hi.sq -o out').status).toBe(0);
  expect(fs.statSync(path('out')).mode & 0o777).toBe(0o664);
});

test('a dangling link is written through', () => {
  const { shell, path, read } = workspace({ 'a.bbj': '0 0 -1\n', 'sub/keep': '' });
  const line = 'ln -s next sub/link; ln -s ../real sub/next; oisc asm a.bbj -o sub/link';
  expect(shell(line).status).toBe(0);
  expect([fs.readlinkSync(path('sub/link')), read('real')]).toEqual(['next', '0 0 -1\n']);
  expect(shell('ln -s no/real lost; oisc asm a.bbj -o lost').stderr).toBe(
    'error: cannot write lost: it links into no folder\n',
  );
});

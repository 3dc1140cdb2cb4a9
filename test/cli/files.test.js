import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { SAVED_AS } from '../support/saved-as.js';
import { IMAGES } from '../support/small-programs.js';

const HALT = '0 0 -1\n';

test.each([
  ['by its name', 'oisc asm a.bbj -o a.bbj'],
  ['by another spelling', 'oisc asm a.bbj -o ./lib/../a.bbj'],
  ['through a link', 'ln -s a.bbj link && oisc asm a.bbj -o link'],
  ['as an include', 'oisc asm main.bbj -o a.bbj'],
  ['as a dump', 'oisc run a.bbj --dump a.bbj'],
  ['as standard input', 'oisc run lib/b.bbj --stats-json a.bbj < a.bbj'],
])('an input is never overwritten: %s', (_, line) => {
  const source = `start: ${HALT}`;
  const files = workspace({ 'a.bbj': source, 'lib/b.bbj': HALT, 'main.bbj': '.include a.bbj\n' });
  expect(files.shell(line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is an input, and will not be overwritten'),
  });
  expect(files.read('a.bbj')).toBe(source);
});

test('a write that fails halfway leaves the old file, and no draft', () => {
  const files = workspace({ 'big.sq': '123456 '.repeat(10_000), out: 'old' });
  const result = files.shell("trap '' XFSZ; ulimit -f 8; oisc asm big.sq -o out");
  expect(result).toMatchObject({
    status: 1,
    stderr: 'error: cannot write out: the file would be too large\n',
  });
  expect(files.read('out')).toBe('old');
  expect(fs.readdirSync(files.folder).toSorted()).toEqual(['big.sq', 'out']);
});

test('a source with errors leaves the old image', () => {
  const files = workspace({ 'a.bbj': 'nowhere 0 -1\n', 'a.run': 'old' });
  expect(files.oisc('asm a.bbj -o a.run').status).toBe(1);
  expect(files.read('a.run')).toBe('old');
});

test('a replaced file keeps its mode, and a link stays a link', () => {
  const files = workspace({ 'a.bbj': HALT, real: 'old' });
  fs.chmodSync(files.path('real'), 0o600);
  fs.symlinkSync('real', files.path('link'));
  expect(files.oisc('asm a.bbj -o link').status).toBe(0);
  expect(files.read('real')).toBe(HALT);
  expect(fs.statSync(files.path('real')).mode & 0o777).toBe(0o600);
});

test.each(['asm big.sq > out', 'run yes.sq > out', 'run spin.sq --trace 2> out'])(
  'a stream that fills up is an error: %s',
  (line) => {
    const { shell } = workspace({ ...IMAGES, 'big.sq': '123456 '.repeat(10_000) });
    const message = 'error: cannot write to standard output: the file would be too large\n';
    expect(shell(`trap '' XFSZ; ulimit -f 8; oisc ${line}`)).toMatchObject({
      status: 1,
      stderr: line.includes('2>') ? '' : message,
    });
  },
);

// Only Linux has this device.
if (process.platform === 'linux') {
  test.each(['asm hi.sq -o /dev/full', 'asm hi.sq >/dev/full', 'run yes.sq >/dev/full'])(
    'a full disk is an error: %s',
    (line) => {
      expect(workspace(IMAGES).shell(`oisc ${line}`)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: cannot write .*: the disk is full\n$/),
      });
    },
  );
}

test('/dev/stdout and /dev/stderr are the streams, whatever they lead to', () => {
  const { oisc, shell } = workspace({ 'a.bbj': HALT });
  expect(oisc('run a.bbj --dump /dev/stderr').stderr).toBe(HALT);
  const line = '(echo 1; oisc asm a.bbj -o /dev/stdout; echo 2) > log; cat log';
  expect(shell(line).stdout).toBe(`1\n${HALT}2\n`);
});

test('an oversized file is refused unread, and an endless one at the limit', () => {
  const files = workspace({ 'big.sq': '' });
  fs.truncateSync(files.path('big.sq'), 2 ** 33);
  for (const name of ['big.sq', '/dev/zero']) {
    expect(files.oisc(['run', name])).toMatchObject({
      status: 1,
      stderr: `error: ${name} is larger than the limit of 1024 MB for one file\n`,
    });
  }
});

test.each(['UTF-16LE', 'Windows-1252', 'CR'])('a source and its include, saved as %s', (way) => {
  const files = workspace({
    'Mon Programme é.BBJ': SAVED_AS[way]('# café\n.include données.bbj\nA’1\u00a0-1 -1'),
    'dossier à part/données.bbj': SAVED_AS[way]('A:7 0\n'),
  });
  expect(files.oisc(['asm', 'Mon Programme é.BBJ', '-I', 'dossier à part'])).toEqual({
    status: 0,
    stdout: '7 0 96\n1 -1 -1\n',
    stderr: '',
  });
});

test('120 MB of input to compare needs no heap to match', () => {
  const files = workspace({ 'first.oisc': '.in X\n.prn X\n.halt\nX: .word 9\n', input: '' });
  fs.truncateSync(files.path('input'), 120e6);
  const env = { NODE_OPTIONS: '--max-old-space-size=128' };
  const { stdout } = files.shell('oisc compare -m subleq --json first.oisc < input', { env });
  expect(JSON.parse(stdout).output).toBe('0');
});

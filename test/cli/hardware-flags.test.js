import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.js';
import { IMAGES } from '../support/small-programs.js';

const files = workspace({
  ...IMAGES,
  'two.sq': '258 -2\n',
  'far.sq': '3 20 -1 1\n',
  'a.c': 'int putchar(int); int main() { putchar(65); }\n',
});
const { oisc, read } = files;

test.each(['asm hi.sq', 'cc a.c'])('oisc %s --memory pads the image, or refuses it', (command) => {
  expect(oisc(`${command} --memory 1K`).stdout.match(/\S+/g)).toHaveLength(1024);
  expect(oisc(`${command} --memory 5`)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/\b5\b/),
  });
});

test('a run keeps within --memory', () => {
  expect(oisc('run far.sq --memory 21').status).toBe(0);
  expect(oisc('run far.sq --memory 20').status).toBe(3);
});

test.each(['ihex', 'mif', 'coe', 'logisim'])('the extension .%s chooses its format', (format) => {
  oisc(`asm hi.sq -w 16 -o out.${format}`);
  expect(read(`out.${format}`)).toBe(oisc(`asm hi.sq -w 16 -f ${format}`).stdout);
  expect(oisc(`run out.${format} -m subleq -w 16 --dump dump.${format}`).stdout).toBe('Hi');
  expect(read(`dump.${format}`).slice(0, 5)).toBe(read(`out.${format}`).slice(0, 5));
});

test.each(['ihex', 'mif', 'coe', 'logisim', 'raw-be'])('%s is rebuilt under any name', (format) => {
  const line = `oisc cc a.c -f ${format} -o image-${format}`;
  expect(files.shell(`${line} && ${line}`)).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('--per-line', () => {
  expect(oisc('asm hi.sq --per-line 5').stdout).toBe('9 -1 3 10 -1\n6 0 0 -1 72\n105\n');
});

test('--lanes writes a file for each byte of the word, lowest first', () => {
  expect(oisc('asm two.sq -w 16 --lanes -o rom.bin').status).toBe(0);
  const names = readdirSync(files.folder).filter((name) => name.startsWith('rom'));
  expect(names.toSorted().map((name) => [name, read(name, 'hex')])).toEqual([
    ['rom.0.bin', '02fe'],
    ['rom.1.bin', '01ff'],
  ]);
});

test.each([
  ['asm hi.sq --lanes', "name them with '-o'"],
  ['asm hi.sq -f raw --per-line 2', 'has no lines'],
  ['cc a.c -f listing --per-line 2', "'--per-line' is for images"],
  ['cc a.c -S --lanes', "'--lanes' is for images"],
  ['run hi.sq --memory lots', 'Give a whole number'],
])('oisc %s is refused', (args, message) => {
  expect(oisc(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

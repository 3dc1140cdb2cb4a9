import { expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { disassemble } from '../../src/assembler/disassemble/disassemble.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { renderDiagnostics } from '../../src/diagnostics/render.ts';
import { writeImage } from '../../src/image/write.ts';
import { loadProgram } from '../../src/program/load.ts';
import { runImage } from '../support/run.js';
import { SAVED_AS } from '../support/saved-as.js';
import { seededRandom } from '../support/seeded.js';
import { damaged, FUZZ_CASES, sce } from './support.js';

const textOf = (image) => Buffer.from(writeImage(image)).toString();

function errorOf(text, settings) {
  try {
    return sce(text, { name: 'a.sce', ...settings });
  } catch (error) {
    return renderDiagnostics(error.diagnostics, { colour: false });
  }
}

test('an image is written as the reference writes it, in either form', () => {
  const text =
    '# a comment\r\n#pragma N=5 io=x\n#pragma N=77 io=a\n(-1) 007 6.15\t104 9.1 : -0 --2';
  expect(textOf(sce(text))).toBe(
    '#pragma N=77 io=a id=cryptoleq ver=0.8\n76 7 6.15\n104\n9.1:0 2\n',
  );
  const inX = textOf(sce(text, { options: { cqtype: 'x' } }));
  expect(inX).toBe(
    '#pragma N=77 io=a cqtype=x id=cryptoleq ver=0.8\n5853 540 478\n8009\n695:1 155\n',
  );
  expect(textOf(sce(inX, { options: { cqtype: 'ts' } }))).toBe(textOf(sce(text)));
  expect(textOf(sce('(-1) -2'))).toBe('#pragma N=0 id=cryptoleq ver=0.8\n-1 -2\n');
});

test.for(Object.keys(SAVED_AS))('an image saved as %s is the same image', async (way) => {
  const text = '# Zoë’s\n#pragma\tN=77 io=x\n3 -1\t-1\n6.15';
  const { image } = await loadProgram([{ name: 'A.SCE', content: SAVED_AS[way](text) }]);
  expect(textOf(image)).toBe('#pragma N=77 io=x id=cryptoleq ver=0.8\n3 76 76\n6.15\n');
});

test('an image may be pasted from a page', () => {
  expect(sce('#pragma\u00a0N=77\n3\u00a0−1 (–1)\u200b6.15')).toEqual(
    sce('#pragma N=77\n3 -1 -1 6.15'),
  );
});

test.for([
  ['', 'a.sce has no cells'],
  ['#pragma N=77\n1 2\n1:3', 'a.sce:3:3: error: the address 1 is defined twice'],
  ['#pragma N=77\n1 2.6', 'a.sce:2:3: error: the value 2.6 is not invertible modulo N = 77'],
  ['#pragma N=77\n2.10:1', 'the value 2.10 is not invertible'],
  ['#pragma N=77 cqtype=x\n0', '0 is not invertible'],
  ['#pragma N=77 cqtype=x\n1.2', '"1.2" is not a number in X form'],
  ['#pragma N=1\n0', 'N cannot be 1'],
  ['#pragma cqtype=x\n0', 'the X form needs an N above 0'],
  ['#pragma N=seven\n0', "a.sce:1:9: error: the option N of cryptoleq cannot be 'seven'"],
  [`#pragma N=${'9'.repeat(3000)}\n0`, 'N passes the limit of 8192 bits'],
  ['#pragma io=y\n0', 'choose one of ts, x, ascii'],
  ['#pragma entry=x\n0', 'a.sce:1:9: error: "x" is not a number'],
  ['0\n#pragma N=77', 'only at the very top'],
  ['0 1:', 'this address has no value'],
  ['1:2:3', 'the address before this one has no value'],
  ['(-1', 'is not a number'],
  ['9'.repeat(30_000), 'passes the limit of 20000 digits'],
])('bad image %#', ([text, message]) => expect(errorOf(text)).toContain(message));

test('a key with another N is the wrong key, and limits hold', () => {
  expect(errorOf('#pragma N=77\n0', { options: { N: '91' } })).toContain('wrong key');
  expect(errorOf('0 0 0', { maxCells: 2 })).toContain('the limit of 2 cells');
  expect(sce('0 5:0 ', { maxCells: 2 }).cells).toEqual([0n, 0n]);
  expect(errorOf('0 '.repeat(2 ** 21 + 1))).toContain('a.sce passes the limit of 2097152 cells');
});

test('an image is known by its header too, and an unknown key is only a warning', async () => {
  const file = { name: '<stdin>', content: '#pragma N=77 beta=3\n3 -1 -1 6.15' };
  const { image, warnings } = await loadProgram([file], { machine: 'cryptoleq' });
  expect(runImage(image).output).toBe('6.15 ');
  expect(warnings.map(({ message }) => message)).toEqual(["the key 'beta' is ignored"]);
  await expect(loadProgram([file, file], { machine: 'cryptoleq' })).rejects.toThrow('one file');
});

test('a disassembly assembles to the same image', () => {
  const image = sce('#pragma N=77 io=x\n6 7 3 7 -1 -1 57.24 6.15 -3');
  expect(textOf(assemble(disassemble(image), { portable: true }).image)).toBe(textOf(image));
  expect(() => disassemble(sce('5:1'))).toThrow('from address 0');
});

test('damaged images are refused or run, and survive being written', () => {
  const pieces = [
    ...'0123456789  \n.:-()#'.split(''),
    '#pragma ',
    'N=77 ',
    'cqtype=x ',
    'entry=',
    '-1 ',
    'io=a ',
    '=',
    '−',
    '9'.repeat(30),
  ];
  let accepted = 0;
  for (let seed = 0; seed < FUZZ_CASES; seed++) {
    const random = seededRandom(seed);
    const clean = `#pragma N=${random.pick([77, 77, 0, 2, 64])}\n6 7 3 7 -1 -1 57.24 6.16 9.2:4`;
    const text = damaged(clean, pieces, random);
    let image;
    try {
      image = sce(text);
    } catch (error) {
      expect(error, text).toBeInstanceOf(DiagnosticError);
      continue;
    }
    accepted++;
    const [first, again] = [image, sce(textOf(image))].map((it) => runImage(it, { maxSteps: 50 }));
    expect([again.output, again.stop], text).toEqual([first.output, first.stop]);
  }
  expect(accepted).toBeGreaterThan(FUZZ_CASES / 7.5);
});

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { generateKey, PrivateKey } from '../../src/cryptoleq/keys.ts';
import { cryptoleq } from '../../src/machines/builtin/cryptoleq.ts';
import { contractsOf } from '../../src/stdlib/contracts.ts';
import { runImage } from '../support/run.js';
import { seededRandom } from '../support/seeded.js';
import { bigBetween, build, bytesFrom, decryptAll, spellCipher } from './support.js';

const bit = (holds) => (holds ? 1n : 0n);

/** The operands of each macro's inputs: `any` number, `near` each other, or `small` for a multiplier. */
const MACROS = {
  copy: [['any'], (x) => x],
  add: [['any', 'any'], (x, y) => x + y],
  sub: [['any', 'any'], (x, y) => x - y],
  g: [['any', 'any'], (x, y) => (x > 0n ? y : 0n)],
  select: [['any', 'any', 'any'], (c, x, y) => (c > 0n ? x : y)],
  abs: [['any'], (x) => (x < 0n ? -x : x)],
  eq: [['near', 'near'], (x, y) => bit(x === y)],
  ne: [['near', 'near'], (x, y) => bit(x !== y)],
  lt: [['near', 'near'], (x, y) => bit(x < y)],
  le: [['near', 'near'], (x, y) => bit(x <= y)],
  gt: [['near', 'near'], (x, y) => bit(x > y)],
  ge: [['near', 'near'], (x, y) => bit(x >= y)],
  mul: [['small', 'any'], (x, y) => x * y],
};

describe.for([
  ['few negative numbers', new PrivateKey(41n, 101n, 5n)],
  ['16 bits', new PrivateKey(239n, 251n, 7n)],
  ['40 bits', generateKey(40, 1n, bytesFrom(seededRandom(40)))],
])('with a key of %s', ([, key]) => {
  const [lowest, highest] = key.range;
  const top = 2n ** BigInt(key.beta);
  const ranges = { any: [lowest, highest], near: [-top / 2n, top / 2n], small: [-top, top] };
  const wrap = (value) => ((((value - lowest) % key.modulus) + key.modulus) % key.modulus) + lowest;

  test.for(Object.keys(MACROS))('%s agrees with plain arithmetic', (name) => {
    const [kinds, expected] = MACROS[name];
    const random = seededRandom(name.length + key.beta);
    const bytes = bytesFrom(random);
    const apart = ['a', 'b', 'c'].slice(0, kinds.length);
    const layouts = [...['d', ...apart].map((z) => [...apart, z]), [...apart, 'a'].fill('a')];
    for (const cells of layouts) {
      const source = `again: .in a\n.in b\n.in c\n.in d
        .${name} ${cells.join(' ')} ${name === 'mul' ? 'beta' : ''}
        .out a\n.out b\n.out c\n.out d\n.jump again
        .word a:0 b:0 c:0 d:0`;
      const choices = [...kinds, 'any', 'any', 'any'].slice(0, 4).map((kind) => {
        const [low, high] = ranges[kind];
        return [low, high, -1n, 0n, 1n, bigBetween(random, low, high), bigBetween(random, low, 0n)];
      });
      const count = cells.includes('d') ? 49 : 12;
      const rows = Array.from({ length: count }, (_, row) => {
        const pair = count === 49 ? [choices[0][row % 7], choices[1][Math.floor(row / 7)]] : [];
        const [a, b, c, d] = choices.map((values, at) => pair[at] ?? random.pick(values));
        return { a, b, c, d };
      });
      const input = rows
        .flatMap(Object.values)
        .map((it) => spellCipher(key, key.encrypt(it, bytes)));
      const { output } = runImage(build(source, key, bytes).image, { input: input.join(' ') });
      const after = rows.map((row) => ({
        ...row,
        [cells.at(-1)]: wrap(expected(...cells.slice(0, -1).map((cell) => row[cell]))),
      }));
      expect(decryptAll(key, output), cells.join(' ')).toEqual(after.flatMap(Object.values));
    }
  });
});

const key = new PrivateKey(239n, 251n, 7n);
const run = (source, chosen = key) => runImage(build(source, chosen).image, { maxSteps: 100_000 });

test('what needs no G needs only the public key, and draws no warning', () => {
  const source = `.neg x\n.out x\n.toref x p\n.clear x\n.out x\n.deref p x\n.sub x =(enc(2)) x\n.out x\n.halt
    x: .secret 5\np: .word y\ny: .secret 9`;
  expect(build(source, key.publicKey()).warnings).toEqual([]);
  expect(decryptAll(key, run(source, key.publicKey()).output)).toEqual([-5n, 0n, -7n]);
});

test.for([key.range[0], -1n, 0n, 1n, key.range[1]])('branches on the open number %s', (x) => {
  const { output } = run(`.ifpos x a b\na: .out =1\nb: .ifzero x c d\nc: .out =2
    d: .inc x\n.dec x\n.dec x\n.sub x =(${x}) x\n.out x\n.halt\nx: .word ${x}`);
  expect(output).toBe(`${x > 0n ? '1 ' : ''}${x === 0n ? '2 ' : ''}59988 `);
});

test('the stated steps are the most that each macro takes', () => {
  const operands = { X: 'x', Y: 'y', Z: 'z', A: 'x', P: 'p', R: 'z', L: '-1', yes: '-1', no: '-1' };
  for (const { name, parameters, cost } of contractsOf(cryptoleq).filter((it) => it.cost.steps)) {
    const taken = [-1, 0, 1].map((x) => {
      const call = `.${name} ${parameters.map((it) => operands[it]).join(' ')}`;
      const { image } = build(`${call}\n.out =77\n.halt\n.word x:${x} y:0 z:0 p:y`, key);
      const { steps, output } = runImage(image, { input: '1' });
      return output.endsWith('77 ') ? steps - 2 : steps;
    });
    expect(Math.max(...taken), name).toBe(Number(cost.steps));
  }
});

test('the manual lists every macro, with its stated steps', () => {
  const rows = readFileSync(new URL('../../docs/cryptoleq.md', import.meta.url), 'utf8').split(
    '\n',
  );
  for (const { name, parameters, cost } of contractsOf(cryptoleq)) {
    const call = `\`.${[name, ...parameters].join(' ')}\``;
    const row = rows.find((it) => it.startsWith('|') && it.includes(call));
    expect(row, call).toMatch(new RegExp(` ${cost.steps ?? ''} *\\|$`));
  }
});

test('G warns once that it holds the key, and its results are fresh', () => {
  const source = '.g x x y\n.out y\n.g x x y\n.out y\n.out x\n.halt\nx: .secret 5\ny: .word 0';
  const large = generateKey(128, 1n, bytesFrom(seededRandom(1)));
  const { output } = run(source, large);
  expect(decryptAll(large, output)).toEqual([5n, 5n, 5n]);
  expect(new Set(output.trim().split(' ')).size).toBe(3);
  expect(build(source, key).warnings).toMatchObject([
    { message: expect.stringContaining('contains G, and so the private key') },
  ]);
});

test.for([
  ['x: .mul x x x 4', key.publicKey(), /^G needs the private key[^\n]*$/],
  ['x: .mul x x x 4', undefined, /^G needs the private key[^\n]*$/],
  ['.secret 1', undefined, /there is no key to encrypt with/],
  ['x: .mul x x x 14', key, /the bits of .mul are out of range/],
  ['.secret 32768', key, /32768 is out of range: this key takes -27221 to 32767/],
  ['.word 59989', key, /59989 is out of range for N = 59989/],
  ['.def a n\n.word n\n.end\n.a 1\n.a 2\n.a 59989', key, /59989 is out of range/],
  ['.word -59990', key, /out of range for N = 59989/],
  ['.word (ts(1, 238))', key, /1.238 is not invertible/],
  ['.word (enc(1, 2))', key, /enc takes one number/],
  ['.rep 77\n.word 0\n.endrep', new PrivateKey(7n, 11n), /more than the 76 addresses/],
  ['.zero 3000000', undefined, /limit of 2097152 cells/],
  ['.zero 100', new PrivateKey(7n, 11n), /more than the 76 addresses/],
])('%j is refused', ([source, chosen, message]) => {
  expect(() =>
    chosen ? build(source, chosen) : assemble(source, { machine: 'cryptoleq', portable: true }),
  ).toThrow(message);
});

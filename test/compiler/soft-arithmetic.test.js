// The routines of stdlib/c/soft, called by name, against JavaScript's own arithmetic, bit for bit.
import { describe, expect, test } from 'vitest';
import { runImage } from '../support/run.js';
import { seededRandom } from '../support/seeded.js';
import { compileFiles } from './support.js';

const TRIALS = Number(process.env.OISC_TRIALS ?? 400);
const SEED = Number(process.env.OISC_SEED ?? 1);
const view = new DataView(new ArrayBuffer(8));

/** A kind of value: its bits, how JavaScript holds it, and how to draw a hard one. */
const F32 = {
  bits: 32,
  fraction: 23,
  decode: (bits) => (view.setUint32(0, Number(bits)), view.getFloat32(0)),
  encode: (x) => (x === x ? (view.setFloat32(0, x), BigInt(view.getUint32(0))) : 0x7fc00000n),
};
const F64 = {
  bits: 64,
  fraction: 52,
  decode: (bits) => (view.setBigUint64(0, bits), view.getFloat64(0)),
  encode: (x) => (x === x ? (view.setFloat64(0, x), view.getBigUint64(0)) : 0x7ff8n << 48n),
};
const integer = (bits, isSigned) => ({
  bits,
  lowest: isSigned ? -(1n << BigInt(bits - 1)) : 0n,
  highest: (1n << BigInt(bits - Number(isSigned))) - 1n,
  decode: (word) => (isSigned ? BigInt.asIntN(bits, word) : word),
  encode: (x) => BigInt.asUintN(bits, BigInt(x)),
});

/** Runs of ones and zeros make the carries, ties and cancellations that uniform bits seldom do. */
function pattern(random, count) {
  const switches = random.pick([0, 0.03, 0.1, 0.5, 0.5]);
  const length = random.chance(0.3) ? random.below(count + 1) : count;
  let bits = 0n;
  for (let at = 0, bit = random.below(2); at < length; at++) {
    if (random.chance(switches)) bit ^= 1;
    bits = bits * 2n + BigInt(bit);
  }
  return random.chance(0.5) ? bits << BigInt(count - length) : bits;
}

function draw(random, { bits, fraction }, near) {
  if (!fraction) return pattern(random, bits);
  const top = 2 ** (bits - 1 - fraction) - 1;
  const bias = top >> 1;
  const other = Number((near ?? 0n) >> BigInt(fraction)) & top;
  const exponent = random.pick([
    random.pick([0, 0, 1, top - 1, top]),
    random.below(top),
    bias + random.between(-3, 67),
    bias + random.pick([-150, -149, -127, -126, 127, 128, -1, 0, 31, 32, 63, 64]),
    other + random.between(-2, 3),
    other + random.between(-fraction - 4, fraction + 5),
    // A product or a quotient at the edge of the range.
    random.pick([bias - other, 3 * bias - other, other + bias, other - bias]) -
      random.below(fraction + 2),
  ]);
  const field = BigInt(random.below(2) * (top + 1) + Math.max(0, Math.min(top, exponent)));
  return (field << BigInt(fraction)) | pattern(random, fraction);
}

function nearest(x) {
  const rounded = Math.round(x);
  const even = rounded - x === 0.5 && rounded % 2 ? rounded - 1 : rounded;
  return even === 0 && x < 0 ? -0 : even;
}

/** Rounding to a double first would round twice, so the bits that a double drops become one sticky bit. */
function singleOf(whole) {
  const size = whole < 0n ? -whole : whole;
  const kept = size >> 53n && size & 0x7ffn ? (size & ~0x7ffn) | 0x800n : size;
  return Math.fround(Number(whole < 0n ? -kept : kept));
}

function saturated(x, { lowest, highest }) {
  if (x !== x) return 0n;
  return x <= lowest ? lowest : x >= highest ? highest : BigInt(Math.trunc(x));
}

/** Each is a name, the kinds of its operands and result, and what it should compute. */
function routinesFor(wordSize) {
  const word = integer(wordSize, true);
  const integers = { i32: word, u32: integer(wordSize, false) };
  const routines = [];
  const routine = (name, kinds, result, compute) => routines.push({ name, kinds, result, compute });
  if (wordSize === 32) {
    const { i64, u64 } = Object.assign(integers, {
      i64: integer(64, true),
      u64: integer(64, false),
    });
    routine('i64_mul', [i64, i64], i64, (a, b) => a * b);
    routine('i64_div', [i64, i64], i64, (a, b) => (b ? a / b : 0n));
    routine('i64_rem', [i64, i64], i64, (a, b) => (b ? a % b : a));
    routine('i64_divu', [u64, u64], u64, (a, b) => (b ? a / b : 0n));
    routine('i64_remu', [u64, u64], u64, (a, b) => (b ? a % b : a));
    routine('i64_shl', [i64, word], i64, (a, count) => a << (count & 63n));
    routine('i64_shr', [i64, word], i64, (a, count) => a >> (count & 63n));
    routine('i64_shru', [u64, word], u64, (a, count) => a >> (count & 63n));
  }
  for (const [name, real] of Object.entries({ f32: F32, f64: F64 })) {
    const add = (operation, ...rest) => routine(`${name}_${operation}`, ...rest);
    add('add', [real, real], real, (a, b) => a + b);
    add('sub', [real, real], real, (a, b) => a - b);
    add('mul', [real, real], real, (a, b) => a * b);
    add('div', [real, real], real, (a, b) => a / b);
    add('eq', [real, real], word, (a, b) => a === b);
    add('lt', [real, real], word, (a, b) => a < b);
    add('le', [real, real], word, (a, b) => a <= b);
    for (const unary of ['sqrt', 'floor', 'ceil', 'trunc']) add(unary, [real], real, Math[unary]);
    add('nearest', [real], real, nearest);
    for (const [suffix, whole] of Object.entries(integers)) {
      add(`from_${suffix}`, [whole], real, real === F32 ? singleOf : Number);
      add(`to_${suffix}`, [real], whole, (x) => saturated(x, whole));
    }
  }
  routine('f32_from_f64', [F64], F32, (x) => x);
  routine('f64_from_f32', [F32], F64, (x) => x);
  return routines;
}

/** Reads a routine's number and four words at a time, and answers with two, all as bytes. */
function driver(routines, wordSize) {
  const calls = routines.map(({ name, kinds }, number) => {
    const count = kinds.reduce((sum, { bits }) => sum + Math.ceil(bits / wordSize), 0);
    return `case ${number}: { int __${name}(); low = __${name}(${['a', 'b', 'c', 'd'].slice(0, count).join()}); } break;`;
  });
  return `
    extern int __high;
    int read(void) { int word = 0; for (int n = 0; n < ${wordSize / 4}; n++) word = word * 16 + __in - 'a'; return word; }
    void write(int word) { for (int n = 0; n < ${wordSize}; n++, word += word) __out word < 0 ? '1' : '0'; }
    int main(void) {
      for (int number; (number = __in) > 0;) {
        int a = read(), b = read(), c = read(), d = read(), low;
        switch (number - '!') { ${calls.join('\n')} }
        write(__high), write(low), __out '\\n';
      }
    }`;
}

function wordsOf(value, { bits }, wordSize) {
  const signed = BigInt.asIntN(bits, value);
  return bits > wordSize ? [signed, signed >> 32n] : [signed];
}

describe.each([
  ['subleq', 32, TRIALS],
  ['subleq', 64, TRIALS / 4],
  ['bitbitjump', 32, TRIALS / 10],
])('on %s at %i bits', (machine, wordSize, trials) => {
  test(
    'every routine gives the same bits as JavaScript',
    { timeout: 120_000 + 100 * trials },
    () => {
      const routines = routinesFor(wordSize);
      const random = seededRandom(SEED + wordSize + trials);
      const spell = (word) =>
        BigInt.asUintN(wordSize, word)
          .toString(16)
          .padStart(wordSize / 4, '0')
          .replace(/./g, (digit) => 'abcdefghijklmnop'[parseInt(digit, 16)]);
      let input = '';
      const cases = routines.flatMap(({ name, kinds, result, compute }, number) =>
        Array.from({ length: kinds.length * trials }, () => {
          const operands = [];
          for (const kind of kinds) operands.push(draw(random, kind, operands[0]));
          if (kinds[0] === kinds[1] && random.chance(0.1))
            operands[1] = operands[0] ^ random.pick([0n, 1n, 1n << BigInt(kinds[0].bits - 1)]);
          const words = operands.flatMap((value, at) => wordsOf(value, kinds[at], wordSize));
          input +=
            String.fromCharCode(33 + number) +
            [0, 1, 2, 3].map((at) => spell(words[at] ?? 0n)).join('');
          const wanted = result.encode(
            compute(...operands.map((value, at) => kinds[at].decode(value))),
          );
          const width = Math.max(result.bits, wordSize);
          return {
            call: `${name}(${operands.map((value) => value.toString(16)).join()})`,
            wanted: BigInt.asUintN(width, BigInt.asIntN(result.bits, wanted)),
            width,
          };
        }),
      );
      const { image } = compileFiles(
        { 'driver.c': driver(routines, wordSize) },
        { machine, wordSize },
      );
      const lines = runImage(image, { input, maxSteps: 1e6 * cases.length }).output.split('\n');
      expect(lines).toHaveLength(cases.length + 1);
      const wrong = cases.flatMap(({ call, wanted, width }, at) => {
        const found = BigInt.asUintN(width, BigInt(`0b${lines[at]}`));
        return found === wanted
          ? []
          : `${call} = ${found.toString(16)}, not ${wanted.toString(16)}`;
      });
      expect(wrong.slice(0, 20)).toEqual([]);
    },
  );
});

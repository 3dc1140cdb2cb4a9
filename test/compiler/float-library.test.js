// math.h, printf and strtod on seeded numbers, against the C library of the host's gcc.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../support/seeded.js';
import { lacksGcc, outputUnderGcc } from './gcc.js';
import { runFiles } from './support.js';

const TRIALS = Number(process.env.OISC_TRIALS ?? 12);
const SEED = Number(process.env.OISC_SEED ?? 1);
const view = new DataView(new ArrayBuffer(8));
const bitsOf = (x) => (view.setFloat64(0, x), view.getBigUint64(0));
const EDGES = [0, -0, 1, -1, 2, 0.5, -3, 10, Infinity, -Infinity, NaN, 5e-324, Number.MAX_VALUE];

function draw(random) {
  const fraction = (random.below(2 ** 26) * 2 ** 27 + random.below(2 ** 27)) / 2 ** 53;
  const size = random.pick([
    fraction,
    4 * fraction,
    200 * fraction,
    1 + (fraction - 0.5) * 2 ** -random.below(50),
    random.below(40) / 4,
    (1 + fraction) * 2 ** random.between(-1074, 1024),
    (1 + fraction) * 2 ** random.between(-40, 40),
  ]);
  return random.chance(0.3) ? -size : size;
}

/** Numbers go in and out as their bits, so that these tests do not depend on one another. */
const PRELUDE = `#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>
  typedef union { double number; unsigned long long bits; } Number;
  static double get(void) { Number x; scanf("%llx", &x.bits); return x.number; }
  static void put(double x) { printf("%llx\\n", (Number){x == x ? x : NAN}.bits); }\n`;
const numberIn = (hex) => (view.setBigUint64(0, BigInt(`0x${hex}`)), view.getFloat64(0));
const spell = (x) => bitsOf(x).toString(16);

const EXACT =
  'sqrt(x) floor(x) ceil(x) round(x) trunc(x) rint(x) fabs(x) logb(x) fmod(x,y) remainder(x,y) copysign(x,y) fdim(x,y) nextafter(x,y) ldexp(x,-1050) ldexp(x,77) frexp(x,&n)+n*0.0 modf(x,&y) sqrtf(x) floorf(x) nextafterf(x,y)';
const ROUNDED =
  'exp exp2 expm1 log log2 log10 log1p cbrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf pow(x,y) atan2(x,y) hypot(x,y)';
/** The manual allows these a few more places, and lgamma an absolute error near its zeros. */
const ROUGH = 'tgamma lgamma erfc';

describe.skipIf(lacksGcc).each([32, 64])('with words of %i bits', (wordSize) => {
  const trials = wordSize === 32 ? TRIALS : Math.ceil(TRIALS / 6);
  const run = (text, input) =>
    runFiles({ 'a.c': text }, { input, wordSize, maxSteps: 2e8 * TRIALS }).output.split('\n');

  // The host works in long double, so its results are the nearest doubles in all but rare cases.
  test(
    'math.h is exact where it can be, and otherwise within its last place',
    { timeout: 60_000 + 2000 * TRIALS },
    () => {
      const random = seededRandom(SEED);
      const groups = [
        [EXACT, 0],
        [ROUNDED, 1],
        [ROUGH, 16],
      ];
      const calls = groups.flatMap(([names, places]) =>
        String(names)
          .split(' ')
          .map((name) => ({ call: name.includes('(') ? name : `${name}(x)`, places })),
      );
      const program = (suffix) => `${PRELUDE} int main(void) { for (int n; scanf("%d", &n) == 1;) {
      double x = get(), y = get();
      switch (n) { ${calls.map(({ call, places }, at) => `case ${at}: put(${places ? call.replace('(', `${suffix}(`) : call}); break;`).join('\n')} } } }`;
      const cases = calls.flatMap((call, number) => {
        const drawn = Array.from(
          { length: call.places > 1 ? Math.ceil(trials / 4) : trials },
          () => [draw(random), draw(random)],
        );
        const edges = EDGES.flatMap((x) =>
          (call.call.includes(',y') ? EDGES : [0]).map((y) => [x, y]),
        );
        return [...drawn, ...(wordSize === 32 ? edges : [])].map(([x, y]) => ({
          ...call,
          number,
          x,
          y,
        }));
      });
      const input = cases.map(({ number, x, y }) => `${number} ${spell(x)} ${spell(y)}\n`).join('');
      const [found, wanted] = [
        run(program(''), input),
        outputUnderGcc(program('l'), input).split('\n'),
      ];
      const errors = cases.map((_, at) =>
        Math.abs(Number(BigInt(`0x${found[at]}`) - BigInt(`0x${wanted[at]}`))),
      );
      const wrong = cases.flatMap(({ call, places, x, y }, at) =>
        errors[at] <= places ||
        (call === 'lgamma(x)' && Math.abs(numberIn(found[at]) - numberIn(wanted[at])) < 2e-17)
          ? []
          : `${call} at ${x}, ${y} = ${found[at]}, not ${wanted[at]}`,
      );
      expect(wrong).toEqual([]);
      const rounded = errors.filter((_, at) => cases[at].places === 1);
      expect(rounded.filter((error) => error > 0).length).toBeLessThan(rounded.length / 100);
    },
  );

  test('printf writes the exact digits', { timeout: 60_000 + 2000 * TRIALS }, () => {
    const random = seededRandom(SEED);
    const text = `${PRELUDE} int main(void) { for (char format[30]; scanf(" %[^|]|", format) == 1;) printf("|%d\\n", printf(format, get())); }`;
    const ties = [0.5, 1.5, 2.5, 0.125, 9.5, 99.5, 999999.5, 0.00001, 0.0001, 1e5, 1e6, 1e22, 1e23];
    const input = Array.from({ length: 25 * trials }, () => {
      const flags = ['-', '+', ' ', '0', '#'].filter(() => random.chance(0.2)).join('');
      const precision = random.pick([
        '',
        '.0',
        '.1',
        '.2',
        `.${random.below(20)}`,
        `.${random.below(90)}`,
      ]);
      const value = random.pick([
        draw(random),
        draw(random),
        random.pick(ties),
        random.pick(EDGES),
      ]);
      // glibc drops the zeros of %#g where rounding adds a digit.
      const letter = random.pick(Array.from(flags.includes('#') ? 'feEaA' : 'ffFeEggGaA'));
      return `%${flags}${random.pick(['', '', 3, 14])}${precision}${letter}|${spell(value)}\n`;
    }).join('');
    expect(run(text, input)).toEqual(outputUnderGcc(text, input).split('\n'));
  });

  test('strtod and strtof give the nearest number', { timeout: 60_000 + 2000 * TRIALS }, () => {
    const random = seededRandom(SEED);
    const text = `${PRELUDE} int main(void) { for (char line[1200], *end; fgets(line, sizeof line, stdin);) {
      put(strtod(line, &end)), put(strtof(line, NULL)), printf("%d\\n", (int)(end - line)); } }`;
    /** The decimal that lies just halfway between two doubles, and perhaps a little past it. */
    const halfway = () => {
      const places = random.pick([1, 30, 60, 1075]);
      const odd = 2n * ((places > 1000 ? 0n : 1n << 52n) + BigInt(random.below(2 ** 30))) + 1n;
      return `${odd * 5n ** BigInt(places)}${random.pick(['', '.000000000000000000000001'])}e-${places}`;
    };
    const odd = ` -0|+.5e|1e+|.|-|e5|0x|0x.8p1x|0X1.FFFFFFFFFFFFF8P1023|-Infinity|infin|NaN|1e400|1e-400|0e99999999999|00012.50|1.7976931348623158e308|2.4703282292062328e-324|16777217.0000000001|3.4028235677973366e38`;
    const drawn = Array.from({ length: 6 * trials }, () =>
      random.pick([
        () => `${draw(random)}`,
        () => draw(random).toPrecision(random.between(1, 30)),
        halfway,
      ])(),
    );
    const input = `${[...odd.split('|'), ...drawn].join('\n')}\n`;
    expect(run(text, input)).toEqual(outputUnderGcc(text, input).split('\n'));
  });
});

// The programs in test/cases/full-c, whose outputs are gcc's. OISC_THOROUGH=1 runs every program on
// every machine, with optimisation and without; otherwise each machine gets one.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findExitStatus } from '../../src/compiler/exit-status.ts';
import { compileFiles, messagesOf, outputOf, runFiles } from './support.js';

const folder = new URL('../cases/full-c/', import.meta.url);
const read = (name) =>
  existsSync(new URL(name, folder)) ? readFileSync(new URL(name, folder), 'latin1') : '';
const NAMES = readdirSync(folder).flatMap((name) => /^(.*)\.c$/.exec(name)?.[1] ?? []);
const filesOf = (name) => ({ [`${name}.c`]: read(`${name}.c`) });

/** The machines with the library and room for it, each with the program that it runs by default. */
const MACHINES = {
  bitbitjump: 'ledger',
  'bitbitjump-relative': 'events',
  'toga-enhanced': 'events',
  bytebytejump: 'modular',
  move: 'gauss',
  subleq2: 'calculator',
  subneg: 'calculator',
  subneg4: 'gauss',
  sbnz: 'shapes',
  addleq: 'ledger',
  rssb: 'modular',
};

test.each(NAMES)('%s runs on Subleq, with words of 32 and 64 bits', (name) => {
  const [files, input, output] = [filesOf(name), read(`${name}.in`), read(`${name}.out`)];
  expect(messagesOf(files)).toEqual([]);
  expect(outputOf(files, { input })).toBe(output);
  expect(runFiles(files, { input, wordSize: 64 }).output).toBe(output);
});

const runs = Object.entries(MACHINES).flatMap(([machine, own]) =>
  process.env.OISC_THOROUGH
    ? NAMES.flatMap((name) => [true, false].map((optimise) => ({ name, machine, optimise })))
    : { name: own, machine, optimise: true },
);
test.each(runs)(
  '$name runs on $machine, with optimise $optimise',
  { timeout: 300_000 },
  ({ name, ...options }) => {
    const { output } = runFiles(filesOf(name), {
      ...options,
      input: read(`${name}.in`),
      maxSteps: 2e9,
    });
    expect(output).toBe(read(`${name}.out`));
  },
);

const program = (body) => ({
  'a.c': `#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\nint main(void) { ${body} }`,
});

test('a program links only the arithmetic and the conversions that it uses', () => {
  const linked = (body) => {
    const { entries } = compileFiles(program(body), { optimise: false }).debugInfo;
    return [...entries.keys()].map(({ name }) => name).join(' ');
  };
  expect(linked('int n; char s[9]; scanf("%d", &n); sprintf(s, "%x", n); printf(s);')).not.toMatch(
    /float|wide|f64|i64/,
  );
  expect(linked('printf("%lld", getchar() * 3000000000);')).not.toMatch(/float|f32|f64/);
  expect(linked('float x = getchar(); putchar(x + x);')).not.toMatch(/mul|div|f64|i64/);
});

test('a small struct costs no more than its members', () => {
  const loop = (declaration, x, y) =>
    runFiles(
      program(
        `${declaration} for (int n = getchar(); n > 0; n--) ${x} += ${y}, ${y}++; putchar(${x});`,
      ),
      { input: 'z' },
    );
  const [plain, record] = [
    loop('int x = 1, y = 2;', 'x', 'y'),
    loop('struct { int x, y; } p = {1, 2};', 'p.x', 'p.y'),
  ];
  expect([record.output, record.steps, record.words]).toEqual([
    plain.output,
    plain.steps,
    plain.words,
  ]);
});

test.each([
  ['return 3;', 3],
  ['', 0],
  ['return -1;', 255],
  ['if (getchar() < 0) exit(258); return 1;', 2],
  ['abort();', 134],
  ['assert(getchar() > 0);', 134],
  ['static int depth; return depth++ < 3 ? main() + 10 : 0;', 30],
])('the exit status of `%s` is %i', (body, status) => {
  for (const options of [
    {},
    { optimise: false },
    { machine: 'bytebytejump' },
    { machine: 'bitbitjump' },
  ]) {
    const {
      program: { image },
      machine,
    } = runFiles(program(body), { ...options, exitStatus: true });
    expect(findExitStatus(image)((cell) => BigInt(machine.read(cell)))).toBe(status);
  }
  expect(findExitStatus(compileFiles(program(body)).image)).toBeUndefined();
});

test('a variable-length array that does not fit stops the program, and malloc leaves those that do alone', () => {
  const files = program(`int n = getchar(), a[n]; a[0] = 7;
    printf("%d %d ", !malloc(60), a[0] + !malloc(20)); { int b[n]; puts("room"); }`);
  expect(outputOf(files, { input: '2', heapSize: 100 })).toBe(
    '1 7 the heap has no room for a variable-length array\n',
  );
});

test('with the size of the memory, the heap and the stack share what is free', () => {
  const files = program('int words = 0; while (malloc(9)) words += 10; printf("%d", words);');
  const { output, words } = runFiles(files, { wordSize: 16, memoryCells: 4096 });
  expect(Math.abs(Number(output) - (4096 - words) / 2)).toBeLessThan(20);
  expect(messagesOf(files, { memoryCells: 64 })[0]).toMatch(
    /^a.c needs \d+ words, and the memory has 64/,
  );
});

test('on words of 16 bits a long long has 32, and floating point is refused', () => {
  const files = program('long long n = getchar(); printf("%lld %llx", n * 1000000, -n);');
  expect(outputOf(files, { input: 'A', wordSize: 16 })).toBe('65000000 ffffffbf');
  expect(messagesOf(files, { wordSize: 16 })).toEqual([
    "4:18 warning: 'long long' is two words, which here make only 32 bits",
  ]);
  for (const body of ['float x;', 'putchar(1.5);', 'atof("1");']) {
    for (const wordSize of [16, Infinity])
      expect(messagesOf(program(body), { wordSize })[0]).toMatch(
        /floating point needs words of 32 or 64 bits/,
      );
  }
});

test('a program may use a name of a standard header for something else', () => {
  const text = `#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>
    typedef char wchar_t; int div = 2; static int atof(int x) { return x + div; }
    int getline(char s[], int limit) { return s[0] = limit; }
    int main() { char s[1]; putchar(atof(getline(s, 63))); }`;
  expect([outputOf({ 'a.c': text }), ...messagesOf({ 'a.c': text })]).toEqual(['A']);
});

test('files share structs through a header, and Higher Subleq may use them too', () => {
  const header = 'typedef struct { long long n; double d; } Pair; Pair next(Pair p);';
  const files = {
    'a.hsq': `${header} int main() { Pair p = {1ll << 40, 1.5}; p = next(p); __out (p.n >> 35) + p.d * 10; }`,
    'b.c': `${header} Pair next(Pair p) { p.n *= 2; p.d -= 1; return p; }`,
  };
  expect(outputOf(files)).toBe('E');
});

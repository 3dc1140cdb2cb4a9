import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { seededRandom } from '../support/seeded.js';
import { compileToAssembly } from '../../src/compiler/compile.ts';
import { randomFullProgram } from './random-full-c.js';
import { compileFiles, messagesOf, outputOf, wordingOf } from './support.js';

const inMain = (body) => ({
  'a.c': `int f(int x) { return x; } void v(void) {} int main() {\n${body}\n}`,
});

test.each([
  ['int count; cuont++; cuont--;', "2:12 'cuont' is not declared (did you mean 'count'?)"],
  ['f(NULL);', "2:3 'NULL' is not declared (#include <stddef.h>)"],
  ['bool b; b = 1;', "2:1 unknown type 'bool' (#include <stdbool.h>)"],
  ['int a\nint b;', "2:5 expected ';' after this"],
  ['f(1 +);', "2:6 expected an expression before ')'"],
  ['f("abc);\nf(1);', '2:3 this literal has no closing " on its line'],
  ['f(1) @ 2;', "2:6 stray '@' in the program"],
  ["f('ab');", '2:3 a character literal holds one byte, not 2 (a string goes in double quotes)'],
  ['f(09);', "2:3 '09' starts with 0, which makes it octal, and has an 8 or a 9"],
  ['short long x;', "2:1 'short long' is not a type"],
  ['f(1, 2);', "2:1 'f' takes 1 argument, not 2"],
  ['f(v());', '2:3 this is void, and has no value to use'],
  ['int x; *x;', "2:8 cannot look through 'int' (cast it to a pointer, such as 'int *')"],
  ['int x; x();', "2:8 cannot call 'int'"],
  ['const int x = 1; x++;', '2:18 this is const, and cannot be assigned to'],
  ['f(1) = 2;', '2:1 this cannot be assigned to: it is not a variable or an element'],
  ['int a[2] = {1, 2, 3};', '2:19 there are more initialisers than elements'],
  [
    'static int x = f(1);',
    '2:16 this initialiser must be known before the program runs (use constants, strings and the addresses of globals and functions)',
  ],
  ['_Static_assert(1 > 2, "too " "few");', '2:16 static assertion failed: too few'],
  ['_Static_assert(0);', '2:16 static assertion failed'],
  ['_Static_assert(f(1), "");', '2:16 a static assertion must be a constant'],
  ['_Static_assert(1, 2);', "2:19 expected a string before '2'"],
  ['int a[];', "2:5 the array 'a' needs a length or an initialiser"],
  ['int x; int x;', "2:12 'x' is already declared in this scope"],
  ['int f(int, int);', "2:5 'f' was declared before with other parameters"],
  ['switch (1) { case 2: case 1 + 1: ; }', '2:27 the case 2 appears twice'],
  ['switch (1) { continue; }', "2:14 'continue' is not inside a loop"],
  ['done: goto dome;', "2:12 this function has no label 'dome' (did you mean 'done'?)"],
  [
    'int missing(void); missing();',
    "2:20 'missing' is declared and used, but never defined (define it, or name the file that does)",
  ],
  ['{', "1:55 this '{' is never closed"],
  ['/* ', "2:1 this comment is never closed (end it with '*/')"],
  ['#defien X', "2:2 unknown directive '#defien' (did you mean '#define'?)"],
  ['#if 1', '2:2 this #if has no #endif'],
  ['#define M(a) a\nM(1, 2);', "3:1 the macro 'M' takes 1 argument, not 2"],
  ['#error not today', '2:2 #error not today'],
  ['puts("a");', "2:1 warning: 'puts' is called before it is declared (#include <stdio.h>)"],
  ['int *p = 5;', "2:10 warning: 'int' is used as 'int *' (add a cast if that is meant)"],
  ['f(5000000000);', '2:3 warning: this number does not fit 32 bits, and becomes 705032704'],
])('%s', (body, message) => expect(messagesOf(inMain(body))).toEqual([message]));

test.each([
  ['printf("%d %*d%%", 1, 2);', 'this format takes 3 arguments, not 2'],
  ['printf("%s", 1);', "'%s' needs a string, not 'int'"],
  ['printf("%5ld", "one");', "'%5ld' needs an integer, not 'char *'"],
  ['printf("%.2f", 1);', "'%.2f' needs a floating-point number, not 'int' (cast it to 'double')"],
  ['printf("100%");', "'printf' does not know '%' (a '%' is written '%%')"],
  ['scanf("%*d %[]%d] %d", s, n);', "'%d' needs an address, not 'int' (write '&' before it)"],
  [
    'memset(&n, 0x3f, 1); memset(&n, -1, 1); memset(s, 32, 1);',
    "'memset' sets whole words, so each element becomes 63 (fill the array in a loop)",
  ],
  ['char *end = &s[3]; s[3] = 0;', 'the index 3 is outside the array, whose last is 2'],
  [
    'if (n = 1) while ((n = 0));',
    "this condition is an assignment (write '==' to compare, or put it in another pair of brackets)",
  ],
  [
    's == "a";',
    "this compares a string's address, not its text (use 'strcmp', or single quotes for one character)",
  ],
])('%s gets a warning', (body, message) => {
  const text = `#include <stdio.h>\n#include <string.h>\nchar s[3]; int n; int main() { ${body} }`;
  const { warnings } = compileToAssembly([{ name: 'a.c', text }]);
  expect(warnings.map(wordingOf)).toEqual([message]);
});

test.each([
  ['main() {}', ["1:1 warning: 'main' has no type (write 'int' before it)"]],
  [
    'int main(); {}',
    ["1:13 this block is outside any function (a function's head has no ';' after it)"],
  ],
  [
    'void f() { int main() {} }',
    ["1:23 a function cannot be defined here (is a '}' or a ';' missing above?)"],
  ],
  ['typedef _Complex T;\nT f() {}\nint main() {}', ['1:9 complex numbers are not supported']],
  ['#include <complex.h>', ["1:10 cannot find 'complex.h' (complex numbers are not supported)"]],
  ['uint8_t x;', ["1:1 unknown type 'uint8_t' (#include <stdint.h>)"]],
  [
    'int main() { fopen("a", "r"); }',
    ["1:14 'fopen' is not declared (the machines have no files, only standard input and output)"],
  ],
  [
    'int main() { first; firsts; }',
    ["1:14 'first' is not declared", "1:21 'firsts' is not declared"],
  ],
])('%s', (text, messages) => expect(messagesOf({ 'a.c': text })).toEqual(messages));

test('independent errors of every stage come together, in order', () => {
  const messages = messagesOf(inMain('nobody = 1;\nint a = ;\nfor (;; ) ) { a++; }\na++; break;'));
  expect(messages.map((message) => message.split(' ')[0])).toEqual(['2:1', '3:9', '4:11', '5:6']);
});

test('a program needs main, and one definition of each name', () => {
  expect(messagesOf({ 'a.c': '' })).toEqual([
    "1:1 the program has no function 'main' (add: int main() { ... })",
  ]);
  expect(messagesOf({ 'a.c': 'int x = 1; int main() {}', 'b.c': 'int x = 2;' })).toEqual([
    "1:5 'x' is defined twice",
  ]);
  expect(messagesOf({ 'a.hsq': 'int k, k; int main() {}' })).toEqual(["1:8 'k' is defined twice"]);
});

describe('limits', () => {
  const nested = ([open, middle, close], depth) => ({
    'a.hsq': `int t[1]; int f(int x) { return x; } int main() { int a = __in + 1; ${open.repeat(depth)}${middle}${close.repeat(depth)}; __out 65; }`,
  });
  const SHAPES = [
    [['(', 'a', ')'], 990],
    [['{', 'a;', '}'], 990],
    [['if (a--)', 'a', ''], 990],
    [['a-- ? 1 :', '1', ''], 990],
    [['f(', 'a', ')'], 990],
    [['t[', 'a', ']'], 990],
    [['!', 'a--', ''], 990],
    [['(', 'a--', '? a : 1)'], 490],
    [['f(', 'a--', '&& a)'], 490],
    [['(', 'a--', '* a + a < a == a && a-- || a, a--)'], 120],
  ];
  test.each(SHAPES)('%j may nest %i deep, and far deeper is refused', (shape, depth) => {
    const [[name, text]] = Object.entries(nested(shape, depth));
    expect(compileToAssembly([{ name, text }]).text).toContain(".out ='A'");
    expect(messagesOf(nested(shape, 20_000))[0]).toMatch(
      /this nests past the limit of 1000 levels/,
    );
  });

  test('a program that expands past the limit is told how to raise it', () => {
    const files = { 'a.c': 'int getchar(); int main() { return getchar() * getchar() < 3; }' };
    expect(messagesOf(files, { machine: 'bitbitjump', limits: { expansion: 10 } })[0]).toMatch(
      /does not fit bitbitjump.*`limits.expansion` raises the limit/,
    );
  });

  test('long chains are not nesting', () => {
    const text = `int main() { int a = __in; ${'if (a == 0) a++; else '.repeat(1500)} ${'a--, '.repeat(1500)} __out a${' + 1'.repeat(1500)}; }`;
    expect(outputOf({ 'a.c': text }, { input: 'A' })).toBe('A');
  });

  const doubling = (body) =>
    Array.from({ length: 40 }, (_, at) => `#define M${at + 1}${body(`M${at}`)}\n`).join('');
  test.each([
    ['2000000 tokens', { 'a.c': `#define M0\n${doubling((last) => ` ${last} ${last}`)}M40` }],
    [
      '64000000 characters',
      { 'a.c': `#define M0(x) x##x\n${doubling((last) => `(x) ${last}(x##x)`)}M40(a)` },
    ],
    ['200', { 'a.c': `#define F(x) x\n${'F('.repeat(300)}${')'.repeat(300)}` }],
    ['64', { 'a.c': '#include "a.h"', 'a.h': '#include "a.h"' }],
    ['67108864 words', { 'a.c': 'int a[100000][100000];' }],
    ['10000 arguments', inMain(`f(0${',0'.repeat(10_000)});`)],
    ['1000 digits', { 'a.c': `int a = ${'9'.repeat(5000)};` }],
  ])('the limit of %s', (limit, files) =>
    expect(messagesOf(files)[0]).toContain(`limit of ${limit}`),
  );

  test('errors stop at a hundred', () =>
    expect(messagesOf(inMain('break;'.repeat(5000)))).toHaveLength(100));
});

const SAMPLES = [
  'declarations',
  'control',
  'preprocessor',
  'narrow',
  'records',
  'extensions',
  'jumps',
  'wide',
].map((name) => readFileSync(new URL(`programs/${name}.c`, import.meta.url), 'utf8'));
const FUZZ_COUNT = Number(process.env.FUZZ_C_COUNT ?? 80);
const FRAGMENTS =
  String.raw`( ) { } [ ] , ; : ? * & ++ = ... # ## " ' \ /* int void static extern typedef const enum sizeof goto case
  struct union double long . -> 1.5 1ll _Generic default switch return __out __in main printf f0 g0 row 0 -1 99999999999 "%s" && é`
    .split(/\s+/)
    .concat('\n#define ', '\n#if ', '\n');

test(
  'a damaged program gives an image or a diagnostic',
  { timeout: 60_000 + 1000 * FUZZ_COUNT },
  () => {
    const outcomes = new Set();
    for (let seed = 0; seed < FUZZ_COUNT; seed++) {
      const random = seededRandom(seed);
      const tokens = (random.chance(0.3) ? randomFullProgram(seed) : random.pick(SAMPLES)).match(
        /\w+|\s+|[^]/g,
      );
      for (let edits = random.between(1, 3); edits > 0; edits--) {
        const insert = random.pick([[], [` ${random.pick(FRAGMENTS)} `], [random.pick(tokens)]]);
        tokens.splice(random.below(tokens.length), random.pick([0, 1, 1, 4]), ...insert);
      }
      try {
        compileFiles(
          { [random.pick(['a.c', 'a.hsq'])]: tokens.join('') },
          { optimise: random.chance(0.7) },
        );
        outcomes.add('image');
      } catch (error) {
        // A complaint from the assembler would mean that the compiler had written nonsense.
        const isProper =
          error instanceof DiagnosticError && !error.message.includes('does not fit');
        if (!isProper) throw new Error(`seed ${seed}`, { cause: error });
        outcomes.add('diagnostic');
      }
    }
    expect(outcomes.size).toBe(2);
  },
);

test('a limit of the assembler is named, with the way to raise it', () => {
  const compiling = () => compileFiles(inMain('__out __in * __in;'), { limits: { imageCells: 9 } });
  const hint = '`limits.imageCells` raises the limit';
  const diagnostics = [expect.objectContaining({ limit: 'imageCells', hint })];
  expect(compiling).toThrow(expect.objectContaining({ diagnostics }));
});

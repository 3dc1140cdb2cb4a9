// The errors and warnings about structs, wide and floating numbers, extensions, and the word model.
import { expect, test } from 'vitest';
import { compileToAssembly } from '../../src/compiler/compile.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { wordingOf } from './support.js';

function wordings(sources) {
  const files = Object.entries(sources).map(([name, text]) => ({ name, text }));
  try {
    return compileToAssembly(files, { optimise: false }).warnings.map(wordingOf);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return error.diagnostics.map(wordingOf);
  }
}

const inMain = (body) =>
  wordings({
    'a.c': `#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>
      struct point { int x, y; unsigned bit : 1; } p, *q; int n; double d; long long w; uint8_t bytes[8];
      int main(void) {\n${body}\n}`,
  });

test.each([
  ['p.bti;', "'struct point' has no member 'bti' (did you mean 'bit'?)"],
  ['q.x;', "'.' does not apply to 'struct point *' (write '->x')"],
  ['p->x;', "'->' does not apply to 'struct point' (write '.x')"],
  ['point r;', "unknown type 'point' (write 'struct point')"],
  ['struct line *l; l->x;', "'struct line' is not defined here, so its members are unknown"],
  ['struct line l;', "the size of 'struct line' is unknown"],
  [
    'struct a { struct a inner; };',
    "a member cannot be 'struct a', whose size is unknown (a pointer to one would do)",
  ],
  ['struct a { int x; }; struct a { int y; };', "'struct a' is defined twice"],
  ['union point u;', "'union point' was declared before as another kind of type"],
  ['struct { int x; union { int x; }; } s;', "there is already a member 'x'"],
  ['struct { int a[], b; } s;', 'only the last member can be an array without a length'],
  ['struct { int a[n]; } s;', 'a member cannot have a variable length'],
  [
    'struct { int x = 1; } s;',
    'a member cannot have an initialiser (initialise a variable of this type)',
  ],
  ['struct { short x : 17; } s;', "a bit-field of 'short' has from 1 to 16 bits, not 17"],
  ['&p.bit;', 'a bit-field has no address'],
  ['p == *q;', "'==' does not apply to 'struct point' and 'struct point' (compare the members)"],
  ['if (p);', "'struct point' is neither true nor false (test one of its members)"],
  ['n = p;', "cannot convert 'struct point' to 'int'"],
  ['struct { int x, y; unsigned bit : 1; } r = {p};', "cannot convert 'struct point' to 'int'"],
  ['const struct point r = p; r.bit = 0;', 'this is const, and cannot be assigned to'],
  ['struct point r = {1, 2, 0, 4};', 'there are more initialisers than elements'],
  ['struct point r = {[0] = 1};', "'struct point' is not an array"],
  ['struct point r = {.x.y = 1};', "'int' has no parts to name"],
  ['int a[2] = {[2] = 1};', 'the index 2 is outside the array, whose last is 1'],
  ['d % 2;', "'%' does not apply to 'double' and 'int' (use 'fmod', from <math.h>)"],
  ['bytes[d];', "an index must be an integer, not 'double'"],
  ['q = (void *)d;', "cannot convert 'double' to 'void *'"],
  ['switch (d);', "a switch needs an integer, not 'double'"],
  ['d = 1e999;', "this number does not fit a 'double', and becomes infinity"],
  [
    'w = 99999999999999999999;',
    'this number does not fit 64 bits, and becomes 7766279631452241919',
  ],
  ['#include <limits.h>;', "';' after the name is ignored"],
  ['w = 1L << 40;', "'long' has 32 bits, so this shifts by 8 (shift a 'long long')"],
  [
    'int a[n] = {0};',
    "a variable-length array cannot have an initialiser (clear it with 'memset' or a loop)",
  ],
  ['static int a[n];', "an array that is 'static' needs a constant length"],
  ['goto in; { int a[n]; in:; }', 'this jumps into the scope of a variable-length array'],
  ['goto in; ({ in: 1; });', 'this jumps into a statement expression'],
  ['_Generic(d, int: 1);', "'_Generic' has no choice for 'double'"],
  ['switch (n) case 0 ... 5000:;', "this range passes the limit of 4096 cases (test it with 'if')"],
  ['printf("%d", d);', "'%d' needs an integer, not 'double' (print it with '%f' or '%g')"],
  ['printf("%u", w);', "'%u' needs an integer of one word, not 'long long' (write '%llu')"],
  ['scanf("%f", &d);', "'%f' needs 'float *', not 'double *' (read it with '%lf')"],
  ['scanf("%d", &w);', "'%d' needs 'int *', not 'long long *' (read it with '%lld')"],
])('%s', (body, message) => expect(inMain(body)).toEqual([message]));

test.each([
  ['double _Complex z;', 'complex numbers are not supported'],
  ['__int128 big;', "'__int128' is not supported"],
  ['_Atomic int count;', "'_Atomic' is not supported"],
  ['asm volatile ("nop");', 'inline assembly is not supported'],
  ['int x __attribute__((unused, cleanup(free)));', "the attribute 'cleanup' is not supported"],
  ['[[gnu::vector_size(16)]] int v;', "the attribute 'vector_size' is not supported"],
  [
    '#pragma STDC FENV_ROUND FE_UPWARD',
    "'#pragma STDC FENV_ROUND FE_UPWARD' is not supported, and has no effect",
  ],
  ['#line ten', '#line needs a number, and perhaps a name in quotes'],
  ['alloca(3);', "'alloca' is not declared (use a variable-length array)"],
])('%s is refused by name', (body, message) => expect(inMain(body)).toEqual([message]));

test.each([
  [
    'memcpy(&n, bytes, 4);',
    "'memcpy' works on whole words, so it cannot regroup bytes between 'int' and 'unsigned char'",
  ],
  [
    'memcpy(bytes + 1, &d, sizeof d);',
    "'memcpy' works on whole words, so it cannot regroup bytes between 'unsigned char' and 'double'",
  ],
  ['memcpy(&w, &d, 8);', "'memcpy' counts words, not bytes, so 8 runs past the end of the object"],
  [
    'n = sizeof n * 8 - 1;',
    "'sizeof' counts words, and gives 1 for 'int', so this is not its number of bits",
  ],
  [
    'char bits[8 * sizeof(long long)];',
    "'sizeof' counts words, and gives 2 for 'long long', so this is not its number of bits",
  ],
  ['if (sizeof(long) == 8);', "'sizeof' counts words, and gives 1 for 'long'"],
  [
    'n = *(char *)&n;',
    "a pointer steps by whole words, so 'char *' does not see the bytes of 'int'",
  ],
  [
    'n = *(uint32_t *)(bytes + 4);',
    "a pointer steps by whole words, so 'unsigned *' does not see the bytes of 'unsigned char'",
  ],
  [
    'union { uint32_t all; uint8_t part[4]; } u;',
    "each 'unsigned char' takes a word, so this union does not take 'unsigned' apart",
  ],
])('%s meets the word model', (body, message) =>
  expect(inMain(body)).toEqual([
    `${message} (for exact bytes, build it for WebAssembly and run the .wasm: see docs/webassembly.md)`,
  ]),
);

test('code that works in the word model gets no warning', () => {
  const body = `int *row = malloc(8 * sizeof(int)); memcpy(&w, &d, sizeof d); memcpy(bytes, "abc", 3);
    char *any = (char *)row; n = *(int *)(any + sizeof n); q = (struct point *)((char *)q + 1);
    union { int number; char text[12]; } u; printf("%d %u %ld %llu", -2147483648, 4000000000, w, sizeof n);`;
  expect(inMain(body)).toEqual([]);
});

test('a call that passes the wrong words is refused, since nothing would convert them', () => {
  const half = 'double half(double x) { return x / 2; }';
  expect(wordings({ 'a.c': 'double half(); int main() { half(1); }', 'b.c': half })).toEqual([
    "this call does not match the definition of 'half' (declare it above, with the types of its parameters)",
  ]);
  expect(wordings({ 'a.c': 'int half(int); int main() { half(1); }', 'b.c': half })).toEqual([
    "'half' was declared before as 'int ()'",
  ]);
});

test('Higher Subleq warns of a number that is cut, unless folding makes it fit', () => {
  const cut = (expression) => wordings({ 'a.hsq': `int main() { __out ${expression}; }` });
  const message = 'this number does not fit 32 bits, and becomes 1705032705';
  expect([cut('6000000001'), cut('__in + 6000000001'), cut('-6000000001')]).toEqual([
    [message],
    [message],
    [message],
  ]);
  expect(cut('6000000001 / 100000000')).toEqual([]);
});

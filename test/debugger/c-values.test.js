import { describe, expect, test } from 'vitest';
import { partsOf } from '../../src/debugger/expression/parts.ts';
import { spellReal } from '../../src/debugger/expression/spelling.ts';
import { seededRandom } from '../support/seeded.js';
import { debuggerOn, load, SHAPES } from './support.js';

describe.each([
  ['subleq', 32],
  ['subleq', 64],
  ['bytebytejump', undefined],
])('values of C on %s, %s bits', async (machine, wordSize) => {
  const program = await load('p.c', SHAPES, { machine, wordSize });
  const stoppedAt = (where) => {
    const opened = debuggerOn(program);
    opened.ask(`until ${where}`);
    return opened;
  };
  const { ask, session } = stoppedAt(26);
  const shown = (expression) => ask(`p ${expression}`).replace(`${expression} = `, '');

  test.each([
    ['p->next->value', '2'],
    ['(*p).next->next->value', '3'],
    ['*p->next->next', '{value = 3, next = 0}'],
    ['((struct node *)any)->next[0].value', '2'],
    ['p->next->next->next == NULL', '1'],
    ['point', '{x = 1e+20, y = 0.5}'],
    ['shape.corners', '{{x = 0.5, y = 1e+20}, {x = -0, y = 3}}'],
    ['(shape.corners + 1)->y / 2', '1.5'],
    ['shape.wide', '-5000000000'],
    ['most', '18446744073709551615'],
    ['tenth', '0.1'],
    ['tenth * 3', '0.3'],
    ['(double)tenth', '0.10000000149011612'],
    ['tenth == 0.1f && tenth != 0.1', '1'],
    ['1 / 0.0', 'inf'],
    ['(unsigned char)300 + (int)-2.7', '42'],
    ['shape.colour == GREEN', '1'],
    ['sizeof point / sizeof point.x', '2'],
  ])('%s is %s', (expression, text) => expect(shown(expression)).toBe(text));

  test('a struct shows its strings, enumerators, bit-fields and anonymous members', () => {
    expect(shown('shape')).toMatch(
      /^\{name = "box", colour = GREEN, small = 6, negative = -7, \{wide = -5000000000, real = \S+}, corners = \{\{x/,
    );
    expect(shown('motto')).toMatch(/^\(char \*\) \d+ "hi"$/);
    expect(shown('call')).toMatch(/^\(Point \(\*\)\(\)\) \d+ <swapped>$/);
    expect(ask('p/x tenth\np/x most\np/d shape.name[0]@2')).toBe(
      'tenth = 0x3dcccccd\nmost = 0xffffffffffffffff\nshape.name[0]@2 = {98, 111}',
    );
  });

  test.each([
    ['p p->nxt', "struct node has no member 'nxt' (did you mean 'next'?)"],
    ['p third.next->value', "the pointer before 'value' is NULL"],
    ['p tenth.x', 'a value of type float has no members'],
    ['p point + 1', 'a Point is not a number'],
    ['p tenth % 2', "'%' needs whole numbers"],
    ['p (struct leaf *)any', "there is no type 'struct leaf' here"],
    ['set point = 1', 'only another Point can be put there'],
    ['set shape.small = 8', '8 does not fit in 3 bits'],
    ['set shape.name = 0', 'an array cannot be set as a whole'],
  ])('%s is refused', (command, message) => expect(ask(command)).toContain(`error: ${message}`));

  test('every part of a value is an expression', () => {
    const leaves = (expression) => {
      const datum = session.inspect(expression);
      const parts = partsOf(expression, datum);
      if (!parts) return `${expression} = ${session.format(datum)}`;
      return Array.from({ length: parts.count }, (_, at) => leaves(parts.part(at).expression));
    };
    expect(leaves('second').flat(9)).toEqual([
      'second.value = 2',
      'second.next->value = 3',
      'second.next->next = (struct node *) 0',
    ]);
    expect(leaves('shape').flat(9)).toContain('shape.corners[1].y = 3');
  });

  test('set converts as C does', () => {
    const { ask } = stoppedAt(26);
    expect(ask('set tenth = 7\nset first.value = -2.9\nset shape.wide = 1 << 40')).toBe(
      'tenth = 7\nfirst.value = -2\nshape.wide = 1099511627776',
    );
    expect(ask('set shape.negative = -16\np shape.small')).toMatch(/= -16\nshape.small = 6$/);
    expect(ask('set point = shape.corners[1]')).toBe('point = {x = -0, y = 3}');
  });

  test('arguments, results, watchpoints and who show whole values', () => {
    const { ask } = stoppedAt('swapped');
    expect(ask('bt 1')).toMatch(/^#0 {2}swapped\(p=\{x = 0.5, y = 1e\+20}\) at/);
    expect(ask('finish')).toMatch(/^swapped returned \{x = 1e\+20, y = 0.5}\n/);
    expect(ask('watch first if first.value == 9\nc')).toMatch(/-> \{value = 9, next = \d+}\n/);
    expect(ask('delete\nwatch shape.small if shape.small == 1\nc')).toMatch(/small: \d -> 1\n/);
    expect(ask('delete\nbreak 29 if tenth > 2.4\nc\nwho tenth')).toMatch(/ to 2.5, at p.c:28/);
  });
});

test('a floating-point number is spelt as %g would, with digits enough to read it back', () => {
  const doubles = [100, 1e-4, 1e-5, 1e16, 1e17, 5e-324, -Infinity, NaN];
  expect(doubles.map((each) => spellReal(each, 64)).join(' ')).toBe(
    '100 0.0001 1e-05 10000000000000000 1e+17 5e-324 -inf nan',
  );
  const random = seededRandom(1);
  for (let round = 0; round < 500; round++) {
    const [single] = new Float32Array(Uint32Array.of(random.below(0x7f800000)).buffer);
    expect(Math.fround(Number(spellReal(single, 32)))).toBe(single);
  }
});

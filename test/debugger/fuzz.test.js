import { expect, test } from 'vitest';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { seededRandom } from '../support/seeded.js';
import { debuggerOn, FIBONACCI, load, SHAPES, SQUARES } from './support.js';

/** Set FUZZ_ROUNDS for a long batch. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 400);
const MAX_SLICES = 3;

const NUMBERS = [
  '0',
  '1',
  '2',
  '3',
  '9',
  '33',
  '96',
  '-1',
  '1e9',
  '1e99',
  '2.5',
  '1e+999',
  '0x7fffffff',
  '67108863',
  '9007199254740993',
];
const NAMES =
  'sum i t here show square text table p n fib main greeting a b $pc $steps $data $acc constructor shape third tenth most motto GREEN'.split(
    ' ',
  );
const MARKS = [
  ...'+-*/%&|^~!<>=()[]\'"@,:#.\\$ \t\0é😀'.split(''),
  '<<',
  '&&',
  '==',
  ' if ',
  '/x ',
  '/s ',
  '/c ',
  '/a ',
  '/4t ',
  'p.oisc:',
  'locals',
  '-end',
  'end',
];

function randomArgument(random) {
  const atom = () => random.pick(random.chance(0.5) ? NAMES : NUMBERS);
  const expression = (depth) =>
    depth === 0
      ? atom()
      : random.pick([
          atom,
          () =>
            `${random.pick(['*', '&', '-', 'sizeof ', '(double)', '(short)', '(struct node *)', '(Point **)'])}${expression(depth - 1)}`,
          () =>
            `${expression(depth - 1)}${random.pick(['.corners', '->next', '.small', '.x', '.name'])}`,
          () => `${expression(depth - 1)}[${expression(depth - 1)}]`,
          () =>
            `${expression(depth - 1)}${random.pick(["'", '+', '<<', '/', '@', ' = ', ' if ', ', '])}${expression(depth - 1)}`,
        ])();
  const soup = () =>
    Array.from({ length: random.below(6) }, () =>
      random.chance(0.5) ? atom() : random.pick(MARKS),
    ).join('');
  const format = random.chance(0.15) ? `/${random.pick('duxtocsai'.split(''))} ` : '';
  return random.pick([
    () => '',
    soup,
    () => format + expression(1),
    () => format + expression(2),
  ])();
}

test.each([
  ['p.oisc', SQUARES, { machine: 'bitbitjump' }],
  ['p.oisc', SQUARES, { machine: 'subleq', wordSize: 16 }],
  ['p.oisc', SQUARES, { machine: 'move' }],
  ['p.minsky', '.var a b\ninc a\nhere: inc b\ndec a here\nhalt', {}],
  ['p.sq', '6 7 3 7 6 0 5 7', { wordSize: Infinity }],
  ['p.c', FIBONACCI, {}],
  ['p.c', SHAPES, {}],
])('any command on %s (case %#) gives an answer or a diagnostic', async (name, source, options) => {
  const program = await load(name, source, options);
  const random = seededRandom(ROUNDS);
  let answers = 0;
  let session, commands;
  for (let round = 0; round < ROUNDS; round++) {
    if (round % 100 === 0)
      ({ session, commands } = debuggerOn(program, { input: 'x', memoryLimit: 2 ** 17 }));
    const line = `${random.pick([...commands.complete('')[0], 'set', 'print', 'zz', ''])} ${randomArgument(random)}`;
    try {
      commands.complete(line);
      let slices = 0;
      for (const _ of commands.execute(line)) if (++slices > MAX_SLICES) session.pause();
      answers++;
    } catch (error) {
      if (!(error instanceof DiagnosticError))
        throw new Error(`on the command ${line}`, { cause: error });
    }
  }
  expect(answers).toBeGreaterThan(ROUNDS / 10);
});

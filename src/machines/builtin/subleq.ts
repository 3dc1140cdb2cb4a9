import { defineMachine, UNBOUNDED, type Options } from '../definition.ts';
import type { Step } from '../step.ts';

const PORT = -1;

/** A step of Subleq, or of Addleq, which differs only in the operation. */
export function combineAndBranch(
  m: Step,
  operation: 'add' | 'subtract',
  { input, negative }: Options,
): void {
  const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
  if (negative === 'halt' && (m.less(a, 0) || m.less(b, 0))) return m.halt();

  const reads = m.equal(a, PORT);
  if (reads && input === 'store') return m.store(b, m.input());
  if (m.equal(b, PORT)) {
    const value = reads ? m.input() : m.load(a);
    if (!(reads && m.equal(value, -1))) m.output(value);
    return;
  }
  const result = reads ? m.add(m.load(b), m.input()) : m[operation](m.load(b), m.load(a));
  m.store(b, result);
  if (!m.less(0, result)) m.jump(c);
}

export const subleq = defineMachine({
  name: 'subleq',
  summary: 'subtract A from B, and jump to C if the result is zero or negative',
  inventor: "folklore, after Mavaddat and Parhami's URISC, 1988; I/O by Oleg Mazonka",
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address', omitted: 'previous' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  wordSizes: [32, 8, 16, 64, UNBOUNDED],
  options: {
    input: {
      help: 'input adds to B and may jump (Mazonka), or is stored in B (eForth, Rosetta Code)',
      choices: ['add', 'store'],
    },
    negative: {
      help: 'a negative operand is a fault, wraps to high memory (eForth), or halts (Wikipedia)',
      choices: ['fault', 'wrap', 'halt'],
    },
    end: { help: 'what running past the end of the program does', choices: ['halt', 'fault'] },
  },
  rules: ({ negative, end }) => ({
    negativeAddress: negative === 'wrap' ? 'wrap' : 'fault',
    pastEnd: end === 'halt' ? 'halt' : 'fault',
  }),
  notation: {
    dialect: 'subleq',
    symbols: { IN: PORT, OUT: PORT },
    library: ['subleq', 'three-operand', 'word-machine', 'portable'],
  },

  step: (m, options) => combineAndBranch(m, 'subtract', options),
});

import { defineMachine, UNBOUNDED, type MachineOption, type Options } from '../definition.ts';
import type { Step, Value } from '../step.ts';

const PORT = -1;

/** The points on which emulators differ. Addleq has these too. */
export const EMULATOR_OPTIONS: Readonly<Record<string, MachineOption>> = {
  input: {
    help: 'input adds to B and may jump (Mazonka), or is stored in B (eForth, Rosetta Code)',
    choices: ['add', 'store'],
  },
  negative: {
    help: 'a negative operand is a fault, wraps to high memory (eForth), or halts (Wikipedia)',
    choices: ['fault', 'wrap', 'halt'],
  },
  end: { help: 'what running past the end of the program does', choices: ['halt', 'fault'] },
};

/** The points on which CPUs differ. */
const HARDWARE_OPTIONS: Readonly<Record<string, MachineOption>> = {
  'in-port': {
    help: 'the address that reads input when it is A',
    choices: ['-1', '-3'],
    takesAddress: true,
    symbol: 'IN',
  },
  'out-port': {
    help: 'the address that writes output when it is B',
    choices: ['-1', '-2'],
    takesAddress: true,
    symbol: 'OUT',
  },
  'halt-port': {
    help: 'an address that halts when it is A or B',
    choices: ['none', '-1'],
    takesAddress: true,
  },
  halt: {
    help: 'a negative C halts when the jump is taken, or always, once the step is done',
    choices: ['taken', 'always'],
  },
};

/** A step of Subleq, or of Addleq, which differs only in the operation. */
export function combineAndBranch(m: Step, operation: 'add' | 'subtract', options: Options): void {
  const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
  if (isHaltingOperand(m, a, options) || isHaltingOperand(m, b, options)) return m.halt();
  if (options.halt === 'always' && m.less(c, 0)) m.halt();

  const reads = m.equal(a, Number(options['in-port'] ?? PORT));
  if (reads && options.input === 'store') return m.store(b, m.input());
  if (m.equal(b, Number(options['out-port'] ?? PORT))) {
    const value = reads ? m.input() : m.load(a);
    if (!(reads && m.equal(value, -1))) m.output(value);
    return;
  }
  const result = reads ? m.add(m.load(b), m.input()) : m[operation](m.load(b), m.load(a));
  m.store(b, result);
  if (!m.less(0, result)) m.jump(c);
}

function isHaltingOperand(m: Step, operand: Value, options: Options): boolean {
  const { negative, 'halt-port': port = 'none' } = options;
  if (negative === 'halt' && m.less(operand, 0)) return true;
  return port !== 'none' && m.equal(operand, Number(port));
}

/** What stdlib/subleq and stdlib/three-operand need to know of the options. */
export function libraryConstants(options: Options): Record<string, number> {
  return {
    __IN: Number(options['in-port'] ?? PORT),
    __OUT: Number(options['out-port'] ?? PORT),
    __NEGATIVE_C_HALTS: Number(options.halt === 'always'),
  };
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
  options: { ...EMULATOR_OPTIONS, ...HARDWARE_OPTIONS },
  rules: ({ negative, end }) => ({
    negativeAddress: negative === 'wrap' ? 'wrap' : 'fault',
    pastEnd: end === 'halt' ? 'halt' : 'fault',
  }),
  notation: {
    dialect: 'subleq',
    symbols: { IN: PORT, OUT: PORT },
    predefined: (options) => ({ constants: libraryConstants(options), functions: {} }),
    library: ['subleq', 'three-operand', 'word-machine', 'portable'],
  },

  step: (m, options) => combineAndBranch(m, 'subtract', options),
});

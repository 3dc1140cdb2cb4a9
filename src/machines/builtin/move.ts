import { defineMachine } from '../definition.ts';
import type { Step, Term, Value } from '../step.ts';

/** The special addresses, FFF0 and up at 16 bits. */
const [ACC, PORT, PC] = [-16, -2, -1];

/** What the seven addresses after the accumulator's read as. */
const CONDITIONS: readonly ((m: Step) => Value)[] = [
  (m) => m.register('N'),
  (m) => m.register('Z'),
  (m) => m.register('V'),
  (m) => m.register('C'),
  (m) => m.xor(m.register('N'), m.register('V')),
  (m) => m.or(m.xor(m.register('N'), m.register('V')), m.register('Z')),
  (m) => m.xor(m.register('C'), m.xor(m.register('Z'), 1)),
];

/** What writing to the accumulator's address and the seven after it leaves in the accumulator. */
const OPERATIONS: readonly ((m: Step, acc: Value, value: Value) => Value)[] = [
  (_m, _acc, value) => value,
  (m, acc, value) => subtract(m, acc, value),
  (m, acc, value) => subtract(m, value, acc),
  (m, acc, value) => add(m, acc, value),
  (m, acc, value) => m.xor(acc, value),
  (m, acc, value) => m.and(acc, value),
  (m, acc, value) => m.or(acc, value),
  (m, _acc, value) => m.shiftRight(value, 1),
];

function add(m: Step, a: Value, b: Value): Value {
  const sum = m.add(a, b);
  return setFlags(m, sum, m.flag('lessUnsigned', sum, a), m.and(m.xor(a, sum), m.xor(b, sum)));
}

function subtract(m: Step, a: Value, b: Value): Value {
  const difference = m.subtract(a, b);
  const noBorrow = m.xor(m.flag('lessUnsigned', a, b), 1);
  return setFlags(m, difference, noBorrow, m.and(m.xor(a, b), m.xor(a, difference)));
}

/** The top bit of `overflow` is the flag. */
function setFlags(m: Step, result: Value, carry: Term, overflow: Value): Value {
  m.setRegister('N', m.flag('less', result, 0));
  m.setRegister('Z', m.flag('equal', result, 0));
  m.setRegister('V', m.flag('less', overflow, 0));
  m.setRegister('C', carry);
  return result;
}

function read(m: Step, address: Value): Value {
  if (m.lessUnsigned(address, ACC)) return m.load(address);
  if (m.equal(address, ACC)) return m.register('acc');
  if (m.equal(address, PC)) return m.pc;
  if (m.equal(address, PORT)) return m.input();
  const condition = CONDITIONS.find((_, index) => m.equal(address, ACC + 1 + index));
  // True reads as 2, the length of an instruction.
  return condition ? m.shiftLeft(condition(m), 1) : m.load(address);
}

function write(m: Step, address: Value, value: Value): void {
  if (m.lessUnsigned(address, ACC)) return m.store(address, value);
  if (m.equal(address, PC)) {
    return m.equal(value, m.pc) || m.equal(value, PC) ? m.halt() : m.jump(value);
  }
  if (m.equal(address, PORT)) return m.output(value);
  const operation = OPERATIONS.find((_, index) => m.equal(address, ACC + index));
  if (operation) m.setRegister('acc', operation(m, m.register('acc'), value));
  else m.store(address, value);
}

export const move = defineMachine({
  name: 'move',
  summary: 'copy SRC to DST; the arithmetic unit and the PC have addresses',
  inventor: "Douglas W. Jones, 1988, as the Ultimate RISC; memory map from Daniel Drotos's uCsim",
  proposals: [
    'it starts at 0, with the accumulator and the flags 0',
    'FFFE is the byte port, and reads as FFFF at the end of input',
    'it halts when an instruction jumps to itself, or to FFFF',
    'at other word sizes the special addresses are still the last sixteen',
    'an image is decimal words',
  ],
  operands: [
    { name: 'SRC', role: 'address' },
    { name: 'DST', role: 'address' },
  ],
  wordSizes: [16, 8, 32, 64],
  registers: ['acc', 'N', 'Z', 'V', 'C'],
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap' }),
  notation: {
    dialect: 'subleq',
    mnemonics: ['move', 'mov'],
    // prettier-ignore
    symbols: {
      ACC, SUB: -15, RSUB: -14, ADD: -13, XOR: -12, AND: -11, OR: -10, SHR: -9,
      NEGATIVE: -15, EQUAL: -14, OVERFLOW: -13, CARRY: -12, LESS: -11, LEQ: -10, LEQU: -9,
      IN: PORT, OUT: PORT, PC,
    },
    library: ['move', 'word-machine', 'portable'],
  },

  step(m) {
    const [source, destination] = [m.operand(0), m.operand(1)];
    write(m, destination, read(m, source));
  },
});

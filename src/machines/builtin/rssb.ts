import { defineMachine, UNBOUNDED } from '../definition.ts';
import type { Step, Term, Value } from '../step.ts';

const [IP, ACC, ZERO, IN, OUT, START] = [0, 1, 2, 3, 4, 5];

/** The PC has moved on by the time that the cell is read. */
function read(m: Step, address: Value): Term {
  if (m.equal(address, IP)) return m.next;
  if (m.equal(address, ZERO)) return 0;
  return m.equal(address, IN) ? m.input() : m.load(address);
}

export const rssb = defineMachine({
  name: 'rssb',
  summary: 'subtract the accumulator from A, into both, and skip an instruction on a borrow',
  inventor: 'Mike Albaugh; I/O by John Metcalf, 2009',
  proposals: [
    'words are 32 bits, and a borrow is a negative result',
    'it halts whenever the PC is below 5',
    'the end of input reads as -1, and output never skips',
    'an image starts with the five special cells, the first of which is the entry',
  ],
  operands: [{ name: 'A', role: 'address' }],
  wordSizes: [32, 8, 16, 64, UNBOUNDED],
  options: {
    borrow: {
      help: 'a borrow is a negative result (Esolang), or an unsigned cell below the accumulator',
      choices: ['sign', 'unsigned'],
    },
  },
  entry: (cell) => Math.max(cell(IP), START),
  notation: {
    dialect: 'subleq',
    prologue: '__special_cells',
    symbols: { ip: IP, acc: ACC, zero: ZERO, in: IN, out: OUT },
    library: ['rssb', 'word-machine', 'portable'],
  },

  step(m, { borrow }) {
    const a = m.operand(0);
    const acc = m.load(ACC);
    if (m.equal(a, OUT)) {
      m.output(acc);
      return m.store(IP, m.next);
    }
    const cell = read(m, a);
    const result = m.subtract(cell, acc);
    if (!m.equal(a, ZERO) && !m.equal(a, IN)) m.store(a, result);
    m.store(ACC, result);

    // Integers that never wrap have no unsigned reading.
    const unsigned = borrow === 'unsigned' && m.wordSize !== UNBOUNDED;
    const skips = unsigned ? m.lessUnsigned(cell, acc) : m.less(result, 0);
    const jumps = m.equal(a, IP);
    const target = m.add(jumps ? result : m.next, skips ? 1 : 0);
    m.store(IP, target);
    if (jumps && m.less(target, START)) m.halt();
    else m.jump(target);
  },
});

import { defineMachine } from '../definition.ts';
import { likeSubleq } from './like-subleq.ts';

const PORT = -1;

export const subneg = defineMachine({
  ...likeSubleq,
  name: 'subneg',
  summary: 'subtract A from B, and jump to C if the result is negative',
  inventor: 'Willem van der Poel, 1956; as URISC, Farhad Mavaddat and Behrooz Parhami, 1988',
  proposals: [
    ...likeSubleq.proposals,
    'A = -1 stores an input byte in B, or -1 at the end of input; B = -1 prints A; neither jumps',
    'A = B = -1 copies a byte from input to output, if there is one',
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address', omitted: 'previous' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  notation: {
    dialect: 'subleq',
    mnemonics: ['subneg', 'sbn'],
    symbols: { IN: PORT, OUT: PORT },
    library: ['subneg', 'three-operand', 'word-machine', 'portable'],
  },

  step(m) {
    const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
    if (m.equal(a, PORT)) {
      const byte = m.input();
      if (!m.equal(b, PORT)) m.store(b, byte);
      else if (!m.equal(byte, -1)) m.output(byte);
      return;
    }
    if (m.equal(b, PORT)) return m.output(m.load(a));

    const result = m.subtract(m.load(b), m.load(a));
    m.store(b, result);
    if (m.less(result, 0)) m.jump(c);
  },
});

import { defineMachine } from '../definition.ts';
import { likeSubleq } from './like-subleq.ts';

const OUT = -1;
const IN = -2;

export const subleq2 = defineMachine({
  ...likeSubleq,
  name: 'subleq2',
  summary: 'subtract the accumulator from A, into both, and jump to B if that is zero or negative',
  inventor: "a variant of Subleq, from Wikipedia's article",
  proposals: [
    ...likeSubleq.proposals,
    'the accumulator starts at 0',
    'A = -1 prints the accumulator; A = -2 reads a byte into it, or -1 at the end; neither jumps',
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'target', omitted: 'next' },
  ],
  registers: ['acc'],
  notation: {
    dialect: 'subleq',
    symbols: { IN, OUT },
    library: ['subleq2', 'word-machine', 'portable'],
  },

  step(m) {
    const [a, b] = [m.operand(0), m.operand(1)];
    if (m.equal(a, OUT)) return m.output(m.register('acc'));
    if (m.equal(a, IN)) return m.setRegister('acc', m.input());

    const result = m.subtract(m.load(a), m.register('acc'));
    m.store(a, result);
    m.setRegister('acc', result);
    if (!m.less(0, result)) m.jump(b);
  },
});

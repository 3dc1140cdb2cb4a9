import { defineMachine } from '../definition.ts';
import { likeSubleq, subtractInto, SUBTRACTION_PORTS } from './like-subleq.ts';

export const sbnz = defineMachine({
  ...likeSubleq,
  name: 'sbnz',
  summary: 'store B minus A in C, and jump to D if that is not zero',
  inventor: 'described by Peter Nürnberg, Uffe Wiil and David Hicks, 2003',
  proposals: [...likeSubleq.proposals, SUBTRACTION_PORTS],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'address', omitted: 'previous' },
    { name: 'D', role: 'target', omitted: 'next' },
  ],
  options: {
    order: {
      help: 'the subtraction is B - A (Wikipedia) or A - B (gosics)',
      choices: ['b-a', 'a-b'],
    },
  },
  notation: {
    dialect: 'subleq',
    symbols: { IN: -1, OUT: -1 },
    library: ['sbnz', 'four-operand', 'word-machine', 'portable'],
  },

  step(m, { order }) {
    const [a, b, c, d] = [m.operand(0), m.operand(1), m.operand(2), m.operand(3)];
    const result = order === 'b-a' ? subtractInto(m, a, b, c) : subtractInto(m, b, a, c);
    if (!m.equal(result, 0)) m.jump(d);
  },
});

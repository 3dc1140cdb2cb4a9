import { defineMachine } from '../definition.ts';
import { likeSubleq, subtractInto, SUBTRACTION_PORTS } from './like-subleq.ts';

export const subneg4 = defineMachine({
  ...likeSubleq,
  name: 'subneg4',
  summary: 'store M minus S in R, and jump to J if that is negative',
  inventor: "a variant of subneg, from Wikipedia's article",
  proposals: [...likeSubleq.proposals, SUBTRACTION_PORTS],
  operands: [
    { name: 'S', role: 'address' },
    { name: 'M', role: 'address' },
    { name: 'R', role: 'address', omitted: 'previous' },
    { name: 'J', role: 'target', omitted: 'next' },
  ],
  notation: {
    dialect: 'subleq',
    symbols: { IN: -1, OUT: -1 },
    library: ['subneg4', 'four-operand', 'word-machine', 'portable'],
  },

  step(m) {
    const target = m.operand(3);
    const result = subtractInto(m, m.operand(0), m.operand(1), m.operand(2));
    if (m.less(result, 0)) m.jump(target);
  },
});

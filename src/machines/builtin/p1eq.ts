import { defineMachine, UNBOUNDED } from '../definition.ts';

const PORT = -1;

export const p1eq = defineMachine({
  name: 'p1eq',
  summary: 'store A plus one in B, or jump to C if B holds that already',
  inventor: 'Oleg Mazonka',
  proposals: ['A = -1 stores a byte of input in B, or -1 at the end, and does not jump'],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address', omitted: 'previous' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  wordSizes: [32, 8, 16, 64, UNBOUNDED],
  rules: () => ({ pastEnd: 'halt' }),
  notation: { dialect: 'subleq', symbols: { IN: PORT, OUT: PORT } },

  step(m) {
    const [a, b] = [m.operand(0), m.operand(1)];
    const reads = m.equal(a, PORT);
    const value = reads ? m.input() : m.load(a);
    if (m.equal(b, PORT)) {
      if (!(reads && m.equal(value, -1))) m.output(value);
      return;
    }
    if (reads) return m.store(b, value);

    const successor = m.add(value, 1);
    if (m.equal(m.load(b), successor)) m.jump(m.operand(2));
    else m.store(b, successor);
  },
});

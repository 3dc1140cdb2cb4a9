import { defineMachine } from '../definition.ts';

const PORT = -1;

export const muxleq = defineMachine({
  name: 'muxleq',
  summary: 'Subleq, but a negative C names a mask that selects bits of A into B',
  inventor: 'Richard James Howe',
  proposals: ['the original has 16-bit words; at 32 bits the rules are the same'],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address', omitted: 'previous' },
    { name: 'C', role: 'target', omitted: 'next', flagsAddress: true },
  ],
  wordSizes: [16, 32],
  rules: () => ({ negativeAddress: 'wrap', pastEnd: 'run' }),
  notation: {
    dialect: 'subleq',
    mnemonics: ['muxleq', 'subleq'],
    symbols: { IN: PORT, OUT: PORT },
    library: ['muxleq', 'subleq', 'three-operand', 'word-machine', 'portable'],
    portableWordSize: 16,
  },

  step(m) {
    const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
    if (m.equal(a, PORT)) return m.store(b, m.input());
    if (m.equal(b, PORT)) return m.output(m.load(a));

    if (m.less(c, -1)) {
      // B keeps its bits where the mask has a 1, and takes those of A where it has a 0.
      const [source, old] = [m.load(a), m.load(b)];
      const mask = m.load(m.and(c, 2 ** (m.wordSize - 1) - 1));
      return m.store(b, m.xor(source, m.and(m.xor(source, old), mask)));
    }
    const result = m.subtract(m.load(b), m.load(a));
    m.store(b, result);
    if (!m.less(0, result)) m.jump(c);
  },
});

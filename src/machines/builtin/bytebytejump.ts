import { defineMachine } from '../definition.ts';

const PORT = -1;

export const bytebytejump = defineMachine({
  name: 'bytebytejump',
  summary: 'copy the byte at A to B, then jump to C',
  inventor: 'Javamannen, 2010',
  proposals: [
    'addresses are three bytes, highest first, and the run starts at 0',
    'the all-ones address is input as A, output as B and the halt as C',
    'at the end of input nothing is copied',
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  addressing: 'byte',
  wordSizes: [24, 16, 32],
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap' }),
  notation: { library: ['bytebytejump', 'via-divu', 'portable'], portableWordSize: 32 },

  step(m) {
    const [a, b] = [m.operand(0), m.operand(1)];
    const reads = m.equal(a, PORT);
    const byte = reads ? m.input() : m.load(a);
    if (!(reads && m.less(byte, 0))) {
      if (m.equal(b, PORT)) m.output(byte);
      else m.store(b, byte);
    }
    const c = m.operand(2);
    if (m.equal(c, PORT)) m.halt();
    else m.jump(c);
  },
});

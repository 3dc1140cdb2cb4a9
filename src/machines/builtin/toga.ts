import { defineMachine } from '../definition.ts';
import { useBitPort } from './toga-enhanced.ts';

export const toga = defineMachine({
  name: 'toga',
  summary: 'invert the data bit A, and jump to instruction B if it is now 1',
  inventor: 'Marc Scibetta, 2010',
  proposals: [
    'there are 65,536 data bits, which start at 0',
    "input, output and halting are Toga Enhanced's, and running off the program halts too",
    'an image is decimal pairs',
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'target', omitted: 'next' },
  ],
  countsInstructions: true,
  dataCells: 2 ** 16,
  io: 'bit',
  rules: () => ({ pastEnd: 'halt' }),
  notation: { dialect: 'toga' },

  step(m) {
    const a = m.operand(0);
    let jumps = useBitPort(m, a);
    if (jumps === undefined) {
      const bit = m.xor(m.loadData(a), 1);
      m.storeData(a, bit);
      jumps = m.equal(bit, 1);
    }
    if (jumps) m.jump(m.operand(1));
  },
});

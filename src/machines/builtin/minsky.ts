import { defineMachine, UNBOUNDED } from '../definition.ts';

/** Szewczyk's notation: a second number from 0 up is a decrement, and the row to go to on zero. */
const INC = -1;
const OUT = -2;
const IN = -3;

export const minsky = defineMachine({
  name: 'minsky',
  summary: 'increment register R, or decrement it and jump to J if it was zero',
  inventor: "Marvin Minsky, 1967, in Szewczyk's notation",
  proposals: [
    'there are 4,096 registers',
    'J = -2 writes a register as a byte, and J = -3 reads one, or 0 at the end of input',
  ],
  operands: [
    { name: 'R', role: 'address' },
    { name: 'J', role: 'target' },
  ],
  wordSizes: [UNBOUNDED, 32, 64],
  countsInstructions: true,
  dataCells: 2 ** 12,
  rules: () => ({ pastEnd: 'halt' }),
  notation: { dialect: 'counter', symbols: { INC, OUT, IN } },

  step(m) {
    const [r, j] = [m.operand(0), m.operand(1)];
    if (m.less(j, IN)) return m.fault('the second number of a row must be -3 or more');
    if (m.equal(j, IN)) {
      const byte = m.input();
      return m.storeData(r, m.less(byte, 0) ? 0 : byte);
    }
    const count = m.loadData(r);
    if (m.equal(j, OUT)) m.output(count);
    else if (m.equal(j, INC)) m.storeData(r, m.add(count, 1));
    else if (m.equal(count, 0)) m.jump(j);
    else m.storeData(r, m.subtract(count, 1));
  },
});

import { defineMachine } from '../definition.ts';

/** Addresses 0 and 1 are those constants, and data starts after the port. */
const SELECTOR = 2;
const PORT = 3;

export const pathSelector = defineMachine({
  name: 'path-selector',
  summary: 'copy a data bit, then take one of two paths, as the selector bit says',
  inventor: 'Dario Cangialosi (Arkenidar)',
  proposals: [
    "of the author's encodings, this is copyjumpvm's: the .cj file",
    'input is bytes, lowest bit first, and there are 65,536 data addresses',
  ],
  operands: [
    { name: 'from', role: 'address' },
    { name: 'to', role: 'address' },
    { name: 'if1', role: 'target', relative: true, omitted: 'next' },
    { name: 'if0', role: 'target', relative: true, omitted: 'previous' },
  ],
  countsInstructions: true,
  dataCells: 2 ** 16,
  io: 'bit',
  rules: () => ({ pastEnd: 'halt' }),
  notation: {
    dialect: 'copy-jump',
    firstVariable: PORT + 1,
    symbols: { SELECTOR, IN: PORT, OUT: PORT },
  },

  step(m) {
    const [from, to] = [m.operand(0), m.operand(1)];
    let bit = from;
    if (m.equal(from, PORT)) {
      bit = m.input();
      if (m.less(bit, 0)) return m.halt();
    } else if (!m.lessUnsigned(from, SELECTOR)) {
      bit = m.loadData(from);
    }
    if (m.equal(to, PORT)) m.output(bit);
    else if (!m.lessUnsigned(to, SELECTOR)) m.storeData(to, bit);

    const path = m.equal(m.loadData(SELECTOR), 0) ? 3 : 2;
    m.jump(m.add(m.pc, m.operand(path)));
  },
});

import { defineMachine } from '../definition.ts';

const PORT = -1;
const PC = 0;

export const bitbitjumpPc0 = defineMachine({
  name: 'bitbitjump-pc0',
  summary: 'copy the bit at A to B; word 0 is the program counter',
  inventor: 'Douglas W. Jones, after BitBitJump',
  proposals: [
    'a step fetches A and B, adds two words to word 0, and then copies',
    'word 0 of the image is the entry, and setting its top bit halts',
    "input and output are BitBitJump's",
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
  ],
  addressing: 'bit',
  io: 'bit',
  entry: (cell) => cell(PC),
  notation: { library: ['bitbitjump-pc0'], prologue: '__entry' },

  step(m) {
    const [a, b] = [m.operand(0), m.operand(1)];
    const input = m.equal(a, PORT) ? m.input() : undefined;
    m.store(PC, m.next);
    if (input && m.less(input, 0)) return;

    const bit = input ?? m.loadBit(a);
    if (m.equal(b, PORT)) return m.output(bit);
    m.storeBit(b, bit);
    m.jump(m.load(PC));
  },
});

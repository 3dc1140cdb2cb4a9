import { copyBit } from './bitbitjump.ts';
import { defineMachine } from '../definition.ts';

export const bitbitjumpPacked = defineMachine({
  name: 'bitbitjump-packed',
  summary: 'BitBitJump with its three addresses packed into one 64-bit word',
  inventor: "Douglas W. Jones's variation on Oleg Mazonka's BitBitJump",
  proposals: [
    'A is the lowest 21 bits of the word, then B, then C; the top bit is ignored.',
    'The address of all ones is input as A, output as B, and the halt as C.',
    'C is the address of a bit, and must be a multiple of 64.',
  ],
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  addressing: 'bit',
  wordSizes: [64],
  packedOperandBits: 21,
  io: 'bit',
  notation: { library: ['bitbitjump-packed', 'bitbitjump', 'portable'], valueBits: 32 },

  step(m) {
    // The word is fetched whole, so a change to it shows only at its next fetch.
    const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
    copyBit(m, a, b);
    m.jump(c);
  },
});

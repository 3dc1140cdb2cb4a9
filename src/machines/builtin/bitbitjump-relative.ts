import { copyBit, PORT } from './bitbitjump.ts';
import { defineMachine } from '../definition.ts';

export const bitbitjumpRelative = defineMachine({
  name: 'bitbitjump-relative',
  summary: 'BitBitJump whose addresses are offsets from the instruction',
  inventor: "Keymaker's variation on Oleg Mazonka's BitBitJump",
  proposals: [
    'All three operands are signed offsets from the first bit of the instruction.',
    'The offset -1 is still input as A, output as B, and the halt as C.',
    'With words of 8 or 16 bits, addresses still have 32, so a program can outgrow its words.',
  ],
  operands: [
    { name: 'A', role: 'address', relative: true },
    { name: 'B', role: 'address', relative: true },
    { name: 'C', role: 'target', omitted: 'next', relative: true },
  ],
  addressing: 'bit',
  io: 'bit',
  notation: { library: ['bitbitjump-relative', 'bitbitjump', 'portable'] },

  step(m) {
    copyBit(m, m.operand(0), m.operand(1), (offset) => m.add(m.pc, offset));
    const offset = m.operand(2);
    m.jump(m.equal(offset, PORT) ? PORT : m.add(m.pc, offset));
  },
});

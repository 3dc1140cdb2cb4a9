import { defineMachine } from '../definition.ts';
import type { Step, Value } from '../step.ts';

/** The address between these two writes a 0. */
const WRITE_ONE = -1;
const READ = -3;

/**
 * Serves the three bit ports, and says whether the instruction jumps: always after a write, and
 * after reading a 1. The end of input reads as 0. Any other address gives undefined.
 */
export function useBitPort(m: Step, address: Value): boolean | undefined {
  if (m.lessUnsigned(address, READ)) return undefined;
  if (m.equal(address, READ)) return m.equal(m.input(), 1);
  m.output(m.flag('equal', address, WRITE_ONE));
  return true;
}

export const togaEnhanced = defineMachine({
  name: 'toga-enhanced',
  summary: 'invert the bit at A, and jump to B if it is now 1',
  inventor: "Oleg Mazonka, 2010, after Marc Scibetta's TOGA",
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'target', omitted: 'next' },
  ],
  addressing: 'bit',
  io: 'bit',
  notation: { dialect: 'toga', library: ['toga-enhanced', 'via-divu', 'portable'] },

  step(m) {
    const a = m.operand(0);
    let jumps = useBitPort(m, a);
    if (jumps === undefined) {
      const bit = m.xor(m.loadBit(a), 1);
      m.storeBit(a, bit);
      jumps = m.equal(bit, 1);
    }
    if (jumps) m.jump(m.operand(1));
  },
});

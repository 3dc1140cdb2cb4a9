import { defineMachine } from '../definition.ts';
import type { Step, Value } from '../step.ts';

export const PORT = -1;

/** Copies the bit at `from` to `to`, where -1 is the port. At the end of input nothing is copied. */
export function copyBit(m: Step, from: Value, to: Value, addressOf = (at: Value) => at): void {
  const reads = m.equal(from, PORT);
  const bit = reads ? m.input() : m.loadBit(addressOf(from));
  if (reads && m.less(bit, 0)) return;
  if (m.equal(to, PORT)) m.output(bit);
  else m.storeBit(addressOf(to), bit);
}

export const bitbitjump = defineMachine({
  name: 'bitbitjump',
  summary: 'copy the bit at A to B, then jump to C',
  inventor: 'Oleg Mazonka, 2009',
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  addressing: 'bit',
  io: 'bit',
  options: {
    unaligned: { help: 'what a jump into the middle of a word does', choices: ['fault', 'allow'] },
  },
  rules: ({ unaligned }) => ({ unalignedJumps: unaligned === 'allow' }),
  notation: { library: ['bitbitjump', 'portable'] },

  step(m) {
    copyBit(m, m.operand(0), m.operand(1));
    m.jump(m.operand(2));
  },
});

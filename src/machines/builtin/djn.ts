import { defineMachine } from '../definition.ts';
import { useBitPort } from './toga-enhanced.ts';

const HALT = -1;
const REDCODE_MODULUS = 8000;

export const djn = defineMachine({
  name: 'djn',
  summary: 'decrement Y, and jump to X unless the result is zero',
  inventor: 'John Metcalf, 2009, after the Redcode instruction',
  proposals: [
    'an instruction is two words, both absolute addresses, fetched before the decrement',
    'words are 16 bits and wrap, and a jump to -1 halts',
    "Y = -1, -2 and -3 are Toga Enhanced's bit ports",
  ],
  operands: [
    { name: 'X', role: 'target' },
    { name: 'Y', role: 'address' },
  ],
  wordSizes: [16, 8, 32],
  io: 'bit',
  options: {
    modulus: {
      help: "decrementing 0 gives all ones, or 7,999 as in Redcode's usual core",
      choices: ['word', String(REDCODE_MODULUS)],
    },
  },
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap' }),
  notation: { dialect: 'subleq' },

  step(m, { modulus }) {
    const [x, y] = [m.operand(0), m.operand(1)];
    let jumps = useBitPort(m, y);
    if (jumps === undefined) {
      const old = m.load(y);
      const wraps = modulus !== 'word' && m.equal(old, 0);
      const result = m.subtract(wraps ? REDCODE_MODULUS : old, 1);
      m.store(y, result);
      jumps = !m.equal(result, 0);
    }
    if (!jumps) return;
    if (m.equal(x, HALT)) m.halt();
    else m.jump(x);
  },
});

import { defineMachine } from '../definition.ts';
import type { Step, Term, Value } from '../step.ts';

const SYMBOLS = { MAX: 252, IN: 253, OUT: 254, HALT: 255 };
const { MAX, IN, OUT } = SYMBOLS;

/** `halt` is the address 255, which as an operand only reads as 0 and drops what is written. */
type Place = 'memory' | 'in' | 'out' | 'halt';

function placeOf(m: Step, address: Value): Place {
  if (m.lessUnsigned(address, IN)) return 'memory';
  if (m.equal(address, IN)) return 'in';
  return m.equal(address, OUT) ? 'out' : 'halt';
}

export const sic1 = defineMachine({
  name: 'sic1',
  summary: 'subtract B from A in 8 bits, and jump to C if the result is zero or negative',
  inventor: 'Jared Krinke, for his puzzle game',
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  wordSizes: [8],
  defaultIo: 'decimal',
  maxImageCells: MAX + 1,
  scoresAddresses: true,
  options: {
    'input-end': {
      help: 'a step that reads past the end of input has the result 0, as in the game, or halts',
      choices: ['zero', 'halt'],
    },
  },
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap', pastEnd: 'run' }),
  notation: { dialect: 'sic1', mnemonics: ['subleq'], symbols: SYMBOLS },

  step(m, options) {
    const [a, b, c] = [m.operand(0), m.operand(1), m.operand(2)];
    const [placeA, placeB] = [placeOf(m, a), placeOf(m, b)];
    const input = placeA === 'in' || placeB === 'in' ? m.input() : undefined;
    const isPastEnd = input !== undefined && m.inputEnded();
    if (isPastEnd && options['input-end'] === 'halt') return m.halt();

    const read = (place: Place, address: Value): Term => {
      if (place === 'memory') return m.load(address);
      return place === 'in' ? input! : 0;
    };
    const result = isPastEnd ? 0 : m.subtract(read(placeA, a), read(placeB, b));
    if (placeA === 'memory') m.store(a, result);
    else if (placeA === 'out') m.output(result);

    const next = isPastEnd || !m.less(0, result) ? c : m.next;
    if (m.lessUnsigned(MAX, next)) m.halt();
    else m.jump(next);
  },
});

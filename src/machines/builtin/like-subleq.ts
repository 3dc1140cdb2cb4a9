import { UNBOUNDED, type MachineDefinition } from '../definition.ts';
import type { Step, Value } from '../step.ts';

const PORT = -1;

/** Wikipedia gives some machines an instruction and no more. We take the rest from Subleq. */
export const likeSubleq = {
  proposals: [
    'words are signed and wrap, and the test is made on the wrapped result',
    'all operands are fetched before the write',
    'it starts at 0, and halts at a negative address or past the end of the program',
    'an image is decimal words',
  ],
  wordSizes: [32, 8, 16, 64, UNBOUNDED],
  rules: () => ({ pastEnd: 'halt' }),
} satisfies Partial<MachineDefinition>;

export const SUBTRACTION_PORTS =
  'a source of -1 is the next input byte (the same one, if both are), or -1 at the end of input; ' +
  'a destination of -1 prints the result; the test stays as usual';

/** The subtraction of the four-operand machines, which has a destination of its own. */
export function subtractInto(
  m: Step,
  subtrahend: Value,
  minuend: Value,
  destination: Value,
): Value {
  let byte: Value | undefined;
  const read = (address: Value): Value =>
    m.equal(address, PORT) ? (byte ??= m.input()) : m.load(address);

  const result = m.subtract(read(minuend), read(subtrahend));
  if (m.equal(destination, PORT)) m.output(result);
  else m.store(destination, result);
  return result;
}

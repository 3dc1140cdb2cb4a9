import { defineMachine } from '../definition.ts';

/** Where every frame starts, as bytes 2 to 4 of memory give it. */
export function frameEntry(byte: (address: number) => number): number {
  return (byte(2) << 16) | (byte(3) << 8) | byte(4);
}

/** The processor alone. Frames, keys, screen and sound are in `src/bytepusher`. */
export const bytepusher = defineMachine({
  name: 'bytepusher',
  summary: 'ByteByteJump with a screen, sound and sixteen keys',
  inventor: 'Javamannen, 2010',
  operands: [
    { name: 'A', role: 'address' },
    { name: 'B', role: 'address' },
    { name: 'C', role: 'target', omitted: 'next' },
  ],
  addressing: 'byte',
  wordSizes: [24],
  rules: () => ({ negativeAddress: 'wrap', negativePc: 'wrap', pastEnd: 'run' }),
  entry: frameEntry,

  step(m) {
    m.store(m.operand(1), m.load(m.operand(0)));
    m.jump(m.operand(2));
  },
});

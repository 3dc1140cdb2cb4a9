import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { Machine } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';

const TRIAL_STEPS = 100_000;

/**
 * Some programs halt by running off their end. In a real RAM there is no end, only the zeros of the
 * padding, which are run as instructions. A short run without input shows most such programs.
 */
export function warningsOnPadding(unpadded: Image, name: string): Diagnostic[] {
  const machine = new Machine(unpadded, { engine: 'interpreter', input: '' });
  if (machine.run(TRIAL_STEPS).reason !== 'halt' || machine.pc < 0) return [];
  return [
    {
      severity: 'warning',
      message: `${name} halts by running past its end, but will now run the zeros that fill the memory`,
      hint: 'end it with a jump that halts, such as one to -1',
    },
  ];
}

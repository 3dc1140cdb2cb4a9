import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import { Machine } from '../engine/machine.ts';
import { describeFault } from '../program/fault.ts';
import type { Program } from '../program/program.ts';

/** A few hundredths of a second. */
const TRIAL_STEPS = 2_000_000;

/**
 * A CPU cannot report a fault, and gives a wrong answer instead. So the start of the program is run
 * in a RAM of the same size, until it asks for input, and a fault there becomes a warning.
 */
export function warningsFromTrial(program: Program, memory: number): Diagnostic[] {
  const start = (): Machine => new Machine(program.image, { memoryLimit: memory });
  const machine = start();
  const stop = machine.run(TRIAL_STEPS);
  if (stop.reason !== 'fault') return [];
  const fault = describeFault(program, stop.fault, machine.steps, start);
  const cure = stop.fault.isPastMemoryLimit ? `; ${setting('memoryCells')} gives it more RAM` : '';
  const hint = `the CPU will not notice this, and may give a wrong answer${cure}`;
  return [{ ...fault, severity: 'warning', message: `in a trial run: ${fault.message}`, hint }];
}

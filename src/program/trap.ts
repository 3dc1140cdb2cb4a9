import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { plural } from '../diagnostics/plural.ts';
import type { Machine } from '../engine/machine.ts';
import type { Program } from './program.ts';

/**
 * To the machine, a trap in WebAssembly is a halt like any other. Call this after a halt to tell
 * the two apart. A saved image has lost the means, and only prints the trap's name itself.
 */
export function describeTrap(program: Program, machine: Machine): Diagnostic | undefined {
  const trap = program.trapOf?.((cell) => machine.read(cell));
  if (!trap) return undefined;
  const place = trap.functionName === undefined ? '' : `, in '${trap.functionName}'`;
  const when = `after ${plural(machine.steps, 'step')}`;
  return { severity: 'error', message: `the program trapped ${when}${place}: ${trap.message}` };
}

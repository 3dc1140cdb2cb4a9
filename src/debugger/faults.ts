// Faults, and the traps of WebAssembly, which the debugger shows in the same way.
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Fault } from '../engine/events.ts';
import type { Machine } from '../engine/machine.ts';
import { describeFault } from '../program/fault.ts';
import type { Program } from '../program/program.ts';
import type { Timeline } from './history/timeline.ts';
import type { Outcome } from './outcome.ts';
import type { Task } from './task.ts';

/** The message of the WebAssembly trap that is ending the program, if one is. */
export function wasmTrapOf({ trapOf }: Program, machine: Machine): string | undefined {
  return trapOf?.((cell) => machine.read(cell))?.message;
}

/** A trap ends in a halt. This makes it a fault one step earlier, where there is still a backtrace. */
export function* stoppingAtWasmTrap(
  motion: Task<Outcome>,
  program: Program,
  timeline: Timeline,
): Task<Outcome> {
  const { machine } = timeline;
  const outcome = yield* motion;
  const message = outcome.reason === 'halt' ? wasmTrapOf(program, machine) : undefined;
  if (!message) return outcome;
  timeline.completeNow(timeline.travel(machine.steps - 1));
  return { reason: 'fault', fault: { message, pc: machine.pc } };
}

export function diagnoseFault(fault: Fault, program: Program, timeline: Timeline): Diagnostic {
  const { steps } = timeline.machine;
  const trap = wasmTrapOf(program, timeline.machine);
  if (trap) return { severity: 'error', message: `the program trapped: ${trap}` };
  return timeline.lend((restart) => describeFault(program, fault, steps, restart));
}

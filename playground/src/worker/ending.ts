import type { Outcome, Session } from '../../../src/debugger/session.ts';
import { Machine } from '../../../src/engine/machine.ts';
import { describeFault } from '../../../src/program/fault.ts';
import { notesOnRun } from '../../../src/program/misreading.ts';
import { ioOf, type Setup } from './build.ts';
import { problemsOf } from './problems.ts';
import type { Problem, Source } from './protocol.ts';

/** What there is to say about where a motion ended. It holds until the next one. */
export interface Ending {
  readonly remark?: string;
  readonly fault?: Problem;
  /** Signs that the file was misread. */
  readonly notes?: readonly Problem[];
}

/** `input` is all that the machine has been given, since an explanation may repeat the run. */
export function describeEnding(
  outcome: Outcome,
  { program, machine, steps, outputLength }: Session,
  { source, setup, input }: { source: Source; setup: Setup; input: Uint8Array | undefined },
): Ending {
  const { reason } = outcome;
  if (reason === 'breakpoint') return { remark: 'at a breakpoint' };
  if (reason !== 'fault' && reason !== 'halt') return {};

  function restart(): Machine {
    const fresh = new Machine(program.image, { io: ioOf(program, setup), input: input ?? '' });
    setup.prepare?.(fresh, program);
    return fresh;
  }
  const faults = reason === 'fault' ? [describeFault(program, outcome.fault, steps, restart)] : [];
  const run = { stop: reason, pc: machine.pc, hasPrinted: outputLength > 0, input };
  return {
    fault: problemsOf(faults, source).at(0),
    notes: problemsOf(notesOnRun(program, run), source),
  };
}

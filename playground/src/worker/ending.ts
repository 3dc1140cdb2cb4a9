import type { Outcome, Session } from '../../../src/debugger/session.ts';
import { notesOnRun } from '../../../src/program/misreading.ts';
import { problemsOf } from './problems.ts';
import type { Problem, Source } from './protocol.ts';

/** What there is to say about where a motion ended. It holds until the next one. */
export interface Ending {
  readonly remark?: string;
  readonly fault?: Problem;
  /** Signs that the file was misread. */
  readonly notes?: readonly Problem[];
}

/** `input` is all that the machine has been given. */
export function describeEnding(
  outcome: Outcome,
  session: Session,
  source: Source,
  input: Uint8Array | undefined,
): Ending {
  const { reason } = outcome;
  if (reason === 'breakpoint') return { remark: 'at a breakpoint' };
  if (reason !== 'fault' && reason !== 'halt') return {};
  const { program, machine, outputLength } = session;
  const faults = reason === 'fault' ? [session.describeFault(outcome.fault)] : [];
  const run = { stop: reason, pc: machine.pc, hasPrinted: outputLength > 0, input };
  return {
    fault: problemsOf(faults, source).at(0),
    notes: problemsOf(notesOnRun(program, run), source),
  };
}

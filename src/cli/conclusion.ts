import { plural } from '../diagnostics/plural.ts';
import { describeFault, describeTrap } from '../program/fault.ts';
import { notesOnRun } from '../program/misreading.ts';
import type { Program } from '../program/program.ts';
import type { Ending, Execution } from './execution.ts';
import { report, reportFailure } from './io/report.ts';
import { printError } from './io/streams.ts';
import { STATUS } from './status.ts';

/** Says what needs saying about how a run ended, and returns the exit status. */
export function conclude(ending: Ending, program: Program, execution: Execution): number {
  if (ending.reason === 'closed') return STATUS.success;
  const { machine, hasPrinted, input } = execution;
  const run = { stop: ending.reason, pc: machine.pc, hasPrinted, input: input.start };
  const notes = ending.reason === 'error' ? [] : notesOnRun(program, run);
  const read = (cell: number): bigint => machine.read(cell);
  const trap = ending.reason === 'halt' ? describeTrap(program, read, machine.steps) : undefined;
  if (ending.reason !== 'halt' || trap || notes.length > 0) execution.endLine();
  if (trap) {
    report([trap]);
    return STATUS.fault;
  }
  const status = reportEnding(ending, program, execution);
  report(notes);
  return status;
}

function reportEnding(ending: Ending, program: Program, execution: Execution): number {
  const { machine } = execution;
  switch (ending.reason) {
    case 'halt':
    case 'closed':
      return STATUS.success;
    case 'interrupt':
      return STATUS.interrupted;
    case 'error':
      return reportFailure(ending.error);
    case 'fault':
      report([describeFault(program, ending.fault, machine.steps, () => execution.restart())]);
      return STATUS.fault;
    case 'limit':
      printError(`stopped at the limit of ${plural(machine.steps, 'step')}\n`);
      return STATUS.limit;
  }
}

// A machine keeps no history, and keeping one would slow every run. But runs are deterministic, so
// after a fault the run can be repeated, this time with breakpoints or an observer.
import type { CodeEnd } from '../assembler/assembly.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Machine } from '../engine/machine.ts';
import { pcOfCell } from '../machines/target.ts';

/** For each question. A longer run gets the plain report. */
const MAX_MILLISECONDS = 1000;
/** How many of the last steps are watched, at first and at most. Few routines take more. */
const WINDOWS = [2 ** 16, 2 ** 22];

export class Replay {
  readonly #restart: () => Machine;
  readonly #steps: number;

  /** `steps` were taken before the fault. */
  constructor(restart: () => Machine, steps: number) {
    this.#restart = restart;
    this.#steps = steps;
  }

  /** The first of these places that the run got to, if it got to any. */
  firstCodeEnd(ends: readonly CodeEnd[]): CodeEnd | undefined {
    const machine = ends.length > 0 ? this.#start() : undefined;
    if (!machine) return undefined;
    const deadline = Date.now() + MAX_MILLISECONDS;
    const watched = new Map(
      ends.map((end) => [pcOfCell(machine.target, end.after ?? end.cell), end]),
    );
    machine.setBreakpoints(watched.keys());
    for (;;) {
      const end = watched.get(machine.pc);
      if (end && end.after === undefined) return end;
      if (end) {
        watched.delete(machine.pc);
        watched.set(pcOfCell(machine.target, end.cell), { ...end, after: undefined });
        machine.setBreakpoints(watched.keys());
      }
      if (machine.steps >= this.#steps) return undefined;
      const stop = machine.runFor(deadline - Date.now(), this.#steps - machine.steps);
      if (stop?.reason !== 'breakpoint' && stop?.reason !== 'limit') return undefined;
    }
  }

  /** The last instruction before the fault that passes a test. */
  lastPc(faultPc: number, isWanted: (pc: number) => boolean): number | undefined {
    const deadline = Date.now() + MAX_MILLISECONDS;
    const answers = new Map<number, boolean>();
    for (const window of WINDOWS) {
      const machine = this.#start();
      const skipped = Math.max(0, this.#steps - window);
      if (machine?.runFor(deadline - Date.now(), skipped)?.reason !== 'limit') return undefined;
      let last: number | undefined;
      let previous: number | undefined;
      machine.observe({
        step(pc) {
          if (!answers.has(pc)) answers.set(pc, isWanted(pc));
          if (answers.get(pc)) last = pc;
          previous = pc;
        },
      });
      const stop = machine.runFor(deadline - Date.now(), this.#steps - skipped);
      // A caller that changed the machine during the run has had a different run from this one.
      const isSameRun =
        stop?.reason === 'limit' && (machine.pc === faultPc || previous === faultPc);
      if (!isSameRun) return undefined;
      if (last !== undefined || skipped === 0) return last;
    }
    return undefined;
  }

  /** An image may need more memory than the default machine has. */
  #start(): Machine | undefined {
    try {
      return this.#restart();
    } catch (thrown) {
      if (thrown instanceof DiagnosticError) return undefined;
      throw thrown;
    }
  }
}

// What the recorder is given.
import type { Core } from '../../core.ts';
import type { Assumptions } from '../control/assumptions.ts';
import type { Bundles } from '../control/bundles.ts';
import type { Context } from '../ir/trace.ts';
import type { Subroutine } from './inline.ts';
import type { StepProgram } from './step-program.ts';

export interface Environment {
  readonly core: Core;
  readonly reservedCells: number;
  readonly program: StepProgram;
  readonly assumptions: Assumptions;
  /** Only a bit machine has them. */
  readonly bundles: Bundles | undefined;
  /** Drops the code that relies on a slot. */
  readonly dropDependents: (slot: number) => void;
  /** Whether compiled code starts at a PC, or is about to. */
  readonly isEntry: (pc: number) => boolean;
  /** The most steps that the trace which starts there can take, or 0 if there is none. */
  readonly stepsOfTraceAt: (pc: number) => number;
  /** The subroutine that starts at a PC. It is `unknown` until a trace has been recorded there. */
  readonly subroutineAt: (pc: number) => Subroutine | 'unknown' | undefined;
}

/** Where a trace starts, and what earlier traces have taught about that place. */
export interface Start {
  readonly pc: number;
  readonly context: Context;
  /** Another trace has taken it for a subroutine. */
  readonly isCalled: boolean;
  /** Scratch cells that are in use here. */
  readonly busy: ReadonlySet<number>;
  /** Two computed addresses have turned out equal here. */
  readonly expectsAliases: boolean;
  /** Paths that the interpreter had never seen keep turning up here. */
  readonly expectsSurprises: boolean;
}

/** How far a trace may grow. A path that has used up any of these ends at the next good place. */
export interface Limits {
  /** A path that is shorter than this goes on through code that other paths lead to as well. */
  readonly minSteps: number;
  readonly steps: number;
  readonly forks: number;
  /** Steps followed on all paths together, after which those that have forked go no further. */
  readonly work: number;
  /** For all paths together; see `Algebra.weight`. */
  readonly weight: number;
}

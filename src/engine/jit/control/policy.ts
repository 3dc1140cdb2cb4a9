import type { Limits } from '../record/environment.ts';

/** When each kind of work pays. Each waits until going without it has cost about as much. */
export interface Policy {
  /** Steps that the JavaScript interpreter takes first. A short run never needs WebAssembly. */
  readonly stepsBeforeWebAssembly: number;
  /** Steps before anything is compiled, so that the profile has something to say. */
  readonly stepsBeforeCompiling: number;
  /** The most steps that the interpreter takes before the JIT is next asked for work. */
  readonly quantum: number;
  /** Whether compiling has to keep within a `Budget`. Without one, a run does not depend on the clock. */
  readonly isBudgeted: boolean;
  /** Whether every trace is checked against the rules in `ir/verify.ts`. */
  readonly verifies: boolean;
  /** Executions of an instruction before a trace starts there. It is a power of two. */
  readonly hotCount: number;
  /** The same for a place that an exit leads to, where an entry also saves a crossing. */
  readonly warmCount: number;
  /** Visits to a switch with one value before that value gets its own version. */
  readonly visitsPerCase: number;
  /** Failed guards before a trace is recorded again. */
  readonly failures: number;
  /** Steps that traces wait between being recorded and being linked. Only tests want any. */
  readonly stepsBeforeLinking: number;
  /** Jumps between modules, for each byte of code, before all of it is linked again as one module. */
  readonly transfersPerRelinkedByte: number;
  readonly wordLimits: Limits;
  readonly bitLimits: Limits;
  /** For the special versions of an interpreter's loop. */
  readonly caseLimits: Limits;
}

export const PATIENT: Policy = {
  stepsBeforeWebAssembly: 1 << 16,
  stepsBeforeCompiling: 2_500_000,
  quantum: 1 << 17,
  isBudgeted: true,
  verifies: false,
  hotCount: 128,
  warmCount: 32,
  visitsPerCase: 5000,
  failures: 100,
  stepsBeforeLinking: 0,
  transfersPerRelinkedByte: 25,
  wordLimits: { minSteps: 6, steps: 200, forks: 3, work: 160, weight: 400 },
  bitLimits: { minSteps: 0, steps: 2000, forks: 3, work: 400, weight: 600 },
  caseLimits: { minSteps: 0, steps: 1000, forks: 3, work: 160, weight: 400 },
};

const EAGER_LIMITS: Limits = { minSteps: 20, steps: 200, forks: 2, work: 120, weight: 400 };

/** Does everything at first sight, so that short tests reach every part of the JIT. */
export const EAGER: Policy = {
  stepsBeforeWebAssembly: 0,
  stepsBeforeCompiling: 0,
  quantum: 16,
  isBudgeted: false,
  verifies: true,
  hotCount: 1,
  warmCount: 1,
  visitsPerCase: 2,
  failures: 2,
  stepsBeforeLinking: 0,
  transfersPerRelinkedByte: 0.5,
  wordLimits: EAGER_LIMITS,
  bitLimits: EAGER_LIMITS,
  caseLimits: EAGER_LIMITS,
};

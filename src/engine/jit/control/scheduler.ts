// Shares the time out between running and compiling, a quantum at a time.
import type { Core } from '../../core.ts';
import { Mark } from '../../memory.ts';
import { FROM_COMPILED_CODE } from '../../wasm/dispatcher.ts';
import { Status } from '../../wasm/layout.ts';
import { isRefusal, type Runtime } from '../../wasm/runtime.ts';
import { Jit, type JitOptions } from './jit.ts';
import { hasTailCalls } from '../wasm/linker.ts';
import { BIT_OVERHEADS, Budget, WORD_OVERHEADS, type Mode } from './budget.ts';

/** In milliseconds. The caller gets control back about this often, however much there is to compile. */
const MAX_TURN = 4;
/** While more is queued, traces are linked when they are this share of all that have been written. */
const BATCH_SHARE = 0.5;
/** Stray traces wait for company until the interpreter has taken this many steps, which is worth a module. */
const STEPS_PER_MODULE = 300_000;
/** Or until this many steps have gone by in all, for a new version of code that is compiled already. */
const MAX_STEPS_UNLINKED = 100_000_000;
/** A trace that keeps failing loses time until it is mended, so that may go this far into debt. */
const FAILURE_OVERDRAFT = 8;

const UNBUDGETED: Mode = { entersTraces: true, profiles: true };

export class Scheduler {
  /** The host has refused a module, or lacks what the JIT needs. */
  isRefused = false;
  readonly jit: Jit;
  readonly #core: Core;
  readonly #runtime: Runtime;
  readonly #options: JitOptions;
  readonly #budget: Budget | undefined;
  #stepsBeforeCompiling: number;
  /** The time that the traces which wait for linking have cost. */
  #unlinkedTime = 0;
  #interpretedSinceLink = 0;
  #hasCheckedHost = false;

  constructor(core: Core, runtime: Runtime, options: JitOptions) {
    this.#core = core;
    this.#runtime = runtime;
    this.#options = options;
    const overheads = core.target.addressing === 'bit' ? BIT_OVERHEADS : WORD_OVERHEADS;
    this.#budget = options.policy.isBudgeted ? new Budget(overheads) : undefined;
    this.#stepsBeforeCompiling = options.policy.stepsBeforeCompiling;
    core.jit = this.jit = new Jit(core, runtime, options);
  }

  close(): void {
    this.jit.close();
    this.#core.jit = undefined;
  }

  /** Takes some steps, and then lets the JIT work. Returns a `Status`. */
  runQuantum(fuel: number, isMarked: boolean, stopsWhenShort: boolean): number {
    const { jit } = this;
    const [core, runtime, budget] = [this.#core, this.#runtime, this.#budget];
    const { policy, statistics } = this.#options;
    if (policy.hotCount === 1) {
      // At first sight means before the interpreter has been there.
      jit.report(core.pc, FROM_COMPILED_CODE);
      this.#compile();
    }

    const mode = budget?.modeOfNextQuantum() ?? UNBUDGETED;
    const dispatcher = runtime.dispatcherFor({
      marked: isMarked || mode.profiles || jit.hasMarks,
      hotCount: mode.profiles ? policy.hotCount : 0,
    });
    this.isRefused ||= !dispatcher;
    if (this.isRefused) return Status.slowStep;
    const stopMarks = Mark.breakpoint | (mode.entersTraces && jit.hasMarks ? Mark.entry : 0);
    const [start, firstStep] = [performance.now(), core.steps];
    const status = runtime.run(dispatcher!, fuel, policy.quantum, stopMarks, stopsWhenShort);
    const { compiledSteps } = runtime;
    jit.cache.noteTransfers(runtime.transfers);
    const steps = core.steps - firstStep;
    budget?.noteQuantum(mode, steps, compiledSteps, performance.now() - start, jit.hasQueued);
    statistics.compiledSteps += compiledSteps;
    this.#stepsBeforeCompiling -= steps;
    this.#interpretedSinceLink += steps - compiledSteps;

    if (status === Status.hotCase) jit.reportCase();
    if (status === Status.guardFailures) {
      const began = performance.now();
      jit.learnFromFailure(!budget || budget.allowance > -FAILURE_OVERDRAFT);
      this.#charge(performance.now() - began);
    }
    jit.collectReports();
    if (this.#stepsBeforeCompiling <= 0) this.#compile();
    return status;
  }

  #compile(): void {
    const { jit } = this;
    const allowance = Math.min(
      this.#budget?.allowance ?? Infinity,
      this.#budget ? MAX_TURN : Infinity,
    );
    const hasWork = jit.hasQueued || jit.cache.unlinkedCount > 0 || jit.cache.isFragmented;
    if (!hasWork || allowance <= 0) return;
    const start = performance.now();
    if (!this.#hasCheckedHost) this.isRefused ||= !hasTailCalls();
    this.#hasCheckedHost = true;
    if (this.isRefused) return;

    let now = start;
    for (; jit.hasQueued && now - start < allowance; now = performance.now()) jit.recordNext();
    this.#charge(now - start);
    if (!this.#isTimeToLink()) return;
    try {
      jit.cache.link();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.isRefused = true;
    }
    const linkTime = performance.now() - now;
    this.#options.statistics.milliseconds.linking += linkTime;
    this.#budget?.noteCompiling(linkTime);
    this.#budget?.noteNewCode(this.#unlinkedTime + linkTime);
    this.#interpretedSinceLink = 0;
    this.#unlinkedTime = 0;
  }

  #charge(time: number): void {
    this.#budget?.noteCompiling(time);
    this.#unlinkedTime += time;
  }

  /** Fewer modules mean fewer jumps between them, but code saves nothing until it is linked. */
  #isTimeToLink(): boolean {
    const { jit } = this;
    if (
      (jit.cache.unlinkedCount === 0 && !jit.cache.isFragmented) ||
      jit.cache.stepsUnlinked < this.#options.policy.stepsBeforeLinking
    )
      return false;
    if (!this.#options.policy.isBudgeted) return true;
    const isDue =
      this.#interpretedSinceLink >= STEPS_PER_MODULE ||
      jit.cache.stepsUnlinked >= MAX_STEPS_UNLINKED;
    if (!jit.hasQueued) return isDue || jit.cache.isFragmented;
    const isPoor = this.#budget!.allowance <= 0;
    return isPoor && jit.cache.unlinkedCount >= jit.cache.liveCount * BATCH_SHARE;
  }
}

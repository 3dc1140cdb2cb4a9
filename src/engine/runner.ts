// Decides which tier takes the next steps:
//
//     the JavaScript interpreter    the first few thousand, and any that the others give up on
//     the WebAssembly interpreter   the rest, a quantum at a time
//     compiled code                 wherever the JIT has linked some
//
// Between quanta the JIT gets its turn, as far as the budget allows.
import { UNBOUNDED } from '../machines/definition.ts';
import { cellOfPc } from '../machines/target.ts';
import type { Core, Pause } from './core.ts';
import { interpreterFor, type Interpreter } from './interpreter/javascript.ts';
import { EAGER, PATIENT, type Policy } from './jit/control/policy.ts';
import { Scheduler } from './jit/control/scheduler.ts';
import { Mark } from './memory.ts';
import { noStatistics, type JitStatistics } from './statistics.ts';
import { fitsField } from './wasm/addressing.ts';
import { Status } from './wasm/layout.ts';
import { Runtime } from './wasm/runtime.ts';

export type Engine = 'auto' | 'interpreter' | 'jit';

export interface RunnerOptions {
  readonly engine: Engine;
  readonly onTrace: ((text: string) => void) | undefined;
  readonly policy: Partial<Policy> | undefined;
}

/** Fuel stays a small integer, and below the minimum of a dropped trace. */
const MAX_FUEL = 2 ** 30 - 1;
/** The host swaps in its optimised interpreter only between calls, so none may be long. */
const PLAIN_QUANTUM = 1 << 17;

export class Runner {
  readonly statistics: JitStatistics = noStatistics();
  readonly #core: Core;
  readonly #policy: Policy;
  readonly #onTrace: RunnerOptions['onTrace'];
  readonly #interpreters: (Interpreter | undefined)[] = [];
  #stepsBeforeWebAssembly: number;
  #wantsJit: boolean;
  #runtime: Runtime | undefined;
  #scheduler: Scheduler | undefined;
  #marksInUse = 0;

  constructor(core: Core, { engine, onTrace, policy }: RunnerOptions) {
    const { wordSize, arithmeticBits } = core.target;
    this.#core = core;
    this.#policy = { ...(engine === 'jit' ? EAGER : PATIENT), ...policy };
    this.#onTrace = onTrace;
    this.#stepsBeforeWebAssembly =
      wordSize === UNBOUNDED ? Infinity : this.#policy.stepsBeforeWebAssembly;
    this.#wantsJit = engine !== 'interpreter' && arithmeticBits === wordSize;
    core.memory.onOutgrow = () => {
      this.#stopJit();
      this.#runtime = undefined;
    };
  }

  /**
   * With a `deadline`, the `limit` may come early: when that time has passed, or when the last few
   * steps could only be taken by the interpreter.
   */
  run(maxSteps: number, deadline?: number): Pause {
    const core = this.#core;
    const [firstStep, lastStep] = [core.steps, core.steps + maxSteps];
    for (;;) {
      const left = Math.min(lastStep - core.steps, MAX_FUEL);
      const isOrdinary = !core.observer && !core.counts;
      const runtime =
        isOrdinary && left > 0 && fitsField(core.pc) ? this.#findRuntime() : undefined;
      let budget =
        isOrdinary && this.#stepsBeforeWebAssembly > 0 ? this.#stepsBeforeWebAssembly : left;
      if (runtime) {
        const status = this.#runQuantum(
          runtime,
          left,
          deadline !== undefined && core.steps > firstStep,
        );
        budget = status === Status.slowStep ? 1 : 0;
        const isLate =
          deadline !== undefined && core.steps > firstStep && performance.now() >= deadline;
        if (budget === 0 && core.steps < lastStep && !isLate && status !== Status.shortOfFuel)
          continue;
      } else if (isOrdinary && this.#runtime) budget = 1;

      if (core.steps > firstStep && this.#isAtBreakpoint()) return 'breakpoint';
      const pause = this.#interpret(Math.min(budget, left));
      if (pause !== 'limit' || core.steps === lastStep || budget === 0) return pause;
    }
  }

  /** Brings memory up to date, for reading it from outside. */
  refreshAll(): void {
    this.#scheduler?.jit.refreshAll();
  }

  /** The same for one slot. */
  refresh(slot: number): void {
    if (this.#core.memory.marks[slot] & Mark.stale) this.#core.refresh(slot);
  }

  /** A write from outside. The value must be of the slots' own kind. */
  overwrite(slot: number, value: number | bigint): void {
    const { memory, jit, target } = this.#core;
    this.refresh(slot);
    const before = memory.slots[slot];
    memory.slots[slot] = value;
    const after = memory.slots[slot];
    if (!(memory.marks[slot] & Mark.baked) || after === before) return;
    jit!.noteWritten(slot, after);
    if (target.addressing !== 'bit') return jit!.noteChange(slot, undefined);
    const changed = BigInt(before) ^ BigInt(after);
    for (let bit = 0; bit < target.wordSize; bit++)
      if ((changed >> BigInt(bit)) & 1n) jit!.noteChange(slot, bit);
  }

  moveMark(mark: number, from: readonly number[], to: readonly number[]): void {
    const { marks } = this.#core.memory;
    const gained = to.filter((slot) => !(marks[slot] & mark));
    for (const slot of from) marks[slot] &= ~mark;
    for (const slot of to) marks[slot] |= mark;
    this.#marksInUse = to.length > 0 ? this.#marksInUse | mark : this.#marksInUse & ~mark;
    this.#scheduler?.jit.noteStops(gained);
  }

  #findRuntime(): Runtime | undefined {
    if (this.#runtime || this.#stepsBeforeWebAssembly > 0) return this.#runtime;
    const linear = this.#core.memory.makeLinear();
    if (linear) this.#runtime = new Runtime(this.#core, linear);
    else this.#stepsBeforeWebAssembly = Infinity;
    return this.#runtime;
  }

  /** Returns a `Status`. A host that refuses a module costs one tier, and never the run. */
  #runQuantum(runtime: Runtime, fuel: number, stopsWhenShort: boolean): number {
    const isMarked = this.#marksInUse !== 0;
    if (this.#wantsJit && !this.#scheduler) {
      const options = { policy: this.#policy, statistics: this.statistics, onTrace: this.#onTrace };
      this.#scheduler = new Scheduler(this.#core, runtime, options);
    }
    if (this.#scheduler) {
      const status = this.#scheduler.runQuantum(fuel, isMarked, stopsWhenShort);
      if (this.#scheduler?.isRefused) {
        this.#stopJit();
        this.#wantsJit = false;
      }
      return status;
    }
    const dispatcher = runtime.dispatcherFor({ marked: isMarked, hotCount: 0 });
    if (dispatcher) return runtime.run(dispatcher, fuel, PLAIN_QUANTUM, Mark.breakpoint, false);
    this.#runtime = undefined;
    this.#stepsBeforeWebAssembly = Infinity;
    return Status.slowStep;
  }

  #stopJit(): void {
    this.#scheduler?.close();
    this.#scheduler = undefined;
  }

  #interpret(budget: number): Pause {
    const core = this.#core;
    const { target, observer, counts, steps } = core;
    const marked = core.jit !== undefined || this.#marksInUse !== 0;
    const [observed, counted] = [observer !== undefined, counts !== undefined];
    const variant = Number(marked) + Number(observed) * 2 + Number(counted) * 4;
    const features = { marked, observed, counted };
    const pause = (this.#interpreters[variant] ??= interpreterFor(target, features))(core, budget);
    if (!observed && !counted) this.#stepsBeforeWebAssembly -= core.steps - steps;
    return pause;
  }

  #isAtBreakpoint(): boolean {
    const { memory, target, pc } = this.#core;
    const isMarked = pc >= 0 && memory.marks[memory.base + cellOfPc(target, pc)] & Mark.breakpoint;
    return Boolean(isMarked) && this.#core.inspect(pc) === 'run';
  }
}

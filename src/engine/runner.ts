import { UNBOUNDED } from '../machines/definition.ts';
import { cellOfPc } from '../machines/target.ts';
import type { Core, Handover, Pause } from './core.ts';
import { interpreterFor, type Interpreter } from './interpreter/javascript.ts';
import { Governor } from './jit/governor.ts';
import { Jit } from './jit/jit.ts';
import { canCompile } from './jit/linker.ts';
import { EAGER, PATIENT, type Policy } from './jit/policy.ts';
import { Mark } from './memory.ts';

export type Engine = 'auto' | 'interpreter' | 'jit';

const WARM_UP_SLICE = 1 << 14;
/** Moving this many cells takes about as long as the steps of a warm-up. */
const CELLS_PER_WARM_UP = 500_000;
/** Step budgets stay small integers. */
const MAX_BUDGET = 2 ** 30 - 1;
/** A step on 64-bit words takes this many times as long, so the JIT pays that much sooner. */
const WIDE_STEP_COST = 12;
/** How far to look for a jump, whose target makes a better entry than the middle of a macro. */
const MAX_STEPS_TO_JUMP = 500;
/** Short runs may together wander this many times as far as one long run. */
const MAX_STRAYING = 4;
/** In steps. */
const FIRST_REST = 2 ** 27;

/** Decides which engine takes the next steps, and keeps the JIT told of what happens outside it. */
export class Runner {
  readonly #core: Core;
  readonly #interpreters: (Interpreter | undefined)[] = [];
  /** Undefined when there is to be no JIT. */
  #policy: Policy | undefined;
  #interpretedSteps = 0;
  /** Steps that the interpreter has taken since the JIT last had its turn. */
  #strayed = 0;
  /** The JIT has been of no use, and is left out for this many more steps, and longer next time. */
  #stepsToRest = 0;
  #nextRest = FIRST_REST;
  #marksInUse = 0;
  readonly #stepCost: number;
  readonly #governor: Governor | undefined;

  constructor(core: Core, engine: Engine) {
    this.#core = core;
    this.#stepCost = core.target.wordSize > 32 ? WIDE_STEP_COST : 1;
    const { wordSize, arithmeticBits } = core.target;
    if (engine !== 'interpreter' && wordSize !== UNBOUNDED && arithmeticBits === wordSize) {
      this.#policy = engine === 'jit' ? EAGER : PATIENT;
      this.#governor = new Governor(this.#policy.grace, this.#stepCost);
    }
    core.memory.onGrow = () => this.#stopJit();
  }

  /** With `isRough`, a `limit` may come a little early, which spares a visit to the interpreter. */
  run(maxSteps: number, isRough: boolean): Exclude<Pause, 'entry'> {
    const run = (): Exclude<Pause, 'entry'> => this.#run(maxSteps, isRough);
    return this.#governor ? this.#governor.oversee(run) : run();
  }

  #run(maxSteps: number, isRough: boolean): Exclude<Pause, 'entry'> {
    const core = this.#core;
    const [firstStep, lastStep] = [core.steps, core.steps + maxSteps];
    const policy = core.observer || core.counts ? undefined : this.#policy;
    for (let isAstray = policy && this.#isAstray(policy); ; isAstray = false) {
      let budget = MAX_BUDGET;
      let pauseMarks: number = Mark.breakpoint;
      if (core.jit && this.#governor!.isInVain()) this.#rest();
      if (this.#stepsToRest > 0) budget = Math.min(this.#stepsToRest, MAX_BUDGET);
      else if (policy && !core.jit && this.#isWarmingUp(policy)) budget = WARM_UP_SLICE;
      else if (policy && this.#startJit(policy)) {
        let handover: Handover = 'toEntry';
        if (!isAstray) {
          this.#strayed = 0;
          handover = core.jit!.run(lastStep - core.steps);
        }
        if (core.steps > firstStep && this.#isAtBreakpoint()) return 'breakpoint';
        if (core.steps > firstStep && handover === 'toLimit' && isRough) return 'limit';
        budget = policy.wandering;
        if (handover === 'toEntry') pauseMarks |= Mark.entry;
      }

      let pause = this.#interpret(Math.min(budget, lastStep - core.steps), pauseMarks);
      for (let steps = 0; policy && pause === 'limit' && steps < MAX_STEPS_TO_JUMP; steps++) {
        if (core.steps === lastStep || this.#hasJumped()) break;
        pause = this.#interpret(1, pauseMarks);
      }
      if (pause !== 'entry' && (pause !== 'limit' || core.steps === lastStep)) return pause;
    }
  }

  /** Brings memory up to date, for reading it from outside. */
  settle(): void {
    this.#core.jit?.refreshAll();
  }

  /** The same for one slot. */
  settleSlot(slot: number): void {
    const { memory, jit } = this.#core;
    if (memory.marks[slot] & Mark.stale) jit!.refresh(slot);
  }

  /** A write from outside. The value must be of the slots' own kind. */
  overwrite(slot: number, value: number | bigint): void {
    const { memory, jit, target } = this.#core;
    this.settleSlot(slot);
    const before = memory.slots[slot];
    memory.slots[slot] = value;
    if (!(memory.marks[slot] & Mark.baked) || memory.slots[slot] === before) return;
    if (target.addressing !== 'bit') return jit!.noteChange(slot, undefined);
    const changed = BigInt(before) ^ BigInt(memory.slots[slot]);
    for (let bit = 0; bit < target.wordSize; bit++)
      if ((changed >> BigInt(bit)) & 1n) jit!.noteChange(slot, bit);
  }

  moveMark(mark: number, from: readonly number[], to: readonly number[]): void {
    const { marks } = this.#core.memory;
    const gained = to.filter((slot) => !(marks[slot] & mark));
    for (const slot of from) marks[slot] &= ~mark;
    for (const slot of to) marks[slot] |= mark;
    this.#marksInUse = to.length > 0 ? this.#marksInUse | mark : this.#marksInUse & ~mark;
    this.#core.jit?.noteStops(gained);
  }

  /** A run that ended in the interpreter ended just anywhere, which is no place for a new entry. */
  #isAstray({ wandering }: Policy): boolean {
    return this.#strayed > 0 && this.#strayed < wandering * MAX_STRAYING && !this.#isAt(Mark.entry);
  }

  /** The JIT starts by moving all of memory, so a large one makes it wait longer. */
  #isWarmingUp({ warmUp }: Policy): boolean {
    return this.#interpretedSteps < warmUp * (1 + this.#core.memory.capacity / CELLS_PER_WARM_UP);
  }

  #startJit(policy: Policy): boolean {
    const core = this.#core;
    if (core.jit) return true;
    try {
      if (this.#policy && canCompile()) core.jit = new Jit(core, policy, this.#governor!);
    } catch (error) {
      // The host has refused the memory. The interpreter needs less.
      if (!(error instanceof RangeError)) throw error;
    }
    if (!core.jit) this.#policy = undefined;
    return core.jit !== undefined;
  }

  #stopJit(): void {
    this.#core.jit?.close();
    this.#core.jit = undefined;
  }

  /** Without the JIT, the interpreter has nothing to heed or gather, and is up to twice as fast. */
  #rest(): void {
    this.#stopJit();
    this.#interpretedSteps = 0;
    this.#stepsToRest = Math.ceil(this.#nextRest / this.#stepCost);
    this.#nextRest *= 4;
  }

  #interpret(budget: number, pauseMarks: number): Pause {
    const core = this.#core;
    const { target, observer, counts, steps } = core;
    const isResting = this.#stepsToRest > 0;
    const marked = (this.#policy !== undefined && !isResting) || this.#marksInUse !== 0;
    const [observed, counted] = [observer !== undefined, counts !== undefined];
    const variant = Number(marked) + Number(observed) * 2 + Number(counted) * 4;
    const interpreter = (this.#interpreters[variant] ??= interpreterFor(target, {
      marked,
      observed,
      counted,
    }));
    const pause = interpreter(core, budget, pauseMarks);
    const taken = core.steps - steps;
    this.#strayed += taken;
    if (isResting) this.#stepsToRest -= taken;
    else this.#interpretedSteps += taken * this.#stepCost;
    if (core.jit) this.#governor!.noteInterpreted(taken);
    return pause;
  }

  #isAtBreakpoint(): boolean {
    return this.#isAt(Mark.breakpoint) && this.#core.inspect(this.#core.pc) === 'run';
  }

  #isAt(mark: number): boolean {
    const { memory, target, pc } = this.#core;
    return pc >= 0 && (memory.marks[memory.base + cellOfPc(target, pc)] & mark) !== 0;
  }

  #hasJumped(): boolean {
    const { target, pc, previousPc } = this.#core;
    return cellOfPc(target, pc) !== cellOfPc(target, previousPc) + target.cellsPerInstruction;
  }
}

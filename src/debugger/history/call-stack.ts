// The calls of assembly subroutines (`.call`, `.gosub`) that are in progress.
//
// These calls leave no frames that could be unwound with certainty: `.gosub` writes its return
// address into the code, and `.call` pushes it on a stack that the program's data shares. Tracking
// each call as it happens would stop compiled code at every one. So the stack is worked out when it
// is asked for, by replaying the recent past in the interpreter and following its calls and returns.
//
// The replay starts from step 0 or from an earlier answer, if one is near enough; then the result is
// exact. Otherwise it starts from a scan of the library's stack for return addresses, which misses
// older `.gosub` calls, and can mistake a pushed number for a return address.
import { textOf } from '../../diagnostics/source.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { pcOfCell } from '../../machines/target.ts';
import type { Program } from '../../program/program.ts';
import { initialValue, labelsNamed } from '../symbols/labels.ts';
import type { Lines, Statement } from '../symbols/lines.ts';
import { valueLocation } from '../symbols/locations.ts';
import type { Task } from '../task.ts';
import type { Timeline } from './timeline.ts';

/** A call in progress. The list is never changed, so stacks share their outer calls. */
export interface Call {
  readonly site: Statement;
  /** The address of the subroutine, where it is known. */
  readonly entry: number | undefined;
  readonly caller: Call | undefined;
}

interface State {
  readonly step: number;
  readonly innermost: Call | undefined;
  /** The statement in progress. If it is a call or a return, it takes effect when the next begins. */
  readonly running: Statement | undefined;
}

/** The longest replay, which takes about a tenth of a second. */
const MAX_REPLAY_STEPS = 2 ** 22;
const MAX_STEPS_TO_STATEMENT = 2 ** 18;
const MAX_SAVED_STATES = 64;
const MAX_SCANNED_VALUES = 2 ** 16;

export class CallStack {
  readonly #program: Program;
  readonly #timeline: Timeline;
  readonly #lines: Lines;
  #saved: State[] = [];

  constructor(program: Program, timeline: Timeline, lines: Lines) {
    this.#program = program;
    this.#timeline = timeline;
    this.#lines = lines;
  }

  /** Call this when the steps from the present on may run differently. */
  forgetFuture(): void {
    this.#saved = this.#saved.filter(({ step }) => step <= this.#timeline.machine.steps);
  }

  /** The innermost call in progress on arrival at `pc`. The machine ends up where it began. */
  *innermost(pc: number): Task<Call | undefined> {
    const { steps } = this.#timeline.machine;
    let state = this.#nearestState(steps);
    if (state?.step !== steps) {
      state = yield* this.#replay(state);
      this.#saved = [...this.#saved.slice(1 - MAX_SAVED_STATES), state];
    }
    // A jump to nowhere is blamed on an instruction that has run already.
    return (pc === this.#timeline.machine.pc ? this.#afterArrival(state, pc) : state).innermost;
  }

  #nearestState(step: number): State | undefined {
    return [{ step: 0, innermost: undefined, running: undefined }, ...this.#saved]
      .filter((each) => each.step <= step && each.step >= step - MAX_REPLAY_STEPS)
      .sort((a, b) => a.step - b.step)
      .at(-1);
  }

  *#replay(known: State | undefined): Task<State> {
    const timeline = this.#timeline;
    const { machine } = timeline;
    const end = machine.steps;
    const present = timeline.save();
    try {
      yield* timeline.travel(known?.step ?? end - MAX_REPLAY_STEPS);
      let state = known ?? this.#scanAtNextStatement();
      machine.observe({ step: (pc) => void (state = this.#afterArrival(state, pc)) });
      yield* timeline.run(end);
      return { ...state, step: end };
    } finally {
      machine.observe(undefined);
      timeline.restore(present);
    }
  }

  #afterArrival(state: State, pc: number): State {
    const { step, innermost, running } = state;
    const statement = this.#lines.statementAt(pc);
    if (!statement || (statement === running && statement.pc !== pc)) return state;
    if (running?.transfer === 'call')
      return {
        step,
        innermost: { site: running, entry: pc, caller: innermost },
        running: statement,
      };
    const hasReturned = running?.transfer === 'return';
    return { step, innermost: hasReturned ? innermost?.caller : innermost, running: statement };
  }

  /** Within a statement the stack pointer may be half written, so this first steps to the next one. */
  #scanAtNextStatement(): State {
    const { machine } = this.#timeline;
    const isBetweenStatements = (): boolean =>
      this.#lines.statementAt(machine.pc)?.pc === machine.pc;
    for (let left = MAX_STEPS_TO_STATEMENT; left > 0 && !isBetweenStatements(); left--)
      this.#timeline.replayStep();
    return { step: machine.steps, innermost: this.#scanStack(), running: undefined };
  }

  /** Takes each value on the library's stack that is the address after a call for that call. */
  #scanStack(): Call | undefined {
    const { machine } = this.#timeline;
    const { target } = machine;
    const pointer = labelsNamed(this.#program, 'SP').find(({ inLibrary }) => inLibrary);
    if (!pointer) return undefined;
    const sites = new Map<bigint, Statement>();
    for (const site of this.#lines.statements) {
      if (site.call && site.transfer === 'call')
        sites.set(BigInt(pcOfCell(target, site.call.end)), site);
    }

    const stride = valueLayoutOf(target).cells * target.addressesPerCell;
    const top = Number(valueLocation(machine, pointer.cell * target.addressesPerCell).read());
    const bottom = this.#bottomOfStack(Number(initialValue(this.#program, pointer.cell)), top);
    const depth = Math.min(Math.floor((top - bottom) / stride), MAX_SCANNED_VALUES);
    let innermost: Call | undefined;
    for (let below = depth; below > 0; below--) {
      const site = sites.get(valueLocation(machine, top - below * stride).read());
      if (site) innermost = { site, entry: this.#calleeOf(site), caller: innermost };
    }
    return innermost;
  }

  /** A program may point SP at a block of its own, which is taken to start at a label. */
  #bottomOfStack(usual: number, top: number): number {
    if (usual <= top) return usual;
    const labels = [...(this.#program.assembly?.symbols.values() ?? [])];
    return labels.reduce((best, label) => (label < top ? Math.max(best, label) : best), 0);
  }

  #calleeOf({ span, call }: Statement): number | undefined {
    const operand = /\w*$/.exec(textOf(span))?.[0] ?? '';
    return call?.macro === 'call' ? this.#program.assembly?.symbols.get(operand) : undefined;
  }
}

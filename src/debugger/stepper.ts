// Stepping by instruction, line and call, forwards and backwards.
//
// A step by line does not single-step. It sets a trap on every statement at which it might stop,
// and on every call and return, and lets the program run. Calls and returns move a depth counter,
// and a statement counts only at depth 0, which is how `next` passes over a recursive call. Going
// backwards visits the same traps in reverse order (see history/search.ts), with the depth changes
// negated. A breakpoint ends any of these motions early.
import type { Program } from '../program/program.ts';
import type { Breakpoints, Hit, TrapEvent } from './breakpoints.ts';
import { searchBackward } from './history/search.ts';
import type { RunResult, Timeline } from './history/timeline.ts';
import { NO_PCS } from './history/traps.ts';
import type { Outcome } from './outcome.ts';
import { CallDepth, DEPTH_CHANGE } from './symbols/call-depth.ts';
import { chainOf, onSameLine, type Lines, type Statement } from './symbols/lines.ts';
import type { Task } from './task.ts';

/** Where a motion by lines starts from. */
export interface StartingPoint {
  /** The line to get away from. */
  readonly line: Statement | undefined;
  /** The innermost statement in progress. */
  readonly running: Statement | undefined;
  /** Whether any instruction of `running` has run. */
  readonly begun: boolean;
}

/** A moment of the past at which a backward motion may end. */
interface Candidate {
  readonly step: number;
  readonly pc?: number;
  readonly hit?: Hit;
  /** What the statement there did to the depth of the call stack. */
  readonly depthChange?: number;
}

/**
 * Inside a call that is being stepped over, the traps on statements fire for nothing. Moving traps
 * can cost the JIT its code, so they are only lifted once they have fired this often.
 */
const MAX_IDLE_TRAPS = 5000;
/** A motion that takes one instruction at a time yields after this many. */
const SINGLE_STEPS_PER_SLICE = 1024;

export class Stepper {
  readonly #program: Program;
  readonly #timeline: Timeline;
  readonly #breakpoints: Breakpoints;
  readonly #lines: Lines;
  #cachedCallDepth: CallDepth | undefined;

  constructor(program: Program, timeline: Timeline, breakpoints: Breakpoints, lines: Lines) {
    this.#program = program;
    this.#timeline = timeline;
    this.#breakpoints = breakpoints;
    this.#lines = lines;
  }

  /** Runs to `lastStep`, or until `shouldStop` returns true at one of `pcs`. */
  *forward(lastStep: number, pcs = NO_PCS, shouldStop?: (pc: number) => boolean): Task<Outcome> {
    let hit: Hit | undefined;
    const handler = this.#breakpoints.handler(pcs, ({ pc, hits }) => {
      hit = this.#breakpoints.firstUnignored(hits);
      if (hit) return true;
      return pc !== undefined && pcs.has(pc) && (shouldStop?.(pc) ?? false);
    });
    const result = yield* this.#timeline.run(lastStep, handler);
    return hit ?? outcomeOf(result);
  }

  /** Runs to `lastStep`, but a breakpoint on the present instruction stops it at once. */
  *forwardFromHere(lastStep: number): Task<Outcome> {
    let hit: Hit | undefined;
    const handler = this.#breakpoints.handler(NO_PCS, ({ hits }) =>
      Boolean((hit = this.#breakpoints.firstUnignored(hits))),
    );
    handler.arm();
    handler.onArrival();
    return hit ?? (yield* this.forward(lastStep));
  }

  /** Goes back to `firstStep`, unless a breakpoint comes first. */
  *backward(firstStep: number): Task<Outcome> {
    let found: Candidate | undefined;
    if (this.#breakpoints.all.some(({ enabled }) => enabled)) {
      const end = yield* this.#search(NO_PCS, (each) => Boolean((found = each)), firstStep);
      if (end === 'paused') return { reason: 'paused' };
    }
    return yield* this.#landOn(found ?? (firstStep < 0 ? undefined : { step: firstStep }));
  }

  *goTo(step: number): Task<Outcome> {
    return outcomeOf(yield* this.#timeline.travel(step));
  }

  /** From step 0, runs to the first of these statements, or else of any. Without a source it stays there. */
  *toFirstLine(wanted: readonly Statement[]): Task<Outcome> {
    const rewound = yield* this.goTo(0);
    const pcs = new Set(
      wanted.length > 0 ? wanted.map(({ pc }) => pc) : this.#stops(undefined, true).keys(),
    );
    if (rewound.reason === 'paused' || pcs.size === 0) return rewound;
    if (pcs.has(this.#timeline.machine.pc)) return yield* this.forwardFromHere(0);
    return yield* this.forward(Infinity, pcs, () => true);
  }

  /** Takes one instruction. If that jumps to a routine of the library or calls, it waits for the return. */
  *nextInstruction(): Task<Outcome> {
    const { machine } = this.#timeline;
    const from = this.#lines.statementAt(machine.pc);
    const isInRoutine = (): boolean => from !== undefined && this.#lines.isShared(machine.pc);
    const outcome = yield* this.#singleStepWhile(isInRoutine);
    const reached = this.#lines.statementAt(machine.pc);
    const hasLeft = reached !== from || reached?.pc === machine.pc;
    if (outcome.reason !== 'done' || from?.transfer !== 'call' || !hasLeft) return outcome;
    return yield* this.leaveSubroutine({ line: reached, running: reached, begun: false });
  }

  /** Runs to another line. Unless `entersCalls`, that is in the same subroutine or its caller. */
  *nextLine({ line, running }: StartingPoint, entersCalls: boolean): Task<Outcome> {
    const calls = this.#callDepth;
    const stops = this.#stops(line, entersCalls);
    const pcs = new Set([...stops.keys(), ...calls.pcs]);
    let depth = 0;
    let hasReturned = false;
    const pass = (change: number): number => {
      depth += change;
      hasReturned ||= depth < 0;
      return (depth = entersCalls ? 0 : Math.max(depth, 0));
    };
    pass(running?.transfer ? DEPTH_CHANGE[running.transfer] : 0);

    for (;;) {
      let idleTraps = 0;
      const outcome = yield* this.forward(Infinity, pcs, (pc) => {
        const stop = depth === 0 ? stops.get(pc) : undefined;
        if (stop && (hasReturned || !line || !onSameLine(stop, line))) return true;
        return pass(calls.changeAt(pc)) > 0 && ++idleTraps > MAX_IDLE_TRAPS;
      });
      if (outcome.reason !== 'done' || depth === 0) return outcome;
      const returned = yield* this.#followTransfers((change) => pass(change) === 0);
      if (returned.reason !== 'done') return returned;
    }
  }

  /** Goes back to the start of the line in progress, or else of the one before it. */
  *previousLine({ line, running, begun }: StartingPoint): Task<Outcome> {
    const stops = this.#stops(line, false);
    let depth = begun && running?.transfer === 'return' ? -1 : 0;
    let found: Candidate | undefined;
    let foundLine: Statement | undefined;
    const pcs = new Set([...stops.keys(), ...this.#callDepth.pcs]);
    const end = yield* this.#search(pcs, (candidate) => {
      const { pc = -1, hit, depthChange = 0 } = candidate;
      if (depthChange < 0 && depth === 0 && foundLine && this.#lines.opensLine(foundLine))
        return true;
      depth -= depthChange;
      if (depth < 0 && found) return true;
      depth = Math.max(depth, 0);
      const stop = depth === 0 ? stops.get(pc) : undefined;
      // A line may hold several statements, so its start shows only when another line comes up.
      if (foundLine && stop && !onSameLine(stop, foundLine)) return true;
      if (hit && (stop || !found)) return Boolean((found = candidate));
      if (stop) [found, foundLine] = [candidate, stop];
      return false;
    });
    return end === 'paused' ? { reason: 'paused' } : yield* this.#landOn(found);
  }

  /** Runs until the subroutine in progress has returned. */
  *leaveSubroutine({ running }: StartingPoint): Task<Outcome> {
    const { machine } = this.#timeline;
    let depth = running?.transfer ? DEPTH_CHANGE[running.transfer] : 0;
    let exit = running;
    if (depth >= 0) {
      const outcome = yield* this.#followTransfers((change) => (depth += change) < 0);
      if (outcome.reason !== 'done') return outcome;
      exit = this.#lines.statementAt(machine.pc);
    }
    // Where a return leads is known only once it has been taken.
    return yield* this.#singleStepWhile(() => {
      const reached = this.#lines.statementAt(machine.pc);
      return !reached || (reached === exit && reached.pc !== machine.pc);
    });
  }

  /** Goes back to the call of the subroutine in progress. */
  *backToCaller({ running, begun }: StartingPoint): Task<Outcome> {
    let depth = begun && running?.transfer ? DEPTH_CHANGE[running.transfer] : 0;
    let found: Candidate | undefined;
    const end = yield* this.#search(this.#callDepth.pcs, (candidate) => {
      depth -= candidate.depthChange ?? 0;
      if (candidate.hit || depth < 0) found = candidate;
      return found !== undefined;
    });
    return end === 'paused' ? { reason: 'paused' } : yield* this.#landOn(found);
  }

  /** Takes one instruction, and then more while `goesOn` says so. */
  *#singleStepWhile(goesOn: () => boolean): Task<Outcome> {
    const { machine } = this.#timeline;
    for (;;) {
      const outcome = yield* this.forward(machine.steps + 1);
      if (outcome.reason !== 'done' || !goesOn()) return outcome;
      if (machine.steps % SINGLE_STEPS_PER_SLICE === 0) yield 'busy';
    }
  }

  #followTransfers(isLast: (depthChange: number) => boolean): Task<Outcome> {
    const calls = this.#callDepth;
    return this.forward(Infinity, calls.pcs, (pc) => isLast(calls.changeAt(pc)));
  }

  /** Made on first use, since it needs the line table. */
  get #callDepth(): CallDepth {
    return (this.#cachedCallDepth ??= new CallDepth(
      this.#program,
      this.#timeline.machine,
      this.#lines,
    ));
  }

  /** By their PCs: the statements beside `line` and beside the macro calls around it, or else all. */
  #stops(line: Statement | undefined, all: boolean): Map<number, Statement> {
    const levels = new Set([undefined, ...chainOf(line?.parent)]);
    const stops = new Map<number, Statement>();
    for (const statement of this.#lines.statements) {
      if (statement.kind === 'hidden' || !(all || levels.has(statement.parent))) continue;
      stops.set(statement.pc, statement);
    }
    return stops;
  }

  /** Shows `visit` the past arrivals at `pcs` and the past hits, latest first, until it returns true. */
  #search(
    pcs: ReadonlySet<number>,
    visit: (candidate: Candidate) => boolean,
    firstStep = 0,
  ): Task<'found' | 'start' | 'paused'> {
    return searchBackward<TrapEvent & { depthChange: number }>(
      this.#timeline,
      (report) =>
        this.#breakpoints.handler(pcs, (event) => {
          const { pc = -1 } = event;
          return report({ ...event, depthChange: pcs.has(pc) ? this.#callDepth.changeAt(pc) : 0 });
        }),
      ({ step, pc, hits, depthChange }) => {
        const hit = this.#breakpoints.firstUnignored(hits);
        return (hit !== undefined || pcs.has(pc ?? -1)) && visit({ step, pc, hit, depthChange });
      },
      Math.max(firstStep, 0),
    );
  }

  *#landOn(goal: Candidate | undefined): Task<Outcome> {
    const outcome = yield* this.goTo(goal?.step ?? 0);
    if (outcome.reason === 'paused') return outcome;
    return goal ? (goal.hit ?? { reason: 'done' }) : { reason: 'start' };
  }
}

function outcomeOf(result: RunResult): Outcome {
  if (result.reason === 'fault') return result;
  return { reason: result.reason === 'trapped' ? 'done' : result.reason };
}

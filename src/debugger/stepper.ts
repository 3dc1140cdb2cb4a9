import type { Fault } from '../engine/events.ts';
import type { Breakpoints, Hit, Sighting } from './breakpoints.ts';
import { chainOf, onSameLine, type Lines, type Statement, type Transfer } from './symbols/lines.ts';
import { lookBack } from './history/search.ts';
import type { Task } from './task.ts';
import type { Ending, Timeline } from './history/timeline.ts';

/** Why a motion ended. `start` is step 0, met on the way back. */
export type Outcome =
  | { readonly reason: 'done' | 'paused' | 'halt' | 'start' }
  | { readonly reason: 'fault'; readonly fault: Fault }
  | Hit;

/** Where a motion by lines starts from. */
export interface Departure {
  /** The line to get away from. */
  readonly line: Statement | undefined;
  /** The innermost statement in progress, and whether any of it has run. */
  readonly running: Statement | undefined;
  readonly begun: boolean;
}

const NO_MARKS: ReadonlySet<number> = new Set();
const DEPTH_CHANGE: Record<Transfer, number> = { call: 1, return: -1 };
/** Changing the marks has its cost, so only a call this long is run without those of the lines. */
const LONG_CALL_MARKS = 5000;

/** The ways of moving through a run. Breakpoints cut each of them short, in either direction. */
export class Motions {
  readonly #timeline: Timeline;
  readonly #breakpoints: Breakpoints;
  readonly #lines: Lines;

  constructor(timeline: Timeline, breakpoints: Breakpoints, lines: Lines) {
    this.#timeline = timeline;
    this.#breakpoints = breakpoints;
    this.#lines = lines;
  }

  /** Runs to `lastStep`, or until `onMark` returns true at one of `marks`. */
  *forward(lastStep: number, marks = NO_MARKS, onMark?: (pc: number) => boolean): Task<Outcome> {
    let found: Hit | undefined;
    const probe = this.#breakpoints.probe(marks, ({ pc, hit }) => {
      found = hit;
      return hit !== undefined || (onMark?.(pc) ?? false);
    });
    const ending = yield* this.#timeline.run(lastStep, probe);
    return found ?? outcomeOf(ending);
  }

  /** The same, but a breakpoint on the present instruction counts too. */
  *forwardFromHere(lastStep: number): Task<Outcome> {
    let found: Hit | undefined;
    const probe = this.#breakpoints.probe(NO_MARKS, ({ hit }) => Boolean((found = hit)));
    probe.arm();
    probe.onArrival();
    return found ?? (yield* this.forward(lastStep));
  }

  /** Goes back to `firstStep`, unless a breakpoint comes first. */
  *backward(firstStep: number): Task<Outcome> {
    let found: Sighting | undefined;
    if (this.#breakpoints.all.some(({ enabled }) => enabled)) {
      const end = yield* this.#lookBack(NO_MARKS, (each) => Boolean((found = each)), firstStep);
      if (end === 'paused') return { reason: 'paused' };
    }
    return yield* this.#landOn(found ?? (firstStep < 0 ? undefined : { step: firstStep }));
  }

  *goTo(step: number): Task<Outcome> {
    return outcomeOf(yield* this.#timeline.travel(step));
  }

  /** Runs to another line. Unless `entersCalls`, that is in the same subroutine or its caller. */
  *nextLine({ line, running }: Departure, entersCalls: boolean): Task<Outcome> {
    const { transfers } = this.#lines;
    const stops = this.#stops(line, entersCalls);
    const marks = new Set([...stops.keys(), ...transfers.keys()]);
    let depth = 0;
    let hasLeft = false;
    const pass = (transfer: Transfer | undefined): number => {
      if (transfer) depth += DEPTH_CHANGE[transfer];
      hasLeft ||= depth < 0;
      return (depth = entersCalls ? 0 : Math.max(depth, 0));
    };
    pass(running?.transfer);

    for (;;) {
      let marksInCalls = 0;
      const outcome = yield* this.forward(Infinity, marks, (pc) => {
        const stop = depth === 0 ? stops.get(pc) : undefined;
        if (stop && (hasLeft || !line || !onSameLine(stop, line))) return true;
        return pass(transfers.get(pc)) > 0 && ++marksInCalls > LONG_CALL_MARKS;
      });
      if (outcome.reason !== 'done' || depth === 0) return outcome;
      const returned = yield* this.#followTransfers((transfer) => pass(transfer) === 0);
      if (returned.reason !== 'done') return returned;
    }
  }

  /** Goes back to the start of the line in progress, or else of the one before it. */
  *previousLine({ line, running, begun }: Departure): Task<Outcome> {
    const stops = this.#stops(line, false);
    const { transfers } = this.#lines;
    let depth = begun && running?.transfer === 'return' ? -1 : 0;
    let found: Sighting | undefined;
    let foundLine: Statement | undefined;
    const marks = new Set([...stops.keys(), ...transfers.keys()]);
    const end = yield* this.#lookBack(marks, (sighting) => {
      const transfer = sighting.hit?.reason === 'watch' ? undefined : transfers.get(sighting.pc);
      if (transfer === 'return' && depth === 0 && foundLine && this.#lines.opensLine(foundLine))
        return true;
      if (transfer) depth -= DEPTH_CHANGE[transfer];
      if (depth < 0 && found) return true;
      depth = Math.max(depth, 0);
      const stop = depth === 0 ? stops.get(sighting.pc) : undefined;
      // A line may hold several statements, so its start shows only when another line comes up.
      if (foundLine && stop && !onSameLine(stop, foundLine)) return true;
      if (sighting.hit && (stop || !found)) return Boolean((found = sighting));
      if (stop) [found, foundLine] = [sighting, stop];
      return false;
    });
    return end === 'paused' ? { reason: 'paused' } : yield* this.#landOn(found);
  }

  /** Runs until the subroutine in progress has returned. */
  *leaveSubroutine({ running }: Departure): Task<Outcome> {
    const { machine } = this.#timeline;
    let depth = running?.transfer ? DEPTH_CHANGE[running.transfer] : 0;
    let exit = running;
    if (depth >= 0) {
      const outcome = yield* this.#followTransfers(
        (transfer) => (depth += DEPTH_CHANGE[transfer]) < 0,
      );
      if (outcome.reason !== 'done') return outcome;
      exit = this.#lines.statementAt(machine.pc);
    }
    // Where a return leads is known only once it has been taken.
    for (;;) {
      const outcome = yield* this.forward(machine.steps + 1);
      const reached = this.#lines.statementAt(machine.pc);
      if (outcome.reason !== 'done') return outcome;
      if (reached && (reached !== exit || reached.pc === machine.pc)) return outcome;
      if (machine.steps % 1024 === 0) yield 'busy';
    }
  }

  /** Goes back to the call of the subroutine in progress. */
  *backToCaller({ running, begun }: Departure): Task<Outcome> {
    const { transfers } = this.#lines;
    let depth = begun && running?.transfer ? DEPTH_CHANGE[running.transfer] : 0;
    let found: Sighting | undefined;
    const end = yield* this.#lookBack(new Set(transfers.keys()), (sighting) => {
      if (!sighting.hit) depth -= DEPTH_CHANGE[transfers.get(sighting.pc) ?? 'return'];
      if (sighting.hit || depth < 0) found = sighting;
      return found !== undefined;
    });
    return end === 'paused' ? { reason: 'paused' } : yield* this.#landOn(found);
  }

  #followTransfers(isLast: (transfer: Transfer) => boolean): Task<Outcome> {
    const { transfers } = this.#lines;
    return this.forward(Infinity, new Set(transfers.keys()), (pc) => isLast(transfers.get(pc)!));
  }

  /** The statements beside `line` and beside the macro calls around it, or else all, by their PCs. */
  #stops(line: Statement | undefined, all: boolean): Map<number, Statement> {
    const levels = new Set([undefined, ...chainOf(line?.parent)]);
    const stops = new Map<number, Statement>();
    for (const statement of this.#lines.statements) {
      if (statement.kind === 'hidden' || !(all || levels.has(statement.parent))) continue;
      stops.set(statement.pc, statement);
    }
    return stops;
  }

  #lookBack(marks: ReadonlySet<number>, visit: (sighting: Sighting) => boolean, firstStep = 0) {
    const probeFor = (report: (sighting: Sighting) => boolean) =>
      this.#breakpoints.probe(marks, report);
    return lookBack(this.#timeline, probeFor, visit, Math.max(firstStep, 0));
  }

  *#landOn(goal: Pick<Sighting, 'step' | 'hit'> | undefined): Task<Outcome> {
    const outcome = yield* this.goTo(goal?.step ?? 0);
    if (outcome.reason === 'paused') return outcome;
    return goal ? (goal.hit ?? { reason: 'done' }) : { reason: 'start' };
  }
}

function outcomeOf(ending: Ending): Outcome {
  if (ending.reason === 'fault') return ending;
  return { reason: ending.reason === 'caught' ? 'done' : ending.reason };
}

// Searching the past. To find the latest event before the present, the steps just before it are
// replayed with traps set, and their events are collected and read in reverse. If none of them is
// wanted, the window before that is replayed, eight times as long. So a search costs time in
// proportion to how far back its answer lies.
import type { Task } from '../task.ts';
import type { Timeline } from './timeline.ts';
import type { TrapHandler } from './traps.ts';

const FIRST_WINDOW_STEPS = 1 << 10;
const WINDOW_GROWTH = 8;
/** A window stops growing once it holds this many events, which bounds the memory that they take. */
const MAX_WINDOW_EVENTS = 20_000;
/** The windows in which `findLastPc` looks. Replaying the last takes about a fifth of a second. */
const PC_WINDOWS = [2 ** 8, 2 ** 13, 2 ** 17, 2 ** 20];

/**
 * Shows `visit` the events before the present, latest first, until it returns true. The
 * machine ends up where it began. An event's `step` is the number of steps taken before it.
 */
export function* searchBackward<Event extends { readonly step: number }>(
  timeline: Timeline,
  handlerFor: (report: (event: Event) => boolean) => TrapHandler,
  visit: (event: Event) => boolean,
  firstStep = 0,
): Task<'found' | 'start' | 'paused'> {
  const { machine } = timeline;
  const origin = timeline.save();
  try {
    for (let end = machine.steps, window = FIRST_WINDOW_STEPS; end > firstStep;) {
      const start = Math.max(end - window, timeline.replayStart(end - 1), firstStep);
      const events: Event[] = [];
      const handler = handlerFor((event) => {
        if (event.step < end) events.push(event);
        return false;
      });
      if ((yield* timeline.travel(start)).reason === 'paused') return 'paused';
      if (handler.arm().pcs.has(machine.pc)) handler.onArrival();
      if ((yield* timeline.run(end, handler)).reason === 'paused') return 'paused';
      if (events.findLast(visit)) return 'found';
      if (events.length < MAX_WINDOW_EVENTS && end - start === window) window *= WINDOW_GROWTH;
      end = start;
      yield 'busy';
    }
    return 'start';
  } finally {
    timeline.restore(origin);
  }
}

/**
 * The latest PC of the recent past that passes a test. Where most of a program would pass, stepping
 * through a short window is cheaper than setting traps, which cost the JIT its code.
 */
export function* findLastPc(
  timeline: Timeline,
  test: (pc: number) => boolean,
): Task<number | undefined> {
  const { machine } = timeline;
  const origin = timeline.save();
  const end = machine.steps;
  let found: number | undefined;
  for (const window of PC_WINDOWS) {
    if ((yield* timeline.travel(Math.max(end - window, 0))).reason === 'paused') break;
    for (let left = end - machine.steps; left > 0; left--) {
      if (test(machine.pc)) found = machine.pc;
      timeline.replayStep();
    }
    if (found !== undefined || window >= end) break;
  }
  timeline.restore(origin);
  return found;
}

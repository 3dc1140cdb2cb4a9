import type { Task } from '../task.ts';
import type { Probe, Timeline } from './timeline.ts';

const FIRST_WINDOW_STEPS = 1 << 10;
const WINDOW_GROWTH = 8;
/** A window stops growing once it holds this many events, which bounds the memory that they take. */
const CROWDED = 20_000;
/** The last of these takes about a fifth of a second. */
const PC_WINDOWS = [2 ** 8, 2 ** 13, 2 ** 17, 2 ** 20];

/**
 * Shows `visit` the events before the present, latest first, until it returns true. The machine only
 * runs forwards, so this replays ever larger windows of the past. It ends up where it began.
 *
 * An event's `step` is the number of steps taken before it.
 */
export function* lookBack<Event extends { readonly step: number }>(
  timeline: Timeline,
  probeFor: (report: (event: Event) => boolean) => Probe,
  visit: (event: Event) => boolean,
  firstStep = 0,
): Task<'found' | 'start' | 'paused'> {
  const { machine } = timeline;
  const origin = timeline.save();
  try {
    for (let end = machine.steps, window = FIRST_WINDOW_STEPS; end > firstStep;) {
      const start = Math.max(end - window, timeline.replayStart(end - 1), firstStep);
      const events: Event[] = [];
      const probe = probeFor((event) => {
        if (event.step < end) events.push(event);
        return false;
      });
      if ((yield* timeline.travel(start)).reason === 'paused') return 'paused';
      if (probe.arm().pcs.has(machine.pc)) probe.onArrival();
      if ((yield* timeline.run(end, probe)).reason === 'paused') return 'paused';
      if (events.findLast(visit)) return 'found';
      if (events.length < CROWDED && end - start === window) window *= WINDOW_GROWTH;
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

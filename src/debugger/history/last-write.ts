import type { Place } from '../../engine/events.ts';
import type { Location } from '../symbols/locations.ts';
import { searchBackward } from './search.ts';
import { overlap } from '../symbols/places.ts';
import type { Task } from '../task.ts';
import type { Timeline } from './timeline.ts';
import { NO_PCS, type TrapHandler } from './traps.ts';

export interface Write {
  /** The step that wrote, counting from 1; or the step after which the user did. */
  readonly step: number;
  /** The instruction, or undefined when it was the user. */
  readonly pc: number | undefined;
  /** Where to look for its source line: `pc`, or the caller's if `pc` is in a routine of the library. */
  readonly linePc?: number;
  readonly previous: bigint;
  readonly value: bigint;
}

/** @internal The latest write to a location before the present. The machine ends up where it began. */
export function* findLastWrite(
  timeline: Timeline,
  location: Pick<Location, 'places' | 'read'>,
  changesOnly: boolean,
  findLinePc: () => Task<number>,
): Task<Write | 'never' | 'paused'> {
  const { machine } = timeline;
  const { places } = location;
  const touches = (place: Place): boolean => places.some((each) => overlap(each, place));
  const edit = timeline.edits.findLast(
    (each) => each.step <= machine.steps && each.places.some(touches),
  );

  const handlerFor = (
    report: (event: { step: number; previous: bigint; value: bigint }) => boolean,
  ): TrapHandler => {
    let value = 0n;
    return {
      arm: () => {
        value = location.read();
        return { pcs: NO_PCS, places };
      },
      onWrite: () => {
        const previous = value;
        value = location.read();
        return (
          (!changesOnly || value !== previous) &&
          report({ step: machine.steps - 1, previous, value })
        );
      },
      onArrival: () => false,
    };
  };
  let found: { step: number; previous: bigint; value: bigint } | undefined;
  const end = yield* searchBackward(
    timeline,
    handlerFor,
    (event) => Boolean((found = event)),
    edit?.step,
  );
  if (end === 'paused') return end;
  if (!found) {
    const value = location.read();
    return edit ? { step: edit.step, pc: undefined, previous: value, value } : 'never';
  }

  const origin = timeline.save();
  const { reason } = yield* timeline.travel(found.step);
  const { pc } = machine;
  const linePc = reason === 'paused' ? pc : yield* findLinePc();
  timeline.restore(origin);
  return reason === 'paused' ? reason : { ...found, step: found.step + 1, pc, linePc };
}

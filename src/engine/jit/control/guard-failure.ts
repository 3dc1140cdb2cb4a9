// When a trace's guards keep failing, the machine is stopped at its entry in a state that fails them.
// The trace is recorded afresh, its guards are worked out on that state, and the cause is removed.
import type { Core } from '../../core.ts';
import { Mark } from '../../memory.ts';
import type { LinearMemory } from '../../wasm/layout.ts';
import { Evaluator } from '../ir/evaluate.ts';
import type { Block, Guard } from '../ir/trace.ts';
import type { Assumptions } from './assumptions.ts';
import type { Entry } from './entry.ts';

/** Evaluates words on the machine as it stands. */
export function presentState(
  core: Core,
  linear: LinearMemory,
  assumptions: Assumptions,
): Evaluator {
  const { integers } = assumptions;
  const { layout, memory } = linear;
  const bytes = new DataView(memory.buffer);
  return new Evaluator(integers, {
    slot(slot) {
      if (slot >= 0)
        return slot < core.memory.slotCount ? assumptions.valueOf(slot) : integers.zero;
      return integers.of(bytes.getBigInt64(layout.addressOf(slot), true));
    },
    input: (ahead) => integers.of(core.input.peek(ahead) ?? -1),
  });
}

/** Returns whether it has removed a cause, so that another recording would come out differently. */
export function removeCauseOfFailure(
  entry: Entry,
  root: Block,
  present: Evaluator,
  assumptions: Assumptions,
  capacity: number,
): boolean {
  let hasLearnt = false;
  for (const guard of guardsOnPath(root, present)) {
    if (guard.kind === 'idle') {
      if (present.valueOf(guard.word) === guard.value) continue;
      entry.busy.add(guard.word.place);
      assumptions.vote(guard.word.place, false);
      hasLearnt = true;
    } else if (hasLearnt) break;
    else if (guard.kind === 'marks') {
      const slot = guard.base + present.unsigned(guard.word);
      if (!(assumptions.marks[slot] & guard.marks & ~Mark.watched)) continue;
      if (guard.marks & Mark.baked) assumptions.makeVolatile(slot);
      assumptions.share(slot);
      return true;
    } else if (guard.kind === 'bounds') {
      if (present.unsigned(guard.word) >= capacity) break;
    } else if (guard.kind !== 'input' && guard.kind !== 'output' && !present.valueOf(guard.word)) {
      // The interpreter has taken a cold path by now, so a fresh recording would not have guarded
      // against it if the profile could tell.
      if (guard.kind === 'cold' && !entry.expectsSurprises) return (entry.expectsSurprises = true);
      if (guard.kind === 'alias') return (entry.expectsAliases = true);
      break;
    }
  }
  return hasLearnt;
}

function* guardsOnPath({ guards, end }: Block, present: Evaluator): Generator<Guard> {
  yield* guards;
  if (end.kind === 'fork')
    yield* guardsOnPath(present.valueOf(end.flag) ? end.yes : end.no, present);
}

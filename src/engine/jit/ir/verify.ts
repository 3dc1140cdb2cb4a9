// The rules that every trace must keep. `--engine jit` checks them, and so do the tests.
import { Mark } from '../../memory.ts';
import { isNode, type Word } from './node.ts';
import { blocksOf, eachNodeOnce, forEachWord, type Block, type Trace } from './trace.ts';

/** What the rules need to know of the machine and of the trace's surroundings. */
export interface Surroundings {
  /** The slot of cell 0. */
  readonly memoryBase: number;
  marksOf(slot: number): number;
  /** Whether the slot is a constant to all code. */
  isSteady(slot: number): boolean;
  /** Whether the trace would be dropped by a change to the slot. */
  isInFootprint(slot: number): boolean;
}

/** A sentence for each rule that the trace breaks. */
export function violationsIn(trace: Trace, surroundings: Surroundings): string[] {
  const { one, zero } = trace.integers;
  const found = new Set<string>();
  const check = (holds: boolean, violation: string): unknown => holds || found.add(violation);
  const isFlag = (word: Word): boolean =>
    isNode(word) ? word.mask === one : word === one || word === zero;
  const hasComputedAccess = [...blocksOf(trace.root)].some(({ guards }) =>
    guards.some(({ kind }) => kind === 'marks'),
  );

  function checkBlock(
    { guards, steps, end }: Block,
    earlier: number,
    writable: Word[],
    bounded: Word[],
  ): void {
    for (const guard of guards) {
      if (guard.kind === 'cold' || guard.kind === 'alias' || guard.kind === 'range')
        check(isFlag(guard.word), 'a guard tests a word that is no flag');
      if (guard.kind === 'bounds') bounded = [...bounded, guard.word];
      if (guard.kind !== 'marks') continue;
      // An index into the data store is checked against a constant, by a `range` guard.
      const isData = guard.base < surroundings.memoryBase;
      check(isData || bounded.includes(guard.word), 'marks are read before the bounds are checked');
      if (guard.marks & Mark.baked) writable = [...writable, guard.word];
    }
    const total = earlier + steps;
    if (end.kind === 'fork') {
      check(isFlag(end.flag), 'a fork tests a word that is no flag');
      return [end.yes, end.no].forEach((arm) => checkBlock(arm, total, writable, bounded));
    }
    check(total <= trace.maxSteps, 'a path takes more steps than the entry checks for');
    for (const slot of end.stores.keys()) {
      if (slot < 0) continue;
      const marks = surroundings.marksOf(slot);
      check(
        !surroundings.isSteady(slot),
        `it stores to ${slot}, which other code takes for a constant`,
      );
      check(!(marks & Mark.watched), `it stores to ${slot}, which is watched`);
      check(!(marks & Mark.shared), `it stores out of order to ${slot}, which is shared`);
      check(
        !hasComputedAccess || (marks & Mark.cached) !== 0,
        `a computed address could reach ${slot}`,
      );
      check(surroundings.isInFootprint(slot), `it stores to ${slot}, outside its footprint`);
    }
    for (const { index } of end.orderedStores)
      check(
        !isNode(index) || writable.includes(index),
        'it stores to a computed address without a guard',
      );
  }

  checkBlock(trace.root, 0, [], []);
  check(trace.maxSteps > 0, 'it takes no step');
  forEachWord(
    trace.root,
    eachNodeOnce(({ operator, place, id, a, b, c, terms }) => {
      const operands = [a, b, c, ...terms.map(({ node }) => node)];
      check(
        operands.every((it) => !isNode(it) || it.id < id),
        'a node comes before its operand',
      );
      if (operator === 'cell' && place >= 0)
        check(surroundings.isInFootprint(place), `it loads ${place}, outside its footprint`);
      return true;
    }),
  );
  return [...found];
}

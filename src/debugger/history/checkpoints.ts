import type { Snapshot } from '../../engine/machine.ts';

export interface Checkpoint {
  readonly snapshot: Snapshot;
  readonly outputLength: number;
}

const MAX_COUNT = 1000;
/** Kept whatever their size: the start, one on the way and the latest. */
const MIN_COUNT = 3;

/** Saved states in step order, within a budget of memory. The first and the last are never given up. */
export class Checkpoints {
  #all: Checkpoint[] = [];
  readonly #budgetBytes: number;

  constructor(budgetBytes: number) {
    this.#budgetBytes = budgetBytes;
  }

  /** The latest that is not after `step`. */
  before(step: number): Checkpoint {
    return this.#all.findLast(({ snapshot }) => snapshot.steps <= step) ?? this.#all[0];
  }

  add(checkpoint: Checkpoint): void {
    const { steps } = checkpoint.snapshot;
    const previous = this.#all.findLastIndex(({ snapshot }) => snapshot.steps <= steps);
    if (this.#all[previous]?.snapshot.steps === steps) return;
    this.#all.splice(previous + 1, 0, checkpoint);
    while (this.#isOverfull()) this.#all.splice(this.#cheapestToDrop(steps), 1);
  }

  dropFrom(step: number): void {
    this.#all = this.#all.filter(({ snapshot }) => snapshot.steps < step);
  }

  #isOverfull(): boolean {
    const bytes = this.#all.reduce((sum, { snapshot }) => sum + snapshot.bytes, 0);
    const count = this.#all.length;
    return count > MAX_COUNT || (count > MIN_COUNT && bytes > this.#budgetBytes);
  }

  /**
   * The checkpoint whose loss leaves the smallest gap, relative to its distance from the present.
   * Gaps thus grow with distance, and going back costs time in proportion to how far it goes.
   */
  #cheapestToDrop(present: number): number {
    const steps = this.#all.map(({ snapshot }) => snapshot.steps);
    let [best, lowestCost] = [1, Infinity];
    for (let at = 1; at + 1 < steps.length; at++) {
      const cost = (steps[at + 1] - steps[at - 1]) / Math.abs(present - steps[at]);
      if (cost < lowestCost) [best, lowestCost] = [at, cost];
    }
    return best;
  }
}

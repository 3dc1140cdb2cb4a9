import type { Entry } from './entry.ts';

/** The entries that wait to be recorded. Order matters only roughly, so it has a list for each power of two. */
export class Queue {
  size = 0;
  readonly #lists = Array.from({ length: 33 }, () => ({ entries: [] as Entry[], taken: 0 }));

  /** An entry that waits already moves up if it has become hotter. Its old place is then passed over. */
  add(entry: Entry, heat: number): void {
    const rank = Math.clz32(heat);
    if (entry.rank === undefined) this.size++;
    else if (entry.rank <= rank) return;
    entry.rank = rank;
    this.#lists[rank].entries.push(entry);
  }

  /**
   * One of the hottest, and of those the earliest. Places are reported in the order in which they run,
   * so the trace from the first covers the next ones, which then need none.
   */
  take(): Entry | undefined {
    for (let rank = 0; rank < this.#lists.length; rank++) {
      const list = this.#lists[rank];
      while (list.taken < list.entries.length) {
        const entry = list.entries[list.taken++];
        if (entry.rank !== rank) continue;
        entry.rank = undefined;
        this.size--;
        return entry;
      }
      list.entries.length = list.taken = 0;
    }
    return undefined;
  }
}

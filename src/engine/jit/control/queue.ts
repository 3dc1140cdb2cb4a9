import type { Entry } from './entry.ts';

/** The entries that wait to be recorded. Order matters only roughly, so it has a list for each power of two. */
export class Queue {
  size = 0;
  readonly #lists = Array.from({ length: 33 }, (): Entry[] => []);

  /** An entry that waits already moves up if it has become hotter. Its old place is then passed over. */
  add(entry: Entry, heat: number): void {
    const rank = Math.clz32(heat);
    if (entry.rank === undefined) this.size++;
    else if (entry.rank <= rank) return;
    entry.rank = rank;
    this.#lists[rank].push(entry);
  }

  /** One of the hottest, and of those the latest, so that a trace is followed by its successors. */
  take(): Entry | undefined {
    for (let rank = 0; rank < this.#lists.length; rank++) {
      for (let entry; (entry = this.#lists[rank].pop());) {
        if (entry.rank !== rank) continue;
        entry.rank = undefined;
        this.size--;
        return entry;
      }
    }
    return undefined;
  }
}

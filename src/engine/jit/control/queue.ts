import type { Entry } from './entry.ts';

/** The entries that wait to be recorded. Order matters only roughly, so it has a list for each power of two. */
export class Queue {
  size = 0;
  readonly #lists = Array.from({ length: 33 }, (): Entry[] => []);

  add(entry: Entry, heat: number): void {
    if (entry.isQueued) return;
    entry.isQueued = true;
    this.#lists[Math.clz32(heat)].push(entry);
    this.size++;
  }

  /** One of the hottest, and of those the latest, so that a trace is followed by its successors. */
  take(): Entry | undefined {
    const entry = this.#lists.find((list) => list.length > 0)?.pop();
    if (!entry) return undefined;
    entry.isQueued = false;
    this.size--;
    return entry;
  }
}

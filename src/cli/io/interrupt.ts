/** Notices Ctrl-C, from its creation on, so that a command can finish in good order. */
export class Interrupt {
  happened = false;
  #wake: (() => void) | undefined;

  constructor() {
    // Once only: a second Ctrl-C ends the process the hard way.
    process.once('SIGINT', () => {
      this.happened = true;
      this.#wake?.();
    });
  }

  /** Signals arrive only between turns of the event loop, so await this between slices of work. */
  async check(): Promise<boolean> {
    await new Promise((resolve) => setImmediate(resolve));
    return this.happened;
  }

  /** The result of `work`, or undefined if Ctrl-C comes first. */
  during<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      this.#wake = () => resolve(undefined);
      if (this.happened) this.#wake();
      work.then(resolve, reject);
    });
  }
}

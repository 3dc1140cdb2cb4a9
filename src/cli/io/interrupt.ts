import { catchSignals, nextTurn } from './signals.ts';

/** Notices Ctrl-C, from its creation on, so that a command can finish in good order. */
export class Interrupt {
  happened = false;
  #isListening = false;
  #wake: (() => void) | undefined;

  /** A command with something to save passes `STOP_SIGNALS`. Any other is best ended at once. */
  constructor(signals: readonly NodeJS.Signals[] = ['SIGINT']) {
    if (signals.length > 0) this.listenFor(signals);
  }

  /** Only the first call counts. */
  listenFor(signals: readonly NodeJS.Signals[]): void {
    if (this.#isListening) return;
    this.#isListening = true;
    // Not once only: `timeout` and `npx` may each deliver one signal twice.
    catchSignals(signals, () => {
      this.happened = true;
      this.#wake?.();
    });
  }

  /** Await this between slices of work. */
  async check(): Promise<boolean> {
    await nextTurn();
    return this.happened;
  }

  /** The result of `work`, or undefined if a signal comes first. */
  during<T>(work: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      this.#wake = () => resolve(undefined);
      if (this.happened) this.#wake();
      work.then(resolve, reject);
    });
  }
}

import type { Session } from '../../../src/debugger/session.ts';
import { complete } from '../../../src/debugger/task.ts';
import { consoleHasKey, encryptInput } from './cipher.ts';
import type { Job } from './job-scheduler.ts';
import type { Transcript } from './transcript.ts';

/** A game that polls once a frame then draws no faster than a screen, and an idle one sleeps. */
const EMPTY_READS_PER_SECOND = 60;
const NO_KEY = Uint8Array.of(0);

/** A machine's input. All of it goes through the session, which records it for replays. */
export class Keyboard {
  /** Keys mode: a read gives 0 when no key is waiting, and nothing is echoed. */
  isPolled = false;
  readonly #session: Session;
  readonly #transcript: Transcript;
  #keysSupplied = 0;
  #nextEmptyReadAt = 0;

  constructor(session: Session, transcript: Transcript) {
    this.#session = session;
    this.#transcript = transcript;
  }

  type(text: string): void {
    const { steps: step, outputLength: offset, machine } = this.#session;
    if (this.#transcript.inputEnded) return;
    this.#session.supplyInput(consoleHasKey(machine.target) ? encryptInput(text) : text);
    this.#keysSupplied++;
    if (!this.isPolled) this.#transcript.type({ text, step, offset });
  }

  /** Gives the whole input at once. The console shows it on a line of its own. */
  typeAll(text: string): void {
    this.#session.supplyInput(text);
    if (text !== '')
      this.#transcript.type({ text: text.replace(/\n?$/, '\n'), step: 0, offset: 0 });
    this.end();
  }

  end(): void {
    this.#session.endInput();
    this.#transcript.inputEnded = true;
  }

  /** Whether there is a key to take back: one on the present line, with no future to disturb. */
  get canTakeBack(): boolean {
    const { steps, furthestStep } = this.#session;
    return this.#transcript.lastKey !== undefined && steps === furthestStep;
  }

  /** Goes back to when the last key was typed, so that the program never saw it. */
  takeBack(): void {
    const key = this.#transcript.lastKey!;
    complete(this.#session.goTo(key.step));
    this.#session.takeBackInput(new TextEncoder().encode(key.text).length);
    this.#transcript.takeBack(key);
  }

  /** The same job, except that in keys mode it never waits for input. */
  *serve<Result>(job: Job<Result>): Job<Result> {
    for (;;) {
      const { done, value } = job.next();
      if (done) return value;
      if (value === 'input' && this.isPolled) yield* this.#answerEmptyRead();
      else yield value;
    }
  }

  *#answerEmptyRead(): Job {
    const keysBefore = this.#keysSupplied;
    yield this.#nextEmptyReadAt > performance.now() ? this.#nextEmptyReadAt : 'busy';
    if (this.#keysSupplied > keysBefore || this.#session.isPaused) return;
    this.#session.supplyInput(NO_KEY);
    this.#nextEmptyReadAt = performance.now() + 1000 / EMPTY_READS_PER_SECOND;
  }
}

import type { Session } from '../../../src/debugger/session.ts';
import { complete } from '../../../src/debugger/task.ts';
import { consoleHasKey, encryptInput } from './cipher.ts';
import type { Job } from './job-scheduler.ts';
import type { Transcript } from './transcript.ts';

/** A game that polls once a frame then draws no faster than a screen, and an idle one sleeps. */
const EMPTY_READS_PER_SECOND = 60;
const NO_KEY = '\0';

/** A machine's input. All of it goes through the session, which records it for replays. */
export class Keyboard {
  /** Keys mode: a read gives 0 when no key is waiting, and nothing is echoed. */
  isPolled = false;
  readonly #session: Session;
  readonly #transcript: Transcript;
  #supplied = '';
  #nextEmptyReadAt = 0;

  constructor(session: Session, transcript: Transcript) {
    this.#session = session;
    this.#transcript = transcript;
  }

  /** All that the machine has been given, if anything. */
  get supplied(): Uint8Array | undefined {
    return this.#supplied === '' ? undefined : new TextEncoder().encode(this.#supplied);
  }

  type(text: string): void {
    const { steps: step, outputLength: offset, machine } = this.#session;
    if (this.#transcript.inputEnded) return;
    this.#supply(consoleHasKey(machine.target) ? encryptInput(text) : text);
    if (!this.isPolled) this.#transcript.type({ text, step, offset });
  }

  /** Gives the whole input at once. The console shows it on a line of its own. */
  typeAll(text: string): void {
    this.#supply(text);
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
    const key = this.#transcript.lastKey;
    return key !== undefined && steps === furthestStep && this.#supplied.endsWith(key.text);
  }

  /** Goes back to when the last key was typed, so that the program never saw it. */
  takeBack(): void {
    const key = this.#transcript.lastKey!;
    complete(this.#session.goTo(key.step));
    this.#session.takeBackInput(new TextEncoder().encode(key.text).length);
    this.#supplied = this.#supplied.slice(0, -key.text.length);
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

  #supply(text: string): void {
    this.#session.supplyInput(text);
    this.#supplied += text;
  }

  *#answerEmptyRead(): Job {
    const lengthBefore = this.#supplied.length;
    yield this.#nextEmptyReadAt > performance.now() ? this.#nextEmptyReadAt : 'busy';
    if (this.#supplied.length > lengthBefore || this.#session.isPaused) return;
    this.#supply(NO_KEY);
    this.#nextEmptyReadAt = performance.now() + 1000 / EMPTY_READS_PER_SECOND;
  }
}

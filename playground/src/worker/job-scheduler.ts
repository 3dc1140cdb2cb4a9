/** Work in slices. It yields a time on the clock of `performance` to sleep until then. */
export type Job<Result = void> = Generator<'busy' | 'input' | number, Result, void>;

/** Drives one job at a time, and lets the worker take its messages between slices. */
export class JobScheduler {
  #job: Job | undefined;
  #isWaiting = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** A message comes round at once, where a timer would lose 4 ms a slice. */
  readonly #channel = new MessageChannel();
  #isScheduled = false;
  readonly #afterSlice: (error?: unknown) => void;

  constructor(afterSlice: (error?: unknown) => void) {
    this.#afterSlice = afterSlice;
    this.#channel.port1.onmessage = () => {
      this.#isScheduled = false;
      this.resume();
    };
  }

  get state(): 'running' | 'waiting' | undefined {
    return this.#job && (this.#isWaiting ? 'waiting' : 'running');
  }

  start(job: Job): void {
    this.#job = job;
    this.resume();
  }

  /** Runs a slice now, whether the job was asleep or waiting for input. */
  resume(): void {
    if (!this.#job) return;
    clearTimeout(this.#timer);
    try {
      const { done, value } = this.#job.next();
      this.#isWaiting = value === 'input';
      if (done) this.#job = undefined;
      else if (typeof value === 'number') {
        this.#timer = setTimeout(() => this.resume(), value - performance.now());
      } else if (value === 'busy' && !this.#isScheduled) {
        this.#isScheduled = true;
        this.#channel.port2.postMessage(undefined);
      }
    } catch (error) {
      this.#job = undefined;
      return this.#afterSlice(error);
    }
    this.#afterSlice();
  }

  /** Takes the job to its end, calling `urge` before each slice to make that come soon. */
  drain(urge: () => void): void {
    const job = this.#job;
    this.#job = undefined;
    clearTimeout(this.#timer);
    if (!job) return;
    do urge();
    while (!job.next().done);
  }

  close(): void {
    this.#channel.port1.close();
  }
}

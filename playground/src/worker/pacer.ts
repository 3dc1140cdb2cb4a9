import { FRAMES_PER_SECOND, STEPS_PER_FRAME } from '../../../src/bytepusher/console.ts';
import type { Outcome, Session } from '../../../src/debugger/session.ts';
import type { Task } from '../../../src/debugger/task.ts';
import type { Job } from './job-scheduler.ts';
import type { Sampler } from './sampler.ts';
import { Speedometer } from './speedometer.ts';

/** A paced run takes its steps in at most this many lots a second. */
const TICKS_PER_SECOND = 50;
/** A machine that has fallen further behind than this does not rush to catch up. */
const MAX_LAG_MILLISECONDS = 100;

/** Runs a session at whatever speed is set from moment to moment. */
export class Pacer {
  /** Steps a second. */
  speed = Infinity;
  /** From the start of `run` until `stop`, which precedes every other motion. */
  isRunning = false;
  readonly speedometer = new Speedometer();
  readonly #session: Session;
  readonly #sampler: Sampler;
  readonly #afterFrame: (() => void) | undefined;

  /** With `afterFrame` it is a BytePusher, whose full speed is its sixty frames a second. */
  constructor(session: Session, sampler: Sampler, afterFrame?: () => void) {
    this.#session = session;
    this.#sampler = sampler;
    this.#afterFrame = afterFrame;
  }

  *run(): Job<Outcome> {
    this.isRunning = true;
    this.speedometer.rest();
    for (let tickAt = performance.now(); this.isRunning;) {
      const { speed } = this;
      const isRealTime = this.#afterFrame && speed >= STEPS_PER_FRAME * FRAMES_PER_SECOND;
      const ticks = isRealTime ? FRAMES_PER_SECOND : Math.min(speed, TICKS_PER_SECOND);
      const restOfFrame = STEPS_PER_FRAME - (this.#session.steps % STEPS_PER_FRAME);
      const lot = isRealTime ? restOfFrame : speed / ticks;
      const outcome = yield* this.#advance(lot);
      if (outcome.reason !== 'done') return outcome;
      if (isRealTime) this.#afterFrame?.();

      const now = performance.now();
      tickAt = lot === Infinity ? now : Math.max(tickAt + 1000 / ticks, now - MAX_LAG_MILLISECONDS);
      yield tickAt > now ? tickAt : 'busy';
      // A change of speed wakes it early.
      tickAt = Math.min(tickAt, performance.now());
    }
    return { reason: 'paused' };
  }

  stop(): void {
    this.isRunning = false;
  }

  /** Takes this many steps; or, for Infinity, as many as the sampler takes at once. */
  *#advance(steps: number): Task<Outcome> {
    const session = this.#session;
    const last = session.steps + steps;
    for (;;) {
      this.speedometer.note(session.steps);
      const outcome = yield* this.#sampler.advance(last - session.steps);
      this.speedometer.note(session.steps);
      if (outcome.reason !== 'done' || last === Infinity || session.steps >= last) return outcome;
    }
  }
}

// Keeps a run from ever taking much longer than it would in the plain interpreter.
//
// The budget does not add up what compiling costs, since much of that cannot be seen: the host's own
// compiling, garbage, a core that is shared with other threads, crossings between the tiers. It goes by
// the clock. The steps taken so far would have cost the plain interpreter a known time. The balance is
// that time, plus a share of it, less the time that has really gone by:
//
//     balance = GRACE + (1 + SHARE) * steps * stepTime - elapsed
//
// Compiling happens only while the balance is positive. So at first it has only the share to work with,
// and as compiled code starts to save time, the savings pay for more. All times are in milliseconds.

const GRACE = 30;
const SHARE = 0.18;
/** Savings of long ago should not pay for a long stretch of losses now. */
const MAX_BALANCE = 500;
/** A process that has been suspended, or pushed aside by others, should not be in debt for ever. */
const MIN_BALANCE = -50;
/** How much compiled code may lose in a row before it is left alone for a while. */
const MAX_CREDIT = 3;
const FIRST_PAUSE = 16;
const LONG_PAUSE = 500;
/** New code is slow until the host has compiled it, and may lose this part of the time that it took to write. */
const TRIAL_SHARE = 0.1;
/** Shorter stretches of steps say little about the interpreter's speed. */
const MIN_MEASURED_STEPS = 1 << 14;
/** The interpreter's speed is measured again after this many quanta, or less often while there is time to spare. */
const QUANTA_PER_MEASUREMENT = 16;
/** While there is no time to compile, one quantum in this many keeps the profile current. */
const QUANTA_PER_PROFILE = 6;
/** The weight of each new measurement. */
const SMOOTHING = 0.05;
/** So many readings may come from code that the host has not optimised yet. */
const COLD_READINGS = 5;
const EARLY_READINGS = 20;
const MAX_OUTLIER = 30;

/** Roughly how much slower than the plain interpreter it is with marks alone, and with a profile too. */
export interface Overheads {
  readonly marking: number;
  readonly profiling: number;
}

export const WORD_OVERHEADS: Overheads = { marking: 1.06, profiling: 1.2 };
/** A step on bits mostly waits for the last one's store, and the extra work fits into that wait. */
export const BIT_OVERHEADS: Overheads = { marking: 1.03, profiling: 1.1 };

/** How a quantum is run. */
export interface Mode {
  readonly entersTraces: boolean;
  readonly profiles: boolean;
}

export class Budget {
  readonly #overheads: Overheads;
  #balance = GRACE;
  readonly #profiled = new StepTime();
  readonly #unprofiled = new StepTime();
  /** What compiled code has gained of late. When it has lost too much, it is not entered for a while. */
  #credit = 0;
  #pause = 0;
  #nextPause = FIRST_PAUSE;
  #quanta = 0;
  #quantaSinceMeasurement = 0;

  constructor(overheads: Overheads) {
    this.#overheads = overheads;
  }

  /** The time that compiling may take now. */
  get allowance(): number {
    return this.#stepTime < Infinity ? this.#balance : 0;
  }

  modeOfNextQuantum(): Mode {
    const isPaused = this.#pause > 0;
    const interval = this.#balance < GRACE ? QUANTA_PER_MEASUREMENT : QUANTA_PER_MEASUREMENT * 8;
    const isDue = this.#quantaSinceMeasurement >= interval;
    const isAffordable = this.#balance > 0 && !isPaused;
    const profiles = !isDue && (isAffordable || ++this.#quanta % QUANTA_PER_PROFILE === 0);
    return { entersTraces: !isPaused && !isDue, profiles };
  }

  noteQuantum(
    { entersTraces, profiles }: Mode,
    steps: number,
    compiledSteps: number,
    time: number,
    isMoreToCompile: boolean,
  ): void {
    const isInterpreted = compiledSteps === 0 && steps >= MIN_MEASURED_STEPS;
    const readings = profiles ? this.#profiled : this.#unprofiled;
    if (isInterpreted) readings.add(time / steps);
    this.#quantaSinceMeasurement =
      isInterpreted && !profiles ? 0 : this.#quantaSinceMeasurement + 1;
    const stepTime = this.#stepTime;
    if (stepTime === Infinity) return;
    const overhead = readings.mean === Infinity ? 1 : readings.mean / stepTime;
    const worth = isInterpreted ? time / overhead : steps * stepTime;
    const balance = this.#balance + worth * (1 + SHARE) - time;
    this.#balance = Math.max(MIN_BALANCE, Math.min(balance, MAX_BALANCE));
    if (!entersTraces) this.#pause -= time;
    if (!entersTraces || compiledSteps === 0) return;

    // One slow quantum says little, since another process may have had the core.
    const gain = Math.max(worth * overhead - time, -MAX_CREDIT / 8);
    this.#credit = Math.min(this.#credit + gain, Math.max(this.#credit, MAX_CREDIT));
    if (this.#credit >= MAX_CREDIT) this.#nextPause = FIRST_PAUSE;
    if (this.#credit > -MAX_CREDIT) return;
    this.#credit = 0;
    // The same code would only lose again, so the pause had better last until there is more.
    this.#pause = isMoreToCompile ? LONG_PAUSE : this.#nextPause;
    this.#nextPause *= 2;
  }

  noteCompiling(time: number): void {
    this.#balance -= time;
  }

  /** Code that took this long to write has been linked. */
  noteNewCode(time: number): void {
    this.#credit = Math.max(this.#credit, time * TRIAL_SHARE);
    this.#pause = 0;
    this.#nextPause = FIRST_PAUSE;
  }

  /**
   * What the plain interpreter would take for a step. The profile of a large program does not fit the
   * processor's caches, and then costs far more than usual, so quanta without one are the better guide.
   */
  get #stepTime(): number {
    const { marking, profiling } = this.#overheads;
    const estimate = this.#unprofiled.mean / marking;
    if (this.#unprofiled.readings >= COLD_READINGS) return estimate;
    return Math.min(estimate, this.#profiled.mean / profiling);
  }
}

/**
 * On a busy computer, time that goes to other processes is lost in every kind of quantum. So this is a
 * mean, and not the best reading. Only the first few readings, from before the host has optimised the
 * interpreter, give way to a better one at once.
 */
class StepTime {
  /** Infinite until there is a reading. */
  mean = Infinity;
  readings = 0;

  add(reading: number): void {
    if (this.readings++ < EARLY_READINGS) this.mean = Math.min(reading, this.mean * 1.1);
    else this.mean += (Math.min(reading, this.mean * MAX_OUTLIER) - this.mean) * SMOOTHING;
  }
}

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

const GRACE = 36;
const SHARE = 0.18;
/** Savings of long ago should not pay for a long stretch of losses now. */
const MAX_BALANCE = 500;
/** How much compiled code may lose in a row before it is left alone for a while. */
const MAX_CREDIT = 1;
const FIRST_PAUSE = 16;
/** New code is slow until the host has compiled it, and may lose this part of the time that it took to write. */
const TRIAL_SHARE = 0.1;
/** Shorter stretches of steps say little about the interpreter's speed. */
const MIN_MEASURED_STEPS = 1 << 14;
/** While the balance is low, the interpreter's speed is measured again after this many quanta. */
const QUANTA_PER_MEASUREMENT = 16;
/** While there is no time to compile, one quantum in this many keeps the profile current. */
const QUANTA_PER_PROFILE = 6;
/** The weight of each new measurement. */
const SMOOTHING = 0.2;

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
  /** What the plain interpreter takes for a step, or 0 until that is known. */
  #stepTime = 0;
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
    return this.#stepTime > 0 ? this.#balance : 0;
  }

  modeOfNextQuantum(): Mode {
    const isPaused = this.#pause > 0;
    const isDue = this.#quantaSinceMeasurement >= QUANTA_PER_MEASUREMENT && this.#balance < GRACE;
    const profiles = (this.#balance > 0 && !isPaused) || ++this.#quanta % QUANTA_PER_PROFILE === 0;
    return { entersTraces: !isPaused && !isDue, profiles };
  }

  noteQuantum(
    { entersTraces, profiles }: Mode,
    steps: number,
    compiledSteps: number,
    time: number,
  ): void {
    const { marking, profiling } = this.#overheads;
    const isInterpreted = compiledSteps === 0 && steps >= MIN_MEASURED_STEPS;
    const worth = isInterpreted ? time / (profiles ? profiling : marking) : steps * this.#stepTime;
    this.#quantaSinceMeasurement++;
    if (isInterpreted) this.#measure(worth / steps);
    if (this.#stepTime === 0) return;
    this.#balance = Math.min(
      this.#balance + worth * (1 + SHARE) - time,
      Math.max(MAX_BALANCE, GRACE),
    );
    if (!entersTraces) this.#pause -= time;
    if (!entersTraces || compiledSteps === 0) return;

    const gain = worth * marking - time;
    this.#credit = Math.min(this.#credit + gain, Math.max(this.#credit, MAX_CREDIT));
    if (this.#credit >= MAX_CREDIT) this.#nextPause = FIRST_PAUSE;
    if (this.#credit > -MAX_CREDIT || this.#balance > GRACE) return;
    this.#credit = 0;
    this.#pause = this.#nextPause;
    this.#nextPause *= 4;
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

  /** The first readings come from before the host has optimised the interpreter, and later ones can be disturbed. */
  #measure(stepTime: number): void {
    const known = this.#stepTime;
    if (known === 0 || stepTime < known / 1.5) this.#stepTime = stepTime;
    else this.#stepTime += (Math.min(stepTime, known * 2) - known) * SMOOTHING;
    this.#quantaSinceMeasurement = 0;
  }
}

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
// and as compiled code starts to save time, the savings pay for more.

/** In milliseconds, as are all times here. */
const GRACE = 30;
const SHARE = 0.14;
/** Savings of long ago should not pay for a long stretch of losses now. */
const MAX_BALANCE = 500;
/** How much compiled code may lose in a row before it is left alone for a while. */
const MAX_CREDIT = 4;
/** New code is slow until the host has compiled it. It may lose this much of what it cost to write. */
const TRIAL_SHARE = 1;
const FIRST_PAUSE = 4;
/** Shorter stretches of steps say little about the interpreter's speed. */
const MIN_MEASURED_STEPS = 1 << 14;
/** While the balance is low, the interpreter's speed is measured again after this many quanta. */
const QUANTA_PER_MEASUREMENT = 32;

/** How a quantum is run. */
export type Mode =
  /** In compiled code where there is any, and else with a profile. */
  | 'full'
  /** The same without compiled code, to measure the interpreter. */
  | 'measuring'
  /** In the cheapest interpreter that keeps compiled code valid. */
  | 'saving';

/** Roughly how much slower than the plain interpreter each of those is. */
const OVERHEAD = { full: 1.22, measuring: 1.22, saving: 1.05 };

export class Budget {
  #balance = GRACE;
  /** What the plain interpreter takes for a step, or 0 until that is known. */
  #stepTime = 0;
  /** What running in full has gained of late. */
  #credit = 0;
  /** When there is nothing left to compile and compiled code still loses, it is left alone this long. */
  #pause = 0;
  #nextPause = FIRST_PAUSE;
  #quantaSinceMeasurement = 0;

  /** The time that compiling may take now. */
  get allowance(): number {
    return this.#stepTime > 0 ? this.#balance : 0;
  }

  modeOfNextQuantum(): Mode {
    if (this.#pause > 0 || (this.#credit <= 0 && this.#balance <= 0)) return 'saving';
    const isDue = this.#quantaSinceMeasurement >= QUANTA_PER_MEASUREMENT && this.#balance < GRACE;
    return isDue ? 'measuring' : 'full';
  }

  noteQuantum(
    mode: Mode,
    steps: number,
    compiledSteps: number,
    time: number,
    isIdle: boolean,
  ): void {
    this.#quantaSinceMeasurement++;
    if (compiledSteps === 0 && steps >= MIN_MEASURED_STEPS)
      this.#measure(time / steps / OVERHEAD[mode]);
    const gain = this.#stepTime > 0 ? steps * this.#stepTime - time : 0;
    this.#balance = Math.min(this.#balance + gain + SHARE * steps * this.#stepTime, MAX_BALANCE);
    if (mode === 'saving') this.#pause -= time;
    if (mode !== 'full') return;

    this.#credit = Math.min(this.#credit + gain, Math.max(this.#credit, MAX_CREDIT));
    if (this.#credit >= MAX_CREDIT) this.#nextPause = FIRST_PAUSE;
    if (this.#credit > -MAX_CREDIT) return;
    this.#credit = 0;
    if (!isIdle) return;
    this.#pause = this.#nextPause;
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

  /** Disturbances only ever make a quantum slower, so a low reading is believed sooner than a high one. */
  #measure(stepTime: number): void {
    const weight = this.#stepTime === 0 ? 1 : stepTime < this.#stepTime ? 0.5 : 0.1;
    const reading = this.#stepTime === 0 ? stepTime : Math.min(stepTime, this.#stepTime * 2);
    this.#stepTime += (reading - this.#stepTime) * weight;
    this.#quantaSinceMeasurement = 0;
  }
}

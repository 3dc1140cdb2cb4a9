// Time travel. The machine only runs forwards, but it is deterministic, so any step of the past can be
// reached by restoring an earlier checkpoint and replaying from there. Three things would make a
// replay differ from the first run, and each is recorded: the input (kept by the machine), the
// user's edits (applied again at their steps), and the output (counted, so that it is delivered once).
//
// All running is done in time slices of a few milliseconds, as a `Task`, so that a host stays
// responsive and can pause.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Place, Stop } from '../../engine/events.ts';
import { Machine } from '../../engine/machine.ts';
import type { Image } from '../../image/image.ts';
import type { Device, SessionOptions } from '../options.ts';
import { complete, type Task } from '../task.ts';
import { Checkpoints, type Checkpoint } from './checkpoints.ts';
import { areSameTraps, NO_HANDLER, NO_TRAPS, type TrapHandler, type Traps } from './traps.ts';

/** `done` means that the last step was reached, and `trapped` that the trap handler ended the run. */
export type RunResult =
  { readonly reason: 'done' | 'trapped' | 'paused' } | Extract<Stop, { reason: 'halt' | 'fault' }>;

/** A change by the user. It is part of history, so a replay makes it again. */
export interface Edit {
  readonly step: number;
  readonly places: readonly Place[];
  apply(): void;
}

const SLICE_MILLISECONDS = 8;
const DEFAULT_HISTORY_BYTES = 128 * 2 ** 20;
/** The running time between checkpoints, and so the cost of one step back. */
const CHECKPOINT_MILLISECONDS = 16;
/** A large memory is slow to copy. Its checkpoints are spaced so that they take a fifth of the time at most. */
const RUN_TIME_PER_SAVE_TIME = 4;
/** A long replay adds a checkpoint this far before its goal, so that further steps back are quick. */
const NEAR_GOAL_STEPS = 1 << 12;

/** A machine that can be at any step of its run. */
export class Timeline {
  readonly machine: Machine;
  furthestStep = 0;
  /** The bytes printed up to the present step. */
  outputLength = 0;
  /** Set to make the running task end after its present slice. */
  pauseWanted = false;
  edits: readonly Edit[] = [];

  readonly #checkpoints: Checkpoints;
  readonly #checkpointSteps: number;
  readonly #device: Device | undefined;
  #outputDelivered = 0;
  #traps: Traps = NO_TRAPS;
  #unsavedMilliseconds = 0;
  #saveMilliseconds = 0;

  constructor(image: Image, options: SessionOptions) {
    this.machine = new Machine(image, {
      ...options,
      keepInput: true,
      onOutput: (bytes, offset) => {
        this.outputLength = offset + bytes.length;
        if (this.outputLength <= this.#outputDelivered) return;
        const fresh = bytes.subarray(Math.max(this.#outputDelivered - offset, 0));
        this.#outputDelivered = this.outputLength;
        options.onOutput?.(fresh);
      },
    });
    this.#checkpoints = new Checkpoints(options.historyBytes ?? DEFAULT_HISTORY_BYTES);
    this.#checkpointSteps = options.checkpointSteps ?? Infinity;
    this.#device = options.device;
    this.#applyEdits();
    this.#addCheckpoint();
  }

  /** Runs forwards, to `lastStep` at most. A PC counts as reached only after a step. */
  *run(lastStep: number, handler: TrapHandler = NO_HANDLER): Task<RunResult> {
    for (;;) {
      if (this.pauseWanted) return { reason: 'paused' };
      const started = performance.now();
      const result = this.#runSlice(lastStep, handler, started + SLICE_MILLISECONDS);
      this.furthestStep = Math.max(this.furthestStep, this.machine.steps);
      this.#unsavedMilliseconds += performance.now() - started;
      const interval = Math.max(
        CHECKPOINT_MILLISECONDS,
        this.#saveMilliseconds * RUN_TIME_PER_SAVE_TIME,
      );
      if (typeof result !== 'string' && result.reason === 'fault')
        return yield* this.#undoFaultingStep(result);
      if (this.#unsavedMilliseconds >= interval) this.#addCheckpoint();
      if (typeof result !== 'string') return result;
      yield result;
    }
  }

  /** Goes to a step in either direction. If it is paused on the way back, it stays where it was. */
  *travel(step: number): Task<RunResult> {
    const { machine } = this;
    const origin = step < machine.steps ? this.save() : undefined;
    const nearest = this.#checkpoints.before(step);
    if (origin || nearest.snapshot.steps > machine.steps) this.restore(nearest);
    if (step - machine.steps > 2 * NEAR_GOAL_STEPS) {
      const { reason } = yield* this.run(step - NEAR_GOAL_STEPS);
      if (reason === 'done') this.#addCheckpoint();
    }
    const result = yield* this.run(step);
    if (result.reason === 'paused' && origin) this.restore(origin);
    return result;
  }

  /** Completes a short search of the past at once. A pause that is pending neither ends it nor is lost. */
  completeNow<T>(search: Task<T>): T {
    const { pauseWanted } = this;
    this.pauseWanted = false;
    try {
      return complete(search);
    } finally {
      this.pauseWanted = pauseWanted;
    }
  }

  /**
   * Lends the machine to code that repeats the run by itself, and then puts it back. `restart` takes
   * it to step 0. It refuses if the run had edits or a device, which such code would not repeat.
   */
  lend<T>(borrower: (restart: () => Machine) => T): T {
    const { machine } = this;
    const present = this.save();
    const detach = (): void => {
      machine.observe(undefined);
      machine.setBreakpoints([]);
      machine.setWatches([]);
      this.#traps = NO_TRAPS;
    };
    try {
      return borrower(() => {
        if (this.#device || this.edits.length > 0) fail('this run cannot be repeated');
        detach();
        this.restore(this.#checkpoints.before(0));
        return machine;
      });
    } finally {
      detach();
      this.restore(present);
    }
  }

  /** Takes one step of the past again, without the overhead of a time slice. */
  replayStep(): void {
    this.machine.step();
    this.#applyEdits();
  }

  /** The step of the checkpoint from which a replay to `step` starts. */
  replayStart(step: number): number {
    return this.#checkpoints.before(step).snapshot.steps;
  }

  /** Changes the present. What had followed it is forgotten, but for the input. */
  edit(places: readonly Place[], apply: () => void): void {
    const step = this.machine.steps;
    apply();
    this.edits = [...this.edits, { step, places, apply }];
    this.forgetFuture();
  }

  forgetFuture(): void {
    const step = this.machine.steps;
    this.edits = this.edits.filter((edit) => edit.step <= step);
    this.furthestStep = step;
    this.#outputDelivered = this.outputLength;
    this.#checkpoints.dropFrom(step);
    this.#addCheckpoint();
  }

  save(): Checkpoint {
    return { snapshot: this.machine.snapshot(), outputLength: this.outputLength };
  }

  restore({ snapshot, outputLength }: Checkpoint): void {
    this.machine.restore(snapshot);
    this.outputLength = outputLength;
    this.#unsavedMilliseconds = 0;
  }

  /** A step that faults does not count, but may have read input. A replay puts that back. */
  *#undoFaultingStep(fault: RunResult): Task<RunResult> {
    const { steps } = this.machine;
    this.restore(this.#checkpoints.before(steps));
    return (yield* this.run(steps)).reason === 'paused' ? { reason: 'paused' } : fault;
  }

  #runSlice(
    lastStep: number,
    handler: TrapHandler,
    deadline: number,
  ): RunResult | 'busy' | 'input' {
    const { machine } = this;
    const first = machine.steps;
    const editStep = this.#nextEditStep();
    const checkpointStep = this.replayStart(first) + this.#checkpointSteps;
    const sliceEnd = Math.min(lastStep, editStep, Math.max(checkpointStep, first + 1));
    this.#setTraps(handler.arm());

    for (;;) {
      const before = machine.steps;
      const stop = machine.runFor(deadline - performance.now(), sliceEnd - before);
      let trapped = stop?.reason === 'watch' && handler.onWrite();
      if (machine.steps === editStep) this.#applyEdits();
      if (machine.steps >= checkpointStep) this.#addCheckpoint();
      // The engine passes over a breakpoint at which a slice starts, so the end of each is checked here.
      trapped ||= machine.steps > before && this.#traps.pcs.has(machine.pc) && handler.onArrival();

      if (trapped) return { reason: 'trapped' };
      if (machine.steps === editStep && editStep < lastStep) return 'busy';
      if (stop?.reason === 'halt' || stop?.reason === 'fault') return stop;
      if (machine.steps >= lastStep) return { reason: 'done' };
      if (stop?.reason === 'input') return 'input';
      if (machine.steps >= sliceEnd || performance.now() >= deadline) return 'busy';
    }
  }

  #nextEditStep(): number {
    const { steps } = this.machine;
    const period = this.#device?.period ?? Infinity;
    return Math.min(
      this.edits.find(({ step }) => step > steps)?.step ?? Infinity,
      steps - (steps % period) + period,
    );
  }

  #applyEdits(): void {
    if (this.#device && this.machine.steps % this.#device.period === 0)
      this.#device.act(this.machine);
    for (const edit of this.edits) if (edit.step === this.machine.steps) edit.apply();
  }

  /** Moving a trap may cost the JIT its code, so the same ones are not set twice. */
  #setTraps(traps: Traps): void {
    const same = areSameTraps(this.#traps, traps);
    if (!same.pcs) this.machine.setBreakpoints(traps.pcs);
    if (!same.places) this.machine.setWatches(traps.places);
    this.#traps = traps;
  }

  #addCheckpoint(): void {
    const started = performance.now();
    this.#checkpoints.add(this.save());
    this.#saveMilliseconds = performance.now() - started;
    this.#unsavedMilliseconds = 0;
  }
}

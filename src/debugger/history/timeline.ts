import type { Place, Stop } from '../../engine/events.ts';
import { Machine, type MachineOptions } from '../../engine/machine.ts';
import type { Image } from '../../image/image.ts';
import { Checkpoints, type Checkpoint } from './checkpoints.ts';
import type { Task } from '../task.ts';

export interface TimelineOptions extends Omit<MachineOptions, 'onOutput' | 'keepInput'> {
  /** Gets each byte once, however often the steps that print it are replayed. */
  readonly onOutput?: (bytes: Uint8Array) => void;
  /** The memory that checkpoints may take. With less, going far back takes longer. */
  readonly historyBytes?: number;
  /** Checkpoints follow the clock. This also sets the most steps that lie between two. */
  readonly checkpointSteps?: number;
  readonly device?: Device;
}

/** Hardware that changes the machine at step 0 and after every `period` steps, the same way in each replay. */
export interface Device {
  readonly period: number;
  act(machine: Machine): void;
}

/** What to look out for on a run. Both callbacks return true to end it. */
export interface Probe {
  /** Called before each slice, since memory and breakpoints may have been changed in between. */
  arm(): { readonly pcs: ReadonlySet<number>; readonly places: readonly Place[] };
  /** The last step wrote to one of the places. */
  onWrite(): boolean;
  /** The machine has come to one of the PCs. */
  onArrival(): boolean;
}

/** `done` is the step that was asked for, and `caught` a probe's decision. */
export type Ending =
  { readonly reason: 'done' | 'caught' | 'paused' } | Extract<Stop, { reason: 'halt' | 'fault' }>;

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
/** With a large memory they are further apart, so that they take a fifth of the time at most. */
const RUN_TIME_PER_SAVE_TIME = 4;
/** A long replay leaves a checkpoint this far before its goal, for the next steps back. */
const RUN_UP_STEPS = 1 << 12;

const NO_TRAPS = { pcs: new Set<number>(), places: [] };
const NO_PROBE: Probe = { arm: () => NO_TRAPS, onWrite: () => false, onArrival: () => false };

/** A machine that can be at any step of its run. It goes back by replaying from a checkpoint. */
export class Timeline {
  readonly machine: Machine;
  furthestStep = 0;
  /** The bytes printed up to the present step. */
  outputLength = 0;
  /** Set to make the task in hand end soon. */
  pauseWanted = false;
  edits: readonly Edit[] = [];

  readonly #checkpoints: Checkpoints;
  readonly #checkpointSteps: number;
  readonly #device: Device | undefined;
  #outputDelivered = 0;
  #traps: ReturnType<Probe['arm']> = NO_TRAPS;
  #unsavedMilliseconds = 0;
  #saveMilliseconds = 0;

  constructor(image: Image, options: TimelineOptions) {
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
    this.#leaveCheckpoint();
  }

  /** Runs forwards, to `lastStep` at most. A PC counts as reached only after a step. */
  *run(lastStep: number, probe: Probe = NO_PROBE): Task<Ending> {
    for (;;) {
      if (this.pauseWanted) return { reason: 'paused' };
      const started = performance.now();
      const result = this.#runSlice(lastStep, probe, started + SLICE_MILLISECONDS);
      this.furthestStep = Math.max(this.furthestStep, this.machine.steps);
      this.#unsavedMilliseconds += performance.now() - started;
      const interval = Math.max(
        CHECKPOINT_MILLISECONDS,
        this.#saveMilliseconds * RUN_TIME_PER_SAVE_TIME,
      );
      if (typeof result !== 'string' && result.reason === 'fault')
        return yield* this.#undoAttempt(result);
      if (this.#unsavedMilliseconds >= interval) this.#leaveCheckpoint();
      if (typeof result !== 'string') return result;
      yield result;
    }
  }

  /** Goes to a step in either direction. If it is paused on the way back, it stays where it was. */
  *travel(step: number): Task<Ending> {
    const { machine } = this;
    const origin = step < machine.steps ? this.save() : undefined;
    const nearest = this.#checkpoints.before(step);
    if (origin || nearest.snapshot.steps > machine.steps) this.restore(nearest);
    if (step - machine.steps > 2 * RUN_UP_STEPS) {
      const { reason } = yield* this.run(step - RUN_UP_STEPS);
      if (reason === 'done') this.#leaveCheckpoint();
    }
    const ending = yield* this.run(step);
    if (ending.reason === 'paused' && origin) this.restore(origin);
    return ending;
  }

  /** Takes one step of the past again, with none of the cost of a run. */
  replayStep(): void {
    this.machine.step();
    this.#applyEdits();
  }

  /** The earliest step from which a replay to `step` would start anyway. */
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
    this.#leaveCheckpoint();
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
  *#undoAttempt(fault: Ending): Task<Ending> {
    const { steps } = this.machine;
    this.restore(this.#checkpoints.before(steps));
    return (yield* this.run(steps)).reason === 'paused' ? { reason: 'paused' } : fault;
  }

  #runSlice(lastStep: number, probe: Probe, deadline: number): Ending | 'busy' | 'input' {
    const { machine } = this;
    const first = machine.steps;
    const editStep = this.#nextEditStep();
    const checkpointStep = this.replayStart(first) + this.#checkpointSteps;
    const sliceEnd = Math.min(lastStep, editStep, Math.max(checkpointStep, first + 1));
    this.#setTraps(probe.arm());

    for (;;) {
      const before = machine.steps;
      const stop = machine.runFor(deadline - performance.now(), sliceEnd - before);
      let caught = stop?.reason === 'watch' && probe.onWrite();
      if (machine.steps === editStep) this.#applyEdits();
      if (machine.steps >= checkpointStep) this.#leaveCheckpoint();
      // The engine passes over a breakpoint at which a slice starts, so the end of each is checked here.
      caught ||= machine.steps > before && this.#traps.pcs.has(machine.pc) && probe.onArrival();

      if (caught) return { reason: 'caught' };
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
  #setTraps(traps: ReturnType<Probe['arm']>): void {
    const { pcs, places } = this.#traps;
    const samePcs =
      pcs === traps.pcs ||
      (pcs.size === traps.pcs.size && [...pcs].every((pc) => traps.pcs.has(pc)));
    const samePlaces =
      places.length === traps.places.length &&
      places.every((place, at) => place === traps.places[at]);
    if (!samePcs) this.machine.setBreakpoints(traps.pcs);
    if (!samePlaces) this.machine.setWatches(traps.places);
    this.#traps = traps;
  }

  #leaveCheckpoint(): void {
    const started = performance.now();
    this.#checkpoints.add(this.save());
    this.#saveMilliseconds = performance.now() - started;
    this.#unsavedMilliseconds = 0;
  }
}

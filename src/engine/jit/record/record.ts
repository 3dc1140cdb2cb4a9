// Recording a trace also teaches things about the program: that a cell changes, that it is a scratch
// cell, that a row of cells is worth a bundle. When that touches what the trace has already used, the
// trace is recorded again.
import { Mark } from '../../memory.ts';
import type { Footprint } from '../control/footprint.ts';
import { isConstant } from '../ir/algebra.ts';
import { eachNodeOnce, forEachWord, type Trace } from '../ir/trace.ts';
import type { Environment, Limits, Start } from './environment.ts';
import { NetEffect } from './net-effect.ts';
import { Recorder } from './recorder.ts';

/** Each try finds cells that change. Along a chain of copies, that could be just one more each time. */
const PATIENT_TRIES = 3;
const MAX_TRIES = 12;

export interface Recording {
  readonly trace: Trace;
  readonly footprint: Footprint;
  readonly hasComputedAccess: boolean;
  /** Scratch cells, and cells that may turn out to be, that each exit leaves in use. */
  readonly busyAtExits: readonly (readonly number[])[];
  readonly possibleCallees: readonly number[];
}

export class TraceRecorder {
  /** Symbolic steps taken, in all tries. */
  attempts = 0;
  readonly #environment: Environment;
  #current: Recorder | undefined;
  #isOutdated = false;

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  /** What was assumed about a slot no longer holds. */
  invalidate(slot: number): void {
    if (this.#current?.entry.footprint.has(slot)) this.#isOutdated = true;
  }

  /** Undefined if not a single step can be taken from there. */
  record(start: Start, limits: Limits): Recording | undefined {
    let hasVoted = false;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const recorder = new Recorder(this.#environment, start, limits);
      recorder.named.distrustsWrites = tries >= PATIENT_TRIES;
      [this.#current, this.#isOutdated] = [recorder, false];
      const paths = recorder.record();
      this.#current = undefined;
      this.attempts += recorder.attempts;
      if (this.#isOutdated) continue;
      if (recorder.maxSteps === 0) return undefined;

      const effect = new NetEffect(this.#environment, start, recorder);
      const trace = effect.traceOf(paths);
      const loaded = slotsLoadedBy(trace);
      if (this.#missesBundles(recorder, effect, loaded)) continue;
      if (!hasVoted) {
        hasVoted = true;
        if (this.#findScratchCells(recorder, effect, loaded)) continue;
      }
      return this.#finish(start, recorder, effect, trace, loaded);
    }
    return undefined;
  }

  /** Whether the trace reads cells in place that have become bundled since it read them. */
  #missesBundles({ entry }: Recorder, { newlyBundled }: NetEffect, loaded: Set<number>): boolean {
    for (const slot of newlyBundled) if (loaded.has(slot) && entry.named.has(slot)) return true;
    return false;
  }

  /** Returns whether the trace would gain from knowing of the scratch cells that it has shown. */
  #findScratchCells({ entry }: Recorder, { leftIdle }: NetEffect, loaded: Set<number>): boolean {
    let gains = false;
    leftIdle.forEach((isIdle, slot) => {
      // A cell that is idle at some exits is in use at the others only because the trace ends there.
      if (isIdle === undefined || (isIdle && !loaded.has(slot))) return;
      this.#environment.assumptions.vote(slot, isIdle);
      gains ||= isIdle && entry.seemsIdle(slot) && !entry.idleSlots.includes(slot);
    });
    return gains;
  }

  #finish(
    start: Start,
    { entry, memory, possibleCallees }: Recorder,
    { leftIdle }: NetEffect,
    trace: Trace,
    loaded: Set<number>,
  ): Recording {
    const { assumptions, bundles } = this.#environment;
    const { marks } = assumptions;
    // A computed load must not miss a store that is still pending, nor a computed store a load.
    const cached = memory.hasComputedStores
      ? entry.named
      : memory.hasComputedLoads
        ? leftIdle.keys()
        : [];
    for (const slot of cached) if (!(marks[slot] & Mark.shared)) marks[slot] |= Mark.cached;

    const inherited = [...start.busy].filter(
      (slot) => assumptions.isScratch(slot) || loaded.has(slot),
    );
    const busyAtExits = trace.exits.map(({ stores }) => {
      const busy = inherited.filter((slot) => !stores.has(slot));
      stores.forEach((value, slot) => {
        const isIdle = slot < 0 || (isConstant(value) && value === assumptions.idleValueOf(slot));
        if (!isIdle && (!bundles || assumptions.isScratch(slot))) busy.push(slot);
      });
      return busy;
    });
    const hasComputedAccess = memory.hasComputedLoads || memory.hasComputedStores;
    return { trace, footprint: entry.footprint, hasComputedAccess, busyAtExits, possibleCallees };
  }
}

function slotsLoadedBy({ root }: Trace): Set<number> {
  const slots = new Set<number>();
  forEachWord(
    root,
    eachNodeOnce((node) => {
      if (node.operator === 'cell') slots.add(node.place);
      return true;
    }),
  );
  return slots;
}

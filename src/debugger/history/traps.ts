import type { Place } from '../../engine/events.ts';

/** Where the engine is to stop: before these instructions, and after a write to these places. */
export interface Traps {
  readonly pcs: ReadonlySet<number>;
  readonly places: readonly Place[];
}

/** Chooses the traps of a run, and hears when they fire. Both callbacks return true to end the run. */
export interface TrapHandler {
  /** Called before each time slice, since memory and breakpoints may have been changed in between. */
  arm(): Traps;
  /** The last step wrote to one of the places. */
  onWrite(): boolean;
  /** The machine has come to one of the PCs. */
  onArrival(): boolean;
}

export const NO_PCS: ReadonlySet<number> = new Set();
export const NO_TRAPS: Traps = { pcs: NO_PCS, places: [] };
export const NO_HANDLER: TrapHandler = {
  arm: () => NO_TRAPS,
  onWrite: () => false,
  onArrival: () => false,
};

export function areSameTraps(a: Traps, b: Traps): { pcs: boolean; places: boolean } {
  return {
    pcs: a.pcs === b.pcs || (a.pcs.size === b.pcs.size && [...a.pcs].every((pc) => b.pcs.has(pc))),
    places:
      a.places.length === b.places.length && a.places.every((place, at) => place === b.places[at]),
  };
}

// Breakpoints and watchpoints. The engine only knows traps: it stops at a PC, or after a write to a
// cell. This file keeps the user's list, tells the engine which traps to set, and decides whether a
// trap is a hit: the condition must hold, a watched value must have changed, and the breakpoint's
// ignore count must be used up.
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Place } from '../engine/events.ts';
import type { Machine } from '../engine/machine.ts';
import type { TrapHandler, Traps } from './history/traps.ts';
import type { Lines, Statement } from './symbols/lines.ts';
import { readPlace } from './symbols/places.ts';

export interface Condition {
  readonly text: string;
  holds(): boolean;
}

export interface BreakpointSettings {
  readonly description: string;
  /** It stops before the instructions at these addresses. */
  readonly pcs?: readonly number[];
  /**
   * It stops before these statements. A macro call starts at the same address as the first line of
   * its body, so a statement also says which of those lines is meant.
   */
  readonly statements?: readonly Statement[];
  /** It is a watchpoint, and stops after a step that changes one of these. */
  readonly places?: readonly Place[];
  /** Reads the value that the places hold between them. The default reads the first place. */
  readonly read?: () => bigint;
  /** Spells a value that `read` gave, where it is not a plain word. */
  readonly spell?: (value: bigint) => string;
  readonly condition?: Condition;
  /** It is removed once it has stopped the program. */
  readonly temporary?: boolean;
}

export interface Breakpoint extends BreakpointSettings {
  readonly id: number;
  readonly pcs: readonly number[];
  readonly enabled: boolean;
}

export type Hit =
  | { readonly reason: 'breakpoint'; readonly breakpoint: Breakpoint }
  | {
      readonly reason: 'watch';
      readonly breakpoint: Breakpoint;
      readonly previous: bigint;
      readonly value: bigint;
    };

/** @internal A trap that has fired. `step` counts the steps before its instruction. */
export interface TrapEvent {
  readonly step: number;
  /** The PC that was reached, or undefined for a write. */
  readonly pc: number | undefined;
  /** The breakpoints that it satisfies, ignore counts aside. */
  readonly hits: readonly Hit[];
}

export class Breakpoints {
  /** Replaced, never changed, so that a run can tell when its traps are out of date. */
  #all: readonly Breakpoint[] = [];
  #lastId = 0;
  readonly #idsByFile = new Map<string, number[]>();
  readonly #ignoreCounts = new Map<number, number>();
  readonly #machine: Machine;
  readonly #lines: Lines;

  /** @internal */
  constructor(machine: Machine, lines: Lines) {
    this.#machine = machine;
    this.#lines = lines;
  }

  get all(): readonly Breakpoint[] {
    return this.#all;
  }

  /** An unnumbered one has the id 0. It serves one motion, and leaves no gap in the user's numbers. */
  add(settings: BreakpointSettings, numbering?: 'unnumbered'): Breakpoint {
    const pcs = settings.pcs ?? settings.statements?.map(({ pc }) => pc) ?? [];
    const breakpoint = { ...settings, pcs, id: numbering ? 0 : ++this.#lastId, enabled: true };
    this.#all = [...this.#all, breakpoint];
    return breakpoint;
  }

  change(id: number, changes: Partial<Pick<Breakpoint, 'enabled' | 'condition'>>): void {
    this.#all = this.#all.map((each) => (each.id === id ? { ...each, ...changes } : each));
  }

  remove(id: number): void {
    this.#all = this.#all.filter((each) => each.id !== id);
    this.#ignoreCounts.delete(id);
  }

  /** Lets the program pass a breakpoint this many times, in either direction. */
  ignore(id: number, count: number): void {
    this.#ignoreCounts.set(id, count);
  }

  /** How many more hits of a breakpoint will be passed. */
  ignoreCount(id: number): number {
    return this.#ignoreCounts.get(id) ?? 0;
  }

  /** For an editor's gutter: replaces what was set for this file, and returns the lines they land on. */
  setLines(fileName: string, lines: readonly number[]): number[] {
    for (const id of this.#idsByFile.get(fileName) ?? []) this.remove(id);
    const file = this.#lines.files().find(({ name }) => name === fileName);
    const starts = lines
      .map((line) => (file ? this.#lines.startsOfLine(file, line) : []))
      .filter((statements) => statements.length > 0);
    const add = (statements: Statement[]): number =>
      this.add({ description: `${fileName}:${statements[0].line}`, statements }).id;
    this.#idsByFile.set(fileName, starts.map(add));
    return starts.map(([{ line }]) => line);
  }

  /**
   * @internal The hit that stops the program, if any. The others use up their ignore counts, so
   * call this once for each event, in the order in which the user passes them.
   */
  firstUnignored(hits: readonly Hit[]): Hit | undefined {
    let first: Hit | undefined;
    for (const hit of hits) {
      const left = this.ignoreCount(hit.breakpoint.id);
      if (left > 0) this.ignore(hit.breakpoint.id, left - 1);
      else first ??= hit;
    }
    return first;
  }

  /** @internal Traps the enabled breakpoints, and `extraPcs`. `report` returns true to end the run. */
  handler(extraPcs: ReadonlySet<number>, report: (event: TrapEvent) => boolean): TrapHandler {
    const machine = this.#machine;
    const valueOf = ({ read, places = [] }: Breakpoint): bigint =>
      read ? read() : readPlace(machine, places[0]);
    let armedFor: readonly Breakpoint[] | undefined;
    let traps: Traps;
    let watches: Breakpoint[];
    let values: bigint[];
    const byPc = new Map<number, Breakpoint[]>();

    return {
      arm: () => {
        if (armedFor !== this.#all) {
          const enabled = (armedFor = this.#all).filter((each) => each.enabled);
          byPc.clear();
          for (const each of enabled) {
            for (const pc of new Set(each.pcs)) byPc.set(pc, [...(byPc.get(pc) ?? []), each]);
          }
          watches = enabled.filter(({ places }) => places?.length);
          traps = {
            pcs: byPc.size === 0 ? extraPcs : new Set([...extraPcs, ...byPc.keys()]),
            places: watches.flatMap(({ places = [] }) => places),
          };
        }
        values = watches.map(valueOf);
        return traps;
      },
      onWrite: () => {
        const before = values;
        values = watches.map(valueOf);
        const hits = watches.flatMap((breakpoint, at): Hit[] =>
          values[at] !== before[at] && conditionHolds(breakpoint)
            ? [{ reason: 'watch', breakpoint, previous: before[at], value: values[at] }]
            : [],
        );
        return hits.length > 0 && report({ step: machine.steps - 1, pc: undefined, hits });
      },
      onArrival: () => {
        const { pc, steps: step } = machine;
        const hits = (byPc.get(pc) ?? [])
          .filter(conditionHolds)
          .map((breakpoint): Hit => ({ reason: 'breakpoint', breakpoint }));
        return (hits.length > 0 || extraPcs.has(pc)) && report({ step, pc, hits });
      },
    };
  }
}

/** A condition that cannot be evaluated counts as true, so that the user stops and can see why. */
function conditionHolds({ condition }: Breakpoint): boolean {
  try {
    return condition?.holds() ?? true;
  } catch (error) {
    if (error instanceof DiagnosticError) return true;
    throw error;
  }
}

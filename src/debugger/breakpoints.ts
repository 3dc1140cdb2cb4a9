import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Place } from '../engine/events.ts';
import type { Machine } from '../engine/machine.ts';
import type { Lines, Statement } from './symbols/lines.ts';
import { readPlace } from './symbols/places.ts';
import type { Probe } from './history/timeline.ts';

export interface Condition {
  readonly text: string;
  holds(): boolean;
}

export interface BreakpointSettings {
  readonly description: string;
  /** It stops before the instructions here... */
  readonly pcs?: readonly number[];
  /** ...or before these statements, which also tells which of several nested lines is meant... */
  readonly statements?: readonly Statement[];
  /** ...or after a step that changes one of these. */
  readonly places?: readonly Place[];
  /** The value that the places hold between them. The default is that of the first. */
  readonly read?: () => bigint;
  readonly condition?: Condition;
  /** It goes once it has stopped the program. */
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

/** A hit, or the arrival at a PC that was asked for. `step` counts the steps before its instruction. */
export interface Sighting {
  readonly step: number;
  readonly pc: number;
  readonly hit?: Hit;
}

export class Breakpoints {
  /** Replaced, never changed, so that a run can tell when it is out of date. */
  #all: readonly Breakpoint[] = [];
  #lastId = 0;
  readonly #idsByFile = new Map<string, number[]>();
  readonly #machine: Machine;
  readonly #lines: Lines;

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

  /** Looks out for the enabled breakpoints, and for `marks`. */
  probe(marks: ReadonlySet<number>, report: (sighting: Sighting) => boolean): Probe {
    const machine = this.#machine;
    const valueOf = ({ read, places = [] }: Breakpoint): bigint =>
      read ? read() : readPlace(machine, places[0]);
    let armedFor: readonly Breakpoint[] | undefined;
    let traps: ReturnType<Probe['arm']>;
    let watches: Breakpoint[];
    let values: bigint[];
    const byPc = new Map<number, Breakpoint[]>();

    return {
      arm: () => {
        if (armedFor !== this.#all) {
          const enabled = (armedFor = this.#all).filter((each) => each.enabled);
          byPc.clear();
          for (const each of enabled) {
            for (const pc of each.pcs) byPc.set(pc, [...(byPc.get(pc) ?? []), each]);
          }
          watches = enabled.filter(({ places }) => places?.length);
          traps = {
            pcs: byPc.size === 0 ? marks : new Set([...marks, ...byPc.keys()]),
            places: watches.flatMap(({ places = [] }) => places),
          };
        }
        values = watches.map(valueOf);
        return traps;
      },
      onWrite: () => {
        const before = values;
        values = watches.map(valueOf);
        const at = watches.findIndex(
          (each, index) => values[index] !== before[index] && applies(each),
        );
        if (at < 0) return false;
        const hit: Hit = {
          reason: 'watch',
          breakpoint: watches[at],
          previous: before[at],
          value: values[at],
        };
        return report({ step: machine.steps - 1, pc: machine.pc, hit });
      },
      onArrival: () => {
        const { pc, steps: step } = machine;
        const breakpoint = byPc.get(pc)?.find(applies);
        if (breakpoint) return report({ step, pc, hit: { reason: 'breakpoint', breakpoint } });
        return marks.has(pc) && report({ step, pc });
      },
    };
  }
}

/** A condition that cannot be worked out stops the program, so that the user can see why. */
function applies({ condition }: Breakpoint): boolean {
  try {
    return condition?.holds() ?? true;
  } catch (error) {
    if (error instanceof DiagnosticError) return true;
    throw error;
  }
}

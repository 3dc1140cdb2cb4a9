// How each call and return changes the depth of the call stack. That is 1 or -1, except for C's
// `longjmp`, which puts an older stack in place and then returns.
//
// The frames that it drops are the difference between two backtraces: one when it is entered, and one
// when it is about to return. A search of the past may see those two moments in either order, so each
// makes its own change. Entering raises the depth by `INSIDE_LONGJMP` less the frames that there are,
// and returning lowers it by `INSIDE_LONGJMP` less the frames that are left.
import type { CFunction } from '../../compiler/debug-info.ts';
import type { Machine } from '../../engine/machine.ts';
import type { Program } from '../../program/program.ts';
import type { Lines, Transfer } from './lines.ts';

export const DEPTH_CHANGE: Readonly<Record<Transfer, number>> = { call: 1, return: -1 };

/** Far deeper than any backtrace. */
export const INSIDE_LONGJMP = 2 ** 28;

export class CallDepth {
  /** Where the depth changes. */
  readonly pcs: ReadonlySet<number>;
  readonly #program: Program;
  readonly #machine: Machine;
  readonly #transfers: ReadonlyMap<number, Transfer>;
  readonly #longjmp: { readonly function: CFunction; readonly entry: number } | undefined;

  constructor(program: Program, machine: Machine, lines: Lines) {
    this.#program = program;
    this.#machine = machine;
    this.#transfers = lines.transfers;
    const entries = [...(program.debugInfo?.entries ?? [])];
    const longjmps = entries.filter(([{ name, inLibrary }]) => inLibrary && name === 'longjmp');
    this.#longjmp = longjmps.map(([each, entry]) => ({ function: each, entry })).at(0);
    this.pcs = new Set([...lines.transfers.keys(), ...longjmps.map(([, pc]) => pc)]);
  }

  /** What the statement that starts here will do to the depth. The machine must be at that PC. */
  changeAt(pc: number): number {
    const transfer = this.#transfers.get(pc);
    const change = transfer ? DEPTH_CHANGE[transfer] : 0;
    if (pc === this.#longjmp?.entry) return change + INSIDE_LONGJMP - this.#depthAt(pc);
    const leavesLongjmp =
      this.#longjmp &&
      transfer === 'return' &&
      this.#program.debugInfo?.rangeAt(pc)?.position.function === this.#longjmp.function;
    return leavesLongjmp ? change - INSIDE_LONGJMP + this.#depthAt(pc) : change;
  }

  #depthAt(pc: number): number {
    const frames = this.#program.debugInfo?.backtrace(pc, (cell) => this.#machine.read(cell)) ?? [];
    return frames.filter(({ inlined }) => !inlined).length;
  }
}

// What the JIT takes for granted about a program's cells.
//
// A cell that has not been seen to change, or on a bit machine a bit that has not been written, is
// steady. Compiled code takes it for a constant, whether it is an operand or data, and marks it as
// baked. A write to it then invalidates that code, and makes it volatile for good. Assumptions only
// ever grow more cautious, so a program that rewrites itself settles down.
import { cellOfPc } from '../../../machines/target.ts';
import type { Core } from '../../core.ts';
import { isMergePoint, withoutPredecessor } from '../../interpreter/profile.ts';
import { Mark } from '../../memory.ts';
import type { LinearMemory } from '../../wasm/layout.ts';
import { integersOf, type Constant, type Integers } from '../ir/integers.ts';

/** So that a scratch cell which has found another use is soon no longer trusted. */
const MAX_VOTES = 32;
const MIN_VOTES = -2;

/** Why code that relies on a slot may no longer hold. */
export type Change =
  /** More of it changes than was thought. */
  | 'volatile'
  /** Computed addresses reach it. */
  | 'shared';

export class Assumptions {
  readonly integers: Integers;
  readonly marks: Uint8Array;
  /** Instructions whose branches do not meet again soon. */
  readonly divergent = new Set<number>();
  /** The cells that entries switch on. */
  readonly programCounters = new Set<number>();
  readonly #core: Core;
  readonly #linear: LinearMemory;
  /** The written bits of each slot, in one element or two. A word machine has none. */
  readonly #written: Uint8Array | Uint16Array | Int32Array | undefined;
  readonly #isWide: boolean;
  readonly #invalidate: (slot: number, change: Change) => void;
  /** For each scratch cell, how many more traces leave it at its idle value than do not. */
  readonly #votes = new Map<number, number>();

  constructor(
    core: Core,
    linear: LinearMemory,
    invalidate: (slot: number, change: Change) => void,
  ) {
    const { wordSize, addressing } = core.target;
    const { layout, memory } = linear;
    this.#core = core;
    this.#linear = linear;
    this.#invalidate = invalidate;
    this.#isWide = wordSize > 32;
    this.integers = integersOf(wordSize);
    this.marks = linear.bytes.subarray(layout.marks, layout.changes);
    const View = wordSize === 8 ? Uint8Array : wordSize === 16 ? Uint16Array : Int32Array;
    this.#written = addressing === 'bit' ? new View(memory.buffer, layout.writtenBits) : undefined;
  }

  /** What memory holds. That is right in all but the bits that a bundle keeps. */
  valueOf(slot: number): Constant {
    const value = this.#core.memory.slots[slot];
    return this.#isWide ? BigInt(value) : value;
  }

  isVolatile(slot: number): boolean {
    return (this.marks[slot] & Mark.volatile) !== 0;
  }

  isSteady(slot: number): boolean {
    if (this.marks[slot] & Mark.volatile) return false;
    if (!this.#written) return true;
    if (!this.#isWide) return this.#written[slot] === 0;
    return (this.#written[2 * slot] | this.#written[2 * slot + 1]) === 0;
  }

  /** On a bit machine, the written bits among the lower 32 (half 0) or the upper 32 (half 1). */
  writtenBits(slot: number, half: number): number {
    if (this.#isWide) return this.#written![2 * slot + half];
    return half === 0 ? this.#written![slot] : 0;
  }

  isBitVolatile(slot: number, position: number): boolean {
    return ((this.writtenBits(slot, position >> 5) >> position) & 1) === 1 || this.isVolatile(slot);
  }

  makeVolatile(slot: number): void {
    this.marks[slot] |= Mark.volatile;
    this.#unbake(slot);
  }

  makeBitVolatile(slot: number, position: number): void {
    if (this.isBitVolatile(slot, position)) return;
    this.#written![this.#isWide ? 2 * slot + (position >> 5) : slot] |= 1 << position;
    this.#unbake(slot);
  }

  /** From now on, code expects computed addresses to reach this slot. */
  share(slot: number): void {
    this.marks[slot] = (this.marks[slot] | Mark.shared) & ~Mark.cached;
    this.#invalidate(slot, 'shared');
  }

  /** The value that a scratch cell goes back to is the one that it has in the image. */
  idleValueOf(slot: number): Constant {
    const { initialCells, memory } = this.#core;
    return this.integers.of(initialCells[slot - memory.base] ?? 0);
  }

  /** Whether it is the kind of cell that code uses and then puts back, such as Subleq's Z. */
  isScratch(slot: number): boolean {
    const votes = this.#votes.get(slot);
    if (votes !== undefined) return votes > 0;
    // An operand that is patched, and is found as the image has it, must have been restored.
    return !this.#written && this.valueOf(slot) === this.idleValueOf(slot) && this.isCode(slot);
  }

  /** A trace has used the slot, and left it idle or not. */
  vote(slot: number, isIdle: boolean): void {
    const votes = this.#votes.get(slot);
    if (votes !== undefined || isIdle || this.isScratch(slot))
      this.#votes.set(
        slot,
        Math.max(MIN_VOTES, Math.min((votes ?? 0) + (isIdle ? 1 : -1), MAX_VOTES)),
      );
  }

  /** What the interpreter has seen of an instruction; see `interpreter/profile.ts`. */
  profileAt(pc: number): number {
    const cell = cellOfPc(this.#core.target, pc);
    const { layout } = this.#linear;
    return cell >= 0 && cell < layout.reservedCells ? this.#linear.get(layout.profile, cell) : 0;
  }

  /** Whether other code arrives at a PC too. An instruction that only repeats itself does not count. */
  isMergePoint(pc: number): boolean {
    const profile = this.profileAt(pc);
    if (!isMergePoint(profile)) return false;
    return isMergePoint(withoutPredecessor(profile, pc / this.#core.target.addressesPerCell));
  }

  /** Whether the slot is part of an instruction that the interpreter has run. */
  isCode(slot: number): boolean {
    const { memory, target } = this.#core;
    const cell = slot - memory.base;
    for (let first = Math.max(0, cell - target.cellsPerInstruction + 1); first <= cell; first++)
      if (this.#linear.get(this.#linear.layout.profile, first) !== 0) return true;
    return false;
  }

  #unbake(slot: number): void {
    if (!(this.marks[slot] & Mark.baked)) return;
    this.marks[slot] &= ~Mark.baked;
    this.#invalidate(slot, 'volatile');
  }
}

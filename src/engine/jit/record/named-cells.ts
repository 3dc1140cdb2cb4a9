// Loads and stores of a symbolic step at constant addresses. No store reaches memory before the exit,
// so a load looks through the path's own stores first.
//
// A slot that is only ever reached by name is marked as cached, and computed addresses check that mark
// instead of being compared with it. Once one has met the mark, the slot is shared: its stores keep
// their order with those to computed addresses, and loads are compared with each of them.
//
// A bit that has a home in a bundle is read and written there, in a slot below 0.
import { Mark } from '../../memory.ts';
import type { Assumptions } from '../control/assumptions.ts';
import type { Bundles, Home } from '../control/bundles.ts';
import { BitVector, type Algebra, type Value } from '../ir/algebra.ts';
import { ANY } from '../ir/carry-chain.ts';
import type { Bit } from '../ir/logic.ts';
import type { Word } from '../ir/node.ts';
import type { EntryState } from './entry-state.ts';
import type { Environment } from './environment.ts';
import type { Path } from './path.ts';

/** Thrown when a step cannot be part of this path. It carries no stack, as it is no error. */
export const REFUSAL = Symbol('refusal');

/** Among a tentative path's cells, this key stands for the one computed location that its join may use. */
const PINNED = -(2 ** 30);
/** In the undo log, in place of a bit's position. */
const WHOLE_CELL = -1;

export class NamedCells {
  /** A constant that is written counts as changed, even if it gets the value that it had. */
  distrustsWrites = false;
  readonly #algebra: Algebra;
  readonly #assumptions: Assumptions;
  readonly #marks: Uint8Array;
  readonly #bundles: Bundles | undefined;
  readonly #entry: EntryState;
  /** The slot of cell 0. */
  readonly #base: number;
  readonly #expectsAliases: boolean;
  /** What the current step has overwritten: a slot, a position, and the earlier value or bit. */
  readonly #undoLog: (Value | undefined)[] = [];
  #undoLength = 0;
  /** The stores of a join have no order, so it may use shared slots or one computed location, not both. */
  #pinned: { readonly base: number; readonly index: Word; readonly initial: Value } | undefined;
  #hasJoinUsedShared = false;
  /** The vector that was last written in place. A bit machine mostly goes on to its next bit. */
  #openSlot = 0;
  #open: BitVector | undefined;

  constructor(
    environment: Environment,
    algebra: Algebra,
    entry: EntryState,
    expectsAliases: boolean,
  ) {
    this.#algebra = algebra;
    this.#assumptions = environment.assumptions;
    this.#marks = environment.assumptions.marks;
    this.#bundles = environment.bundles;
    this.#entry = entry;
    this.#base = environment.core.memory.base;
    this.#expectsAliases = expectsAliases;
  }

  /** The value takes no account of the path's facts. */
  read(path: Path, slot: number): Value {
    const homes = this.#homesOf(slot);
    if (!homes) return this.readInPlace(path, slot);
    const bits = this.#algebra.bitsOf(this.#peek(path, slot));
    for (let at = 0; at < homes.length; at++) {
      const home = homes[at];
      bits[home.position] = this.#algebra.bitOf(this.#peek(path, home.word), home.bit);
    }
    return new BitVector(bits);
  }

  /** The same, but not right in the bits that a bundle keeps. */
  readInPlace(path: Path, slot: number): Value {
    const value = this.#peek(path, slot);
    if (value instanceof BitVector) value.owner = undefined;
    return value;
  }

  /** The word that compiled code would find in a slot. */
  readAsStored(path: Path, slot: number): Word {
    return this.wordToStore(slot, this.#algebra.given(this.readInPlace(path, slot), path));
  }

  /** Packs a value for a slot, and leaves out the bits that mean nothing there. */
  wordToStore(slot: number, value: Value): Word {
    const homes = this.#homesOf(slot);
    if (!(value instanceof BitVector) || (slot >= 0 && !homes)) return this.#algebra.toWord(value);
    const bits = this.#algebra.bitsOf(value);
    if (homes) for (const { position } of homes) bits[position] = ANY;
    else {
      const used = this.#bundles!.usedBitsOf(slot);
      for (let at = 0; at < bits.length; at++) if (!used[at]) bits[at] = ANY;
    }
    return this.#algebra.packer.pack(bits);
  }

  readBit(path: Path, slot: number, position: number): Bit {
    const home = this.#homeOf(slot, position);
    if (!home) return this.#algebra.bitOf(this.#peek(path, slot), position);
    return this.#algebra.bitOf(this.#peek(path, home.word), home.bit);
  }

  write(path: Path, slot: number, value: Value): void {
    const assumptions = this.#assumptions;
    if (this.#marks[slot] & Mark.watched) throw REFUSAL;
    if (!assumptions.isVolatile(slot)) {
      const isSame = assumptions.isSteady(slot) && value === assumptions.valueOf(slot);
      if (isSame && !this.distrustsWrites) return void this.#entry.bake(slot);
      assumptions.makeVolatile(slot);
    }
    this.put(path, slot, value);
  }

  writeBit(path: Path, slot: number, position: number, bit: Bit): void {
    if (this.#marks[slot] & Mark.watched) throw REFUSAL;
    this.#assumptions.makeBitVolatile(slot, position);
    const home = this.#homeOf(slot, position);
    if (!home) return this.#putBit(path, slot, position, bit);
    this.#putBit(path, home.word, home.bit, bit);
  }

  /** The slot's value on this path, unless a computed store may have changed it. */
  lastWritten(path: Path, slot: number): Value | undefined {
    const written = path.written(slot);
    if (this.#homesOf(slot)) return this.read(path, slot);
    if (written !== undefined || !this.#isShared(slot)) return written ?? this.#entry.valueOf(slot);
    const [base, index] = this.#locate(slot);
    const latest = path.orderedStores.findLast(
      (store) => store.base === base && this.#overlap(path, store.index, index) !== 0,
    );
    if (!latest) return this.#entry.valueOf(slot);
    return latest.index === index ? latest.value : undefined;
  }

  /** Stores to a slot that is known to change. A tentative path keeps even shared slots among its cells. */
  put(path: Path, slot: number, value: Value): void {
    if (slot >= 0) this.#entry.name(slot);
    if (slot === this.#openSlot) this.#open = undefined;
    if (slot === PINNED && !path.isTentative)
      return this.storeInOrder(path, this.#pinned!.base, this.#pinned!.index, value);
    if (this.#isShared(slot)) this.#noteShared(path);
    if (this.#isShared(slot) && !path.isTentative)
      return this.storeInOrder(path, ...this.#locate(slot), value);
    this.#log(slot, WHOLE_CELL, path.cells.get(slot));
    path.cells.set(slot, value);
  }

  /** Moves a path on to where a tentative one has got. */
  adopt(path: Path, branch: Path): void {
    branch.cells.forEach((value, slot) => this.put(path, slot, value));
    path.learnAllFrom(branch);
    path.pc = branch.pc;
    path.from = branch.from;
  }

  /** Call before each attempt to join. */
  beginJoin(): void {
    this.#pinned = undefined;
    this.#hasJoinUsedShared = false;
  }

  beginStep(): void {
    this.#undoLength = 0;
  }

  /** Undoes the stores by name since `beginStep`. */
  takeBackStep({ cells }: Path): void {
    const log = this.#undoLog;
    this.#open = undefined;
    for (let at = this.#undoLength - 3; at >= 0; at -= 3) {
      const slot = log[at] as number;
      const position = log[at + 1] as number;
      const earlier = log[at + 2];
      if (position !== WHOLE_CELL) (cells.get(slot) as BitVector).set(position, earlier as Bit);
      else if (earlier === undefined) cells.delete(slot);
      else cells.set(slot, earlier);
    }
  }

  storeInOrder(path: Path, base: number, index: Word, value: Value): void {
    if (path.isTentative) return this.put(path, PINNED, value);
    const others = path.orderedStores.filter((it) => it.base !== base || it.index !== index);
    others.push({ base, index, value });
    path.orderedStores = others;
  }

  /** What a location holds after the path's ordered stores, if it held `initial` at the entry. */
  afterOrderedStores(path: Path, base: number, index: Word, initial: Value): Value {
    if (path.isTentative) return this.#readPinned(path, base, index, initial);
    const stores = path.orderedStores;
    let latest = stores.length - 1;
    while (latest >= 0 && (stores[latest].index !== index || stores[latest].base !== base))
      latest--;
    let value = latest < 0 ? initial : stores[latest].value;
    for (let at = latest + 1; at < stores.length; at++) {
      if (stores[at].base !== base) continue;
      const overlaps = this.#overlap(path, stores[at].index, index);
      if (overlaps < 2 || this.#expectsAliases)
        value = this.#algebra.select(overlaps, stores[at].value, value);
      else this.guard(path, overlaps ^ 1, 'alias');
    }
    return value;
  }

  guard(path: Path, bit: Bit, kind: 'cold' | 'alias' | 'range'): void {
    // Both arms of a join are computed, so each is safe only by what their trunk has guarded.
    const holds = this.#algebra.logic.given(bit, path.isTentative ? path.parent! : path);
    if (holds === 1) return;
    if (holds === 0 || path.isTentative) throw REFUSAL;
    path.guards.push({ kind, word: this.#algebra.packer.flag(holds) });
    path.learn(holds);
  }

  #readPinned(path: Path, base: number, index: Word, initial: Value): Value {
    if (this.#hasJoinUsedShared) throw REFUSAL;
    this.#pinned ??= {
      base,
      index,
      initial: this.afterOrderedStores(path.parent!, base, index, initial),
    };
    if (this.#pinned.base !== base || this.#pinned.index !== index) throw REFUSAL;
    return path.cells.get(PINNED) ?? this.#pinned.initial;
  }

  #noteShared(path: Path): void {
    if (!path.isTentative) return;
    if (this.#pinned) throw REFUSAL;
    this.#hasJoinUsedShared = true;
  }

  #homesOf(slot: number): readonly Home[] | undefined {
    return slot >= 0 && this.#marks[slot] & Mark.cached ? this.#bundles?.homesOf(slot) : undefined;
  }

  #homeOf(slot: number, position: number): Home | undefined {
    const homes = this.#homesOf(slot);
    if (!homes) return undefined;
    // A home is good only for as long as the cell's bundle lasts.
    this.#entry.footprint.add(slot);
    for (let at = 0; at < homes.length; at++) if (homes[at].position === position) return homes[at];
    return undefined;
  }

  #isShared(slot: number): boolean {
    return slot >= 0 && (this.#marks[slot] & Mark.shared) !== 0;
  }

  #putBit(path: Path, slot: number, position: number, bit: Bit): void {
    const isOpen = slot === this.#openSlot && this.#open?.owner === path;
    const before = isOpen ? this.#open! : this.#peek(path, slot);
    if (before instanceof BitVector && before.owner === path) {
      this.#openSlot = slot;
      this.#open = before;
      this.#log(slot, position, before.bits[position]);
      return before.set(position, bit);
    }
    const after = this.#algebra.withBit(before, position, bit);
    if (path.isTentative || !this.#isShared(slot)) after.owner = path;
    this.put(path, slot, after);
  }

  #peek(path: Path, slot: number): Value {
    if (slot >= 0 && this.#assumptions.isSteady(slot)) return this.#entry.bake(slot);
    const written = path.written(slot);
    if (written !== undefined) return written;
    if (slot === PINNED) return this.#pinned!.initial;
    const initial = this.#entry.valueOf(slot);
    if (!this.#isShared(slot)) return initial;
    this.#noteShared(path);
    const [base, index] = this.#locate(slot);
    // What the arms of a join share must not depend on the facts of one of them.
    const trunk = path.isTentative ? path.parent! : path;
    return this.afterOrderedStores(trunk, base, index, initial);
  }

  #log(slot: number, position: number, earlier: Value | undefined): void {
    this.#undoLog[this.#undoLength++] = slot;
    this.#undoLog[this.#undoLength++] = position;
    this.#undoLog[this.#undoLength++] = earlier;
  }

  #overlap(path: Path, a: Word, b: Word): Bit {
    return this.#algebra.logic.given(this.#algebra.test('equal', a, b), path);
  }

  #locate(slot: number): [base: number, index: Word] {
    const base = slot < this.#base ? 0 : this.#base;
    return [base, this.#algebra.integers.of(slot - base)];
  }
}

// Unrolled code keeps a number in its own operands, a bit to each repetition. An adder of 32 stages has
// x[i] in bit 4 of the first cell of stage i, and those cells lie nine apart:
//
//     cell 900 bit 4    cell 909 bit 4    cell 918 bit 4    ...
//
// Compiled code would have to scatter those bits at every exit and gather them at every entry. So it
// keeps them side by side in a word of its own instead, outside the machine's memory, and storing x is
// one store. A row of such cells, with the words that stand for its changing bits, is a bundle.
//
// While compiled code runs the cells are stale. When the interpreter or the user touches one, the whole
// bundle is scattered back, and it is gathered again before compiled code is next entered.
import type { Core } from '../../core.ts';
import { Mark } from '../../memory.ts';
import { Field, type LinearMemory } from '../../wasm/layout.ts';
import { repeated } from '../ir/logic.ts';
import type { Assumptions } from './assumptions.ts';

/** A shorter row is cheaper in place. */
const MIN_CELLS = 4;
/** In cells. */
const MAX_STRIDE = 64;
/** A cell with more changing bits than this is a number in its own right. */
const MAX_POSITIONS = 6;

/** Where compiled code keeps the bit at `position` of a bundled cell: at `bit` of the slot `word`. */
export interface Home {
  readonly position: number;
  readonly word: number;
  readonly bit: number;
}

/** Where a bit's value comes from: bit `index` of the word with this number. */
export interface Origin {
  readonly word: number;
  readonly index: number;
}

export interface Bundle {
  readonly cells: readonly number[];
  /** For each bit: its byte and its place there, and then the same for its home. Bytes count from slot 0. */
  readonly moves: Int32Array;
  isScattered: boolean;
}

export class Bundles {
  readonly #core: Core;
  readonly #linear: LinearMemory;
  readonly #assumptions: Assumptions;
  readonly #cells = new Map<number, { readonly bundle: Bundle; readonly homes: readonly Home[] }>();
  /** For each word, from the slot -1 down, the bits that stand for something. */
  readonly #usedBits: boolean[][] = [];
  readonly #all = new Set<Bundle>();
  #scattered: Bundle[] = [];
  /** Cells whose bundle had to be dissolved. */
  readonly #unfit = new Set<number>();

  constructor(core: Core, linear: LinearMemory, assumptions: Assumptions) {
    this.#core = core;
    this.#linear = linear;
    this.#assumptions = assumptions;
  }

  homesOf(slot: number): readonly Home[] | undefined {
    return this.#cells.get(slot)?.homes;
  }

  usedBitsOf(word: number): readonly boolean[] {
    return this.#usedBits[~word];
  }

  /** The cells that would make a bundle with this one: alike, and at one stride. */
  rowThrough(slot: number): number[] | undefined {
    const own = this.#patchedBits(slot);
    const isFull = this.#usedBits.length + MAX_POSITIONS > this.#linear.layout.maxBundleWords;
    if (own === 0 || isFull) return undefined;
    const fits = (other: number): boolean => {
      const bits = this.#patchedBits(other);
      return bits !== 0 && ((bits & own) === own || (bits & own) === bits);
    };
    const { wordSize } = this.#core.target;
    for (let stride = 1; stride <= MAX_STRIDE; stride++) {
      let [first, last] = [slot, slot];
      // Looking back further than this would make a very long row cost quadratic time.
      while (slot - first < (wordSize - 1) * stride && fits(first - stride)) first -= stride;
      while (last - first < (wordSize - 1) * stride && fits(last + stride)) last += stride;
      const length = (last - first) / stride + 1;
      if (length >= MIN_CELLS) return Array.from({ length }, (_, at) => first + at * stride);
    }
    return undefined;
  }

  /**
   * No code may be left that names these cells. `originOf` tells where a trace gets a bit from, so
   * that the bit's home can have the same position, and the store needs no shifting.
   */
  create(
    cells: readonly number[],
    originOf: (slot: number, at: number) => Origin | undefined,
  ): void {
    const { wordSize } = this.#core.target;
    const { slotBytes } = this.#linear.layout;
    const spacing = Math.floor(wordSize / cells.length);
    const patched = cells.map((slot) => this.#patchedBits(slot));
    const homes = cells.map((): Home[] => []);
    const moves: number[] = [];
    const wordsByOrigin = new Map<number, number>();
    const anyPatched = patched.reduce((all, bits) => all | bits);
    for (let position = 0; position < 32; position++) {
      if (!((anyPatched >> position) & 1)) continue;
      const members = [...cells.keys()].filter((at) => (patched[at] >> position) & 1);
      const origin = spacing > 1 ? originOf(cells[members[0]], position) : undefined;
      const offset = origin ? origin.index - members[0] * spacing : 0;
      const bits = members.map((at) => (offset + at * spacing) & (wordSize - 1));
      let word = origin && wordsByOrigin.get(origin.word);
      if (word === undefined || bits.some((bit) => this.usedBitsOf(word!)[bit]))
        word = -this.#usedBits.push(repeated(false, wordSize));
      if (origin) wordsByOrigin.set(origin.word, word);
      members.forEach((at, member) => {
        const bit = bits[member];
        this.#usedBits[~word][bit] = true;
        homes[at].push({ position, word, bit });
        moves.push(
          cells[at] * slotBytes + (position >> 3),
          position & 7,
          word * slotBytes + (bit >> 3),
          bit & 7,
        );
      });
    }

    const bundle = { cells, moves: Int32Array.from(moves), isScattered: false };
    cells.forEach((slot, at) => {
      this.#cells.set(slot, { bundle, homes: homes[at] });
      // These marks report any use of the cell that the bundle does not allow for.
      this.#assumptions.marks[slot] |= Mark.baked | Mark.cached;
    });
    this.#all.add(bundle);
    this.#noteScattered(bundle);
  }

  /** Ends the bundle that a cell is in, if any. Returns its cells: all code that names them has to go. */
  dissolve(slot: number): readonly number[] {
    const bundle = this.#cells.get(slot)?.bundle;
    if (!bundle) return [];
    this.scatter(slot);
    this.#scattered = this.#scattered.filter((other) => other !== bundle);
    this.#all.delete(bundle);
    this.#unfit.add(slot);
    for (const cell of bundle.cells) this.#cells.delete(cell);
    return bundle.cells;
  }

  /** Brings a bundled cell up to date. */
  scatter(slot: number): void {
    const { bundle } = this.#cells.get(slot)!;
    if (bundle.isScattered) return;
    this.#copyBits(bundle.moves, 2, 0);
    for (const cell of bundle.cells) this.#assumptions.marks[cell] &= ~Mark.stale;
    this.#noteScattered(bundle);
  }

  scatterAll(): void {
    if (this.#scattered.length === this.#all.size) return;
    for (const { cells } of this.#all) this.scatter(cells[0]);
  }

  /** Call before compiled code runs. */
  gather(): void {
    for (const bundle of this.#scattered) {
      this.#copyBits(bundle.moves, 0, 2);
      for (const cell of bundle.cells) this.#assumptions.marks[cell] |= Mark.stale;
      bundle.isScattered = false;
    }
    this.#scattered.length = 0;
    this.#linear.set(Field.mustGather, 0);
  }

  #noteScattered(bundle: Bundle): void {
    bundle.isScattered = true;
    this.#scattered.push(bundle);
    this.#linear.set(Field.mustGather, 1);
  }

  #copyBits(moves: Int32Array, from: number, to: number): void {
    const { bytes, layout } = this.#linear;
    const { slots } = layout;
    for (let at = 0; at < moves.length; at += 4) {
      const bit = (bytes[slots + moves[at + from]] >> moves[at + from + 1]) & 1;
      const byte = slots + moves[at + to];
      const place = moves[at + to + 1];
      bytes[byte] = (bytes[byte] & ~(1 << place)) | (bit << place);
    }
  }

  /** The bits that change in a cell, if it can join a bundle, and else 0. */
  #patchedBits(slot: number): number {
    const assumptions = this.#assumptions;
    const { memory, imageSize } = this.#core;
    if (slot < memory.base || slot >= memory.base + imageSize) return 0;
    const bits = assumptions.writtenBits(slot, 0);
    if (bits === 0 || assumptions.writtenBits(slot, 1) !== 0) return 0;
    let rest = bits;
    for (let count = 0; count < MAX_POSITIONS; count++) rest &= rest - 1;
    if (rest !== 0 || assumptions.marks[slot] & (Mark.volatile | Mark.shared)) return 0;
    const isTaken = this.#cells.has(slot) || assumptions.programCounters.has(slot);
    return isTaken || this.#unfit.has(slot) ? 0 : bits;
  }
}

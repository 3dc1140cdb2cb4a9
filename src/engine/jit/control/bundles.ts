// Unrolled code keeps a number in its own operands, a bit to each repetition. An adder of 32 stages has
// x[i] in bit 4 of the first cell of stage i, and those cells lie nine apart:
//
//     cell 900 bit 4    cell 909 bit 4    cell 918 bit 4    ...
//
// Compiled code would have to scatter those bits at every exit and gather them at every entry. So it
// keeps them side by side in a word of its own instead, outside the machine's memory, and storing x is
// one store. A row of such cells, with the words that stand for its changing bits, is a bundle.
//
// The cells are marked as stale for as long as they are bundled. The WebAssembly interpreter goes to
// the bits' homes too. Anything else has a cell refreshed before it reads, and tells of what it writes.
import type { Core } from '../../core.ts';
import { HOME_POSITION_BITS } from '../../interpreter/bundled-cells.ts';
import { Mark } from '../../memory.ts';
import type { LinearMemory } from '../../wasm/layout.ts';
import type { Constant } from '../ir/integers.ts';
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

export class Bundles {
  readonly #core: Core;
  readonly #linear: LinearMemory;
  readonly #assumptions: Assumptions;
  /** For each bundled cell, the cells of its bundle and its own homes, from its lowest bit up. */
  readonly #cells = new Map<
    number,
    { readonly row: readonly number[]; readonly homes: readonly Home[] }
  >();
  /** For each word, from the slot -1 down, the bits that stand for something. */
  readonly #usedBits: boolean[][] = [];
  /** Where the next list of homes goes. */
  #nextList: number;
  /** Cells whose bundle had to be dissolved. */
  readonly #unfit = new Set<number>();

  constructor(core: Core, linear: LinearMemory, assumptions: Assumptions) {
    this.#core = core;
    this.#linear = linear;
    this.#assumptions = assumptions;
    this.#nextList = linear.layout.homes;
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
    if (own === 0 || this.#isFull) return undefined;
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
    const spacing = Math.floor(wordSize / cells.length);
    const patched = cells.map((slot) => this.#patchedBits(slot));
    const homes = cells.map((): Home[] => []);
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
      });
    }

    cells.forEach((slot, at) => {
      this.#cells.set(slot, { row: cells, homes: homes[at] });
      this.#publish(slot, patched[at], homes[at]);
      this.noteWritten(slot, this.#assumptions.valueOf(slot));
      // The other two marks report any use of the cell that the bundle does not allow for.
      this.#assumptions.marks[slot] |= Mark.stale | Mark.baked | Mark.cached;
    });
  }

  /** Ends the bundle that a cell is in, if any. Returns its cells: all code that names them has to go. */
  dissolve(slot: number): readonly number[] {
    const row = this.#cells.get(slot)?.row ?? [];
    this.#unfit.add(slot);
    for (const cell of row) {
      this.refresh(cell);
      this.#assumptions.marks[cell] &= ~Mark.stale;
      this.#cells.delete(cell);
    }
    return row;
  }

  /** Brings a bundled cell up to date. */
  refresh(slot: number): void {
    const { bytes, layout } = this.#linear;
    for (const { position, word, bit } of this.homesOf(slot)!)
      this.#setBit(slot, position, (bytes[layout.addressOf(word) + (bit >> 3)] >> (bit & 7)) & 1);
  }

  refreshAll(): void {
    for (const slot of this.#cells.keys()) this.refresh(slot);
  }

  /** Passes a cell's new value on to the homes of its bits, if it has any. */
  noteWritten(slot: number, value: Constant): void {
    const { integers } = this.#assumptions;
    for (const { position, word, bit } of this.homesOf(slot) ?? [])
      this.#setBit(word, bit, integers.bit(integers.of(value), position));
  }

  get #isFull(): boolean {
    const { maxBundleWords, homesEnd } = this.#linear.layout;
    const largestBundle = this.#core.target.wordSize * (MAX_POSITIONS + 1) * 4;
    return this.#usedBits.length + 32 > maxBundleWords || this.#nextList + largestBundle > homesEnd;
  }

  /** Writes the list that the WebAssembly interpreter goes by. */
  #publish(slot: number, mask: number, homes: readonly Home[]): void {
    const linear = this.#linear;
    linear.set(linear.layout.homeLists, this.#nextList, slot);
    linear.set(this.#nextList, mask);
    homes.forEach(({ word, bit }, at) =>
      linear.set(this.#nextList, (~word << HOME_POSITION_BITS) | bit, at + 1),
    );
    this.#nextList += 4 * (homes.length + 1);
  }

  #setBit(slot: number, position: number, value: number): void {
    const { bytes, layout } = this.#linear;
    const byte = layout.addressOf(slot) + (position >> 3);
    bytes[byte] = (bytes[byte] & ~(1 << (position & 7))) | (value << (position & 7));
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

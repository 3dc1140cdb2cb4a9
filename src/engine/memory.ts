import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import type { Cells, Image } from '../image/image.ts';
import { UNBOUNDED } from '../machines/definition.ts';
import type { Target } from '../machines/target.ts';
import { compact } from './interpreter/arithmetic.ts';
import type { Place } from './events.ts';
import { Layout, LinearMemory } from './wasm/layout.ts';

export const DEFAULT_MEMORY_LIMIT = 2 ** 26;
/** Unbounded words live on the heap, and so cost far more each. */
const DEFAULT_UNBOUNDED_LIMIT = 2 ** 24;
export const MAX_MEMORY_LIMIT = 2 ** 28;
const FIRST_CAPACITY = 2 ** 12;
const GROWTH = 2;
/** From this size on, memory is made in linear memory at once, as moving it there would take a while. */
const LARGE_CAPACITY = 2 ** 17;
/** Outgrowing a linear memory costs all compiled code, so it has room for this much from the start. */
const MIN_RESERVED_CELLS = 2 ** 20;
const RESERVED_GROWTH = 4;

/** Bits of `Memory.marks`. */
export const Mark = {
  /** Compiled code takes it for a constant, all but the bits that are written one at a time. */
  baked: 1,
  /** Compiled code keeps it in a register for a while, so a computed address must not reach it. */
  cached: 2,
  watched: 4,
  breakpoint: 8,
  /** Compiled code starts here. */
  entry: 16,
  /** Compiled code reaches it both by name and through computed addresses. */
  shared: 32,
  /** Its real value is kept elsewhere. `Core.refresh` brings it up to date. */
  stale: 64,
  /** It is known to change, so it is never baked. */
  volatile: 128,
} as const;

/** Numbers up to 32 bits, and big integers above. Unbounded words are a mixture. */
export interface Slots {
  [slot: number]: number | bigint;
  readonly length: number;
}

/**
 * A machine's storage: the data store, the registers and then memory, as one array of slots.
 * It grows when an address beyond it is touched, and the arrays are then replaced. They are ordinary
 * ones at first, and views of WebAssembly's linear memory once a run has become long.
 */
export class Memory {
  /** The slot of cell 0. */
  readonly base: number;
  readonly limit: number;
  /** Cells that exist. An instruction that starts in the last one can still be fetched whole. */
  capacity: number;
  slots: Slots = [];
  marks = new Uint8Array();
  /** Where the slots and marks are, unless they are ordinary arrays. */
  linear: LinearMemory | undefined;
  /** Called before they leave a linear memory that has become too small. */
  onOutgrow: (() => void) | undefined;
  /** False where WebAssembly is missing, or cannot hold this machine. */
  #mayBeLinear: boolean;
  readonly #target: Target;

  constructor({ target, cells }: Image, limit: number | undefined) {
    const { dataCells = 0, registers = [] } = target.definition;
    this.#target = target;
    this.#mayBeLinear = typeof WebAssembly === 'object' && target.wordSize !== UNBOUNDED;
    this.base = dataCells + registers.length;
    const { memoryCells, wordSize } = target;
    const usual = wordSize === UNBOUNDED ? DEFAULT_UNBOUNDED_LIMIT : DEFAULT_MEMORY_LIMIT;
    this.limit = Math.min(limit ?? memoryCells ?? usual, memoryCells ?? Infinity);
    if (!Number.isInteger(this.limit) || this.limit < 1 || this.limit > MAX_MEMORY_LIMIT) {
      throw new UsageError(
        `the memory limit cannot be ${this.limit}`,
        `choose from 1 to ${MAX_MEMORY_LIMIT} cells`,
      );
    }
    if (cells.length > this.limit) {
      fail(`the image has ${cells.length} cells, and the memory limit is ${this.limit}`, {
        hint: 'raise the memory limit',
      });
    }
    this.capacity = Math.min(this.limit, FIRST_CAPACITY + Math.ceil(cells.length * 1.25));
    this.#allocate(false);
    this.copyIn(this.base, cells);
  }

  get slotCount(): number {
    return this.base + this.capacity + this.#target.cellsPerInstruction + 1;
  }

  /** Makes a cell below the limit exist. */
  reach(cell: number): void {
    if (cell < this.capacity) return;
    const { capacity } = this;
    this.capacity = Math.min(this.limit, Math.max(capacity * GROWTH, Math.ceil(cell * 1.25)));
    try {
      this.#allocate(false);
    } catch (error) {
      this.capacity = capacity;
      throw error;
    }
  }

  /** Moves to linear memory, if that is possible and has not happened yet. */
  makeLinear(): LinearMemory | undefined {
    if (!this.linear && this.#mayBeLinear) this.#allocate(true);
    return this.linear;
  }

  /** Makes the arrays as long as the capacity asks for, with their contents. */
  #allocate(wantsLinear: boolean): void {
    const { slots, marks, linear: before, slotCount } = this;
    let linear = before;
    if (!linear || this.capacity > linear.layout.reservedCells) {
      if (linear) this.onOutgrow?.();
      const isWorthIt = wantsLinear || before !== undefined || this.capacity >= LARGE_CAPACITY;
      linear = isWorthIt ? this.#reserve() : undefined;
    }
    const { cellBits } = this.#target;
    const slotBytes = cellBits === UNBOUNDED ? 0 : (slotCount * cellBits) / 8;
    const buffer = linear?.memory.buffer ?? new ArrayBuffer(slotBytes + slotCount);
    this.slots = this.#view(buffer, linear?.layout.slots ?? 0, slotCount);
    this.marks = new Uint8Array(buffer, linear?.layout.marks ?? slotBytes, slotCount);
    this.linear = linear;
    if (linear && linear === before) return;
    this.copyIn(0, slots);
    this.marks.set(marks);
  }

  #reserve(): LinearMemory | undefined {
    if (!this.#mayBeLinear) return undefined;
    const { wordSize, addressesPerCell, cellsPerInstruction } = this.#target;
    const addressable = Math.max(this.capacity, (GROWTH * 2 ** wordSize) / addressesPerCell);
    const wanted = Math.max(MIN_RESERVED_CELLS, this.capacity * RESERVED_GROWTH);
    // A power of two, so that a mask can keep any index inside it.
    const cells = 2 ** Math.ceil(Math.log2(Math.min(wanted, addressable, this.limit)));
    try {
      return new LinearMemory(new Layout(this.#target, cells, this.base + cellsPerInstruction + 1));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.#mayBeLinear = false;
      return undefined;
    }
  }

  #view(buffer: ArrayBuffer, offset: number, count: number): Slots {
    const { cellBits, addressing } = this.#target;
    if (addressing === 'byte') return new Uint8Array(buffer, offset, count);
    if (cellBits === 8) return new Int8Array(buffer, offset, count);
    if (cellBits === 16) return new Int16Array(buffer, offset, count);
    if (cellBits === 32) return new Int32Array(buffer, offset, count);
    if (cellBits === 64) return new BigInt64Array(buffer, offset, count);
    return Array.from({ length: count }, () => 0);
  }

  /** The values must be of the slots' own kind. */
  copyIn(slot: number, values: ArrayLike<number | bigint>): void {
    const { slots } = this;
    if (ArrayBuffer.isView(slots) && values.length > 0) {
      (slots as unknown as Int32Array).set(values as ArrayLike<number>, slot);
    } else {
      for (let at = 0; at < values.length; at++) slots[slot + at] = this.native(values[at]);
    }
  }

  /** A copy, of the slots' own kind. */
  copyOut(start: number, end: number): Slots {
    return (this.slots as Int32Array).slice(start, end);
  }

  /** Zeros stand for cells that do not exist yet. */
  cells(start: number, count: number): Cells {
    const existing = this.copyOut(this.base + start, this.base + start + count);
    if (this.#target.cellBits > 32) {
      // V8 keeps a very long array dense only if it grows by pushing, and makes each `BigInt(0)` anew.
      const words: bigint[] = [];
      for (let at = 0; at < count; at++) words.push(existing[at] ? BigInt(existing[at]) : 0n);
      return words;
    }
    const cells = new Int32Array(count);
    cells.set(existing as ArrayLike<number>);
    return cells;
  }

  /** The slot after the last one that is not zero. */
  usedSlots(): number {
    const { slots } = this;
    let end = slots.length;
    while (end > 0 && !slots[end - 1]) end--;
    return end;
  }

  /** A value in the slots' own kind. They wrap it when it is stored. */
  native(value: number | bigint): number | bigint {
    const { cellBits } = this.#target;
    if (cellBits === UNBOUNDED) return value === 0 ? 0 : compact(BigInt(value));
    if (cellBits > 32) return BigInt(value);
    return typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));
  }

  slotOf({ space, cell }: Place): number {
    return space === 'data' ? cell : this.base + cell;
  }

  placeOf(slot: number, bit: number | undefined): Place {
    const space = slot < this.base ? 'data' : 'memory';
    const cell = slot < this.base ? slot : slot - this.base;
    return bit === undefined ? { space, cell } : { space, cell, bit };
  }
}

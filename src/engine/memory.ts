import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import type { Cells, Image } from '../image/image.ts';
import { UNBOUNDED } from '../machines/definition.ts';
import type { Target } from '../machines/target.ts';
import { compact } from './interpreter/arithmetic.ts';
import type { Place } from './events.ts';

export const DEFAULT_MEMORY_LIMIT = 2 ** 26;
/** Unbounded words live on the heap, and so cost far more each. */
const DEFAULT_UNBOUNDED_LIMIT = 2 ** 24;
export const MAX_MEMORY_LIMIT = 2 ** 28;
const FIRST_CAPACITY = 2 ** 12;
const GROWTH = 4;

/** Bits of `Memory.marks`. */
export const Mark = {
  /** Compiled code takes it for a constant, all but its `volatileBits`. */
  baked: 1,
  /** Compiled code keeps it in a register for a while, so a computed address must not reach it. */
  cached: 2,
  watched: 4,
  breakpoint: 8,
  /** Compiled code starts here. */
  entry: 16,
  /** Compiled code reaches it both by name and through computed addresses. */
  shared: 32,
  /** Compiled code may have left its value in a note. `Core.refresh` works it out. */
  stale: 64,
} as const;

/** Numbers up to 32 bits, and big integers above. Unbounded words are a mixture. */
export interface Slots {
  [slot: number]: number | bigint;
  readonly length: number;
}

/**
 * A machine's storage: the data store, the registers and then memory, as one array of slots.
 * It grows when an address beyond it is touched, and the arrays are then replaced.
 */
export class Memory {
  /** The slot of cell 0. */
  readonly base: number;
  readonly limit: number;
  /** Cells that exist. An instruction that starts in the last one can still be fetched whole. */
  capacity: number;
  slots: Slots = [];
  marks = new Uint8Array();
  /** On a bit machine, the bits that are written one at a time, laid out like the slots. */
  volatileBits = new Uint8Array();
  /** How often each slot has been changed as a whole. */
  changes = new Uint8ClampedArray();
  /** For each cell, how often the instruction there has run, and the ways that it went. */
  profile = new Int32Array();
  /** Called before the arrays are replaced by growth. */
  onGrow: (() => void) | undefined;
  readonly #target: Target;

  constructor({ target, cells }: Image, limit: number | undefined) {
    const { dataCells = 0, registers = [] } = target.definition;
    this.#target = target;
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
    this.capacity = Math.min(this.limit, Math.max(FIRST_CAPACITY, cells.length * 2));
    this.#allocate();
    this.copyIn(this.base, cells);
  }

  get slotCount(): number {
    return this.base + this.capacity + this.#target.cellsPerInstruction + 1;
  }

  /** Makes a cell below the limit exist. */
  reach(cell: number): void {
    if (cell < this.capacity) return;
    this.onGrow?.();
    const { capacity } = this;
    this.capacity = Math.min(this.limit, Math.max(capacity * GROWTH, Math.ceil(cell * 1.25)));
    try {
      this.#allocate();
    } catch (error) {
      this.capacity = capacity;
      throw error;
    }
  }

  /** The room that the slots take in a buffer. */
  get slotBytes(): number {
    const { cellBits } = this.#target;
    return cellBits === UNBOUNDED ? 0 : (this.slotCount * cellBits) / 8;
  }

  /** Moves the slots, and after them the marks, to a place in a buffer of zeros. */
  moveTo(buffer: ArrayBuffer, offset: number): void {
    const { slots, marks } = this;
    this.slots = this.#view(buffer, offset, this.slotCount);
    this.marks = new Uint8Array(buffer, offset + this.slotBytes, this.slotCount);
    this.copyIn(0, slots);
    this.marks.set(marks);
  }

  #allocate(): void {
    const { volatileBits, changes, profile } = this;
    this.moveTo(new ArrayBuffer(this.slotBytes + this.slotCount), 0);
    this.volatileBits = new Uint8Array(this.#target.addressing === 'bit' ? this.slotBytes : 0);
    this.changes = new Uint8ClampedArray(this.slotCount);
    this.profile = new Int32Array(this.capacity * 2);
    this.volatileBits.set(volatileBits);
    this.changes.set(changes);
    this.profile.set(profile);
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
      return Array.from({ length: count }, (_, at) => BigInt(existing[at] ?? 0));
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

import type { Target } from '../../machines/target.ts';

const PAGE_BYTES = 1 << 16;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;

/** The `i32` fields at the start of linear memory, through which JavaScript and WebAssembly talk. */
export const Field = {
  pc: 0,
  previousPc: 4,
  /** The cells that exist. An address from here on needs `Core.reach`. */
  capacity: 8,
  /** A `Status`. */
  status: 12,
  /** The address of the next unit of input. From `inputEnd` to `inputLimit` they are all -1. */
  inputNext: 16,
  inputEnd: 20,
  inputLimit: 24,
  /** The address for the next unit of output. */
  outputNext: 28,
  /** The trace to go on with, or 0. It is negated if that trace has declined to run. */
  trace: 32,
  /** 1 when a trace has declined because a value has become common at its switch. */
  hasHotCase: 36,
  /** The entries of `Layout.hotQueue` that are in use. */
  hotCount: 40,
  compiledSteps: 44,
  /** Jumps from a trace to one in another module. */
  transfers: 48,
  imageCells: 52,
} as const;

/** Why WebAssembly returned. */
export const Status = {
  /** It has taken the steps that it was allowed. */
  fuel: 0,
  /** The next step needs the JavaScript interpreter. */
  slowStep: 1,
  /** The interpreter has come to the entry of a trace. Only the dispatcher sees this. */
  entry: 2,
  /** The next trace could take more steps than are left. */
  shortOfFuel: 3,
  /** A trace's guards have failed as often as the JIT would put up with. */
  guardFailures: 4,
  hotCase: 5,
} as const;

/** In units. The output buffer has as much room again, for what one step or trace adds. */
export const IO_BUFFER_UNITS = 1 << 12;
export const HOT_QUEUE_LENGTH = 1 << 12;
export const MAX_SWITCHES = 64;
/** A switch is a hash table of this many cases. Each is a key, and then a trace or a negated count. */
export const SWITCH_CASES = 1 << 13;

/**
 * What lies where in linear memory, as byte addresses. Every table has room for `reservedCells` from
 * the start, so memory can grow that far without anything moving. Untouched pages cost nothing.
 */
export class Layout {
  readonly reservedCells: number;
  readonly slotBytes: number;
  /** Words travel in the narrowest integer type that holds them. This is its size. */
  readonly laneBytes: number;
  readonly input: number;
  readonly output: number;
  /** Pairs of a PC that has become hot, and the PC before it. */
  readonly hotQueue: number;
  readonly slots: number;
  /** The words of bundles follow the slots, from this index on. The JIT calls them slots -1, -2 and so on. */
  readonly firstBundleSlot: number;
  readonly maxBundleWords: number;
  /** For each slot, the address of its list in `homes`; see `interpreter/bundled-cells.ts`. */
  readonly homeLists: number;
  readonly homes: number;
  readonly homesEnd: number;
  /** For each slot, a byte of `Mark`s. */
  readonly marks: number;
  /** For each slot, a byte that counts its changes until it is taken for volatile. */
  readonly changes: number;
  /** On a bit machine, the bits that have been written one at a time, laid out like the slots. */
  readonly writtenBits: number;
  /** For each cell, what `interpreter/profile.ts` describes. */
  readonly profile: number;
  /** For each cell, the trace that starts there. A number below 1 counts the jumps that found none. */
  readonly links: number;
  readonly maxTraces: number;
  /** For each trace: the most steps that it can take, its PC, and its module. */
  readonly minimumFuel: number;
  readonly tracePcs: number;
  readonly traceModules: number;
  /** For each trace, the guard failures that are left until the JIT is told. */
  readonly failuresLeft: number;
  readonly switches: number;
  readonly pages: number;

  /** Throws a `RangeError` if 32-bit addresses cannot reach it all. */
  constructor(target: Target, reservedCells: number, spareSlots: number) {
    const isBitMachine = target.addressing === 'bit';
    const slotCount = reservedCells + spareSlots;
    let free = 64;
    const take = (bytes: number): number => {
      const start = free;
      free += Math.ceil(bytes / 64) * 64;
      return start;
    };
    this.reservedCells = reservedCells;
    this.slotBytes = target.cellBits / 8;
    this.laneBytes = target.wordSize > 32 ? 8 : 4;
    this.maxBundleWords = isBitMachine ? 64 + (reservedCells >> 6) : 0;
    this.maxTraces = Math.min(2 ** 20, 2 ** 12 + (reservedCells >> 3));
    this.input = take(IO_BUFFER_UNITS * this.laneBytes);
    this.output = take(2 * IO_BUFFER_UNITS * this.laneBytes);
    this.hotQueue = take(HOT_QUEUE_LENGTH * 8);
    this.firstBundleSlot = slotCount;
    this.slots = take((slotCount + this.maxBundleWords) * this.slotBytes);
    this.homeLists = take(isBitMachine ? slotCount * 4 : 0);
    this.homes = take(this.maxBundleWords * 64);
    this.homesEnd = free;
    this.marks = take(slotCount + 8);
    this.changes = take(slotCount);
    this.writtenBits = take(isBitMachine ? slotCount * this.slotBytes : 0);
    this.profile = take(reservedCells * 4);
    this.links = take(reservedCells * 4);
    this.minimumFuel = take(this.maxTraces * 4);
    this.tracePcs = take(this.maxTraces * 4);
    this.traceModules = take(this.maxTraces * 4);
    this.failuresLeft = take(this.maxTraces * 4);
    this.switches = take(MAX_SWITCHES * SWITCH_CASES * 8);
    if (free > MAX_BYTES) throw new RangeError('the machine does not fit in linear memory');
    this.pages = Math.ceil(free / PAGE_BYTES);
  }

  addressOf(slot: number): number {
    return this.slots + (slot < 0 ? this.firstBundleSlot + ~slot : slot) * this.slotBytes;
  }
}

/** A machine's linear memory. */
export class LinearMemory {
  readonly layout: Layout;
  readonly memory: WebAssembly.Memory;
  readonly bytes: Uint8Array;
  readonly int32s: Int32Array;

  /** Throws a `RangeError` if the host has no room. */
  constructor(layout: Layout) {
    this.layout = layout;
    this.memory = new WebAssembly.Memory({ initial: layout.pages, maximum: layout.pages });
    this.bytes = new Uint8Array(this.memory.buffer);
    this.int32s = new Int32Array(this.memory.buffer);
  }

  /** An `i32`: a field, or an entry of a table. */
  get(address: number, index = 0): number {
    return this.int32s[(address >>> 2) + index];
  }

  set(address: number, value: number, index = 0): void {
    this.int32s[(address >>> 2) + index] = value;
  }
}

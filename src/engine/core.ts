import type { Cells, Image } from '../image/image.ts';
import { cellOfPc, type Target } from '../machines/target.ts';
import type { Observer, Place } from './events.ts';
import { MachineFault, MemoryLimitFault } from './fault.ts';
import type { Input } from './input.ts';
import { Mark, Memory } from './memory.ts';
import type { Output } from './output.ts';

/** Why a run handed control back. A fault is thrown instead. */
export type Pause = 'limit' | 'halt' | 'input' | 'breakpoint' | 'watch';

/** What the slow paths need of the JIT. */
export interface Compiler {
  refresh(slot: number): void;
  noteChange(slot: number, bit: number | undefined): void;
  noteWritten(slot: number, value: number | bigint): void;
}

/** The state that the interpreter and the JIT share, and the slow paths that both leave to it. */
export class Core {
  readonly target: Target;
  readonly imageSize: number;
  /** The image's own cells. The JIT goes by them only for guesses that it guards. */
  readonly initialCells: Cells;
  readonly memory: Memory;
  readonly input: Input;
  readonly output: Output;
  pc: number;
  /** The instruction that led to `pc`, to blame for a bad jump. */
  previousPc: number;
  /** Not initialised here, or V8 would take it for a small integer and later discard much code. */
  steps: number;

  observer: Observer | undefined;
  /** Executions of the instruction at each cell, while they are being counted. */
  counts: Float64Array | undefined;
  watches: readonly Place[] = [];
  /** The watched place that the last step wrote. */
  watchHit: Place | undefined;
  jit: Compiler | undefined;

  constructor(image: Image, input: Input, output: Output, memoryLimit: number | undefined) {
    this.target = image.target;
    this.imageSize = image.cells.length;
    this.initialCells = image.cells;
    this.memory = new Memory(image, memoryLimit);
    this.input = input;
    this.output = output;
    this.pc = this.target.definition.entry?.((cell) => Number(image.cells[cell] ?? 0)) ?? 0;
    this.previousPc = this.pc;
    this.steps = 0;
  }

  /** What running the instruction at `pc` would amount to. It changes nothing. */
  inspect(pc: number): 'run' | 'halt' | MachineFault {
    const { target, memory } = this;
    const { addressesPerCell, cellsPerInstruction, rules } = target;
    if (pc < 0) return 'halt';
    if (pc % addressesPerCell !== 0 && !rules.unalignedJumps) {
      return new MachineFault(`jump to ${pc}, which is not a multiple of the word size`, true);
    }
    const cell = cellOfPc(target, pc);
    if (cell >= this.imageSize && rules.pastEnd !== 'run') {
      const end = memory.base + cell + cellsPerInstruction + (pc % addressesPerCell === 0 ? 0 : 1);
      let isBlank = true;
      for (let slot = memory.base + cell; slot < end && slot < memory.slots.length; slot++) {
        if (memory.slots[slot]) isBlank = false;
      }
      if (isBlank && rules.pastEnd === 'halt') return 'halt';
      if (isBlank || cell >= memory.limit) {
        return new MachineFault(`ran past the end of the program, to address ${pc}`, true);
      }
    }
    if (cell < memory.limit) return 'run';
    return this.beyondMemory(`jump to ${pc}, which`, true);
  }

  /** The slow path before an instruction outside the image. It may replace memory's arrays. */
  approach(pc: number, stepsLeft: number): Pause | undefined {
    const verdict = this.inspect(pc);
    if (verdict === 'halt') return 'halt';
    if (stepsLeft === 0) return 'limit';
    if (verdict !== 'run') throw verdict;
    this.reach(cellOfPc(this.target, pc), pc);
    return undefined;
  }

  /** The slow path before touching a cell that does not exist. It replaces memory's arrays. */
  reach(cell: number, address: number | bigint): void {
    if (cell < 0) throw new MachineFault(`the address ${address} is negative`);
    if (cell >= this.memory.limit) throw this.beyondMemory(`the address ${address}`, false);
    try {
      this.memory.reach(cell);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new MachineFault(
        `there is not enough memory on this computer to reach the address ${address}`,
      );
    }
  }

  /** A real RAM has the size that it has, so only our own limit comes with advice to raise it. */
  beyondMemory(subject: string, blamesJump: boolean): MachineFault {
    const { limit } = this.memory;
    return limit === this.target.memoryCells
      ? new MachineFault(`${subject} lies beyond the memory of ${limit} cells`, blamesJump)
      : new MemoryLimitFault(
          `${subject} lies beyond the memory limit of ${limit} cells`,
          blamesJump,
        );
  }

  refuseData(address: number | bigint): never {
    const last = (this.target.definition.dataCells ?? 0) - 1;
    throw new MachineFault(`the data address ${address} is not between 0 and ${last}`);
  }

  refuse(message: string): never {
    throw new MachineFault(message);
  }

  /** The slow path before using a stale slot. */
  refresh(slot: number): void {
    this.jit!.refresh(slot);
  }

  /** The slow path before a step writes to a marked slot. `value` is all that the slot will hold. */
  noteWrite(slot: number, bit: number | undefined, value: number | bigint): void {
    const { marks, slots } = this.memory;
    if (marks[slot] & Mark.baked && slots[slot] !== value) {
      this.jit!.noteChange(slot, bit);
      this.jit!.noteWritten(slot, value);
    }
    if (!(this.memory.marks[slot] & Mark.watched)) return;
    this.watchHit ??= this.watches.find(
      (place) =>
        this.memory.slotOf(place) === slot &&
        (place.bit === undefined || bit === undefined || place.bit === bit),
    );
  }

  observeRead(slot: number, bit: number | undefined, value: number | bigint): void {
    this.observer?.read?.(this.memory.placeOf(slot, bit), BigInt(value));
  }

  /** Called after the write, with the slot's earlier value. */
  observeWrite(slot: number, bit: number | undefined, before: number | bigint): void {
    const part = (word: number | bigint): bigint =>
      bit === undefined ? BigInt(word) : (BigInt(word) >> BigInt(bit)) & 1n;
    this.observer?.write?.(
      this.memory.placeOf(slot, bit),
      part(this.memory.slots[slot]),
      part(before),
    );
  }

  /** Makes room to count every cell that exists, and returns the counts. */
  growCounts(): Float64Array {
    const counts = new Float64Array(this.memory.capacity);
    counts.set(this.counts ?? []);
    return (this.counts = counts);
  }
}

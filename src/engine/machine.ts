import { UsageError } from '../diagnostics/diagnostic.ts';
import { checkOptions } from '../diagnostics/options.ts';
import { setting } from '../diagnostics/settings.ts';
import type { Cells, Image } from '../image/image.ts';
import { behaviourOf } from '../machines/recorder.ts';
import { cellOfPc, pcOfCell, type Target } from '../machines/target.ts';
import { Core, type Pause } from './core.ts';
import { CustomRunner } from './custom/runner.ts';
import type { Observer, Place, Stop } from './events.ts';
import { MachineFault, MemoryLimitFault } from './fault.ts';
import { Input, type IoFormat } from './input.ts';
import type { Policy } from './jit/control/policy.ts';
import { Mark, type Slots } from './memory.ts';
import { Output, type OutputListener, type OutputState } from './output.ts';
import { previewStep, type Preview } from './preview.ts';
import { Runner, type Engine } from './runner.ts';
import { noStatistics, type JitStatistics } from './statistics.ts';

export interface MachineOptions {
  /** `auto` interprets until compiling pays; `jit` compiles at first sight, for tests. */
  readonly engine?: Engine;
  /** All of the input. Without it, call `supplyInput` and `endInput`. */
  readonly input?: Uint8Array | string;
  readonly onOutput?: OutputListener;
  readonly io?: IoFormat;
  /** In cells. */
  readonly memoryLimit?: number;
  /** Keep input that has been read, so that `restore` can rewind it. */
  readonly keepInput?: boolean;
  /** Gets each trace that the JIT makes, as text for people to read. */
  readonly onTrace?: (text: string) => void;
  /** @internal For tests, which force the moments at which the tiers hand over. */
  readonly policy?: Partial<Policy>;
}

const OPTION_RULES = {
  engine: ['auto', 'interpreter', 'jit'],
  input: 'any',
  onOutput: 'function',
  io: ['bytes', 'decimal', 'bits'],
  memoryLimit: 'any',
  keepInput: 'boolean',
  onTrace: 'function',
} as const;

/** A machine's whole state, for `restore`. */
export interface Snapshot {
  readonly steps: number;
  /** Roughly the memory that it holds on to. */
  readonly bytes: number;
  /** @internal */
  readonly pc: number;
  /** @internal */
  readonly previousPc: number;
  /** @internal */
  readonly slots: Slots;
  /** @internal */
  readonly inputPosition: number;
  /** @internal */
  readonly output: OutputState;
}

/** `runFor` looks at the clock about this often. */
const SLICE_MILLISECONDS = 2;
/** Node loads its clock on first use, which takes longer than these steps. Most short programs end sooner. */
const UNTIMED_STEPS = 1 << 14;
const FIRST_SLICE_STEPS = 1 << 10;
/** Compiling makes slices slow whatever their length, and they must stay longer than a trace. */
const MIN_JIT_SLICE_STEPS = 1 << 18;

/** A program loaded into memory, ready to run or step. */
export class Machine {
  readonly target: Target;
  readonly imageSize: number;
  readonly #core: Core;
  readonly #runner: Runner | CustomRunner;
  readonly #layout: Pick<Image, 'addresses' | 'entry'>;
  #breakpointSlots: number[] = [];
  #sliceSteps = FIRST_SLICE_STEPS;

  constructor(image: Image, options: MachineOptions = {}) {
    checkOptions(options, OPTION_RULES);
    const { target } = image;
    const { engine = 'auto', keepInput = false } = options;
    const { io = target.definition.defaultIo ?? 'bytes' } = options;
    behaviourOf(target); // A faulty definition is refused here, not in the middle of a run.
    this.target = target;
    this.imageSize = image.cells.length;
    this.#layout = { addresses: image.addresses, entry: image.entry };
    const words = target.definition.words?.create(target.options);
    if (words && io !== 'bytes') {
      throw new UsageError(
        `${target.definition.name} spells its input and output in its own way`,
        `${setting('machines')} describes its options`,
      );
    }
    const input = new Input(target, io, keepInput, words?.parse);
    this.#core = new Core(
      image,
      input,
      new Output(target, io, options.onOutput),
      options.memoryLimit,
    );
    this.#runner = words
      ? new CustomRunner(this.#core, image, words)
      : new Runner(this.#core, { engine, onTrace: options.onTrace, policy: options.policy });
    if (options.input !== undefined) {
      this.supplyInput(options.input);
      this.endInput();
    }
  }

  /** The address of the next instruction. It is negative after most halts. */
  get pc(): number {
    return this.#core.pc;
  }

  set pc(address: number) {
    if (!Number.isInteger(address)) throw new UsageError(`${address} is not an address`);
    this.#core.pc = this.#core.previousPc = address;
  }

  get steps(): number {
    return this.#core.steps;
  }

  /** What the JIT has done so far. */
  get statistics(): JitStatistics {
    const now = this.#runner instanceof Runner ? this.#runner.statistics : noStatistics();
    return { ...now, milliseconds: { ...now.milliseconds } };
  }

  supplyInput(input: Uint8Array | string): void {
    this.#core.input.supply(typeof input === 'string' ? new TextEncoder().encode(input) : input);
  }

  /** Forgets the last bytes supplied, as far as they are unread. */
  takeBackInput(count: number): void {
    this.#core.input.takeBack(count);
  }

  endInput(): void {
    this.#core.input.end();
  }

  /** Takes at most this many further steps. It never stops at a breakpoint before the first. */
  run(maxSteps = Infinity): Stop {
    return this.#run(maxSteps, undefined);
  }

  #run(maxSteps: number, deadline: number | undefined): Stop {
    if (!(maxSteps >= 0)) throw new UsageError(`${maxSteps} is not a number of steps`);
    const core = this.#core;
    core.watchHit = undefined;
    try {
      return this.#stopFor(this.#runner.run(Math.floor(maxSteps), deadline));
    } catch (error) {
      if (!(error instanceof MachineFault)) throw error;
      const pc = error.blamesJump ? core.previousPc : core.pc;
      const fault = { message: error.message, pc };
      if (!(error instanceof MemoryLimitFault)) return { reason: 'fault', fault };
      return { reason: 'fault', fault: { ...fault, isPastMemoryLimit: true } };
    } finally {
      core.output.flush();
    }
  }

  #stopFor(pause: Pause): Stop {
    const place = this.#core.watchHit;
    if (pause !== 'watch') return { reason: pause };
    return { reason: 'watch', place: place! };
  }

  /** Like `run`, but returns undefined when about this much time has passed. */
  runFor(milliseconds: number, maxSteps = Infinity): Stop | undefined {
    const lastStep = this.steps + maxSteps;
    if (this.steps < UNTIMED_STEPS && this.#runner instanceof Runner && !this.#core.observer) {
      const stop = this.run(Math.min(maxSteps, UNTIMED_STEPS));
      if (stop.reason !== 'limit' || this.steps >= lastStep) return stop;
    }
    const deadline = performance.now() + milliseconds;
    for (let now = deadline - milliseconds; ;) {
      const [firstStep, slice] = [this.steps, Math.min(this.#sliceSteps, lastStep - this.steps)];
      const stop = this.#run(slice, firstStep + slice < lastStep ? deadline : undefined);
      if (stop.reason !== 'limit' || this.steps >= lastStep) return stop;
      const elapsed = performance.now() - now;
      now += elapsed;
      if (elapsed < SLICE_MILLISECONDS && this.steps - firstStep > slice / 2) this.#sliceSteps *= 2;
      else if (elapsed > SLICE_MILLISECONDS * 4)
        this.#sliceSteps = Math.max(
          this.#core.jit ? MIN_JIT_SLICE_STEPS : 1,
          Math.floor(slice / 2),
        );
      if (now >= deadline) return undefined;
    }
  }

  step(): Stop {
    return this.run(1);
  }

  /** What the next step would do, without taking it. */
  preview(): Preview {
    this.#runner.refreshAll();
    return previewStep(this.#core, this.#runner instanceof CustomRunner ? this.#runner : undefined);
  }

  /** A cell by its index, which on a bit machine is its address divided by the word size. */
  read(cell: number): bigint {
    return this.#readSlot(this.#memorySlot(cell));
  }

  write(cell: number, value: number | bigint): void {
    this.writeCells(cell, [value]);
  }

  readCells(start: number, count: number): Cells {
    this.#memorySlot(start);
    this.#runner.refreshAll();
    return this.#core.memory.cells(start, count);
  }

  writeCells(start: number, values: ArrayLike<number | bigint>): void {
    if (values.length === 0) return;
    const first = this.#memorySlot(start);
    this.#memorySlot(start + values.length - 1);
    this.#core.memory.reach(start + values.length - 1);
    for (let at = 0; at < values.length; at++) this.#writeSlot(first + at, values[at]);
  }

  /** A cell of the separate data store. The registers follow it. */
  readData(cell: number): bigint {
    return this.#readSlot(this.#dataSlot(cell));
  }

  writeData(cell: number, value: number | bigint): void {
    this.#writeSlot(this.#dataSlot(cell), value);
  }

  register(name: string): bigint {
    return this.#readSlot(this.#registerSlot(name));
  }

  setRegister(name: string, value: number | bigint): void {
    this.#writeSlot(this.#registerSlot(name), value);
  }

  /** Memory up to the end of the image or the last cell that is not zero, whichever is further. */
  dump(): Image {
    const { memory } = this.#core;
    this.#runner.refreshAll();
    const length = Math.max(this.imageSize, memory.usedSlots() - memory.base);
    return { target: this.target, cells: memory.cells(0, length), ...this.#layout };
  }

  /**
   * @internal The same, but at 64 bits its cells are a typed array, which needs no room on the heap.
   * They can only be indexed and counted.
   */
  dumpCompactly(): Image {
    if (this.target.cellBits !== 64) return this.dump();
    const { memory } = this.#core;
    this.#runner.refreshAll();
    const end = Math.max(memory.base + this.imageSize, memory.usedSlots());
    return {
      target: this.target,
      cells: memory.copyOut(memory.base, end) as Cells,
      ...this.#layout,
    };
  }

  snapshot(): Snapshot {
    const { memory, steps, pc, previousPc, input, output } = this.#core;
    this.#runner.refreshAll();
    const slots = memory.copyOut(0, memory.usedSlots());
    const bytes = (slots.length * Math.min(this.target.cellBits, 256)) / 8;
    return {
      steps,
      bytes,
      pc,
      previousPc,
      slots,
      inputPosition: input.position,
      output: output.state,
    };
  }

  /** Goes back, or forward again, to a snapshot of this machine. Compiled code that still holds is kept. */
  restore(snapshot: Snapshot): void {
    const core = this.#core;
    core.input.seek(snapshot.inputPosition);
    this.#runner.refreshAll();
    const { slots } = core.memory;
    const zero = core.memory.native(0);
    const end = Math.max(snapshot.slots.length, core.memory.usedSlots());
    for (let slot = 0; slot < end; slot++) {
      const value = slot < snapshot.slots.length ? snapshot.slots[slot] : zero;
      if (slots[slot] !== value) this.#runner.overwrite(slot, value);
    }
    core.steps = snapshot.steps;
    core.pc = snapshot.pc;
    core.previousPc = snapshot.previousPc;
    core.output.state = snapshot.output;
  }

  /** Replaces the breakpoints. Compiled code keeps its speed between them. */
  setBreakpoints(pcs: Iterable<number>): void {
    const slots = Array.from(pcs, (pc) => this.#existingSlot(cellOfPc(this.target, pc)));
    this.#runner.moveMark(Mark.breakpoint, this.#breakpointSlots, slots);
    this.#breakpointSlots = slots;
  }

  /** Replaces the places at which a write stops the run. */
  setWatches(places: Iterable<Place>): void {
    const core = this.#core;
    const watches = [...places];
    const slotOf = ({ space, cell }: Place): number =>
      space === 'data' ? this.#dataSlot(cell) : this.#existingSlot(cell);
    this.#runner.moveMark(Mark.watched, core.watches.map(slotOf), watches.map(slotOf));
    core.watches = watches;
  }

  observe(observer: Observer | undefined): void {
    this.#core.observer = observer;
  }

  /** Starts counting from zero, in the interpreter. The result tells how often each PC has run. */
  countExecutions(): () => Map<number, number> {
    this.#core.counts = new Float64Array(this.imageSize);
    return () => {
      const counts = new Map<number, number>();
      this.#core.counts?.forEach((count, cell) => {
        if (count > 0) counts.set(pcOfCell(this.target, cell), count);
      });
      return counts;
    };
  }

  #readSlot(slot: number): bigint {
    if (this.#runner instanceof Runner) this.#runner.refresh(slot);
    else this.#runner.refreshAll();
    return BigInt(this.#core.memory.slots[slot] ?? 0);
  }

  #writeSlot(slot: number, value: number | bigint): void {
    this.#runner.overwrite(slot, this.#core.memory.native(value));
  }

  #memorySlot(cell: number): number {
    const { base, limit } = this.#core.memory;
    if (Number.isInteger(cell) && cell >= 0 && cell < limit) return base + cell;
    throw new UsageError(`there is no cell ${cell}`, `cells run from 0 to ${limit - 1}`);
  }

  #existingSlot(cell: number): number {
    const slot = this.#memorySlot(cell);
    this.#core.memory.reach(cell);
    return slot;
  }

  #dataSlot(cell: number): number {
    if (Number.isInteger(cell) && cell >= 0 && cell < this.#core.memory.base) return cell;
    throw new UsageError(`${this.target.definition.name} has no data cell ${cell}`);
  }

  #registerSlot(name: string): number {
    const { registers = [], dataCells = 0, name: machine } = this.target.definition;
    if (registers.includes(name)) return dataCells + registers.indexOf(name);
    throw new UsageError(`${machine} has no register '${name}'`);
  }
}

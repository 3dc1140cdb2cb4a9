// The compiled traces: which there are, which are linked, and which must go when a slot changes.
import { cellOfPc } from '../../../machines/target.ts';
import type { Core } from '../../core.ts';
import { Mark } from '../../memory.ts';
import type { JitStatistics } from '../../statistics.ts';
import type { Runtime } from '../../wasm/runtime.ts';
import type { Gap } from '../wasm/emit.ts';
import { Linker } from '../wasm/linker.ts';
import { Entry, type CompiledTrace } from './entry.ts';
import { Dependents, type Footprint } from './footprint.ts';

/** What a module costs whatever its size, as bytes of code. */
const MODULE_BYTES = 2000;

export class CodeCache {
  readonly #core: Core;
  readonly #runtime: Runtime;
  readonly #statistics: JitStatistics;
  readonly #transfersPerRelinkedByte: number;
  /** Called when an entry has lost its trace. */
  readonly #onLoss: (entry: Entry) => void;
  readonly #linker: Linker;
  /** The entries without a context, by PC. */
  readonly #entries = new Map<number, Entry>();
  readonly #dependents = new Dependents<CompiledTrace>();
  readonly #live = new Set<CompiledTrace>();
  #liveBytes = 0;
  /** Traces that are not linked yet, and the step at which the first of them was added. */
  #unlinked: CompiledTrace[] = [];
  #unlinkedSince = 0;
  /** Jumps from one module to another, since all code was last linked as one. */
  #transfers = 0;

  constructor(
    core: Core,
    runtime: Runtime,
    statistics: JitStatistics,
    transfersPerRelinkedByte: number,
    onLoss: (entry: Entry) => void,
  ) {
    this.#core = core;
    this.#runtime = runtime;
    this.#statistics = statistics;
    this.#transfersPerRelinkedByte = transfersPerRelinkedByte;
    this.#onLoss = onLoss;
    this.#linker = new Linker(core.target, runtime, (gap, firstId) =>
      this.#successorOf(gap, firstId),
    );
  }

  get liveCount(): number {
    return this.#live.size;
  }

  get unlinkedCount(): number {
    return this.#unlinked.length;
  }

  /** The steps since the oldest trace that waits for linking was added. */
  get stepsUnlinked(): number {
    return Math.abs(this.#core.steps - this.#unlinkedSince);
  }

  /** Half of the ids stay free, so that linking everything again is seldom forced. */
  get isFull(): boolean {
    return this.#live.size >= this.#runtime.linear.layout.maxTraces / 2;
  }

  /** Whether jumps between modules have cost about as much as linking everything again would. */
  get isFragmented(): boolean {
    const cost = (this.#liveBytes + MODULE_BYTES) * this.#transfersPerRelinkedByte;
    return this.#linker.modules > 1 && this.#transfers > cost;
  }

  noteTransfers(count: number): void {
    this.#transfers += count;
  }

  findEntry(pc: number): Entry | undefined {
    return this.#entries.get(pc);
  }

  /** Makes the entry if need be. Undefined if no trace can start at that PC. */
  entryAt(pc: number): Entry | undefined {
    let entry = this.#entries.get(pc);
    if (entry) return entry;
    const { target, memory } = this.#core;
    const cell = cellOfPc(target, pc);
    if (pc < 0 || pc % target.addressesPerCell !== 0 || cell >= memory.capacity) return undefined;
    this.#entries.set(pc, (entry = new Entry(pc, this.#runtime.linear.layout.links + cell * 4)));
    return entry;
  }

  traceWithId(id: number): CompiledTrace {
    return this.#linker.traceWithId(id);
  }

  /** Whether some trace passes through the instruction at an entry. */
  covers(entry: Entry): boolean {
    return this.#dependents.hasAny(this.#slotOf(entry));
  }

  /** If the entry has a linked trace already, that goes on serving until this one is linked. */
  add(trace: CompiledTrace, footprint: Footprint): void {
    const { entry } = trace;
    const earlier = entry.trace;
    entry.trace = trace;
    if (earlier?.id === 0) this.#drop(earlier);
    else entry.replaced = earlier;
    this.#dependents.add(trace, footprint);
    this.#live.add(trace);
    this.#liveBytes += trace.code.bytes.length;
    if (this.#unlinked.push(trace) === 1) this.#unlinkedSince = this.#core.steps;
    this.#statistics.tracesMade++;
    this.#statistics.codeBytes += trace.code.bytes.length;
  }

  /** Drops the traces that rely on a slot, linked or not, or those of them that `isAffected` picks. */
  dropDependents(slot: number, isAffected?: (trace: CompiledTrace) => boolean): void {
    for (const trace of this.#dependents.of(slot))
      if (isAffected?.(trace) ?? true) this.#drop(trace);
  }

  /** Makes the traces that wait into a module. Throws if the host refuses it. */
  link(): void {
    let traces = this.#unlinked.filter(({ isLive }) => isLive);
    this.#unlinked = [];
    for (const { entry } of traces) if (entry.replaced) this.#drop(entry.replaced);
    if (this.isFragmented || !this.#linker.hasRoomFor(traces.length)) {
      this.#linker.clear();
      this.#transfers = 0;
      traces = [...this.#live];
    }
    if (traces.length === 0) return;
    this.#linker.link(traces);
    const { marks } = this.#core.memory;
    for (const { entry } of traces)
      if (entry.key === undefined) marks[this.#slotOf(entry)] |= Mark.entry;
    this.#statistics.modules++;
  }

  #drop(trace: CompiledTrace): void {
    if (!trace.isLive) return;
    const { entry } = trace;
    if (trace.id > 0 && entry.key === undefined)
      this.#core.memory.marks[this.#slotOf(entry)] &= ~Mark.entry;
    trace.isLive = false;
    this.#linker.unlink(trace);
    this.#live.delete(trace);
    this.#liveBytes -= trace.code.bytes.length;
    this.#statistics.tracesDropped++;
    if (entry.replaced === trace) entry.replaced = undefined;
    if (entry.trace !== trace) return;
    entry.trace = undefined;
    if (entry.replaced) this.#drop(entry.replaced);
    this.#onLoss(entry);
  }

  /** The trace at an exit's target, or the most special version of it that the exit is sure to select. */
  #successorOf({ to, context }: Gap, firstId: number): CompiledTrace | undefined {
    let successor: CompiledTrace | undefined;
    for (let entry = this.#entries.get(to!); entry;) {
      if (entry.trace && entry.trace.id >= firstId) successor = entry.trace;
      const value = entry.switch && context.get(entry.switch.slot);
      entry = value === undefined ? undefined : entry.switch!.cases.get(value);
    }
    return successor;
  }

  #slotOf({ pc }: Entry): number {
    return this.#core.memory.base + cellOfPc(this.#core.target, pc);
  }
}

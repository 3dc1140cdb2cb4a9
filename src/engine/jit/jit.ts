// The JIT decides what to record, when to link it and when to drop it.
//
// The interpreter reports places that have become hot. Each gets an entry, and waits in a queue. The
// hottest is recorded first, and the places that its exits lead to join the queue if they are warm. So
// the hot part of a program is compiled ahead of the run, in a few batches, and each batch is a module.
//
// A trace is dropped when something that it relies on changes, whether it has been linked yet or not.
import { cellOfPc } from '../../machines/target.ts';
import type { Compiler, Core } from '../core.ts';
import { heatIn, isMergePoint } from '../interpreter/profile.ts';
import { Mark } from '../memory.ts';
import type { JitStatistics } from '../statistics.ts';
import { FROM_COMPILED_CODE } from '../wasm/dispatcher.ts';
import { Field, MAX_SWITCHES, SWITCH_CASES, type LinearMemory } from '../wasm/layout.ts';
import type { Runtime } from '../wasm/runtime.ts';
import { Assumptions, type Change } from './control/assumptions.ts';
import { Bundles } from './control/bundles.ts';
import { Entry, type CompiledTrace } from './control/entry.ts';
import { Dependents } from './control/footprint.ts';
import { presentState, removeCauseOfFailure } from './control/guard-failure.ts';
import type { Policy } from './control/policy.ts';
import { findProgramCounter } from './control/program-counter.ts';
import { Queue } from './control/queue.ts';
import type { Evaluator } from './ir/evaluate.ts';
import { isNode } from './ir/node.ts';
import { printTrace } from './ir/print.ts';
import type { Trace } from './ir/trace.ts';
import { violationsIn } from './ir/verify.ts';
import { asSubroutine } from './record/inline.ts';
import { TraceRecorder, type Recording } from './record/record.ts';
import { stepProgramOf } from './record/step-program.ts';
import { emitTrace, type Gap, type TraceCode } from './wasm/emit.ts';
import { Linker } from './wasm/linker.ts';

/** Switches within switches: an interpreter that runs an interpreter. */
const MAX_CONTEXT = 2;
const MAX_CASES = 2048;
/** A subroutine whose code is longer than this many bytes is called, and not inlined. */
const MAX_INLINED_BYTES = 600;
/** A callee is recorded before its caller, to this depth. */
const MAX_CALLEE_DEPTH = 4;
/** Code that some trace passes through needs this many reports before it gets an entry of its own. */
const REPORTS_WHEN_COVERED = 64;
const MIN_ROOT_STEPS = 8;
const MAX_REMEDIES = 8;
/** What a module costs whatever its size, as bytes of code. */
const MODULE_BYTES = 2000;

export interface JitOptions {
  readonly policy: Policy;
  readonly statistics: JitStatistics;
  readonly onTrace: ((text: string) => void) | undefined;
}

export class Jit implements Compiler {
  readonly #core: Core;
  readonly #linear: LinearMemory;
  readonly #options: JitOptions;
  readonly #assumptions: Assumptions;
  readonly #bundles: Bundles | undefined;
  readonly #recorder: TraceRecorder;
  readonly #linker: Linker;
  readonly #dependents = new Dependents<CompiledTrace>();
  /** The entries without a context, by PC. */
  readonly #entries = new Map<number, Entry>();
  readonly #queue = new Queue();
  readonly #live = new Set<CompiledTrace>();
  #liveBytes = 0;
  /** Traces that are not linked yet, and the step at which the first of them was recorded. */
  #unlinked: CompiledTrace[] = [];
  #unlinkedSince = 0;
  #transfers = 0;
  #switches = 0;

  constructor(core: Core, runtime: Runtime, options: JitOptions) {
    const { linear } = runtime;
    const assumptions = new Assumptions(core, linear, (slot, how) => this.#invalidate(slot, how));
    this.#core = core;
    this.#linear = linear;
    this.#options = options;
    this.#assumptions = assumptions;
    this.#bundles =
      core.target.addressing === 'bit' ? new Bundles(core, linear, assumptions) : undefined;
    this.#linker = new Linker(core.target, runtime, (gap, isInModule) =>
      this.#successorOf(gap, isInModule),
    );
    this.#recorder = new TraceRecorder({
      core,
      reservedCells: linear.layout.reservedCells,
      program: stepProgramOf(core.target),
      assumptions,
      bundles: this.#bundles,
      dropDependents: (slot) => this.#dropDependents(slot),
      subroutineAt: (pc) => {
        const entry = this.#entries.get(pc);
        return entry?.recordings ? entry.trace?.subroutine : 'unknown';
      },
    });
  }

  /** Whether anything has been recorded, so that the interpreter has to heed the marks. */
  get hasMarks(): boolean {
    return this.#recorder.attempts > 0;
  }

  get hasQueued(): boolean {
    return this.#queue.size > 0;
  }

  get unlinkedCount(): number {
    return this.#unlinked.length;
  }

  get liveCount(): number {
    return this.#live.size;
  }

  refresh(slot: number): void {
    this.#bundles!.refresh(slot);
  }

  /** Brings all of memory up to date. */
  refreshAll(): void {
    this.#bundles?.refreshAll();
  }

  noteWritten(slot: number, value: number | bigint): void {
    this.#bundles?.noteWritten(slot, value);
  }

  /** Something other than compiled code is about to change a slot that is baked in. */
  noteChange(slot: number, bit: number | undefined): void {
    const assumptions = this.#assumptions;
    if (bit !== undefined && assumptions.isBitVolatile(slot, bit)) return;
    // A counter gains a bit with each doubling, and would cost its traces every time.
    if (bit === undefined || !assumptions.isCode(slot)) assumptions.makeVolatile(slot);
    else assumptions.makeBitVolatile(slot, bit);
  }

  /** These slots have gained a breakpoint or a watch. */
  noteStops(slots: readonly number[]): void {
    for (const slot of slots) this.#dropDependents(slot);
  }

  noteTransfers(count: number): void {
    this.#transfers += count;
  }

  /** Leaves memory whole, and without the marks that only this JIT's code needed. */
  close(): void {
    this.refreshAll();
    const { marks } = this.#core.memory;
    const own = Mark.baked | Mark.cached | Mark.entry | Mark.stale;
    for (let slot = 0; slot < marks.length; slot++) if (marks[slot] & own) marks[slot] &= ~own;
  }

  /** Queues the places that WebAssembly has reported as hot. */
  collectReports(): void {
    const linear = this.#linear;
    const { hotQueue } = linear.layout;
    for (let at = 0; at < linear.get(Field.hotCount); at++)
      this.report(linear.get(hotQueue, 2 * at), linear.get(hotQueue, 2 * at + 1));
    linear.set(Field.hotCount, 0);
  }

  report(pc: number, previousPc: number): void {
    const entry = this.#entryAt(pc);
    if (!entry || entry.trace) return;
    entry.isJumpedTo ||= previousPc === FROM_COMPILED_CODE;
    // Every loop and every subroutine starts where paths meet, and the rest is reached from there.
    const isHead = entry.isJumpedTo || isMergePoint(this.#assumptions.profileAt(pc));
    if (!isHead && ++entry.reports < REPORTS_WHEN_COVERED) return;
    // An entry that has come to nothing before waits longer each time.
    if (++entry.reports < 2 ** (entry.recordings - 2)) return;
    this.#queue.add(entry, Math.max(this.#heatOf(pc), this.#options.policy.hotCount));
  }

  /** Records the hottest entry that waits. */
  recordNext(): void {
    const entry = this.#queue.take();
    if (!entry || entry.trace || this.#live.size >= this.#linear.layout.maxTraces / 2) return;
    const { target, memory } = this.#core;
    const isCovered =
      !entry.isJumpedTo && this.#dependents.hasAny(memory.base + cellOfPc(target, entry.pc));
    if (!isCovered || entry.reports >= REPORTS_WHEN_COVERED) this.#compile(entry, 0);
  }

  /** The machine stands at the entry of a trace whose guards have failed too often. */
  learnFromFailure(mayCompile: boolean): void {
    const trace = this.#linker.traceWithId(-this.#linear.get(Field.trace));
    const { entry } = trace;
    this.#linear.set(this.#linear.layout.failuresLeft, trace.patience, trace.id);
    if (!mayCompile) return;
    let recording = this.#record(entry);
    for (let tries = 0; recording && tries < MAX_REMEDIES; tries++) {
      const { capacity } = this.#core.memory;
      if (
        !removeCauseOfFailure(
          entry,
          recording.trace.root,
          this.#present(),
          this.#assumptions,
          capacity,
        )
      )
        break;
      recording = this.#record(entry);
    }
    const code = recording && this.#emit(entry, recording.trace);
    if (trace.isLive && (!code || isSameCode(code, trace.code))) {
      trace.patience = Math.min(trace.patience * 4, 2 ** 30);
      return this.#linear.set(this.#linear.layout.failuresLeft, trace.patience, trace.id);
    }
    // The old trace goes on serving until the new one is linked.
    if (recording) this.#install(entry, recording, code!);
  }

  /** The machine stands at a switch, whose cell holds a value that has become common. */
  addCase(): void {
    const linear = this.#linear;
    const parent = this.#linker.traceWithId(-linear.get(Field.trace)).entry;
    const { slot, table, cases } = parent.switch!;
    const value = this.#assumptions.valueOf(slot);
    const key = Number(BigInt.asIntN(32, BigInt(value)));
    const link =
      table + 8 * ((key >>> Math.log2(this.#core.target.addressesPerCell)) % SWITCH_CASES) + 4;
    linear.set(Field.hasHotCase, 0);
    linear.set(link, 0);
    if (!cases.has(value) && cases.size < MAX_CASES) {
      const entry = new Entry(parent.pc, link, new Map(parent.context).set(slot, value), key);
      entry.isJumpedTo = true;
      for (const busy of parent.busy) entry.busy.add(busy);
      cases.set(value, entry);
    }
    const entry = cases.get(value);
    if (!entry || entry.trace || ++entry.reports < 2 ** (entry.recordings - 2)) return;
    this.#queue.add(entry, this.#options.policy.visitsPerCase);
  }

  /** Whether jumps between modules have cost about as much as linking everything again would. */
  get isFragmented(): boolean {
    const cost = (this.#liveBytes + MODULE_BYTES) * this.#options.policy.transfersPerRelinkedByte;
    return this.#linker.modules > 1 && this.#transfers > cost;
  }

  get mayLink(): boolean {
    return this.#core.steps - this.#unlinkedSince >= this.#options.policy.stepsBeforeLinking;
  }

  /** Makes the traces that wait into a module. Throws if the host refuses it. */
  link(): void {
    const { statistics } = this.#options;
    const start = performance.now();
    let traces = this.#unlinked.filter(
      ({ isLive, entry }, at, all) => isLive && entry.trace === all[at],
    );
    for (const { entry } of traces) if (entry.replaced) this.#drop(entry.replaced);
    if (this.isFragmented || !this.#linker.hasRoomFor(traces.length)) {
      this.#linker.clear();
      this.#transfers = 0;
      traces = [...this.#live];
    }
    this.#unlinked = [];
    if (traces.length === 0) return;
    this.#linker.link(traces);
    const { target, memory } = this.#core;
    for (const { entry } of traces)
      if (entry.key === undefined)
        this.#assumptions.marks[memory.base + cellOfPc(target, entry.pc)] |= Mark.entry;
    statistics.modules++;
    statistics.milliseconds.linking += performance.now() - start;
  }

  #entryAt(pc: number): Entry | undefined {
    let entry = this.#entries.get(pc);
    if (entry) return entry;
    const { target, memory } = this.#core;
    const cell = cellOfPc(target, pc);
    if (pc < 0 || pc % target.addressesPerCell !== 0 || cell >= memory.capacity) return undefined;
    this.#entries.set(pc, (entry = new Entry(pc, this.#linear.layout.links + cell * 4)));
    return entry;
  }

  #heatOf(pc: number): number {
    return heatIn(this.#assumptions.profileAt(pc));
  }

  #compile(entry: Entry, depth: number): void {
    entry.reports = 0;
    entry.recordings++;
    let recording = this.#record(entry);
    const callees = (depth < MAX_CALLEE_DEPTH && recording?.possibleCallees) || [];
    for (const pc of callees) {
      const callee = this.#entryAt(pc);
      if (callee?.recordings !== 0) continue;
      callee.isCalled = true;
      this.#compile(callee, depth + 1);
    }
    // Recording those may also have changed what this one relied on.
    if (callees.length > 0) recording = this.#record(entry);
    if (!recording) return;
    // The inside of a subroutine's loop is best left to the trace of the whole subroutine.
    const isFragment =
      recording.trace.maxSteps < MIN_ROOT_STEPS &&
      recording.trace.exits.every(({ to }) => isNode(to));
    if (isFragment && this.#bundles && !entry.isJumpedTo && depth === 0 && entry.recordings < 4)
      return;
    this.#considerSwitch(entry, recording.trace);
    this.#install(entry, recording, this.#emit(entry, recording.trace));
  }

  #record(entry: Entry): Recording | undefined {
    const { policy, statistics } = this.#options;
    const start = performance.now();
    const usual = this.#bundles ? policy.bitLimits : policy.wordLimits;
    const recording = this.#recorder.record(
      entry,
      entry.context.size > 0 ? policy.caseLimits : usual,
    );
    statistics.recordedSteps = this.#recorder.attempts;
    statistics.milliseconds.recording += performance.now() - start;
    return recording;
  }

  #emit({ switch: dispatch }: Entry, trace: Trace): TraceCode {
    const { policy, statistics } = this.#options;
    const start = performance.now();
    const test = dispatch && { ...dispatch, hotCount: policy.visitsPerCase };
    const code = emitTrace(trace, this.#core.target, this.#linear.layout, test);
    statistics.milliseconds.emitting += performance.now() - start;
    return code;
  }

  #install(entry: Entry, recording: Recording, code: TraceCode): void {
    const { policy, statistics, onTrace } = this.#options;
    const { trace, footprint, hasComputedAccess, busyAtExits } = recording;
    onTrace?.(printTrace(trace, entry.context));
    if (policy.verifies) this.#verify(entry, recording);
    const patience = (entry.trace?.patience ?? policy.failures / 2) * 2;
    const { maxSteps, exits } = trace;
    const isShort =
      code.bytes.length <= MAX_INLINED_BYTES && !entry.switch && entry.key === undefined;
    const subroutine = isShort ? asSubroutine(trace, footprint) : undefined;
    const compiled = {
      entry,
      code,
      maxSteps,
      hasComputedAccess,
      subroutine,
      patience,
      id: 0,
      isLive: true,
    };
    if (entry.trace?.id === 0) this.#drop(entry.trace);
    entry.replaced = entry.trace ?? entry.replaced;
    entry.trace = compiled;
    this.#dependents.add(compiled, footprint);
    this.#live.add(compiled);
    this.#liveBytes += code.bytes.length;
    if (this.#unlinked.push(compiled) === 1) this.#unlinkedSince = this.#core.steps;
    statistics.tracesMade++;
    statistics.codeBytes += code.bytes.length;

    exits.forEach(({ to }, at) => {
      const successor = isNode(to) ? undefined : this.#entryAt(to);
      if (!successor || successor.recordings > 0) return;
      for (const slot of busyAtExits[at]) successor.busy.add(slot);
      successor.isJumpedTo = true;
      const heat = this.#heatOf(successor.pc);
      if (heat >= policy.warmCount) this.#queue.add(successor, heat);
    });
  }

  #verify(entry: Entry, { trace, footprint }: Recording): void {
    const assumptions = this.#assumptions;
    const violations = violationsIn(trace, {
      marksOf: (slot) => assumptions.marks[slot],
      isSteady: (slot) => assumptions.isSteady(slot),
      isInFootprint: (slot) => footprint.has(slot),
    });
    if (violations.length > 0)
      throw new Error(
        `a trace is unsound: ${violations.join('; ')}\n${printTrace(trace, entry.context)}`,
      );
  }

  #considerSwitch(entry: Entry, trace: Trace): void {
    const { target, memory } = this.#core;
    if (entry.switch || entry.context.size === MAX_CONTEXT || this.#switches === MAX_SWITCHES)
      return;
    // A pointer that is spread over several cells has no one value.
    if (target.cellBits !== target.wordSize) return;
    const slot = findProgramCounter(
      trace,
      this.#assumptions,
      () => this.#present(),
      memory.capacity,
    );
    if (slot === undefined || this.#bundles?.homesOf(slot)) return;
    this.#assumptions.programCounters.add(slot);
    const table = this.#linear.layout.switches + this.#switches++ * SWITCH_CASES * 8;
    entry.switch = { slot, table, cases: new Map() };
  }

  #present(): Evaluator {
    return presentState(this.#core, this.#linear, this.#assumptions);
  }

  /** The entry at an exit's target, or the most special version of it that the exit is sure to select. */
  #successorOf(
    { to, context }: Gap,
    isInModule: (trace: CompiledTrace) => boolean,
  ): CompiledTrace | undefined {
    let successor: CompiledTrace | undefined;
    for (let entry = this.#entries.get(to); entry;) {
      if (entry.trace && isInModule(entry.trace)) successor = entry.trace;
      const value = entry.switch && context.get(entry.switch.slot);
      entry = value === undefined ? undefined : entry.switch!.cases.get(value);
    }
    return successor;
  }

  #invalidate(slot: number, change: Change): void {
    const assumptions = this.#assumptions;
    if (this.#bundles?.homesOf(slot)) {
      if (change === 'volatile' && !assumptions.isVolatile(slot))
        assumptions.marks[slot] |= Mark.baked;
      else for (const cell of this.#bundles.dissolve(slot)) this.#dropDependents(cell);
    }
    if (change === 'volatile') return this.#dropDependents(slot);
    // Code without computed addresses is right whether the slot is shared or not.
    for (const trace of this.#dependents.of(slot)) if (trace.hasComputedAccess) this.#drop(trace);
  }

  #dropDependents(slot: number): void {
    this.#recorder.invalidate(slot);
    for (const trace of this.#dependents.of(slot)) this.#drop(trace);
  }

  #drop(trace: CompiledTrace): void {
    const { entry } = trace;
    if (entry.replaced === trace) entry.replaced = undefined;
    if (!trace.isLive) return;
    const wasLinked = trace.id > 0;
    trace.isLive = false;
    this.#linker.unlink(trace);
    this.#live.delete(trace);
    this.#liveBytes -= trace.code.bytes.length;
    this.#options.statistics.tracesDropped++;
    if (wasLinked && entry.key === undefined) {
      const { target, memory } = this.#core;
      this.#assumptions.marks[memory.base + cellOfPc(target, entry.pc)] &= ~Mark.entry;
    }
    if (entry.trace !== trace) return;
    entry.trace = undefined;
    if (entry.replaced) this.#drop(entry.replaced);
    if (entry.recordings < 4 && this.#options.policy.isBudgeted)
      this.#queue.add(entry, this.#heatOf(entry.pc));
  }
}

function isSameCode(a: TraceCode, b: TraceCode): boolean {
  return (
    a.bytes.length === b.bytes.length &&
    a.bytes.every((byte, at) => byte === b.bytes[at]) &&
    a.gaps.every(({ to }, at) => to === b.gaps[at].to)
  );
}

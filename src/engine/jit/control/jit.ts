// The JIT decides what to record, and passes each trace through the stages:
//
//     record/   follows the machine's steps on symbolic values, and keeps their net effect
//     ir/       those values, and the trace that is made of them
//     wasm/     writes a trace as WebAssembly, and links batches of them into modules
//
// The interpreter reports places that have become hot. Each gets an entry, and waits in a queue. The
// hottest is recorded first, and the places that its exits lead to join the queue if they are warm. So
// the hot part of a program is compiled ahead of the run, in a few batches.
//
// Take a loop that calls a division. The division's inner loop is reported first, as it runs most often.
// Its exit leads to the rest of the routine, which ends in a computed jump. The interpreter takes over
// there, and when that has happened often, the place after the call is reported. From it the exits lead
// round the caller's loop and back into the division, and now no step is left to the interpreter.
import type { Compiler, Core } from '../../core.ts';
import { heatIn } from '../../interpreter/profile.ts';
import { Mark } from '../../memory.ts';
import type { JitStatistics } from '../../statistics.ts';
import { FROM_COMPILED_CODE } from '../../wasm/dispatcher.ts';
import { Field, type LinearMemory } from '../../wasm/layout.ts';
import type { Runtime } from '../../wasm/runtime.ts';
import { isNode } from '../ir/node.ts';
import { printTrace } from '../ir/print.ts';
import type { Trace } from '../ir/trace.ts';
import { violationsIn } from '../ir/verify.ts';
import { asSubroutine } from '../record/inline.ts';
import { TraceRecorder, type Recording } from '../record/record.ts';
import { stepProgramOf } from '../record/step-program.ts';
import { emitTrace, isSameCode, type TraceCode } from '../wasm/emit.ts';
import { Assumptions, type Change } from './assumptions.ts';
import { Bundles } from './bundles.ts';
import { CodeCache } from './code-cache.ts';
import type { CompiledTrace, Entry } from './entry.ts';
import { presentState, removeCauseOfFailure } from './guard-failure.ts';
import type { Policy } from './policy.ts';
import { Queue } from './queue.ts';
import { Switches } from './switches.ts';

/** A subroutine whose code is longer than this many bytes is called, and not inlined. */
const MAX_INLINED_BYTES = 600;
/** A callee is recorded before its caller, to this depth. */
const MAX_CALLEE_DEPTH = 4;
/** A place that makes a poor start, such as the middle of another trace, needs this many reports. */
const REPORTS_FOR_POOR_START = 64;
/** On a bit machine, a trace that is shorter than this and ends in a computed jump is a poor start too. */
const MIN_ROOT_STEPS = 8;
/** An entry that has been recorded more often than this waits twice as long each further time. */
const FREE_RECORDINGS = 3;
/** While there is no time to mend a trace, its failures should not keep interrupting the run. */
const FAILURES_WHEN_POOR = 5000;
const MAX_REMEDIES = 8;

export interface JitOptions {
  readonly policy: Policy;
  readonly statistics: JitStatistics;
  readonly onTrace: ((text: string) => void) | undefined;
}

export class Jit implements Compiler {
  readonly cache: CodeCache;
  readonly #core: Core;
  readonly #linear: LinearMemory;
  readonly #options: JitOptions;
  readonly #assumptions: Assumptions;
  readonly #bundles: Bundles | undefined;
  readonly #switches: Switches;
  readonly #recorder: TraceRecorder;
  readonly #queue = new Queue();

  constructor(core: Core, runtime: Runtime, options: JitOptions) {
    const { linear } = runtime;
    const { policy, statistics } = options;
    const assumptions = new Assumptions(core, linear, (slot, how) => this.#invalidate(slot, how));
    const bundles =
      core.target.addressing === 'bit' ? new Bundles(core, linear, assumptions) : undefined;
    this.#core = core;
    this.#linear = linear;
    this.#options = options;
    this.#assumptions = assumptions;
    this.#bundles = bundles;
    this.#switches = new Switches(core, linear, assumptions, bundles);
    this.cache = new CodeCache(
      core,
      runtime,
      statistics,
      policy.transfersPerRelinkedByte,
      (entry) => {
        if (policy.isBudgeted && entry.recordings <= FREE_RECORDINGS)
          this.#queue.add(entry, this.#heatOf(entry));
      },
    );
    this.#recorder = new TraceRecorder({
      core,
      reservedCells: linear.layout.reservedCells,
      program: stepProgramOf(core.target),
      assumptions,
      bundles,
      dropDependents: (slot) => this.#dropDependents(slot),
      isEntry: (pc) => {
        const entry = this.cache.findEntry(pc);
        return entry !== undefined && (entry.isJumpedTo || entry.trace !== undefined);
      },
      stepsOfTraceAt: (pc) => this.cache.findEntry(pc)?.trace?.maxSteps ?? 0,
      subroutineAt: (pc) => {
        const entry = this.cache.findEntry(pc);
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

  /** Something other than compiled code is changing a slot that is baked in. */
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
    const entry = this.cache.entryAt(pc);
    if (!entry || entry.trace) return;
    // Until the trace that covers a place is linked, a subroutine that the interpreter has called returns there.
    const isSettled =
      entry.coveredInModule < this.#options.statistics.modules || this.cache.unlinkedCount === 0;
    if (
      !isSettled ||
      (entry.coveredInModule >= 0 && this.hasQueued && previousPc !== FROM_COMPILED_CODE)
    )
      return;
    const isJumpedTo = previousPc === FROM_COMPILED_CODE;
    entry.isJumpedTo ||=
      isJumpedTo && (entry.coveredInModule >= 0 || !this.#options.policy.isBudgeted);
    // Every loop and every subroutine starts where paths meet, and the rest is reached from there.
    const isHead =
      isJumpedTo || entry.isJumpedTo || previousPc > pc || this.#assumptions.isMergePoint(pc);
    const heat = Math.max(this.#heatOf(entry), this.#options.policy.hotCount);
    this.#noteReport(entry, isHead ? 1 : REPORTS_FOR_POOR_START, heat);
  }

  /** The machine stands at a switch, whose cell holds a value that has become common. */
  reportCase(): void {
    const entry = this.#switches.presentCase(this.#declinedTrace().entry);
    this.#linear.set(Field.hasHotCase, 0);
    if (entry && !entry.trace) this.#noteReport(entry, 1, this.#options.policy.visitsPerCase);
  }

  /** Records the hottest entry that waits. */
  recordNext(): void {
    const entry = this.#queue.take();
    if (!entry || entry.trace || this.cache.isFull) return;
    const isPoorStart = !entry.isJumpedTo && this.cache.covers(entry);
    // Only reports from after the covering trace was made show that it does not serve.
    if (isPoorStart && entry.coveredInModule < 0) entry.reports = 0;
    if (!isPoorStart || entry.reports >= REPORTS_FOR_POOR_START) this.#compile(entry, 0);
    else entry.coveredInModule = this.#options.statistics.modules;
  }

  /** The machine stands at the entry of a trace whose guards have failed too often. */
  learnFromFailure(mayCompile: boolean): void {
    const trace = this.#declinedTrace();
    const { entry, id } = trace;
    const allow = (failures: number): void =>
      this.#linear.set(this.#linear.layout.failuresLeft, failures, id);
    // A trace that has been replaced is only waiting for the next link.
    if (!mayCompile || entry.trace !== trace)
      return allow(Math.max(trace.patience, FAILURES_WHEN_POOR));

    let recording = this.#record(entry);
    for (let tries = 0; recording && tries < MAX_REMEDIES; tries++) {
      const present = presentState(this.#core, this.#linear, this.#assumptions);
      const { capacity } = this.#core.memory;
      if (!removeCauseOfFailure(entry, recording.trace.root, present, this.#assumptions, capacity))
        break;
      recording = this.#record(entry);
    }
    const code = recording && this.#emit(entry, recording.trace);
    if (code && !(trace.isLive && isSameCode(code, trace.code)))
      this.#install(entry, recording!, code);
    else trace.patience = Math.min(trace.patience * 4, 2 ** 30);
    allow(trace.patience);
  }

  #declinedTrace(): CompiledTrace {
    return this.cache.traceWithId(-this.#linear.get(Field.trace));
  }

  #noteReport(entry: Entry, needed: number, heat: number): void {
    if (++entry.reports >= Math.max(needed, 2 ** (entry.recordings - FREE_RECORDINGS)))
      this.#queue.add(entry, heat);
  }

  #heatOf({ pc }: Entry): number {
    return heatIn(this.#assumptions.profileAt(pc));
  }

  #compile(entry: Entry, depth: number): void {
    entry.reports = 0;
    entry.recordings++;
    let recording = this.#record(entry);
    if (recording && depth < MAX_CALLEE_DEPTH && recording.possibleCallees.length > 0) {
      for (const pc of recording.possibleCallees) {
        const callee = this.cache.entryAt(pc);
        if (callee?.recordings !== 0) continue;
        callee.isCalled = true;
        this.#compile(callee, depth + 1);
      }
      recording = this.#record(entry);
    }
    if (!recording) return;
    const { trace } = recording;
    // The inside of a subroutine's loop is best left to the trace of the whole subroutine.
    const isFragment = trace.maxSteps < MIN_ROOT_STEPS && trace.exits.every(({ to }) => isNode(to));
    const mayWait =
      this.#bundles && !entry.isJumpedTo && !entry.isCalled && entry.recordings <= FREE_RECORDINGS;
    if (isFragment && mayWait) return;
    this.#switches.consider(entry, trace);
    this.#install(entry, recording, this.#emit(entry, trace));
  }

  #record(entry: Entry): Recording | undefined {
    const { policy, statistics } = this.#options;
    const start = performance.now();
    const usual = this.#bundles ? policy.bitLimits : policy.wordLimits;
    const { attempts } = this.#recorder;
    const recording = this.#recorder.record(
      entry,
      entry.context.size > 0 ? policy.caseLimits : usual,
    );
    statistics.recordedSteps += this.#recorder.attempts - attempts;
    statistics.milliseconds.recording += performance.now() - start;
    return recording;
  }

  #emit(entry: Entry, trace: Trace): TraceCode {
    const { policy, statistics } = this.#options;
    const start = performance.now();
    const dispatch = entry.switch && { ...entry.switch, hotCount: policy.visitsPerCase };
    const code = emitTrace(trace, this.#core.target, this.#linear.layout, dispatch);
    statistics.milliseconds.emitting += performance.now() - start;
    return code;
  }

  #install(entry: Entry, recording: Recording, code: TraceCode): void {
    const { policy, onTrace } = this.#options;
    const { trace, footprint, hasComputedAccess, busyAtExits } = recording;
    onTrace?.(printTrace(trace, entry.context));
    if (policy.verifies) this.#verify(entry, recording);
    const isShort =
      code.bytes.length <= MAX_INLINED_BYTES && !entry.switch && entry.key === undefined;
    const compiled = {
      entry,
      code,
      maxSteps: trace.maxSteps,
      hasComputedAccess,
      subroutine: isShort ? asSubroutine(trace, footprint) : undefined,
      patience: entry.trace ? Math.min(entry.trace.patience * 2, 2 ** 30) : policy.failures,
      id: 0,
      isLive: true,
    };
    this.cache.add(compiled, footprint);

    trace.exits.forEach(({ to }, at) => {
      const successor = isNode(to) ? undefined : this.cache.entryAt(to);
      if (!successor || successor.recordings > 0) return;
      for (const slot of busyAtExits[at]) successor.busy.add(slot);
      successor.isJumpedTo = true;
      const heat = this.#heatOf(successor);
      if (heat >= policy.warmCount) this.#queue.add(successor, heat);
    });
  }

  #verify(entry: Entry, { trace, footprint }: Recording): void {
    const assumptions = this.#assumptions;
    const violations = violationsIn(trace, {
      memoryBase: this.#core.memory.base,
      marksOf: (slot) => assumptions.marks[slot],
      isSteady: (slot) => assumptions.isSteady(slot),
      isInFootprint: (slot) => footprint.has(slot),
    });
    if (violations.length > 0)
      throw new Error(
        `a trace is unsound: ${violations.join('; ')}\n${printTrace(trace, entry.context)}`,
      );
  }

  #invalidate(slot: number, change: Change): void {
    const assumptions = this.#assumptions;
    if (this.#bundles?.homesOf(slot)) {
      // One more changing bit can stay in the cell itself. Anything else ends the bundle.
      if (change === 'volatile' && !assumptions.isVolatile(slot))
        assumptions.marks[slot] |= Mark.baked;
      else for (const cell of this.#bundles.dissolve(slot)) this.#dropDependents(cell);
    }
    if (change === 'volatile') this.#dropDependents(slot);
    // Code without computed addresses is right whether the slot is shared or not.
    else this.cache.dropDependents(slot, ({ hasComputedAccess }) => hasComputedAccess);
  }

  #dropDependents(slot: number): void {
    this.#recorder.invalidate(slot);
    this.cache.dropDependents(slot);
  }
}

// Turns batches of traces into modules, one function a trace.
//
// Traces pass the fuel on by tail calls, so the stack never grows. Within a module a trace calls the
// next directly, or for a computed jump through the module's own table. A jump to another module goes
// back to the dispatcher. Modules share no table, since the host copies a table for each instance.
//
// The host compiles each function when it is first called, and optimises those that become hot.
import { cellOfPc, type Target } from '../../../machines/target.ts';
import { cellAtPc } from '../../wasm/addressing.ts';
import { ByteWriter, I32, I32_OPCODES, I64, NO_RESULT, Opcode } from '../../wasm/binary.ts';
import { DROPPED } from '../../wasm/dispatcher.ts';
import { Field, type Layout } from '../../wasm/layout.ts';
import { ModuleWriter } from '../../wasm/module.ts';
import type { Runtime } from '../../wasm/runtime.ts';
import { callIndirect, i32, Locals, ret, when, type Code, type Local } from '../../wasm/syntax.ts';
import type { CompiledTrace } from '../control/entry.ts';
import { LEAVE, type Gap } from './emit.ts';
import { FUEL, STEPS } from './expressions.ts';

/** The functions before the first trace: `enter` and `leave`. */
const HELPERS = 2;

/** Whether the host has the tail calls that lead from one trace to the next. */
export function hasTailCalls(): boolean {
  const writer = new ModuleWriter();
  writer.addFunction(0, Uint8Array.of(0, Opcode.returnCall, 0, Opcode.end));
  return WebAssembly.validate(writer.finish('imported'));
}

/** Finds a trace that an exit is sure to lead to, among those whose ids are `firstId` or more. */
type SuccessorFinder = (gap: Gap, firstId: number) => CompiledTrace | undefined;

export class Linker {
  /** Since the last `clear`. */
  modules = 0;
  readonly #target: Target;
  readonly #runtime: Runtime;
  readonly #layout: Layout;
  readonly #successorOf: SuccessorFinder;
  /** By id. A link of 0 leads nowhere, so ids start at 1. */
  #traces: (CompiledTrace | undefined)[] = [undefined];
  readonly #body = new ByteWriter();

  constructor(target: Target, runtime: Runtime, successorOf: SuccessorFinder) {
    this.#target = target;
    this.#runtime = runtime;
    this.#layout = runtime.linear.layout;
    this.#successorOf = successorOf;
  }

  traceWithId(id: number): CompiledTrace {
    return this.#traces[id]!;
  }

  hasRoomFor(count: number): boolean {
    return this.#traces.length + count <= this.#layout.maxTraces;
  }

  /** Throws if the host refuses the module, and then nothing has changed but the traces' ids. */
  link(traces: readonly CompiledTrace[]): void {
    const { linear, table } = this.#runtime;
    const layout = this.#layout;
    const first = this.#traces.length;
    traces.forEach((trace, at) => (trace.id = first + at));
    const writer = new ModuleWriter();
    this.#addHelpers(writer, first, traces.length);
    for (const trace of traces)
      writer.addFunction(1, this.#functionOf(trace, first, traces.length));
    const module = new WebAssembly.Module(writer.finish({ firstInTable: HELPERS }));
    const { exports } = new WebAssembly.Instance(module, { env: { memory: linear.memory } });
    if (table.length === this.modules) table.grow(this.modules + 16);
    table.set(this.modules, exports.main);

    for (const trace of traces) {
      const { id, entry } = trace;
      this.#traces.push(trace);
      linear.set(layout.minimumFuel, trace.maxSteps, id);
      linear.set(layout.tracePcs, entry.pc, id);
      linear.set(layout.traceModules, this.modules, id);
      linear.set(layout.failuresLeft, trace.patience, id);
      linear.set(entry.link, id);
      if (entry.key !== undefined) linear.set(entry.link - 4, entry.key);
    }
    this.modules++;
  }

  unlink(trace: CompiledTrace): void {
    if (trace.id === 0) return;
    const { linear } = this.#runtime;
    linear.set(this.#layout.minimumFuel, DROPPED, trace.id);
    if (linear.get(trace.entry.link) === trace.id) linear.set(trace.entry.link, 0);
    trace.id = 0;
  }

  /** Unlinks every trace, and lets the modules go. */
  clear(): void {
    for (const trace of this.#traces) if (trace) this.unlink(trace);
    for (let module = 0; module < this.modules; module++) this.#runtime.table.set(module, null);
    this.#traces = [undefined];
    this.modules = 0;
  }

  #addHelpers(writer: ModuleWriter, first: number, count: number): void {
    const goTo = (fuel: Local, trace: Local): Code => [
      when(
        i32.ltU(i32.sub(trace.get, first), count),
        callIndirect(Opcode.returnCallIndirect, i32.sub(trace.get, first), fuel.get),
      ),
      when(i32.ltS(trace.get, 0), trace.set(0)),
      i32.store(Field.trace, trace.get),
      ret(fuel.get),
    ];
    const enter = new Locals(2);
    writer.addFunction(2, enter.encode(goTo(enter.parameters[0], enter.parameters[1])));

    const leave = new Locals(3);
    const [fuel, pc, previousPc] = leave.parameters;
    const [cell, trace] = [leave.add(), leave.add()];
    const body = [
      i32.store(Field.pc, pc.get),
      i32.store(Field.previousPc, previousPc.get),
      when(
        i32.ltU(cell.tee(cellAtPc(this.#target, pc.get, true)), this.#layout.reservedCells),
        trace.set(i32.load(this.#layout.links, i32.shl(cell.get, 2))),
      ),
      goTo(fuel, trace),
    ];
    writer.addFunction(3, leave.encode(body));
  }

  #functionOf(trace: CompiledTrace, first: number, count: number): Uint8Array {
    const { bytes, gaps, localCount } = trace.code;
    const { minimumFuel, laneBytes } = this.#layout;
    const out = this.#body;
    out.length = 0;
    out
      .byte(2)
      .byte(1)
      .byte(I32)
      .unsigned(localCount)
      .byte(laneBytes === 8 ? I64 : I32);
    out.byte(Opcode.block).byte(NO_RESULT);
    const successors = gaps.map((gap) => this.#directSuccessor(gap, first));
    // A loop costs a check of the stack each time round, so it is a plain block unless it is used.
    out.byte(successors.includes(trace) ? Opcode.loop : Opcode.block).byte(NO_RESULT);
    out
      .indexed(Opcode.localGet, FUEL)
      .i32(0)
      .memory(I32_OPCODES.load, minimumFuel + trace.id * 4);
    out.byte(I32_OPCODES.ltS).indexed(Opcode.brIf, 1);

    let copied = 0;
    gaps.forEach(({ offset, depth, to, from }, at) => {
      const successor = successors[at];
      out.append(bytes, copied, offset);
      copied = offset;
      if (successor === trace) out.indexed(Opcode.localSet, FUEL).indexed(Opcode.br, depth);
      else if (to === undefined) this.#writeComputedJump(from, first, count);
      else if (successor) out.indexed(Opcode.returnCall, HELPERS + successor.id - first);
      else out.i32(to).i32(from).indexed(Opcode.returnCall, LEAVE);
    });
    out.append(bytes, copied).byte(Opcode.end).byte(Opcode.end);
    out.i32(0).i32(-trace.id).memory(I32_OPCODES.store, Field.trace);
    return out.indexed(Opcode.localGet, FUEL).byte(Opcode.end).view();
  }

  /**
   * Each computed jump looks its target up itself, so that the processor can learn where that one jump
   * tends to go. It leaves to `leave` whatever is not a trace of this module inside the image.
   */
  #writeComputedJump(from: number, first: number, count: number): void {
    const out = this.#body;
    const { addressesPerCell, definition } = this.#target;
    const pc = (): ByteWriter => out.indexed(Opcode.localGet, STEPS);
    // Rotating puts the low bits of an unaligned PC at the top, so that it is out of range.
    const cell = (): ByteWriter =>
      addressesPerCell === 1 ? pc() : pc().i32(Math.log2(addressesPerCell)).byte(I32_OPCODES.rotr);
    const index = (): ByteWriter =>
      cell()
        .i32(2)
        .byte(I32_OPCODES.shl)
        .memory(I32_OPCODES.load, this.#layout.links)
        .i32(first)
        .byte(I32_OPCODES.sub);
    out.indexed(Opcode.localSet, STEPS).indexed(Opcode.localSet, FUEL);
    if (!definition.countsInstructions) {
      const cells = Math.min(
        this.#runtime.linear.get(Field.imageCells),
        2 ** 31 / addressesPerCell - 1,
      );
      cell().i32(cells).byte(I32_OPCODES.ltU).byte(Opcode.if).byte(NO_RESULT);
      index().i32(count).byte(I32_OPCODES.ltU).byte(Opcode.if).byte(NO_RESULT);
      out.indexed(Opcode.localGet, FUEL);
      index().indexed(Opcode.returnCallIndirect, 1).byte(0).byte(Opcode.end).byte(Opcode.end);
    }
    out.indexed(Opcode.localGet, FUEL);
    pc().i32(from).indexed(Opcode.returnCall, LEAVE);
  }

  /** A direct call does not say where it came from, so it must not lead to where a jump can be at fault. */
  #directSuccessor(gap: Gap, first: number): CompiledTrace | undefined {
    if (gap.to === undefined) return undefined;
    const imageCells = this.#runtime.linear.get(Field.imageCells);
    const isSafe =
      this.#target.rules.pastEnd === 'run' || cellOfPc(this.#target, gap.to) < imageCells;
    return isSafe ? this.#successorOf(gap, first) : undefined;
  }
}

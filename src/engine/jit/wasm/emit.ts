// Writes a trace as the body of a WebAssembly function, with a gap wherever an exit goes on to the
// next. The linker fills the gaps, so a trace can be linked again without being recorded again.
//
// The function takes the fuel, which is the number of steps that may still be taken:
//
//     block declined
//       loop again
//         if fuel < minimumFuel[id], go to declined            the linker writes these three lines
//         if a guard fails, go to declined
//         if (a fork's flag) { stores; fuel -= steps; GAP }
//         stores; fuel -= steps; GAP
//
// Where no guard follows, the stores that all exits below share are made once, before the fork.
import type { Target } from '../../../machines/target.ts';
import {
  ByteWriter,
  cellStoreOpcode,
  I32_OPCODES,
  I64_OPCODES,
  NO_RESULT,
  Opcode,
} from '../../wasm/binary.ts';
import { Field, IO_BUFFER_UNITS, SWITCH_CASES, type Layout } from '../../wasm/layout.ts';
import { isNode, type Word } from '../ir/node.ts';
import {
  eachNodeOnce,
  forEachWord,
  type Block,
  type Context,
  type Exit,
  type Guard,
  type Trace,
} from '../ir/trace.ts';
import { ExpressionWriter, FUEL, STEPS } from './expressions.ts';

/** The first two functions of every module: `enter(fuel, trace)` and `leave(fuel, pc, previousPc)`. */
export const ENTER = 0;
export const LEAVE = 1;

/** The place in a trace's code where it goes on. The fuel is on the stack. */
export interface Gap {
  readonly offset: number;
  /** The blocks that are open there, inside the loop. */
  readonly depth: number;
  /** Undefined if the PC is computed, and then that is on the stack too. */
  readonly to: number | undefined;
  readonly from: number;
  readonly context: Context;
}

export interface TraceCode {
  readonly bytes: Uint8Array;
  readonly gaps: readonly Gap[];
  /** The locals that hold words. */
  readonly localCount: number;
}

/** A test of one cell at the start of a trace, which goes to a special version for a common value. */
export interface SwitchCode {
  readonly slot: number;
  /** The address of its cases. */
  readonly table: number;
  /** The trace declines each time that a value without a version has come this often. */
  readonly hotCount: number;
}

const i32 = I32_OPCODES;
const NO_STORES: ReadonlyMap<number, Word> = new Map();
const out = new ByteWriter();

export function emitTrace(
  trace: Trace,
  target: Target,
  layout: Layout,
  dispatch: SwitchCode | undefined,
): TraceCode {
  return new TraceEmitter(target, layout).emit(trace, dispatch);
}

export function isSameCode(a: TraceCode, b: TraceCode): boolean {
  return (
    a.bytes.length === b.bytes.length &&
    a.bytes.every((byte, at) => byte === b.bytes[at]) &&
    a.gaps.length === b.gaps.length &&
    a.gaps.every(({ to }, at) => to === b.gaps[at].to)
  );
}

class TraceEmitter {
  readonly #target: Target;
  readonly #layout: Layout;
  readonly #words: ExpressionWriter;
  readonly #lane: typeof i32;
  readonly #gaps: Gap[] = [];
  #depth = 0;

  constructor(target: Target, layout: Layout) {
    this.#target = target;
    this.#layout = layout;
    this.#words = new ExpressionWriter(out, target, layout);
    this.#lane = layout.laneBytes === 8 ? I64_OPCODES : i32;
  }

  emit({ root }: Trace, dispatch: SwitchCode | undefined): TraceCode {
    out.length = 0;
    forEachWord(root, this.#words.announce);
    if (dispatch) this.#switch(dispatch);
    this.#words.inArm(() => this.#block(root, 0, false, NO_STORES));
    return { bytes: out.view().slice(), gaps: this.#gaps, localCount: this.#words.localCount };
  }

  /** `steps` are the certain ones so far, `isCounting` says that `STEPS` has more, and `done` has been stored. */
  #block(block: Block, steps: number, isCounting: boolean, done: ReadonlyMap<number, Word>): void {
    const words = this.#words;
    const { guards, stepTerms, end } = block;
    this.#guards(guards);
    stepTerms.forEach(({ count, weight }, at) => {
      const isFirst = at === 0 && !isCounting;
      if (!isFirst && at === 0) out.indexed(Opcode.localGet, STEPS);
      words.raw(count);
      words.toI32();
      if (weight !== 1) out.i32(weight).byte(i32.mul);
      if (!isFirst) out.byte(i32.add);
    });
    if (stepTerms.length > 0) out.indexed(Opcode.localSet, STEPS);
    const [certain, counts] = [steps + block.steps, isCounting || stepTerms.length > 0];

    const stores = commonStores(block);
    const rest = { ...block, guards: [], stepTerms: [] };
    this.#holdLoads(rest, stores, done, end.kind === 'exit' && end.orderedStores.length > 0);
    stores.forEach((value, slot) => {
      if (done.has(slot)) return;
      out.i32(0);
      this.#storeCell(value, slot);
    });
    if (end.kind === 'exit') return this.#exit(end, certain, counts);
    words.condition(end.flag, true);
    this.#ifThen(() => words.inArm(() => this.#block(end.yes, certain, counts, stores)));
    this.#block(end.no, certain, counts, stores);
  }

  /** Words are computed from memory as it was at the entry, so a load must come before the store to its slot. */
  #holdLoads(
    block: Block,
    stores: ReadonlyMap<number, Word>,
    done: ReadonlyMap<number, Word>,
    hasOrderedStores: boolean,
  ): void {
    if (stores.size === done.size && !hasOrderedStores) return;
    const words = this.#words;
    const loads: Parameters<typeof words.hold>[0][] = [];
    const visit = eachNodeOnce((node) => {
      if (node.local > 0) return false;
      const isLoad = node.operator === 'cell' || node.operator === 'load';
      if (isLoad && (hasOrderedStores || (node.operator === 'cell' && stores.has(node.place))))
        loads.push(node);
      return true;
    });
    forEachWord(block, visit, done);
    for (const node of loads.reverse()) words.hold(node);
  }

  #exit(exit: Exit, steps: number, isCounting: boolean): void {
    const words = this.#words;
    const { laneBytes } = this.#layout;
    for (const { base, index, value } of exit.orderedStores) {
      if (isNode(index)) words.offsetOf(index);
      else out.i32(0);
      const unsigned = isNode(index)
        ? 0
        : Number(BigInt.asUintN(this.#target.wordSize, BigInt(index)));
      this.#storeCell(value, base + unsigned);
    }
    exit.outputs.forEach((value, at) => {
      out.i32(0).memory(i32.load, Field.outputNext);
      words.signed(value);
      out.memory(this.#lane.store, at * laneBytes);
    });
    this.#advance(Field.outputNext, exit.outputs.length * laneBytes);

    out.indexed(Opcode.localGet, FUEL).i32(steps).byte(i32.sub);
    if (isCounting) out.indexed(Opcode.localGet, STEPS).byte(i32.sub);
    const { to, from, context } = exit;
    if (isNode(to)) {
      if (this.#target.rules.negativePc === 'wrap') words.unsigned(to);
      else words.signed(to);
      words.toI32();
    }
    this.#advance(Field.inputNext, exit.inputs * laneBytes);
    const known = isNode(to) ? undefined : to;
    this.#gaps.push({ offset: out.length, depth: this.#depth, to: known, from, context });
  }

  #advance(field: number, bytes: number): void {
    if (bytes > 0)
      out.i32(0).i32(0).memory(i32.load, field).i32(bytes).byte(i32.add).memory(i32.store, field);
  }

  /** The address is on the stack. */
  #storeCell(value: Word, slot: number): void {
    this.#words.raw(value);
    if (this.#layout.slotBytes < 8) this.#words.toI32();
    out.memory(cellStoreOpcode(this.#target.cellBits), this.#layout.addressOf(slot));
  }

  #guards(guards: readonly Guard[]): void {
    const words = this.#words;
    const lane = this.#lane;
    for (let at = 0; at < guards.length; at++) {
      const guard = guards[at];
      if (guard.kind === 'idle') {
        // One branch serves all of them.
        words.raw(guard.word);
        if (Number(guard.value) !== 0) {
          words.constant(guard.value);
          out.byte(lane.xor);
        }
        if (guards[at - 1]?.kind === 'idle') out.byte(lane.or);
        if (guards[at + 1]?.kind === 'idle') continue;
        if (lane !== i32) out.byte(lane.eqz).byte(i32.eqz);
      } else this.#failureOf(guard);
      this.#declineIf();
    }
  }

  /** An `i32` that is not 0 if the guard fails. */
  #failureOf(guard: Exclude<Guard, { kind: 'idle' }>): void {
    const words = this.#words;
    const { marks, output, laneBytes } = this.#layout;
    switch (guard.kind) {
      case 'bounds':
        words.unsigned(guard.word);
        out.i32(0).memory(i32.load, Field.capacity);
        words.toLane();
        return void out.byte(this.#lane.geU);
      case 'marks':
        words.checked.push(guard.word);
        words.unsigned(guard.word);
        words.toI32();
        return void out
          .memory(Opcode.i32Load8U, marks + guard.base)
          .i32(guard.marks)
          .byte(i32.and);
      case 'input':
        out.i32(0).memory(i32.load, guard.beforeEnd ? Field.inputEnd : Field.inputLimit);
        out
          .i32(0)
          .memory(i32.load, Field.inputNext)
          .i32(guard.units * laneBytes)
          .byte(i32.add);
        return void out.byte(i32.ltU);
      case 'output':
        out.i32(0).memory(i32.load, Field.outputNext);
        return void out.i32(output + IO_BUFFER_UNITS * laneBytes).byte(i32.geU);
      default:
        return words.condition(guard.word, false);
    }
  }

  /** A case is found by the low bits of its value, and has the whole value as its key. */
  #switch({ slot, table, hotCount }: SwitchCode): void {
    const value = (): unknown =>
      out.i32(0).memory(switchLoad(this.#target), this.#layout.addressOf(slot));
    const place = (): ByteWriter => out.indexed(Opcode.localGet, STEPS);
    const link = (): ByteWriter => place().memory(i32.load, table + 4);
    if (this.#layout.slotBytes === 8) {
      // Only the lower half is compared below.
      out
        .i32(0)
        .memory(i32.load, this.#layout.addressOf(slot) + 4)
        .byte(i32.eqz);
      out.byte(Opcode.if).byte(NO_RESULT);
      this.#depth++;
    }
    value();
    out.i32(Math.log2(this.#target.addressesPerCell)).byte(i32.shrU);
    out
      .i32(SWITCH_CASES - 1)
      .byte(i32.and)
      .i32(3)
      .byte(i32.shl)
      .indexed(Opcode.localSet, STEPS);
    link().i32(1).byte(i32.geS);
    this.#ifThen(() => {
      value();
      place().memory(i32.load, table).byte(i32.eq);
      this.#ifThen(() => {
        out.indexed(Opcode.localGet, FUEL);
        link().indexed(Opcode.returnCall, ENTER);
      });
    });
    link().i32(1).byte(i32.ltS);
    this.#ifThen(() => {
      place();
      link()
        .i32(1)
        .byte(i32.sub)
        .memory(i32.store, table + 4);
      link()
        .i32(1 - hotCount)
        .byte(i32.ltS);
      this.#ifThen(() => {
        out.i32(0).i32(1).memory(i32.store, Field.hasHotCase).i32(1);
        this.#declineIf();
      });
    });
    if (this.#layout.slotBytes === 8) {
      this.#depth--;
      out.byte(Opcode.end);
    }
  }

  #ifThen(body: () => void): void {
    out.byte(Opcode.if).byte(NO_RESULT);
    this.#depth++;
    body();
    this.#depth--;
    out.byte(Opcode.end);
  }

  #declineIf(): void {
    out.indexed(Opcode.brIf, this.#depth + 1);
  }
}

function switchLoad({ cellBits }: Target): number {
  return cellBits === 8 ? Opcode.i32Load8S : cellBits === 16 ? Opcode.i32Load16S : i32.load;
}

/** The stores that every exit below a block makes alike, or none if a guard is still to come. */
function commonStores({ end }: Block): ReadonlyMap<number, Word> {
  if (end.kind === 'exit') return end.stores;
  if (end.yes.guards.length > 0 || end.no.guards.length > 0) return NO_STORES;
  const [yes, no] = [commonStores(end.yes), commonStores(end.no)];
  const common = new Map<number, Word>();
  yes.forEach((value, slot) => {
    if (no.get(slot) === value) common.set(slot, value);
  });
  return common;
}

// What the WebAssembly interpreter does besides taking steps, for the debugger and for the JIT. None
// of it feeds the next step, so the processor does most of it while it waits for the step's loads.
import type { Target } from '../../machines/target.ts';
import { Mark } from '../memory.ts';
import { cellAtPc } from '../wasm/addressing.ts';
import { cellLoadOpcode, cellStoreOpcode, Opcode } from '../wasm/binary.ts';
import { Field, HOT_QUEUE_LENGTH, type Layout } from '../wasm/layout.ts';
import {
  block,
  br,
  brIf,
  i32,
  load,
  store,
  when,
  type Code,
  type IntegerType,
  type Label,
  type Local,
  type Locals,
} from '../wasm/syntax.ts';
import { BundledCells } from './bundled-cells.ts';
import { HEAT_SHIFT, PATH_BITS, PREDECESSOR_BITS } from './profile.ts';

export interface Instruments {
  /** Heed the marks: breakpoints, watches, and what compiled code relies on. */
  readonly marked: boolean;
  /**
   * Also gather what the JIT needs to know, and report an instruction each time that it has run this
   * often. It is a power of two, or 0 for no profile.
   */
  readonly hotCount: number;
}

/** A cell that has changed fewer times than this was being set up, and still counts as a constant. */
const VOLATILE_CHANGES = 4;

/** Adds to the queue from which the JIT takes its work. When that is full, the report is lost. */
export function reportHot({ hotQueue }: Layout, pc: Code, previousPc: Code): Code {
  const count = i32.load(Field.hotCount);
  return when(
    i32.ltU(count, HOT_QUEUE_LENGTH),
    i32.store(hotQueue, pc, i32.shl(count, 3)),
    i32.store(hotQueue + 4, previousPc, i32.shl(count, 3)),
    i32.store(Field.hotCount, i32.add(count, 1)),
  );
}

export class Instrumentation {
  readonly #target: Target;
  readonly #layout: Layout;
  readonly #isMarked: boolean;
  readonly #hotCount: number;
  readonly #lane: IntegerType;
  /** Only the cells of a bit machine can be stale. */
  readonly #stale: number;
  readonly #bundled: BundledCells;
  readonly #scratch: Local;

  constructor(
    target: Target,
    layout: Layout,
    { marked, hotCount }: Instruments,
    locals: Locals,
    lane: IntegerType,
  ) {
    this.#target = target;
    this.#layout = layout;
    this.#isMarked = marked;
    this.#hotCount = hotCount;
    this.#lane = lane;
    this.#stale = target.addressing === 'bit' ? Mark.stale : 0;
    this.#bundled = new BundledCells(target, layout, locals, lane);
    this.#scratch = locals.add();
  }

  /**
   * One load tests the marks of up to four of the instruction's cells. With `givesUpIfStale`, the step
   * needs no `beforeLoad` for its operands.
   */
  beforeStep(
    slot: Code,
    stopMarks: Code,
    giveUp: Label,
    atEntry: Code,
    givesUpIfStale: boolean,
  ): Code {
    if (!this.#isMarked) return [];
    const { cellsPerInstruction, rules } = this.#target;
    const cells = cellsPerInstruction + Number(rules.unalignedJumps);
    const stale = givesUpIfStale ? this.#stale : 0;
    const staleFrom = (first: number): number =>
      Math.imul(stale, 0x01010101 >>> (8 * Math.max(0, first + 4 - cells)));
    const found = this.#scratch;
    const code = [
      when(
        found.tee(i32.and(i32.load(this.#layout.marks, slot), i32.or(stopMarks, staleFrom(0)))),
        when(i32.eq(i32.and(found.get, 0xff & ~Mark.stale), Mark.entry), atEntry),
        givesUpIfStale ? br(giveUp) : brIf(giveUp, i32.and(found.get, Mark.breakpoint)),
      ),
    ];
    for (let first = 4; first < cells && stale; first += 4)
      code.push(
        brIf(giveUp, i32.and(i32.load(this.#layout.marks + first, slot), staleFrom(first))),
      );
    return code;
  }

  beforeLoad(slot: Code): Code {
    if (!this.#isMarked || !this.#stale) return [];
    return when(this.#marks(slot, Mark.stale), this.#bundled.refresh(slot));
  }

  /** It may move both locals to the bit's home. */
  beforeBitLoad(slot: Local, position: Local): Code {
    if (!this.#isMarked) return [];
    return block((done) =>
      when(this.#marks(slot.get, Mark.stale), this.#bundled.redirect(slot, position, done)),
    );
  }

  beforeStore(slot: Code, isChange: Code, giveUp: Label): Code {
    if (!this.#isMarked) return [];
    const { changes, marks } = this.#layout;
    const obstacles = Mark.watched | this.#stale;
    const count = this.#scratch;
    const learn = [
      count.set(i32.add(load(Opcode.i32Load8U, changes, slot), 1)),
      store(Opcode.i32Store8, changes, slot, count.get),
      when(
        i32.geU(count.get, VOLATILE_CHANGES),
        store(Opcode.i32Store8, marks, slot, i32.or(this.#marks(slot, 0xff), Mark.volatile)),
      ),
    ];
    const isUnusual = this.#hotCount
      ? i32.ne(this.#marks(slot, obstacles | Mark.volatile), Mark.volatile)
      : this.#marks(slot, obstacles | Mark.baked);
    return when(
      isUnusual,
      brIf(giveUp, this.#marks(slot, obstacles)),
      when(isChange, brIf(giveUp, this.#marks(slot, Mark.baked)), this.#hotCount ? learn : []),
    );
  }

  /**
   * A cell stays baked when some of its bits are written, and writing those again is no news. This too
   * may move both locals.
   */
  beforeBitStore(slot: Local, position: Local, giveUp: Label): Code {
    if (!this.#isMarked) return [];
    const lane = this.#lane;
    const { cellBits } = this.#target;
    const { writtenBits, slotBytes } = this.#layout;
    const address = i32.mul(slot.get, slotBytes);
    const written = load(cellLoadOpcode(cellBits, false), writtenBits, address);
    const mask = lane.shl(1, position.get);
    return block((done) => [
      when(
        this.#marks(slot.get, Mark.watched | Mark.stale),
        brIf(giveUp, this.#marks(slot.get, Mark.watched)),
        this.#bundled.redirect(slot, position, done),
      ),
      when(
        lane.eqz(lane.and(written, mask)),
        brIf(giveUp, this.#marks(slot.get, Mark.baked)),
        store(cellStoreOpcode(cellBits), writtenBits, address, lane.or(written, mask)),
      ),
    ]);
  }

  /** All of a straight run of code becomes hot at once, so only its first instruction is reported. */
  afterStep(cell: Code, pc: Code, previousPc: Code, path: Code): Code {
    if (!this.#hotCount) return [];
    const { profile } = this.#layout;
    const updated = this.#scratch;
    const predecessor = i32.shrU(previousPc, Math.log2(this.#target.addressesPerCell));
    const seen = i32.or(
      i32.shl(1, i32.and(path, PATH_BITS - 1)),
      i32.shl(1 << PATH_BITS, i32.and(predecessor, PREDECESSOR_BITS - 1)),
    );
    const address = i32.shl(cell, 2);
    const previous = i32.load(profile, i32.shl(cellAtPc(this.#target, previousPc, false), 2));
    const startsRun = i32.or(
      i32.shrU(i32.xor(updated.get, previous), HEAT_SHIFT),
      i32.eq(pc, previousPc),
    );
    const saturated = i32.or(updated.get, 1 << 31);
    return [
      updated.set(i32.or(i32.add(i32.load(profile, address), 1 << HEAT_SHIFT), seen)),
      i32.store(profile, updated.get, address),
      when(
        i32.eqz(i32.and(updated.get, (this.#hotCount - 1) << HEAT_SHIFT)),
        when(i32.ltU(updated.get, 1 << HEAT_SHIFT), i32.store(profile, saturated, address)),
        when(startsRun, reportHot(this.#layout, pc, previousPc)),
      ),
    ];
  }

  #marks(slot: Code, wanted: number): Code {
    return i32.and(load(Opcode.i32Load8U, this.#layout.marks, slot), wanted);
  }
}

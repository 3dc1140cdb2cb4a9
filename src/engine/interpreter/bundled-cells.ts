// How the WebAssembly interpreter reaches the bits that compiled code keeps in bundles, which
// `jit/control/bundles.ts` explains. It goes to their homes, so nothing has to be moved when control
// passes between the two.
//
// For each bundled cell, `Layout.homeLists` has the address of a list of `i32`s: a mask of the bits that
// have homes, and then for each of them, from the lowest up, its home as `word * 64 + position`.
import type { Target } from '../../machines/target.ts';
import { cellLoadOpcode, cellStoreOpcode, Opcode } from '../wasm/binary.ts';
import type { Layout } from '../wasm/layout.ts';
import {
  apply,
  br,
  brIf,
  i32,
  i64,
  load,
  loop,
  store,
  when,
  type Code,
  type IntegerType,
  type Label,
  type Local,
  type Locals,
} from '../wasm/syntax.ts';

export const HOME_POSITION_BITS = 6;

export class BundledCells {
  readonly #cellBits: number;
  readonly #layout: Layout;
  readonly #lane: IntegerType;
  readonly #list: Local;
  readonly #mask: Local;
  readonly #home: Local;

  constructor({ cellBits }: Target, layout: Layout, locals: Locals, lane: IntegerType) {
    this.#cellBits = cellBits;
    this.#layout = layout;
    this.#lane = lane;
    this.#list = locals.add();
    this.#mask = locals.add();
    this.#home = locals.add();
  }

  /** If the bit of this bundled cell has a home, moves both locals there and branches to `moved`. */
  redirect(slot: Local, position: Local, moved: Label): Code {
    const [list, mask, home] = [this.#list, this.#mask, this.#home];
    const at = this.#toI32(position.get);
    const below = i32.and(mask.get, i32.sub(i32.shl(1, at), 1));
    return [
      this.#findList(slot.get),
      when(
        i32.and(i32.shrU(mask.get, at), i32.ltU(at, 32)),
        home.set(i32.load(4, i32.add(list.get, i32.shl(i32.popcnt(below), 2)))),
        slot.set(this.#homeSlot()),
        position.set(this.#homePosition()),
        br(moved),
      ),
    ];
  }

  /** Copies a bundled cell's bits from their homes, so that it can be read whole. */
  refresh(slot: Code): Code {
    const [list, mask, home] = [this.#list, this.#mask, this.#home];
    const lane = this.#lane;
    const { slots, slotBytes } = this.#layout;
    const cellAt = (at: Code): Code =>
      load(cellLoadOpcode(this.#cellBits, false), slots, i32.mul(at, slotBytes));
    const lowest = this.#toLane(i32.and(mask.get, i32.sub(0, mask.get)));
    const filled = lane.sub(
      0,
      lane.and(lane.shrU(cellAt(this.#homeSlot()), this.#homePosition()), 1),
    );
    const updated = lane.xor(cellAt(slot), lane.and(lane.xor(cellAt(slot), filled), lowest));
    return [
      this.#findList(slot),
      loop((again) => [
        home.set(i32.load(0, list.tee(i32.add(list.get, 4)))),
        store(cellStoreOpcode(this.#cellBits), slots, i32.mul(slot, slotBytes), updated),
        brIf(again, mask.tee(i32.and(mask.get, i32.sub(mask.get, 1)))),
      ]),
    ];
  }

  #findList(slot: Code): Code {
    return this.#mask.set(
      i32.load(0, this.#list.tee(i32.load(this.#layout.homeLists, i32.shl(slot, 2)))),
    );
  }

  #homeSlot(): Code {
    return i32.add(i32.shrU(this.#home.get, HOME_POSITION_BITS), this.#layout.firstBundleSlot);
  }

  #homePosition(): Code {
    return this.#toLane(i32.and(this.#home.get, (1 << HOME_POSITION_BITS) - 1));
  }

  #toLane(value: Code): Code {
    return this.#lane === i64 ? apply(Opcode.i64ExtendI32U, value) : value;
  }

  #toI32(word: Code): Code {
    return this.#lane === i64 ? apply(Opcode.i32WrapI64, word) : word;
  }
}

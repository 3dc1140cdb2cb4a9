import { Mark } from '../../memory.ts';
import type { Assumptions } from '../control/assumptions.ts';
import type { Bundles } from '../control/bundles.ts';
import { Footprint } from '../control/footprint.ts';
import { BitVector, type Algebra, type Value } from '../ir/algebra.ts';
import type { Constant } from '../ir/integers.ts';
import { literal, type Bit } from '../ir/logic.ts';
import type { Node } from '../ir/node.ts';
import type { Context, Guard } from '../ir/trace.ts';
import type { Environment, Start } from './environment.ts';

/** Memory as a trace finds it, and the record of what the trace relies on. */
export class EntryState {
  /** The instruction that is being followed. */
  pc = 0;
  readonly footprint = new Footprint();
  /** Slots that can change, and that the trace reads or writes by a constant address. */
  readonly named = new Set<number>();
  /** Those of them that it runs as operands. */
  readonly fetched = new Set<number>();
  /** The scratch cells that it takes to be idle, in the order in which it met them. */
  readonly idleSlots: number[] = [];
  /** The bits that a cell can have. */
  readonly cellMask: Constant;
  readonly #values = new Map<number, Value>();
  readonly #algebra: Algebra;
  readonly #assumptions: Assumptions;
  readonly #bundles: Bundles | undefined;
  readonly #context: Context;
  readonly #busy: ReadonlySet<number>;

  constructor({ core, assumptions, bundles }: Environment, algebra: Algebra, start: Start) {
    this.#algebra = algebra;
    this.#assumptions = assumptions;
    this.#bundles = bundles;
    this.#context = start.context;
    this.#busy = start.busy;
    this.cellMask = algebra.integers.of(core.target.addressing === 'byte' ? 0xff : -1);
    for (const slot of start.context.keys()) assumptions.makeVolatile(slot);
  }

  /** Takes a steady slot for a constant. */
  bake(slot: number): Constant {
    this.#assumptions.marks[slot] |= Mark.baked;
    this.footprint.add(slot);
    return this.#assumptions.valueOf(slot);
  }

  valueOf(slot: number): Value {
    let value = this.#values.get(slot);
    if (value === undefined) this.#values.set(slot, (value = this.#find(slot)));
    return value;
  }

  /** The slot's value, if the trace has looked at it. */
  valueIfRead(slot: number): Value | undefined {
    return this.#values.get(slot);
  }

  name(slot: number): void {
    if (this.named.has(slot)) return;
    this.named.add(slot);
    this.footprint.add(slot);
  }

  cell(slot: number): Node {
    return this.#algebra.graph.cell(
      slot,
      slot < 0 ? this.#algebra.integers.minusOne : this.cellMask,
    );
  }

  /** Whether a trace made now would take the slot to be idle. */
  seemsIdle(slot: number): boolean {
    return this.#assumptions.isScratch(slot) && !this.#busy.has(slot);
  }

  idleGuards(): Guard[] {
    return this.idleSlots.map((slot) => ({
      kind: 'idle',
      word: this.cell(slot),
      value: this.#assumptions.idleValueOf(slot),
    }));
  }

  /** Takes back the guesses after the first `count`, which only an abandoned attempt has used. */
  forgetIdleSlots(count: number): void {
    for (const slot of this.idleSlots.splice(count)) this.#values.delete(slot);
  }

  #find(slot: number): Value {
    const assumptions = this.#assumptions;
    if (slot < 0) return this.cell(slot);
    this.name(slot);
    const known = this.#context.get(slot);
    if (known !== undefined) return known;
    const homes = this.#bundles?.homesOf(slot);
    if (!homes && this.seemsIdle(slot)) {
      this.idleSlots.push(slot);
      return assumptions.idleValueOf(slot);
    }
    if (assumptions.isVolatile(slot)) return this.cell(slot);
    // Data gains little from having some bits baked in, and more of them may yet be written.
    const isData = !homes && !assumptions.isCode(slot) && assumptions.profileAt(this.pc) !== 0;
    if (isData) return this.cell(slot);

    // Only some of its bits change. The others are baked in.
    const { integers } = this.#algebra;
    const low = assumptions.writtenBits(slot, 0);
    const high = assumptions.writtenBits(slot, 1);
    if (!homes && integers.fromHalves(low, high) === integers.minusOne) return this.cell(slot);
    const steady = this.bake(slot);
    const { id } = this.cell(slot);
    const bits: Bit[] = [];
    for (let at = 0; at < integers.size; at++)
      bits.push(((at < 32 ? low : high) >> at) & 1 ? literal(id, at) : integers.bit(steady, at));
    for (const { position } of homes ?? []) bits[position] = 0;
    return new BitVector(bits);
  }
}

// Writes a trace's words as WebAssembly expressions, and keeps in a local whatever is needed again.
//
// A word narrower than its lane carries rubbish above its top bit, and is extended only where that
// matters: in a test, an address, a shift to the right.
import type { Target } from '../../../machines/target.ts';
import {
  cellLoadOpcode,
  I32_OPCODES,
  I64_OPCODES,
  Opcode,
  type ByteWriter,
  type IntegerOpcodes,
} from '../../wasm/binary.ts';
import { Field, type Layout } from '../../wasm/layout.ts';
import type { Constant } from '../ir/integers.ts';
import { forEachOperand, isNode, isTest, type Node, type Word } from '../ir/node.ts';

/** Local 0 is the fuel, local 1 counts steps, and the rest hold words. */
export const FUEL = 0;
export const STEPS = 1;

/** For each test, its instruction and that of its opposite. */
const COMPARISONS = {
  equal: ['eq', 'ne'],
  less: ['ltS', 'geS'],
  lessUnsigned: ['ltU', 'geU'],
} as const;

export class ExpressionWriter {
  /** The locals that hold words. */
  localCount = 0;
  /** The indexes whose bounds have been checked on the way to this point. */
  readonly checked: Word[] = [];
  readonly #out: ByteWriter;
  readonly #layout: Layout;
  readonly #lane: IntegerOpcodes;
  readonly #isWide: boolean;
  readonly #wordSize: number;
  /** The bits of a lane that lie above a word. */
  readonly #spare: number;
  readonly #cellLoad: number;
  /** What locals hold on the way to this point. */
  readonly #held: Node[] = [];

  constructor(out: ByteWriter, target: Target, layout: Layout) {
    this.#out = out;
    this.#layout = layout;
    this.#isWide = layout.laneBytes === 8;
    this.#lane = this.#isWide ? I64_OPCODES : I32_OPCODES;
    this.#wordSize = target.wordSize;
    this.#spare = layout.laneBytes * 8 - target.wordSize;
    this.#cellLoad = cellLoadOpcode(target.cellBits, target.addressing === 'byte');
  }

  /** Every use must be announced before the first word is written. */
  readonly announce = (word: Word): void => {
    if (isNode(word) && word.uses++ === 0) forEachOperand(word, this.announce);
  };

  /** What is computed in one arm of a branch is not there in the other. */
  inArm(body: () => void): void {
    const [held, checked] = [this.#held.length, this.checked.length];
    body();
    while (this.#held.length > held) this.#held.pop()!.local = 0;
    this.checked.length = checked;
  }

  /** Computes a node now, for later use. */
  hold(node: Node): void {
    if (node.local > 0) return;
    this.#compute(node);
    this.#out.indexed(Opcode.localSet, this.#newLocal(node));
  }

  raw(word: Word): void {
    if (!isNode(word)) return this.constant(word);
    if (word.local > 0) return void this.#out.indexed(Opcode.localGet, word.local);
    this.#compute(word);
    if (word.uses > 1) this.#out.indexed(Opcode.localTee, this.#newLocal(word));
  }

  signed(word: Word): void {
    this.raw(word);
    if (this.#spare === 0 || !isNode(word) || word.operator === 'cell' || word.operator === 'load')
      return;
    if (this.#spare === 16) return void this.#out.byte(Opcode.i32Extend16S);
    if (this.#spare === 24) return void this.#out.byte(Opcode.i32Extend8S);
    this.#operate('shl', this.#spare);
    this.#operate('shrS', this.#spare);
  }

  unsigned(word: Word): void {
    this.raw(word);
    if (this.#spare > 0) this.#operate('and', 2 ** this.#wordSize - 1);
  }

  constant(value: Constant): void {
    if (this.#isWide) this.#out.byte(I64_OPCODES.constant).signedWide(BigInt(value));
    else this.#out.i32(Number(value));
  }

  /** An `i32` that is 1 if the flag is `wanted`, and else 0. */
  condition(flag: Word, wanted: boolean): void {
    if (!isNode(flag)) return void this.#out.i32(Number(Number(flag) === Number(wanted)));
    if (flag.local === 0 && flag.operator === 'xor' && !isNode(flag.b))
      return this.condition(flag.a, !wanted);
    // A comparison is cheaper to repeat than to keep, as it fuses with the branch or the select.
    if (flag.local === 0 && isTest(flag.operator)) return this.#compare(flag, wanted);
    this.raw(flag);
    if (wanted) this.toI32();
    else this.#out.byte(this.#lane.eqz);
  }

  /** The offset of the slot that a word indexes. */
  offsetOf(index: Word): void {
    this.unsigned(index);
    this.toI32();
    // The packer can reuse a load in an arm that has no guard for it, and then ignores its bits.
    if (!this.checked.includes(index))
      this.#out.i32(this.#layout.reservedCells - 1).byte(I32_OPCODES.and);
    const shift = Math.log2(this.#layout.slotBytes);
    if (shift > 0) this.#out.i32(shift).byte(I32_OPCODES.shl);
  }

  toI32(): void {
    if (this.#isWide) this.#out.byte(Opcode.i32WrapI64);
  }

  toLane(): void {
    if (this.#isWide) this.#out.byte(Opcode.i64ExtendI32U);
  }

  #newLocal(node: Node): number {
    this.localCount = Math.max(this.localCount, this.#held.push(node));
    return (node.local = STEPS + this.#held.length);
  }

  #compute(node: Node): void {
    const out = this.#out;
    const { operator, a, b, place } = node;
    switch (operator) {
      case 'cell':
        out.i32(0);
        return this.#loadCell(place);
      case 'load':
        this.offsetOf(a);
        return this.#loadCell(place);
      case 'input':
        out.i32(0).memory(I32_OPCODES.load, Field.inputNext);
        return void out.memory(this.#lane.load, place * this.#layout.laneBytes);
      case 'sum':
        return this.#sum(node);
      case 'and':
      case 'or':
      case 'xor':
        this.raw(a);
        return this.#operate(operator, b);
      case 'shiftLeft':
        this.raw(a);
        return this.#shift('shl', b);
      case 'shiftRight':
        this.unsigned(a);
        return this.#shift('shrU', b);
      case 'select':
        this.raw(b);
        this.raw(node.c);
        this.condition(a, true);
        return void out.byte(Opcode.select);
      case 'popcount':
        this.unsigned(a);
        return void out.byte(this.#lane.popcnt);
      default:
        this.#compare(node, true);
        return this.toLane();
    }
  }

  #loadCell(slot: number): void {
    this.#out.memory(this.#cellLoad, this.#layout.addressOf(slot));
    if (this.#layout.slotBytes < 8) this.toLane();
  }

  #operate(operator: keyof IntegerOpcodes, right: Word): void {
    this.raw(right);
    this.#out.byte(this.#lane[operator]);
  }

  #shift(operator: 'shl' | 'shrU', count: Word): void {
    this.raw(count);
    this.#out.byte(this.#lane[operator]);
  }

  #compare({ operator, a, b }: Node, wanted: boolean): void {
    this.signed(a);
    this.signed(b);
    const comparison = COMPARISONS[operator as keyof typeof COMPARISONS][Number(!wanted)];
    this.#out.byte(this.#lane[comparison]);
  }

  /** It starts from a term that is added, so that nothing needs negating. */
  #sum({ a: offset, terms }: Node): void {
    const first = terms.findIndex(({ factor }) => factor > 0);
    if (first < 0) this.raw(offset);
    else this.#scaled(terms[first].node, terms[first].factor);
    for (let at = 0; at < terms.length; at++) {
      if (at === first) continue;
      const { node, factor } = terms[at];
      this.#scaled(node, factor > 0 ? factor : -factor);
      this.#out.byte(factor > 0 ? this.#lane.add : this.#lane.sub);
    }
    if (first >= 0 && Number(offset) !== 0) this.#operate('add', offset);
  }

  #scaled(node: Node, factor: Constant): void {
    this.raw(node);
    if (factor > 1)
      this.#operate('mul', this.#isWide ? BigInt.asIntN(64, BigInt(factor)) : Number(factor) | 0);
  }
}

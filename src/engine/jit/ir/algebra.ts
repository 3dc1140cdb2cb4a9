// The operations of a step on symbolic values. A value is a word, or else a list of bits that has not
// had to become a word yet. A bit machine makes such a list at every step and soon overwrites most of
// them, so they are packed only when something needs the word.
import type { Calculation, Test } from '../../../machines/behaviour.ts';
import { Graph } from './graph.ts';
import type { Constant, Integers } from './integers.ts';
import {
  distinctBits,
  isTable,
  Logic,
  MAX_TABLE_INPUTS,
  repeated,
  type Bit,
  type Facts,
} from './logic.ts';
import { isNode, Node, type Word } from './node.ts';
import { Packer } from './packer.ts';

export class BitVector {
  /** Lowest first. Beyond the end of the list, the word has zeros. */
  bits: Bit[];
  /** The path that may still change it in place, because nothing else refers to it. */
  owner: object | undefined = undefined;
  /** The tables that have been written into it since it was last read. */
  newTables = 0;
  /** These two are filled in when first needed. See `Algebra.unknownsOf`. */
  unknowns: readonly Bit[] | undefined = undefined;
  word: Word | undefined = undefined;

  constructor(bits: Bit[]) {
    this.bits = bits;
  }

  set(position: number, bit: Bit): void {
    this.bits[position] = bit;
    this.unknowns = this.word = undefined;
    if (isTable(bit)) this.newTables++;
  }
}

export type Value = Word | BitVector;

export function isConstant(value: Value): value is Constant {
  return typeof value !== 'object';
}

/** A test on bits of which no more than this many are unknown becomes a table of those. */
const MAX_TESTED_BITS = 3;

export class Algebra {
  readonly integers: Integers;
  readonly graph: Graph;
  readonly logic = new Logic();
  readonly packer: Packer;
  readonly #zeros: readonly Bit[];

  constructor(integers: Integers) {
    this.integers = integers;
    this.#zeros = repeated(0, integers.size);
    this.graph = new Graph(integers);
    this.packer = new Packer(this.graph, this.logic);
  }

  /** Roughly how much code these values stand for. */
  get weight(): number {
    return this.graph.nodes.length + this.logic.size / 8;
  }

  toWord(value: Value): Word {
    return value instanceof BitVector ? (value.word ??= this.packer.pack(value.bits)) : value;
  }

  bitOf(value: Value, position: number): Bit {
    if (!(value instanceof BitVector)) return this.packer.bitOf(value, position);
    if (value.newTables > 0) this.#settle(value);
    return position < value.bits.length ? value.bits[position] : 0;
  }

  /** All bits of the word, in a list of the caller's own. */
  bitsOf(value: Value): Bit[] {
    const isWhole = value instanceof BitVector && value.bits.length === this.integers.size;
    if (isWhole) return value.bits.slice();
    const bits = this.#zeros.slice();
    if (value instanceof BitVector)
      for (let at = 0; at < value.bits.length; at++) bits[at] = value.bits[at];
    else for (let at = 0; at < bits.length; at++) bits[at] = this.packer.bitOf(value, at);
    return bits;
  }

  withBit(value: Value, position: number, bit: Bit): BitVector {
    const vector = new BitVector(this.bitsOf(value));
    if (value instanceof BitVector) vector.newTables = value.newTables;
    vector.set(position, bit);
    return vector;
  }

  /** A bit as the value 0 or 1. */
  fromBit(bit: Bit): Value {
    if (bit >= 2) return new BitVector([bit]);
    return bit ? this.integers.one : this.integers.zero;
  }

  /** The bits that alone decide a vector. If they are more than a table can have, only the first few. */
  unknownsOf(vector: BitVector): readonly Bit[] {
    return (vector.unknowns ??= distinctBits(vector.bits, MAX_TABLE_INPUTS));
  }

  /** The value when each of `unknowns` is its bit of `row`. They must be all that it has. */
  valueInRow(value: Constant | BitVector, unknowns: readonly Bit[], row: number): Constant {
    if (isConstant(value)) return value;
    let low = 0;
    let high = 0;
    for (let at = 0; at < value.bits.length; at++) {
      let bit = value.bits[at];
      if (bit >= 2) bit ^= row >> unknowns.indexOf(bit & ~1);
      if (at < 32) low |= (bit & 1) << at;
      else high |= (bit & 1) << at;
    }
    return this.integers.fromHalves(low, high);
  }

  calculate(by: Calculation, a: Value, b: Value): Value {
    const { graph, integers } = this;
    if (a instanceof BitVector || b instanceof BitVector) {
      const bits = this.#calculateBits(by, a, b);
      if (bits) return this.simplest(new BitVector(bits));
    }
    const left = this.toWord(a);
    const right = this.toWord(b);
    if (by === 'add') return graph.add(left, right, integers.one);
    if (by === 'subtract') return graph.subtract(left, right);
    if (by === 'shiftLeft' || by === 'shiftRight') return graph.shift(by, left, right);
    return graph.bitwise(by, left, right);
  }

  test(test: Test, a: Value, b: Value): Bit {
    if (isConstant(a) && isConstant(b)) return this.integers.holds(test, a, b) ? 1 : 0;
    if (!(a instanceof Node) && !(b instanceof Node)) {
      const settled = this.#testBits(test, a, b) ?? this.#testByCases(test, a, b);
      if (settled !== undefined) return settled;
    }
    return this.packer.bitOf(this.graph.test(test, this.toWord(a), this.toWord(b)), 0);
  }

  select(bit: Bit, yes: Value, no: Value): Value {
    if (bit < 2 || yes === no) return bit === 0 ? no : yes;
    return this.graph.select(this.packer.flag(bit), this.toWord(yes), this.toWord(no));
  }

  /** The value as it is on a path where these facts hold. */
  given(value: Value, facts: Facts): Value {
    if (isConstant(value)) return value;
    if (value instanceof BitVector) return this.#vectorGiven(value, facts);
    return facts.hasFacts ? this.#nodeGiven(value, facts) : value;
  }

  #nodeGiven(node: Node, facts: Facts): Word {
    if (node.operator === 'select') {
      const bit = this.logic.given(this.packer.bitOf(node.a, 0), facts);
      if (bit >= 2) return node;
      const chosen = bit ? node.b : node.c;
      return isNode(chosen) ? this.#nodeGiven(chosen, facts) : chosen;
    }
    let sum: Word = node;
    for (let at = 0; at < node.terms.length; at++) {
      const { node: term, factor } = node.terms[at];
      const simpler = term.operator === 'select' ? this.#nodeGiven(term, facts) : term;
      if (simpler !== term) sum = this.graph.add(sum, this.graph.subtract(simpler, term), factor);
    }
    return sum;
  }

  #vectorGiven(vector: BitVector, facts: Facts): Value {
    if (vector.newTables > 0) this.#settle(vector);
    const unknowns = this.unknownsOf(vector);
    const candidates = unknowns.length > MAX_TABLE_INPUTS ? vector.bits : unknowns;
    for (let at = 0; facts.hasFacts && at < candidates.length; at++) {
      if (this.logic.given(candidates[at], facts) === candidates[at]) continue;
      return this.simplest(new BitVector(vector.bits.map((bit) => this.logic.given(bit, facts))));
    }
    return this.simplest(vector);
  }

  /** The vector, or the constant that it is. */
  simplest(vector: BitVector): Value {
    return this.unknownsOf(vector).length > 0 ? vector : this.valueInRow(vector, [], 0);
  }

  /**
   * A word that has just been written whole, such as an adder's result, is packed before it is used.
   * The tables that are built on it then start from literals, and stay as simple as the first were.
   */
  #settle(vector: BitVector): void {
    if (vector.newTables * 2 >= this.integers.size) {
      vector.bits = this.packer.sourcesOf(vector.bits);
      vector.unknowns = undefined;
    }
    vector.newTables = 0;
  }

  /** Undefined where the operation is better done on words. */
  #calculateBits(by: Calculation, a: Value, b: Value): Bit[] | undefined {
    const { size } = this.integers;
    if (by === 'subtract') return undefined;
    if (by === 'add') {
      if (isConstant(a)) return this.#addConstant(b as BitVector, a);
      return isConstant(b) ? this.#addConstant(a as BitVector, b) : undefined;
    }
    if (by === 'shiftLeft' || by === 'shiftRight') {
      if (!isConstant(b)) return undefined;
      const bits = this.bitsOf(a);
      if (by === 'shiftRight') return bits.slice(Number(b));
      return repeated(0, Number(b)).concat(bits.slice(0, size - Number(b)));
    }
    const bits: Bit[] = [];
    const length = Math.max(this.#lengthOf(a), this.#lengthOf(b));
    for (let at = 0; at < length; at++)
      bits.push(this.logic[by](this.bitOf(b, at), this.bitOf(a, at)));
    return bits;
  }

  /** How many bits a value has below its leading zeros, or more. */
  #lengthOf(value: Value): number {
    if (value instanceof BitVector) return value.bits.length;
    return isConstant(value) && value >= 0 && value <= 1 ? 1 : this.integers.size;
  }

  /**
   * A relative operand is added to the PC, and its low bits must stay apart from the rest: they are
   * the unknowns of a look-up, or the position of a bit within a cell.
   */
  #addConstant(vector: BitVector, constant: Constant): Bit[] {
    const { integers, logic } = this;
    const bits = this.bitsOf(vector);
    const untouched = Math.log2(integers.size);
    const isAligned = integers.and(constant, integers.of(integers.size - 1)) === integers.zero;
    if (this.unknownsOf(vector).length > MAX_TABLE_INPUTS && isAligned) {
      const upper = this.packer.pack(bits.slice().fill(0, 0, untouched));
      const sum = this.graph.add(upper, constant, integers.one);
      return bits.map((bit, at) => (at < untouched ? bit : this.packer.bitOf(sum, at)));
    }
    for (let at = 0, carry = 0; at < bits.length; at++) {
      const bit = bits[at];
      const added = integers.bit(constant, at);
      bits[at] = logic.xor(bit, carry) ^ added;
      carry = added ? logic.or(carry, bit) : logic.and(carry, bit);
    }
    return bits;
  }

  /** What the constant bits of the two values settle. */
  #testBits(test: Test, a: Value, b: Value): Bit | undefined {
    const { size, zero } = this.integers;
    if (test === 'less' && b === zero) return this.bitOf(a, size - 1);
    let doubtful = -1;
    let doubts = 0;
    for (let at = Math.max(this.#lengthOf(a), this.#lengthOf(b)) - 1; at >= 0; at--) {
      const left = this.bitOf(a, at);
      const right = this.bitOf(b, at);
      if (left === right) continue;
      if (test !== 'equal') {
        const isSign = test === 'less' && at === size - 1;
        return left < 2 && right < 2 ? right ^ Number(isSign) : undefined;
      }
      if ((left ^ right) === 1) return 0;
      doubtful = at;
      doubts++;
    }
    if (doubts === 0) return Number(test === 'equal');
    if (doubts > 1) return undefined;
    return this.logic.xor(this.bitOf(a, doubtful), this.bitOf(b, doubtful)) ^ 1;
  }

  #testByCases(test: Test, a: Constant | BitVector, b: Constant | BitVector): Bit | undefined {
    const unknowns: Bit[] = [];
    for (const value of [a, b])
      if (!isConstant(value)) distinctBits(this.unknownsOf(value), Infinity, unknowns);
    if (unknowns.length > MAX_TESTED_BITS) return undefined;
    let rows = 0;
    for (let row = 0; row < 1 << unknowns.length; row++) {
      const [left, right] = [this.valueInRow(a, unknowns, row), this.valueInRow(b, unknowns, row)];
      if (this.integers.holds(test, left, right)) rows |= 1 << row;
    }
    return this.logic.lookUp(unknowns, rows);
  }
}

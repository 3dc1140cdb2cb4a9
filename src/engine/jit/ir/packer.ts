// Turns bits back into operations on whole words.
//
// Every table is first given a source: some bit of a node that computes it.
//
//   - The sum bits and the carries of a carry chain come from one addition.
//   - Positions that have the same truth table come from that formula, applied to whole words.
//   - What is left is worked out a bit at a time.
//
// Then the word is assembled from its sources: bits that come from one node at one distance are a
// shift and a mask. So 32 copied bits are the word that they came from, and the 96 look-ups of an
// adder are `x + y`.
import { ANY, findCarryChain, type CarryChain } from './carry-chain.ts';
import type { Graph } from './graph.ts';
import {
  cofactor,
  flagLiteral,
  isTable,
  literal,
  nodeIdOf,
  positionOf,
  type Bit,
  type Logic,
  type Table,
} from './logic.ts';
import { isNode, type Node, type Word } from './node.ts';

/** Fewer alike tables than this are cheaper one at a time. */
const MIN_GROUP = 3;
/** Bounds the work on irregular logic, where groups could keep splitting. */
const MAX_GROUPS = 400;
const PARITY = 0x96;
const MAJORITY = 0xe8;
/** In place of a distance: one bit fills all of the part's positions. */
const SPREAD = 64;

/** The positions of a word that come from one node at one distance. */
interface Part {
  readonly source: Bit;
  distance: number;
  low: number;
  high: number;
}

interface Addition {
  readonly a: Word;
  readonly b: Word;
  readonly sum: Word;
}

export class Packer {
  readonly #graph: Graph;
  readonly #logic: Logic;
  readonly #size: number;
  readonly #flags = new Map<Bit, Word>();
  #groups = 0;

  constructor(graph: Graph, logic: Logic) {
    this.#graph = graph;
    this.#logic = logic;
    this.#size = graph.integers.size;
  }

  /** The word with these bits, lowest first. Beyond the end of the list it has zeros. */
  pack(bits: readonly Bit[]): Word {
    const graph = this.#graph;
    const { integers } = graph;
    const sources = this.sourcesOf(bits);
    const parts: Part[] = [];
    const ones = [0, 0];
    const free = [0, 0];
    for (let at = sources.length - 1; at >= 0; at--) {
      const source = sources[at];
      if (source === ANY) free[at >> 5] |= 1 << at;
      else if (source & 1) ones[at >> 5] |= 1 << at;
      if (source >= 2) addToPart(parts, source & ~1, at);
    }
    const anyMask = integers.fromHalves(free[0], free[1]);
    let word: Word = integers.zero;
    for (const part of parts) {
      const mask = integers.fromHalves(part.low, part.high);
      const moved = this.#moved(part);
      const isClean =
        integers.and(graph.maskOf(moved), integers.or(mask, anyMask)) === graph.maskOf(moved);
      word = graph.bitwise('or', word, isClean ? moved : graph.bitwise('and', moved, mask));
    }
    const inverted = integers.fromHalves(ones[0], ones[1]);
    const isAllInverted = integers.or(inverted, anyMask) === integers.minusOne;
    return graph.bitwise('xor', word, isAllInverted ? integers.minusOne : inverted);
  }

  /** The same bits, with each table replaced by a literal. */
  sourcesOf(bits: readonly Bit[]): Bit[] {
    let hasTables = false;
    for (let at = bits.length - 1; at >= 0; at--) {
      if (!this.#lacksSource(bits[at])) continue;
      hasTables = true;
      if (!this.#findSum(bits[at] & ~1)) this.#findCarries(bits[at]);
    }
    if (hasTables) this.#computeGroups(bits);

    const sources = bits.slice();
    for (let at = bits.length - 1, above = 0; at >= 0; at--) {
      const bit = bits[at];
      if (bit < 2) continue;
      // The lowest bits of a sum may be those of an operand. Taking them from the sum keeps it whole.
      const below = above >= 2 && positionOf(above) > 0 ? positionOf(above) - 1 : -1;
      const inSum = below < 0 ? undefined : this.#graph.nodes[nodeIdOf(above)].bits?.[below];
      const continuesSum = inSum !== undefined && (inSum ^ bit) < 2;
      above = continuesSum ? literal(nodeIdOf(above), below) ^ inSum ^ bit : this.#sourceOf(bit);
      sources[at] = above;
    }
    return sources;
  }

  /** A bit as the word 0 or 1. */
  flag(bit: Bit): Word {
    const { zero, one } = this.#graph.integers;
    if (bit < 2) return bit ? one : zero;
    let flag = this.#flags.get(bit & ~1);
    if (flag === undefined) {
      this.#flags.set(bit & ~1, (flag = this.#computeFlag(bit & ~1)));
      if (isNode(flag)) flag.bit ||= bit & ~1;
      if (isNode(flag) && flag.operator === 'xor' && flag.b === one)
        (flag.a as Node).bit ||= bit | 1;
    }
    return bit & 1 ? this.#graph.bitwise('xor', flag, one) : flag;
  }

  /** The same bit as a literal that has no column, and that no table merges with. */
  opaque(bit: Bit): Bit {
    const flag = this.flag(bit);
    return isNode(flag) ? flagLiteral(flag.id) : Number(flag);
  }

  /** One bit of a word. */
  bitOf(word: Word, position: number): Bit {
    const { integers } = this.#graph;
    if (!isNode(word)) return integers.bit(word, position);
    if (!integers.bit(word.mask, position)) return 0;
    if (word.bit !== 0) return word.bit;
    const { operator, a, b } = word;
    if (!isNode(b)) {
      // Looking through these undoes `pack`, so bits that were known stay known.
      if (operator === 'and') return this.bitOf(a, position);
      if (operator === 'or') return integers.bit(b, position) || this.bitOf(a, position);
      if (operator === 'xor') return integers.bit(b, position) ^ this.bitOf(a, position);
      if (operator === 'shiftLeft') return this.bitOf(a, position - Number(b));
      if (operator === 'shiftRight') return this.bitOf(a, position + Number(b));
    }
    return word.mask === integers.one ? flagLiteral(word.id) : literal(word.id, position);
  }

  #computeFlag(bit: Bit): Word {
    const graph = this.#graph;
    const { integers } = graph;
    if (this.#lacksSource(bit)) {
      const chain = findCarryChain(this.#logic, bit, true);
      if (chain) return this.#carryOut(chain);
      const table = this.#logic.table(bit);
      const inputs = table.inputs.map((input) => this.flag(input));
      const flag = this.#formula(table.rows, inputs, inputs.length, integers.one);
      this.#setSource(bit, flag, 0);
      return flag;
    }
    const source = this.#sourceOf(bit);
    if (source < 2) return this.flag(source);
    const node = graph.nodes[nodeIdOf(source)];
    const only = graph.bitwise('and', node, integers.shiftLeft(integers.one, positionOf(source)));
    const isClear = graph.test('equal', only, integers.zero);
    return source & 1 ? isClear : graph.bitwise('xor', isClear, integers.one);
  }

  /** A + B carries out of its top just when B is above ~A, so the last carry is a comparison. */
  #carryOut(chain: CarryChain): Word {
    const graph = this.#graph;
    const { integers } = graph;
    const { a, b } = this.#add(chain);
    const used = integers.shiftRight(integers.minusOne, this.#size - 1 - chain.top);
    const [room, added] = [graph.not(a), b].map((word) => graph.bitwise('and', word, used));
    if (!chain.carryIn) return graph.test('lessUnsigned', room, added);
    return graph.bitwise('xor', graph.test('lessUnsigned', added, room), integers.one);
  }

  #lacksSource(bit: Bit): boolean {
    return isTable(bit) && this.#logic.table(bit).source === 0;
  }

  #setSource(bit: Bit, word: Word, position: number): void {
    if (!this.#lacksSource(bit)) return;
    const { integers } = this.#graph;
    // A source of 0 means none, so a word that has turned out constant needs a node all the same.
    const node = isNode(word) ? word : this.#graph.constantNode(word);
    const isFlag = node.mask === integers.one && position === 0;
    const source = isFlag ? flagLiteral(node.id) : literal(node.id, position);
    this.#logic.table(bit).source = source ^ (bit & 1);
  }

  #sourceOf(bit: Bit): Bit {
    if (!isTable(bit)) return bit;
    const table = this.#logic.table(bit);
    if (table.source === 0 && table.column < 0) this.flag(bit);
    if (table.source === 0 && !this.#findCarries(bit)) this.#computeAlone(table);
    return table.source ^ (bit & 1);
  }

  /** Working in the first input's position saves moving the inputs that are there already. */
  #computeAlone({ bit, inputs, rows }: Table): void {
    const sources = inputs.map((input) => this.#sourceOf(input));
    const position = positionOf(sources[0]);
    const words = sources.map((source) => {
      const moved = this.#moved({ source, distance: position - positionOf(source) });
      return source & 1 ? this.#graph.not(moved) : moved;
    });
    const word = this.#formula(rows, words, words.length, this.#graph.integers.minusOne);
    this.#setSource(bit, word, position);
  }

  #moved({ source, distance }: Pick<Part, 'source' | 'distance'>): Word {
    const graph = this.#graph;
    const { integers } = graph;
    if (distance === SPREAD) return graph.subtract(integers.zero, this.flag(source));
    const operator = distance < 0 ? 'shiftRight' : 'shiftLeft';
    return graph.shift(operator, graph.nodes[nodeIdOf(source)], integers.of(Math.abs(distance)));
  }

  #findCarries(last: Bit): boolean {
    const chain = findCarryChain(this.#logic, last, true);
    if (chain) this.#add(chain);
    return chain !== undefined;
  }

  /** Computes a chain's sum, and makes its carries the sources of its links. */
  #add({ a: aBits, b: bBits, carryIn, carries }: CarryChain): Addition {
    const graph = this.#graph;
    const { one } = graph.integers;
    const [a, b] = [aBits, bBits].map((bits) => this.pack(this.#padded(bits)));
    const sum = graph.add(graph.add(a, b, one), this.flag(carryIn), one);
    const passed = graph.bitwise('and', graph.bitwise('or', a, b), graph.not(sum));
    const out = graph.bitwise('or', graph.bitwise('and', a, b), passed);
    for (let at = carries.length - 1; at >= 0; at--) this.#setSource(carries[at], out, at);
    return { a, b, sum };
  }

  /** If the bit is the top of a sum, makes that sum the source of all of its bits. */
  #findSum(top: Bit): boolean {
    const logic = this.#logic;
    const chain = this.#chainBelow(top);
    if (!chain) return false;
    const { a, b, carries, carryIn } = chain;
    const sumAt = (at: number): Bit =>
      logic.lookUp([a[at], b[at], at > 0 ? carries[at - 1] : carryIn], PARITY);
    for (let at = a.lastIndexOf(ANY); at >= 0; at--) {
      const above = a[at + 1];
      a[at] = above >= 2 && !isTable(above) && positionOf(above) > 0 ? above - 2 : 0;
    }

    // The top position has the operands that its sum bit has, taken the way that those below are.
    const last = chain.top;
    const operands = logic.table(top).inputs.filter((input) => (input ^ carries[last]) > 1);
    const matches = (input: Bit, below: Bit): boolean => (input ^ (below + 2)) < 2;
    if (operands.length === 2 && !matches(operands[0], a[last])) operands.reverse();
    a.push(operands[0] ^ (a[last] & 1));
    b.push((operands[1] ?? 0) ^ (b[last] < 2 ? 0 : b[last] & 1));
    if ((sumAt(last + 1) ^ top) > 1) return false;
    carries.push(logic.lookUp([a[last + 1], b[last + 1], carries[last]], MAJORITY));

    const { sum } = this.#add(chain);
    const bits = a.map((_, at) => sumAt(at));
    bits.forEach((bit, at) => this.#setSource(bit, sum, at));
    if (isNode(sum)) sum.bits ??= bits;
    return true;
  }

  /** The chain whose last carry is added into this bit, if there is one. */
  #chainBelow(top: Bit): CarryChain | undefined {
    const { inputs, rows, column } = this.#logic.table(top);
    const last = inputs.length - 1;
    const isCarry = isTable(inputs[last]) && this.#logic.column(inputs[last]) < column;
    if (last > 2 || !isCarry || cofactor(rows, last, 0) !== ~cofactor(rows, last, 1))
      return undefined;
    return findCarryChain(this.#logic, inputs[last], false);
  }

  #computeGroups(bits: readonly Bit[]): void {
    const logic = this.#logic;
    const groups = new Map<number, number[]>();
    for (let at = 0; at < bits.length; at++) {
      if (!this.#lacksSource(bits[at])) continue;
      const { inputs, rows } = logic.table(bits[at]);
      const isInWord = (input: Bit): boolean => bits.some((bit) => (bit ^ input) < 2 && bit >= 0);
      if (inputs.some((input) => this.#lacksSource(input) && isInWord(input))) continue;
      if (groups.has(rows)) groups.get(rows)!.push(at);
      else groups.set(rows, [at]);
    }
    for (const [rows, positions] of groups) {
      const isVaried = positions.some((at) => (bits[at] ^ bits[positions[0]]) > 1);
      if (positions.length < MIN_GROUP || !isVaried || ++this.#groups > MAX_GROUPS) continue;
      const inputs = logic.table(bits[positions[0]]).inputs.map((_, input) => {
        const column = this.#padded([]);
        for (const at of positions) column[at] = logic.table(bits[at]).inputs[input];
        return this.pack(column);
      });
      const word = this.#formula(rows, inputs, inputs.length, this.#graph.integers.minusOne);
      for (const at of positions) this.#setSource(bits[at] & ~1, word, at);
    }
  }

  /** A truth table of the first `count` words. `all` has a 1 wherever a result is wanted. */
  #formula(rows: number, inputs: readonly Word[], count: number, all: Word): Word {
    const graph = this.#graph;
    if (rows === 0 || rows === -1) return rows === 0 ? graph.integers.zero : all;
    const x = inputs[count - 1];
    const [no, yes] = [cofactor(rows, count - 1, 0), cofactor(rows, count - 1, 1)];
    const rest = (part: number): Word => this.#formula(part, inputs, count - 1, all);
    if (no === yes) return rest(no);
    if (no === 0) return graph.bitwise('and', x, rest(yes));
    if (yes === 0) return graph.bitwise('and', graph.bitwise('xor', x, all), rest(no));
    if (yes === -1) return graph.bitwise('or', x, rest(no));
    if (no === -1) return graph.bitwise('or', graph.bitwise('xor', x, all), rest(yes));
    const change = (no ^ yes) === -1 ? x : graph.bitwise('and', x, rest(no ^ yes));
    return graph.bitwise('xor', rest(no), change);
  }

  #padded(bits: readonly Bit[]): Bit[] {
    const padded = bits.slice();
    while (padded.length < this.#size) padded.push(ANY);
    return padded;
  }
}

function addToPart(parts: Part[], source: Bit, position: number): void {
  const distance = position - positionOf(source);
  let part: Part | undefined;
  for (let at = parts.length - 1; at >= 0 && !part; at--) {
    const other = parts[at];
    const isLone = (other.low & (other.low - 1)) === 0 && (other.high & (other.high - 1)) === 0;
    if (other.distance === distance && nodeIdOf(other.source) === nodeIdOf(source)) part = other;
    else if (
      other.source === source &&
      (other.distance === SPREAD || (isLone && !(other.low && other.high)))
    ) {
      part = other;
      part.distance = SPREAD;
    }
  }
  if (!part) parts.push((part = { source, distance, low: 0, high: 0 }));
  if (position < 32) part.low |= 1 << position;
  else part.high |= 1 << position;
}

// Boolean functions of unknown bits, as small truth tables.
//
// A bit machine computes by looking bits up, and a look-up whose address has few unknown bits is a
// function of those bits. An adder's stage, say, comes to two tables of the same three inputs:
//
//     sum[i]       = table 0x96 of (x[i], y[i], carry[i])
//     carry[i + 1] = table 0xe8 of (x[i], y[i], carry[i])
//
// Each bit has a column: the highest position within a word that it depends on. When a table is made
// from tables, those of its own column are merged into it, and those of lower columns stay inputs.
// However a program spells an addition, it thus comes out in the form above, which `Packer` can turn
// back into one operation on words.
import { mix } from './graph.ts';

/**
 * 0, 1, a literal or a table. A literal is one bit of a node. The lowest bit negates, so `bit ^ 1` is
 * "not". Equal functions are nearly always equal numbers.
 */
export type Bit = number;

/** What is known on one path. */
export interface Facts {
  readonly hasFacts: boolean;
  /** The argument is not negated. */
  factAbout(bit: Bit): Bit | undefined;
}

/** A truth table fits 32 bits. Its row r is the result when input i is bit i of r. */
export const MAX_TABLE_INPUTS = 5;
const MAX_MERGED_INPUTS = 4;
/** The truth table of each input by itself. */
export const INPUT_TABLES: readonly number[] = [
  0xaaaaaaaa | 0,
  0xcccccccc | 0,
  0xf0f0f0f0 | 0,
  0xff00ff00 | 0,
  0xffff0000 | 0,
];

const TABLE = 1 << 29;
/** Marks the literal of a flag, which belongs to no column. */
const FLAG = 1 << 7;
const BUCKETS = 512;
const NO_BUCKETS: readonly (Table | undefined)[] = repeated(undefined, BUCKETS);

export function literal(nodeId: number, position: number): Bit {
  return (nodeId << 8) | (position << 1);
}

export function flagLiteral(nodeId: number): Bit {
  return (nodeId << 8) | FLAG;
}

export function isTable(bit: Bit): boolean {
  return bit >= TABLE;
}

export function nodeIdOf(literal: Bit): number {
  return literal >> 8;
}

export function positionOf(literal: Bit): number {
  return (literal >> 1) & 63;
}

export interface Table {
  readonly bit: Bit;
  /** In rising order, and never negated. */
  readonly inputs: readonly Bit[];
  readonly rows: number;
  readonly column: number;
  /** The literal that `Packer` has computed it as, or 0. */
  source: Bit;
  readonly next: Table | undefined;
}

export class Logic {
  readonly #tables: Table[] = [];
  #buckets: (Table | undefined)[] | undefined;

  get size(): number {
    return this.#tables.length;
  }

  table(bit: Bit): Table {
    return this.#tables[(bit - TABLE) >> 1];
  }

  column(bit: Bit): number {
    if (isTable(bit)) return this.table(bit).column;
    return bit < 2 || bit & FLAG ? -1 : positionOf(bit);
  }

  and(a: Bit, b: Bit): Bit {
    return this.select(a, b, 0);
  }

  or(a: Bit, b: Bit): Bit {
    return this.select(a, 1, b);
  }

  xor(a: Bit, b: Bit): Bit {
    return a < 2 || b < 2 ? a ^ b : this.select(a, b ^ 1, b);
  }

  select(bit: Bit, yes: Bit, no: Bit): Bit {
    if (bit === 1 || yes === no) return yes;
    if (bit === 0) return no;
    if (yes < 2 && no < 2) return bit ^ no;
    return this.lookUp([bit, yes, no], 0b11011000);
  }

  /** The choice whose index has the selectors as its bits, lowest first. */
  choose(selectors: readonly Bit[], choices: readonly Bit[]): Bit {
    if (choices.length === 2) return this.select(selectors[0], choices[1], choices[0]);
    // One table is better than a tree of selections, whose parts could merge into the wrong column.
    const inputs = distinctBits(choices, MAX_TABLE_INPUTS, distinctBits(selectors));
    if (inputs.length > MAX_TABLE_INPUTS) {
      const halved: Bit[] = [];
      for (let at = 0; at < choices.length; at += 2)
        halved.push(this.select(selectors[0], choices[at + 1], choices[at]));
      return this.choose(selectors.slice(1), halved);
    }
    let rows = 0;
    for (let choice = 0; choice < choices.length; choice++) {
      let chosen = this.#rowsOfBit(choices[choice], inputs);
      for (let at = 0; at < selectors.length && chosen !== 0; at++)
        chosen &= this.#rowsOfBit(selectors[at], inputs) ^ (((choice >> at) & 1) - 1);
      rows |= chosen;
    }
    return this.lookUp(inputs, rows);
  }

  /** The inputs may be constant, negated or repeated. */
  lookUp(inputs: readonly Bit[], rows: number): Bit {
    const support = this.#supportOf(inputs);
    return this.#intern(support, this.#compose(rows, inputs, inputs.length, support));
  }

  /** Looks one table deep, which is enough for a value that was made from the bit just tested. */
  given(bit: Bit, facts: Facts): Bit {
    if (bit < 2 || !facts.hasFacts) return bit;
    const known = facts.factAbout(bit & ~1);
    if (known !== undefined) return known ^ (bit & 1);
    if (!isTable(bit)) return bit;
    const { inputs, rows } = this.table(bit);
    let isAffected = false;
    for (let at = 0; at < inputs.length && !isAffected; at++)
      isAffected = facts.factAbout(inputs[at]) !== undefined;
    if (!isAffected) return bit;
    const simpler = inputs.map((input) => facts.factAbout(input) ?? input);
    return this.given(this.lookUp(simpler, rows), facts) ^ (bit & 1);
  }

  /** The bits that the result will be a table of, in an order that is the same in every column. */
  #supportOf(inputs: readonly Bit[]): Bit[] {
    const direct = distinctBits(inputs);
    let support = direct;
    let top = -1;
    let hasTables = false;
    for (let at = 0; at < direct.length; at++) {
      top = Math.max(top, this.column(direct[at]));
      hasTables ||= isTable(direct[at]);
    }
    if (hasTables) {
      support = this.#merged(direct, -1);
      if (support.length > direct.length) support = this.#merged(direct, top);
      if (support.length > Math.max(direct.length, MAX_MERGED_INPUTS)) support = direct;
    }
    // An insertion sort, which is far quicker than the built-in one on five items.
    for (let next = 1; next < support.length; next++) {
      const bit = support[next];
      let at = next;
      for (; at > 0 && bit < support[at - 1]; at--) support[at] = support[at - 1];
      support[at] = bit;
    }
    return support;
  }

  /** The bits, with each table from this column up replaced by its inputs. */
  #merged(bits: readonly Bit[], column: number): Bit[] {
    const merged: Bit[] = [];
    for (let at = 0; at < bits.length; at++) {
      const bit = bits[at];
      if (isTable(bit) && this.table(bit).column >= column)
        distinctBits(this.table(bit).inputs, Infinity, merged);
      else if (!contains(merged, bit)) merged.push(bit);
    }
    return merged;
  }

  /** A table of the first `count` inputs, as a table of the support. It works on all rows at once. */
  #compose(rows: number, inputs: readonly Bit[], count: number, support: readonly Bit[]): number {
    if (count === 0) return -(rows & 1);
    const half = 1 << (count - 1);
    const used = count === MAX_TABLE_INPUTS ? rows : rows & ((1 << (2 * half)) - 1);
    if (used === 0) return 0;
    const selector = this.#rowsOfBit(inputs[count - 1], support);
    const yes = selector === 0 ? 0 : this.#compose(rows >> half, inputs, count - 1, support);
    const no = selector === -1 ? 0 : this.#compose(rows, inputs, count - 1, support);
    return (yes & selector) | (no & ~selector);
  }

  #rowsOfBit(bit: Bit, support: readonly Bit[]): number {
    const negation = -(bit & 1);
    if (bit < 2) return negation;
    for (let at = 0; at < support.length; at++)
      if (support[at] === (bit & ~1)) return INPUT_TABLES[at] ^ negation;
    const { rows, inputs } = this.table(bit);
    return this.#compose(rows, inputs, inputs.length, support) ^ negation;
  }

  /** Drops the inputs that do not matter, and negates the table if its first row is 1. */
  #intern(support: readonly Bit[], allRows: number): Bit {
    const inputs: Bit[] = [];
    for (let at = 0; at < support.length; at++)
      if (cofactor(allRows, at, 0) !== cofactor(allRows, at, 1)) inputs.push(support[at]);
    const negation = allRows & 1;
    if (inputs.length <= 1) return (inputs.length === 0 ? 0 : inputs[0]) ^ negation;

    let rows = allRows ^ -negation;
    if (inputs.length < support.length) {
      const kept = support.map((bit) => (contains(inputs, bit) ? bit : 0));
      rows = this.#compose(rows, kept, kept.length, inputs);
    }
    let hash = rows;
    let column = -1;
    for (let at = 0; at < inputs.length; at++) {
      hash = mix(hash, inputs[at]);
      column = Math.max(column, this.column(inputs[at]));
    }
    const buckets = (this.#buckets ??= NO_BUCKETS.slice());
    const next = buckets[hash % BUCKETS];
    for (let table = next; table; table = table.next)
      if (table.rows === rows && areSameBits(table.inputs, inputs)) return table.bit ^ negation;
    const bit = TABLE + 2 * this.#tables.length;
    this.#tables.push((buckets[hash % BUCKETS] = { bit, inputs, rows, column, source: 0, next }));
    return bit ^ negation;
  }
}

/** It is built by pushing, since V8 treats a list that was made with a length as a slower kind. */
export function repeated<Item>(item: Item, count: number): Item[] {
  const list: Item[] = [];
  while (list.length < count) list.push(item);
  return list;
}

/** Adds the unknown bits to `found`, each once and not negated, until it has more than `limit`. */
export function distinctBits(bits: readonly Bit[], limit = Infinity, found: Bit[] = []): Bit[] {
  for (let at = 0; at < bits.length && found.length <= limit; at++)
    if (bits[at] >= 2 && !contains(found, bits[at] & ~1)) found.push(bits[at] & ~1);
  return found;
}

/** The table with one input held at a value. It still has a place for that input. */
export function cofactor(rows: number, input: number, value: number): number {
  const distance = 1 << input;
  const half = value ? (rows & INPUT_TABLES[input]) >>> distance : rows & ~INPUT_TABLES[input];
  return half | (half << distance);
}

export function areSameBits(a: readonly Bit[], b: readonly Bit[], from = 0): boolean {
  if (a.length !== b.length) return false;
  for (let at = from; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** On a few items, this is quicker than the built-in method. */
function contains(bits: readonly Bit[], bit: Bit): boolean {
  for (let at = 0; at < bits.length; at++) if (bits[at] === bit) return true;
  return false;
}

// Finds the addition behind a chain of truth tables.
//
// Say that each bit of a chain can only be forced to 1, be forced to 0, or pass on the bit before it.
// Then the chain is the carries of some sum A + B: at a position where it is forced to 1, A and B are
// both 1; where it is forced to 0, both are 0; and elsewhere they differ. Counters, adders and
// comparisons all have this form. The verdict of x < y, taken from the lowest bit up, is
//
//     less[i] = (!x[i] & y[i]) | ((!x[i] | y[i]) & less[i - 1])
//
// which is the carry of ~x + y. A table that takes several positions at once, as a comparison by
// groups of bits does, is taken apart a column at a time.
import { cofactor, INPUT_TABLES, isTable, repeated, type Bit, type Logic } from './logic.ts';

/** A position whose value does not matter. */
export const ANY = -1;

/** The lists are by position, up to `top`. Below the chain's start, `a` is `ANY`. */
export interface CarryChain {
  readonly a: Bit[];
  readonly b: Bit[];
  readonly carryIn: Bit;
  /** The carry out of each position. */
  readonly carries: Bit[];
  readonly top: number;
}

/** Shorter chains are cheaper a bit at a time. */
const MIN_LINKS = 4;

interface Link {
  readonly a: Bit;
  readonly b: Bit;
  /** The carry into it. A constant ends the chain. */
  readonly before: Bit;
}

/**
 * The chain that ends in this bit, if there is one. Many bits may hang off one chain, each a link in its
 * own right. With `mustBeNew`, those are no chains, since each would repeat the whole addition.
 */
export function findCarryChain(
  logic: Logic,
  last: Bit,
  mustBeNew: boolean,
): CarryChain | undefined {
  const top = logic.column(last);
  if (top < MIN_LINKS - 1) return undefined;
  // A position that no link takes passes its carry on.
  const a = repeated(1, top + 1);
  const b = repeated(0, top + 1);
  const carries = repeated(0, top + 1);
  let links = 0;
  let position = top + 1;
  let carry = last;
  for (; carry >= 2; links++) {
    // A link goes in its own column if it can, since its inputs are there.
    const own = Math.max(0, Math.min(position - 1, logic.column(carry)));
    const link = splitLink(logic, carry, own === 0);
    while (position > own) carries[--position] = carry;
    a[position] = link.a;
    b[position] = link.b;
    carry = link.before;
    if (mustBeNew && links === 0 && isTable(carry) && logic.table(carry).source !== 0)
      return undefined;
  }
  if (links < MIN_LINKS) return undefined;
  a.fill(ANY, 0, position);
  b.fill(carry, 0, position);
  carries.fill(carry, 0, position);
  return { a, b, carryIn: carry, carries, top };
}

/** Any bit is a link, if need be the first: it is the carry out of bit + 0 + 1. */
function splitLink(logic: Logic, bit: Bit, mustBeFirst: boolean): Link {
  if (!isTable(bit)) return { a: bit, b: 0, before: 1 };
  const table = logic.table(bit);
  const { inputs } = table;
  const rows = table.rows ^ -(bit & 1);
  const rank = (input: number): number => 2 * logic.column(inputs[input]) - +isTable(inputs[input]);
  const order: number[] = [];
  for (let input = 0; input < inputs.length; input++) {
    let at = order.push(input) - 1;
    for (; at > 0 && rank(order[at - 1]) < rank(input); at--) order[at] = order[at - 1];
    order[at] = input;
  }

  let count = mustBeFirst ? inputs.length : 1;
  while (count < inputs.length && rank(order[count]) === rank(order[0])) count++;
  for (; count < inputs.length; count++) {
    const link = peel(logic, inputs, rows, order.slice(0, count));
    if (link) return link;
  }

  const [first, second] = [inputs[order[0]], inputs[order[1]]];
  for (let row = 0; row < 4 && inputs.length === 2; row++) {
    const isRow = rowMask(order, row);
    if (rows === isRow) return { a: first ^ (~row & 1), b: second ^ (~(row >> 1) & 1), before: 0 };
    if (rows === ~isRow) return { a: first ^ (row & 1), b: second ^ (row >> 1), before: 1 };
  }
  return { a: bit, b: 0, before: 1 };
}

/** The link, if these inputs can only force the result or else leave it to one function of the rest. */
function peel(
  logic: Logic,
  inputs: readonly Bit[],
  rows: number,
  peeled: readonly number[],
): Link | undefined {
  const all = (1 << (1 << peeled.length)) - 1;
  let generates = 0;
  let propagates = 0;
  let rest = 0;
  for (let row = 0; row < 1 << peeled.length; row++) {
    let held = rows;
    for (let at = 0; at < peeled.length; at++) held = cofactor(held, peeled[at], (row >> at) & 1);
    if (held === 0) continue;
    propagates |= 1 << row;
    if (held === -1) generates |= 1 << row;
    else if (rest === 0 || rest === held) rest = held;
    else return undefined;
  }
  const before = logic.lookUp(inputs, rest);
  if (before < 2) return undefined;
  const own = peeled.map((input) => inputs[input]);
  for (let row = 0; row < 4 && own.length === 2; row++) {
    if (generates === 1 << row && propagates === (all ^ (8 >> row)))
      return { a: own[0] ^ (~row & 1), b: own[1] ^ (~(row >> 1) & 1), before };
  }
  if (propagates === all) return { a: logic.lookUp(own, generates), b: 1, before };
  return { a: logic.lookUp(own, propagates), b: generates && logic.lookUp(own, generates), before };
}

/** The rows in which two inputs have the values that are the bits of `row`. */
function rowMask([first, second]: readonly number[], row: number): number {
  return (INPUT_TABLES[first] ^ ((row & 1) - 1)) & (INPUT_TABLES[second] ^ ((row >> 1) - 1));
}

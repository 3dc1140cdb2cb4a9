// The words of one trace, as a graph of nodes that is simplified while it is built.
//
// Sums are held as linear forms, which is what makes a subtracting machine fast. Subleq moves X to Y
// in four steps, through a cell Z that holds 0:
//
//     Y Y     Y = y - y          which is 0
//     X Z     Z = 0 - x
//     Z Y     Y = 0 - (0 - x)    which is x
//     Z Z     Z = -x - -x        which is 0 again
//
// No node is left but the load of x.
import type { Test } from '../../../machines/behaviour.ts';
import type { Constant, Integers } from './integers.ts';
import {
  isNode,
  Node,
  type Bitwise,
  type Operator,
  type Shift,
  type Term,
  type Word,
} from './node.ts';

/** Longer linear forms nest, or a loop that accumulates would unroll into quadratic code. */
const MAX_TERMS = 4;
const BUCKETS = 256;
const NO_BUCKETS: readonly (Node | undefined)[] = Array.from({ length: BUCKETS });

export class Graph {
  readonly integers: Integers;
  /** By id, which starts at 1. */
  readonly nodes: Node[];
  readonly #buckets = NO_BUCKETS.slice();

  constructor(integers: Integers) {
    this.integers = integers;
    this.nodes = [new Node(0, 'input', 0, 0, 0, -1, integers.zero)];
  }

  maskOf(word: Word): Constant {
    return isNode(word) ? word.mask : word;
  }

  cell(slot: number, mask: Constant): Node {
    return this.#node('cell', 0, 0, 0, slot, mask);
  }

  load(base: number, index: Word, mask: Constant): Node {
    return this.#node('load', index, 0, 0, base, mask);
  }

  input(ahead: number): Node {
    return this.#node('input', 0, 0, 0, ahead, this.integers.minusOne);
  }

  /** A constant in the form of a node, for what has to refer to a word by its id. */
  constantNode(value: Constant): Node {
    return this.#node('or', value, this.integers.zero, 0, 0, value);
  }

  popcount(word: Word): Node {
    return this.#node('popcount', word, 0, 0, 0, this.integers.of(127));
  }

  /** `a + factor * b`. */
  add(a: Word, b: Word, factor: Constant): Word {
    const { integers } = this;
    if (!isNode(b)) {
      const amount = integers.multiply(b, factor);
      if (!isNode(a)) return integers.add(a, amount);
      if (amount === integers.zero) return a;
    }
    if (a === b && factor === integers.minusOne) return integers.zero;
    const offset = integers.add(this.#offsetOf(a), integers.multiply(this.#offsetOf(b), factor));
    const terms = this.#combine(this.#termsOf(a), this.#termsOf(b), factor);
    if (terms.length <= MAX_TERMS) return this.#sum(offset, terms);
    const whole = (word: Word): Term[] => [{ node: word as Node, factor: integers.one }];
    return this.#sum(integers.zero, this.#combine(whole(a), whole(b), factor));
  }

  subtract(a: Word, b: Word): Word {
    return this.add(a, b, this.integers.minusOne);
  }

  not(word: Word): Word {
    return this.bitwise('xor', word, this.integers.minusOne);
  }

  bitwise(operator: Bitwise, a: Word, b: Word): Word {
    const { integers } = this;
    if (!isNode(a)) return isNode(b) ? this.bitwise(operator, b, a) : integers[operator](a, b);
    if (!isNode(b)) return this.#withConstant(operator, a, b);
    if (a === b) return operator === 'xor' ? integers.zero : a;
    if (a.id > b.id) return this.bitwise(operator, b, a);
    if (operator === 'xor' && b.operator === 'xor' && (b.a === a || b.b === a))
      return b.a === a ? b.b : b.a;
    const mask = integers[operator === 'and' ? 'and' : 'or'](a.mask, b.mask);
    return mask === integers.zero ? mask : this.#node(operator, a, b, 0, 0, mask);
  }

  /** The count must be below the word size. */
  shift(operator: Shift, word: Word, count: Word): Word {
    const { integers } = this;
    if (isNode(count)) return this.#node(operator, word, count, 0, 0, integers.minusOne);
    if (count === integers.zero) return word;
    const mask = integers[operator](this.maskOf(word), Number(count));
    if (!isNode(word) || mask === integers.zero) return mask;
    return this.#node(operator, word, count, 0, 0, mask);
  }

  /** The word 0 or 1. */
  test(test: Test, a: Word, b: Word): Word {
    const { zero, one, lowest, minusOne } = this.integers;
    if (!isNode(a) && !isNode(b)) return this.integers.holds(test, a, b) ? one : zero;
    if (a === b) return test === 'equal' ? one : zero;
    if (test === 'equal') return isNode(a) ? this.#equal(a, b) : this.#equal(b as Node, a);
    if (test === 'less') return this.#node(test, a, b, 0, 0, one);

    if (b === zero || a === minusOne) return zero;
    if (a === zero) return this.bitwise('xor', this.test('equal', b, zero), one);
    if (b === minusOne) return this.bitwise('xor', this.test('equal', a, b), one);
    // With both signs flipped, the unsigned order is the signed one.
    const hasFlippedSign = (word: Word): boolean =>
      !isNode(word) || (word.operator === 'xor' && word.b === lowest);
    if (!hasFlippedSign(a) || !hasFlippedSign(b)) return this.#node(test, a, b, 0, 0, one);
    return this.test('less', this.bitwise('xor', a, lowest), this.bitwise('xor', b, lowest));
  }

  select(flag: Word, yes: Word, no: Word): Word {
    const { integers } = this;
    if (!isNode(flag)) return flag === integers.zero ? no : yes;
    if (yes === no) return yes;
    if (flag.operator === 'xor' && flag.b === integers.one) return this.select(flag.a, no, yes);
    const mask = integers.or(this.maskOf(yes), this.maskOf(no));
    return this.#node('select', flag, yes, no, 0, mask);
  }

  #withConstant(operator: Bitwise, node: Node, constant: Constant): Word {
    const { integers } = this;
    if (operator === 'and') {
      const mask = integers.and(node.mask, constant);
      if (mask === node.mask) return node;
      if (mask === integers.zero) return mask;
      // A field that is cleared no longer needs what was put into it.
      const isCleared = (word: Word): boolean =>
        integers.and(this.maskOf(word), constant) === integers.zero;
      if (node.operator === 'or' && (isCleared(node.a) || isCleared(node.b)))
        return this.bitwise('and', isCleared(node.a) ? node.b : node.a, constant);
    } else if (constant === integers.zero) return node;
    if (node.operator === operator && !isNode(node.b))
      return this.bitwise(operator, node.a, integers[operator](node.b, constant));
    if (constant === integers.minusOne)
      return operator === 'or' ? constant : this.subtract(constant, node);
    const mask = integers[operator === 'and' ? 'and' : 'or'](node.mask, constant);
    return this.#node(operator, node, constant, 0, 0, mask);
  }

  /** Offsets move to one side, so that p + 1 = q + 1 is the same node as p = q. */
  #equal(a: Node, b: Word): Word {
    const { integers } = this;
    const { zero, one, minusOne } = integers;
    if (!isNode(b)) {
      if (integers.and(b, a.mask) !== b) return zero;
      if (a.mask === one) return b === one ? a : this.bitwise('xor', a, one);
      if (a.operator === 'xor' && !isNode(a.b))
        return this.test('equal', a.a, integers.xor(a.b, b));
      if (a.operator === 'xor' && b === zero) return this.test('equal', a.a, a.b);
      if (a.operator !== 'sum') return this.#node('equal', a, b, 0, 0, one);
    }
    const difference = this.subtract(a, b);
    if (!isNode(difference)) return difference === zero ? one : zero;
    const terms = this.#termsOf(difference);
    const sign = terms[0].factor < 0 ? minusOne : one;
    const unknown = this.#sum(zero, this.#combine([], terms, sign));
    const wanted = integers.multiply(this.#offsetOf(difference), integers.multiply(sign, minusOne));
    return this.#node('equal', unknown, wanted, 0, 0, one);
  }

  #offsetOf(word: Word): Constant {
    if (!isNode(word)) return word;
    return word.operator === 'sum' ? (word.a as Constant) : this.integers.zero;
  }

  #termsOf(word: Word): readonly Term[] {
    if (!isNode(word)) return [];
    return word.operator === 'sum' ? word.terms : [{ node: word, factor: this.integers.one }];
  }

  /** The terms of `left + times * right`. */
  #combine(left: readonly Term[], right: readonly Term[], times: Constant): readonly Term[] {
    if (right.length === 0) return left;
    const { integers } = this;
    const terms: Term[] = [];
    let next = 0;
    for (let at = 0; at < right.length; at++) {
      const { node } = right[at];
      let factor = integers.multiply(right[at].factor, times);
      while (next < left.length && left[next].node.id < node.id) terms.push(left[next++]);
      if (next < left.length && left[next].node === node)
        factor = integers.add(factor, left[next++].factor);
      if (factor !== integers.zero) terms.push({ node, factor });
    }
    while (next < left.length) terms.push(left[next++]);
    return terms;
  }

  #sum(offset: Constant, terms: readonly Term[]): Word {
    const { zero, one } = this.integers;
    if (terms.length === 0) return offset;
    if (terms.length === 1 && offset === zero && terms[0].factor === one) return terms[0].node;
    let hash = hashOf(offset);
    for (let at = 0; at < terms.length; at++)
      hash = mix(mix(hash, terms[at].node.id), hashOf(terms[at].factor));
    for (let node = this.#buckets[hash % BUCKETS]; node; node = node.next)
      if (node.a === offset && areSameTerms(node.terms, terms)) return node;
    const mask = this.#maskOfSum(offset, terms);
    const node = this.#insert(hash, new Node(this.nodes.length, 'sum', offset, 0, 0, 0, mask));
    node.terms = terms;
    return node;
  }

  /** The low bits that are 0 in every part are 0 in the sum, so an aligned address stays aligned. */
  #maskOfSum(offset: Constant, terms: readonly Term[]): Constant {
    const { integers } = this;
    let parts = offset;
    for (let at = 0; at < terms.length; at++)
      parts = integers.or(parts, integers.multiply(terms[at].node.mask, terms[at].factor));
    return integers.or(parts, integers.multiply(parts, integers.minusOne));
  }

  #node(operator: Operator, a: Word, b: Word, c: Word, place: number, mask: Constant): Node {
    const hash = mix(mix(mix(place, hashOf(a)), hashOf(b)), hashOf(c));
    for (let node = this.#buckets[hash % BUCKETS]; node; node = node.next) {
      const hasOperands = node.a === a && node.b === b && node.c === c;
      if (hasOperands && node.operator === operator && node.place === place) return node;
    }
    return this.#insert(hash, new Node(this.nodes.length, operator, a, b, c, place, mask));
  }

  #insert(hash: number, node: Node): Node {
    node.next = this.#buckets[hash % BUCKETS];
    this.#buckets[hash % BUCKETS] = node;
    this.nodes.push(node);
    return node;
  }
}

function areSameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++)
    if (a[at].node !== b[at].node || a[at].factor !== b[at].factor) return false;
  return true;
}

function hashOf(word: Word): number {
  if (typeof word === 'number') return word;
  return isNode(word) ? word.id : Number(BigInt.asIntN(30, word));
}

/** Adds a number to a hash, which stays a small integer that is not negative. */
export function mix(hash: number, value: number): number {
  return (Math.imul(hash ^ value, 0x2c1b3c6d) >>> 8) ^ (hash & 0xff);
}

import type { Test } from '../../../machines/behaviour.ts';
import type { Constant } from './integers.ts';

/** A word that a trace computes: known now, or a node that gives it from the state at the entry. */
export type Word = Constant | Node;

export type Bitwise = 'and' | 'or' | 'xor';
export type Shift = 'shiftLeft' | 'shiftRight';

export type Operator =
  /** What the slot `place` held at the entry. */
  | 'cell'
  /** What the slot `place + a` held at the entry, with `a` taken as unsigned. */
  | 'load'
  /** The unit of input that lies `place` units ahead. */
  | 'input'
  /** A linear form: the constant `a`, plus each of `terms` times its factor. */
  | 'sum'
  | Bitwise
  | Shift
  /** 1 if the test holds of `a` and `b`, and else 0. */
  | Test
  /** `b` if `a` is 1, and `c` if it is 0. */
  | 'select'
  /** The number of bits of `a` that are 1. */
  | 'popcount';

export interface Term {
  readonly node: Node;
  readonly factor: Constant;
}

const NO_TERMS: readonly Term[] = [];

/** Nodes have no effects, and equal ones are one object, so each is computed once or not at all. */
export class Node {
  readonly id: number;
  readonly operator: Operator;
  readonly a: Word;
  readonly b: Word;
  readonly c: Word;
  readonly place: number;
  /** In the order of their nodes' ids. */
  terms = NO_TERMS;
  /** The bits that can be 1. A node whose mask is 1 is called a flag. */
  mask: Constant;
  /** For a flag, the `Bit` that it stands for, or 0 if that is not settled. */
  bit = 0;
  /** For the result of an addition that was found in bits, those bits. */
  bits: readonly number[] | undefined = undefined;
  /** The next node in its bucket of the graph's hash table. */
  next: Node | undefined = undefined;
  /** For the passes over a finished trace: its users, the last pass to see it, and its local or 0. */
  uses = 0;
  visit = 0;
  local = 0;

  constructor(
    id: number,
    operator: Operator,
    a: Word,
    b: Word,
    c: Word,
    place: number,
    mask: Constant,
  ) {
    this.id = id;
    this.operator = operator;
    this.a = a;
    this.b = b;
    this.c = c;
    this.place = place;
    this.mask = mask;
  }
}

export function isNode(word: Word): word is Node {
  return typeof word === 'object';
}

export function isTest(operator: Operator): operator is Test {
  return operator === 'equal' || operator === 'less' || operator === 'lessUnsigned';
}

export function forEachOperand(node: Node, visit: (operand: Word) => void): void {
  visit(node.a);
  visit(node.b);
  visit(node.c);
  for (let at = 0; at < node.terms.length; at++) visit(node.terms[at].node);
}

// What the recorder hands to the emitter.
//
// A trace is a tree of paths from one entry, each boiled down to its net effect. It runs as a
// transaction: guards and forks first, and then the writes of one exit. When a guard fails nothing has
// happened yet, and the interpreter takes the same steps instead. So faults, limits, breakpoints and
// waiting for input exist in the interpreter alone, and that is all it takes to keep the JIT exact.
//
// `print.ts` shows a trace as text, and `verify.ts` checks the rules that are stated here.
import type { Constant, Integers } from './integers.ts';
import { forEachOperand, isNode, type Node, type Word } from './node.ts';

export type Guard =
  /**
   * A flag is 1. It says that the path is one that the interpreter has seen (`cold`), that two
   * computed addresses differ (`alias`), or that a step is not one for the interpreter (`range`).
   */
  | { readonly kind: 'cold' | 'alias' | 'range'; readonly word: Word }
  /** A scratch cell, which `word` loads, has the value that code always puts back into it. */
  | { readonly kind: 'idle'; readonly word: Node; readonly value: Constant }
  /** A cell with this index exists. */
  | { readonly kind: 'bounds'; readonly word: Word }
  /** The slot `base + word` has none of these marks. It comes after the guard for its bounds. */
  | { readonly kind: 'marks'; readonly word: Word; readonly base: number; readonly marks: number }
  /** This many units can be read. With `beforeEnd`, none of them is the end of input. */
  | {
      readonly kind: 'input';
      readonly word: 0;
      readonly units: number;
      readonly beforeEnd: boolean;
    }
  /** The output buffer has room. */
  | { readonly kind: 'output'; readonly word: 0 };

/** A number of steps that depends on data: a small count, such as a flag, times a weight. */
export interface StepTerm {
  readonly count: Word;
  readonly weight: number;
}

export interface Block {
  readonly guards: readonly Guard[];
  /** The steps since the last fork are this many, plus the terms. */
  readonly steps: number;
  readonly stepTerms: readonly StepTerm[];
  readonly end: Fork | Exit;
}

export interface Fork {
  readonly kind: 'fork';
  readonly flag: Word;
  readonly yes: Block;
  readonly no: Block;
}

/** A store to the slot `base + index`, which may be the slot of another such store. */
export interface OrderedStore<Stored = Word> {
  readonly base: number;
  readonly index: Word;
  readonly value: Stored;
}

export interface Exit {
  readonly kind: 'exit';
  /** A PC, or the node that computes one. */
  readonly to: number | Node;
  /** The last instruction taken. */
  readonly from: number;
  /** By slot. No computed address of the trace can reach these, so their order is free. */
  readonly stores: ReadonlyMap<number, Word>;
  readonly orderedStores: readonly OrderedStore[];
  readonly outputs: readonly Word[];
  /** The units of input that it has read. */
  readonly inputs: number;
  /** The program counters of a guest that are known afterwards. */
  readonly context: Context;
}

/** Slots whose values are known whenever a version of an entry runs. */
export type Context = ReadonlyMap<number, Constant>;

export interface Trace {
  readonly pc: number;
  readonly integers: Integers;
  readonly root: Block;
  readonly exits: readonly Exit[];
  /** No path takes more. */
  readonly maxSteps: number;
}

export function* blocksOf(block: Block): Generator<Block> {
  yield block;
  if (block.end.kind === 'exit') return;
  yield* blocksOf(block.end.yes);
  yield* blocksOf(block.end.no);
}

/** Visits the words that a block and those after it need, but for the values of stores that are `done`. */
export function forEachWord(
  block: Block,
  visit: (word: Word) => void,
  done?: ReadonlyMap<number, Word>,
): void {
  for (const guard of block.guards) visit(guard.word);
  for (const term of block.stepTerms) visit(term.count);
  const { end } = block;
  if (end.kind === 'fork') {
    visit(end.flag);
    forEachWord(end.yes, visit, done);
    forEachWord(end.no, visit, done);
    return;
  }
  visit(end.to);
  end.stores.forEach((value, slot) => {
    if (!done?.has(slot)) visit(value);
  });
  for (const { index, value } of end.orderedStores) {
    visit(index);
    visit(value);
  }
  for (const value of end.outputs) visit(value);
}

let visits = 0;

/** A visitor of words that calls `visit` once for each node below them. It returns whether to go on down. */
export function eachNodeOnce(visit: (node: Node) => boolean): (word: Word) => void {
  const pass = ++visits;
  return function enter(word: Word): void {
    if (!isNode(word) || word.visit === pass) return;
    word.visit = pass;
    if (visit(word)) forEachOperand(word, enter);
  };
}

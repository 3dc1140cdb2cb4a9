/**
 * What one step of a machine does, as data: a tree of operations and tests. It is recorded from a
 * definition's `step`, and everything that runs programs is derived from it.
 */

export type Test = 'equal' | 'less' | 'lessUnsigned';
export type Calculation = 'add' | 'subtract' | 'and' | 'or' | 'xor' | 'shiftLeft' | 'shiftRight';
export type Space = 'memory' | 'bit' | 'data';

/** Names an earlier operation's result by its position on the way from the root. */
export type Result = number;

export type Operation =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'pc' }
  /** The cell this far into the instruction. */
  | { readonly kind: 'fetch'; readonly offset: number }
  | { readonly kind: 'load'; readonly space: Space; readonly address: Result }
  | {
      readonly kind: 'store';
      readonly space: Space;
      readonly address: Result;
      readonly value: Result;
    }
  /** Registers are the cells after the data store. */
  | { readonly kind: 'register'; readonly cell: number }
  | { readonly kind: 'setRegister'; readonly cell: number; readonly value: Result }
  | { readonly kind: 'calculate'; readonly by: Calculation; readonly a: Result; readonly b: Result }
  | { readonly kind: 'flag'; readonly test: Test; readonly a: Result; readonly b: Result }
  | { readonly kind: 'input' }
  /** 1 if this step's `input`, which came earlier, met the end of input. Otherwise 0. */
  | { readonly kind: 'inputEnded' }
  | { readonly kind: 'output'; readonly value: Result };

export type Ending =
  | {
      readonly kind: 'branch';
      readonly test: Test;
      readonly a: Result;
      readonly b: Result;
      readonly yes: Behaviour;
      readonly no: Behaviour;
    }
  | { readonly kind: 'jump'; readonly target: Result }
  | { readonly kind: 'halt' }
  | { readonly kind: 'fault'; readonly message: string };

export interface Behaviour {
  /** The position of the first operation. */
  readonly first: Result;
  readonly operations: readonly Operation[];
  readonly ending: Ending;
}

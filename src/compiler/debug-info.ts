import type { Span } from '../diagnostics/source.ts';
import type { CType } from './c/types.ts';

/** Reads one cell of the machine's memory. */
export type ReadCell = (cell: number) => bigint;

export interface CFunction {
  readonly name: string;
  /** Its name in its definition. */
  readonly span: Span;
  readonly result: CType;
  /** Whether it belongs to the runtime library. */
  readonly inLibrary: boolean;
}

export interface CVariable {
  readonly name: string;
  readonly type: CType;
  readonly isParameter: boolean;
  /** Its address as C sees it, which counts values. Undefined when it was optimised away. */
  readonly pointer: number | undefined;
}

/** A point in a function. Where that function was inlined, `inlinedAt` is the call it replaced. */
export interface CodePosition {
  readonly function: CFunction;
  /** The statement, or the clause of a loop. */
  readonly span: Span;
  readonly inlinedAt: CodePosition | undefined;
}

/** A stretch of code that came from one statement. Both ends are PCs, and `end` is exclusive. */
export interface CodeRange {
  readonly start: number;
  readonly end: number;
  readonly position: CodePosition;
  /**
   * Whether its statement begins at `start`: the place for a breakpoint, and for `next` to stop.
   * A statement that begins with an inlined call has no such range; it starts where that code does.
   */
  readonly startsStatement: boolean;
  /**
   * Set when the range is the jump of a call or a return: the next other range that the PC reaches
   * is one frame deeper, or one frame shallower. Nothing else changes the depth.
   */
  readonly transfer: 'call' | 'return' | undefined;
}

export interface CFrame {
  readonly position: CodePosition;
  /** Whether it has no call of its own, being inlined into the frame after it. */
  readonly inlined: boolean;
  /** The parameters, then the locals in scope. Of two with one name, the later hides the earlier. */
  readonly variables: readonly CVariable[];
}

/**
 * The way back from a compiled program to its C. Without optimisation, no variable is missing.
 * It is for the debugger, and its members are left out of the published types.
 */
export interface DebugInfo {
  /** @internal The functions that have code of their own, with the PC at which a call arrives. */
  readonly entries: ReadonlyMap<CFunction, number>;
  /** @internal */
  readonly globals: readonly CVariable[];
  /** @internal In address order. */
  ranges(): readonly CodeRange[];
  /**
   * Undefined in the start-up code and in the macro library's shared routines, such as
   * multiplication, which work for the range that the PC was last in.
   * @internal
   */
  rangeAt(pc: number): CodeRange | undefined;
  /** @internal Innermost first, ending with `main`; empty when `pc` is in no range. */
  backtrace(pc: number, read: ReadCell, maxFrames?: number): CFrame[];
  /** @internal What a function has just returned, once the PC has left a `return` range. */
  result(read: ReadCell): bigint;
  /** @internal The same for a result of any type, as the words that it would have in memory. */
  resultWords(type: CType, read: ReadCell): bigint[];

  /** @internal The signed value that a C pointer points to. */
  valueAt(pointer: number, read: ReadCell): bigint;
  /** @internal The cells that hold that value, and what to write to them to make it `value`. */
  cellsAt(pointer: number, value: bigint): { cell: number; content: bigint }[];
}

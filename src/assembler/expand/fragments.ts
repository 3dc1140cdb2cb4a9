// What expansion produces: values in fragments whose sizes are known, with padding between them
// whose size is not.
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import type { ItemSize, PaddingRule } from '../parse/syntax.ts';
import type { Template } from './templates.ts';
import type { Reference, Value } from './values.ts';

export interface Gap {
  readonly rule: PaddingRule;
  readonly operands: readonly Value[];
  readonly span: Span;
  readonly call: MacroCall | undefined;
  /** In cells. The layout sets these. */
  start: number;
  size: number;
}

export class Fragment {
  /** The padding before it. */
  readonly gap: Gap | undefined;
  /** Its first cell, or -1 until the layout. */
  start = -1;
  size = 0;

  constructor(gap?: Gap) {
    this.gap = gap;
  }
}

/** Fragments that stay together. */
export type Block = Fragment[];

/** What one statement laid down. */
export interface Piece {
  readonly span: Span;
  readonly call: MacroCall | undefined;
  readonly size: ItemSize;
  readonly fragment: Fragment;
  readonly offset: number;
  /** Its items are `count` of `Fragments.terms`, from `first`. */
  readonly first: number;
  readonly count: number;
}

/** One use of a template. */
export interface Instance {
  readonly template: Template;
  /** What its bases stand for. */
  readonly values: readonly Value[];
  readonly call: MacroCall | undefined;
  readonly fragment: Fragment;
  readonly offset: number;
}

export interface Assertion {
  readonly condition: Value;
  readonly text: string;
  readonly span: Span;
  readonly call: MacroCall | undefined;
}

export class Fragments {
  // The sections, in the order of the image.
  readonly program: Block = [new Fragment()];
  readonly units: Block[] = [];
  readonly data: Block[] = [];
  readonly lastData: Block[] = [];
  readonly conditionalLines: Block = [new Fragment()];

  readonly pieces: Piece[] = [];
  /** An item is its term plus its addend. A missing term repeats the item before. */
  readonly terms: (Value | undefined)[] = [];
  readonly addends: number[] = [];
  readonly instances: Instance[] = [];
  readonly gaps: Gap[] = [];
  readonly labels: Reference[] = [];
  /** The calls that stand in the program, as against the library. */
  readonly calls: MacroCall[] = [];
  readonly assertions: Assertion[] = [];
  readonly breakpoints: Value[] = [];
}

/** A macro call, whose cells are known once its fragments are placed. */
export class PlacedCall implements MacroCall {
  readonly macro: string;
  readonly span: Span;
  readonly parent: MacroCall | undefined;
  readonly #firstFragment: Fragment;
  readonly #firstOffset: number;
  #lastFragment: Fragment;
  #lastOffset: number;

  constructor(macro: string, span: Span, parent: MacroCall | undefined, fragment: Fragment) {
    this.macro = macro;
    this.span = span;
    this.parent = parent;
    this.#firstFragment = this.#lastFragment = fragment;
    this.#firstOffset = this.#lastOffset = fragment.size;
  }

  closeAt(fragment: Fragment): void {
    this.#lastFragment = fragment;
    this.#lastOffset = fragment.size;
  }

  get start(): number {
    return this.#firstFragment.start + this.#firstOffset;
  }

  get end(): number {
    return this.#lastFragment.start + this.#lastOffset;
  }
}

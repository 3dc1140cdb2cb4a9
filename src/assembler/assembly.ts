import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { FileSystem, SourceFile, Span } from '../diagnostics/source.ts';
import type { Image } from '../image/image.ts';
import type { MachineDefinition, Options } from '../machines/definition.ts';
import type { Dialect } from '../machines/notation.ts';
import type { Limits } from './limits.ts';

export interface AssembleOptions {
  /** The default is the source's own `.machine`, and then `defaultMachine`. */
  readonly machine?: string | MachineDefinition;
  /** What the file's extension suggests; BitBitJump if nothing does. */
  readonly defaultMachine?: string;
  readonly wordSize?: number;
  /** The size of the real RAM, in cells. */
  readonly memoryCells?: number;
  /** The machine's options. */
  readonly options?: Options;
  /** A `.oisc` source: BitBitJump's line rules on any machine, and 32-bit values by default. */
  readonly portable?: boolean;
  /** How instruction lines are read. The default comes from the machine and from the text. */
  readonly dialect?: Dialect;
  readonly files?: FileSystem;
  readonly includePaths?: readonly string[];
  /** Whether a bare `?` is the address of the next word, the default, or of its own. */
  readonly questionMark?: 'next' | 'this';
  /** Constants for the program and the library. A program's own name hides one. */
  readonly constants?: Readonly<Record<string, number | bigint>>;
  /** Further functions for expressions. Each use is worked out once, as soon as its operands are. */
  readonly functions?: Readonly<Record<string, (...operands: bigint[]) => bigint>>;
  readonly limits?: Partial<Limits>;
  /** Whether to warn of slips, such as a number where a macro needs a cell. The default is true. */
  readonly checksUsage?: boolean;
  /**
   * Called now and then while macros expand, with how many top-level statements are done.
   * @internal
   */
  readonly onExpansion?: (done: number, total: number) => void;
  /**
   * Sources that are loaded beside this one, without being joined to it. They only serve the hint
   * for an undefined name.
   * @internal
   */
  readonly otherSources?: readonly SourceFile[];
  /**
   * Is shown the layout, even of a program with errors, which is laid out without its faulty lines.
   * @internal
   */
  readonly onLayout?: (layout: LayoutView) => void;
}

/** What an editor can ask about a laid-out program. @internal */
export interface LayoutView {
  /** The value of the label or constant that is defined here. One in a macro has one for each use. */
  valuesOf(definition: Span): bigint[];
  /** The program's global labels, as addresses. */
  addresses(): ReadonlyMap<string, bigint>;
  /** The cells that the macro call here lays down, each time that it is assembled. */
  sizesOf(call: Span): number[];
}

/** One use of a macro. All the cells that it laid down share this object. */
export interface MacroCall {
  readonly macro: string;
  readonly span: Span;
  readonly parent: MacroCall | undefined;
  /** The cells that it laid down; `end` is exclusive. */
  readonly start: number;
  readonly end: number;
}

/** Where a cell came from. */
export interface Origin {
  /** The statement that laid it down. */
  readonly span: Span;
  /** The innermost macro call around that statement. */
  readonly call: MacroCall | undefined;
  /** Whether it is the first cell of a statement that is written as an instruction. */
  readonly startsInstruction: boolean;
}

/** How an operand was written, once its macro's arguments were put in. */
export interface Spelling {
  /** The `n` of `n?`. */
  readonly wordsAhead: number | undefined;
  /** The number after `'`, or 0. */
  readonly bit: number;
}

/** The cells that one statement laid down; `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly span: Span;
  readonly call: MacroCall | undefined;
  readonly kind: 'instructions' | 'data' | 'padding';
}

export interface SourceMap {
  originOf(cell: number): Origin | undefined;
  spellingOf(cell: number): Spelling | undefined;
  /** In address order, without gaps. Built on demand. */
  stretches(): readonly Stretch[];
}

export interface Label {
  readonly name: string;
  readonly cell: number;
  /** The macro call that it is local to. */
  readonly call: MacroCall | undefined;
  readonly inLibrary: boolean;
  /** Whether anything in its scope names it. */
  readonly isMentioned: boolean;
}

/** A place that a sound program never runs: where its data starts, or just past its last line. */
export interface CodeEnd {
  readonly cell: number;
  readonly kind: 'data' | 'end';
  /** The data, or the last line. */
  readonly span: Span;
  /**
   * If a routine of the library starts at `cell`, it is sound to call that. Then getting there is
   * a slip only once the code at this cell has run.
   */
  readonly after?: number;
}

export interface Assembly {
  readonly image: Image;
  /** The program's own global labels, as addresses. */
  readonly symbols: ReadonlyMap<string, number>;
  /** The cells of the separate data store that `.var` has named. */
  readonly variables: ReadonlyMap<string, number>;
  /** The program's own global `.equ` names, but for those that need something left unlinked. */
  readonly constants: ReadonlyMap<string, bigint>;
  /** Every label, those of macros and the library too, in address order. Built on demand. */
  labels(): readonly Label[];
  readonly sourceMap: SourceMap;
  /** The addresses at which the source asks a debugger to stop, as SIC-1's `!` does. */
  readonly breakpoints: readonly number[];
  /** @internal */
  readonly codeEnds: readonly CodeEnd[];
  readonly warnings: readonly Diagnostic[];
}

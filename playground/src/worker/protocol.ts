// What the page and a worker say to each other. Only plain data crosses.
import type { BuildProgress } from '../../../src/compiler/wasm/options.ts';
import type { SourceFile } from '../../../src/diagnostics/source.ts';
import type { Place } from '../../../src/engine/events.ts';
import type { IoFormat } from '../../../src/engine/input.ts';
import type { Marks } from '../../../src/exercises/mark.ts';
import type { Completions } from '../../../src/language/completion.ts';
import type { Hover } from '../../../src/language/hover.ts';
import type { Remedy } from '../../../src/program/program.ts';
import type { LinesByFile } from '../work/file-edits.ts';
import type { DownloadFormat } from './download-formats.ts';
import type { Source } from './source.ts';

export type { Source };

export type Motion = 'run' | 'step' | 'over' | 'into' | 'out' | 'back' | 'rewind';

/** What the page is looking at. The worker reports on that alone. */
export interface View {
  readonly breakpoints: LinesByFile;
  readonly watches: readonly string[];
  /** Steps a second; Infinity for no limit. */
  readonly speed: number;
  readonly keys?: boolean;
  /** Numbers the terminal that stands in for the plain console. A new one starts blank. */
  readonly terminal?: number;
  readonly memory?: MemoryWindow;
  readonly code?: CodeWindow;
  readonly map?: MapWindow;
  /** Bit k of `keys` says that key k is held. */
  readonly screen?: { readonly keys: number; readonly sound: boolean };
}

export interface MemoryWindow {
  readonly columns: number;
  readonly visibleRows: number;
  /** The first row to show, a cell to keep in sight, or the machine's next instruction. */
  readonly at: { readonly row: number } | { readonly cell: number } | 'pc';
  readonly selected?: number;
}

export type CodeLevel = 'macros' | 'instructions';

export interface CodeWindow {
  readonly level: CodeLevel;
  readonly visibleRows: number;
  /** The first row to show, a line whose code to keep in sight, or the machine's next instruction. */
  readonly at: { readonly row: number } | Line | 'pc';
}

export interface MapWindow {
  readonly firstCell: number;
  readonly cellsPerTile: number;
  readonly tiles: number;
}

/** Commands to the program that is loaded. */
export type RunCommand =
  | { readonly type: 'move'; readonly motion: Motion }
  | { readonly type: 'go-to'; readonly step: number }
  | { readonly type: 'go-to-writer'; readonly cell: number }
  | { readonly type: 'pause' }
  | { readonly type: 'input'; readonly text: string }
  /** Undoes the last key, and whatever the program made of it. */
  | { readonly type: 'take-back' }
  | { readonly type: 'end-input' }
  | { readonly type: 'terminal-drawn' }
  | { readonly type: 'find'; readonly text: string }
  | { readonly type: 'export'; readonly format: DownloadFormat['format'] };

export type Command =
  | RunCommand
  | { readonly type: 'load'; readonly source: Source }
  /** Starts the same source afresh, without building it again. */
  | { readonly type: 'reload' }
  | { readonly type: 'view'; readonly view: View }
  /** The page has drawn the last frame. No other is sent before, so it can never fall behind. */
  | { readonly type: 'drawn' }
  | { readonly type: 'check'; readonly source: Source }
  | { readonly type: 'ask'; readonly source: Source; readonly question: Question }
  | { readonly type: 'mark'; readonly source: Source }
  | { readonly type: 'compare'; readonly source: Source; readonly input: string }
  | { readonly type: 'find-loop'; readonly start: string };

export type Report =
  | { readonly type: 'built'; readonly build: Build }
  | { readonly type: 'progress'; readonly progress: BuildProgress }
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'terminal'; readonly update: TerminalUpdate }
  | { readonly type: 'found'; readonly cell: number }
  | { readonly type: 'file'; readonly name: string; readonly content: Uint8Array | string }
  | { readonly type: 'sound'; readonly samples: Int8Array; readonly rate: number }
  | {
      readonly type: 'compared';
      readonly rows: readonly ComparisonRow[];
      readonly verdict?: string;
    }
  | { readonly type: 'answer'; readonly answer: Answers[keyof Answers] }
  | { readonly type: 'marked'; readonly marks: Marks }
  | { readonly type: 'loop'; readonly leadIn: number; readonly length: number }
  | { readonly type: 'told'; readonly message: string }
  | { readonly type: 'refused'; readonly message: string };

/** A line of one of the document's files, counted from 1. */
export interface Line {
  readonly file: string;
  readonly line: number;
}

/** Offsets into such a file, and the line on which they start. */
export interface Range extends Line {
  readonly from: number;
  readonly to: number;
}

export interface Edit {
  readonly range: Range;
  readonly text: string;
}

export interface Fix extends Edit {
  readonly title: string;
}

/** For the language service, about a place in one of the document's files. */
export type Question = { readonly file: string; readonly offset: number } & (
  | { readonly kind: 'completions' | 'hover' | 'definition' }
  | { readonly kind: 'rename'; readonly name: string }
);

export interface Answers {
  readonly completions: Completions | undefined;
  readonly hover: Hover | undefined;
  /** A file of the document is given by its name, and one of the library whole. */
  readonly definition: { readonly file: string | SourceFile; readonly offset: number } | undefined;
  readonly rename: readonly Edit[];
}

export interface Problem {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  readonly hint?: string;
  /** Where it is, and then the place that led to it in each other file. */
  readonly ranges: readonly Range[];
  readonly notes: readonly string[];
  readonly fix?: Fix;
  /** Settings that would cure it. */
  readonly remedy?: Remedy;
}

export interface Build {
  readonly problems: readonly Problem[];
  /** Absent after an error. */
  readonly program?: ProgramFacts;
}

export interface ProgramFacts {
  readonly machine: string;
  readonly wordSize: number;
  readonly options: Readonly<Record<string, string>>;
  readonly io: IoFormat;
  readonly addressing: 'bit' | 'byte' | 'word';
  readonly cellBits: number;
  readonly cellsPerInstruction: number;
  readonly addressesPerCell: number;
  readonly cells: number;
  readonly labels: readonly string[];
  readonly formats: readonly DownloadFormat[];
  readonly hasScreen: boolean;
  readonly isC: boolean;
  /** Whether it has generated code to show, as an image has not; and whether a compiler wrote it. */
  readonly hasCode: boolean;
  readonly isCompiled: boolean;
  /** Its input is numbers, which it cannot take a key at a time. */
  readonly readsNumbers: boolean;
  /** The console encrypts and decrypts with the practice key. */
  readonly consoleHasKey: boolean;
}

export type State = 'ready' | 'running' | 'waiting' | 'paused' | 'halted' | 'fault';

export interface Frame {
  readonly state: State;
  /** Why it stopped, when there is more to say than the state. */
  readonly remark?: string;
  readonly steps: number;
  readonly furthestStep: number;
  readonly stepsPerSecond?: number;
  /** What is wrong with the run, such as a fault. */
  readonly problems: readonly Problem[];
  /** The line that is running, and then the one that led to it in each other file. */
  readonly lines: readonly Line[];
  /** The macros or functions around that line, outermost first. */
  readonly calls: readonly string[];
  readonly next?: NextStep;
  /** Shown unasked: registers, a separate data store, and the variables of the C function. */
  readonly locals: readonly Watched[];
  readonly watches: readonly Watched[];
  readonly transcript: Transcript;
  readonly memory?: MemoryRows;
  readonly code?: CodeRows;
  readonly map?: MapTiles;
  /** Red, green, blue and alpha bytes. */
  readonly screen?: Uint8ClampedArray;
}

export interface Access {
  readonly name: string;
  /** Absent for the input and output ports. */
  readonly place?: Place;
  /** Its value, and for a write the one before too, as in `0 → 1`. */
  readonly values: string;
  readonly isCode?: boolean;
}

export interface NextStep {
  readonly cell: number;
  readonly instruction: string;
  readonly sentence: string;
  readonly sources: readonly Access[];
  readonly destinations: readonly Access[];
  /** Absent when it cannot tell yet. Without a cell, it halts. */
  readonly jump?: { readonly name: string; readonly cell?: number };
}

export interface Watched {
  readonly text: string;
  /** A word, or the elements of a C array. */
  readonly value?: string;
  /** The letter that it stands for, or its plaintext. */
  readonly note?: string;
  readonly error?: string;
}

export interface Transcript {
  /** Whether older output has been left out. */
  readonly cut: boolean;
  readonly parts: readonly TranscriptPart[];
  readonly inputEnded: boolean;
  /** The program has printed a terminal's codes, so there are no parts: it needs the terminal. */
  readonly hasCodes: boolean;
}

export interface TerminalUpdate {
  /** Whether it starts from a blank screen. */
  readonly resets: boolean;
  /** Bytes that were printed, and text that was typed. */
  readonly pieces: readonly (Uint8Array | string)[];
}

export interface TranscriptPart {
  readonly typed: boolean;
  readonly text: string;
  /** The plaintext of the ciphertext that it ends with. */
  readonly note?: string;
}

export interface Cell {
  readonly index: number;
  /** As a jump would name it. */
  readonly address: string;
  readonly value: bigint;
  /** What the image had there. */
  readonly original: bigint;
  /** Those two as people read them. */
  readonly spelled: { readonly value: string; readonly original: string };
  readonly label?: string;
  /** What it points to, if it is an operand. */
  readonly meaning?: string;
  /** It is code, and has been changed. */
  readonly isRewritten: boolean;
}

/** The part of a long list that is in sight. */
export interface RowRange<Row> {
  readonly rowCount: number;
  /** The row that belongs at the top. `rows` starts at `firstRow`, a little above it. */
  readonly topRow: number;
  readonly firstRow: number;
  readonly rows: readonly Row[];
}

export interface MemoryRows extends RowRange<readonly Cell[]> {
  readonly columns: number;
  readonly selected?: Cell & { readonly name: string };
}

export interface CodeRow {
  readonly kind: 'call' | 'directive' | 'instruction' | 'data';
  /** Absent for the library's shared routines and its data. */
  readonly origin?: Line;
  readonly address?: string;
  readonly label?: string;
  /** The macro calls around it. */
  readonly depth: number;
  readonly text: string;
  /** An instruction's words, or a macro's size. */
  readonly aside?: string;
}

export interface CodeRows extends RowRange<CodeRow> {
  readonly runningRow?: number;
  readonly linesWithCode: LinesByFile;
}

export interface MapTiles extends MapWindow {
  /** The cells that the image and the run have reached. */
  readonly extent: number;
  readonly reads: Float64Array;
  readonly writes: Float64Array;
  readonly executions: Float64Array;
  /** Whether some steps went uncounted. */
  readonly sampled: boolean;
}

export interface ComparisonRow {
  readonly machine: string;
  readonly result?: {
    readonly steps: number;
    readonly bits: number;
    readonly milliseconds: number;
  };
  /** Why there is no result, or what is wrong with it. */
  readonly remark?: string;
}

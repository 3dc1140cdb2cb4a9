// A frame is the worker's description of one moment of a run. protocol.ts says when one is sent.
import type { Place } from '../../../src/engine/events.ts';
import type { Remedy } from '../../../src/program/program.ts';
import type { LinesByFile } from '../work/file-edits.ts';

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

export interface MapWindow {
  readonly firstCell: number;
  readonly cellsPerTile: number;
  readonly tiles: number;
}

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

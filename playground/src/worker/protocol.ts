// What the page and a worker say to each other. Only plain data crosses.
import type { BuildProgress } from '../../../src/compiler/wasm/options.ts';
import type { SourceFile } from '../../../src/diagnostics/source.ts';
import type { IoFormat } from '../../../src/engine/input.ts';
import type { Marks } from '../../../src/exercises/mark.ts';
import type { Completions } from '../../../src/language/completion.ts';
import type { Hover } from '../../../src/language/hover.ts';
import type { LinesByFile } from '../work/file-edits.ts';
import type { DownloadFormat } from './download-formats.ts';
import type { Edit, Frame, Line, MapWindow, Problem, TerminalUpdate } from './frame.ts';
import type { Source } from './source.ts';

export type * from './frame.ts';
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

import type { IoFormat } from '../../../src/engine/input.ts';
import type { ImageFormat } from '../../../src/image/formats.ts';
import type { Dialect } from '../../../src/machines/notation.ts';

/** A program as the playground keeps it and shares it. */
export interface Document {
  /** The extension says what kind of program it is. */
  readonly name: string;
  /** Bytes for an image that is not text, such as a BytePusher ROM. */
  readonly content: string | Uint8Array;
  /** Always the name of a built-in machine. Without it, the source or its extension decides. */
  readonly machine?: string;
  readonly wordSize?: number;
  readonly options: Readonly<Record<string, string>>;
  /** The size of a real RAM. */
  readonly memoryCells?: number;
  /** These four are for files in other people's conventions, and mean what they do to `loadProgram`. */
  readonly format?: 'source' | ImageFormat;
  readonly dialect?: Dialect;
  readonly questionMark?: 'next' | 'this';
  readonly join?: boolean;
  /** For a WebAssembly module: its arguments, and the files that it can open, by name. */
  readonly args?: readonly string[];
  readonly guestFiles?: Readonly<Record<string, Uint8Array>>;
  readonly boundsChecks?: boolean;
  /** For C. The default is yes; without it, every line and variable is there to be seen. */
  readonly optimise?: boolean;
  readonly io?: IoFormat;
  /** Keys mode, for games: a read gives 0 when no key is waiting. */
  readonly keys?: boolean;
  /** Lines, counted from 1. */
  readonly breakpoints: readonly number[];
  readonly includeBreakpoints?: Readonly<Record<string, readonly number[]>>;
  /** Expressions. One of the form `a = 5` also sets `a` at the start. */
  readonly watches: readonly string[];
  /** The other files that it needs, by name, so that a link is complete in itself. */
  readonly includes: Readonly<Record<string, string>>;
  /** Those of them that are loaded behind it: a self-interpreter's guest, or more C. */
  readonly guests: readonly string[];
  /** Input worth trying, which the console offers to type. */
  readonly sampleInput?: string;
  /** The exercise that it answers, whose settings then win over those above. */
  readonly exercise?: Exercise;
}

export interface Exercise {
  /** In TOML. */
  readonly task: string;
  /** For its author: the task is one of the files in the editor. */
  readonly isEditable?: boolean;
  /** It was begun here, so its marks count as progress. An answer that came by a link was not. */
  readonly isOwn?: boolean;
  readonly best?: Score;
  /** The index of the case whose input and cells the machine starts with. */
  readonly loadedCase?: number;
}

export interface Score {
  readonly steps: number;
  readonly size: number;
}

export const IO_FORMATS: readonly IoFormat[] = ['bytes', 'decimal', 'bits'];
export const TASK_FILE = 'task.toml';
export const MAX_NAME_LENGTH = 200;
export const MAX_WATCHES = 100;

/** About how long its record is. It is quick, where making the record of a large file is not. */
export function sizeOf({ content, includes, guestFiles = {} }: Document): number {
  const files = [content, ...Object.values(includes), ...Object.values(guestFiles)];
  return files.reduce((sum, { length }) => sum + length, 0);
}

export function newDocument(name: string, content: string | Uint8Array): Document {
  return { name, content, options: {}, breakpoints: [], watches: [], includes: {}, guests: [] };
}

/** The two sides of a watch such as `a = 5`. Any other has one. */
export function sidesOf(watch: string): string[] {
  return watch.split(/(?<![=!<>])=(?!=)/, 2).map((side) => side.trim());
}

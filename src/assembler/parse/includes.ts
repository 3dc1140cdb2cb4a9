import { decodeText } from '../../diagnostics/decode.ts';
import { folderOf, normalisePath, resolvePath } from '../../diagnostics/paths.ts';
import type { FileSystem, SourceFile } from '../../diagnostics/source.ts';
import type { Budget } from '../limits.ts';

/** What Mazonka's programs call his libraries. Where there is no such file, ours stands in. */
const STANDARD_LIBRARY = ['lib', 'lib.bbj', 'lib.te'];

/** Finds included files, and reads each once. */
export class Includes {
  readonly #files: FileSystem | undefined;
  readonly #paths: readonly string[];
  readonly #budget: Budget;
  readonly #read = new Map<string, SourceFile | undefined>();

  constructor(
    sources: readonly SourceFile[],
    budget: Budget,
    files?: FileSystem,
    paths: readonly string[] = [],
  ) {
    this.#files = files;
    this.#paths = paths;
    this.#budget = budget;
    for (const source of sources) this.#read.set(normalisePath(source.name), source);
  }

  /** Looks beside the including file, in the working folder, on the include path, then the library. */
  find(written: string, from: SourceFile): SourceFile | 'library' | undefined {
    const names = new Set([written, written.replace(/^"(.*)"$/, '$1')]);
    for (const name of names) {
      for (const folder of [folderOf(from.name), '', ...this.#paths]) {
        const file = this.#open(resolvePath(folder, name));
        // A source called lib.bbj can still ask for the library.
        if (file && !(file === from && STANDARD_LIBRARY.includes(name))) return file;
      }
    }
    return STANDARD_LIBRARY.some((name) => names.has(name)) ? 'library' : undefined;
  }

  #open(path: string): SourceFile | undefined {
    if (!this.#read.has(path)) {
      const content = this.#files?.read(path);
      const file = content === undefined ? undefined : decodeText(content, path);
      if (file) this.#budget.allow(2 * costOfFile(file));
      this.#read.set(path, file);
    }
    return this.#read.get(path);
  }
}

/** What reading a file takes from the budget. Its statements take no more than that again. */
export function costOfFile({ text }: SourceFile): number {
  return 200 + 4 * text.length;
}

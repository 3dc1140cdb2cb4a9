// The open documents, and an analysis of each. An analysis is kept until its own text changes, or
// any file that it has read, whether that is open in the editor or only on disk.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AssembleOptions } from '../../assembler/assembly.ts';
import { checkFileSize } from '../../diagnostics/decode.ts';
import { isAbsolutePath, normalisePath } from '../../diagnostics/paths.ts';
import type { FileSystem, SourceFile } from '../../diagnostics/source.ts';
import { analyse, type Analysis } from '../../language/analysis.ts';
import { fileTypeOf } from '../../program/file-types.ts';
import { isLibraryFile } from '../../stdlib/files.ts';
import { pathOfLibraryFile } from './library-files.ts';

export interface OpenDocument {
  readonly uri: string;
  readonly version: number;
  /** Named by its absolute path. Its lines end in `\n`, which moves no line or column. */
  readonly file: SourceFile;
}

/** What tells one state of a file from the next: an open document, or a size and a time. */
type FileState = OpenDocument | string | undefined;

interface Kept {
  readonly analysis: Analysis;
  readonly read: Map<string, FileState>;
}

export class Workspace {
  /** Where includes are looked for after the including file's folder. */
  folder = process.cwd();
  #options: AssembleOptions = {};
  readonly #byUri = new Map<string, OpenDocument>();
  readonly #byPath = new Map<string, OpenDocument>();
  /** By URI. One may be out of date, and is then kept to hand on to the next. */
  readonly #analyses = new Map<string, Kept>();

  configure(options: AssembleOptions): void {
    const includePaths = options.includePaths?.map((path) => resolve(this.folder, path));
    this.#options = { ...options, includePaths };
    this.#analyses.clear();
  }

  get documents(): OpenDocument[] {
    return [...this.#byUri.values()];
  }

  get(uri: string): OpenDocument | undefined {
    return this.#byUri.get(uri);
  }

  update(uri: string, version: number, languageId: string, text: string): void {
    const name = pathOfUri(uri) ?? this.#nameUnsaved(uri, languageId);
    const file = { name, text: text.replaceAll(/\r\n?/g, '\n').replaceAll('\0', '\ufffd') };
    const open = { uri, version, file };
    this.#byUri.set(uri, open);
    this.#byPath.set(name, open);
  }

  close(uri: string): void {
    const open = this.#byUri.get(uri);
    if (!open) return;
    this.#byUri.delete(uri);
    this.#byPath.delete(open.file.name);
    this.#analyses.delete(uri);
  }

  /**
   * The programs that a document is part of. A file that other open documents include is seldom
   * whole on its own, so it is judged as part of those. C has no analysis.
   */
  programsOf(open: OpenDocument): Analysis[] {
    if (isC(open)) return [];
    const { name } = open.file;
    const includers = this.documents
      .filter((other) => other !== open && !isC(other))
      .map((other) => this.#analysisOf(other))
      .filter((analysis) => analysis.includes(name));
    const outermost = includers.filter(
      ({ file }) => !includers.some((it) => it.includes(file.name)),
    );
    return outermost.length > 0 ? outermost : [this.#analysisOf(open)];
  }

  /** The options for a build that is not kept. `read` is told of each file that it looks at. */
  optionsWithFiles(read = new Map<string, FileState>()): AssembleOptions {
    const files: FileSystem = {
      read: (path) => {
        if (!isAbsolutePath(path)) return undefined;
        const state = this.#stateOf(path);
        read.set(path, state);
        return typeof state === 'string' ? readIfPossible(path) : state?.file.text;
      },
    };
    // The workspace's folder stands for the working one, and comes first on the include path. A file
    // that is found there then has its absolute name, like any other.
    const includePaths = [this.folder, ...(this.#options.includePaths ?? [])];
    return { ...this.#options, files, includePaths };
  }

  uriOf(file: SourceFile): string {
    if (isLibraryFile(file)) return pathToFileURL(pathOfLibraryFile(file)).href;
    const path = this.#absolute(file.name);
    return this.#byPath.get(path)?.uri ?? pathToFileURL(path).href;
  }

  #analysisOf(open: OpenDocument): Analysis {
    const kept = this.#analyses.get(open.uri);
    if (
      kept?.analysis.file === open.file &&
      [...kept.read].every(([path, state]) => this.#stateOf(path) === state)
    )
      return kept.analysis;
    const read = new Map<string, FileState>();
    const analysis = analyse(open.file, this.optionsWithFiles(read), kept?.analysis);
    this.#analyses.set(open.uri, { analysis, read });
    return analysis;
  }

  /** Only a regular file counts: reading a pipe or a device might never end. */
  #stateOf(path: string): FileState {
    const open = this.#byPath.get(path);
    if (open) return open;
    try {
      const stats = statSync(path);
      return stats.isFile() ? `${stats.size} ${stats.mtimeMs}` : undefined;
    } catch {
      return undefined;
    }
  }

  #absolute(path: string): string {
    return normalisePath(resolve(this.folder, path));
  }

  /** A document without a file, such as `untitled:Untitled-1`, gets an extension from its language. */
  #nameUnsaved(uri: string, languageId: string): string {
    const { kind, machine } = fileTypeOf(uri);
    const extension = languageId === 'hsq' ? '.hsq' : '.oisc';
    return this.#absolute(
      uri.replaceAll(/[^\w.-]/g, '_') + (kind === 'either' && !machine ? extension : ''),
    );
  }
}

export function isC({ file }: OpenDocument): boolean {
  return fileTypeOf(file.name).kind === 'c';
}

export function pathOfUri(uri: string): string | undefined {
  try {
    return normalisePath(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

function readIfPossible(path: string): Uint8Array | undefined {
  checkFileSize(statSync(path, { throwIfNoEntry: false })?.size ?? 0, path);
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

// What depends on the client at the other end: its events, how it counts lines and columns, and how it
// names files.
import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import {
  DiagnosticError,
  fail,
  type Diagnostic,
  type Remark,
} from '../../diagnostics/diagnostic.ts';
import { baseNameOf } from '../../diagnostics/paths.ts';
import { describePlace, renderDiagnostics } from '../../diagnostics/render.ts';
import { positionOf, type SourceFile, type Span } from '../../diagnostics/source.ts';
import { isLibraryFile } from '../../stdlib/files.ts';

export interface ClientPosition {
  readonly source: Dap.Source;
  readonly line: number;
  readonly column: number;
}

export class Client {
  readonly send: (event: string, body?: object) => void;
  /** False for a WebAssembly module, whose source is a listing with the name of the binary. */
  hasSourcesOnDisk = true;
  #settings: Partial<Dap.InitializeRequestArguments> = {};
  readonly #sources = new Map<SourceFile, Dap.Source>();
  /** The files that are not on disk, such as the library's. A `sourceReference` is an index plus 1. */
  readonly #embedded: SourceFile[] = [];

  constructor(send: (event: string, body?: object) => void) {
    this.send = send;
  }

  initialise(settings: Dap.InitializeRequestArguments): void {
    this.#settings = settings;
  }

  /** What the client calls the first line of a file. */
  get firstLine(): number {
    return this.#settings.linesStartAt1 === false ? 0 : 1;
  }

  get firstColumn(): number {
    return this.#settings.columnsStartAt1 === false ? 0 : 1;
  }

  /** Tells the client that the values on its screen are out of date. */
  invalidate(): void {
    if (this.#settings.supportsInvalidatedEvent) this.send('invalidated', { areas: ['variables'] });
  }

  /** Prints a line of the debugger's own in the debug console. */
  say(text: string): void {
    this.send('output', { category: 'console', output: `${text}\n` });
  }

  report(diagnostics: readonly (Diagnostic | Remark)[]): void {
    if (diagnostics.length === 0) return;
    this.send('output', { category: 'stderr', output: renderDiagnostics(diagnostics) });
  }

  /** One line, for a failed response. Hints name options by the names that `launch` takes too. */
  describeError(error: unknown): string {
    if (!(error instanceof DiagnosticError))
      return `oisc could not serve this request: ${error instanceof Error ? error.message : String(error)}`;
    const { diagnostics } = error;
    const { message, span, hint } =
      diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
    return `${span ? `${describePlace(span)}: ` : ''}${message}${hint ? ` (${hint})` : ''}`;
  }

  positionOf(span: Span): ClientPosition {
    const { line, column } = positionOf(span);
    return {
      source: this.#sourceOf(span.file),
      line: line - 1 + this.firstLine,
      column: column - 1 + this.firstColumn,
    };
  }

  /** A key that is the same for every spelling of one file, through links too. */
  identify({ path = '', sourceReference }: Dap.Source): string {
    if (sourceReference) return `#${sourceReference}`;
    const full = resolve(path.startsWith('file:') ? fileURLToPath(path) : path);
    try {
      return realpathSync.native(full);
    } catch {
      return full;
    }
  }

  /** The one of `files` that the client means. */
  findFile(source: Dap.Source, files: readonly SourceFile[]): SourceFile | undefined {
    const wanted = this.identify(source);
    return files.find((file) => this.identify(this.#sourceOf(file)) === wanted);
  }

  contentOf({ source, sourceReference }: Dap.SourceArguments): Dap.SourceResponse['body'] {
    const file = this.#embedded[(source?.sourceReference ?? sourceReference) - 1];
    return { content: file?.text ?? fail('there is no such source') };
  }

  #sourceOf(file: SourceFile): Dap.Source {
    let source = this.#sources.get(file);
    if (!source) this.#sources.set(file, (source = this.#describe(file)));
    return source;
  }

  #describe(file: SourceFile): Dap.Source {
    const name = baseNameOf(file.name);
    const path = resolve(file.name);
    const isLibrary = isLibraryFile(file);
    if (!isLibrary && this.hasSourcesOnDisk && statSync(path, { throwIfNoEntry: false })?.isFile())
      return { name, path: this.#settings.pathFormat === 'uri' ? pathToFileURL(path).href : path };
    return {
      name,
      sourceReference: this.#embedded.push(file),
      ...(file.name.startsWith('stdlib/') && {
        origin: 'library',
        presentationHint: 'deemphasize',
      }),
    };
  }
}

// Publishes diagnostics. The server has one thread, and answers nothing while it assembles. So it
// checks one document at a time, between messages. A program that takes long gets a quick check after
// each edit, and the full one only when the user has stopped typing.
import type { Connection } from 'vscode-languageserver/node';
import type { PlacedDiagnostic } from '../../language/placement.ts';
import { diagnosticOf } from './convert.ts';
import { isC, type OpenDocument, type Workspace } from './workspace.ts';

/** Enough for a burst of edits, and a request that comes with them, to arrive first. */
const SHORT_PAUSE_MILLISECONDS = 25;
const LONG_PAUSE_MILLISECONDS = 700;

export class Checker {
  readonly #connection: Connection;
  readonly #workspace: Workspace;
  /** By URI, the next first. */
  #waiting: string[] = [];
  #slow: string[] = [];
  #timer: NodeJS.Timeout | undefined;
  #hasAnswered = false;
  /** What each document's published diagnostics were made from, to spare sending them again. */
  readonly #published = new WeakMap<OpenDocument, WeakRef<object>>();
  /** C has no analysis to keep its diagnostics, which are needed again for their fixes. */
  #ofC = new WeakMap<OpenDocument, PlacedDiagnostic[]>();

  constructor(connection: Connection, workspace: Workspace) {
    this.#connection = connection;
    this.#workspace = workspace;
  }

  /** The settings have changed, so nothing that was found before still holds. */
  forget(): void {
    this.#ofC = new WeakMap();
  }

  /** Any document may include the one that has changed, so all are looked at, and that one first. */
  checkAll(changed?: string): void {
    const uris = this.#workspace.documents.map(({ uri }) => uri);
    this.#waiting = [...new Set(changed ? [changed, ...uris] : uris)];
    this.#slow = [];
    this.#resumeAfter(SHORT_PAUSE_MILLISECONDS);
  }

  /** The diagnostics that can be had without a long wait. */
  diagnosticsOf(open: OpenDocument): PlacedDiagnostic[] {
    const program = this.#workspace.programsOf(open).at(0);
    if (!program) return this.#ofC.get(open) ?? [];
    return program.quickDiagnostics(open.file.name) ?? [];
  }

  /** An answer is written some turns of the event loop later, and a check must not hold it up. */
  noteAnswer(): void {
    this.#hasAnswered = true;
  }

  #resumeAfter(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#hasAnswered = false;
    this.#timer = setTimeout(() => {
      if (!this.#hasAnswered) return void this.#checkNext();
      this.#timer = setTimeout(() => void this.#checkNext(), SHORT_PAUSE_MILLISECONDS);
    }, milliseconds);
  }

  async #checkNext(): Promise<void> {
    const mayTakeLong = this.#waiting.length === 0;
    const uri = this.#waiting.shift() ?? this.#slow.shift();
    const open = uri === undefined ? undefined : this.#workspace.get(uri);
    try {
      if (open) await this.#check(open, mayTakeLong);
    } catch (error) {
      this.#connection.console.error(`could not check ${uri}: ${(error as Error).stack}`);
    }
    if (this.#waiting.length > 0) this.#resumeAfter(0);
    else if (this.#slow.length > 0) this.#resumeAfter(LONG_PAUSE_MILLISECONDS);
  }

  async #check(open: OpenDocument, mayTakeLong: boolean): Promise<void> {
    if (isC(open)) {
      const mayHaveChanged = !this.#ofC.has(open) || /#\s*include/.test(open.file.text);
      if (!mayHaveChanged) return;
      const { diagnoseC } = await import('../../language/c-diagnostics.ts');
      const diagnostics = diagnoseC(open.file, this.#workspace.optionsWithFiles());
      this.#ofC.set(open, diagnostics);
      return this.#publish(open, diagnostics);
    }
    const [program] = this.#workspace.programsOf(open);
    if (this.#published.get(open)?.deref() === program) return;
    const { name } = open.file;
    const found = mayTakeLong ? program.diagnostics(name) : program.quickDiagnostics(name);
    if (program.isQuickToCheck()) this.#published.set(open, new WeakRef(program));
    else this.#slow.push(open.uri);
    if (found) await this.#publish(open, found);
  }

  #publish({ uri, version }: OpenDocument, found: readonly PlacedDiagnostic[]): Promise<void> {
    const diagnostics = found.map((it) => diagnosticOf(it, (file) => this.#workspace.uriOf(file)));
    return this.#connection.sendDiagnostics({ uri, version, diagnostics });
  }
}

import type { SourceFile } from '../../../src/diagnostics/source.ts';
import { Store } from '../ui/store.ts';
import type { Line } from '../worker/protocol.ts';

export interface NavigationState {
  /** The file in the editor. The default is the document's first. */
  readonly file?: string;
  /** A file of the library that has been opened for reading. */
  readonly libraryFile?: SourceFile;
  /** Where the cursor has been sent: to an offset, or to the start of a line. */
  readonly visit?: { readonly file: string; readonly offset: number } | Line;
  readonly cursor?: Line;
  /** The line under the pointer, in the source or in the pane of generated code. */
  readonly pointed?: Line;
  /** The lines to colour, by file, while that pane is open. */
  readonly linesWithCode?: Readonly<Record<string, readonly number[]>>;
}

/** Where the reader is in the document. The editor and the panes that link to it share this. */
class Navigation extends Store<NavigationState> {
  reset(): void {
    const nothing = undefined;
    this.update({ file: nothing, libraryFile: nothing, visit: nothing, cursor: nothing });
  }

  show(file: string | undefined): void {
    this.update({ file });
  }

  visit(visit: NonNullable<NavigationState['visit']>): void {
    this.update({ file: visit.file, visit: { ...visit } });
  }

  visitLibrary(libraryFile: SourceFile, offset: number): void {
    this.update({ libraryFile });
    this.visit({ file: libraryFile.name, offset });
  }

  closeLibrary(): void {
    this.update({ libraryFile: undefined, file: undefined });
  }

  moveCursor(cursor: Line): void {
    if (!isSameLine(cursor, this.state.cursor)) this.update({ cursor });
  }

  point(pointed: Line | undefined): void {
    if (!isSameLine(pointed, this.state.pointed)) this.update({ pointed });
  }

  colour(linesWithCode: NavigationState['linesWithCode']): void {
    this.update({ linesWithCode });
  }
}

export function isSameLine(a: Line | undefined, b: Line | undefined): boolean {
  return a?.file === b?.file && a?.line === b?.line;
}

export const navigation = new Navigation({});

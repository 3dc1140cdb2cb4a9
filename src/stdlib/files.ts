import type { SourceFile } from '../diagnostics/source.ts';
import { EmbeddedFiles, isEmbedded } from './embedded.ts';
import { files } from './files.generated.ts';

const library = new EmbeddedFiles(files);

/** A file of the macro library, by its path below `stdlib/`. */
export function libraryFile(path: string): SourceFile | undefined {
  return library.file(path);
}

/** The files directly inside a folder of the macro library, in name order. */
export function libraryFolder(folder: string): SourceFile[] {
  return library.folder(folder);
}

/**
 * Whether a file belongs to the macro library or to a compiler's runtime. The name alone would not
 * tell: a user may have a folder called stdlib.
 */
export function isLibraryFile(file: SourceFile): boolean {
  return isEmbedded(file);
}

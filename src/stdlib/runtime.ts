// The runtimes of C and WebAssembly. They are apart from the macro library so that a page which
// only assembles does not have to load them.
import type { SourceFile } from '../diagnostics/source.ts';
import { EmbeddedFiles } from './embedded.ts';
import { files } from './runtime.generated.ts';

const runtime = new EmbeddedFiles(files);

/** A file of a runtime, by its path below `stdlib/`. */
export function runtimeFile(path: string): SourceFile | undefined {
  return runtime.file(path);
}

/** The files directly inside a folder of a runtime, in name order. */
export function runtimeFolder(folder: string): SourceFile[] {
  return runtime.folder(folder);
}

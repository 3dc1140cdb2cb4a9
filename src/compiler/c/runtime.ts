import type { SourceFile } from '../../diagnostics/source.ts';
import { libraryFolder } from '../../stdlib/files.ts';
import type { Dialect } from './preprocess/lexer.ts';

/** In the runtime's sources, a function's head is one line that starts in the first column. */
const DEFINITION = /^(?!static)\w[^(\n]*?(\w+)\(.*\{/gm;
const PROTOTYPE = /^\w[^(\n]*?(\w+)\(.*;$|^#define (\w+)|^typedef .*?(\w+);$/gm;

function index(folder: string, pattern: RegExp): Map<string, SourceFile> {
  return new Map(
    libraryFolder(folder).flatMap((file) =>
      [...file.text.matchAll(pattern)].map(
        (match) => [match[1] ?? match[2] ?? match[3], file] as const,
      ),
    ),
  );
}

/** Which file of `stdlib/c` has which name, so that only the files in use are compiled. */
export class RuntimeIndex {
  readonly definitions: Readonly<Record<Dialect, ReadonlyMap<string, SourceFile>>> = {
    c: index('c', DEFINITION),
    hsq: index('c/hsq', DEFINITION),
  };
  readonly headers = index('c/include', PROTOTYPE);

  headerOf(name: string): string | undefined {
    return this.headers.get(name)?.name.replace(/.*\//, '');
  }
}

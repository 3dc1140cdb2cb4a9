import type { SourceFile } from '../../diagnostics/source.ts';
import { runtimeFile, runtimeFolder } from '../../stdlib/runtime.ts';
import type { Dialect } from './preprocess/lexer.ts';

/** In the runtime's sources, the head of a public function or variable starts in the first column. */
const DEFINITION =
  /^(?!static|extern|typedef|enum)\w[^(\n=]*?(\w+)(?:\(.*\{|(?:\[.*\])?(?:;| =))/gm;
const PROTOTYPE =
  /^\w[^(\n]*?(\w+)\(.*;$|^#define (\w+)|^(?:typedef|extern) .*?(\w+)(?:\[\d*\])?;$/gm;
/** Macros spell the names of the software arithmetic, so those are known by their prefix. */
const ARITHMETIC = /^__(f32|f64)_/;

function index(folders: readonly string[], pattern: RegExp): Map<string, SourceFile> {
  return new Map(
    folders
      .flatMap(runtimeFolder)
      .filter(({ name }) => pattern === PROTOTYPE || !name.endsWith('.h'))
      .flatMap((file) =>
        [...file.text.matchAll(pattern)].map(
          (match) => [match[1] ?? match[2] ?? match[3], file] as const,
        ),
      ),
  );
}

/** Which file of `stdlib/c` has which name, so that only the files in use are compiled. */
export class RuntimeIndex {
  readonly #definitions: Readonly<Record<Dialect, ReadonlyMap<string, SourceFile>>> = {
    c: index(['c', 'c/soft', 'c/math'], DEFINITION),
    hsq: index(['c/hsq'], DEFINITION),
  };
  #headers: Map<string, SourceFile> | undefined;

  get headers(): ReadonlyMap<string, SourceFile> {
    return (this.#headers ??= index(['c/include'], PROTOTYPE));
  }

  fileThatDefines(name: string, dialect: Dialect): SourceFile | undefined {
    const format = dialect === 'c' && ARITHMETIC.exec(name);
    return format ? runtimeFile(`c/soft/${format[1]}.c`) : this.#definitions[dialect].get(name);
  }

  headerOf(name: string): string | undefined {
    return this.headers.get(name)?.name.replace(/.*\//, '');
  }
}

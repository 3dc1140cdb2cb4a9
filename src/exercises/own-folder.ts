import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { baseNameOf, folderOf, isAbsolutePath, normalisePath } from '../diagnostics/paths.ts';
import { textOf, type FileSystem } from '../diagnostics/source.ts';

/**
 * The files that a submission may include: those in its folder, or below it. Any other counts as
 * missing, so a submission cannot even learn whether it exists. This judges paths as they are
 * written; a host that has symbolic links must check where those lead.
 */
export class OwnFolder implements FileSystem {
  readonly #folder: string;
  readonly #files: FileSystem | undefined;
  readonly #missingNames = new Set<string>();

  constructor(submission: string, files: FileSystem | undefined) {
    this.#folder = folderOf(normalisePath(submission));
    this.#files = files;
  }

  read(path: string): Uint8Array | string | undefined {
    const plain = normalisePath(path);
    const below = plain.slice(this.#folder.length);
    const isInside =
      plain.startsWith(this.#folder) && !isAbsolutePath(below) && !below.split('/').includes('..');
    const content = isInside ? this.#files?.read(path) : undefined;
    if (content === undefined) this.#missingNames.add(baseNameOf(plain));
    return content;
  }

  /** Adds the rule to each error that is about a file which was withheld or missing. */
  explain(error: unknown): unknown {
    if (!(error instanceof DiagnosticError)) return error;
    const names = [...this.#missingNames];
    const isAboutFile = ({ message, span }: Diagnostic): boolean =>
      names.some((name) => message.includes(name) && (!span || textOf(span).includes(name)));
    const hint = 'a submission can include only files from its own folder';
    return new DiagnosticError(
      error.diagnostics.map((each) => (isAboutFile(each) ? { ...each, hint } : each)),
    );
  }
}

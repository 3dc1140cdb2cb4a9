import { DiagnosticError, type Diagnostic, type Note } from '../diagnostics/diagnostic.ts';
import type { Span } from '../diagnostics/source.ts';
import { closestName } from '../diagnostics/suggest.ts';
import { isLibraryFile } from '../stdlib/files.ts';
import type { Advice } from './remedies.ts';
import type { MacroCall } from './assembly.ts';
import { FatalError, pastLimit } from './limits.ts';

type Details = Omit<Diagnostic, 'severity' | 'message'>;

const MAX_WARNINGS = 100;
const MAX_CALLER_DEPTH = 32;
/** Comparisons of names, over all errors. Past this, errors come without suggestions. */
const MAX_COMPARISONS = 200_000;

/** Throwing is slow, so a faulty line that is assembled without end has to stop the run. */
const MAX_REPEATS = 5000;

/** Gathers diagnostics. One in a macro's body is kept once, however often the macro is used. */
export class Report {
  readonly #errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  /** While a part of the library is being linked, the place in the program that needs it. */
  linkedFor: Span | undefined;
  readonly #seen = new Set<string>();
  readonly #maxErrors: number;
  #comparisons = 0;
  #recoveries = 0;

  constructor(maxErrors: number) {
    this.#maxErrors = maxErrors;
  }

  get failed(): boolean {
    return this.#errors.length > 0;
  }

  error(message: string, details: Details, call?: MacroCall): void {
    this.#add(this.#errors, { severity: 'error', message, ...details }, call);
    if (this.#errors.length < this.#maxErrors) return;
    const where = details.span ? ` in ${details.span.file.name}` : '';
    this.#stop({
      severity: 'error',
      message: `stopped at the limit of ${this.#maxErrors} errors${where}`,
      ...pastLimit('errors'),
    });
  }

  warn(message: string, details: Details, call?: MacroCall): void {
    if (this.warnings.length >= MAX_WARNINGS) return;
    this.#add(this.warnings, { severity: 'warning', message, ...details }, call);
  }

  /** Records what was thrown while working on `span`. It returns only if work can go on. */
  recover(thrown: unknown, span: Span, call?: MacroCall): void {
    if (thrown instanceof RangeError) {
      // Expressions are walked by recursion, and a chain of definitions can be any length.
      thrown = new FatalError('this expression, with the names that it uses, nests too deeply');
    }
    if (!(thrown instanceof DiagnosticError) || thrown instanceof Stopped) throw thrown;
    // A limit that strikes at no place in particular is passed by the program, not by the library.
    if (thrown instanceof FatalError && !thrown.diagnostics[0].span) {
      for (; call && isLibraryFile(span.file); call = call.parent) span = call.span;
    }
    for (const { message, severity: _, ...details } of thrown.diagnostics) {
      this.error(message, { ...details, span: details.span ?? span }, call);
    }
    if (thrown instanceof FatalError || ++this.#recoveries > this.#maxErrors + MAX_REPEATS)
      this.#stop();
  }

  /** "Did you mean", if a name in one of the lists is close. The hint shows `prefix` before it. */
  suggest(name: string, lists: Iterable<string>[], prefix = ''): Advice | undefined {
    if (this.#comparisons > MAX_COMPARISONS) return undefined;
    const names = lists.flatMap((list) => [...list]);
    this.#comparisons += names.length;
    const closest = closestName(name, names);
    if (closest === undefined) return undefined;
    return { hint: `did you mean '${prefix}${closest}'?`, replacement: closest };
  }

  /** Gives a hint to the topmost error that passes a test, in place of its own remedy. */
  explainFirst(applies: (span: Span) => boolean, hint: string): void {
    const first = inSourceOrder(this.#errors).find(({ span }) => span && applies(span));
    if (first) this.#errors[this.#errors.indexOf(first)] = { ...first, hint, fix: undefined };
  }

  stopIfFailed(): void {
    if (this.failed) this.#stop();
  }

  #stop(...last: Diagnostic[]): never {
    throw new Stopped([...inSourceOrder([...this.#errors, ...this.warnings]), ...last]);
  }

  #add(list: Diagnostic[], diagnostic: Diagnostic, call: MacroCall | undefined): void {
    const { span, message } = diagnostic;
    // What goes wrong in another file's macro, such as the library's, is each caller's own mistake.
    let caller = call;
    for (let depth = 0; caller?.parent && depth < MAX_CALLER_DEPTH; depth++) caller = caller.parent;
    const use = caller && caller.span.file !== span?.file ? caller.span.start : '';
    const key = `${span?.file.name}:${span?.start}:${use}:${message}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    const notes = [...(diagnostic.notes ?? []), ...callNotes(call)];
    if (this.linkedFor)
      notes.push({ message: 'in a part of the library that is needed here', span: this.linkedFor });
    list.push({ ...diagnostic, notes });
  }
}

/** The finished report, on its way out. */
class Stopped extends DiagnosticError {}

/** Errors before warnings, and each kind file by file from the top. */
function inSourceOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ span }) => span?.file))];
  return diagnostics.toSorted(
    (a, b) =>
      Number(a.severity === 'warning') - Number(b.severity === 'warning') ||
      files.indexOf(a.span?.file) - files.indexOf(b.span?.file) ||
      (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
}

/** The chain of macro calls, innermost first. */
export function callNotes(innermost: MacroCall | undefined): Note[] {
  const notes: Note[] = [];
  for (let call = innermost; call; call = call.parent) {
    notes.push({ message: `in the macro '${call.macro}', used here`, span: call.span });
  }
  return notes;
}

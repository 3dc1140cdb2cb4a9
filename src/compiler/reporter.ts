import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Span } from '../diagnostics/source.ts';
import { closestName } from '../diagnostics/suggest.ts';
import { MAX_ERRORS } from './limits.ts';

/** Comparing every name of a huge program for each error would take many seconds. */
const MAX_CANDIDATES = 1000;

type Details = Pick<Diagnostic, 'hint' | 'notes'>;

/** Gathers diagnostics, so that one run reports every independent error. */
export class Reporter {
  readonly warnings: Diagnostic[] = [];
  readonly #errors: Diagnostic[] = [];

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  error(span: Span | undefined, message: string, details: Details = {}): void {
    this.#errors.push({ severity: 'error', message, span: span && bare(span), ...details });
    if (this.#errors.length >= MAX_ERRORS) this.throwErrors();
  }

  warn(span: Span, message: string, details: Details = {}): void {
    if (this.warnings.length >= MAX_ERRORS) return;
    this.warnings.push({ severity: 'warning', message, span: bare(span), ...details });
  }

  /** For an error that nothing can follow, such as a limit. */
  fatal(span: Span | undefined, message: string, details: Details = {}): never {
    this.error(span, message, details);
    return this.throwErrors();
  }

  /** The stages find errors in their own order; the reader wants them in the files' order. */
  throwErrors(): never {
    const files = [...new Set(this.#errors.map(({ span }) => span?.file))];
    const fileOf = ({ span }: Diagnostic): number => files.indexOf(span?.file);
    throw new DiagnosticError(
      this.#errors.toSorted(
        (a, b) => fileOf(a) - fileOf(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0),
      ),
    );
  }
}

/** Only the place, so that a diagnostic does not carry the token that it came from. */
export function bare({ file, start, end }: Span): Span {
  return { file, start, end };
}

/** From the start of one to the end of the other, where macros and includes leave that possible. */
export function join(first: Span, last: Span): Span {
  const end = first.file === last.file && last.end > first.end ? last.end : first.end;
  return { file: first.file, start: first.start, end };
}

/** A hint that offers the likeliest of the latest names, if one is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, [...candidates].slice(-MAX_CANDIDATES));
  return closest && `did you mean '${closest}'?`;
}

/** A name or a token in quotes, cut short if it would swamp the message. */
export function quote(text: string): string {
  return `'${text.length > 60 ? `${text.slice(0, 57)}...` : text}'`;
}

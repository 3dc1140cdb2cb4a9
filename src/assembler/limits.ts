import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { Span } from '../diagnostics/source.ts';

export interface Limits {
  /** Macro calls inside one another. */
  readonly macroDepth: number;
  /** The work that macros, repetition and includes may add. A unit takes about 0.1 µs. */
  readonly expansion: number;
  readonly includeDepth: number;
  /** Brackets, or blocks, inside one another. */
  readonly nesting: number;
  readonly imageCells: number;
  /** The errors after which assembly stops. */
  readonly errors: number;
}

export const DEFAULT_LIMITS: Limits = {
  macroDepth: 10_000,
  expansion: 16_000_000,
  includeDepth: 100,
  nesting: 256,
  imageCells: 2 ** 25,
  errors: 100,
};

export function hintToRaise(limit: string): string {
  return `${setting(`limits.${limit}`)} raises the limit`;
}

/** An error after which it makes no sense to look for more. */
export class FatalError extends DiagnosticError {
  constructor(message: string, span?: Span, details: Pick<Diagnostic, 'hint' | 'limit'> = {}) {
    super([{ severity: 'error', message, span, ...details }]);
  }
}

/** The details of an error at a limit. `question` asks whether the program itself is at fault. */
export function pastLimit(limit: keyof Limits, question?: string): { hint: string; limit: string } {
  return { limit, hint: `${question ? `${question} If not, ` : ''}${hintToRaise(limit)}` };
}

/** Counts work, so that a small source cannot take unbounded time or memory. */
export class Budget {
  readonly #limit: number;
  #left: number;

  constructor(limit: number) {
    this.#limit = limit;
    this.#left = limit;
  }

  /** What a source spells out is not expansion, so each file pays for itself. */
  allow(units: number): void {
    this.#left += units;
  }

  spend(units: number): void {
    this.#left -= units;
    if (this.#left >= 0) return;
    throw new FatalError(
      `the program expands past the limit of ${this.#limit} units`,
      undefined,
      pastLimit('expansion', "does a macro or a '.rep' multiply without need?"),
    );
  }
}

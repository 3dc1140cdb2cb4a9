import type { Span } from './source.ts';

/** One link in the chain that led to a diagnostic, such as a macro call. */
export interface Note {
  readonly message: string;
  readonly span?: Span;
}

/** Puts `text` in place of `span`. An empty span inserts. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly span?: Span;
  /** Innermost first. */
  readonly notes?: readonly Note[];
  /** What to do about it. A setting is named as the API spells it, in backticks. */
  readonly hint?: string;
  /** The hint as an edit, for an editor to offer. */
  readonly fix?: Fix;
  /** The limit that was passed, by its name in the `limits` option. */
  readonly limit?: string;
  /** Whether a Cryptoleq key would mend it. */
  readonly needsKey?: boolean;
}

/** Something to know that is nobody's mistake, such as which machine was chosen for a file. */
export interface Remark extends Omit<Diagnostic, 'severity'> {
  readonly severity: 'note';
}

/** Bad input, with every independent error that was found in it. */
export class DiagnosticError extends Error {
  override readonly name: string = 'DiagnosticError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join('\n'));
    this.diagnostics = diagnostics;
  }
}

/** The caller asked for something that does not exist, such as a word size that a machine lacks. */
export class UsageError extends DiagnosticError {
  override readonly name: string = 'UsageError';

  constructor(message: string, hint?: string) {
    super([{ severity: 'error', message, hint }]);
  }
}

export function fail(
  message: string,
  details: Omit<Diagnostic, 'severity' | 'message'> = {},
): never {
  throw new DiagnosticError([{ severity: 'error', message, ...details }]);
}

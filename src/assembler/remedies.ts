// A diagnostic's hint says what to do. Where that is one edit, its fix lets an editor do it.
import type { Diagnostic, Fix } from '../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../diagnostics/source.ts';

export type Remedy = Pick<Diagnostic, 'hint' | 'fix'>;

/** What to do about a wrong name, wherever it stands. */
export interface Advice {
  readonly hint: string;
  readonly replacement?: string;
}

export function remedyAt(span: Span, advice: Advice | undefined): Remedy {
  if (advice?.replacement === undefined) return { hint: advice?.hint };
  return { hint: advice.hint, fix: replace(span, advice.replacement) };
}

export function replace(span: Span, text: string): Fix {
  return { title: `Change to '${text}'`, span, text };
}

export function insert(title: string, file: SourceFile, position: number, text: string): Fix {
  return { title, span: { file, start: position, end: position }, text };
}

/** Adds a line at the end of a file. */
export function appendLine(file: SourceFile, line: string): Fix {
  const text = `${file.text.endsWith('\n') ? '' : '\n'}${line}\n`;
  return insert(`Add '${line}' at the end`, file, file.text.length, text);
}

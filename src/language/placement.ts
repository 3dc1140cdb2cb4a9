import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../diagnostics/source.ts';

export type PlacedDiagnostic = Diagnostic & { readonly span: Span };

/**
 * An editor can mark only the file that it shows. So a diagnostic that lies in the library, or in an
 * included file, moves to the line of this file that led there, and its own place becomes a note.
 * `includes` gives each included file with the place that names it.
 */
export function placeIn(
  file: string,
  diagnostic: Diagnostic,
  includes: readonly { span: Span; file: SourceFile }[],
): PlacedDiagnostic | undefined {
  const { span, notes = [] } = diagnostic;
  if (span?.file.name === file) return { ...diagnostic, span };
  const places = [span, ...notes.map((note) => note.span)];
  // The parser refuses a cycle only after it has recorded it, so the search is bounded.
  for (let place = places.at(-1), left = includes.length; place && left > 0; left--) {
    const { name } = place.file;
    places.push((place = includes.find((it) => it.file.name === name)?.span));
  }
  const own = places.find((place) => place?.file.name === file);
  if (!own) return undefined;
  const others = notes.filter((note) => note.span !== own);
  return { ...diagnostic, span: own, notes: [{ message: 'it arises here', span }, ...others] };
}

/** For a diagnostic to which no line of the file is known to lead. */
export function placeAtTop(file: SourceFile, diagnostic: Diagnostic): PlacedDiagnostic {
  const { span, notes = [] } = diagnostic;
  const own = span ? [{ message: 'it arises here', span }] : [];
  return { ...diagnostic, span: { file, start: 0, end: 0 }, notes: [...own, ...notes] };
}

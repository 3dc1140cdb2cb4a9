// The toolchain's diagnostics as the page shows them: placed in the document's own files, and with
// the page's names for its controls where a hint names a setting.
import type { Diagnostic } from '../../../src/diagnostics/diagnostic.ts';
import { DEFAULT_MAX_SHOWN, describePlace } from '../../../src/diagnostics/render.ts';
import { respellDiagnostic } from '../../../src/diagnostics/settings.ts';
import type { Span } from '../../../src/diagnostics/source.ts';
import type { Advice } from '../../../src/program/program.ts';
import { nameOfControl } from '../ui/control-names.ts';
import { describeLine, shorten } from '../ui/format.ts';
import { ownRange, ownRanges } from './own-files.ts';
import type { Problem, Source } from './protocol.ts';

const MAX_NOTES = 4;
const MAX_MESSAGE = 400;

const KEY_HINT = 'choose cryptoleq at the top, and the practice key among its options';

export function problemsOf(
  diagnostics: readonly (Diagnostic | Advice)[],
  source: Source,
): Problem[] {
  const problems = diagnostics.slice(0, DEFAULT_MAX_SHOWN).map((each) => problemOf(each, source));
  // A mistake in a macro is found again at each use, but there is one place to mend it.
  const keyOf = ({ message, ranges: [range] }: Problem): string =>
    JSON.stringify([message, range?.file, range?.from]);
  const keys = problems.map(keyOf);
  return problems.filter((_, at) => keys.indexOf(keys[at]) === at);
}

function problemOf(diagnostic: Diagnostic | Advice, source: Source): Problem {
  const { severity, span, notes = [], needsKey, fix } = diagnostic;
  const { message, hint } = respellDiagnostic(diagnostic, nameOfControl);
  const placeOf = (at: Span): string => {
    const range = ownRange(source, at);
    return range ? describeLine(range, source.name) : describePlace(at);
  };
  const elsewhere = span && !ownRange(source, span) ? [`at ${placeOf(span)}`] : [];
  const trail = notes
    .slice(0, MAX_NOTES)
    .map((note) => (note.span ? `${note.message} (${placeOf(note.span)})` : note.message));
  const fixed = ownRange(source, fix?.span);
  return {
    severity,
    message: shorten(message, MAX_MESSAGE),
    hint: needsKey ? KEY_HINT : hint && shorten(hint, MAX_MESSAGE),
    ranges: ownRanges(source, [span, ...notes.map((note) => note.span)]),
    notes: [...elsewhere, ...trail].map((note) => shorten(note, MAX_MESSAGE)),
    fix: fix && fixed && { title: fix.title, range: fixed, text: fix.text },
    remedy: 'remedy' in diagnostic ? diagnostic.remedy : undefined,
  };
}

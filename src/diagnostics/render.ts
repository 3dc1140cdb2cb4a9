import type { Diagnostic, Note, Remark } from './diagnostic.ts';
import { printable, printableLines } from './printable.ts';
import { lineSpan, positionOf, type Span } from './source.ts';

export const DEFAULT_MAX_SHOWN = 20;
/** A longer chain of notes keeps its two ends. */
const MAX_NOTES = 8;
/** A longer line is shown as a window around the fault; an image may be one line of megabytes. */
const MAX_LINE = 120;
const MAX_MESSAGE = 400;
const TAB = '    ';

export interface RenderOptions {
  /** Whether to use terminal colours. */
  readonly colour?: boolean;
  /** The number of diagnostics to show in full. Errors take precedence over warnings. */
  readonly maxShown?: number;
}

const STYLES = {
  error: '1;31',
  warning: '1;33',
  note: '1;36',
  hint: '1;32',
  place: '1',
  rule: '2',
};
type Paint = (style: keyof typeof STYLES, text: string) => string;

/** `file:line:column`, the form that editors follow. */
export function describePlace(span: Span): string {
  const { line, column } = positionOf(span);
  return `${span.file.name}:${line}:${column}`;
}

/** Each diagnostic with its source line, caret, notes and remedy. Every line ends in a newline. */
export function renderDiagnostics(
  diagnostics: readonly (Diagnostic | Remark)[],
  { colour = false, maxShown = DEFAULT_MAX_SHOWN }: RenderOptions = {},
): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const rank = ({ severity }: Diagnostic | Remark): number => Number(severity !== 'error');
  const shown =
    diagnostics.length > maxShown
      ? diagnostics.toSorted((a, b) => rank(a) - rank(b)).slice(0, maxShown)
      : diagnostics;
  const lines = shown.flatMap((diagnostic) => renderOne(diagnostic, paint));
  const hidden = diagnostics.length - shown.length;
  if (hidden > 0) lines.push(`and ${hidden} more, past the limit of ${maxShown} shown`);
  return lines.map((line) => `${line}\n`).join('');
}

function renderOne(diagnostic: Diagnostic | Remark, paint: Paint): string[] {
  const { severity, notes = [], hint } = diagnostic;
  const entry = (kind: 'error' | 'warning' | 'note', { message, span }: Note): string[] => {
    const heading = `${paint(kind, `${kind}:`)} ${printable(abridged(message))}`;
    if (!span) return [heading];
    const place = paint('place', `${printable(describePlace(span))}:`);
    return [`${place} ${heading}`, ...excerpt(span, paint, kind)];
  };
  return [
    ...entry(severity, diagnostic),
    ...shorten(notes).flatMap((note) => entry('note', note)),
    ...(hint ? [`${paint('hint', 'hint:')} ${printableLines(abridged(hint))}`] : []),
  ];
}

function shorten(notes: readonly Note[]): readonly Note[] {
  if (notes.length <= MAX_NOTES + 1) return notes;
  const gap = { message: `(${notes.length - MAX_NOTES} more in between)` };
  return [...notes.slice(0, MAX_NOTES / 2), gap, ...notes.slice(-MAX_NOTES / 2)];
}

function excerpt(span: Span, paint: Paint, kind: keyof typeof STYLES): string[] {
  const { line } = positionOf(span);
  const whole = lineSpan(span.file, line) ?? span;
  const isLong = whole.end - whole.start > MAX_LINE;
  const from = isLong ? Math.max(whole.start, span.start - MAX_LINE / 2) : whole.start;
  const to = Math.min(whole.end, from + MAX_LINE);
  const end = Math.min(Math.max(span.end, span.start), to);
  const piece = (start: number, stop: number): string =>
    printable(span.file.text.slice(start, stop).replaceAll('\t', TAB));

  const before = (from > whole.start ? '...' : '') + piece(from, span.start);
  const marked = piece(span.start, end);
  const after = piece(end, to) + (to < whole.end ? '...' : '');
  const number = String(line).padStart(4);
  const caret = paint(kind, '^'.padEnd(marked.length, '~'));
  return [
    `${paint('rule', `${number} |`)} ${before}${marked}${after}`.trimEnd(),
    `${paint('rule', `${' '.repeat(number.length)} |`)} ${' '.repeat(before.length)}${caret}`,
  ];
}

/** Messages quote the input, which may be huge. */
function abridged(message: string): string {
  const half = MAX_MESSAGE / 2;
  const isLong = message.length > MAX_MESSAGE;
  return isLong ? `${message.slice(0, half)}...${message.slice(-half)}` : message;
}

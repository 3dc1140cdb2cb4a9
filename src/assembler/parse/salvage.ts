import type { Span } from '../../diagnostics/source.ts';
import { forEachDefinition, labelLine, Name, type Statement } from './syntax.ts';

/** A quoted text, which is skipped, or else a name with any dot before it and any colon after it. */
const WORD = /"(?:\\.|[^"\\])*"?|'(?:\\.|.)'|(\.?)(?<![\w@])([A-Za-z_@][\w@]*)(:?)/g;
const WORD_AFTER_SIGIL = /"(?:\\.|[^"\\])*"?|'(?:\\.|.)'|@()([^\s!@\\();:'",+-]+)(:?)/g;

/**
 * Adds to `statements` what can be saved of a line with an error. It still defines its names, so
 * that their uses are not errors too, and an editor can still find the names that it mentions.
 */
export function salvage(
  span: Span,
  code: string,
  sigil: string | undefined,
  statements: Statement[],
): void {
  const text = code.slice(span.start, span.end);
  if (/^\.def\b/.test(text)) return;
  const labels = new Map<string, Name>();
  const names: Name[] = [];
  let macro: Name | undefined;
  for (const found of text.matchAll(sigil ? WORD_AFTER_SIGIL : WORD)) {
    const [whole, dot, word, colon] = found;
    if (word === undefined) continue;
    const end = span.start + found.index + whole.length - colon.length;
    const name = new Name(word, { file: span.file, start: end - word.length, end });
    if (colon) labels.set(word, name);
    else if (dot && !macro) macro = name;
    else names.push(name);
  }
  // The parser may have added the line's first labels already.
  forEachDefinition(statements.slice(-labels.size - 1), ({ name, span: { file, start } }) => {
    if (file === span.file && start >= span.start) labels.delete(name);
  });
  for (const label of labels.values()) statements.push(labelLine(label));
  const constant = macro?.name === 'equ' ? names.shift() : undefined;
  if (constant) statements.push({ kind: 'constant', span, name: constant, value: 1 });
  statements.push({ kind: 'unreadable', span, macro, names });
}

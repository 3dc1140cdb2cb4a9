// From the language service's plain data to the protocol's shapes. The protocol counts lines and
// UTF-16 units from 0, and so do JavaScript's strings, so no character needs special care.
import * as lsp from 'vscode-languageserver/node';
import { respellDiagnostic } from '../../diagnostics/settings.ts';
import { lineSpan, positionOf, type SourceFile, type Span } from '../../diagnostics/source.ts';
import type { Completion } from '../../language/completion.ts';
import type { Help } from '../../language/help.ts';
import type { EntityKind } from '../../language/name-index.ts';
import type { OutlineItem } from '../../language/outline.ts';
import type { PlacedDiagnostic } from '../../language/placement.ts';
import type { Edit } from '../../language/rename.ts';
import { spellSetting } from './settings.ts';

type UriOf = (file: SourceFile) => string;

const SYMBOL_KINDS: Readonly<Record<EntityKind, lsp.SymbolKind>> = {
  macro: lsp.SymbolKind.Function,
  function: lsp.SymbolKind.Function,
  label: lsp.SymbolKind.Variable,
  variable: lsp.SymbolKind.Variable,
  parameter: lsp.SymbolKind.Variable,
  constant: lsp.SymbolKind.Constant,
};

const COMPLETION_KINDS: Readonly<Record<Completion['kind'], lsp.CompletionItemKind>> = {
  macro: lsp.CompletionItemKind.Function,
  function: lsp.CompletionItemKind.Function,
  label: lsp.CompletionItemKind.Variable,
  variable: lsp.CompletionItemKind.Variable,
  parameter: lsp.CompletionItemKind.Variable,
  constant: lsp.CompletionItemKind.Constant,
  directive: lsp.CompletionItemKind.Keyword,
  keyword: lsp.CompletionItemKind.Keyword,
};

/** A position past the end of its line, or of the file, means that end. */
export function offsetOf(file: SourceFile, { line, character }: lsp.Position): number {
  const span = lineSpan(file, line + 1);
  return span ? Math.min(span.start + character, span.end) : file.text.length;
}

export function rangeOf(span: Span): lsp.Range {
  const [start, end] = [span.start, span.end].map((offset) => {
    const { line, column } = positionOf({ ...span, start: offset });
    return { line: line - 1, character: column - 1 };
  });
  return { start, end };
}

export function locationOf(span: Span, uriOf: UriOf): lsp.Location {
  return { uri: uriOf(span.file), range: rangeOf(span) };
}

export function diagnosticOf(diagnostic: PlacedDiagnostic, uriOf: UriOf): lsp.Diagnostic {
  const { severity, message, hint, span, notes = [] } = respellDiagnostic(diagnostic, spellSetting);
  return {
    range: rangeOf(span),
    severity: severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: 'oisc',
    message: hint ? `${message}\nhint: ${hint}` : message,
    relatedInformation: shorten(notes).flatMap((note) =>
      note.span ? { message: note.message, location: locationOf(note.span, uriOf) } : [],
    ),
  };
}

/** A macro that calls itself without end leaves ten thousand notes. */
function shorten<Note>(notes: readonly Note[]): readonly Note[] {
  return notes.length > 8 ? [...notes.slice(0, 4), ...notes.slice(-4)] : notes;
}

/** Several programs may ask for the same edit of a file that they share. */
export function workspaceEditOf(edits: readonly Edit[], uriOf: UriOf): lsp.WorkspaceEdit {
  const changes: Record<string, lsp.TextEdit[]> = {};
  for (const { span, text } of distinct(edits, (edit) => edit.span)) {
    (changes[uriOf(span.file)] ??= []).push({ range: rangeOf(span), newText: text });
  }
  return { changes };
}

export function distinct<Item>(items: readonly Item[], spanOf: (item: Item) => Span): Item[] {
  const keyOf = ({ file, start }: Span): string => `${start} ${file.name}`;
  return [...new Map(items.map((item) => [keyOf(spanOf(item)), item])).values()];
}

/** The user's comments are text, and must not become links or images. */
export function markupOf(
  { signature, summary, details }: Help,
  isMarkdown: boolean,
): lsp.MarkupContent {
  if (!isMarkdown)
    return {
      kind: 'plaintext',
      value: [signature, summary, ...details].filter(Boolean).join('\n'),
    };
  const fence = '`'.repeat(
    Math.max(2, ...(signature.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  const list = details.map((detail) => `- ${escape(detail)}`).join('\n');
  const parts = [`${fence}oisc\n${signature}\n${fence}`, escape(summary), list];
  return { kind: 'markdown', value: parts.filter(Boolean).join('\n\n') };
}

export function completionItemOf(
  { label, kind, detail, help }: Completion,
  range: lsp.Range,
  isMarkdown: boolean,
): lsp.CompletionItem {
  return {
    label,
    kind: COMPLETION_KINDS[kind],
    detail,
    documentation: help && markupOf(help, isMarkdown),
    textEdit: { range, newText: label },
  };
}

export function symbolOf({
  name,
  kind,
  detail,
  span,
  extent,
  children,
}: OutlineItem): lsp.DocumentSymbol {
  return {
    name,
    kind: SYMBOL_KINDS[kind],
    detail,
    range: rangeOf(extent),
    selectionRange: rangeOf(span),
    children: children.map(symbolOf),
  };
}

/** For a client that takes no tree, and for a search of the workspace. */
export function flatSymbolsOf(
  items: readonly OutlineItem[],
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return items.flatMap(({ name, kind, extent, children }) => [
    { name, kind: SYMBOL_KINDS[kind], location: { uri, range: rangeOf(extent) }, containerName },
    ...flatSymbolsOf(children, uri, name),
  ]);
}

/** Some editors show the backslashes, so a mark that Markdown ignores, as in `X * Y`, is left alone. */
function escape(text: string): string {
  return text.replaceAll(/[\\`[\]]|[<&](?=[\w/!?#])|[*~](?=\S)|\b_|^[#>+*-]/g, '\\$&');
}

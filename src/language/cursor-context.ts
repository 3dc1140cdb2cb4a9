import type { Lexicon } from '../assembler/parse/scanner.ts';

/** No statement of a hand-written source is longer, and a generated line may be megabytes. */
const MAX_STATEMENT = 2000;
const TOKEN = /"(?:\\.|[^"\\])*"?|'(?:\\.|.)'|\/\/|[#;]/g;

/** The text of the statement up to a position, or nothing if that lies in a comment or a string. */
export function statementBefore(
  text: string,
  offset: number,
  lexicon: Lexicon,
): string | undefined {
  const { semicolon, hashComments = true, slashComments } = lexicon;
  const recent = text.slice(Math.max(0, offset - MAX_STATEMENT), offset);
  const line = recent.slice(recent.lastIndexOf('\n') + 1);
  let start = 0;
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    if (token === ';' && semicolon === 'separates') start = index + 1;
    const startsComment =
      (token === '#' && hashComments) ||
      (token === ';' && semicolon === 'comments') ||
      (token === '//' && slashComments);
    const isOpenString = token[0] === '"' && !/^"(?:\\.|[^"\\])*"$/.test(token);
    if (startsComment || isOpenString) return undefined;
  }
  return line.slice(start);
}

/** A statement without the labels and marks that may stand before its first word. */
export function withoutLabels(statement: string): string {
  return statement.replace(/^[\s:!]*(?:[^\s:.][^\s:]*:\s*)*/, '');
}

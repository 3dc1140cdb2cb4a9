/** Control characters but the tab, Unicode's line breaks, and the marks that reorder a line. */
const UNPRINTABLE = /[^\P{Cc}\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * A user's text, such as a file's name or a source line, made safe to show as part of one line.
 * Whatever would act on a terminal or start a new line becomes U+FFFD, one for one, so columns hold.
 */
export function printable(text: string): string {
  return text.replaceAll(UNPRINTABLE, '\ufffd');
}

/** The same for text of several lines, whose newlines are meant. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

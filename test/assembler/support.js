import { assemble } from '../../src/assembler/assemble.ts';
import { DiagnosticError } from '../../src/diagnostics/diagnostic.ts';
import { positionOf } from '../../src/diagnostics/source.ts';

/** The image, as decimal numbers with blanks between them. */
export function imageOf(source, options) {
  return assemble(source, options).image.cells.join(' ');
}

/** What is reported for a source that does not assemble. */
export function diagnosticsOf(source, options) {
  try {
    assemble(source, options);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return thrown.diagnostics;
    throw thrown;
  }
  throw new Error('the source assembles');
}

export function errorsOf(source, options) {
  return diagnosticsOf(source, options)
    .filter(({ severity }) => severity === 'error')
    .map(summarise);
}

/** `line:column message (hint)` */
export function summarise({ span, message, hint }) {
  const { line, column } = span ? positionOf(span) : {};
  return `${span ? `${line}:${column} ` : ''}${message}${hint ? ` (${hint})` : ''}`;
}

export function filesOf(contents) {
  return { read: (path) => contents[path] };
}

/** The text of a fix's file, once the fix is made. */
export function applyFix({ span: { file, start, end }, text }) {
  return file.text.slice(0, start) + text + file.text.slice(end);
}

// The pieces of the console's answers.
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { positionOf, type Span } from '../../diagnostics/source.ts';
import { spellBriefly } from '../../machines/words.ts';
import type { Datum } from '../expression/datum.ts';
import { checkFormat } from '../expression/format.ts';
import type { Session } from '../session.ts';

/** Splits `/4x rest` into its parts. */
export function splitFormat(argument: string): { count: string; format: string; rest: string } {
  const [, count = '', format = '', rest] = /^(?:\/(\d*)([a-z]*))?\s*(.*)$/s.exec(argument) ?? [];
  checkFormat(format);
  return { count, format, rest };
}

/** A value, or in brackets the reason that there is none. */
export function formatOrExplain(
  session: Session,
  datum: () => Datum,
  format = '',
  maxNumbers?: number,
): string {
  try {
    return session.format(datum(), format, maxNumbers);
  } catch (error) {
    if (error instanceof DiagnosticError) return `<${error.message}>`;
    throw error;
  }
}

export function formatSpan(span: Span): string {
  return `${span.file.name}:${positionOf(span).line}`;
}

/** An address, with its name if it has one. */
export function formatLocation(
  { names, program }: Session,
  { address, location, inData }: Datum,
): string {
  const cell = Math.min(...(location?.places ?? []).map((place) => place.cell));
  const name = program.debugInfo ? '[' : names.ofPlace({ space: inData ? 'data' : 'memory', cell });
  const spelled = spellBriefly(program.image.target, address ?? cell);
  return name.startsWith('[') ? spelled : `${spelled} <${name}>`;
}

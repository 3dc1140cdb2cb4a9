import { baseNameOf } from '../../diagnostics/paths.ts';
import { printable } from '../../diagnostics/printable.ts';
import { lineSpan, positionOf, textOf, type Span } from '../../diagnostics/source.ts';
import type { Location, Procedure, Unwinding } from '../ir/ir.ts';

/** What a line of the assembly was made for. */
export interface Purpose {
  readonly procedure: Procedure;
  readonly at: Location;
  readonly unwinding: Unwinding | undefined;
  readonly startsStatement: boolean;
  readonly transfer: 'call' | 'return' | undefined;
}

const MAX_QUOTED = 100;

/** The assembly text, and the purpose of each of its lines. */
export class Listing {
  readonly lines: string[] = [];
  /** By line number. */
  readonly purposes = new Map<number, Purpose>();
  #quoted = '';

  add(line: string, purpose?: Purpose): void {
    this.lines.push(line);
    if (purpose) this.purposes.set(this.lines.length, purpose);
  }

  /** Shows a line of the source as a comment, unless it was the last one shown. */
  quote(span: Span): void {
    const { line } = positionOf(span);
    const place = `${baseNameOf(span.file.name)}:${line}`;
    if (place === this.#quoted) return;
    this.#quoted = place;
    const whole = lineSpan(span.file, line) ?? span;
    const text = textOf({
      ...whole,
      end: Math.min(whole.end, whole.start + 4 * MAX_QUOTED),
    }).trim();
    const shown = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
    this.add(printable(`# ${place}  ${shown}`.replaceAll('\t', ' ')));
  }
}

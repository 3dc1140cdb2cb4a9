import { DiagnosticError } from '../../../src/diagnostics/diagnostic.ts';
import { respell } from '../../../src/diagnostics/settings.ts';
import type { Line } from '../worker/protocol.ts';
import { nameOfControl } from './control-names.ts';

const grouped = new Intl.NumberFormat('en');
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** 1,234,567 */
export function count(value: number | bigint): string {
  return grouped.format(value);
}

/** 1.23M */
export function roughly(value: number): string {
  return compact.format(value);
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** Adds a capital and a full stop. A file's name keeps its case. */
export function sentence(text: string): string {
  const opened = text.replace(/^[a-z](?!\S*\.\w)/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(text) ? opened : `${opened}.`;
}

export function describeError(error: unknown): string {
  if (!(error instanceof DiagnosticError)) {
    return error instanceof Error ? error.message : String(error);
  }
  const [{ message, hint }] = error.diagnostics;
  return respell(hint ? `${message}; ${hint}` : message, nameOfControl);
}

/** `line 3`, or in a file that the first one includes, `macros.oisc:3`. */
export function describeLine({ file, line }: Line, mainFile: string): string {
  return file === mainFile ? `line ${line}` : `${file}:${line}`;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Ciphertexts, and numbers longer than any 64-bit word, lose their middle. */
export function abridgeNumbers(text: string): string {
  return text.replaceAll(/\d[\d.]{20,}\d/g, (run) => `${run.slice(0, 6)}…${run.slice(-6)}`);
}

// Compares a case's output, and spells its values for a report. Output is held as a string of one
// character a byte, so that bytes which are not UTF-8 are still compared exactly.
import { abridge } from '../diagnostics/abridge.ts';
import type { IoFormat } from '../engine/input.ts';
import type { CellValues } from './task-case.ts';

/** A longer text is shown as a window, which starts a little before the first difference. */
const MAX_SHOWN = 200;
const LEAD_IN = 40;
const MAX_SHOWN_CELLS = 64;

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
};

export function sameOutput(expected: string, printed: Uint8Array, io: IoFormat): boolean {
  return normalise(encode(expected), io) === normalise(printed, io);
}

/** What was expected and what came, quoted, with the place where they part in view. */
export function quoteDifference(expected: string, printed: Uint8Array, io: IoFormat): string[] {
  const texts = [normalise(encode(expected), io), normalise(printed, io)];
  let same = 0;
  while (same < texts[0].length && texts[0][same] === texts[1][same]) same++;
  const start = same < MAX_SHOWN - LEAD_IN ? 0 : same - LEAD_IN;
  return texts.map((text) => (text === '' ? 'nothing' : quote(readable(text, start), start > 0)));
}

export function quote(text: string, isCutBefore = false): string {
  const shown = escapeControls(text.slice(0, MAX_SHOWN).replaceAll(/["\\]/g, '\\$&'));
  return `${isCutBefore ? '...' : ''}"${shown}"${text.length > MAX_SHOWN ? '...' : ''}`;
}

/** Keeps a stranger's text on one line, and from acting on a terminal. */
export function escapeControls(text: string): string {
  return text.replaceAll(
    /[\p{Cc}\p{Cs}\u2028-\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu,
    (character) => {
      // A lone surrogate stands for a byte that is not UTF-8.
      const code =
        character.charCodeAt(0) - (character >= '\udc80' && character <= '\udcff' ? 0xdc00 : 0);
      return (
        ESCAPES[character] ?? `\\${code > 0xff ? 'u' : 'x'}${code.toString(16).padStart(2, '0')}`
      );
    },
  );
}

/** As a task writes them: `total = 5, list = [1, 2, 3]`. */
export function describeCells(cells: CellValues): string {
  const describe = (values: readonly bigint[]): string => {
    const shown = values.slice(0, MAX_SHOWN_CELLS).map(abridge).join(', ');
    return values.length === 1
      ? shown
      : `[${shown}${values.length > MAX_SHOWN_CELLS ? ', ...' : ''}]`;
  };
  return Array.from(cells, ([name, values]) => `${name} = ${describe(values)}`).join(', ');
}

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** Drops the white space that does not count. In text, that is at the end of each line and of all. */
function normalise(bytes: Uint8Array, io: IoFormat): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  if (io === 'bytes') return trimEnd(text.split('\n').map(trimEnd).join('\n'));
  const tokens = text.match(/\S+/g) ?? [];
  return io === 'bits' ? tokens.join('') : tokens.map((token) => BigInt(token)).join(' ');
}

/** The built-in `trimEnd` would also take 0xa0, which here is part of a character. */
function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r\n'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

/** Bytes as UTF-8 if they are that. Otherwise those past ASCII are marked for `escapeControls`. */
function readable(bytes: string, start: number): string {
  try {
    const all = Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(all);
    return start === 0 ? text : new TextDecoder().decode(all.subarray(start));
  } catch {
    const mark = (byte: string): string => String.fromCharCode(0xdc00 + byte.charCodeAt(0));
    return bytes.slice(start, start + MAX_SHOWN + 1).replaceAll(/[\x80-\xff]/g, mark);
  }
}

import { fail } from './diagnostic.ts';
import { setting } from './settings.ts';
import type { SourceFile } from './source.ts';

/** The most that one file of text may hold. */
export const MAX_FILE_BYTES = 128 * 2 ** 20;

// Bytes 0x80 to 0x9f. Some releases of Node decode this code page as Latin-1, which lacks them.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const PIECE_LENGTH = 2 ** 16;

const LOOKALIKES = {
  "'": '‘’‚‛′ʼ´',
  '"': '“”„‟″',
  '-': '−‐‑‒–—﹣',
  '*': '∗×',
  ' ': '\xa0\xad\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b\u202f\u205f\u2060\u3000\ufeff',
};
const PLAIN_TWINS = new Map(
  Object.entries(LOOKALIKES).flatMap(([plain, pasted]) =>
    Array.from(pasted, (character) => [character, plain] as const),
  ),
);

/**
 * The ASCII character that a web page or a PDF turned into this one, or else the character itself.
 * Lexers apply it outside string literals. It is one for one, so positions hold.
 */
export function plainCharacter(character: string): string {
  if (character < '\x80') return character;
  return PLAIN_TWINS.get(character) ?? character;
}

export function checkFileSize(size: number, name: string, maxBytes = MAX_FILE_BYTES): void {
  if (size <= maxBytes) return;
  fail(`${name} is larger than the limit of ${maxBytes / 2 ** 20} MB for one file`);
}

/** Reads UTF-8, UTF-16 or Windows-1252, with any line ending and with or without a byte-order mark. */
export function decodeText(content: Uint8Array | string, name: string): SourceFile {
  checkFileSize(content.length, name);
  let text = typeof content === 'string' ? content : decodeBytes(content, name);
  if (text.startsWith('\ufeff')) text = text.slice(1);
  // DOS ends a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.includes('\r')) text = withPlainNewlines(text);
  const file = { name, text };
  const zero = text.indexOf('\0');
  if (zero < 0) return file;
  if (!text.includes('\0', zero + 1)) {
    fail('text cannot hold a zero byte', { span: { file, start: zero, end: zero + 1 } });
  }
  fail(`${name} is not a text file: it holds zero bytes`, {
    hint: `if it is an image of raw bytes, read it with ${setting('format', 'raw')}`,
  });
}

/** On millions of lines, `replaceAll` takes a gigabyte and five times as long. */
function withPlainNewlines(text: string): string {
  let plain = '';
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    end += /^\r{0,2}\n|/.exec(text.slice(end, end + 3))![0].length;
    plain += text
      .slice(start, end)
      .split(/\r\r\n|\r\n?/)
      .join('\n');
  }
  return plain;
}

function decodeBytes(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    if (encoding === 'utf-8' && !marked) return decodeWindows1252(bytes);
    fail(`${name} starts as ${encoding.toUpperCase()} text, but is cut short or damaged`, {
      hint: 'save it again as UTF-8',
    });
  }
}

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of each ASCII character.
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  const most = sample.length / 4;
  if (zeros[1] > most && zeros[0] < most / 8) return 'utf-16le';
  if (zeros[0] > most && zeros[1] < most / 8) return 'utf-16be';
  return 'utf-8';
}

function decodeWindows1252(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes);
  for (let at = 0; at < units.length; at++) {
    if (units[at] >> 5 === 4) units[at] = WINDOWS_1252.charCodeAt(units[at] - 0x80);
  }
  return new TextDecoder('utf-16le').decode(units);
}

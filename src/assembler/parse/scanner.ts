import { plainCharacter } from '../../diagnostics/decode.ts';
import { fail, type Fix } from '../../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../../diagnostics/source.ts';
import { MAX_INTEGER_BITS, narrow, tooLarge, type Integer } from '../integers.ts';
import { Name, type Text } from './syntax.ts';

/** Where dialects differ below the level of a statement. */
export interface Lexicon {
  /** What `;` does, if anything. */
  readonly semicolon?: 'separates' | 'comments';
  /** Whether `#` starts a comment, as it does by default. */
  readonly hashComments?: boolean;
  /** Whether `//` starts a comment. */
  readonly slashComments?: boolean;
  /** Names may hold `@`, and strings may hold line ends. */
  readonly lenient?: boolean;
}

/** Pads a replacement that is shorter than what it replaces, so that positions hold. */
export const FILLER = '\0';

const MAX_QUOTED_WORD = 40;

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  e: '\x1b',
  0: '\0',
  '\\': '\\',
  "'": "'",
  '"': '"',
};

/** A text with pasted look-alikes made plain, one for one. */
export function plainText(text: string): string {
  return text.replaceAll(/[\x80-\uffff]/g, plainCharacter);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** A position in a file. It reads strings from the file as written, and all else from `code`. */
export class Scanner {
  readonly file: SourceFile;
  readonly code: string;
  at = 0;
  readonly #semicolon: Lexicon['semicolon'];
  readonly #hashComments: boolean;
  readonly #slashComments: boolean;
  readonly #lenient: boolean;

  constructor(file: SourceFile, code: string, lexicon: Lexicon) {
    this.file = file;
    this.code = code;
    this.#semicolon = lexicon.semicolon;
    this.#hashComments = lexicon.hashComments ?? true;
    this.#slashComments = lexicon.slashComments ?? false;
    this.#lenient = lexicon.lenient ?? false;
  }

  /** A character ahead. Past the end of the file there are only line ends. */
  peek(ahead = 0): string {
    const at = this.at + ahead;
    return at < this.code.length ? this.code[at] : '\n';
  }

  get atEndOfFile(): boolean {
    return this.at >= this.code.length;
  }

  accept(expected: string): boolean {
    if (!this.code.startsWith(expected, this.at)) return false;
    this.at += expected.length;
    return true;
  }

  /** Reads what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.code)?.[0];
    if (found !== undefined) this.at += found.length;
    return found;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.code);
  }

  /** Returns the character that follows the blanks. */
  skipBlanks(): string {
    const { code } = this;
    for (; this.at < code.length; this.at++) {
      const next = code.charCodeAt(this.at);
      if (next !== 32 && (next < 9 || next > 13 || next === 10)) return code[this.at];
    }
    return '\n';
  }

  /** Skips blanks, and tells whether the statement is over. */
  atEnd(): boolean {
    const next = this.skipBlanks();
    if (next === '\n') return true;
    if (next === '#') return this.#hashComments;
    if (next === ';') return this.#semicolon !== undefined;
    return next === '/' && this.#slashComments && this.peek(1) === '/';
  }

  /** Passes what is left of the statement, and gives its span without the blanks around it. */
  rest(): Span {
    this.skipBlanks();
    const start = this.at;
    let end = start;
    while (!this.atEnd()) end = ++this.at;
    return { file: this.file, start, end };
  }

  /** From the end of a statement, goes to the start of the next. */
  nextStatement(): void {
    const next = this.peek();
    if (next === '\n' || (next === ';' && this.#semicolon === 'separates')) this.at++;
    else this.at = this.code.indexOf('\n', this.at) + 1 || this.code.length;
  }

  /** From `start` to here, without the blanks at the end. */
  spanFrom(start: number): Span {
    let end = Math.min(this.at, this.code.length);
    while (end > start && this.code.charCodeAt(end - 1) <= 32 && this.code[end - 1] !== FILLER)
      end--;
    return { file: this.file, start, end };
  }

  /** Fails at the next character. */
  expected(what: string, hint?: string, fix?: Fix): never {
    const over = this.atEnd();
    const { text } = this.file;
    const word = /^[a-z_]\w*/i.exec(text.slice(this.at, this.at + MAX_QUOTED_WORD))?.[0];
    const found = word ?? String.fromCodePoint(text.codePointAt(this.at) ?? 0);
    const span = { file: this.file, start: this.at, end: this.at + (over ? 0 : found.length) };
    fail(`expected ${what}, but found ${over ? 'the end of the line' : describe(found)}`, {
      span,
      hint,
      fix,
    });
  }

  atDigit(ahead = 0): boolean {
    return this.at + ahead < this.code.length && isDigit(this.code.charCodeAt(this.at + ahead));
  }

  name(): Name | undefined {
    const { code, at: start } = this;
    let end = start;
    let padded = false;
    for (; end < code.length; end++) {
      const next = code.charCodeAt(end);
      const letter = next | 32;
      if ((letter >= 97 && letter <= 122) || next === 95 || (next === 64 && this.#lenient))
        continue;
      if (end === start || !(isDigit(next) || next === 0)) break;
      padded ||= next === 0;
    }
    if (end === start) return undefined;
    this.at = end;
    const name = code.slice(start, end);
    return new Name(padded ? name.replaceAll(FILLER, '') : name, { file: this.file, start, end });
  }

  /** Reads any number of `name:`, and the blanks around them. */
  labels(): Name[] {
    const labels: Name[] = [];
    for (;;) {
      this.skipBlanks();
      const start = this.at;
      const name = this.name();
      if (!name || this.peek() !== ':') {
        this.at = start;
        return labels;
      }
      this.at++;
      labels.push(name);
    }
  }

  /** Reads digits, which must be there. With `prefixes`, `0x` and `0b` choose another base. */
  number(prefixes: boolean): Integer {
    const { code, at: start } = this;
    let digits = prefixes && code[start] === '0' ? this.match(/0x[\da-f]+|0b[01]+/iy) : undefined;
    if (digits === undefined) {
      while (this.atDigit() || this.peek() === FILLER) this.at++;
      digits = code.slice(start, this.at);
      if (digits.includes(FILLER)) digits = digits.replaceAll(FILLER, '');
    }
    if (digits.length > MAX_INTEGER_BITS / 4) tooLarge();
    return digits.length < 14 ? Number(digits) : narrow(BigInt(digits));
  }

  /** Reads `'c'`, if that is what stands here. */
  character(): number | undefined {
    const start = this.at;
    if (this.peek() === "'" && this.peek(1) !== '\n') {
      this.at++;
      const character = this.#quoted();
      if (this.accept("'"))
        return typeof character === 'number' ? character : character.codePointAt(0);
    }
    this.at = start;
    return undefined;
  }

  /** Reads `"text"` from its opening quote. Only a pasted opening quote lets a pasted one close it. */
  text(): Text {
    const start = this.at++;
    const source = this.file.text[start] === '"' ? this.file.text : this.code;
    const encoder = new TextEncoder();
    const bytes: number[] = [];
    while (source[this.at] !== '"') {
      if (this.atEndOfFile || (this.peek() === '\n' && !this.#lenient)) {
        this.at = start + 1;
        fail('this string has no closing quote', { span: this.spanFrom(start) });
      }
      const character = this.#quoted();
      if (typeof character === 'number') bytes.push(character);
      else if (character < '\x80') bytes.push(character.charCodeAt(0));
      else bytes.push(...encoder.encode(character));
    }
    this.at++;
    const text = new TextDecoder().decode(Uint8Array.from(bytes));
    return { kind: 'text', text, bytes, span: this.spanFrom(start) };
  }

  /** One character between quotes, or the byte of a `\x` escape. */
  #quoted(): string | number {
    const start = this.at;
    const character = String.fromCodePoint(this.file.text.codePointAt(start) ?? 0);
    this.at += character.length;
    if (character !== '\\') return character;
    const hex = this.match(/x[\da-fA-F]{2}/y);
    if (hex) return parseInt(hex.slice(1), 16);
    const letter = this.peek();
    if (letter !== '\n') this.at++;
    return (
      ESCAPES[letter] ??
      fail('there is no such escape', {
        span: this.spanFrom(start),
        hint: String.raw`the escapes are \n \r \t \e \0 \\ \' \" and \x with two hex digits`,
      })
    );
  }
}

/** Names a word or a character in a message. */
function describe(found: string): string {
  if (/[!-~]/.test(found)) return `'${found}'`;
  const number = `U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(found) ? `'${found}' (${number})` : number;
}

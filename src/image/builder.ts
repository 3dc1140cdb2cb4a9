import { DiagnosticError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { Target } from '../machines/target.ts';
import type { Image } from './image.ts';
import { checkImageSize } from './size-limit.ts';
import { MAX_DIGITS } from './tokens.ts';

/** A file with more faults than this is not an image at all. */
const MAX_ERRORS = 100;
const FIRST_CAPACITY = 1024;

export type Radix = 2 | 8 | 10 | 16;

const NUMBERS: Record<Radix, { what: string; pattern: RegExp; prefix: string }> = {
  2: { what: 'a binary number', pattern: /^[01]+$/, prefix: '0b' },
  8: { what: 'an octal number', pattern: /^[0-7]+$/, prefix: '0o' },
  10: { what: 'a decimal number', pattern: /^[-+]?\d+$/, prefix: '' },
  16: { what: 'a hex number', pattern: /^[\da-f]+$/i, prefix: '0x' },
};

/** A piece of the file's text, and where it stands. */
export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export function parseNumber(text: string, radix: Radix): bigint | undefined {
  const { pattern, prefix } = NUMBERS[radix];
  return text.length <= MAX_DIGITS && pattern.test(text) ? BigInt(prefix + text) : undefined;
}

/** Gathers the cells and the errors of a text image, for the reader of any format. */
export class ImageBuilder {
  readonly file: SourceFile;
  readonly target: Target;
  readonly maxCells: number;
  /** The cell that the next word fills. Cells that are passed over stay 0. */
  address = 0;
  readonly #warn: (warning: Diagnostic) => void;
  readonly #errors: Diagnostic[] = [];
  readonly #lowest: number;
  readonly #bound: number;
  #cells: Int32Array | bigint[];
  #length = 0;

  constructor(
    file: SourceFile,
    target: Target,
    maxCells: number,
    warn: (warning: Diagnostic) => void,
  ) {
    this.file = file;
    this.target = target;
    this.maxCells = maxCells;
    this.#warn = warn;
    this.#lowest = -(2 ** (target.cellBits - 1));
    this.#bound = 2 ** target.cellBits;
    this.#cells = target.cellBits <= 32 ? new Int32Array(FIRST_CAPACITY) : [];
  }

  /** Records an error. Reading goes on, so that the user learns of them all at once. */
  report(at: Omit<Token, 'text'>, message: string, hint?: string): void {
    const span = { file: this.file, start: at.start, end: at.end };
    if (this.#errors.push({ severity: 'error', message, span, hint }) === MAX_ERRORS) this.finish();
  }

  /** An error after which the rest of the file means nothing. */
  refuse(at: Omit<Token, 'text'>, message: string, hint?: string): never {
    this.report(at, message, hint);
    throw new DiagnosticError(this.#errors);
  }

  warn({ start, end }: Token, message: string): void {
    this.#warn({ severity: 'warning', message, span: { file: this.file, start, end } });
  }

  /** The number that a token spells. If it spells none, that is reported. */
  number(token: Token, radix: Radix): bigint | undefined {
    const value = parseNumber(token.text, radix);
    if (value !== undefined) return value;
    const isLong = token.text.length > MAX_DIGITS;
    this.report(
      token,
      isLong
        ? `this word passes the limit of ${MAX_DIGITS} digits`
        : `'${token.text}' is not ${NUMBERS[radix].what}`,
    );
    return undefined;
  }

  /** The same for a number that has to fit a cell. After an error it is 0. */
  word(token: Token, radix: Radix): bigint {
    const value = this.number(token, radix) ?? 0n;
    return this.fits(value, token) ? value : 0n;
  }

  /** Whether a value fits a cell, signed or unsigned. If not, that is reported. */
  fits(value: number | bigint, token: Token): boolean {
    if (value >= this.#lowest && value < this.#bound) return true;
    const { text } = token;
    const { addressing, cellBits } = this.target;
    const isBinary = text.length === cellBits && NUMBERS[2].pattern.test(text);
    if (addressing === 'byte') this.report(token, `${text} does not fit a byte`);
    else {
      this.report(
        token,
        `${text} does not fit a word of ${cellBits} bits`,
        isBinary
          ? `for an image in binary digits, use ${setting('format', 'binary')}`
          : `if the image is for larger words, give their size with ${setting('wordSize')}`,
      );
    }
    return false;
  }

  /** Fills the next `count` cells with a value that fits. */
  put(value: number | bigint, count = 1): void {
    const { addressing, cellBits } = this.target;
    const end = this.address + count;
    this.extendTo(end);
    const cells = this.#cells;
    if (cells instanceof Int32Array) {
      const spare = 32 - cellBits;
      const cell = addressing === 'byte' ? Number(value) & 0xff : (Number(value) << spare) >> spare;
      for (let at = this.address; at < end; at++) cells[at] = cell;
    } else {
      // Most cells of a large image are 0, and the literal is shared where `BigInt(0)` is not.
      const exact = value === 0 ? 0n : BigInt(value);
      const cell = cellBits === 64 && value !== 0 ? BigInt.asIntN(64, exact) : exact;
      for (let at = this.address; at < end; at++) cells[at] = cell;
    }
    this.address = end;
  }

  /** Makes the image at least this long. */
  extendTo(length: number): void {
    if (length <= this.#length) return;
    checkImageSize(length, this.file.name, this.maxCells);
    const cells = this.#cells;
    if (Array.isArray(cells)) while (cells.length < length) cells.push(0n);
    else if (length > cells.length) {
      this.#cells = new Int32Array(Math.min(this.maxCells, Math.max(length, cells.length * 2)));
      this.#cells.set(cells);
    }
    this.#length = length;
  }

  finish(): Image {
    if (this.#errors.length > 0) throw new DiagnosticError(this.#errors);
    const cells = this.#cells;
    return {
      target: this.target,
      cells: Array.isArray(cells) ? cells : cells.subarray(0, this.#length),
    };
  }
}

/** Each match of a global pattern from `from` on, as a token. */
export function* tokensOf(text: string, pattern: RegExp, from = 0): Generator<Token, void> {
  for (const { 0: found, index } of text.slice(from).matchAll(pattern)) {
    yield { text: found, start: from + index, end: from + index + found.length };
  }
}

/** Blanks in place of a comment, so that positions and line ends stay where they are. */
export function blanked(comment: string): string {
  return comment.includes('\n') ? comment.replaceAll(/[^\n]/g, ' ') : ' '.repeat(comment.length);
}

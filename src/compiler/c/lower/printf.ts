import { constant, newVariable, numberIn, type Operand, type Place } from '../../ir/ir.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import { isPlainWord, type CType } from '../types.ts';
import type { Builder } from './builder.ts';
import type { Module } from './module.ts';

/** Text up to this long is printed a byte at a time; longer text is smaller as a string. */
const MAX_INLINE_TEXT = 32;

interface Conversion {
  readonly flags: string;
  readonly width: string;
  readonly precision: string | undefined;
  readonly letter: string;
}

interface Argument {
  readonly type: CType;
  readonly words: readonly Operand[];
}

/** Plain text, or the four parts of a conversion. */
const PIECES: Readonly<Record<Dialect, RegExp>> = {
  c: /[^%]+|%([-0+ #]*)(\d{0,4})(?:\.(\d{0,4}))?[lzjtL]*([^]?)/g,
  hsq: /[^%]+|%()()()([^]?)/g,
};
/** The conversions that are split out. Any other leaves the whole format to `printf`. */
const LETTERS: Readonly<Record<Dialect, RegExp>> = { c: /^[diuxXocsaefgAEFG]$/, hsq: /^[dcs]$/ };

/**
 * Does the work of `printf` for a constant format, so that the format is not read at run time and
 * only the conversions in use are linked. Returns false, having emitted nothing, if it cannot.
 */
export function splitPrintf(
  module: Module,
  code: Builder,
  dialect: Dialect,
  format: readonly number[],
  args: readonly Argument[],
  to: Place | undefined,
): boolean {
  const [whole] = format
    .map((byte) => String.fromCharCode(byte))
    .join('')
    .split('\0', 1);
  const pieces = Array.from(whole.matchAll(PIECES[dialect]), pieceOf);
  const conversions = pieces.filter((piece) => typeof piece !== 'string');
  if (!conversions.every(({ letter }) => LETTERS[dialect].test(letter))) return false;
  if (!conversions.every((conversion, at) => at < args.length && suits(conversion, args[at])))
    return false;

  const count = to && code.compute('copy', [constant(0)]);
  const printer = new Printer(module, code, dialect, count);
  let next = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string') printer.text(piece);
    else printer.convert(piece, args[next++]);
  }
  if (to && count) code.perform('copy', [count], to);
  return true;
}

function suits({ letter }: Conversion, { type }: Argument): boolean {
  if (/[aefg]/i.test(letter)) return type.kind === 'float';
  return isPlainWord(type) || (type.kind === 'integer' && /[^cs]/.test(letter));
}

function pieceOf([text, flags, width, precision, letter]: RegExpExecArray): string | Conversion {
  if (!text.startsWith('%')) return text;
  return letter === '%' ? letter : { flags, width, precision, letter };
}

/** Emits the code for the pieces of one format. */
class Printer {
  readonly #module: Module;
  readonly #code: Builder;
  readonly #dialect: Dialect;
  /** Where the bytes are counted, if the result of `printf` is used. */
  readonly #count: Place | undefined;

  constructor(module: Module, code: Builder, dialect: Dialect, count: Place | undefined) {
    this.#module = module;
    this.#code = code;
    this.#dialect = dialect;
    this.#count = count;
  }

  text(text: string): void {
    const module = this.#module;
    const bytes = text.split('').map((character) => character.charCodeAt(0));
    if (bytes.length <= MAX_INLINE_TEXT) return this.#bytes(bytes.map((byte) => constant(byte)));
    const literal = module.program.literal(bytes);
    this.#call('__put_text', [constant(0, module.storage(literal))]);
  }

  convert(conversion: Conversion, argument: Argument): void {
    const [value] = argument.words;
    const { flags, width, precision, letter } = conversion;
    const isHsq = this.#dialect === 'hsq';
    const isPlain =
      isHsq || (!flags && !width && precision === undefined && isPlainWord(argument.type));
    if (isPlain && letter === 'c') this.#bytes([value]);
    else if (isPlain && letter === 's')
      this.#call(isHsq ? 'puts' : '__put_text', [value], this.#dialect);
    else if (isPlain && (letter === 'd' || letter === 'i')) this.#decimal(value);
    else this.#formatted(conversion, argument);
  }

  #decimal(value: Operand): void {
    const isHsq = this.#dialect === 'hsq';
    const isReplaced = isHsq && this.#module.program.ownFunction('_putint');
    const number = numberIn(value);
    if (number !== undefined && !isReplaced) this.#bytes(`${number}`.split('').map(byteOf));
    else if (this.#count || isReplaced)
      this.#call(isHsq ? '_putint' : '__put_int', [value], this.#dialect);
    else this.#code.perform('print', [value]);
  }

  #formatted({ flags, width, precision, letter }: Conversion, { type, words }: Argument): void {
    const [value] = words;
    const has = (flag: string): Operand => constant(Number(flags.includes(flag)));
    const firstOf = (...choices: string[]): Operand =>
      byteOf(choices.find((flag) => flags.includes(flag)) ?? '\0');
    const sizes = [constant(Number(width)), constant(Number(precision ?? -1))];
    if (letter === 's') return this.#call('__format_text', [value, has('-'), ...sizes]);
    if (letter === 'c') return this.#call('__format_char', [value, has('-'), sizes[0]]);
    const style = [byteOf(letter), firstOf('-', '0'), firstOf('+', ' '), has('#')];
    const kind = type.kind === 'float' ? 'float' : words.length > 1 ? 'wide' : 'number';
    this.#call(`__format_${kind}`, [...words, ...style, ...sizes]);
  }

  #bytes(bytes: readonly Operand[]): void {
    for (const byte of bytes) this.#code.perform('output', [byte]);
    this.#tally(constant(bytes.length));
  }

  /** Each routine of the runtime returns the number of bytes that it printed. */
  #call(name: string, args: readonly Operand[], library: Dialect = 'c'): void {
    const routine = this.#module.routine(name, library);
    const printed = this.#count && newVariable();
    this.#code.perform('call', [constant(0, routine), ...args], printed);
    if (printed) this.#tally(printed);
  }

  #tally(amount: Operand): void {
    if (this.#count) this.#code.perform('add', [this.#count, amount], this.#count);
  }
}

function byteOf(character: string): Operand {
  return constant(character.charCodeAt(0));
}

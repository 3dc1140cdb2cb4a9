import { plainCharacter } from '../../../diagnostics/decode.ts';
import type { SourceFile, Span } from '../../../diagnostics/source.ts';
import type { Reporter } from '../../reporter.ts';

export type Dialect = 'c' | 'hsq';

/** A token that a macro made has the span of the macro's use. */
export interface Token extends Span {
  /** `unclosed` and `stray` are errors only if they reach the parser, and not under `#if 0`. */
  readonly kind:
    'name' | 'number' | 'character' | 'string' | 'punctuator' | 'unclosed' | 'stray' | 'end';
  readonly text: string;
  readonly startsLine: boolean;
  readonly spaced: boolean;
  /** A macro's name, met inside that macro's own expansion. */
  readonly isFinal?: boolean;
}

const NAME = /[A-Za-z_]\w*/y;
/** A sign belongs to a number after the `e` of a decimal one, or the `p` of a hexadecimal one. */
const NUMBER = /0[xX](?:[pP][-+]|[\w.])*|\.?\d(?:[eE][-+]|[\w.])*/y;
const LITERAL_PREFIX = /(?:u8|[LuU])(?=['"])/y;
const PUNCTUATOR =
  /\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|[-+*/%&|^<>=!]=|[-+*/%&|^<>=!~?:;,.#()[\]{}]/y;
const SIMPLE_TOKENS = [
  ['name', NAME],
  ['number', NUMBER],
  ['punctuator', PUNCTUATOR],
] as const;

/** Reads a file a token at a time, so that a limit can strike before memory is spent. */
export class Lexer {
  readonly #file: SourceFile;
  readonly #dialect: Dialect;
  readonly #reporter: Reporter;
  /** The text with pasted look-alikes made plain. Literals are read from the original. */
  readonly #plain: string;
  #at = 0;
  #startsLine = true;

  constructor(file: SourceFile, dialect: Dialect, reporter: Reporter) {
    this.#file = file;
    this.#dialect = dialect;
    this.#reporter = reporter;
    this.#plain = file.text.replace(/[\x80-\uffff]/g, plainCharacter);
  }

  next(): Token {
    const previousEnd = this.#at;
    this.#skipBlanks();
    const file = this.#file;
    const start = this.#at;
    const [kind, text] = this.#read();
    const startsLine = this.#startsLine || kind === 'end';
    this.#startsLine = false;
    return { kind, text, file, start, end: this.#at, startsLine, spaced: start > previousEnd };
  }

  #skipBlanks(): void {
    const plain = this.#plain;
    for (;;) {
      const character = plain[this.#at];
      if (character === '\n') this.#startsLine = true;
      if (character !== undefined && ' \t\n\r\f\v\x1a'.includes(character)) this.#at++;
      else if (plain.startsWith('\\\n', this.#at)) this.#at += 2;
      else if (plain.startsWith('//', this.#at)) this.#skipLineComment();
      else if (plain.startsWith('/*', this.#at)) this.#skipBlockComment();
      else return;
    }
  }

  #skipLineComment(): void {
    do this.#at = this.#plain.indexOf('\n', this.#at + 1);
    while (this.#dialect === 'c' && this.#plain[this.#at - 1] === '\\');
    if (this.#at < 0) this.#at = this.#plain.length;
  }

  #skipBlockComment(): void {
    const close = this.#plain.indexOf('*/', this.#at + 2);
    if (close < 0) {
      const span = { file: this.#file, start: this.#at, end: this.#at + 2 };
      this.#reporter.fatal(span, 'this comment is never closed', { hint: "end it with '*/'" });
    }
    this.#at = close + 2;
  }

  #read(): [Token['kind'], string] {
    const first = this.#plain[this.#at];
    if (first === undefined) return ['end', ''];
    if (first === '"' || first === "'") return this.#readQuoted(first);
    LITERAL_PREFIX.lastIndex = this.#at;
    if ('LuU'.includes(first) && LITERAL_PREFIX.test(this.#plain)) {
      const prefix = this.#takeTo(LITERAL_PREFIX.lastIndex);
      const [kind, text] = this.#readQuoted(this.#plain[this.#at]);
      return [kind, kind === 'unclosed' ? text : prefix + text];
    }
    for (const [kind, pattern] of SIMPLE_TOKENS) {
      pattern.lastIndex = this.#at;
      if (pattern.test(this.#plain)) return [kind, this.#takeTo(pattern.lastIndex)];
    }
    const isPair = (this.#plain.codePointAt(this.#at) ?? 0) > 0xffff;
    return ['stray', this.#takeTo(this.#at + (isPair ? 2 : 1))];
  }

  #takeTo(end: number): string {
    const text = this.#plain.slice(this.#at, end);
    this.#at = end;
    return text;
  }

  #readQuoted(mark: string): [Token['kind'], string] {
    const { text } = this.#file;
    // A curly quote ends a literal only if one began it.
    const marks = text[this.#at] === mark ? text : this.#plain;
    let end = this.#at + 1;
    while (end < text.length && marks[end] !== mark && text[end] !== '\n') {
      end += text[end] === '\\' ? 2 : 1;
    }
    if (marks[end] !== mark) return ['unclosed', this.#takeTo(Math.min(end, text.length))];
    const content = text.slice(this.#at + 1, end).replaceAll('\\\n', '');
    this.#at = end + 1;
    return [mark === '"' ? 'string' : 'character', mark + content + mark];
  }
}

import type { Span } from '../../../diagnostics/source.ts';
import { MAX_NESTING } from '../../limits.ts';
import type { Dialect, Token } from '../preprocess/lexer.ts';
import { join, quote, type Reporter } from '../../reporter.ts';
import { withoutExtensions } from './extensions.ts';

export const TYPE_WORDS = new Set(
  'void char short int long signed unsigned _Bool __int32 float double'.split(' '),
);
export const QUALIFIERS = new Set(['const', 'volatile', 'restrict']);
export const STORAGE_WORDS = new Set(
  'typedef extern static auto register inline _Noreturn _Thread_local __weak'.split(' '),
);
const UNSUPPORTED = new Map([
  ['_Complex', 'complex numbers are'],
  ['_Imaginary', 'complex numbers are'],
  ['__complex__', 'complex numbers are'],
  ['__asm', 'inline assembly is'],
  ['__asm__', 'inline assembly is'],
  ...'_Atomic _BitInt _Float16 _Float128 _Decimal32 _Decimal64 _Decimal128 __int128 __int128_t __uint128_t __float128 __auto_type __label__'
    .split(' ')
    .map((word) => [word, `'${word}' is`] as const),
]);
const KEYWORDS = new Set([
  ...TYPE_WORDS,
  ...QUALIFIERS,
  ...STORAGE_WORDS,
  ...UNSUPPORTED.keys(),
  ...'if else while do for switch case default break continue return goto'.split(' '),
  ...'enum struct union sizeof _Alignas _Alignof _Generic _Static_assert __typeof__'.split(' '),
  ...'__builtin_offsetof __in __out'.split(' '),
]);

/** Unwinds to the nearest statement or declaration. The error has been reported. */
class SyntaxFailure extends Error {}

/** A position in the tokens, and the way back into step after a syntax error. */
export class Cursor {
  protected readonly dialect: Dialect;
  protected readonly reporter: Reporter;
  protected readonly skippedNames = new Set<string>();
  protected depth = 0;
  /** The greatest depth within the expression that is being read. */
  protected deepest = 0;
  readonly #tokens: readonly Token[];
  #at = 0;
  #failedAt = -1;

  constructor(tokens: readonly Token[], dialect: Dialect, reporter: Reporter) {
    this.#tokens = withoutExtensions(tokens, reporter);
    this.dialect = dialect;
    this.reporter = reporter;
  }

  protected peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#at + ahead, this.#tokens.length - 1)];
  }

  protected next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.#at++;
    return token;
  }

  protected sees(text: string): boolean {
    return this.#tokens[this.#at].text === text;
  }

  protected seesName(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'name' && !KEYWORDS.has(text);
  }

  protected accept(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.#at++;
    return isThere;
  }

  protected expect(text: string): Token {
    return this.sees(text) ? this.next() : this.expected(`'${text}'`);
  }

  /** A `;` that is missing at the end of a line is reported there, and then taken as read. */
  protected expectSemicolon(): void {
    if (this.accept(';')) return;
    const { kind, startsLine } = this.peek();
    if (!(startsLine && kind === 'name') && !this.sees('}')) this.expected("';'");
    this.reporter.error(this.#tokens[this.#at - 1], "expected ';' after this");
  }

  protected expectName(): Token {
    return this.seesName() ? this.next() : this.expected('a name');
  }

  protected since(first: Span): Span {
    return join(first, this.#tokens[this.#at - 1]);
  }

  /** Call on the way into anything that nests; the caller puts `depth` back. */
  protected descend(): void {
    this.reach(++this.depth);
  }

  protected reach(depth: number): void {
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_NESTING) {
      this.reporter.fatal(this.peek(), `this nests past the limit of ${MAX_NESTING} levels`, {
        hint: 'split it up, with variables or functions',
      });
    }
  }

  protected expected(what: string): never {
    const { kind, text } = this.peek();
    const unsupported = UNSUPPORTED.get(text);
    if (unsupported) return this.fail(`${unsupported} not supported`);
    if (kind === 'stray') return this.fail(`stray ${describeCharacter(text)} in the program`);
    if (kind === 'unclosed') return this.fail(`this literal has no closing ${text[0]} on its line`);
    return this.fail(
      `expected ${what} ${kind === 'end' ? 'before the end' : `before ${quote(text)}`}`,
    );
  }

  protected fail(message: string, hint?: string): never {
    const atEnd = this.peek().kind === 'end' && this.#at > 0;
    if (this.#failedAt !== this.#at) {
      this.reporter.error(this.#tokens[atEnd ? this.#at - 1 : this.#at], message, { hint });
    }
    return this.giveUp();
  }

  /** Fails without a message, for what follows from an error that has been reported. */
  protected giveUp(): never {
    this.#failedAt = this.#at;
    throw new SyntaxFailure();
  }

  /** Parses one statement or declaration, or skips it if it is wrong. */
  protected attempt<T>(parse: () => T): T | undefined {
    const at = this.#at;
    const { depth } = this;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
      this.depth = depth;
      this.#skipFrom(at);
      return undefined;
    }
  }

  #skipFrom(start: number): void {
    const failure = this.#at;
    const isFor = this.#tokens[start].text === 'for';
    let [braces, brackets] = [0, 0];
    for (this.#at = start; this.peek().kind !== 'end';) {
      if (this.sees('}') && braces === 0 && this.#at > start && this.#at >= failure) return;
      const { kind, text } = this.next();
      if (kind === 'name') this.skippedNames.add(text);
      if (text === '{' || text === '}') braces += text === '{' ? 1 : -1;
      if (text === '(' || text === ')') brackets += text === '(' ? 1 : -1;
      if (this.#at <= failure || braces > 0 || this.sees('else')) continue;
      if (text === ';' && !(isFor && brackets > 0)) return;
      if (text === '}' && this.peek().startsLine) return;
    }
    this.#failedAt = this.#at;
  }
}

function describeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /[\p{L}\p{P}\p{S}]/u.test(character) ? `'${character}'` : `character U+${code}`;
}

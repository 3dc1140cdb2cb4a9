import { fail } from '../../diagnostics/diagnostic.ts';
import type { SourceFile } from '../../diagnostics/source.ts';
import { add, type Integer } from '../integers.ts';
import { FatalError, pastLimit } from '../limits.ts';
import { Scanner, type Lexicon } from './scanner.ts';
import { here, operation, type Expression, type Here } from './syntax.ts';

/**
 * How much an operand may be outside brackets:
 * - `classic`: as in 2009, `p-1` is two operands, and so is `0x10`;
 * - `modern`: also hex, binary and `-name`;
 * - `sum`: also `p-1` and `p + 1`, though `p -1` stays two.
 */
export type OperandStyle = 'classic' | 'modern' | 'sum';

export interface ReaderSettings {
  readonly maxNesting: number;
  /** What a bare `?` means. */
  readonly questionMark: Here;
}

// prettier-ignore
const PRECEDENCE: Readonly<Record<string, number>> = {
  '||': 1, '&&': 2, '|': 3, '^': 4, '&': 5, '==': 6, '!=': 6, '<': 7, '<=': 7, '>': 7, '>=': 7,
  '<<': 8, '>>': 8, '+': 9, '-': 9, '*': 10, '/': 10, '%': 10,
};

/** A `?` that touches a number makes it `n?`, unless an operand follows, as in `n==1?a:b`. */
const WORDS_AHEAD = /\?(?![ \t]*[\w("~=!$])|\?(?=[ \t]*[=!]=)/y;
const CONTINUES_SUM = /[+-](?!>)|[ \t]+(?:\+|-[ \t])/y;

export class ExpressionReader extends Scanner {
  readonly #settings: ReaderSettings;
  #nesting = 0;

  constructor(file: SourceFile, code: string, lexicon: Lexicon, settings: ReaderSettings) {
    super(file, code, lexicon);
    this.#settings = settings;
  }

  /** An operand or an argument, or nothing if none starts here. */
  operand(style: OperandStyle): Expression | undefined {
    const start = this.at;
    const term = this.term(style);
    if (term === undefined) return undefined;
    let value = this.withBit(term, start, style !== 'classic');
    while (style === 'sum' && this.sees(CONTINUES_SUM)) {
      const sign = this.skipBlanks();
      this.at++;
      this.skipBlanks();
      const next = this.operand('modern') ?? this.expected(`a value after '${sign}'`);
      value = operation(sign, [value, next], this.spanFrom(start));
    }
    return value;
  }

  /** An operand without its `'bit`. */
  term(style: OperandStyle): Expression | undefined {
    const name = this.name();
    if (name) return name;
    const start = this.at;
    const negative = this.peek() === '-';
    if (this.atDigit(Number(negative))) {
      if (negative) this.at++;
      const magnitude = this.number(style !== 'classic');
      const value = negative ? add(0, -magnitude) : magnitude;
      return this.peek() === '?' ? this.#wordsAhead(value) : value;
    }
    if (!negative) return this.symbol(style);
    // After a value, a sign is more likely a slip for brackets than the start of the next value.
    if (style === 'classic' || (style === 'modern' && /[\w)?]/.test(this.peek(-1))))
      return undefined;
    this.at++;
    const negated = this.nested(() => this.term(style)) ?? this.expected("a value after '-'");
    return operation('-', [0, negated], this.spanFrom(start));
  }

  /** The terms that start with a mark, and are the same in every dialect. */
  symbol(style: OperandStyle): Expression | undefined {
    const start = this.at;
    switch (this.peek()) {
      case '?':
        this.at++;
        return this.#settings.questionMark;
      case '$':
        this.at++;
        return here(0);
      case '(':
        return this.#bracketed();
      case "'":
        return this.character();
      case '"':
        return this.text();
      case '=': {
        this.at++;
        const content = this.nested(() => this.operand('modern'));
        if (content !== undefined) return { kind: 'literal', content, span: this.spanFrom(start) };
        if (style !== 'classic') this.expected("a value after '='");
        this.at = start;
        return undefined;
      }
      default:
        return undefined;
    }
  }

  /** expression = binary [ "?" expression ":" expression ] */
  expression(): Expression {
    return this.nested(() => {
      this.skipBlanks();
      const start = this.at;
      const condition = this.#binary(1);
      if (!this.accept('?')) return condition;
      const yes = this.expression();
      if (!this.accept(':')) this.expected("':' and the other branch of '?'");
      const no = this.expression();
      return operation('?:', [condition, yes, no], this.spanFrom(start));
    });
  }

  nested<T>(read: () => T): T {
    const { maxNesting } = this.#settings;
    if (this.#nesting >= maxNesting) {
      const span = { file: this.file, start: this.at, end: this.at + 1 };
      throw new FatalError(
        `this expression nests deeper than the limit of ${maxNesting}`,
        span,
        pastLimit('nesting'),
      );
    }
    this.#nesting++;
    try {
      return read();
    } finally {
      this.#nesting--;
    }
  }

  #bracketed(): Expression {
    this.at++;
    const value = this.expression();
    if (!this.accept(')')) this.expected("an operator or ')'");
    return value;
  }

  /** binary = unary { operator unary }, by C's precedence. It leaves the reader after any blanks. */
  #binary(lowest: number): Expression {
    this.skipBlanks();
    const start = this.at;
    let left = this.#unary();
    while (!this.atEnd()) {
      const pair = this.peek() + this.peek(1);
      const operator = pair in PRECEDENCE ? pair : this.peek();
      if (!(PRECEDENCE[operator] >= lowest)) break;
      this.at += operator.length;
      const right = this.#binary(PRECEDENCE[operator] + 1);
      left = operation(operator, [left, right], this.spanFrom(start));
    }
    return left;
  }

  /** unary = ( "-" | "+" | "~" | "!" ) unary | primary [ "'" bit ] */
  #unary(): Expression {
    const sign = this.skipBlanks();
    const start = this.at;
    if (!'-+~!'.includes(sign) || (sign === '-' && this.atDigit(1))) {
      return this.withBit(this.#primary(), start, true);
    }
    this.at++;
    const operand = this.nested(() => this.#unary());
    const operands = sign === '-' || sign === '+' ? [0, operand] : [operand];
    return operation(sign, operands, this.spanFrom(start));
  }

  /** primary = number [ "?" ] | name [ "(" expression { "," expression } ")" ] | symbol */
  #primary(): Expression {
    const start = this.at;
    const negative = this.accept('-');
    if (this.atDigit()) {
      const magnitude = this.number(true);
      const value = negative ? add(0, -magnitude) : magnitude;
      return this.peek() === '?' && this.sees(WORDS_AHEAD) ? this.#wordsAhead(value) : value;
    }
    const name = this.name();
    if (!name) return this.symbol('modern') ?? this.expected('a value');
    if (!this.accept('(')) return name;
    const operands = [this.expression()];
    while (this.accept(',')) operands.push(this.expression());
    if (!this.accept(')')) this.expected("',' or ')'");
    return operation(name.name, operands, this.spanFrom(start));
  }

  /** Reads the `?` of `n?`. */
  #wordsAhead(words: Integer): Here {
    this.at++;
    return Math.abs(Number(words)) < 2 ** 40
      ? here(Number(words))
      : fail("the number before '?' is too large", { span: this.spanFrom(this.at - 1) });
  }

  /** Reads `'bit`, if it follows a value that began at `start`. */
  withBit(value: Expression, start: number, prefixes: boolean): Expression {
    if (this.peek() !== "'") return value;
    this.at++;
    let bit: Expression | undefined = this.name();
    if (bit) bit.isBit = true;
    else if (this.atDigit()) bit = this.number(prefixes);
    else if (this.peek() === '(') bit = this.#bracketed();
    else this.expected("a bit number after '", "write X'3, X'name or X'(expression)");
    return operation("'", [value, bit], { file: this.file, start, end: this.at });
  }
}

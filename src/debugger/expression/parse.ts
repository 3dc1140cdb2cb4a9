// Parses the debugger's expressions by precedence climbing. They are C's, with `[address]` for a cell
// and `x'3` for a bit, as in the assembler.
import { plainCharacter } from '../../diagnostics/decode.ts';
import { fail } from '../../diagnostics/diagnostic.ts';

export type Expression =
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'real'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  /** Both `.name` and `->name`. */
  | { readonly kind: 'member'; readonly operand: Expression; readonly name: string }
  | {
      readonly kind: 'cast';
      readonly type: string;
      readonly stars: number;
      readonly operand: Expression;
    }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  /** Indexing is the operator `[`, and taking a bit is `'`. */
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    };

/** Loosest first. They are C's, after gdb's `place@count`. */
const LEVELS = ['@', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const UNARY = new Set(['-', '+', '~', '!', '*', '&']);
/** A cast to a type that starts with a keyword, or to a pointer to any name. */
const CAST =
  /^\(\s*(?:const\s+)?((?:struct|union)\s+\w+|(?:\s*\b(?:(?:un)?signed|long|short|int|char|float|double|void)\b)+|[a-z_]\w*(?=\s*\*))([\s*]*)\)(?=\s*[^\s)\]])/i;
/** `1e9` is an integer, so that it can count steps. */
const REAL = /^(?:(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]\d+)(f?)/i;
/** SIC-1's labels are written with an `@` before them. */
const WORD = /^[$@]?\w+/;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', 0: '\0' }));
/** Keeps the recursion of parsing and evaluating within the stack. */
const MAX_LENGTH = 1000;

export function parseExpression(text: string): Expression {
  if (text.length > MAX_LENGTH) fail(`an expression may have ${MAX_LENGTH} characters at most`);
  const parser = new Parser(Array.from(text, plainCharacter).join(''));
  const expression = parser.binary(0);
  parser.expectEnd();
  return expression;
}

export function namesIn(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  if (expression.kind === 'number' || expression.kind === 'real') return [];
  if (expression.kind !== 'binary') return namesIn(expression.operand);
  return [...namesIn(expression.left), ...namesIn(expression.right)];
}

/** What follows a backslash, in a character or a string. */
export function unescape(character: string): string {
  return ESCAPES.get(character) ?? character;
}

class Parser {
  #rest: string;

  constructor(text: string) {
    this.#rest = text.trim();
  }

  binary(loosest: number): Expression {
    let left = this.#unary();
    for (;;) {
      const operator = /^(?:\|\||&&|[=!<>]=|<<|>>|[-+*/%&|^<>@])/.exec(this.#rest)?.[0] ?? '';
      const level = LEVELS.findIndex((each) => each.split(' ').includes(operator));
      if (level < loosest) return left;
      this.#take(operator);
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  expectEnd(): void {
    if (this.#rest === '') return;
    this.#refuse(
      'an operator',
      this.#rest[0] === '=' ? "'==' compares, and 'set' changes a value" : undefined,
    );
  }

  #unary(): Expression {
    const operator = this.#rest[0];
    if (UNARY.has(operator) && this.#take(operator))
      return { kind: 'unary', operator, operand: this.#unary() };
    if (/^sizeof\b\s*[\w(*]/.test(this.#rest) && this.#take('sizeof'))
      return { kind: 'unary', operator: 'sizeof', operand: this.#unary() };
    const cast = CAST.exec(this.#rest);
    if (cast && this.#take(cast[0])) {
      const [type, stars] = [cast[1].replaceAll(/\s+/g, ' '), cast[2].split('*').length - 1];
      return { kind: 'cast', type, stars, operand: this.#unary() };
    }
    return this.#postfix();
  }

  #postfix(): Expression {
    let left = this.#primary();
    for (;;) {
      if (this.#take('['))
        left = { kind: 'binary', operator: '[', left, right: this.#closedBy(']') };
      else if (this.#take("'"))
        left = { kind: 'binary', operator: "'", left, right: this.#primary() };
      else if (this.#take('.') || this.#take('->'))
        left = { kind: 'member', operand: left, name: this.#word("a member's name") };
      else return left;
    }
  }

  #primary(): Expression {
    if (this.#take('(')) return this.#closedBy(')');
    if (this.#take('[')) return { kind: 'unary', operator: '*', operand: this.#closedBy(']') };
    const character = /^'(?:\\(.)|([^\\]))'/u.exec(this.#rest);
    if (character) {
      this.#take(character[0]);
      return {
        kind: 'number',
        value: BigInt((character[2] ?? unescape(character[1])).codePointAt(0) ?? 0),
      };
    }
    const real = REAL.exec(this.#rest);
    if (real && this.#take(real[0])) {
      const operand: Expression = { kind: 'real', value: parseFloat(real[0]) };
      return real[1] ? { kind: 'cast', type: 'float', stars: 0, operand } : operand;
    }
    const word = this.#word('a number or a name');
    if (!/^\d/.test(word)) return { kind: 'name', name: word };
    const whole = /^(\d+|0x[\da-f]+|0b[01]+)[ul]{0,3}$/i.exec(word);
    if (whole) return { kind: 'number', value: BigInt(whole[1]) };
    const [, digits, zeros] = /^(\d+)e(\d\d?)$/i.exec(word) ?? fail(`'${word}' is not a number`);
    return { kind: 'number', value: BigInt(digits) * 10n ** BigInt(zeros) };
  }

  #word(wanted: string): string {
    const word = WORD.exec(this.#rest)?.[0] ?? this.#refuse(wanted);
    this.#take(word);
    return word;
  }

  #closedBy(bracket: string): Expression {
    const inner = this.binary(0);
    if (!this.#take(bracket)) this.#refuse(`'${bracket}'`);
    return inner;
  }

  #take(token: string): boolean {
    if (!this.#rest.startsWith(token)) return false;
    this.#rest = this.#rest.slice(token.length).trimStart();
    return true;
  }

  #refuse(wanted: string, hint?: string): never {
    const place = this.#rest === '' ? 'at the end' : `before '${this.#rest.slice(0, 20)}'`;
    fail(`expected ${wanted} ${place}`, { hint });
  }
}

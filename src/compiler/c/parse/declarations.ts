import { MISSING } from '../missing.ts';
import type { Token } from '../preprocess/lexer.ts';
import { quote } from '../../reporter.ts';
import { RuntimeIndex } from '../runtime.ts';
import { Scopes } from '../scopes.ts';
import { INT, VOID, type CType } from '../types.ts';
import { QUALIFIERS, STORAGE_WORDS, TYPE_WORDS } from './cursor.ts';
import { ExpressionParser } from './expressions.ts';
import type {
  Declaration,
  Declarator,
  Derivation,
  Enumeration,
  Expression,
  Initialiser,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
  TypeName,
} from './syntax.ts';

const INTEGER_TYPE = /^(_Bool|(char|(int )?(long )?long|(int )?short|int)?( ?(un)?signed)?)$/;

export class DeclarationParser extends ExpressionParser {
  /** C's grammar depends on whether a name is a type. */
  protected readonly isTypedef = new Scopes<boolean>();

  protected seesType(ahead = 0): boolean {
    const { text } = this.peek(ahead);
    if (TYPE_WORDS.has(text) || QUALIFIERS.has(text) || STORAGE_WORDS.has(text)) return true;
    return text === 'enum' || this.isTypedef.find(text) === true;
  }

  protected typeName(): TypeName {
    this.descend();
    const type: TypeName = { kind: 'type', specifiers: this.specifiers(), ...this.#declarator() };
    this.depth--;
    return type;
  }

  protected specifiers(): Specifiers {
    let storage: Specifiers['storage'];
    let base: Specifiers['base'] | undefined;
    let [isConst, isInline, isWeak] = [false, false, false];
    const words: Token[] = [];
    while (this.seesType()) {
      const { text } = this.peek();
      if (TYPE_WORDS.has(text)) {
        if (base) break;
        words.push(this.next());
      } else if (QUALIFIERS.has(text) || STORAGE_WORDS.has(text)) {
        if (text === 'typedef' || text === 'extern' || text === 'static') {
          if (storage) this.fail(`'${text}' cannot follow '${storage}'`);
          storage = text;
        }
        isConst ||= text === 'const';
        isWeak ||= text === '__weak';
        isInline ||= text === 'inline';
        this.next();
      } else if (base || words.length > 0) break;
      else base = text === 'enum' ? this.#enumeration() : { kind: 'named', name: this.next() };
    }
    if (!base && words.length === 0) this.refuseType();
    // Each file that includes an inline function has its own.
    if (isInline) storage ??= 'static';
    return { storage, isConst, isWeak, base: base ?? this.#typeOf(words) };
  }

  protected refuseType(): never {
    if (!this.seesName()) return this.expected('a type');
    const { text } = this.peek();
    if (this.peek(1).text === '(')
      return this.fail(`${quote(text)} needs a type`, "write 'int' before it");
    // Its declaration may be what an earlier error was about.
    if (this.skippedNames.has(text)) return this.giveUp();
    const header = new RuntimeIndex().headerOf(text);
    return this.fail(
      `unknown type ${quote(text)}`,
      MISSING.get(text) ?? (header && `#include <${header}>`),
    );
  }

  #typeOf(words: readonly Token[]): CType {
    const name = words.map(({ text }) => text).join(' ');
    if (name === 'void') return VOID;
    const sorted = name.split(' ').sort().join(' ');
    if (!INTEGER_TYPE.test(sorted))
      this.reporter.error(this.since(words[0]), `${quote(name)} is not a type`);
    else if (sorted.includes('long long')) {
      this.reporter.warn(this.since(words[0]), "'long long' is one word, no wider than 'int'", {
        hint: 'for 64 bits, compile with -w 64',
      });
    }
    const isSigned = !name.includes('unsigned');
    const bits = name.includes('short') ? 16 : /char.*signed/.test(sorted) ? 8 : undefined;
    return bits
      ? { kind: 'integer', name, unsigned: false, narrow: { bits, isSigned } }
      : { kind: 'integer', name, unsigned: !isSigned };
  }

  #enumeration(): Enumeration | CType {
    this.expect('enum');
    if (!this.sees('{')) this.expectName();
    if (!this.accept('{')) return INT;
    const members: Enumeration['members'][number][] = [];
    do {
      const name = this.expectName();
      members.push({ name, value: this.accept('=') ? this.assignment() : undefined });
      this.isTypedef.declare(name.text, false);
    } while (this.accept(',') && !this.sees('}'));
    this.expect('}');
    return { kind: 'enum', members };
  }

  #declarator(): Declarator {
    const { depth } = this;
    const pointers: Derivation[] = [];
    while (this.sees('*')) {
      this.descend();
      const span = this.next();
      let isConst = false;
      while (QUALIFIERS.has(this.peek().text)) isConst = this.next().text === 'const' || isConst;
      pointers.push({ kind: 'pointer', span, isConst });
    }
    let inner: Declarator = { name: undefined, derivations: [] };
    if (this.seesName()) inner = { name: this.next(), derivations: [] };
    else if (this.sees('(') && !this.seesType(1) && this.peek(1).text !== ')') {
      this.descend();
      this.next();
      inner = this.#declarator();
      this.expect(')');
    }
    const suffixes: Derivation[] = [];
    while (this.sees('[') || this.sees('(')) {
      this.descend();
      suffixes.unshift(this.sees('[') ? this.#dimension() : this.#parameters());
    }
    this.depth = depth;
    return { name: inner.name, derivations: [...pointers, ...suffixes, ...inner.derivations] };
  }

  #dimension(): Derivation {
    const first = this.expect('[');
    // As in the parameter `int a[static 3]`, which says nothing that matters here.
    while (this.sees('static') || QUALIFIERS.has(this.peek().text)) this.next();
    const length = this.sees(']') ? undefined : this.assignment();
    this.expect(']');
    return { kind: 'array', span: this.since(first), length };
  }

  #parameters(): Derivation {
    const span = this.expect('(');
    if (this.accept(')')) return { kind: 'function', span, parameters: undefined, variadic: false };
    const parameters: TypeName[] = [];
    let variadic = false;
    if (this.sees('void') && this.peek(1).text === ')') this.next();
    else {
      do {
        variadic = parameters.length > 0 && this.accept('...');
        if (!variadic) parameters.push(this.typeName());
      } while (!variadic && this.accept(',') && !(this.dialect === 'hsq' && this.sees(')')));
    }
    this.expect(')');
    return { kind: 'function', span, parameters, variadic };
  }

  protected namedDeclarator({ storage }: Specifiers): NamedDeclarator {
    const { name, derivations } = this.#declarator();
    if (!name) return this.expected('a name');
    this.isTypedef.declare(name.text, storage === 'typedef');
    return { name, derivations };
  }

  /** The declarators and the `;`, given the first declarator if it has been read. */
  protected declaration(
    first: Token,
    specifiers: Specifiers,
    declarator?: NamedDeclarator,
  ): Declaration {
    const declarators: NamedDeclarator[] = [];
    if (declarator || !this.sees(';')) {
      do {
        declarator ??= this.namedDeclarator(specifiers);
        if (this.sees('{') && declarator.derivations.at(-1)?.kind === 'function')
          this.fail('a function cannot be defined here', "is a '}' or a ';' missing above?");
        declarators.push(
          this.accept('=') ? { ...declarator, initialiser: this.#initialiser() } : declarator,
        );
        declarator = undefined;
      } while (this.accept(','));
    }
    this.expectSemicolon();
    return { kind: 'declaration', span: this.since(first), specifiers, declarators };
  }

  protected staticAssertion(): StaticAssertion {
    const span = this.expect('_Static_assert');
    this.expect('(');
    const condition = this.assignment();
    const message = this.accept(',') ? this.#assertionMessage() : undefined;
    this.expect(')');
    this.expectSemicolon();
    return { kind: 'assertion', span, condition, message };
  }

  #assertionMessage(): string {
    const text = this.peek().kind === 'string' ? this.assignment() : undefined;
    if (text?.kind !== 'string') return this.expected('a string');
    return new TextDecoder().decode(Uint8Array.from(text.bytes));
  }

  #initialiser(): Initialiser {
    if (!this.sees('{')) return this.assignment();
    this.descend();
    const first = this.next();
    const items: { index: Expression | undefined; value: Initialiser }[] = [];
    while (!this.sees('}')) {
      let index: Expression | undefined;
      if (this.accept('[')) {
        index = this.assignment();
        this.expect(']');
        this.expect('=');
      }
      items.push({ index, value: this.#initialiser() });
      if (!this.accept(',')) break;
    }
    this.expect('}');
    this.depth--;
    return { kind: 'list', span: this.since(first), items };
  }
}

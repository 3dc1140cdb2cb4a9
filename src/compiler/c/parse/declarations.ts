import type { Token } from '../preprocess/lexer.ts';
import { QUALIFIERS } from './cursor.ts';
import { SpecifierParser } from './specifiers.ts';
import type {
  Declaration,
  Declarator,
  Derivation,
  Initialiser,
  InitialiserList,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
  TypeName,
} from './syntax.ts';

export abstract class DeclarationParser extends SpecifierParser {
  protected typeName(): TypeName {
    this.descend();
    const type: TypeName = { kind: 'type', specifiers: this.specifiers(), ...this.declarator() };
    this.depth--;
    return type;
  }

  protected declarator(): Declarator {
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
      inner = this.declarator();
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
    const isUnspecified = this.peek(1).text === ']' && this.accept('*');
    const length = isUnspecified ? '*' : this.sees(']') ? undefined : this.assignment();
    this.expect(']');
    return { kind: 'array', span: this.since(first), length };
  }

  #parameters(): Derivation {
    const span = this.expect('(');
    if (this.accept(')')) return { kind: 'function', span, parameters: undefined, variadic: false };
    if (this.#seesOldStyleNames()) {
      const names: Token[] = [];
      do names.push(this.expectName());
      while (this.accept(','));
      this.expect(')');
      return { kind: 'function', span, parameters: undefined, variadic: false, names };
    }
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

  /** Names between commas, and then the rest of a definition. Anywhere else, they are unknown types. */
  #seesOldStyleNames(): boolean {
    for (let ahead = 0; this.seesName(ahead) && !this.seesType(ahead); ahead += 2) {
      const { text } = this.peek(ahead + 1);
      if (text === ')') return this.peek(ahead + 2).text === '{' || this.seesType(ahead + 2);
      if (text !== ',') break;
    }
    return false;
  }

  protected namedDeclarator({ storage }: Specifiers): NamedDeclarator {
    const { name, derivations } = this.declarator();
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
    return this.sees('{') ? this.initialiserList() : this.assignment();
  }

  protected initialiserList(): InitialiserList {
    this.descend();
    const first = this.expect('{');
    const items: InitialiserList['items'][number][] = [];
    while (!this.sees('}')) {
      const designators = this.designators();
      if (designators.length > 0) this.expect('=');
      items.push({ designators, value: this.#initialiser() });
      if (!this.accept(',')) break;
    }
    this.expect('}');
    this.depth--;
    return { kind: 'list', span: this.since(first), items };
  }
}

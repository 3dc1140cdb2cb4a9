// A recursive-descent parser in layers: cursor, expressions, specifiers, declarations, and here
// statements. It builds a syntax tree, and of meanings knows only which names are types.
import { quote } from '../../reporter.ts';
import type { Token } from '../preprocess/lexer.ts';
import { INT } from '../types.ts';
import { DeclarationParser } from './declarations.ts';
import type { Block, Expression, Marker, Specifiers, Statement, TypeName, Unit } from './syntax.ts';

export class Parser extends DeclarationParser {
  #labels = new Set<string>();

  unit(): Unit {
    const items: Unit['items'][number][] = [];
    while (this.peek().kind !== 'end') {
      const item = this.accept(';') ? undefined : this.attempt(() => this.#external());
      if (item) items.push(item);
    }
    return { dialect: this.dialect, items, skippedNames: this.skippedNames };
  }

  wholeExpression(): Expression | undefined {
    return this.attempt(() => {
      const expression = this.expression();
      return this.peek().kind === 'end' ? expression : this.expected('an operator');
    });
  }

  #external(): Unit['items'][number] {
    const first = this.peek();
    if (this.sees('_Static_assert')) return this.staticAssertion();
    if (this.sees('{'))
      this.fail('this block is outside any function', "a function's head has no ';' after it");
    const specifiers = this.#missingSpecifiers() ?? this.specifiers();
    if (this.sees(';')) return this.declaration(first, specifiers);
    const declarator = this.namedDeclarator(specifiers);
    const last = declarator.derivations.at(-1);
    if (
      last?.kind !== 'function' ||
      specifiers.storage === 'typedef' ||
      !(this.sees('{') || last.names)
    ) {
      return this.declaration(first, specifiers, declarator);
    }
    const parameters = last.names ? this.#oldStyleParameters(last.names) : (last.parameters ?? []);
    this.#labels = new Set();
    this.isTypedef.enter();
    for (const { name } of parameters) if (name) this.isTypedef.declare(name.text, false);
    const body = this.block();
    this.isTypedef.leave();
    return {
      kind: 'definition',
      specifiers,
      declarator,
      parameters,
      isOldStyle: last.names !== undefined,
      labels: this.#labels,
      body,
    };
  }

  /** Old books leave the `int` out of a definition, as in `main() {`. A stray call is still an error. */
  #missingSpecifiers(): Specifiers | undefined {
    const isHead = this.seesName() && !this.seesType() && this.peek(1).text === '(';
    if (this.dialect !== 'c' || !isHead) return undefined;
    let ahead = 2;
    for (let depth = 1; depth > 0 && this.peek(ahead).kind !== 'end'; ahead++) {
      const { text } = this.peek(ahead);
      if (text === '(' || text === ')') depth += text === '(' ? 1 : -1;
    }
    if (this.peek(ahead).text !== '{' && !this.seesType(ahead)) return undefined;
    return { span: this.peek(), storage: undefined, isConst: false, base: this.impliedInt() };
  }

  /** The declarations between `f(a, b)` and its body. A name that they leave out is an `int`. */
  #oldStyleParameters(names: readonly Token[]): TypeName[] {
    const declared = new Map<string, TypeName>();
    while (!this.sees('{')) {
      const specifiers = this.specifiers();
      do {
        const declarator = this.declarator();
        const name = declarator.name ?? this.expected('a name');
        if (!names.some(({ text }) => text === name.text))
          this.reporter.error(name, `${quote(name.text)} is not among the parameters`);
        declared.set(name.text, { kind: 'type', specifiers, ...declarator });
      } while (this.accept(','));
      this.expectSemicolon();
    }
    return names.map(
      (name) =>
        declared.get(name.text) ?? {
          kind: 'type',
          specifiers: { span: name, storage: undefined, isConst: false, base: INT },
          name,
          derivations: [],
        },
    );
  }

  protected block(): Block {
    const open = this.expect('{');
    const statements: Statement[] = [];
    this.isTypedef.enter();
    while (!this.sees('}')) {
      if (this.peek().kind === 'end') this.reporter.fatal(open, "this '{' is never closed");
      const statement = this.attempt(() => this.#statement());
      if (statement) statements.push(statement);
    }
    this.isTypedef.leave();
    return { kind: 'block', span: this.next(), statements };
  }

  #statement(): Statement {
    this.descend();
    const statement = this.sees('{') ? this.block() : this.#unbracedStatement();
    this.depth--;
    return statement;
  }

  #unbracedStatement(): Statement {
    const first = this.peek();
    const markers = this.#markers();
    if (markers.length > 0) {
      return {
        kind: 'marked',
        span: first,
        markers,
        body: this.sees('}') ? undefined : this.#statement(),
      };
    }
    if (this.sees('if')) return this.#ifStatement();
    if (this.sees('for')) return this.#forStatement();
    if (this.accept('while')) {
      const condition = this.#condition();
      return { kind: 'loop', span: first, condition, body: this.#statement(), testsFirst: true };
    }
    if (this.accept('do')) {
      const body = this.#statement();
      this.expect('while');
      const condition = this.#condition();
      this.expectSemicolon();
      return { kind: 'loop', span: first, condition, body, testsFirst: false };
    }
    if (this.accept('switch')) {
      return { kind: 'switch', span: first, value: this.#condition(), body: this.#statement() };
    }
    if (this.accept('break') || this.accept('continue')) {
      this.expectSemicolon();
      return { kind: first.text === 'break' ? 'break' : 'continue', span: first };
    }
    if (this.accept('goto')) {
      // A label may have the name of a type.
      const isLabel = this.seesName() && this.peek(1).text === ';';
      const target: Expression = isLabel
        ? { kind: 'name', span: this.peek(), name: this.next().text }
        : this.expression();
      this.expectSemicolon();
      return { kind: 'goto', span: this.since(first), target };
    }
    if (!this.accept('return')) return this.#simpleStatement();
    const value = this.sees(';') ? undefined : this.expression();
    this.expectSemicolon();
    return { kind: 'return', span: this.since(first), value };
  }

  #simpleStatement(): Statement {
    const first = this.peek();
    if (this.sees('_Static_assert')) return this.staticAssertion();
    if (
      this.sees('asm') &&
      (this.peek(1).kind === 'name' || this.peek(2).kind === 'string') &&
      this.isTypedef.find('asm') === undefined
    )
      this.fail('inline assembly is not supported');
    if (this.seesType()) return this.declaration(first, this.specifiers());
    if (this.seesName() && this.seesName(1) && !this.peek(1).startsLine) this.refuseType();
    const value = this.sees(';') ? undefined : this.expression();
    this.expectSemicolon();
    return { kind: 'expression', span: this.since(first), value };
  }

  #markers(): Marker[] {
    const markers: Marker[] = [];
    for (;;) {
      const span = this.peek();
      if (this.accept('case')) {
        const value = this.assignment();
        const last = this.accept('...') ? this.assignment() : undefined;
        markers.push({ kind: 'case', span, value, last });
      } else if (this.accept('default')) markers.push({ kind: 'default', span });
      else if (this.seesName() && this.peek(1).text === ':') {
        markers.push({ kind: 'label', span, name: span.text });
        this.#labels.add(this.next().text);
      } else return markers;
      this.expect(':');
    }
  }

  #condition(): Expression {
    this.expect('(');
    const condition = this.expression();
    this.expect(')');
    return condition;
  }

  #ifStatement(): Statement {
    const span = this.peek();
    const clauses: { condition: Expression; body: Statement }[] = [];
    while (this.accept('if')) {
      clauses.push({ condition: this.#condition(), body: this.#statement() });
      if (!this.accept('else')) return { kind: 'if', span, clauses, otherwise: undefined };
    }
    return { kind: 'if', span, clauses, otherwise: this.#statement() };
  }

  #forStatement(): Statement {
    const span = this.next();
    this.expect('(');
    this.isTypedef.enter();
    try {
      const start = this.#simpleStatement();
      const condition = this.sees(';') ? undefined : this.expression();
      this.expect(';');
      const step = this.sees(')') ? undefined : this.expression();
      this.expect(')');
      return {
        kind: 'loop',
        span,
        start,
        condition,
        step,
        body: this.#statement(),
        testsFirst: true,
      };
    } finally {
      this.isTypedef.leave();
    }
  }
}

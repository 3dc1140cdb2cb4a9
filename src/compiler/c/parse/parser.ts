// A recursive-descent parser in layers: cursor, expressions, declarations, and here statements.
import { INT } from '../types.ts';
import { DeclarationParser } from './declarations.ts';
import type { Block, Expression, Marker, Specifiers, Statement, Unit } from './syntax.ts';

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
    const specifiers = this.#impliedInt() ?? this.specifiers();
    if (this.sees(';')) return this.declaration(first, specifiers);
    const declarator = this.namedDeclarator(specifiers);
    const last = declarator.derivations.at(-1);
    if (last?.kind !== 'function' || specifiers.storage === 'typedef' || !this.sees('{')) {
      return this.declaration(first, specifiers, declarator);
    }
    const parameters = last.parameters ?? [];
    this.#labels = new Set();
    this.isTypedef.enter();
    for (const { name } of parameters) if (name) this.isTypedef.declare(name.text, false);
    const body = this.#block();
    this.isTypedef.leave();
    return { kind: 'definition', specifiers, declarator, parameters, labels: this.#labels, body };
  }

  /** Old books start their programs with `main() {`. */
  #impliedInt(): Specifiers | undefined {
    if (this.dialect !== 'c' || !this.sees('main') || this.peek(1).text !== '(') return undefined;
    this.reporter.warn(this.peek(), "'main' has no type", { hint: "write 'int' before it" });
    return { storage: undefined, isConst: false, base: INT };
  }

  #block(): Block {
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
    const statement = this.sees('{') ? this.#block() : this.#unbracedStatement();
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
      const target = this.expression();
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
      if (this.accept('case')) markers.push({ kind: 'case', span, value: this.assignment() });
      else if (this.accept('default')) markers.push({ kind: 'default', span });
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

import { join } from '../../reporter.ts';
import { Cursor } from './cursor.ts';
import { bytesOf, characterOf, numberOf } from './literals.ts';
import type { Binary, Expression, OperatorSymbol, TypeName } from './syntax.ts';

const LEVELS = [
  ',',
  '= += -= *= /= %= <<= >>= &= ^= |=',
  '?',
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== !=',
  '< <= > >=',
  '<< >>',
  '+ -',
  '* / %',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, at) => level.split(' ').map((text) => [text, at])),
);
const [COMMA, ASSIGNMENT, CONDITIONAL] = [0, 1, 2];
const PREFIXES = new Set(['+', '-', '!', '~', '*', '&', '++', '--']);

export abstract class ExpressionParser extends Cursor {
  protected abstract seesType(ahead: number): boolean;
  protected abstract typeName(): TypeName;

  /** An expression that a comma ends. */
  protected assignment(): Expression {
    return this.expression(ASSIGNMENT);
  }

  /** Operators that bind at least as tightly as `lowest`, by precedence climbing. */
  protected expression(lowest = COMMA): Expression {
    const { deepest } = this;
    this.deepest = 0;
    this.descend();
    let left = this.#unary();
    for (let previous: number | undefined; ;) {
      const { text } = this.peek();
      const precedence = PRECEDENCE.get(text) ?? -1;
      if (precedence < lowest) break;
      // An operator puts all that came before it one level down, unless it continues a chain.
      if (precedence !== previous) this.reach(this.deepest + 1);
      previous = precedence;
      this.next();
      if (precedence === CONDITIONAL) {
        const yes = this.expression();
        this.expect(':');
        const no = this.expression(CONDITIONAL);
        left = { kind: 'conditional', span: join(left.span, no.span), condition: left, yes, no };
      } else if (precedence === ASSIGNMENT) {
        const value = this.assignment();
        const operator = text === '=' ? undefined : (text.slice(0, -1) as OperatorSymbol);
        left = { kind: 'assign', span: join(left.span, value.span), operator, target: left, value };
      } else {
        const right = this.expression(precedence + 1);
        const operator = text as Binary['operator'];
        left = { kind: 'binary', span: join(left.span, right.span), operator, left, right };
      }
    }
    this.depth--;
    this.reach(deepest);
    return left;
  }

  #unary(): Expression {
    const first = this.peek();
    const isCast = first.text === '(' && this.seesType(1);
    if (!isCast && !PREFIXES.has(first.text) && first.text !== 'sizeof') {
      return this.#postfix(this.#primary());
    }
    this.descend();
    const node = isCast ? this.#cast() : this.#prefixed();
    this.depth--;
    return node;
  }

  #prefixed(): Expression {
    const first = this.next();
    if (first.text === 'sizeof') {
      const operand = this.sees('(') && this.seesType(1) ? this.#bracketedType() : this.#unary();
      return { kind: 'sizeof', span: this.since(first), operand };
    }
    const operand = this.#unary();
    return { kind: 'unary', span: this.since(first), operator: first.text, operand };
  }

  #cast(): Expression {
    const first = this.peek();
    const type = this.#bracketedType();
    if (this.sees('{')) this.fail('compound literals are not supported', 'give the array a name');
    const operand = this.#unary();
    return { kind: 'cast', span: this.since(first), type, operand };
  }

  #bracketedType(): TypeName {
    this.expect('(');
    const type = this.typeName();
    this.expect(')');
    return type;
  }

  #postfix(node: Expression): Expression {
    for (const { depth } = this; ; this.descend()) {
      const { text } = this.peek();
      if (this.accept('[')) {
        const index = this.expression();
        this.expect(']');
        node = { kind: 'index', span: this.since(node.span), array: node, index };
      } else if (this.accept('(')) {
        const args: Expression[] = [];
        while (!this.sees(')') && (args.length === 0 || this.accept(','))) {
          if (this.dialect === 'c' || !this.sees(')')) args.push(this.assignment());
        }
        this.expect(')');
        node = { kind: 'call', span: this.since(node.span), callee: node, args };
      } else if (this.accept('++') || this.accept('--')) {
        node = { kind: 'postfix', span: this.since(node.span), operator: text, operand: node };
      } else {
        this.depth = depth;
        return node;
      }
    }
  }

  #primary(): Expression {
    const first = this.peek();
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return { ...inner, span: this.since(first) };
    }
    if (this.seesName() && !this.seesType(0))
      return { kind: 'name', span: first, name: this.next().text };
    if (first.kind === 'number') return numberOf(this.next(), this.dialect, this.reporter);
    if (first.kind === 'character') return characterOf(this.next(), this.reporter);
    if (first.kind === 'string') {
      const bytes: number[] = [];
      while (this.peek().kind === 'string') bytesOf(this.next(), this.reporter, bytes);
      return { kind: 'string', span: this.since(first), bytes };
    }
    if (this.accept('__in')) return { kind: 'input', span: first };
    if (this.accept('__out')) {
      const operand = this.expression();
      return { kind: 'output', span: this.since(first), operand };
    }
    if (this.sees('&&') && this.seesName(1)) {
      this.next();
      return { kind: 'label-address', name: this.next().text, span: this.since(first) };
    }
    return this.expected('an expression');
  }
}

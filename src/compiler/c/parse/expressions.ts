import { join } from '../../reporter.ts';
import type { Token } from '../preprocess/lexer.ts';
import { Cursor } from './cursor.ts';
import { bytesOf, characterOf, isWideLiteral, numberOf } from './literals.ts';
import type {
  Binary,
  Block,
  Designator,
  Expression,
  GenericChoice,
  InitialiserList,
  OperatorSymbol,
  TypeName,
} from './syntax.ts';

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
const PREFIXES = new Set(['+', '-', '!', '~', '*', '&', '++', '--', 'sizeof', '_Alignof']);
const STATEMENTS_DEPTH = 3;
const NO_DESIGNATORS: readonly Designator[] = [];

export abstract class ExpressionParser extends Cursor {
  protected abstract seesType(ahead: number): boolean;
  protected abstract typeName(): TypeName;
  protected abstract initialiserList(): InitialiserList;
  protected abstract block(): Block;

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
        // GNU's `a ?: b` gives `a` if it is true.
        const yes = this.sees(':') ? undefined : this.expression();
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
    if (!isCast && !PREFIXES.has(first.text)) {
      return this.#postfix(this.#primary());
    }
    this.descend();
    const node = isCast ? this.#cast() : this.#prefixed();
    this.depth--;
    return node;
  }

  #prefixed(): Expression {
    const first = this.next();
    if (first.text === 'sizeof' || first.text === '_Alignof') {
      const kind = first.text === 'sizeof' ? 'sizeof' : 'alignof';
      const open = this.peek();
      const written = this.sees('(') && this.seesType(1) ? this.#bracketedType() : this.#unary();
      const isLiteral = written.kind === 'type' && this.sees('{');
      const operand = isLiteral ? this.#compoundLiteral(open, written) : written;
      return { kind, span: this.since(first), operand };
    }
    const operand = this.#unary();
    return { kind: 'unary', span: this.since(first), operator: first.text, operand };
  }

  #cast(): Expression {
    const first = this.peek();
    const type = this.#bracketedType();
    if (this.sees('{')) return this.#compoundLiteral(first, type);
    const operand = this.#unary();
    return { kind: 'cast', span: this.since(first), type, operand };
  }

  #compoundLiteral(first: Token, type: TypeName): Expression {
    const initialiser = this.initialiserList();
    return this.#postfix({ kind: 'compound-literal', span: this.since(first), type, initialiser });
  }

  /** What `typeof` and `_Alignas` take. */
  protected typeOrExpression(): TypeName | Expression {
    this.expect('(');
    const operand = this.seesType(0) ? this.typeName() : this.expression();
    this.expect(')');
    return operand;
  }

  protected designators(): readonly Designator[] {
    if (!this.sees('.') && !this.sees('[')) return NO_DESIGNATORS;
    const designators: Designator[] = [];
    for (;;) {
      if (this.accept('.')) designators.push({ kind: 'member', name: this.expectName() });
      else if (this.accept('[')) {
        const index = this.assignment();
        const last = this.accept('...') ? this.assignment() : undefined;
        designators.push({ kind: 'index', index, last });
        this.expect(']');
      } else return designators;
    }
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
      } else if (text === '.' || text === '->') {
        this.next();
        const name = this.expectName();
        node = { kind: 'member', span: this.since(node.span), operator: text, operand: node, name };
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
      const inner: Expression = this.sees('{') ? this.#statements() : this.expression();
      this.expect(')');
      return { ...inner, span: this.since(first) };
    }
    if (this.seesName() && !this.seesType(0))
      return { kind: 'name', span: first, name: this.next().text };
    if (first.kind === 'number') return numberOf(this.next(), this.dialect, this.reporter);
    if (first.kind === 'character') return characterOf(this.next(), this.reporter);
    if (first.kind === 'string') {
      const bytes: number[] = [];
      const pieces: Token[] = [];
      while (this.peek().kind === 'string') pieces.push(this.next());
      const isWide = pieces.some(isWideLiteral);
      for (const piece of pieces) bytesOf(piece, this.reporter, bytes, isWide);
      return { kind: 'string', span: this.since(first), bytes, isWide };
    }
    if (this.sees('_Generic')) return this.#generic();
    if (this.sees('__builtin_offsetof')) return this.#offsetOf();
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

  /** GNU's `({ ... })`. Each level of it takes the later stages several times the usual stack. */
  #statements(): Expression {
    this.reach((this.depth += STATEMENTS_DEPTH));
    const block = this.block();
    this.depth -= STATEMENTS_DEPTH;
    return { kind: 'statements', span: block.span, block };
  }

  #generic(): Expression {
    const first = this.next();
    this.expect('(');
    const control = this.assignment();
    const choices: GenericChoice[] = [];
    while (this.accept(',')) {
      const type = this.accept('default') ? undefined : this.typeName();
      this.expect(':');
      choices.push({ type, value: this.assignment() });
    }
    this.expect(')');
    return { kind: 'generic', span: this.since(first), control, choices };
  }

  #offsetOf(): Expression {
    const first = this.next();
    this.expect('(');
    const type = this.typeName();
    this.expect(',');
    const path: Designator[] = [{ kind: 'member', name: this.expectName() }, ...this.designators()];
    this.expect(')');
    return { kind: 'offsetof', span: this.since(first), type, path };
  }
}

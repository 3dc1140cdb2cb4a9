// Gives each expression its type, and makes its conversions explicit. This file walks the syntax; the
// rules for each family of operators are in the files that it imports.
import { MAX_ARGUMENTS } from '../../limits.ts';
import { leftSpine, type Binary, type Block, type Expression } from '../parse/syntax.ts';
import { describeType, INT, isPlainWord, isUnsigned, pointerTo, sizeOf } from '../types.ts';
import { assign } from './assignments.ts';
import { call } from './calls.ts';
import { conditional } from './conditionals.ts';
import { refuse, type Context } from './context.ts';
import { cast, holds, promoted, warnIfCut } from './conversions.ts';
import { integerIn } from './folding.ts';
import { checkComparison, checkIndex } from './mistakes.ts';
import { NameResolver } from './names.ts';
import { integerLiteral, realLiteral } from './numbers.ts';
import { compoundLiteral } from './objects.ts';
import { after, asCondition, chain, negateFloat, not, operate } from './operations.ts';
import { binary } from './operators.ts';
import { addressOf, lookThrough, memberOf } from './places.ts';
import { TypeResolver } from './resolve-type.ts';
import type { Value } from './tree.ts';
import { TypeQueries } from './type-queries.ts';
import {
  characterOfLiteral,
  constant,
  dereference,
  retyped,
  rvalue,
  unknown,
  UNKNOWN,
  variable,
} from './values.ts';
import { checkPointerCast, checkSizeArithmetic } from './word-model.ts';

type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

const CHAINS = { '&&': 'all', '||': 'any', ',': 'sequence' } as const;
/** In their arguments, `8 * sizeof(int)` is the size of eight integers. */
const TAKES_SIZE = /alloc|^mem/i;

export class ExpressionChecker {
  readonly types: TypeResolver;
  readonly #context: Context;
  readonly #names: NameResolver;
  readonly #queries: TypeQueries;
  readonly #checkStatements: (block: Block) => Value;
  #isSizeWanted = false;
  /** Higher Subleq's numbers that are too large for a word, within the operators that are being checked. */
  #oversized: Node<'number'>[] | undefined;

  constructor(context: Context, checkStatements: (block: Block) => Value) {
    this.#context = context;
    this.#checkStatements = checkStatements;
    this.#names = new NameResolver(context);
    this.types = new TypeResolver(context, this);
    this.#queries = new TypeQueries(context, this, this.types);
  }

  /** An expression whose value is used. */
  value(node: Expression): Value {
    return this.#used(this.expression(node));
  }

  condition(node: Expression): Value {
    return asCondition(this.#context, this.value(node));
  }

  /** The value of a constant expression, or undefined after an error. */
  integer(node: Expression, what: string): bigint | undefined {
    const { bits, reporter } = this.#context;
    const value = this.value(node);
    const { type } = value;
    if (value.kind === 'constant' && type.kind !== 'float')
      return isUnsigned(type) ? integerIn(value.value, type, bits) : value.value;
    if (type !== UNKNOWN)
      reporter.error(
        node.span,
        `${what} must be ${type.kind === 'float' ? 'an integer' : 'a constant'}`,
      );
    return undefined;
  }

  /** An expression as it stands: it may be an array, a function, or void. */
  expression(node: Expression): Value {
    const context = this.#context;
    const { span } = node;
    switch (node.kind) {
      case 'number':
        if (context.isUntyped && node.longs < 2) this.#noteSize(node);
        return integerLiteral(context, node);
      case 'real':
        return realLiteral(context, node);
      case 'string':
        return variable(span, context.linker.literal(node.bytes, span));
      case 'name':
        return this.#names.value(node.name, span);
      case 'label-address':
        return this.#names.labelAddress(node.name, span);
      case 'input':
        return rvalue(span, INT, { kind: 'input' }, true);
      case 'output':
        return rvalue(span, INT, { kind: 'output', operand: this.word(node.operand) }, true);
      case 'unary':
        return this.#unary(node);
      case 'postfix':
        return this.#increment(node);
      case 'binary':
        return this.#binary(node);
      case 'assign':
        return assign(
          context,
          span,
          node.operator,
          this.expression(node.target),
          this.value(node.value),
        );
      case 'conditional':
        return this.#conditional(node);
      case 'call':
        return this.#call(node);
      case 'index':
        return this.#index(node);
      case 'member':
        return this.#member(node);
      case 'cast':
        return this.#cast(node);
      case 'sizeof':
      case 'alignof':
        return this.#queries.sizeOf(node);
      case 'offsetof':
        return this.#queries.offsetOf(node);
      case 'compound-literal':
        return compoundLiteral(context, this, span, this.types.named(node.type), node.initialiser);
      case 'generic':
        return this.#queries.generic(node);
      case 'statements':
        return { ...this.#checkStatements(node.block), span };
    }
  }

  /** A value where one plain word is needed. */
  word(node: Expression): Value {
    const value = this.value(node);
    return isPlainWord(value.type) ? value : cast(this.#context, value, INT);
  }

  #used(value: Value): Value {
    const { span, type } = value;
    if (type.kind === 'void')
      return refuse(this.#context, span, 'this is void, and has no value to use');
    return this.decayed(value);
  }

  /** An array or a function as a pointer, and a place that cannot change as what it holds. */
  decayed(value: Value): Value {
    const context = this.#context;
    const { span, type } = value;
    if (type.kind === 'array') return retyped(addressOf(context, value), pointerTo(type.element));
    if (type.kind === 'function') return addressOf(context, value);
    if (type.kind === 'record' && !type.record.members)
      return refuse(context, span, `the size of '${describeType(type)}' is unknown`);
    if (value.kind === 'variable') {
      const known = value.entity.constant;
      return known === undefined ? value : constant(span, known, type);
    }
    // Higher Subleq may write to its literals.
    const known = context.isUntyped || !isPlainWord(type) ? undefined : characterOfLiteral(value);
    return known === undefined ? value : constant(span, known, type);
  }

  /** Higher Subleq folds constants exactly, so a large one is harmless if the result of that fits. */
  #noteSize(node: Node<'number'>): void {
    if (this.#oversized) this.#oversized.push(node);
    else warnIfCut(this.#context, node, node.value, this.#context.bits);
  }

  #unary(node: Node<'unary' | 'postfix'>): Value {
    const context = this.#context;
    const { span, operator } = node;
    if (operator === '++' || operator === '--') return this.#increment(node);
    if (operator === '&') {
      const { operand } = node;
      const place =
        operand.kind === 'index' ? this.#index(operand, true) : this.expression(operand);
      return { ...addressOf(context, place), span };
    }
    const operand = this.value(node.operand);
    const { kind } = operand.type;
    if (operator === '*') return lookThrough(context, span, operand);
    if (operator === '!') return not(context, span, operand);
    if (operand.type === UNKNOWN) return unknown(span);
    if (kind === 'record' || (kind === 'float' && operator === '~'))
      return refuse(
        context,
        span,
        `'${operator}' does not apply to '${describeType(operand.type)}'`,
      );
    if (operator === '+' && context.isUntyped) return operand;
    if (kind === 'pointer' && !context.isUntyped)
      return refuse(context, span, `'${operator}' does not apply to a pointer`);
    const type = promoted(operand.type, context.bits);
    if (kind === 'float')
      return operator === '-' ? negateFloat(span, operand) : retyped(operand, type);
    const number = (value: bigint): Value => constant(span, value, type);
    if (operator === '+') return operate(context, span, type, 'add', operand, number(0n));
    if (operator === '-') return operate(context, span, type, 'sub', number(0n), operand);
    return operate(context, span, type, 'xor', operand, number(-1n));
  }

  #index(node: Node<'index'>, isAddress = false): Value {
    const context = this.#context;
    const { current, isUntyped } = context;
    const array = this.expression(node.array);
    const index = this.value(node.index);
    if (index.type.kind === 'float')
      return refuse(
        context,
        index.span,
        `an index must be an integer, not '${describeType(index.type)}'`,
      );
    // A struct's last array may stand for more that follows it.
    if (!isUntyped && !(node.array.kind === 'member' && (sizeOf(array.type) ?? 0) <= 1))
      checkIndex(context, array.type, index, isAddress);
    else if (current && array.kind === 'variable' && array.entity.duration === 'local') {
      const length = array.type.kind === 'array' ? (array.type.length ?? 0) : undefined;
      current.body.walksLocals ||=
        length !== undefined &&
        index.kind === 'constant' &&
        (index.value < 0 || index.value >= length);
    }
    return lookThrough(
      context,
      node.span,
      binary(context, node.span, '+', this.#used(array), index),
    );
  }

  #member({ span, operator, operand, name }: Node<'member'>): Value {
    const context = this.#context;
    const left = operator === '.' ? this.expression(operand) : this.value(operand);
    const { type } = left;
    const isPointer = type.kind === 'pointer';
    if (type !== UNKNOWN && isPointer !== (operator === '->')) {
      const isSlip = (isPointer ? type.target : type).kind === 'record';
      const hint = isSlip ? `write '${isPointer ? '->' : '.'}${name.text}'` : undefined;
      return refuse(context, span, `'${operator}' does not apply to '${describeType(type)}'`, hint);
    }
    return memberOf(context, span, isPointer ? dereference(span, type.target, left) : left, name);
  }

  #binary(node: Binary): Value {
    const context = this.#context;
    if (!context.isUntyped) checkComparison(context, node);
    const outer = this.#oversized;
    const oversized: Node<'number'>[] = (this.#oversized = []);
    const spine = leftSpine(node);
    let left = this.expression(spine[0].left);
    for (const step of spine) {
      const { operator, right, span } = step;
      if (operator === ',')
        left = chain(context, span, 'sequence', left, this.decayed(this.expression(right)));
      else if (operator === '&&' || operator === '||')
        left = chain(context, span, CHAINS[operator], this.#used(left), this.value(right));
      else left = binary(context, span, operator, this.#used(left), this.value(right));
      if (!this.#isSizeWanted)
        checkSizeArithmetic(context, step, (size) => this.#queries.measured.get(size));
    }
    this.#oversized = outer;
    if (left.kind !== 'constant' || !holds(context.bits, left.value))
      for (const number of oversized)
        if (!holds(context.bits, number.value)) this.#noteSize(number);
    return left;
  }

  #increment({ kind, span, operator, operand }: Node<'unary' | 'postfix'>): Value {
    const [symbol, target] = [operator === '++' ? '+' : '-', this.expression(operand)] as const;
    return assign(this.#context, span, symbol, target, constant(span, 1n), kind === 'postfix');
  }

  #conditional({ span, condition, yes, no }: Node<'conditional'>): Value {
    const tested = this.value(condition);
    const first = yes && this.decayed(this.expression(yes));
    return conditional(this.#context, span, tested, first, this.decayed(this.expression(no)));
  }

  #call(node: Node<'call'>): Value {
    const context = this.#context;
    const name = node.callee.kind === 'name' ? node.callee.name : undefined;
    if (name === '__builtin_expect' && node.args.length === 2) return this.value(node.args[0]);
    if (name) this.#names.declareImplicitly(name, node.callee.span);
    if (node.args.length > MAX_ARGUMENTS)
      return refuse(
        context,
        node.args[MAX_ARGUMENTS].span,
        `this call passes the limit of ${MAX_ARGUMENTS} arguments`,
      );
    const written = this.expression(node.callee);
    const callee = written.kind === 'code' ? written : this.#used(written);
    const wasSizeWanted = this.#isSizeWanted;
    this.#isSizeWanted = TAKES_SIZE.test(name ?? '');
    const args: Value[] = [];
    for (const arg of node.args) args.push(this.#used(this.expression(arg)));
    this.#isSizeWanted = wasSizeWanted;
    return call(context, node.span, callee, name, args);
  }

  #cast({ span, type: written, operand: node }: Node<'cast'>): Value {
    const context = this.#context;
    const [type, sizes] = this.types.withSizes(() => this.types.named(written));
    const operand = type.kind === 'void' ? this.decayed(this.expression(node)) : this.value(node);
    if (type.kind === 'array' || type.kind === 'function')
      return refuse(context, span, `cannot cast to '${describeType(type)}'`);
    if (operand.type === UNKNOWN && type.kind !== 'void') return operand;
    checkPointerCast(context, span, operand, type);
    return after(sizes, { ...cast(context, operand, type), span });
  }
}

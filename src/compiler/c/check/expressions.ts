import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { isComparison, unsigned, wrap } from '../../arithmetic.ts';
import { MAX_ARGUMENTS } from '../../limits.ts';
import {
  leftSpine,
  type Binary,
  type Expression,
  type OperatorSymbol,
  type TypeName,
} from '../parse/syntax.ts';
import { quote } from '../../reporter.ts';
import {
  describeType,
  INT,
  isBool,
  isNarrow,
  isUnsigned,
  pointerTo,
  sizeOf,
  UNSIGNED,
  VOID,
  type CType,
} from '../types.ts';
import { refuse, type Context } from './context.ts';
import { checkComparison, checkIndex, checkLibraryCall } from './mistakes.ts';
import { NameResolver } from './names.ts';
import {
  binary,
  cast,
  chain,
  convert,
  not,
  operate,
  promoted,
  resolveOperator,
  truthOf,
} from './operators.ts';
import { TypeResolver } from './resolve-type.ts';
import type { Value, VariableEntity } from './tree.ts';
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

type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

const CHAINS = { '&&': 'all', '||': 'any', ',': 'sequence' } as const;

export class ExpressionChecker {
  readonly types: TypeResolver;
  readonly #context: Context;
  readonly #names: NameResolver;

  constructor(context: Context) {
    this.#context = context;
    this.#names = new NameResolver(context);
    this.types = new TypeResolver(context, (node, what) => this.integer(node, what));
  }

  /** An expression whose value is used. */
  value(node: Expression): Value {
    return this.#used(this.expression(node));
  }

  /** The value of a constant expression, or undefined after an error. */
  integer(node: Expression, what: string): bigint | undefined {
    const value = this.value(node);
    if (value.kind === 'constant') {
      return isUnsigned(value.type) ? unsigned(value.value, this.#context.bits) : value.value;
    }
    if (value.type !== UNKNOWN)
      this.#context.reporter.error(node.span, `${what} must be a constant`);
    return undefined;
  }

  /** An expression as it stands: it may be an array, a function, or void. */
  expression(node: Expression): Value {
    const { span } = node;
    switch (node.kind) {
      case 'number':
        return this.#number(node);
      case 'string':
        return variable(span, this.#context.linker.literal(node.bytes, span));
      case 'name':
        return this.#names.value(node.name, span);
      case 'label-address':
        return this.#names.labelAddress(node.name, span);
      case 'input':
        return rvalue(span, INT, { kind: 'input' }, true);
      case 'output':
        return rvalue(span, INT, { kind: 'output', operand: this.value(node.operand) }, true);
      case 'unary':
        return this.#unary(node);
      case 'postfix':
        return this.#increment(node);
      case 'binary':
        return this.#binary(node);
      case 'assign':
        return this.#assign(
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
      case 'cast':
        return this.#cast(node);
      case 'sizeof':
        return this.#sizeOf(node);
    }
  }

  #used(value: Value): Value {
    if (value.type.kind === 'void')
      return refuse(this.#context, value.span, 'this is void, and has no value to use');
    return this.#decayed(value);
  }

  #decayed(value: Value): Value {
    if (value.type.kind === 'array')
      return retyped(this.#addressOf(value), pointerTo(value.type.element));
    if (value.type.kind === 'function') return this.#addressOf(value);
    const known = this.#constantAt(value);
    return known === undefined ? value : constant(value.span, known, value.type);
  }

  /** What a place holds, if that cannot change. Higher Subleq may write to its literals. */
  #constantAt(place: Value): bigint | undefined {
    if (place.kind === 'variable') return place.entity.constant;
    return this.#context.isUntyped ? undefined : characterOfLiteral(place);
  }

  #number({ span, value, spelling }: Node<'number'>): Value {
    const { bits, isUntyped, reporter } = this.#context;
    if (isUntyped) return constant(span, value, spelling === 'unsigned' ? UNSIGNED : INT);
    if (bits !== Infinity && value >> BigInt(bits) > 0n) {
      reporter.warn(
        span,
        `this number does not fit ${bits} bits, and becomes ${wrap(value, bits)}`,
      );
    }
    // The size of the lowest int stays signed, so that -2147483648 is negative.
    const highest = spelling === 'decimal' ? value - 1n : value;
    const needsUnsigned = spelling === 'unsigned' || wrap(highest, bits) !== highest;
    return constant(span, wrap(value, bits), needsUnsigned ? UNSIGNED : INT);
  }

  #unary(node: Node<'unary' | 'postfix'>): Value {
    const context = this.#context;
    const { span, operator } = node;
    if (operator === '++' || operator === '--') return this.#increment(node);
    if (operator === '&') {
      const { operand } = node;
      const place =
        operand.kind === 'index' ? this.#index(operand, true) : this.expression(operand);
      return { ...this.#addressOf(place), span };
    }
    const operand = this.value(node.operand);
    if (operator === '*') return this.#dereference(span, operand);
    if (operator === '!') return not(context, span, operand);
    if (operand.type === UNKNOWN) return unknown(span);
    if (operator === '+' && context.isUntyped) return operand;
    if (operand.type.kind === 'pointer' && !context.isUntyped) {
      return refuse(this.#context, span, `'${operator}' does not apply to a pointer`);
    }
    const type = promoted(operand.type);
    if (operator === '+') return operate(context, span, type, 'add', operand, constant(span, 0n));
    if (operator === '-') return operate(context, span, type, 'sub', constant(span, 0n), operand);
    return operate(context, span, type, 'xor', operand, constant(span, -1n));
  }

  #addressOf(operand: Value): Value {
    const { isUntyped } = this.#context;
    const { span } = operand;
    if (operand.type === UNKNOWN) return operand;
    const type = pointerTo(
      isUntyped && operand.type.kind === 'array' ? operand.type.element : operand.type,
    );
    if (operand.kind === 'code') {
      if (operand.target.kind === 'function') operand.target.addressTaken = true;
      return retyped(operand, type);
    }
    if (!operand.isLvalue)
      return refuse(this.#context, span, 'this has no address: it is not a variable or an element');
    if (operand.kind === 'dereference') return retyped(operand.operand, type);
    if (operand.kind === 'conditional') {
      return retyped(
        { ...operand, yes: this.#addressOf(operand.yes), no: this.#addressOf(operand.no) },
        type,
      );
    }
    let root: Value = operand;
    while (root.kind === 'assign') root = root.target;
    if (root.kind === 'variable') this.#expose(root.entity);
    return rvalue(span, type, { kind: 'address', operand }, operand.hasEffects);
  }

  #expose(entity: VariableEntity): void {
    const { current, isUntyped } = this.#context;
    entity.addressTaken = true;
    if (!isUntyped || !current) return;
    if (entity.duration === 'parameter') current.body.walksParameters = true;
    if (entity.duration === 'local' && entity.type.kind !== 'array')
      current.body.walksLocals = true;
  }

  #dereference(span: Span, pointer: Value): Value {
    const target = pointer.type.kind === 'pointer' ? pointer.type.target : VOID;
    if (pointer.type === UNKNOWN) return unknown(span);
    if (target.kind !== 'void') return dereference(span, target, pointer);
    if (this.#context.isUntyped) return dereference(span, INT, pointer);
    return refuse(
      this.#context,
      span,
      `cannot look through '${describeType(pointer.type)}'`,
      "cast it to a pointer, such as 'int *'",
    );
  }

  #index(node: Node<'index'>, isAddress = false): Value {
    const { current, isUntyped } = this.#context;
    const array = this.expression(node.array);
    const index = this.value(node.index);
    if (!isUntyped) checkIndex(this.#context, array.type, index, isAddress);
    else if (current && array.kind === 'variable' && array.entity.duration === 'local') {
      const length = array.type.kind === 'array' ? (array.type.length ?? 0) : undefined;
      const strays =
        length !== undefined &&
        index.kind === 'constant' &&
        (index.value < 0 || index.value >= length);
      current.body.walksLocals ||= strays;
    }
    return this.#dereference(
      node.span,
      binary(this.#context, node.span, '+', this.#used(array), index),
    );
  }

  #binary(node: Binary): Value {
    if (!this.#context.isUntyped) checkComparison(this.#context, node);
    const spine = leftSpine(node);
    let left = this.expression(spine[0].left);
    for (const { operator, right, span } of spine) {
      if (operator === ',')
        left = chain(this.#context, span, 'sequence', left, this.#decayed(this.expression(right)));
      else if (operator === '&&' || operator === '||') {
        left = chain(this.#context, span, CHAINS[operator], this.#used(left), this.value(right));
      } else left = binary(this.#context, span, operator, this.#used(left), this.value(right));
    }
    return left;
  }

  #increment({ kind, span, operator, operand }: Node<'unary' | 'postfix'>): Value {
    const symbol = operator === '++' ? '+' : '-';
    return this.#assign(
      span,
      symbol,
      this.expression(operand),
      constant(span, 1n),
      kind === 'postfix',
    );
  }

  #assign(
    span: Span,
    symbol: OperatorSymbol | undefined,
    target: Value,
    value: Value,
    yieldsOld = false,
  ): Value {
    const context = this.#context;
    const { type } = target;
    if (type === UNKNOWN) return unknown(span);
    if (!target.isLvalue || type.kind === 'function') {
      return refuse(
        this.#context,
        target.span,
        'this cannot be assigned to: it is not a variable or an element',
      );
    }
    if (type.kind === 'array')
      return refuse(
        this.#context,
        target.span,
        'an array cannot be assigned to',
        'assign to its elements',
      );
    if (type.isConst)
      return refuse(this.#context, target.span, 'this is const, and cannot be assigned to');
    if (target.kind === 'conditional')
      target = dereference(target.span, type, this.#addressOf(target));

    const how = symbol && resolveOperator(context, span, symbol, target, value);
    if (symbol && !how) return unknown(span);
    const operator = how && !isComparison(how.operator) ? how.operator : undefined;
    value = how ? how.right : convert(context, value, type);
    const isLvalue = context.isUntyped && !yieldsOld;
    return {
      span,
      type,
      isLvalue,
      hasEffects: true,
      kind: 'assign',
      target,
      operator,
      value,
      yieldsOld,
    };
  }

  #conditional(node: Node<'conditional'>): Value {
    const condition = this.value(node.condition);
    const yes = this.#decayed(this.expression(node.yes));
    const no = this.#decayed(this.expression(node.no));
    const types = [yes.type, no.type];
    const type =
      types.find((arm) => arm === UNKNOWN || arm.kind === 'void') ??
      types.find((arm) => arm.kind === 'pointer' && arm.target.kind !== 'void') ??
      types.find((arm) => arm.kind === 'pointer') ??
      (types.some(isUnsigned) ? UNSIGNED : INT);
    const isLvalue =
      yes.isLvalue &&
      no.isLvalue &&
      !types.some((arm) => arm.isConst || isBool(arm) || isNarrow(arm));
    const truth = truthOf(this.#context, condition);
    if (truth !== undefined) return { ...(truth ? yes : no), span: node.span, type, isLvalue };
    const hasEffects = condition.hasEffects || yes.hasEffects || no.hasEffects;
    return { span: node.span, type, isLvalue, hasEffects, kind: 'conditional', condition, yes, no };
  }

  #call(node: Node<'call'>): Value {
    const context = this.#context;
    if (node.callee.kind === 'name')
      this.#names.declareImplicitly(node.callee.name, node.callee.span);
    if (node.args.length > MAX_ARGUMENTS)
      return refuse(
        this.#context,
        node.args[MAX_ARGUMENTS].span,
        `this call passes the limit of ${MAX_ARGUMENTS} arguments`,
      );
    const written = this.expression(node.callee);
    const callee = written.kind === 'code' ? written : this.#used(written);
    const args = node.args.map((arg) => this.value(arg));
    context.linker.noteCall(callee, args);
    if (callee.type === UNKNOWN) return unknown(node.span);

    const type = callee.type.kind === 'pointer' ? callee.type.target : callee.type;
    if (context.isUntyped) {
      const result = type.kind === 'function' && type.result.kind !== 'void' ? type.result : INT;
      return rvalue(node.span, result, { kind: 'call', callee, args }, true);
    }
    if (type.kind !== 'function')
      return refuse(this.#context, callee.span, `cannot call '${describeType(callee.type)}'`);
    const { parameters, variadic } = type;
    if (
      parameters &&
      (args.length < parameters.length || (args.length > parameters.length && !variadic))
    ) {
      const wanted = `${variadic ? 'at least ' : ''}${plural(parameters.length, 'argument')}`;
      const name = node.callee.kind === 'name' ? quote(node.callee.name) : 'this function';
      return refuse(this.#context, node.span, `${name} takes ${wanted}, not ${args.length}`);
    }
    checkLibraryCall(context, node.span, callee, args);
    parameters?.forEach((parameter, at) => (args[at] = convert(context, args[at], parameter)));
    return rvalue(node.span, type.result, { kind: 'call', callee, args }, true);
  }

  #typeNamed(node: TypeName): CType {
    return this.types.derived(this.types.base(node.specifiers), node.derivations);
  }

  #cast(node: Node<'cast'>): Value {
    const type = this.#typeNamed(node.type);
    if (type.kind === 'void') return retyped(this.#decayed(this.expression(node.operand)), type);
    const operand = this.value(node.operand);
    if (type.kind === 'array' || type.kind === 'function') {
      return refuse(this.#context, node.span, `cannot cast to '${describeType(type)}'`);
    }
    return operand.type === UNKNOWN
      ? operand
      : { ...cast(this.#context, operand, type), span: node.span };
  }

  #sizeOf({ span, operand }: Node<'sizeof'>): Value {
    const type = operand.kind === 'type' ? this.#typeNamed(operand) : this.expression(operand).type;
    const size = sizeOf(type);
    if (size === undefined)
      return refuse(this.#context, span, `the size of '${describeType(type)}' is unknown`);
    return constant(span, BigInt(size), UNSIGNED);
  }
}

// The order of evaluation is Higher Subleq's, which C allows too: arguments and the operands of
// `* / %` from right to left, other operands from left to right, and the right of `=` first.
import { isComparison, wrap, type Arithmetic } from '../../arithmetic.ts';
import { formatOf } from '../check/linker.ts';
import type { Body, Label, Value, VariableEntity } from '../check/tree.ts';
import {
  constant,
  isSame,
  newBlock,
  newVariable,
  type Block,
  type Constant,
  type Operand,
  type Place,
  type Procedure,
  type Storage,
  type Variable,
} from '../../ir/ir.ts';
import { isBool, wrappingInto, type CType } from '../types.ts';
import { Builder } from './builder.ts';
import type { Module } from './module.ts';
import { splitPrintf } from './printf.ts';

type Node<Kind extends Value['kind']> = Value & { readonly kind: Kind };

/** A word that is reached through a pointer. */
interface Indirect {
  readonly kind: 'indirect';
  readonly pointer: Operand;
  readonly offset: Constant;
}

const ZERO = constant(0);
const ONE = constant(1);
const RIGHT_TO_LEFT = new Set<string>(['mul', 'div', 'rem', 'divu', 'remu']);
/** A Higher Subleq program can define these operators for itself. */
const OPERATOR_FUNCTIONS: Partial<Record<Arithmetic, string>> = {
  mul: '_mul',
  div: '_div',
  rem: '_mod',
};

export class ExpressionLowering {
  protected readonly module: Module;
  protected readonly procedure: Procedure;
  protected readonly body: Body;
  protected readonly code: Builder;
  protected readonly locals = new Map<VariableEntity, Variable | Storage>();
  readonly #blocks = new Map<Label, Block>();

  constructor(module: Module, procedure: Procedure, body: Body) {
    this.module = module;
    this.procedure = procedure;
    this.body = body;
    this.code = new Builder(procedure);
  }

  protected blockOf(label: Label): Block {
    const block = this.#blocks.get(label) ?? newBlock(label.name);
    this.#blocks.set(label, block);
    return block;
  }

  protected placeOf(entity: VariableEntity, offset = 0): Place {
    const home = this.locals.get(entity) ?? this.module.storage(entity);
    return home.kind === 'variable' ? home : { kind: 'cell', storage: home, offset };
  }

  protected into(to: Place, node: Value): void {
    this.#copy(to, this.value(node, to));
  }

  #copy(to: Place, from: Operand): void {
    if (!isSame(to, from)) this.code.perform('copy', [from], to);
  }

  /** Evaluates an expression for its effects alone. */
  protected effect(node: Value): void {
    if (!node.hasEffects) return;
    if (node.kind === 'assign') this.#assign(node, false);
    else if (node.kind === 'call') this.#call(node, undefined);
    else if (node.kind === 'sequence') for (const operand of node.operands) this.effect(operand);
    else if (node.kind === 'conditional') {
      this.#choose(
        node.condition,
        () => this.effect(node.yes),
        () => this.effect(node.no),
      );
    } else this.value(node);
  }

  /** The result may be put in `hint`, by a write that comes after every read. */
  protected value(node: Value, hint?: Place): Operand {
    switch (node.kind) {
      case 'constant':
        return constant(wrap(node.value, this.module.settings.bits));
      case 'variable':
        return this.placeOf(node.entity);
      case 'code': {
        if (node.target.kind === 'function') return constant(0, this.module.procedure(node.target));
        this.procedure.labelled.add(this.blockOf(node.target));
        return constant(0, this.blockOf(node.target));
      }
      case 'address':
        return this.#addressOf(this.#target(node.operand), hint);
      case 'dereference':
        return this.#read(this.#target(node), hint);
      case 'input':
        return this.code.compute('input', [], hint);
      case 'output': {
        const operand = this.value(node.operand);
        this.code.perform('output', [operand]);
        return operand;
      }
      case 'binary':
        return this.#binary(node, hint);
      case 'not':
      case 'all':
      case 'any':
        return this.#truth((yes, no) => this.branch(node, yes, no), hint);
      case 'sequence':
        return this.value(this.#lastOf(node), hint);
      case 'assign':
        return this.#assign(node, true).result;
      case 'call': {
        const to = hint ?? newVariable();
        this.#call(node, to);
        return to;
      }
      case 'conditional': {
        const to = hint ?? newVariable();
        this.#choose(
          node.condition,
          () => this.into(to, node.yes),
          () => this.into(to, node.no),
        );
        return to;
      }
    }
  }

  protected branch(node: Value, yes: Block, no: Block): void {
    if (node.kind === 'constant')
      this.code.jump(wrap(node.value, this.module.settings.bits) ? yes : no);
    else if (node.kind === 'code' && node.target.kind === 'function')
      this.code.jump(node.target.isDefined ? yes : no);
    else if (node.kind === 'not') this.branch(node.operand, no, yes);
    else if (node.kind === 'sequence') this.branch(this.#lastOf(node), yes, no);
    else if (node.kind === 'all' || node.kind === 'any') {
      for (const operand of node.operands) {
        const next = newBlock(node.kind === 'all' ? 'and' : 'or');
        this.branch(operand, node.kind === 'all' ? next : yes, node.kind === 'all' ? no : next);
        this.code.start(next);
      }
      this.code.jump(node.kind === 'all' ? yes : no);
    } else if (node.kind === 'binary' && isComparison(node.operator)) {
      const left = this.#heldFor(node, this.value(node.left));
      this.code.branch(node.operator, left, this.value(node.right), yes, no);
    } else this.code.branch('ne', this.value(node), ZERO, yes, no);
  }

  #lastOf({ operands }: Node<'all' | 'any' | 'sequence'>): Value {
    for (const operand of operands.slice(0, -1)) this.effect(operand);
    return operands[operands.length - 1];
  }

  #choose(condition: Value, whenTrue: () => void, whenFalse: () => void): void {
    this.#fork((yes, no) => this.branch(condition, yes, no), whenTrue, whenFalse);
  }

  #fork(
    branch: (yes: Block, no: Block) => void,
    whenTrue: () => void,
    whenFalse: () => void,
  ): void {
    const [yes, no, end] = ['yes', 'no', 'join'].map((name) => newBlock(name));
    branch(yes, no);
    this.code.start(yes);
    whenTrue();
    this.code.jump(end);
    this.code.start(no);
    whenFalse();
    this.code.start(end);
  }

  #truth(branch: (yes: Block, no: Block) => void, to: Place = newVariable()): Place {
    this.#fork(
      branch,
      () => this.#copy(to, ONE),
      () => this.#copy(to, ZERO),
    );
    return to;
  }

  /** A copy that later effects cannot change. */
  #held(operand: Operand): Operand {
    const isSafe = operand.kind === 'constant' || (operand.kind === 'variable' && !operand.name);
    return isSafe ? operand : this.code.compute('copy', [operand]);
  }

  /** As in hsq, a bare global on the left is read only when the operator is applied. */
  #heldFor({ left, right }: Node<'binary'>, operand: Operand): Operand {
    const isGlobal = left.kind === 'variable' && left.entity.duration === 'static';
    return right.hasEffects && !isGlobal ? this.#held(operand) : operand;
  }

  /** Walks down the left operands and back up, since a long sum is a deep tree. */
  #binary(root: Node<'binary'>, hint: Place | undefined): Operand {
    const spine: { node: Node<'binary'>; right?: Operand }[] = [];
    let first: Value = root;
    for (; first.kind === 'binary'; first = first.left) {
      const goesFirst = RIGHT_TO_LEFT.has(first.operator) && first.hasEffects;
      spine.push({
        node: first,
        right: goesFirst ? this.#held(this.value(first.right)) : undefined,
      });
    }
    let result = this.value(first);
    for (const { node, right: early } of spine.reverse()) {
      const left = early ? result : this.#heldFor(node, result);
      const right = early ?? this.value(node.right);
      const { operator } = node;
      const to = node === root ? hint : undefined;
      result = isComparison(operator)
        ? this.#truth((yes, no) => this.code.branch(operator, left, right, yes, no), to)
        : this.#operate(operator, left, right, to);
    }
    return result;
  }

  #operate(operator: Arithmetic, left: Operand, right: Operand, hint: Place | undefined): Place {
    const { code, module } = this;
    if (this.body.dialect === 'c' || this.procedure.entity?.inLibrary)
      return code.compute(operator, [left, right], hint);
    const replacement = module.program.ownFunction(OPERATOR_FUNCTIONS[operator] ?? '');
    if (replacement)
      return code.compute('call', [constant(0, module.procedure(replacement)), left, right], hint);
    if (operator !== 'rem' || (right.kind === 'constant' && right.value !== 0n)) {
      return code.compute(operator, [left, right], hint);
    }
    // In Higher Subleq x % 0 is 0. The division comes first, so that x / y can share it.
    const result = code.compute(operator, [left, right]);
    this.#fork(
      (yes, no) => code.branch('eq', right, ZERO, yes, no),
      () => this.#copy(result, ZERO),
      () => {},
    );
    return result;
  }

  /** Where an lvalue is. */
  #target(node: Value): Place | Indirect {
    if (node.kind === 'variable') return this.placeOf(node.entity);
    if (node.kind === 'assign') return this.#assign(node, false).target;
    if (node.kind !== 'dereference') throw new Error(`a ${node.kind} is not an lvalue`);
    const { operand } = node;
    if (!this.module.settings.optimise || operand.hasEffects) {
      return { kind: 'indirect', pointer: this.value(operand), offset: ZERO };
    }
    // Constants go last, where the optimiser folds them into the access: a[i][j + 1], p[i - 1].
    const terms: Operand[] = [];
    const pending = [operand];
    for (let term; (term = pending.pop());) {
      if (term.kind === 'binary' && term.operator === 'add') pending.push(term.right, term.left);
      else if (
        term.kind === 'binary' &&
        term.operator === 'sub' &&
        term.right.kind === 'constant'
      ) {
        pending.push({ ...term.right, value: -term.right.value }, term.left);
      } else terms.push(this.value(term));
    }
    const pointer = terms
      .sort((a, b) => Number(a.kind === 'constant') - Number(b.kind === 'constant'))
      .reduce((sum, term) => this.code.compute('add', [sum, term]));
    return { kind: 'indirect', pointer, offset: ZERO };
  }

  #addressOf(target: Place | Indirect, hint: Place | undefined): Operand {
    if (target.kind === 'variable') throw new Error(`${target.name} has no address`);
    if (target.kind === 'cell') return constant(target.offset, target.storage);
    return this.code.compute('add', [target.pointer, target.offset], hint);
  }

  #read(target: Place | Indirect, hint?: Place): Place {
    return target.kind === 'indirect'
      ? this.code.compute('load', [target.pointer, target.offset], hint)
      : target;
  }

  #assign(node: Node<'assign'>, isUsed: boolean): { target: Place | Indirect; result: Operand } {
    const { operator, yieldsOld } = node;
    if (!operator && node.target.kind === 'variable') {
      const target = this.placeOf(node.target.entity);
      this.into(target, node.value);
      return { target, result: isUsed && target.kind === 'cell' ? this.#held(target) : target };
    }
    let result = this.value(node.value);
    if (node.target.hasEffects) result = this.#held(result);
    const target = this.#target(node.target);
    const direct = target.kind === 'indirect' ? undefined : target;
    let old: Operand | undefined;
    if (operator) {
      const current = this.#read(target);
      if (yieldsOld && isUsed) old = this.#held(current);
      result = this.#converted(
        this.#operate(operator, current, result, direct),
        node.target.type,
        direct,
      );
    }
    if (target.kind === 'indirect')
      this.code.perform('store', [target.pointer, target.offset, result]);
    else this.#copy(target, result);
    return {
      target,
      result: old ?? (isUsed && result.kind === 'cell' ? this.#held(result) : result),
    };
  }

  #converted(word: Place, type: CType, hint: Place | undefined): Place {
    if (isBool(type))
      return this.#truth((yes, no) => this.code.branch('ne', word, ZERO, yes, no), hint);
    for (const [operator, operand] of wrappingInto(type))
      word = this.code.compute(operator, [word, constant(operand)], hint);
    return word;
  }

  #call({ callee, args }: Node<'call'>, to: Place | undefined): void {
    const { code, module } = this;
    const written = [callee, ...args];
    const firstEffect = written.findIndex(({ hasEffects }) => hasEffects);
    const operands: Operand[] = [];
    for (let at = args.length; at >= 0; at--) {
      const operand = this.value(written[at]);
      operands.push(firstEffect >= 0 && firstEffect < at ? this.#held(operand) : operand);
    }
    operands.reverse();

    const entity =
      callee.kind === 'code' && callee.target.kind === 'function' ? callee.target : undefined;
    if (entity?.name === '__builtin_halt') return code.leave('halt');
    if (entity?.name === '__builtin_heap') return to && this.#copy(to, constant(0, module.heap));
    if (entity?.name === '__builtin_print_int')
      return code.perform('print', [operands.at(1) ?? ZERO]);
    const format = module.settings.optimise && entity && formatOf(entity, args);
    // A Higher Subleq program may write to a literal, through another use of the same text.
    if (format && entity.body && (entity.body.dialect === 'c' || format.otherUses === 0)) {
      const values = operands.slice(2).map((operand) => this.#held(operand));
      if (splitPrintf(module, code, entity.body.dialect, format.bytes, values, to)) return;
    }
    code.perform('call', operands, to);
  }
}

// The order of evaluation is Higher Subleq's, which C allows too: arguments and the operands of
// `* / %` from right to left, other operands from left to right, and the right of `=` first.
import { isComparison, wrap, type Arithmetic } from '../../arithmetic.ts';
import {
  constant,
  newBlock,
  newVariable,
  type Block,
  type Operand,
  type Place,
} from '../../ir/ir.ts';
import type { Step, Value } from '../check/tree.ts';
import { isBool, sizeOf, wrappingInto, type CType } from '../types.ts';
import { Emulation } from './emulation.ts';
import { placeAt, PlaceLowering, type Address } from './places.ts';

export type Node<Kind extends Value['kind']> = Value & { readonly kind: Kind };

const ZERO = constant(0);
const RIGHT_TO_LEFT = new Set<string>(['mul', 'div', 'rem', 'divu', 'remu']);
/** A Higher Subleq program can define these operators for itself. */
const OPERATOR_FUNCTIONS: Partial<Record<Arithmetic, string>> = {
  mul: '_mul',
  div: '_div',
  rem: '_mod',
};

/** Expressions of one word, and conditions. */
export abstract class ExpressionLowering extends PlaceLowering {
  protected readonly emulation = new Emulation(this.module, this.code);

  /** A value of any type, as its words. */
  protected abstract words(node: Value): readonly Operand[];
  protected abstract assignCompound(node: Node<'assign'>): void;
  /** The results may be fewer than the function has. */
  protected abstract call(node: Node<'call'>, results: readonly Place[]): void;
  protected abstract steps(steps: readonly Step[]): void;

  protected into(to: Place, node: Value): void {
    this.code.copy(to, this.value(node, to));
  }

  /** Evaluates an expression for its effects alone. */
  protected effect(node: Value): void {
    if (!node.hasEffects) return;
    switch (node.kind) {
      case 'assign':
        return sizeOf(node.target.type) === 1
          ? void this.#assign(node, false)
          : this.assignCompound(node);
      case 'call':
        return this.call(node, []);
      case 'sequence':
      case 'statements': {
        const last = this.lastOf(node);
        return last && this.effect(last);
      }
      case 'conditional':
        return this.choose(
          node.condition,
          () => this.effect(node.yes),
          () => this.effect(node.no),
        );
      case 'convert':
      case 'negate':
      case 'member':
      case 'dereference':
        return this.effect(node.operand);
      case 'initialised':
        return void this.address(node);
      case 'emulated':
        return void this.words(node);
      default:
        this.value(node);
    }
  }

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
        return this.pointerTo(this.address(node.operand), hint);
      case 'dereference':
      case 'member':
      case 'initialised':
        return this.read(this.address(node), hint);
      case 'emulated':
      case 'convert':
      case 'negate':
        return this.words(node)[0];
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
        return this.code.truth((yes, no) => this.branch(node, yes, no), hint);
      case 'sequence':
      case 'statements':
        return this.value(this.lastOf(node)!, hint);
      case 'assign':
        return this.#assign(node, true).result;
      case 'call': {
        const to = hint ?? newVariable();
        this.call(node, [to]);
        return to;
      }
      case 'conditional': {
        const to = hint ?? newVariable();
        this.choose(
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
    else if (node.kind === 'sequence') this.branch(this.lastOf(node)!, yes, no);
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
    } else if (node.kind === 'emulated' && isComparison(node.operator)) {
      const left = this.words(node.left).map((word) =>
        node.right.hasEffects ? this.held(word) : word,
      );
      this.emulation.compare(node.format, node.operator, left, this.words(node.right), yes, no);
    } else this.code.branch('ne', this.value(node), ZERO, yes, no);
  }

  /** Performs all that comes before the expression that gives the value, and returns that. */
  protected lastOf(node: Node<'all' | 'any' | 'sequence' | 'statements'>): Value | undefined {
    if (node.kind === 'statements') {
      this.steps(node.steps);
      return node.result;
    }
    for (const operand of node.operands.slice(0, -1)) this.effect(operand);
    return node.operands.at(-1);
  }

  protected choose(condition: Value, whenTrue: () => void, whenFalse: () => void): void {
    this.code.fork((yes, no) => this.branch(condition, yes, no), whenTrue, whenFalse);
  }

  /** As in hsq, a bare global on the left is read only when the operator is applied. */
  #heldFor({ left, right }: Node<'binary'>, operand: Operand): Operand {
    const isGlobal = left.kind === 'variable' && left.entity.duration === 'static';
    return right.hasEffects && !isGlobal ? this.held(operand) : operand;
  }

  /** Walks down the left operands and back up, since a long sum is a deep tree. */
  #binary(root: Node<'binary'>, hint: Place | undefined): Operand {
    const spine: { node: Node<'binary'>; right?: Operand }[] = [];
    let first: Value = root;
    for (; first.kind === 'binary'; first = first.left) {
      const goesFirst = RIGHT_TO_LEFT.has(first.operator) && first.hasEffects;
      spine.push({
        node: first,
        right: goesFirst ? this.held(this.value(first.right)) : undefined,
      });
    }
    let result = this.value(first);
    for (const { node, right: early } of spine.reverse()) {
      const left = early ? result : this.#heldFor(node, result);
      const right = early ?? this.value(node.right);
      const { operator } = node;
      const to = node === root ? hint : undefined;
      result = isComparison(operator)
        ? this.code.truth((yes, no) => this.code.branch(operator, left, right, yes, no), to)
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
    code.when('eq', right, ZERO, () => code.copy(result, ZERO));
    return result;
  }

  protected assigned(node: Node<'assign'>): Address {
    return this.#assign(node, false).target;
  }

  #assign(node: Node<'assign'>, isUsed: boolean): { target: Address; result: Operand } {
    const { operator, yieldsOld } = node;
    const { kind, hasEffects } = node.target;
    if (!operator && (kind === 'variable' || (kind === 'member' && !hasEffects))) {
      const target = this.address(node.target);
      const place = placeAt(target)!;
      this.into(place, node.value);
      return { target, result: isUsed && place.kind === 'cell' ? this.held(place) : place };
    }
    let result = this.value(node.value);
    if (hasEffects) result = this.held(result);
    const target = this.address(node.target);
    const direct = placeAt(target);
    let old: Operand | undefined;
    if (operator) {
      const current = this.read(target);
      if (yieldsOld && isUsed) old = this.held(current);
      result = this.#converted(
        this.#operate(operator, current, result, direct),
        node.target.type,
        direct,
      );
    }
    this.write(target, result);
    return {
      target,
      result: old ?? (isUsed && result.kind === 'cell' ? this.held(result) : result),
    };
  }

  #converted(word: Place, type: CType, hint: Place | undefined): Place {
    if (isBool(type))
      return this.code.truth((yes, no) => this.code.branch('ne', word, ZERO, yes, no), hint);
    for (const [operator, operand] of wrappingInto(type))
      word = this.code.compute(operator, [word, constant(operand)], hint);
    return word;
  }
}

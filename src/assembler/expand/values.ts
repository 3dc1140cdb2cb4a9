// A value is an expression with its names looked up and its constants folded. What is left of it
// waits for addresses.
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import { bitLength, MAX_INTEGER_BITS, tooLarge, type Integer, type Operator } from '../integers.ts';
import type { Budget } from '../limits.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Fragment } from './fragments.ts';
import type { Declaration } from './scope.ts';
import type { Unit } from '../parse/syntax.ts';

export type Value = Integer | Here | Reference | Deferred;

/** `n?`: that many words after the word in which it ends up. */
export interface Here {
  readonly kind: 'here';
  readonly words: number;
}

export function here(words: number): Here {
  return { kind: 'here', words };
}

/** Something with a name, which turns out to be a label or a constant when it is defined. */
export class Reference {
  readonly kind = 'reference';
  readonly name: string;
  readonly inLibrary: boolean;
  /** The macro call that it is local to. */
  readonly call: MacroCall | undefined;
  /** Absent for a name that nothing defines, and for what the assembler makes up itself. */
  readonly declaration: Declaration | undefined;

  /** A label lies `offset` cells into its fragment and, as a packed field does, `bit` addresses on. */
  fragment: Fragment | undefined = undefined;
  offset = 0;
  bit = 0;
  /** A constant's value. */
  value: Value | undefined = undefined;
  /** Computes a constant that is needed before its definition is reached. */
  pending: (() => Value) | undefined = undefined;
  /** What has to be linked to define it: a unit, or these values in the pool. */
  source: Unit | Value[] | undefined = undefined;
  isUsed = false;

  constructor(name: string, inLibrary: boolean, call?: MacroCall, declaration?: Declaration) {
    this.name = name;
    this.inLibrary = inLibrary;
    this.call = call;
    this.declaration = declaration;
  }

  get isDefined(): boolean {
    return this.fragment !== undefined || this.value !== undefined;
  }
}

/** An operation that waits for addresses. Arguments share these, so every walk keeps notes. */
export class Deferred {
  readonly kind = 'deferred';
  readonly name: string;
  /** Absent for `?:`, which works out only the branch that it takes. */
  readonly operator: Operator | undefined;
  readonly operands: readonly Value[];
  readonly span: Span;
  readonly dependsOnHere: boolean;

  isUsed = false;
  result: Integer | undefined = undefined;
  /** The cell for which `result` holds, if it depends on that. */
  resultCell = 0;
  isAddress: boolean | undefined = undefined;

  constructor(name: string, operator: Operator | undefined, operands: Value[], span: Span) {
    this.name = name;
    this.operator = operator;
    this.operands = operands;
    this.span = span;
    this.dependsOnHere = operands.some(dependsOnHere);
  }
}

export function dependsOnHere(value: Value): boolean {
  if (typeof value !== 'object') return false;
  return value.kind === 'deferred' ? value.dependsOnHere : value.kind === 'here';
}

export function compute(
  operator: Operator,
  operands: Integer[],
  span: Span,
  budget: Budget,
): Integer {
  try {
    const result = operator.apply(...operands);
    const bits = sizeOf(result);
    if (bits > MAX_INTEGER_BITS) tooLarge();
    const work = bits + sizeOf(operands[0]) + sizeOf(operands[operands.length - 1]);
    budget.spend(2 + (work >> 3));
    return result;
  } catch (thrown) {
    if (thrown instanceof DiagnosticError && thrown.constructor === DiagnosticError) {
      const [{ hint, needsKey }] = thrown.diagnostics;
      fail(thrown.message, { span, hint, needsKey });
    }
    throw thrown;
  }
}

/** In bits, for the numbers that cost more the longer they are. */
function sizeOf(value: Integer): number {
  return typeof value === 'bigint' ? bitLength(value) : 0;
}

/** Operations whose result is an address if any operand is one. */
const KEEPS_ADDRESS = new Set(['+', "'", '&', '|', '^', 'min', 'max']);

/** Gives values their numbers, once the fragments that they refer to have been placed. */
export class Evaluator {
  readonly #sizes: TargetSizes;
  readonly #budget: Budget;
  readonly #underWay = new Set<Reference>();

  constructor(sizes: TargetSizes, budget: Budget) {
    this.#sizes = sizes;
    this.#budget = budget;
  }

  /** `cell` is where the value is laid down. */
  evaluate(value: Value, cell: number): Integer {
    if (typeof value !== 'object') return value;
    if (value.kind === 'reference') {
      const { fragment } = value;
      if (fragment === undefined || fragment.start < 0) return this.#constant(value, cell);
      return this.#sizes.addressOf(fragment.start + value.offset) + value.bit;
    }
    if (value.kind === 'here') {
      return this.#sizes.addressOf(cell) + value.words * this.#sizes.addressesPerWord;
    }
    if (value.result === undefined || (value.dependsOnHere && value.resultCell !== cell)) {
      value.result = this.#operate(value, cell);
      value.resultCell = cell;
    }
    return value.result;
  }

  /** For values that the image does not hold, and whose names may thus never have been linked. */
  tryToEvaluate(value: Value): Integer | undefined {
    if (value instanceof Reference && !value.isDefined) return undefined;
    try {
      return this.evaluate(value, 0);
    } catch (thrown) {
      if (thrown instanceof DiagnosticError || thrown instanceof RangeError) return undefined;
      throw thrown;
    }
  }

  /** Whether the value moves with the program, as a label does and a difference of two does not. */
  isAddress(value: Value, cell: number): boolean {
    if (typeof value !== 'object') return false;
    if (value.kind === 'here') return true;
    if (value.kind === 'reference') {
      return value.value === undefined || this.isAddress(value.value, cell);
    }
    return (value.isAddress ??= this.#givesAddress(value, cell));
  }

  #givesAddress(value: Deferred, cell: number): boolean {
    const { name, operator, operands } = value;
    if (!operator) return this.isAddress(this.#branch(value, cell), cell);
    if (name === '-')
      return this.isAddress(operands[0], cell) && !this.isAddress(operands[1], cell);
    if (name === 'address') return true;
    return KEEPS_ADDRESS.has(name) && operands.some((operand) => this.isAddress(operand, cell));
  }

  #operate(value: Deferred, cell: number): Integer {
    if (!value.operator) return this.evaluate(this.#branch(value, cell), cell);
    const operands = value.operands.map((operand) => this.evaluate(operand, cell));
    return compute(value.operator, operands, value.span, this.#budget);
  }

  #branch({ operands }: Deferred, cell: number): Value {
    return operands[this.evaluate(operands[0], cell) === 0 ? 2 : 1];
  }

  #constant(reference: Reference, cell: number): Integer {
    if (reference.value === undefined) {
      fail(`this needs the address of '${reference.name}', which is not settled yet`, {
        hint: 'padding can depend only on labels that come before it',
      });
    }
    if (this.#underWay.has(reference)) circular(reference);
    this.#underWay.add(reference);
    try {
      return this.evaluate(reference.value, cell);
    } finally {
      this.#underWay.delete(reference);
    }
  }
}

export function circular({ name, declaration }: Reference): never {
  fail(`'${name}' is defined in terms of itself`, { span: declaration?.name.span });
}

import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import { circular, compute, Reference, type Deferred, type Value } from '../expand/values.ts';
import type { Integer } from '../integers.ts';
import type { Budget } from '../limits.ts';
import type { TargetSizes } from '../target-sizes.ts';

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

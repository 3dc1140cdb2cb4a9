// A value is an expression with its names looked up and its constants folded. What is left of it
// waits for addresses.
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import { bitLength, MAX_INTEGER_BITS, tooLarge, type Integer, type Operator } from '../integers.ts';
import type { Budget } from '../limits.ts';
import type { Here, Unit } from '../parse/syntax.ts';
import type { Declaration } from './declaration.ts';

export type Value = Integer | Here | Reference | Deferred;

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
  fragment: { readonly start: number } | undefined = undefined;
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

export function circular({ name, declaration }: Reference): never {
  fail(`'${name}' is defined in terms of itself`, { span: declaration?.name.span });
}

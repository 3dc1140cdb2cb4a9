// A comparison is not turned into 0 or 1 until something needs the number. Most feed a branch, and
// clang joins several with `and` and `or`, which are far dearer on these machines than branching.
import type { Comparison } from '../../arithmetic.ts';
import { constant, type Operand } from '../../ir/ir.ts';

/** A value as the machine holds it: one word, or the low and the high word. */
export type Words = readonly Operand[];

export type Condition =
  | {
      readonly kind: 'compare';
      readonly comparison: Comparison;
      readonly left: Operand;
      readonly right: Operand;
    }
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly left: Condition; readonly right: Condition };

export type Value = Words | Condition;

export function isCondition(value: Value): value is Condition {
  return 'kind' in value;
}

export function asOperand(value: Operand | number): Operand {
  return typeof value === 'number' ? constant(value | 0) : value;
}

export function test(
  left: Operand | number,
  comparison: Comparison,
  right: Operand | number,
): Condition {
  return { kind: 'compare', comparison, left: asOperand(left), right: asOperand(right) };
}

export function not(operand: Condition): Condition {
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

export function both(left: Condition, right: Condition): Condition {
  return { kind: 'and', left, right };
}

export function either(left: Condition, right: Condition): Condition {
  return { kind: 'or', left, right };
}

export function operandsOf(value: Value): readonly Operand[] {
  if (!isCondition(value)) return value;
  if (value.kind === 'compare') return [value.left, value.right];
  if (value.kind === 'not') return operandsOf(value.operand);
  return [...operandsOf(value.left), ...operandsOf(value.right)];
}

import type { Span } from '../../../diagnostics/source.ts';
import { INT, isLargeRecord, sizeOf, type CType, type IntegerType } from '../types.ts';
import type { Entity, Parts, Shape, StaticValue, Value, VariableEntity } from './tree.ts';

/** The type of whatever has had an error. It fits anywhere, so that one error stays one. */
export const UNKNOWN: IntegerType = { ...INT };

export function rvalue(span: Span, type: CType, shape: Shape, hasEffects: boolean): Value {
  return { span, type, isLvalue: false, hasEffects, ...shape };
}

export function constant(span: Span, value: bigint, type: CType = INT): Value {
  return rvalue(span, type, { kind: 'constant', value }, false);
}

export function variable(span: Span, entity: VariableEntity): Value {
  return { span, type: entity.type, isLvalue: true, hasEffects: false, kind: 'variable', entity };
}

export function initialised(span: Span, entity: VariableEntity, parts: Parts): Value {
  return {
    span,
    type: entity.type,
    isLvalue: true,
    hasEffects: true,
    kind: 'initialised',
    entity,
    parts,
  };
}

/** A simple assignment of a value that has the target's type. */
export function store(target: Value, value: Value): Value {
  const shape = { kind: 'assign', target, operator: undefined, value, yieldsOld: false } as const;
  return rvalue(target.span, target.type, shape, true);
}

/** The words that an object takes, as a value of type `as`. Undefined if that is unknown. */
export function sizeValue(span: Span, type: CType, as: CType): Value | undefined {
  if (type.kind === 'array' && type.sizeVariable)
    return retyped(variable(span, type.sizeVariable as VariableEntity), as);
  const size = sizeOf(type);
  return size === undefined ? undefined : constant(span, BigInt(size), as);
}

/** A large struct is passed as its address, but for a variadic argument, which `va_arg` must find whole. */
export function wordsPassed(type: CType, isVariadic = false): number {
  return isLargeRecord(type) && !isVariadic ? 1 : (sizeOf(type) ?? 1);
}

export function unknown(span: Span): Value {
  return { span, type: UNKNOWN, isLvalue: true, hasEffects: true, kind: 'input' };
}

export function retyped(value: Value, type: CType): Value {
  return value.bitField
    ? { ...value, type, isLvalue: false, bitField: undefined }
    : { ...value, type, isLvalue: false };
}

export function dereference(span: Span, type: CType, operand: Value): Value {
  return {
    span,
    type,
    isLvalue: true,
    hasEffects: operand.hasEffects,
    kind: 'dereference',
    operand,
  };
}

/** The string literal that a value points to, if it is one. */
export function literalOf(value: Value | undefined): VariableEntity['literal'] {
  const target = value?.kind === 'address' ? value.operand : undefined;
  return target?.kind === 'variable' ? target.entity.literal : undefined;
}

/** The character that `"abc"[1]` and its like stand for. */
export function characterOfLiteral(value: Value): bigint | undefined {
  const address = value.kind === 'dereference' ? staticValueOf(value.operand) : undefined;
  if (address?.terms.length !== 1) return undefined;
  const [{ negative, entity }] = address.terms;
  const bytes = entity.kind === 'variable' && !negative ? entity.literal?.bytes : undefined;
  if (!bytes || address.value < 0 || address.value > bytes.length) return undefined;
  return BigInt(bytes.at(Number(address.value)) ?? 0);
}

/** The value as a number and some addresses, if it is known before the program runs. */
export function staticValueOf(root: Value): StaticValue | undefined {
  let sum = 0n;
  const terms: { negative: boolean; entity: Entity }[] = [];
  const pending: [Value, boolean][] = [[root, false]];
  for (let next; (next = pending.pop());) {
    const [value, negative] = next;
    if (value.kind === 'constant') sum += negative ? -value.value : value.value;
    else if (value.kind === 'code' && value.target.kind === 'function') {
      terms.push({ negative, entity: value.target });
    } else if (value.kind === 'address' && value.operand.kind === 'variable') {
      if (value.operand.entity.duration !== 'static') return undefined;
      terms.push({ negative, entity: value.operand.entity });
    } else if (value.kind === 'binary' && (value.operator === 'add' || value.operator === 'sub')) {
      pending.push([value.right, negative !== (value.operator === 'sub')], [value.left, negative]);
    } else return undefined;
  }
  return { value: sum, terms };
}

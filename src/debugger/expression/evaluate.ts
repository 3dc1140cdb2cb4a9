// Evaluates a parsed expression in a scope. Integers are exact, and do not wrap as the machine's do,
// unless a cast says so. If either operand is floating, the operation is, as in C.
import { decodeScalar, encodeScalar } from '../../compiler/c/representation.ts';
import {
  describeType,
  findMember,
  memberNames,
  pointerTo,
  sizeOf,
  type CType,
  type Member,
} from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { closestName } from '../../diagnostics/suggest.ts';
import { calculate, calculateReal, shiftCount } from './arithmetic.ts';
import { asNumber, isTrue, realDatum, targetOf, type Datum, type Scope } from './datum.ts';
import type { Expression } from './parse.ts';

const MAX_LENGTH = 2 ** 31;

export function evaluate(expression: Expression, scope: Scope): Datum {
  switch (expression.kind) {
    case 'number':
      return { value: expression.value };
    case 'real':
      return realDatum(expression.value);
    case 'name':
      return scope.lookUp(expression.name);
    case 'unary':
      return unary(expression.operator, evaluate(expression.operand, scope), scope);
    case 'member':
      return member(evaluate(expression.operand, scope), expression.name, scope);
    case 'cast': {
      let type = scope.typeNamed(expression.type);
      for (let left = expression.stars; left > 0; left--) type = pointerTo(type);
      return cast(evaluate(expression.operand, scope), type, scope.valueBits);
    }
    case 'binary': {
      const { operator } = expression;
      const left = evaluate(expression.left, scope);
      if (operator !== '&&' && operator !== '||')
        return binary(operator, left, evaluate(expression.right, scope), scope);
      const isSettled = isTrue(left) === (operator === '||');
      return { value: BigInt(isTrue(isSettled ? left : evaluate(expression.right, scope))) };
    }
  }
}

/** An element of a C array, or else a value that lies after another. */
export function elementOf(scope: Scope, first: Datum, index: bigint): Datum {
  const target = first.length === undefined ? targetOf(first) : undefined;
  return target
    ? scope.at(first.value + index * strideOf(target), target)
    : scope.after(first, index);
}

export function memberOf(scope: Scope, record: Datum, { offset, type, field }: Member): Datum {
  return scope.at(record.value + BigInt(offset), type, field);
}

/** As in gdb, `.` and `->` both work on a struct and on a pointer to one. */
function member(operand: Datum, name: string, scope: Scope): Datum {
  const type = targetOf(operand) ?? operand.type;
  if (type?.kind !== 'record') {
    const what = operand.type ? `a value of type ${describeType(operand.type)}` : 'this value';
    fail(`${what} has no members, so it has no '${name}'`);
  }
  if (operand.type?.kind === 'pointer' && operand.value === 0n)
    fail(`the pointer before '${name}' is NULL`);
  const found = findMember(type.record, name);
  if (found) return memberOf(scope, operand, found);
  const names = memberNames(type.record);
  const closest = closestName(name, names);
  fail(`${describeType(type)} has no member '${name}'`, {
    hint: closest ? `did you mean '${closest}'?` : `it has ${names.join(', ') || 'none'}`,
  });
}

function cast(operand: Datum, type: CType, bits: number): Datum {
  const { value, real } = asNumber(operand);
  if (type.kind === 'float') return realDatum(real ?? Number(value), type);
  if (type.kind === 'pointer') return { value, type };
  if (type.kind !== 'integer') fail(`a number cannot be cast to ${describeType(type)}`);
  return { value: BigInt(decodeScalar(type, encodeScalar(type, value, bits), bits)), type };
}

function unary(operator: string, operand: Datum, scope: Scope): Datum {
  const { type, address } = operand;
  if (operator === '&') {
    const value = address ?? fail("'&' needs something that has an address");
    return { value, type: type && pointerTo(type) };
  }
  if (operator === 'sizeof') return { value: BigInt((type ? sizeOf(type) : 1) ?? 0) };
  if (operator === '!') return { value: BigInt(!isTrue(operand)) };
  if (operator === '*') return scope.at(wholeNumber(operand, operator), targetOf(operand));
  if (operator === '~') return { value: ~wholeNumber(operand, operator) };
  const { value, real } = asNumber(operand);
  if (real !== undefined) return realDatum(operator === '-' ? -real : real, type);
  return { value: operator === '-' ? -value : value };
}

function binary(operator: string, left: Datum, right: Datum, scope: Scope): Datum {
  if (operator === "'") return scope.bit(left, shiftCount(wholeNumber(right, operator)));
  if (operator === '@') return repeated(left, wholeNumber(right, operator));
  if (operator === '[') return elementOf(scope, left, wholeNumber(right, operator));
  if (asNumber(left).real !== undefined || asNumber(right).real !== undefined)
    return realBinary(operator, left, right);

  const target = targetOf(left);
  if (operator === '+' && !target && targetOf(right)) return binary(operator, right, left, scope);
  if (!target || (operator !== '+' && operator !== '-'))
    return { value: calculate(operator, left.value, right.value) };
  if (targetOf(right))
    return { value: calculate(operator, left.value, right.value) / strideOf(target) };
  return {
    value: calculate(operator, left.value, right.value * strideOf(target)),
    type: pointerTo(target),
  };
}

/** The result is a `float` only if no operand is a double. */
function realBinary(operator: string, left: Datum, right: Datum): Datum {
  const reals = [left, right].filter(({ real }) => real !== undefined);
  const isSingle = reals.every(({ type }) => type?.kind === 'float' && type.bits === 32);
  const type = isSingle ? reals[0].type : undefined;
  const [a, b] = [left, right].map(
    ({ real, value }) => real ?? realDatum(Number(value), type).real!,
  );
  const result = calculateReal(operator, a, b);
  return typeof result === 'boolean' ? { value: BigInt(result) } : realDatum(result, type);
}

function wholeNumber(datum: Datum, operator: string): bigint {
  const { value, real } = asNumber(datum);
  return real === undefined ? value : fail(`'${operator}' needs a whole number`);
}

function repeated(first: Datum, length: bigint): Datum {
  if (first.address === undefined) fail("'@' needs something that has an address");
  if (length < 0 || length > MAX_LENGTH) fail(`${length} is not between 0 and ${MAX_LENGTH}`);
  return { ...first, length: Number(length) };
}

/** In words. A `void *` counts single words, as under gcc. */
export function strideOf(type: CType): bigint {
  return BigInt(sizeOf(type) || 1);
}

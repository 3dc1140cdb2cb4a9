import { isUnsigned, pointerTo, sizeOf, type CType } from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Expression } from './parse.ts';
import type { Location } from '../symbols/locations.ts';

/** What an expression stands for. Only what comes from C has a type. */
export interface Datum {
  /** An array's value is its address. */
  readonly value: bigint;
  readonly type?: CType;
  readonly location?: Location;
  readonly address?: bigint;
  /** Whether `address` is in the data store. */
  readonly inData?: boolean;
  /** Set for `place@length`, which stands for that many values from the place on. */
  readonly length?: number;
}

/** What names and addresses mean at one point of a program. */
export interface Scope {
  lookUp(name: string): Datum;
  /** Every name that `lookUp` knows: the two kinds below, and the machine's own, such as `$pc`. */
  names(): string[];
  /** The frame's own variables or labels. */
  localNames(): string[];
  globalNames(): string[];
  /** What an address leads to. */
  at(address: bigint, type?: CType): Datum;
  /** The value that lies this many after another. */
  after(first: Datum, count: bigint): Datum;
  bit(whole: Datum, bit: number): Datum;
}

const MAX_SHIFT = 1 << 12;
const MAX_LENGTH = 2 ** 31;

/** Arithmetic is exact: it does not wrap as the machine's does. */
export function evaluate(expression: Expression, scope: Scope): Datum {
  if (expression.kind === 'number') return expression;
  if (expression.kind === 'name') return scope.lookUp(expression.name);
  if (expression.kind === 'unary')
    return unary(expression.operator, evaluate(expression.operand, scope), scope);

  const { operator } = expression;
  const left = evaluate(expression.left, scope);
  if (operator === '&&' && left.value === 0n) return { value: 0n };
  if (operator === '||' && left.value !== 0n) return { value: 1n };
  const right = evaluate(expression.right, scope);
  if (operator === "'") return scope.bit(left, shiftCount(right.value));

  if (operator === '@') return repeated(left, right.value);
  if (operator === '[') return elementOf(scope, left, right.value);

  const target = targetOf(left);
  if (!target || (operator !== '+' && operator !== '-'))
    return { value: calculate(operator, left.value, right.value) };
  if (targetOf(right))
    return { value: calculate(operator, left.value, right.value) / strideOf(target) };
  return {
    value: calculate(operator, left.value, right.value * strideOf(target)),
    type: pointerTo(target),
  };
}

/** An element of a C array, or else a value that lies after another. */
export function elementOf(scope: Scope, first: Datum, index: bigint): Datum {
  const target = first.length === undefined ? targetOf(first) : undefined;
  return target
    ? scope.at(first.value + index * strideOf(target), target)
    : scope.after(first, index);
}

function repeated(first: Datum, length: bigint): Datum {
  if (first.address === undefined) fail("'@' needs something that has an address");
  if (length < 0 || length > MAX_LENGTH) fail(`${length} is not between 0 and ${MAX_LENGTH}`);
  return { ...first, length: Number(length) };
}

function strideOf(type: CType): bigint {
  return BigInt(sizeOf(type) || 1);
}

/** The datum that a location holds, read as its type says. */
export function datumIn(location: Location, rest: Omit<Datum, 'value'> = {}): Datum {
  return { ...rest, location, value: asType(location.read(), rest.type, location.bits) };
}

export function asType(signed: bigint, type: CType | undefined, bits: number): bigint {
  return type && isUnsigned(type) && Number.isFinite(bits) ? BigInt.asUintN(bits, signed) : signed;
}

export function targetOf({ type }: Datum): CType | undefined {
  return type?.kind === 'pointer' ? type.target : type?.kind === 'array' ? type.element : undefined;
}

function unary(operator: string, operand: Datum, scope: Scope): Datum {
  const { value, type, address } = operand;
  switch (operator) {
    case '*':
      return scope.at(value, targetOf(operand));
    case '&':
      return {
        value: address ?? fail("'&' needs something that has an address"),
        type: type && pointerTo(type),
      };
    case '-':
      return { value: -value };
    case '~':
      return { value: ~value };
    case '!':
      return { value: BigInt(value === 0n) };
    default:
      return { value };
  }
}

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  '||': (_, b) => b !== 0n,
  '&&': (_, b) => b !== 0n,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '<<': (a, b) => a << BigInt(shiftCount(b)),
  '>>': (a, b) => a >> BigInt(shiftCount(b)),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '%': (a, b) => a % divisor(b),
};

export function calculate(operator: string, a: bigint, b: bigint): bigint {
  return BigInt(OPERATIONS[operator](a, b));
}

function divisor(value: bigint): bigint {
  return value === 0n ? fail('division by zero') : value;
}

function shiftCount(value: bigint): number {
  if (value >= 0 && value <= MAX_SHIFT) return Number(value);
  fail(`a shift or a bit number must be between 0 and ${MAX_SHIFT}`);
}

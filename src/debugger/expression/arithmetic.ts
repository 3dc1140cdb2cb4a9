// C's binary operators, on exact integers and on doubles.
import { fail } from '../../diagnostics/diagnostic.ts';

const MAX_SHIFT = 1 << 12;

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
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

const REAL_OPERATIONS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function calculateReal(operator: string, a: number, b: number): number | boolean {
  return REAL_OPERATIONS[operator]?.(a, b) ?? fail(`'${operator}' needs whole numbers`);
}

export function calculate(operator: string, a: bigint, b: bigint): bigint {
  return BigInt(OPERATIONS[operator](a, b));
}

function divisor(value: bigint): bigint {
  return value === 0n ? fail('division by zero') : value;
}

export function shiftCount(value: bigint): number {
  if (value >= 0 && value <= MAX_SHIFT) return Number(value);
  fail(`a shift or a bit number must be between 0 and ${MAX_SHIFT}`);
}

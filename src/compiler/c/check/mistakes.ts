// Warnings for C that compiles and is seldom meant. The machines protect nothing, so most of these
// mistakes would otherwise show only as wrong output.
import type { Binary, Expression } from '../parse/syntax.ts';
import { describeType, isBool, type CType } from '../types.ts';
import type { Context } from './context.ts';
import { widthOf } from './folding.ts';
import type { Value } from './tree.ts';

/** Elsewhere, `memset(numbers, 0x3f, size)` repeats the byte through each number. */
export function checkFill({ reporter }: Context, block: Value, filler: Value): void {
  if (block.type.kind !== 'pointer' || filler.kind !== 'constant') return;
  let element = block.type.target;
  while (element.kind === 'array') element = element.element;
  if (element.kind !== 'integer' || filler.value === 0n) return;
  const isByte = isBool(element) || element.name.includes('char');
  const { narrow } = element;
  const isSame = filler.value === -1n ? !narrow || narrow.isSigned : isByte;
  if (isSame) return;
  reporter.warn(
    filler.span,
    `'memset' sets whole words, so each ${element.isWide ? 'half of an ' : ''}element becomes ${filler.value}`,
    {
      hint: 'fill the array in a loop',
    },
  );
}

/** The address just past an array's end is a proper one. */
export function checkIndex(
  { reporter }: Context,
  array: CType,
  index: Value,
  isAddress: boolean,
): void {
  if (array.kind !== 'array' || array.length === undefined || index.kind !== 'constant') return;
  if (index.value >= 0n && index.value < array.length + Number(isAddress)) return;
  reporter.warn(
    index.span,
    `the index ${index.value} is outside the array, whose last is ${array.length - 1}`,
  );
}

/** Where a `long` has 64 bits, `1L << 40` is a large number. */
export function checkShift(
  { reporter, bits, origin, isUntyped }: Context,
  type: CType,
  count: Value,
): void {
  const width = widthOf(type, bits);
  if (count.kind !== 'constant' || count.value < width || origin !== 'program' || isUntyped) return;
  reporter.warn(
    count.span,
    `'${describeType(type)}' has ${width} bits, so this shifts by ${count.value % BigInt(width)}`,
    {
      hint: width < 64 ? "shift a 'long long'" : undefined,
    },
  );
}

export function checkCondition({ reporter }: Context, node: Expression): void {
  // Brackets widen the span, and say that the assignment is meant.
  const isBare =
    node.kind === 'assign' && !node.operator && node.span.start === node.target.span.start;
  if (!isBare || node.span.end !== node.value.span.end) return;
  reporter.warn(node.span, 'this condition is an assignment', {
    hint: "write '==' to compare, or put it in another pair of brackets",
  });
}

export function checkComparison({ reporter }: Context, node: Binary): void {
  const isEquality = node.operator === '==' || node.operator === '!=';
  if (!isEquality || (node.left.kind !== 'string' && node.right.kind !== 'string')) return;
  reporter.warn(node.span, "this compares a string's address, not its text", {
    hint: "use 'strcmp', or single quotes for one character",
  });
}

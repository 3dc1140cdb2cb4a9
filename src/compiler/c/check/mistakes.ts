// Warnings for C that compiles and is seldom meant. The machines protect nothing, so most of these
// mistakes would otherwise show only as wrong output.
import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import type { Binary, Expression } from '../parse/syntax.ts';
import { quote } from '../../reporter.ts';
import { describeType, isBool, type CType } from '../types.ts';
import type { Context } from './context.ts';
import type { Value } from './tree.ts';
import { literalOf, UNKNOWN } from './values.ts';

/** The place of the format among each function's arguments. */
const FORMAT_POSITIONS = new Map([
  ['printf', 0],
  ['fprintf', 1],
  ['sprintf', 1],
  ['snprintf', 2],
  ['scanf', 0],
  ['fscanf', 1],
  ['sscanf', 1],
]);
const PRINT_CONVERSION = /%([-+ #*.\d]*)[hlzjt]*([^]?)/g;
const SCAN_CONVERSION = /%([*\d]*)[hlzjt]*(\[\^?[^][^\]]*\]?|[^]?)/g;

export function checkLibraryCall(
  context: Context,
  span: Span,
  callee: Value,
  args: readonly Value[],
): void {
  if (callee.kind !== 'code' || callee.target.kind !== 'function' || !callee.target.inLibrary)
    return;
  const { name } = callee.target;
  const position = FORMAT_POSITIONS.get(name);
  if (position !== undefined) checkFormat(context, span, name, args.slice(position));
  else if (name === 'memset' && args.length > 1) checkFill(context, args[0], args[1]);
}

function checkFormat(
  { reporter }: Context,
  span: Span,
  name: string,
  [format, ...args]: readonly (Value | undefined)[],
): void {
  const bytes = literalOf(format)?.bytes;
  if (!format || !bytes) return;
  const [text] = new TextDecoder().decode(new Uint8Array(bytes)).split('\0', 1);
  const reads = name.endsWith('scanf');
  let wanted = 0;
  for (const [whole, flags, letter] of text.matchAll(reads ? SCAN_CONVERSION : PRINT_CONVERSION)) {
    if (!(reads ? /^[%diuoxXcs[]/ : /^[%diuoxXcsp]/).test(letter)) {
      return reporter.warn(format.span, `'${name}' does not know ${quote(whole)}`, {
        hint: /[aefg]/i.test(letter) ? 'floating point is not supported' : "a '%' is written '%%'",
      });
    }
    const stars = flags.split('*').length - 1;
    if (letter === '%' || (reads && stars > 0)) continue;
    wanted += stars + 1;
    const arg = args.at(wanted - 1);
    if (!arg || arg.type === UNKNOWN || letter === 'p') continue;
    const needsPointer = reads || letter === 's';
    if (needsPointer === (arg.type.kind === 'pointer')) continue;
    const needed = reads ? 'an address' : needsPointer ? 'a string' : 'an integer';
    reporter.warn(arg.span, `${quote(whole)} needs ${needed}, not '${describeType(arg.type)}'`, {
      hint: reads ? "write '&' before it" : undefined,
    });
  }
  if (wanted !== args.length)
    reporter.warn(span, `this format takes ${plural(wanted, 'argument')}, not ${args.length}`);
}

/** Elsewhere, `memset(numbers, 0x3f, size)` repeats the byte through each number. */
function checkFill({ reporter }: Context, block: Value, filler: Value): void {
  if (block.type.kind !== 'pointer' || filler.kind !== 'constant') return;
  let element = block.type.target;
  while (element.kind === 'array') element = element.element;
  if (element.kind !== 'integer' || filler.value === 0n) return;
  const isByte = isBool(element) || element.name.includes('char');
  const { narrow } = element;
  const isSame = filler.value === -1n ? !narrow || narrow.isSigned : isByte;
  if (isSame) return;
  reporter.warn(filler.span, `'memset' sets whole words, so each element becomes ${filler.value}`, {
    hint: 'fill the array in a loop',
  });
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

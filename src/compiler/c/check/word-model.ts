// Warnings for code that takes an integer to be a row of bytes. Here every scalar is a whole word or
// two and `sizeof` counts words, so such code compiles, and computes something else.
import type { Span } from '../../../diagnostics/source.ts';
import type { Binary, Expression } from '../parse/syntax.ts';
import { describeType, isArithmetic, isBool, sizeOf, type CType, type Member } from '../types.ts';
import type { Context } from './context.ts';
import type { Value } from './tree.ts';
import { UNKNOWN } from './values.ts';

const HINT = 'for exact bytes, build it for WebAssembly and run the .wasm: see docs/webassembly.md';

function warn({ reporter, origin, isUntyped }: Context, span: Span, message: string): void {
  if (origin === 'program' && !isUntyped) reporter.warn(span, message, { hint: HINT });
}

function elementOf(type: CType): CType {
  while (type.kind === 'array') type = type.element;
  return type;
}

/** The size that a number has on an ordinary computer, where a `long` may have 4 bytes or 8. */
function usualBytes(type: CType): number | undefined {
  if (type.kind === 'float') return type.bits / 8;
  if (type.kind !== 'integer' || type === UNKNOWN) return undefined;
  if (isBool(type) || type.name.includes('char')) return 1;
  return type.name.includes('short') ? 2 : type.isWide ? 8 : 4;
}

function pointee({ type }: Value): CType | undefined {
  return type.kind === 'pointer' ? elementOf(type.target) : undefined;
}

/** The whole variable that a pointer is known to point to. */
function objectAt(pointer: Value): CType | undefined {
  return pointer.kind === 'address' ? pointer.operand.type : undefined;
}

/** `memcpy`, `memmove`, `memcmp` and `memset`. */
export function checkBlockCall(context: Context, name: string, args: readonly Value[]): void {
  if (!/^mem(cpy|move|cmp|set)$/.test(name) || args.length !== 3) return;
  const [first, second, count] = args;
  const [a, b] = [pointee(first), pointee(second)];
  const [aBytes, bBytes] = [a && usualBytes(a), b && usualBytes(b)];
  const sizeOfObject = (pointer: Value): number =>
    sizeOf(objectAt(pointer) ?? { kind: 'void' }) ?? 0;
  const overruns = (pointer: Value): boolean =>
    count.kind === 'constant' &&
    !!objectAt(pointer) &&
    count.value > sizeOfObject(pointer) &&
    usualBytes(pointee(pointer)!) !== 1;
  if (a && b && aBytes && bBytes && aBytes !== bBytes) {
    const types = `'${describeType(a)}' and '${describeType(b)}'`;
    warn(
      context,
      first.span,
      `'${name}' works on whole words, so it cannot regroup bytes between ${types}`,
    );
  } else if (count.kind === 'constant' && [first, second].some(overruns))
    warn(
      context,
      count.span,
      `'${name}' counts words, not bytes, so ${count.value} runs past the end of the object`,
    );
}

/** A cast such as `(unsigned char *)&number` or `(uint32_t *)bytes`. */
export function checkPointerCast(context: Context, span: Span, from: Value, to: CType): void {
  const [source, target] = [
    pointee(from),
    to.kind === 'pointer' ? elementOf(to.target) : undefined,
  ];
  if (!source || !target) return;
  const [sourceBytes, targetBytes] = [usualBytes(source), usualBytes(target)];
  if (!sourceBytes || !targetBytes || sourceBytes === targetBytes) return;
  // A plain `char *` also serves to step through objects of any type, which works.
  const isPlain = (type: CType): boolean => type.kind === 'integer' && type.name === 'char';
  if (
    (isPlain(source) || isPlain(target)) &&
    !(objectAt(from) && objectAt(from)?.kind !== 'array') &&
    !(isPlain(source) && objectAt(from))
  )
    return;
  // The halves of a value of two words are words.
  if (Math.min(sourceBytes, targetBytes) === 4) return;
  warn(
    context,
    span,
    `a pointer steps by whole words, so '${describeType(to)}' does not see the bytes of '${describeType(source)}'`,
  );
}

/** A union of a number and just as many bytes is there to take the number apart. */
export function checkUnion(context: Context, span: Span, members: readonly Member[]): void {
  const numbers = members.filter(({ type, field }) => !field && isArithmetic(type));
  for (const { type } of members) {
    const parts = partsOf(type);
    if (!parts) continue;
    const whole = numbers.find((number) => {
      const bytes = usualBytes(number.type) ?? 0;
      return (
        bytes > parts.bytes &&
        (parts.count * parts.bytes === bytes || parts.count === sizeOf(number.type))
      );
    });
    if (whole)
      return warn(
        context,
        span,
        `each '${describeType(parts.type)}' takes a word, so this union does not take '${describeType(whole.type)}' apart`,
      );
  }
}

/** An array or a struct of nothing but bytes, or nothing but shorts. */
function partsOf(type: CType): { type: CType; bytes: number; count: number } | undefined {
  const members = type.kind === 'record' ? (type.record.members ?? []) : [];
  const part = type.kind === 'array' ? type.element : members.at(0)?.type;
  const bytes = part && usualBytes(part);
  if (!part || !bytes || bytes > 2 || isBool(part)) return undefined;
  if (members.some((member) => member.field || usualBytes(member.type) !== bytes)) return undefined;
  return { type: part, bytes, count: sizeOf(type) ?? 0 };
}

/** `sizeof x * 8` as a number of bits, or `sizeof(int) == 4`. `sized` gives the type that a `sizeof` measured. */
export function checkSizeArithmetic(
  context: Context,
  { operator, left, right, span }: Binary,
  sized: (node: Expression) => CType | undefined,
): void {
  const [size, other] = left.kind === 'sizeof' ? [left, right] : [right, left];
  const type = size.kind === 'sizeof' && other.kind === 'number' ? sized(size) : undefined;
  if (!type || other.kind !== 'number' || !(isArithmetic(type) || type.kind === 'pointer')) return;
  const words = `'sizeof' counts words, and gives ${sizeOf(type)} for '${describeType(type)}'`;
  const isBitCount =
    operator === '*'
      ? other.value === 8n
      : operator === '<<' && size === left && other.value === 3n;
  if (isBitCount && type.kind !== 'pointer')
    warn(context, span, `${words}, so this is not its number of bits`);
  else if (/^([=!]=|[<>]=?)$/.test(operator) && other.value >= 2n) warn(context, span, words);
}

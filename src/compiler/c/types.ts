// C's types in the word model. Sizes count words. A `char`, an `int`, a `long`, a `float` and a
// pointer take one. A `long long` and a `double` take two, low word first, unless a word has 64 bits.
// Nothing is aligned, so a struct has no padding.
import type { Arithmetic } from '../arithmetic.ts';

export type CType =
  VoidType | IntegerType | FloatType | PointerType | ArrayType | RecordType | FunctionType;

interface Qualified {
  readonly isConst?: boolean;
}

export interface VoidType extends Qualified {
  readonly kind: 'void';
}

export interface IntegerType extends Qualified {
  readonly kind: 'integer';
  /** As it is spelt, such as `unsigned char`. */
  readonly name: string;
  /** Whether arithmetic on it is unsigned. The types below `int` are promoted to `int`. */
  readonly unsigned: boolean;
  /** For the types that use only part of their word. A plain `char` is the whole word. */
  readonly narrow?: { readonly bits: number; readonly isSigned: boolean };
  /** Whether it takes two words. */
  readonly isWide?: boolean;
  /** For an `enum`, which is otherwise an `int`. */
  readonly enumerators?: ReadonlyMap<string, bigint>;
}

/** Its words hold the bits of IEEE 754. A `long double` is a `double`. */
export interface FloatType extends Qualified {
  readonly kind: 'float';
  readonly name: string;
  readonly bits: 32 | 64;
  /** Whether it takes two words. */
  readonly isWide?: boolean;
}

export interface PointerType extends Qualified {
  readonly kind: 'pointer';
  readonly target: CType;
}

export interface ArrayType extends Qualified {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number | undefined;
  /** For a variable-length array: the hidden variable that holds its size in words. */
  readonly sizeVariable?: object;
}

/** A struct or a union. */
export interface RecordType extends Qualified {
  readonly kind: 'record';
  readonly record: RecordDefinition;
}

/** Every mention of one struct shares this, so that all are completed by its definition. */
export interface RecordDefinition {
  readonly keyword: 'struct' | 'union';
  readonly tag: string | undefined;
  /** The name that a `typedef` first gave to one without a tag. */
  alias?: string;
  /** Undefined until it is defined. */
  members: readonly Member[] | undefined;
  size: number;
}

export interface Member {
  /** Undefined for an anonymous struct or union, whose members count as its parent's. */
  readonly name: string | undefined;
  readonly type: CType;
  readonly offset: number;
  readonly field?: BitField;
}

/** The bits from `shift` upwards of the word at a member's offset, or of two words if it is wider than one. */
export interface BitField {
  readonly shift: number;
  readonly width: number;
}

export interface FunctionType extends Qualified {
  readonly kind: 'function';
  readonly result: CType;
  /** Undefined for `f()`, which says nothing about them. */
  readonly parameters: readonly CType[] | undefined;
  readonly variadic: boolean;
}

export const VOID: VoidType = { kind: 'void' };
export const INT: IntegerType = { kind: 'integer', name: 'int', unsigned: false };
export const UNSIGNED: IntegerType = { kind: 'integer', name: 'unsigned', unsigned: true };
export const CHAR: IntegerType = { kind: 'integer', name: 'char', unsigned: false };
const BOOL: IntegerType = { kind: 'integer', name: '_Bool', unsigned: false };

/** What C assumes of a function that is called without a declaration. */
export const UNDECLARED_FUNCTION: CType = {
  kind: 'function',
  result: INT,
  parameters: undefined,
  variadic: false,
};

/** A struct of up to this many words can live in variables, and is passed and returned in them. */
export const MAX_SMALL_RECORD = 8;

/** `int`, `long` or `long long`, by the number of `long`s, on words of so many bits. */
export function integerType(longs: number, unsigned: boolean, bits: number): IntegerType {
  if (longs === 0) return unsigned ? UNSIGNED : INT;
  const name = `${unsigned ? 'unsigned ' : ''}${longs === 1 ? 'long' : 'long long'}`;
  return { kind: 'integer', name, unsigned, isWide: longs === 2 && bits < 64 };
}

export function longsIn({ name }: IntegerType): number {
  return name.includes('long') ? name.split('long').length - 1 : 0;
}

export function floatType(name: 'float' | 'double' | 'long double', bits: number): FloatType {
  return name === 'float'
    ? { kind: 'float', name, bits: 32 }
    : { kind: 'float', name, bits: 64, isWide: bits < 64 };
}

export function pointerTo(target: CType): PointerType {
  return { kind: 'pointer', target };
}

/** Undefined for a function, an undefined struct, and an array whose length is unknown or variable. */
export function sizeOf(type: CType): number | undefined {
  let count = 1;
  for (; type.kind === 'array'; type = type.element) {
    if (type.length === undefined) return undefined;
    count *= type.length;
  }
  if (type.kind === 'record') return type.record.members && count * type.record.size;
  return type.kind === 'function' ? undefined : isWide(type) ? 2 * count : count;
}

export function isWide(type: CType): boolean {
  return (type.kind === 'integer' || type.kind === 'float') && type.isWide === true;
}

/** Whether the machine's own operations apply to it: it is neither wide, floating nor a struct. */
export function isPlainWord(type: CType): boolean {
  return type.kind !== 'float' && type.kind !== 'record' && !isWide(type);
}

/** Such a struct always lies in memory, and is passed and returned through its address. */
export function isLargeRecord(type: CType): boolean {
  return type.kind === 'record' && type.record.size > MAX_SMALL_RECORD;
}

/** Whether it is a variable-length array, or leads to one. */
export function isVariablyModified(type: CType): boolean {
  while (type.kind === 'pointer' || (type.kind === 'array' && !type.sizeVariable))
    type = type.kind === 'pointer' ? type.target : type.element;
  return type.kind === 'array';
}

export function isArithmetic(type: CType): type is IntegerType | FloatType {
  return type.kind === 'integer' || type.kind === 'float';
}

export function isUnsigned(type: CType): boolean {
  return type.kind === 'integer' && type.unsigned;
}

export function isBool(type: CType): boolean {
  return type.kind === 'integer' && type.name === BOOL.name;
}

export function isNarrow(type: CType): boolean {
  return type.kind === 'integer' && type.narrow !== undefined;
}

/** As under gcc, a bit-field of an `enum` is unsigned unless an enumerator is negative. */
export function isSignedField(type: CType): boolean {
  if (type.kind !== 'integer' || isBool(type)) return false;
  if (type.enumerators) return [...type.enumerators.values()].some((value) => value < 0n);
  return type.narrow?.isSigned ?? !type.unsigned;
}

/** The members that lead to a name: any anonymous ones that enclose it, and then itself. */
export function pathToMember(
  { members = [] }: RecordDefinition,
  name: string,
): Member[] | undefined {
  for (const member of members) {
    if (member.name === name) return [member];
    if (member.name !== undefined || member.type.kind !== 'record') continue;
    const rest = pathToMember(member.type.record, name);
    if (rest) return [member, ...rest];
  }
  return undefined;
}

/** Its offset counts from the start of `record`, even if it belongs to an anonymous member. */
export function findMember(record: RecordDefinition, name: string): Member | undefined {
  const path = pathToMember(record, name);
  if (!path) return undefined;
  return { ...path[path.length - 1], offset: path.reduce((sum, { offset }) => sum + offset, 0) };
}

export function memberNames({ members = [] }: RecordDefinition): string[] {
  return members.flatMap(
    ({ name, type }) => name ?? (type.kind === 'record' ? memberNames(type.record) : []),
  );
}

/** The operations that wrap a word into a type's range. */
export function wrappingInto(type: CType): [Arithmetic, bigint][] {
  if (type.kind !== 'integer' || !type.narrow) return [];
  const half = 1n << BigInt(type.narrow.bits - 1);
  const mask: [Arithmetic, bigint] = ['and', 2n * half - 1n];
  return type.narrow.isSigned ? [['add', half], mask, ['sub', half]] : [mask];
}

/** The type as a cast spells it, with parameter lists left out. */
export function describeType(type: CType): string {
  let declarator = '';
  while (type.kind === 'pointer' || type.kind === 'array' || type.kind === 'function') {
    if (declarator.length > 200) return `... ${declarator}`;
    if (type.kind === 'pointer') {
      declarator = `*${declarator}`;
      type = type.target;
      continue;
    }
    if (declarator.startsWith('*')) declarator = `(${declarator})`;
    if (type.kind === 'function') declarator += '()';
    else declarator += `[${type.length ?? (type.sizeVariable ? '*' : '')}]`;
    type = type.kind === 'array' ? type.element : type.result;
  }
  return `${type.isConst ? 'const ' : ''}${nameOf(type)} ${declarator}`.trim();
}

function nameOf(type: VoidType | IntegerType | FloatType | RecordType): string {
  if (type.kind !== 'record') return type.kind === 'void' ? 'void' : type.name;
  const { keyword, tag, alias } = type.record;
  return alias ?? `${keyword} ${tag ?? '{...}'}`;
}

import type { Arithmetic } from '../arithmetic.ts';

/**
 * C's types. Sizes count words, and every scalar takes one. A struct would be one more member of
 * `CType`, with a case in `sizeOf` and in the walk over initialisers.
 */
export type CType = VoidType | IntegerType | PointerType | ArrayType | FunctionType;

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
}

export interface PointerType extends Qualified {
  readonly kind: 'pointer';
  readonly target: CType;
}

export interface ArrayType extends Qualified {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number | undefined;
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

export function pointerTo(target: CType): PointerType {
  return { kind: 'pointer', target };
}

/** Undefined for a function, and for an array whose length is not known. */
export function sizeOf(type: CType): number | undefined {
  let size = 1;
  for (; type.kind === 'array'; type = type.element) {
    if (type.length === undefined) return undefined;
    size *= type.length;
  }
  return type.kind === 'function' ? undefined : size;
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
  while (type.kind !== 'void' && type.kind !== 'integer') {
    if (declarator.length > 200) return `... ${declarator}`;
    if (type.kind === 'pointer') {
      declarator = `*${declarator}`;
      type = type.target;
      continue;
    }
    if (declarator.startsWith('*')) declarator = `(${declarator})`;
    declarator += type.kind === 'array' ? `[${type.length ?? ''}]` : '()';
    type = type.kind === 'array' ? type.element : type.result;
  }
  const name = type.kind === 'void' ? 'void' : type.name;
  return `${type.isConst ? 'const ' : ''}${name} ${declarator}`.trim();
}

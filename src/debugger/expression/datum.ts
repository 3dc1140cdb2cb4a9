// What an expression stands for, and the scope in which its names and addresses have a meaning.
import { bitsOfFloat, floatOfBits } from '../../compiler/c/representation.ts';
import {
  describeType,
  isBool,
  isPlainWord as isPlainType,
  isUnsigned,
  type BitField,
  type CType,
} from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Location } from '../symbols/locations.ts';

export interface Datum {
  /** For an array or a struct this is its address, and for a floating-point number its whole part. */
  readonly value: bigint;
  /** Set for a floating-point number. */
  readonly real?: number;
  /** @internal Only what comes from C has a type. */
  readonly type?: CType;
  readonly location?: Location;
  readonly address?: bigint;
  /** Whether `address` is in the data store. */
  readonly inData?: boolean;
  /** @internal Whether `address` counts the bytes of a WebAssembly module's memory. */
  readonly inLinearMemory?: boolean;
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
  /** @internal What an address leads to. */
  at(address: bigint, type?: CType, field?: BitField): Datum;
  /** @internal The value that lies this many after another. */
  after(first: Datum, count: bigint): Datum;
  /** @internal */
  bit(whole: Datum, bit: number): Datum;
  /** @internal The type that a cast names. */
  typeNamed(name: string): CType;
  /** @internal The width of C's word. */
  readonly valueBits: number;
}

/** @internal The datum that a location holds, read as its type says. */
export function datumIn(location: Location, rest: Omit<Datum, 'value'> = {}): Datum {
  const { type } = rest;
  if (type?.kind === 'record' || type?.kind === 'array')
    return { ...rest, location, value: rest.address ?? 0n };
  const raw = location.read();
  if (type?.kind === 'float')
    return { ...rest, location, ...realDatum(floatOfBits(raw, type.bits), type) };
  const isNatural = type && isUnsigned(type) && Number.isFinite(location.bits);
  return { ...rest, location, value: isNatural ? BigInt.asUintN(location.bits, raw) : raw };
}

/** @internal Without a type, it is a double. */
export function realDatum(exact: number, type?: CType): Datum {
  const real = type?.kind === 'float' && type.bits === 32 ? Math.fround(exact) : exact;
  return { real, type, value: Number.isFinite(real) ? BigInt(Math.trunc(real)) : 0n };
}

/** @internal What to write to the location of `target` so that it holds `source`, converted as C would. */
export function rawValueFor(target: Datum, source: Datum): bigint {
  const { type } = target;
  if (type?.kind === 'array' || target.length !== undefined)
    fail('an array cannot be set as a whole', { hint: 'set its elements, as in row[0] = 1' });
  if (type?.kind === 'record') {
    const isAlike = source.type?.kind === 'record' && source.type.record === type.record;
    if (isAlike && source.location) return source.location.read();
    fail(`only another ${describeType(type)} can be put there`, {
      hint: 'set its members one by one',
    });
  }
  const { value, real } = asNumber(source);
  if (type?.kind === 'float') return bitsOfFloat(real ?? Number(value), type.bits);
  if (type && isBool(type)) return BigInt(isTrue(source));
  if (!Number.isFinite(real ?? 0)) fail('an integer cannot hold an infinity or a NaN');
  return value;
}

/** @internal Refuses a struct, which C does not calculate with. */
export function asNumber(datum: Datum): Datum {
  if (datum.type?.kind !== 'record') return datum;
  fail(`a ${describeType(datum.type)} is not a number`, { hint: 'name one of its members' });
}

/** @internal */
export function isTrue(datum: Datum): boolean {
  const { value, real } = asNumber(datum);
  return real === undefined ? value !== 0n : real !== 0;
}

/** @internal Whether `value` says it all: it is no array, struct, floating or two-word number. */
export function isPlainWord({ type, real, length }: Datum): boolean {
  if (real !== undefined || length !== undefined) return false;
  return !type || (type.kind !== 'array' && isPlainType(type));
}

/** @internal What a pointer points to, or an array holds. */
export function targetOf({ type }: Datum): CType | undefined {
  return type?.kind === 'pointer' ? type.target : type?.kind === 'array' ? type.element : undefined;
}

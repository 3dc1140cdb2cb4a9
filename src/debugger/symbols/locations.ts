import { fail } from '../../diagnostics/diagnostic.ts';
import type { Place } from '../../engine/events.ts';
import type { Machine } from '../../engine/machine.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { bitAt, bitOf, readPlace, withBit, writePlace } from './places.ts';

/** Something that holds a value: a cell, a bit, or a value that is spread over several cells. */
export interface Location {
  readonly places: readonly Place[];
  /** Infinite on a machine whose words never wrap. */
  readonly bits: number;
  read(): bigint;
  write(value: bigint): void;
}

/** @internal */
export function placeLocation(machine: Machine, place: Place): Location {
  const { cellBits, wordSize } = machine.target;
  return {
    places: [place],
    bits: place.bit !== undefined ? 1 : place.space === 'data' ? wordSize : cellBits,
    read: () => readPlace(machine, place),
    write: (value) => writePlace(machine, place, value),
  };
}

/** A signed value made of parts of equal width, the lowest first. */
function joinedLocation(machine: Machine, places: readonly Place[]): Location {
  const parts = places.map((place) => placeLocation(machine, place));
  if (parts.length === 1) return parts[0];
  const width = parts[0].bits;
  const bits = width * parts.length;
  const join = (high: bigint, part: Location): bigint =>
    (high << BigInt(width)) | BigInt.asUintN(width, part.read());
  return {
    places,
    bits,
    read: () => BigInt.asIntN(bits, parts.reduceRight(join, 0n)),
    write: (value) =>
      parts.forEach((part, at) => part.write(BigInt.asUintN(width, value >> BigInt(at * width)))),
  };
}

/** @internal The value at a machine's address. On a bit machine, it may start inside a word. */
export function valueLocation(
  machine: Machine,
  address: number,
  cells = valueLayoutOf(machine.target).cells,
): Location {
  const { addressesPerCell, addressing, wordSize } = machine.target;
  const first = address / addressesPerCell;
  const places: Place[] = Number.isInteger(first)
    ? Array.from({ length: cells }, (_, at) => ({ space: 'memory', cell: first + at }))
    : Array.from({ length: wordSize }, (_, at) => bitAt(address + at, wordSize));
  return joinedLocation(machine, addressing === 'byte' ? places.toReversed() : places);
}

/** @internal */
export function bitLocation(machine: Machine, whole: Location, bit: number): Location {
  const [first] = whole.places;
  if (bit >= whole.bits)
    fail(`there is no bit ${bit}`, { hint: `the bits run from 0 to ${whole.bits - 1}` });
  if (whole.places.length === 1) return placeLocation(machine, { ...first, bit: first.bit ?? bit });
  return {
    places: whole.places,
    bits: 1,
    read: () => bitOf(whole.read(), bit),
    write: (value) => whole.write(withBit(whole.read(), bit, value)),
  };
}

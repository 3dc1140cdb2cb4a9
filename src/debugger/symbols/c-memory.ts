// C's objects in the machine's memory. A C pointer counts words, and the compiler's debug information
// says which cells hold each word. An object's `Location` reads and writes all of its words as one
// integer, lowest word first, so that watching, `who` and `set` treat every type alike.
import { decodeScalar, encodeScalar, insertField } from '../../compiler/c/representation.ts';
import { INT, sizeOf, type BitField, type CType } from '../../compiler/c/types.ts';
import type { DebugInfo } from '../../compiler/debug-info.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Machine } from '../../engine/machine.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { datumIn, type Datum } from '../expression/datum.ts';
import type { Location } from './locations.ts';

/** A larger array or struct has no location of its own, and is watched by its parts. */
const MAX_LOCATED_WORDS = 4096;

/** Words to read in place of memory: a value of the past, or a function's result. */
export interface Overlay {
  readonly pointer: number;
  readonly words: readonly bigint[];
}

export class CMemory {
  /** The width of C's word. */
  readonly bits: number;
  readonly #machine: Machine;
  readonly #debugInfo: DebugInfo;
  readonly #overlay: Overlay | undefined;

  constructor(machine: Machine, debugInfo: DebugInfo, overlay?: Overlay) {
    this.bits = valueLayoutOf(machine.target).bits;
    this.#machine = machine;
    this.#debugInfo = debugInfo;
    this.#overlay = overlay;
  }

  /** The object that a pointer points to. Without a type, it is an `int`. */
  datumAt(pointer: number, declared?: CType, field?: BitField): Datum {
    const type = !declared || declared.kind === 'void' ? INT : declared;
    const address = BigInt(pointer);
    const size = sizeOf(type);
    if (field) return datumIn(this.#field(pointer, type, field), { type });
    if (type.kind === 'integer' || type.kind === 'pointer' || type.kind === 'float')
      return datumIn(this.#scalar(pointer, type), { address, type });
    if (type.kind === 'record' && size === undefined)
      fail(`the program does not define ${type.record.keyword} ${type.record.tag}`);
    const isLocated = size !== undefined && size <= MAX_LOCATED_WORDS && Number.isFinite(this.bits);
    const location = isLocated ? this.#words(pointer, size) : undefined;
    return { value: address, address, type, location };
  }

  /** An integer such as `unsigned char` is wrapped into its range as it is written. */
  #scalar(pointer: number, type: CType): Location {
    const location = this.#words(pointer, sizeOf(type) ?? 1);
    if (type.kind === 'float') return location;
    return {
      ...location,
      write: (value) => this.#write(pointer, encodeScalar(type, value, this.bits)),
    };
  }

  #field(pointer: number, type: CType, field: BitField): Location {
    const { bits } = this;
    const count = field.width > bits ? 2 : 1;
    return {
      places: this.#words(pointer, count).places,
      bits: field.width,
      read: () => BigInt(decodeScalar(type, this.#read(pointer, count), bits, field)),
      write: (value) =>
        this.#write(pointer, insertField(this.#read(pointer, count), field, value, bits)),
    };
  }

  #words(pointer: number, count: number): Location {
    const { bits } = this;
    const debugInfo = this.#debugInfo;
    return {
      // Worked out when asked for, since most arrays are only looked up in order to be indexed.
      get places() {
        return Array.from({ length: count }, (_, at) => debugInfo.cellsAt(pointer + at, 0n))
          .flat()
          .map(({ cell }) => ({ space: 'memory' as const, cell }));
      },
      bits: count * bits,
      read: () => joinWords(this.#read(pointer, count), bits),
      write: (value) => this.#write(pointer, splitIntoWords(value, count, bits)),
    };
  }

  #read(pointer: number, count: number): bigint[] {
    const overlay = this.#overlay;
    return Array.from(
      { length: count },
      (_, at) =>
        overlay?.words[pointer + at - overlay.pointer] ??
        this.#debugInfo.valueAt(pointer + at, (cell) => this.#machine.read(cell)),
    );
  }

  #write(pointer: number, words: readonly bigint[]): void {
    for (const [at, word] of words.entries()) {
      for (const { cell, content } of this.#debugInfo.cellsAt(pointer + at, word))
        this.#machine.write(cell, content);
    }
  }
}

/** Signed words, lowest first, as one signed integer. */
function joinWords(words: readonly bigint[], bits: number): bigint {
  if (words.length === 0) return 0n;
  return words.reduceRight((high, word) => (high << BigInt(bits)) | BigInt.asUintN(bits, word));
}

export function splitIntoWords(value: bigint, count: number, bits: number): bigint[] {
  if (!Number.isFinite(bits)) return [value];
  return Array.from({ length: count }, (_, at) => BigInt.asIntN(bits, value >> BigInt(at * bits)));
}

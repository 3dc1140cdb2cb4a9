import { fail } from '../../../diagnostics/diagnostic.ts';
import { featureOfType, refuseFeature, type Feature } from './features.ts';
import type { ValueType } from './module.ts';

const VALUE_TYPES: Readonly<Record<number, ValueType | undefined>> = {
  0x7f: 'i32',
  0x7e: 'i64',
  0x7d: 'f32',
  0x7c: 'f64',
  0x70: 'funcref',
  0x6f: 'externref',
};

export const REBUILD_HINT = 'build it again, and copy it as a binary file';

/** Reads the binary format's numbers, names and vectors from a stretch of a file. */
export class Reader {
  readonly fileName: string;
  readonly #file: Uint8Array;
  readonly #end: number;
  #position: number;

  constructor(fileName: string, file: Uint8Array, start = 0, end = file.length) {
    this.fileName = fileName;
    this.#file = file;
    this.#position = start;
    this.#end = end;
  }

  get isAtEnd(): boolean {
    return this.#position === this.#end;
  }

  damaged(reason: string): never {
    return fail(`${this.fileName} is damaged at byte ${this.#position}: ${reason}`, {
      hint: REBUILD_HINT,
    });
  }

  refuse(feature: Feature): never {
    return refuseFeature(this.fileName, feature);
  }

  peek(): number {
    this.#need(1);
    return this.#file[this.#position];
  }

  byte(): number {
    this.#need(1);
    return this.#file[this.#position++];
  }

  bytes(count: number): Uint8Array {
    this.#need(count);
    return this.#file.subarray(this.#position, (this.#position += count));
  }

  /** A LEB128 number of 32 bits. */
  unsigned(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 32; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128 && value < 2 ** 32) return value;
    }
    return this.damaged('a number is too large');
  }

  /** A signed LEB128 number of up to 64 bits. */
  signed(): bigint {
    let value = 0n;
    for (let bits = 0; bits < 70; bits += 7) {
      const byte = this.byte();
      value |= BigInt(byte & 127) << BigInt(bits);
      if (byte < 128) return BigInt.asIntN(bits + 7, value);
    }
    return this.damaged('a number is too large');
  }

  /** Four bytes, lowest first. */
  word(): number {
    return this.bytes(4).reduceRight((word, byte) => (word << 8) | byte, 0);
  }

  name(): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes(this.unsigned()));
  }

  vector<Item>(readItem: () => Item): Item[] {
    const length = this.unsigned();
    // Each item takes a byte at least, so a wrong length cannot ask for much memory.
    this.#need(length);
    return Array.from({ length }, readItem);
  }

  /** A part that starts with its own size, such as a section or a function's code. */
  part(): Reader {
    const { length } = this.bytes(this.unsigned());
    return new Reader(this.fileName, this.#file, this.#position - length, this.#position);
  }

  valueType(): ValueType {
    const code = this.byte();
    return VALUE_TYPES[code] ?? this.unknownType(code);
  }

  unknownType(code: number): never {
    const feature = featureOfType(code);
    return feature ? this.refuse(feature) : this.damaged(`0x${code.toString(16)} is not a type`);
  }

  #need(count: number): void {
    if (count <= this.#end - this.#position) return;
    this.damaged(`${this.#end === this.#file.length ? 'the file' : 'a section'} ends too soon`);
  }
}

// Values as text. A value from C is shown as its type says, and any other as a word of the machine.
// A format letter, as in gdb's `print/x`, overrides that for each number in the value.
import { describeType } from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Target } from '../../machines/target.ts';
import { spellWord } from '../../machines/words.ts';
import type { Names } from '../symbols/names.ts';
import { elementOf, targetOf, type Datum, type Scope } from './evaluate.ts';

const FORMATS = 'duxtbocsa';
export const FORMAT_HELP =
  'FORMAT is d decimal, u unsigned, x hex, t binary, o octal, c character, s string, a address.';

/** The most numbers shown of one value, however its arrays and structs are nested. */
const DEFAULT_MAX_NUMBERS = 100;
const MAX_STRING = 200;
const RADIXES = new Map<string, [prefix: string, radix: number]>([
  ['u', ['', 10]],
  ['x', ['0x', 16]],
  ['t', ['0b', 2]],
  ['b', ['0b', 2]],
  ['o', ['0o', 8]],
]);

export function checkFormat(format: string): void {
  if (format.length > 1 || !FORMATS.includes(format))
    fail(`there is no format '${format}'`, { hint: FORMAT_HELP });
}

/** Makes the text of one value. */
export class Formatter {
  readonly #scope: Scope;
  readonly #target: Target;
  readonly #names: Names;
  readonly #format: string;
  #numbersLeft: number;

  constructor(
    scope: Scope,
    target: Target,
    names: Names,
    format: string,
    maxNumbers = DEFAULT_MAX_NUMBERS,
  ) {
    checkFormat(format);
    this.#scope = scope;
    this.#target = target;
    this.#names = names;
    this.#format = format;
    this.#numbersLeft = maxNumbers;
  }

  text(datum: Datum): string {
    const { type, length } = datum;
    if (length !== undefined) return this.#array(datum, length);
    if (this.#format === 's') return this.#string(datum);
    if (type?.kind === 'array') return this.#array(datum, type.length ?? 0);
    this.#numbersLeft--;
    return this.#scalar(datum);
  }

  #scalar({ value, type, location }: Datum): string {
    const format = this.#format;
    if (format === 'c') return `${value} '${spellByte(Number(BigInt.asUintN(8, value)), "'")}'`;
    if (format === 'a') return this.#address(value);
    if (format === '' && type?.kind === 'pointer') return `(${describeType(type)}) ${value}`;

    const [prefix, radix] = RADIXES.get(format) ?? [];
    if (!radix) return spellWord(this.#target, value);
    const bits = location?.bits ?? this.#target.wordSize;
    const shown = value < 0 && Number.isFinite(bits) ? BigInt.asUintN(bits, value) : value;
    const width = radix === 2 && location && Number.isFinite(bits) ? bits : 0;
    const digits = (shown < 0 ? -shown : shown).toString(radix).padStart(width, '0');
    return `${shown < 0 ? '-' : ''}${prefix}${digits}`;
  }

  #address(value: bigint): string {
    const isBit = value % BigInt(this.#target.addressesPerCell) !== 0n;
    const name = isBit ? this.#names.ofAddress(Number(value)) : this.#names.ofPc(Number(value));
    return /^-?\d/.test(name) ? String(value) : `${value} <${name}>`;
  }

  #array(array: Datum, length: number): string {
    return this.#list(length, (at) => this.text(elementOf(this.#scope, array, BigInt(at))));
  }

  #list(length: number, textAt: (index: number) => string): string {
    const texts: string[] = [];
    while (texts.length < length && this.#numbersLeft > 0) texts.push(textAt(texts.length));
    if (length === 0) this.#numbersLeft--;
    return `{${[...texts, ...(texts.length < length ? ['...'] : [])].join(', ')}}`;
  }

  /** What a C pointer points to, or else the values from a place on. */
  #string(datum: Datum): string {
    const scope = this.#scope;
    const start = targetOf(datum) || datum.address !== undefined ? datum : scope.at(datum.value);
    const bytes: number[] = [];
    this.#numbersLeft--;
    for (let at = 0n; bytes.length < MAX_STRING; at++) {
      const { value } = elementOf(scope, start, at);
      if (value === 0n) return quote(bytes);
      bytes.push(Number(BigInt.asUintN(8, value)));
    }
    return `${quote(bytes)}...`;
  }
}

function quote(bytes: readonly number[]): string {
  return `"${bytes.map((byte) => spellByte(byte, '"')).join('')}"`;
}

function spellByte(byte: number, quoteMark: string): string {
  const character = String.fromCharCode(byte);
  if (character === quoteMark || character === '\\') return `\\${character}`;
  if (byte >= 0x20 && byte < 0x7f) return character;
  return (
    { 0: '\\0', 9: '\\t', 10: '\\n', 13: '\\r' }[byte] ?? `\\x${byte.toString(16).padStart(2, '0')}`
  );
}

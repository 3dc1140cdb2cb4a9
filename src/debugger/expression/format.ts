// Values as text. A value from C is shown as its type says, and any other as a word of the machine.
// A format letter, as in gdb's `print/x`, overrides that for each number in the value.
import { bitsOfFloat } from '../../compiler/c/representation.ts';
import {
  describeType,
  isWide,
  type ArrayType,
  type CType,
  type Member,
} from '../../compiler/c/types.ts';
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { Target } from '../../machines/target.ts';
import { spellWord } from '../../machines/words.ts';
import type { Program } from '../../program/program.ts';
import type { Names } from '../symbols/names.ts';
import { targetOf, type Datum, type Scope } from './datum.ts';
import { elementOf, memberOf } from './evaluate.ts';
import { quote, spellByte, spellReal } from './spelling.ts';

const FORMATS = 'duxtbocsa';
export const FORMAT_HELP =
  'FORMAT is d decimal, u unsigned, x hex, t binary, o octal, c character, s string, a address.';

/** The most numbers shown of one value, however its arrays and structs are nested. */
const DEFAULT_MAX_NUMBERS = 100;
const MAX_STRING = 200;
/** Tab, newline, return and escape: the control characters that text may hold. */
const TEXT_CONTROLS = new Set([9n, 10n, 13n, 27n]);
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
  readonly #program: Program;
  readonly #target: Target;
  readonly #names: Names;
  readonly #format: string;
  #numbersLeft: number;

  constructor(
    scope: Scope,
    program: Program,
    names: Names,
    format: string,
    maxNumbers = DEFAULT_MAX_NUMBERS,
  ) {
    checkFormat(format);
    this.#scope = scope;
    this.#program = program;
    this.#target = program.image.target;
    this.#names = names;
    this.#format = format;
    this.#numbersLeft = maxNumbers;
  }

  /** A pointer on its own shows its type, as in gdb. */
  text(datum: Datum): string {
    const { type, length } = datum;
    const showsType = type?.kind === 'pointer' && length === undefined && this.#format === '';
    return `${showsType ? `(${describeType(type)}) ` : ''}${this.#value(datum)}`;
  }

  #value(datum: Datum): string {
    const { type, length } = datum;
    const format = this.#format;
    if (length !== undefined && format !== 's') return this.#array(datum, length);
    if (type?.kind === 'record') return this.#record(datum, type.record.members ?? []);
    const isText = type?.kind === 'array' && format === '' && this.#holdsText(datum, type);
    if (isText || format === 's') return this.#string(datum);
    if (type?.kind === 'array') return this.#array(datum, type.length ?? 0);
    this.#numbersLeft--;
    if (datum.real !== undefined) return this.#real(datum.real, type);
    return (format === '' && this.#named(datum)) || this.#integer(datum);
  }

  /** In hex, octal or binary, a floating-point number shows its bits. */
  #real(real: number, type: CType | undefined): string {
    const bits = type?.kind === 'float' ? type.bits : 64;
    if (!RADIXES.has(this.#format) || this.#format === 'u') return spellReal(real, bits);
    return this.#integer({ value: BigInt.asUintN(bits, bitsOfFloat(real, bits)) });
  }

  /** An enumerator, or a pointer with the function or the string that it points to. */
  #named(datum: Datum): string | undefined {
    const { type, value } = datum;
    if (type?.kind === 'integer')
      return [...(type.enumerators ?? [])].find(([, each]) => each === value)?.[0];
    if (type?.kind !== 'pointer' || value === 0n) return undefined;
    if (type.target.kind === 'function') {
      const entries = [...(this.#program.debugInfo?.entries ?? [])];
      const name = entries.find(([, pc]) => BigInt(pc) === value)?.[0].name;
      return name && `${value} <${name}>`;
    }
    try {
      return isCharacter(type.target) ? `${value} ${this.#string(datum)}` : undefined;
    } catch (error) {
      // A pointer that has not been set yet may lead outside memory.
      if (error instanceof DiagnosticError) return undefined;
      throw error;
    }
  }

  #integer({ value, type, location }: Datum): string {
    const format = this.#format;
    if (format === 'c') return `${value} '${spellByte(Number(BigInt.asUintN(8, value)), "'")}'`;
    if (format === 'a') return this.#address(value);

    const [prefix, radix] = RADIXES.get(format) ?? [];
    if (!radix) return spellWord(this.#target, value);
    const bits = location?.bits ?? (type && isWide(type) ? 64 : this.#target.wordSize);
    const shown = value < 0 && Number.isFinite(bits) ? BigInt.asUintN(bits, value) : value;
    const width = radix === 2 && location && Number.isFinite(bits) ? bits : 0;
    const digits = (shown < 0 ? -shown : shown).toString(radix).padStart(width, '0');
    return `${shown < 0 ? '-' : ''}${prefix}${digits}`;
  }

  #record(record: Datum, members: readonly Member[]): string {
    const shown = members.filter(({ name, type }) => name !== undefined || type.kind === 'record');
    return this.#list(shown.length, (at) => {
      const { name } = shown[at];
      const text = this.#value(memberOf(this.#scope, record, shown[at]));
      return name === undefined ? text : `${name} = ${text}`;
    });
  }

  /** Whether a `char` array has text, then a zero. Otherwise it may be a table of small numbers. */
  #holdsText(array: Datum, { element, length = 0 }: ArrayType): boolean {
    if (!isCharacter(element)) return false;
    for (let at = 0; at < Math.min(length, MAX_STRING); at++) {
      const { value } = elementOf(this.#scope, array, BigInt(at));
      if (value === 0n) return at > 0 || this.#isBlank(array, length);
      if (value < -128n || value > 255n || (value > 0n && value < 32n && !TEXT_CONTROLS.has(value)))
        return false;
    }
    return length > MAX_STRING;
  }

  #isBlank(array: Datum, length: number): boolean {
    const indexes = Array.from({ length: Math.min(length, MAX_STRING) }, (_, at) => BigInt(at));
    return indexes.every((at) => elementOf(this.#scope, array, at).value === 0n);
  }

  #address(value: bigint): string {
    const isBit = value % BigInt(this.#target.addressesPerCell) !== 0n;
    const name = isBit ? this.#names.ofAddress(Number(value)) : this.#names.ofPc(Number(value));
    return /^-?\d/.test(name) ? String(value) : `${value} <${name}>`;
  }

  #array(array: Datum, length: number): string {
    return this.#list(length, (at) => this.#value(elementOf(this.#scope, array, BigInt(at))));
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

function isCharacter(type: CType): boolean {
  return type.kind === 'integer' && type.name === 'char';
}

import { describeType } from '../../compiler/c/types.ts';
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import { positionOf, type Span } from '../../diagnostics/source.ts';
import { spellBriefly, spellWord } from '../../machines/words.ts';
import { elementOf, targetOf, type Datum } from '../expression/evaluate.ts';
import type { Frame } from '../symbols/frames.ts';
import type { Session } from '../session.ts';

const FORMATS = 'duxtbocsa';
export const FORMAT_HELP =
  'FORMAT is d decimal, u unsigned, x hex, t binary, o octal, c character, s string, a address.';

const MAX_ELEMENTS = 100;
const MAX_STRING = 200;
const RADIXES = new Map<string, [prefix: string, radix: number]>([
  ['u', ['', 10]],
  ['x', ['0x', 16]],
  ['t', ['0b', 2]],
  ['b', ['0b', 2]],
  ['o', ['0o', 8]],
]);

/** Splits `/4x rest` into its parts. */
export function splitFormat(argument: string): { count: string; format: string; rest: string } {
  const [, count = '', format = '', rest] = /^(?:\/(\d*)([a-z]*))?\s*(.*)$/s.exec(argument) ?? [];
  if (format.length > 1 || !FORMATS.includes(format))
    fail(`there is no format '${format}'`, { hint: FORMAT_HELP });
  return { count, format, rest };
}

export function formatDatum(session: Session, datum: Datum, format = ''): string {
  const { value, type, location } = datum;
  if (format === 's') return formatString(session, datum);
  if (type?.kind === 'array') return formatArray(session, datum, type.length ?? 0, format);
  if (format === 'c') return `${value} '${spellByte(Number(BigInt.asUintN(8, value)), "'")}'`;
  if (format === 'a') return formatAddress(session, value);
  if (format === '' && type?.kind === 'pointer') return `(${describeType(type)}) ${value}`;

  const [prefix, radix] = RADIXES.get(format) ?? [];
  if (!radix) return spellWord(session.machine.target, value);
  const bits = location?.bits ?? session.machine.target.wordSize;
  const shown = value < 0 && Number.isFinite(bits) ? BigInt.asUintN(bits, value) : value;
  const width = radix === 2 && location && Number.isFinite(bits) ? bits : 0;
  return `${shown < 0 ? '-' : ''}${prefix}${(shown < 0 ? -shown : shown).toString(radix).padStart(width, '0')}`;
}

/** A value, or in brackets the reason that there is none. */
export function formatOrExplain(session: Session, datum: () => Datum, format = ''): string {
  try {
    return formatDatum(session, datum(), format);
  } catch (error) {
    if (error instanceof DiagnosticError) return `<${error.message}>`;
    throw error;
  }
}

export function formatSpan(span: Span): string {
  return `${span.file.name}:${positionOf(span).line}`;
}

export function formatFrame({ kind, name }: Frame): string {
  return kind === 'macro' ? `.${name}` : name;
}

/** An address, with its name if it has one. */
export function formatLocation(
  { names, program }: Session,
  { address, location, inData }: Datum,
): string {
  const cell = Math.min(...(location?.places ?? []).map((place) => place.cell));
  const name = program.debugInfo ? '[' : names.ofPlace({ space: inData ? 'data' : 'memory', cell });
  const spelled = spellBriefly(program.image.target, address ?? cell);
  return name.startsWith('[') ? spelled : `${spelled} <${name}>`;
}

function quote(bytes: Iterable<number>): string {
  return `"${Array.from(bytes, (byte) => spellByte(byte, '"')).join('')}"`;
}

function formatAddress({ names, program }: Session, value: bigint): string {
  const isBit = value % BigInt(program.image.target.addressesPerCell) !== 0n;
  const name = isBit ? names.ofAddress(Number(value)) : names.ofPc(Number(value));
  return /^-?\d/.test(name) ? String(value) : `${value} <${name}>`;
}

function formatArray(session: Session, array: Datum, length: number, format: string): string {
  const scope = session.scope();
  const shown = Array.from({ length: Math.min(length, MAX_ELEMENTS) }, (_, at) =>
    elementOf(scope, array, BigInt(at)),
  );
  const parts = shown.map((element) => formatDatum(session, element, format));
  return `{${[...parts, ...(length > shown.length ? ['...'] : [])].join(', ')}}`;
}

/** What a C pointer points to, or else the values from a place on. */
function formatString(session: Session, datum: Datum): string {
  const scope = session.scope();
  const start = targetOf(datum) || datum.address !== undefined ? datum : scope.at(datum.value);
  const bytes: number[] = [];
  for (let at = 0n; bytes.length < MAX_STRING; at++) {
    const { value } = elementOf(scope, start, at);
    if (value === 0n) return quote(bytes);
    bytes.push(Number(BigInt.asUintN(8, value)));
  }
  return `${quote(bytes)}...`;
}

function spellByte(byte: number, quoteMark: string): string {
  const character = String.fromCharCode(byte);
  if (character === quoteMark || character === '\\') return `\\${character}`;
  if (byte >= 0x20 && byte < 0x7f) return character;
  return (
    { 0: '\\0', 9: '\\t', 10: '\\n', 13: '\\r' }[byte] ?? `\\x${byte.toString(16).padStart(2, '0')}`
  );
}

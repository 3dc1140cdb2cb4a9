// The form in which a document is saved and shared.
import { IMAGE_FORMATS } from '../../../src/image/formats.ts';
import { DIALECTS } from '../../../src/machines/notation.ts';
import { IO_FORMATS, MAX_NAME_LENGTH, MAX_WATCHES, newDocument } from './document.ts';
import type { Document, Exercise } from './document.ts';

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Reads the URL-safe alphabet. Throws on anything that is not base 64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** The document as JSON can hold it. Saved work and links share this shape. */
export function toRecord({ content, wordSize, guestFiles, ...rest }: Document): object {
  return {
    ...rest,
    ...(typeof content === 'string' ? { text: content } : { bytes: toBase64(content) }),
    guestFiles: guestFiles && mapValues(guestFiles, toBase64),
    wordSize: wordSize === Infinity ? 'unbounded' : wordSize,
  };
}

/** What each field of a record may hold, but for the content. A field may also be left out. */
const FIELDS: { [Name in Exclude<keyof Document, 'content'>]: Test<Required<Document>[Name]> } = {
  name: isShortText,
  machine: isShortText,
  wordSize: (value): value is number => value === Infinity || isCount(value),
  options: tableOf(isShortText),
  memoryCells: isCount,
  format: oneOf(['source', ...IMAGE_FORMATS] as const),
  dialect: oneOf(DIALECTS),
  questionMark: oneOf(['next', 'this'] as const),
  join: isBoolean,
  args: listOf(isText),
  guestFiles: tableOf((value) => value instanceof Uint8Array),
  boundsChecks: isBoolean,
  optimise: isBoolean,
  io: oneOf(IO_FORMATS),
  keys: isBoolean,
  breakpoints: listOf(isCount),
  includeBreakpoints: tableOf(listOf(isCount)),
  watches: listOf(isShortText, MAX_WATCHES),
  includes: tableOf(isText),
  guests: listOf(isShortText),
  sampleInput: isText,
  exercise: isExercise,
};

/** Takes only the fields it knows, from data that anyone may have written. */
export function fromRecord(record: unknown): Document | undefined {
  if (!isObject(record)) return undefined;
  const values: Record<string, unknown> = {
    ...record,
    wordSize: record.wordSize === 'unbounded' ? Infinity : record.wordSize,
    guestFiles: isObject(record.guestFiles)
      ? mapValues(record.guestFiles, bytesOf)
      : record.guestFiles,
  };
  const given = Object.entries(FIELDS).filter(([field]) => values[field] !== undefined);
  const content = isText(record.text) ? record.text : bytesOf(record.bytes);
  const areValid = given.every(([field, isValid]) => isValid(values[field]));
  if (!areValid || content === undefined || !isText(record.name)) return undefined;
  const document: Document = {
    ...newDocument(record.name, content),
    ...Object.fromEntries(given.map(([field]) => [field, values[field]])),
  };
  const hasGuests = document.guests.every((guest) => Object.hasOwn(document.includes, guest));
  return hasGuests ? document : undefined;
}

function bytesOf(base64: unknown): Uint8Array | undefined {
  try {
    return isText(base64) ? fromBase64(base64) : undefined;
  } catch {
    return undefined;
  }
}

function mapValues<T, U>(
  table: Readonly<Record<string, T>>,
  map: (value: T) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, map(value)]));
}

type Test<T> = (value: unknown) => value is T;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function isShortText(value: unknown): value is string {
  return isText(value) && value !== '' && value.length <= MAX_NAME_LENGTH;
}

function isWhole(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isCount(value: unknown): value is number {
  return isWhole(value) && value > 0;
}

function isBoolean(value: unknown): value is boolean {
  return typeof value === 'boolean';
}

function isExercise(value: unknown): value is Exercise {
  if (!isObject(value)) return false;
  const { task, isEditable = false, isOwn = false, best, loadedCase = 0 } = value;
  const isScore = best === undefined || (isObject(best) && [best.steps, best.size].every(isWhole));
  return isText(task) && [isEditable, isOwn].every(isBoolean) && isWhole(loadedCase) && isScore;
}

function oneOf<T>(choices: readonly T[]): Test<T> {
  return (value): value is T => choices.includes(value as T);
}

function listOf<T>(test: Test<T>, most = Infinity): Test<T[]> {
  return (value): value is T[] => Array.isArray(value) && value.length <= most && value.every(test);
}

function tableOf<T>(test: Test<T>): Test<Record<string, T>> {
  return (value): value is Record<string, T> => isObject(value) && Object.values(value).every(test);
}

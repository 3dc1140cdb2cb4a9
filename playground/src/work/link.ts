// A share link ends in `#v1=` and a document, or in `#exercise1=` and the TOML of an exercise: as
// JSON, deflated, in URL-safe base 64. The zlib wrapper has a checksum, so a link that was cut or
// altered does not open as another program.
import { fail } from '../../../src/diagnostics/diagnostic.ts';
import { sizeOf, type Document } from './document.ts';
import { fromBase64, fromRecord, isObject, toBase64, toRecord } from './record.ts';

const VERSION = 1;
export const MAX_LINK_LENGTH = 100_000;
const MAX_UNPACKED_BYTES = 2_000_000;

const ASK_FOR_THE_FILE = 'ask for the program as a file, and drop that on this page';

/** The fragment of a link to the document, with its `#`. */
export async function encodeLink(document: Document): Promise<string> {
  if (sizeOf(document) > MAX_UNPACKED_BYTES) tooLargeToShare();
  // The sender's progress stays with the sender.
  const { task, loadedCase } = document.exercise ?? {};
  const exercise = task === undefined ? undefined : { task, loadedCase };
  return encode('v', toRecord({ ...document, exercise }));
}

/** The fragment of a link that sets an exercise. It holds nobody's answer. */
export function encodeExerciseLink(task: string): Promise<string> {
  return encode('exercise', { task });
}

async function encode(kind: 'v' | 'exercise', record: object): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(record));
  if (json.length <= MAX_UNPACKED_BYTES) {
    const packed = await transform(json, new CompressionStream('deflate'), MAX_LINK_LENGTH);
    const fragment = packed && `#${kind}${VERSION}=${toBase64(packed)}`;
    if (fragment && fragment.length <= MAX_LINK_LENGTH) return fragment;
  }
  return tooLargeToShare();
}

export async function decodeLink(fragment: string): Promise<Document | { task: string }> {
  if (fragment.length > MAX_LINK_LENGTH) tooLarge(`${MAX_LINK_LENGTH / 1000},000 characters`);
  const [, kind, version, payload] = /^#(v|exercise)(\d{1,6})=(.*)$/s.exec(fragment) ?? damaged();
  if (Number(version) !== VERSION) {
    fail(`this link is of version ${version}, and this playground reads version ${VERSION}`, {
      hint: ASK_FOR_THE_FILE,
    });
  }
  const json = await unpack(payload).catch(damaged);
  if (!json) tooLarge(`${MAX_UNPACKED_BYTES / 1e6} MB unpacked`);
  const record = parse(json);
  if (kind === 'v') return fromRecord(record) ?? damaged();
  return isObject(record) && typeof record.task === 'string' ? { task: record.task } : damaged();
}

async function unpack(payload: string): Promise<Uint8Array | undefined> {
  return transform(fromBase64(payload), new DecompressionStream('deflate'), MAX_UNPACKED_BYTES);
}

function parse(json: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(json));
  } catch {
    return damaged();
  }
}

/** Gives up, with undefined, as soon as the result passes `limit` bytes. */
async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
  limit: number,
): Promise<Uint8Array | undefined> {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const result = new Uint8Array(limit);
  for (let length = 0; ;) {
    const { value: chunk } = await reader.read();
    if (!chunk) return result.subarray(0, length);
    if (length + chunk.length > limit) return reader.cancel().then(() => undefined);
    result.set(chunk, length);
    length += chunk.length;
  }
}

function damaged(): never {
  fail('this link is damaged', { hint: 'it may have been cut short when it was copied' });
}

function tooLargeToShare(): never {
  fail('this program is too large for a link', { hint: 'download it, and send the file' });
}

function tooLarge(limit: string): never {
  fail(`this link is too large: the limit is ${limit}`, { hint: ASK_FOR_THE_FILE });
}

// Files to and from the user's computer.
import { checkFileSize, decodeText } from '../../../src/diagnostics/decode.ts';
import { fail } from '../../../src/diagnostics/diagnostic.ts';
import { isBinaryFormat } from '../../../src/image/formats.ts';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { loadCourse } from '../course/load.ts';
import { notices } from '../ui/notices.tsx';
import { MAX_NAME_LENGTH, newDocument, type Document } from './document.ts';
import { workspace } from './workspace.ts';

/** A larger text still runs, but is not put in the editor, where each key would save all of it. */
const MAX_EDITED_BYTES = 2 ** 20;
const KEY_FILE = /^\s*\{[^]*"oisc cryptoleq \w+ key"/;

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Of several files, one is opened. The others are there for it to include, or else are loaded behind
 * it. A `.toml` is an exercise, which it then answers. With a `.wasm`, they are the module's files.
 */
export async function openFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  try {
    const named = await Promise.all(files.map(readBytes));
    const module = named.find(([name]) => fileTypeOf(name).kind === 'wasm');
    if (module) {
      const guestFiles = Object.fromEntries(named.filter((file) => file !== module));
      return workspace.create({ ...newDocument(...module), guestFiles });
    }
    const all = named.map((file) => documentOf(...file));
    const task = all.find(({ name }) => /\.toml$/i.test(name));
    const blank = task && (await answerTo(task));
    const documents = all.filter((file) => file !== task);
    if (blank && documents.length === 0) return workspace.create(blank);
    const isIncluded = (file: Document): boolean =>
      documents.some((other) => other !== file && includes(other, file.name));
    const main = documents.find((file) => !isIncluded(file)) ?? documents[0];
    const others = documents.filter((file) => file !== main);
    const guests = others.filter((file) => !isIncluded(file)).map(({ name }) => name);
    const texts = others.map(({ name, content }) => [name, decodeText(content, name).text]);
    const exercise = blank?.exercise;
    workspace.create({ ...main, includes: Object.fromEntries(texts), guests, exercise });
  } catch (error) {
    notices.fail(error);
  }
}

/** Whoever has a task's file may read and change all of it. */
async function answerTo({ name, content }: Document): Promise<Document> {
  const { text: task } = decodeText(content, name);
  const answer = (await loadCourse()).answerTo(task, name);
  return { ...answer, exercise: { task, isEditable: true } };
}

function includes({ content }: Document, name: string): boolean {
  if (typeof content !== 'string') return false;
  return content.split('\n').some((line) => /[.#]\s*include/.test(line) && line.includes(name));
}

/** A file that is not text may still be an image, in a format that the user has yet to choose. */
function asText(bytes: Uint8Array, name: string): string | undefined {
  try {
    return decodeText(bytes, name).text;
  } catch {
    return undefined;
  }
}

export async function readBytes(file: File): Promise<[name: string, bytes: Uint8Array]> {
  checkFileSize(file.size, file.name);
  const name = file.name.slice(-MAX_NAME_LENGTH);
  const bytes = new Uint8Array(await file.arrayBuffer());
  // Whatever is opened is saved, and goes into links. A key must not.
  if (KEY_FILE.test(asText(bytes.subarray(0, MAX_EDITED_BYTES), name) ?? '')) {
    fail(`${name} is a Cryptoleq key, and the playground has only its practice key`, {
      hint: "assemble with 'oisc asm --key', and open the .sce image here",
    });
  }
  return [name, bytes];
}

function documentOf(name: string, bytes: Uint8Array): Document {
  const isBinary = isBinaryFormat(fileTypeOf(name).format);
  const text = isBinary || bytes.length > MAX_EDITED_BYTES ? undefined : asText(bytes, name);
  return newDocument(name, text ?? bytes);
}

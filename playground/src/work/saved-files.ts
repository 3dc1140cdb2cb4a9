import { sizeOf, type Document } from './document.ts';
import { fromRecord, toRecord } from './record.ts';
import { browserStorage, type RecordStorage } from './storage.ts';

const MAX_SAVED_LENGTH = 4e6;
const FILE = 'oisc:file:';
const DRAFT = 'oisc:draft';
/** The ids of the answers to the course start so. */
export const COURSE_PREFIX = 'course-';

export interface SavedFile {
  readonly id: string;
  readonly savedAt: number;
  readonly document: Document;
}

/** The user's files. Each has a key of its own, so two tabs never write over each other's. */
export class SavedFiles {
  readonly #storage: RecordStorage;

  constructor(storage: RecordStorage) {
    this.#storage = storage;
  }

  /** The latest first. */
  list(): SavedFile[] {
    return this.#storage
      .keys()
      .flatMap((key) => this.fileAtKey(key) ?? [])
      .toSorted((a, b) => b.savedAt - a.savedAt);
  }

  file(id: string): SavedFile | undefined {
    const record = this.#storage.read(FILE + id);
    const document = fromRecord(record);
    return document && { id, savedAt: Number(record?.savedAt) || 0, document };
  }

  fileAtKey(key: string | null): SavedFile | undefined {
    return key?.startsWith(FILE) ? this.file(key.slice(FILE.length)) : undefined;
  }

  /** False when the browser has no room or forbids it. What was saved before is then still there. */
  save(id: string, document: Document): boolean {
    // Merely to try, with a file that no browser has room for, would hold the page up.
    if (sizeOf(document) > MAX_SAVED_LENGTH) return false;
    return this.#storage.write(FILE + id, { savedAt: Date.now(), ...toRecord(document) });
  }

  remove(id: string): void {
    this.#storage.remove(FILE + id);
  }

  /** The unchanged example or lesson that was open last, for a reload to come back to. */
  draft(): Document | undefined {
    return fromRecord(this.#storage.read(DRAFT));
  }

  keepDraft(document: Document): void {
    this.#storage.write(DRAFT, toRecord(document));
  }

  /** `untitled.c`, or if a saved file has that name, `untitled-2.c` and so on. */
  unusedName(wanted: string): string {
    const taken = new Set(this.list().map(({ document }) => document.name));
    return unusedName(wanted, (name) => taken.has(name));
  }
}

export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = wanted.replace(/(?=\.|$)/, `-${number}`);
  return name;
}

export const savedFiles = new SavedFiles(browserStorage);

import type { Document } from './document.ts';
import { fromRecord, isObject, toRecord } from './record.ts';

const VERSION = 1;
const MAX_SAVED_LENGTH = 4e6;
const FILE = 'oisc:file:';
const DRAFT = 'oisc:draft';
const SETTING = 'oisc:setting:';

export interface SavedFile {
  readonly id: string;
  readonly savedAt: number;
  readonly document: Document;
}

/**
 * Saved work. Each file has a key of its own, so two tabs never write over each other's files, and a
 * record that cannot be read, being damaged or of a later version, is left as it is.
 */
export class Shelf {
  readonly #storage: () => Storage;

  /** Takes a function, since a browser that forbids storage throws on the mere mention of it. */
  constructor(storage: () => Storage) {
    this.#storage = storage;
  }

  /** The latest first. */
  list(): SavedFile[] {
    const keys = this.#attempt((storage) =>
      Array.from({ length: storage.length }, (_, index) => storage.key(index)),
    );
    return (keys ?? [])
      .flatMap((key) => this.fileAtKey(key) ?? [])
      .toSorted((a, b) => b.savedAt - a.savedAt);
  }

  file(id: string): SavedFile | undefined {
    const record = this.#read(FILE + id);
    const document = fromRecord(record);
    return document && { id, savedAt: Number(record?.savedAt) || 0, document };
  }

  fileAtKey(key: string | null): SavedFile | undefined {
    return key?.startsWith(FILE) ? this.file(key.slice(FILE.length)) : undefined;
  }

  /** False when the browser has no room or forbids it. What was saved before is then still there. */
  save(id: string, document: Document): boolean {
    // Merely to try, with a file that no browser has room for, would hold the page up.
    if (document.content.length > MAX_SAVED_LENGTH) return false;
    return this.#write(FILE + id, { savedAt: Date.now(), ...toRecord(document) });
  }

  remove(id: string): void {
    this.#attempt((storage) => storage.removeItem(FILE + id));
  }

  /** The unchanged example or lesson that was open last, for a reload to come back to. */
  draft(): Document | undefined {
    return fromRecord(this.#read(DRAFT));
  }

  keepDraft(document: Document): void {
    this.#write(DRAFT, toRecord(document));
  }

  setting(name: string): string | undefined {
    const value = this.#read(SETTING + name)?.value;
    return typeof value === 'string' ? value : undefined;
  }

  setSetting(name: string, value: string): void {
    this.#write(SETTING + name, { value });
  }

  #read(key: string): Record<string, unknown> | undefined {
    const record = this.#attempt((storage): unknown => JSON.parse(storage.getItem(key) ?? 'null'));
    return isObject(record) && record.version === VERSION ? record : undefined;
  }

  #write(key: string, record: object): boolean {
    const written = this.#attempt((storage) => {
      storage.setItem(key, JSON.stringify({ version: VERSION, ...record }));
      return true;
    });
    return written ?? false;
  }

  #attempt<T>(action: (storage: Storage) => T): T | undefined {
    try {
      return action(this.#storage());
    } catch {
      return undefined;
    }
  }
}

export const shelf = new Shelf(() => localStorage);

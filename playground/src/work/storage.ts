import { isObject } from './record.ts';

const VERSION = 1;

/**
 * The browser's `localStorage`, as JSON records that carry a version. A record that cannot be read,
 * being damaged or of a later version, counts as absent and is left as it is. Nothing here throws.
 */
export class RecordStorage {
  readonly #storage: () => Storage;

  /** Takes a function, since a browser that forbids storage throws on the mere mention of it. */
  constructor(storage: () => Storage) {
    this.#storage = storage;
  }

  keys(): string[] {
    const keys = this.#attempt((storage) =>
      Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? ''),
    );
    return keys ?? [];
  }

  read(key: string): Record<string, unknown> | undefined {
    const record = this.#attempt((storage): unknown => JSON.parse(storage.getItem(key) ?? 'null'));
    return isObject(record) && record.version === VERSION ? record : undefined;
  }

  /** False when the browser has no room or forbids it. What was there before is then still there. */
  write(key: string, record: object): boolean {
    const written = this.#attempt((storage) => {
      storage.setItem(key, JSON.stringify({ version: VERSION, ...record }));
      return true;
    });
    return written ?? false;
  }

  remove(key: string): void {
    this.#attempt((storage) => storage.removeItem(key));
  }

  #attempt<T>(action: (storage: Storage) => T): T | undefined {
    try {
      return action(this.#storage());
    } catch {
      return undefined;
    }
  }
}

export const browserStorage = new RecordStorage(() => localStorage);

import { expect, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import { SavedFiles } from '../../playground/src/work/saved-files.ts';
import { RecordStorage } from '../../playground/src/work/storage.ts';

/** As much of a browser's storage as the playground uses. */
function storageWithRoom(room) {
  const items = new Map();
  return {
    items,
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()][index] ?? null,
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, value) {
      if (value.length > room) throw new Error('QuotaExceededError');
      items.set(key, value);
    },
  };
}

const filesIn = (storage) => new SavedFiles(new RecordStorage(storage));
const hello = newDocument('hello.bbj', '0 0 -1');

test('each file is a record of its own, with a version', () => {
  const storage = storageWithRoom(1000);
  const files = filesIn(() => storage);
  files.save('a', hello);
  files.save('b', { ...hello, name: 'other.bbj' });
  expect(JSON.parse(storage.items.get('oisc:file:a'))).toMatchObject({
    version: 1,
    text: '0 0 -1',
  });
  files.remove('b');
  expect(files.list()).toMatchObject([{ id: 'a', document: hello }]);
});

test('a damaged record, or one of a later version, is passed over and kept', () => {
  const storage = storageWithRoom(1000);
  storage.setItem('oisc:file:damaged', '{"version":1,');
  storage.setItem('oisc:file:later', '{"version":2,"name":"a.bbj","text":""}');
  const files = filesIn(() => storage);
  files.save('a', hello);
  expect(files.list().map(({ id }) => id)).toEqual(['a']);
  expect(storage.length).toBe(3);
});

test('a save that finds no room says so, and leaves the last one', () => {
  const storage = storageWithRoom(1000);
  const files = filesIn(() => storage);
  expect(files.save('a', hello)).toBe(true);
  expect(files.save('a', { ...hello, content: '#'.repeat(1000) })).toBe(false);
  expect(files.file('a').document).toEqual(hello);
});

test('a browser that forbids storage has no saved files', () => {
  const files = filesIn(() => {
    throw new Error('SecurityError');
  });
  expect([files.list(), files.draft(), files.save('a', hello)]).toEqual([[], undefined, false]);
});

test('a new file gets a name that no saved file has', () => {
  const storage = storageWithRoom(1000);
  const files = filesIn(() => storage);
  for (const id of ['a', 'b', 'c']) files.save(id, newDocument(files.unusedName('new.c'), ''));
  const names = files.list().map(({ document }) => document.name);
  expect(names.toSorted()).toEqual(['new-2.c', 'new-3.c', 'new.c']);
});

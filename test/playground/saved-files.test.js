import { expect, test } from 'vitest';
import { newDocument } from '../../playground/src/work/document.ts';
import { Shelf } from '../../playground/src/work/saved-files.ts';

/** As much of a browser's storage as the shelf uses. */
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

const hello = newDocument('hello.bbj', '0 0 -1');

test('each file is a record of its own, with a version', () => {
  const storage = storageWithRoom(1000);
  const shelf = new Shelf(() => storage);
  shelf.save('a', hello);
  shelf.save('b', { ...hello, name: 'other.bbj' });
  expect(JSON.parse(storage.items.get('oisc:file:a'))).toMatchObject({
    version: 1,
    text: '0 0 -1',
  });
  shelf.remove('b');
  expect(shelf.list()).toMatchObject([{ id: 'a', document: hello }]);
});

test('a damaged record, or one of a later version, is passed over and kept', () => {
  const storage = storageWithRoom(1000);
  storage.setItem('oisc:file:damaged', '{"version":1,');
  storage.setItem('oisc:file:later', '{"version":2,"name":"a.bbj","text":""}');
  const shelf = new Shelf(() => storage);
  shelf.save('a', hello);
  expect(shelf.list().map(({ id }) => id)).toEqual(['a']);
  expect(storage.length).toBe(3);
});

test('a save that finds no room says so, and leaves the last one', () => {
  const storage = storageWithRoom(1000);
  const shelf = new Shelf(() => storage);
  expect(shelf.save('a', hello)).toBe(true);
  expect(shelf.save('a', { ...hello, content: '#'.repeat(1000) })).toBe(false);
  expect(shelf.file('a').document).toEqual(hello);
});

test('a browser that forbids storage has an empty shelf', () => {
  const shelf = new Shelf(() => {
    throw new Error('SecurityError');
  });
  expect([shelf.list(), shelf.draft(), shelf.save('a', hello)]).toEqual([[], undefined, false]);
});

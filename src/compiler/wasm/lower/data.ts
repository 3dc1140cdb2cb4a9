// Constant data, as storage for the runtime to read.
import { newStorage, type Cell, type Storage } from '../../ir/ir.ts';

/** Four bytes to a word, lowest first, padded with zeros. */
export function packBytes(bytes: Uint8Array): Int32Array {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  for (let at = 0; at < bytes.length; at++) words[at >> 2] |= bytes[at] << (8 * (at & 3));
  return words;
}

export function setWords(storage: Storage, words: ArrayLike<number>): void {
  for (let at = 0; at < words.length; at++)
    if (words[at] !== 0) storage.initial.set(at, { value: BigInt(words[at]), terms: [] });
}

/** An array that pointers may reach. Any words past `words` start as zeros. */
export function newArray(name: string, words: ArrayLike<number>, size = words.length): Storage {
  const storage = newStorage(name, Math.max(size, 1), { addressTaken: true });
  setWords(storage, words);
  return storage;
}

/** A word that lasts the whole run, and that no pointer reaches. */
export function newCell(name: string, value = 0): Cell {
  const storage = newStorage(name, 1);
  setWords(storage, [value]);
  return { kind: 'cell', storage, offset: 0 };
}

/** Text as the runtime's C holds it: a byte to a word, and a final zero. */
export function wordsOfText(text: string): number[] {
  return [...new TextEncoder().encode(text), 0];
}

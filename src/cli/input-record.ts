import type { Machine } from '../engine/machine.ts';

/** More than this is not worth the memory. The report on a fault then does without a replay. */
const MAX_BYTES = 2 ** 24;
/** Roughly what an array costs besides its bytes. Under --keys, most hold only one. */
const BYTES_PER_CHUNK = 128;
const FIRST_BYTES = 4096;

/** What a program was given to read, kept so that its run can be repeated and explained. */
export class InputRecord {
  /** The start of the input. Undefined if the program never asked for any. */
  start: Uint8Array | undefined;
  readonly #chunks: Uint8Array[] = [];
  #bytes = 0;

  get isWhole(): boolean {
    return this.#bytes <= MAX_BYTES;
  }

  /** An empty chunk is the end of input. */
  add(chunk: Uint8Array): void {
    this.start ??= chunk.slice(0, FIRST_BYTES);
    this.#bytes += chunk.length + BYTES_PER_CHUNK;
    if (this.isWhole) this.#chunks.push(new Uint8Array(chunk));
    else this.#chunks.length = 0;
  }

  replayInto(machine: Machine): void {
    for (const chunk of this.#chunks) supply(machine, chunk);
  }
}

export function supply(machine: Machine, chunk: Uint8Array): void {
  if (chunk.length === 0) machine.endInput();
  else machine.supplyInput(chunk);
}

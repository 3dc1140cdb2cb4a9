import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Target } from '../machines/target.ts';
import { compact } from './interpreter/arithmetic.ts';
import { MachineFault } from './fault.ts';

/** How the outside world spells what a machine reads and writes. `bits` is the digits 0 and 1. */
export type IoFormat = 'bytes' | 'decimal' | 'bits';

/** A byte or a number, or the fault that reading it will raise. */
type Item = number | bigint | MachineFault;

const MAX_TOKEN_LENGTH = 100_000;
/** Among parsed numbers, this stands for an item that 32 bits cannot hold. */
const ELSEWHERE = -(2 ** 31);

/** Turns the bytes that arrive into the units that `input` yields: bits, bytes or whole words. */
export class Input {
  /** Units read so far. */
  position = 0;
  /** Whether the last `read` met the end of input. */
  hasMetEnd = false;
  /** Rises whenever what lies ahead may have changed, so that a copy of it can be renewed. */
  revision = 0;
  /** A typed array, because V8 aborts when an ordinary one passes about 110 million entries. */
  #items: Uint8Array | Int32Array;
  #count = 0;
  /** The items that stand as `ELSEWHERE`, by their number from the start of input. */
  readonly #unusual = new Map<number, Item>();
  #discarded = 0;
  #token = '';
  #ended = false;
  /** No machine reads past a faulty item, so nothing after it is kept. */
  #isCutShort = false;
  readonly #format: IoFormat;
  readonly #keep: boolean;
  readonly #unitsPerItem: number;
  readonly #itemBits: number;
  readonly #parseOwn: ((token: string) => bigint) | undefined;

  /** With `parseOwn`, the input is numbers in a machine's own spelling. */
  constructor(
    target: Target,
    format: IoFormat,
    keep: boolean,
    parseOwn?: (token: string) => bigint,
  ) {
    const carriesBits = target.definition.io === 'bit';
    this.#format = parseOwn ? 'decimal' : format;
    this.#items = this.#allocate(0);
    this.#parseOwn = parseOwn;
    this.#keep = keep;
    this.#unitsPerItem = carriesBits && format !== 'bits' ? 8 : 1;
    this.#itemBits = carriesBits ? 8 : target.wordSize;
  }

  supply(bytes: Uint8Array): void {
    this.revision++;
    if (!this.#keep) this.#discardRead();
    if (this.#format === 'bytes') {
      this.#reserve(bytes.length);
      this.#items.set(bytes, this.#count);
      this.#count += bytes.length;
      return;
    }
    for (let at = 0; at < bytes.length && !this.#isCutShort; at++) {
      if (bytes[at] <= 0x20) this.#endToken();
      else if (this.#token.length < MAX_TOKEN_LENGTH) this.#token += String.fromCharCode(bytes[at]);
      if (this.#format === 'bits') this.#endToken();
    }
  }

  takeBack(items: number): void {
    const begun = Math.ceil(this.position / this.#unitsPerItem) - this.#discarded;
    const count = Math.max(begun, this.#count - items);
    if (count < this.#count) this.#isCutShort = false;
    this.#count = count;
    this.revision++;
  }

  end(): void {
    this.#endToken();
    this.#ended = true;
    this.revision++;
  }

  /** The unit this far ahead. It is undefined if it has not arrived, or cannot be read. */
  peek(ahead: number): number | bigint | undefined {
    const item = this.#itemAt(ahead);
    if (item === undefined || item instanceof MachineFault) return undefined;
    if (this.#unitsPerItem === 1) return item;
    return (Number(item) >> ((this.position + ahead) % 8)) & 1;
  }

  /** Whether the end of input lies no further ahead than this. */
  endsWithin(ahead: number): boolean {
    return this.#ended && this.#itemAt(ahead) === undefined;
  }

  advance(units: number): void {
    const available = (this.#discarded + this.#count) * this.#unitsPerItem;
    this.position = Math.min(this.position + units, available);
  }

  /** The next unit, -1 at the end, or undefined when the machine has to wait. */
  read(): number | bigint | undefined {
    const item = this.#itemAt(0);
    if (item instanceof MachineFault) throw item;
    if (item === undefined && !this.#ended) return undefined;
    const unit = this.peek(0) ?? -1;
    this.hasMetEnd = item === undefined;
    this.advance(1);
    return unit;
  }

  /** Goes back, or forward again, to an earlier `position`. */
  seek(position: number): void {
    if (position < this.#discarded * this.#unitsPerItem) {
      throw new RangeError('that input is gone: make the machine with keepInput to rewind it');
    }
    this.position = position;
  }

  #itemAt(ahead: number): Item | undefined {
    const number = Math.floor((this.position + ahead) / this.#unitsPerItem);
    if (number - this.#discarded >= this.#count) return undefined;
    const item = this.#items[number - this.#discarded];
    return item === ELSEWHERE ? this.#unusual.get(number) : item;
  }

  #allocate(length: number): Uint8Array | Int32Array {
    return this.#format === 'bytes' ? new Uint8Array(length) : new Int32Array(length);
  }

  #reserve(more: number): void {
    if (this.#count + more <= this.#items.length) return;
    const items = this.#allocate(Math.max(this.#count + more, this.#count * 2));
    items.set(this.#items);
    this.#items = items;
  }

  #discardRead(): void {
    const read = Math.floor(this.position / this.#unitsPerItem) - this.#discarded;
    if (read * 2 < this.#count) return;
    this.#items.copyWithin(0, read, this.#count);
    this.#count -= read;
    this.#discarded += read;
    for (const number of this.#unusual.keys())
      if (number < this.#discarded) this.#unusual.delete(number);
  }

  #endToken(): void {
    if (this.#token === '') return;
    const item = this.#parse(this.#token);
    const isSmall = typeof item === 'number' && item !== ELSEWHERE;
    this.#token = '';
    this.#isCutShort = item instanceof MachineFault;
    if (!isSmall) this.#unusual.set(this.#discarded + this.#count, item);
    this.#reserve(1);
    this.#items[this.#count++] = isSmall ? item : ELSEWHERE;
  }

  #parse(token: string): Item {
    const refuse = (problem: string): MachineFault =>
      new MachineFault(`the input ${JSON.stringify(token.slice(0, 40))} ${problem}`);
    try {
      if (this.#parseOwn) return this.#parseOwn(token);
    } catch (error) {
      if (error instanceof DiagnosticError) return new MachineFault(`the input ${error.message}`);
      throw error;
    }
    if (this.#format === 'bits')
      return /^[01]$/.test(token) ? Number(token) : refuse('is not 0 or 1');
    if (!/^[-+]?\d+$/.test(token)) return refuse('is not a decimal number');
    if (token.length >= MAX_TOKEN_LENGTH) return refuse('is too long');
    const value = BigInt(token);
    const bits = this.#itemBits;
    if (!Number.isFinite(bits)) return compact(value);
    if (value !== BigInt.asIntN(bits, value) && value !== BigInt.asUintN(bits, value)) {
      return refuse(`does not fit in ${bits} bits`);
    }
    return compact(BigInt.asIntN(bits, value));
  }
}

import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Target } from '../machines/target.ts';
import { MachineFault } from './fault.ts';

/** How the outside world spells what a machine reads and writes. `bits` is the digits 0 and 1. */
export type IoFormat = 'bytes' | 'decimal' | 'bits';

/** A byte or a number, or the fault that reading it will raise. */
type Item = number | bigint | MachineFault;

const MAX_TOKEN_LENGTH = 100_000;

/** Turns the bytes that arrive into the units that `input` yields: bits, bytes or whole words. */
export class Input {
  /** Units read so far. */
  position = 0;
  /** Whether the last `read` met the end of input. */
  hasMetEnd = false;
  #items: Item[] = [];
  #discarded = 0;
  #token = '';
  #ended = false;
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
    this.#parseOwn = parseOwn;
    this.#keep = keep;
    this.#unitsPerItem = carriesBits && format !== 'bits' ? 8 : 1;
    this.#itemBits = carriesBits ? 8 : target.wordSize;
  }

  supply(bytes: Uint8Array): void {
    if (!this.#keep) this.#discardRead();
    for (const byte of bytes) {
      if (this.#format === 'bytes') this.#items.push(byte);
      else if (byte <= 0x20) this.#endToken();
      else if (this.#token.length < MAX_TOKEN_LENGTH) this.#token += String.fromCharCode(byte);
      if (this.#format === 'bits') this.#endToken();
    }
  }

  takeBack(items: number): void {
    const begun = Math.ceil(this.position / this.#unitsPerItem) - this.#discarded;
    this.#items.length = Math.max(begun, this.#items.length - items);
  }

  end(): void {
    this.#endToken();
    this.#ended = true;
  }

  /** Whether the unit this far ahead can be read now, if only as the end of input. */
  isReady(ahead: number): boolean {
    const item = this.#itemAt(ahead);
    return item === undefined ? this.#ended : !(item instanceof MachineFault);
  }

  /** A unit that is ready, or -1 at the end. */
  peek(ahead: number): number | bigint {
    const item = this.#itemAt(ahead) as number | bigint | undefined;
    if (item === undefined) return -1;
    if (this.#unitsPerItem === 1) return item;
    return (Number(item) >> ((this.position + ahead) % 8)) & 1;
  }

  advance(units: number): void {
    const available = (this.#discarded + this.#items.length) * this.#unitsPerItem;
    this.position = Math.min(this.position + units, available);
  }

  /** The next unit, -1 at the end, or undefined when the machine has to wait. */
  read(): number | bigint | undefined {
    const item = this.#itemAt(0);
    if (item instanceof MachineFault) throw item;
    if (!this.isReady(0)) return undefined;
    this.hasMetEnd = item === undefined;
    const unit = this.peek(0);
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
    return this.#items[Math.floor((this.position + ahead) / this.#unitsPerItem) - this.#discarded];
  }

  #discardRead(): void {
    const read = Math.floor(this.position / this.#unitsPerItem) - this.#discarded;
    if (read * 2 < this.#items.length) return;
    this.#items = this.#items.slice(read);
    this.#discarded += read;
  }

  #endToken(): void {
    if (this.#token !== '') this.#items.push(this.#parse(this.#token));
    this.#token = '';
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
    if (!Number.isFinite(bits)) return value;
    if (value !== BigInt.asIntN(bits, value) && value !== BigInt.asUintN(bits, value)) {
      return refuse(`does not fit in ${bits} bits`);
    }
    return bits > 32 ? BigInt.asIntN(bits, value) : Number(BigInt.asIntN(bits, value));
  }
}

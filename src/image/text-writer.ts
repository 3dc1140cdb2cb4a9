import type { Cells } from './image.ts';

const PIECE_BYTES = 2 ** 16;
/** A sign and ten digits, or 32 binary digits. */
const LONGEST_NUMBER = 32;
const [MINUS, ZERO] = ['-', '0'].map((character) => character.charCodeAt(0));
const DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

/** What a format writes: an image's cells, or one byte lane of them. */
export interface Contents {
  readonly cells: Cells;
  readonly cellBits: number;
  /** The cells on one line. Without it, the format chooses. */
  readonly perLine: number | undefined;
  readonly cellsPerInstruction: number;
}

/** Writes ASCII straight into bytes. A string for each word would take ten times as long. */
export class TextWriter {
  readonly #pieces: Uint8Array[] = [];
  #piece = new Uint8Array(PIECE_BYTES);
  #length = 0;

  text(text: string): void {
    for (let at = 0; at < text.length; at++) {
      if (this.#length === PIECE_BYTES) this.#startPiece();
      this.#piece[this.#length++] = text.charCodeAt(at);
    }
  }

  decimal(cell: number | bigint): void {
    if (typeof cell === 'bigint' || cell === -(2 ** 31)) return this.text(String(cell));
    if (this.#length > PIECE_BYTES - LONGEST_NUMBER) this.#startPiece();
    const piece = this.#piece;
    if (cell < 0) piece[this.#length++] = MINUS;
    let rest = Math.abs(cell) | 0;
    let at = this.#length + 1;
    for (let power = 10; power <= rest; power *= 10) at++;
    this.#length = at;
    do {
      const tens = (rest / 10) | 0;
      piece[--at] = ZERO + rest - tens * 10;
      rest = tens;
    } while (rest > 0);
  }

  /** The low `bits` of a cell in hex, or with one bit to a digit in binary, highest digit first. */
  digits(cell: number | bigint, bits: number, digitBits: 1 | 4 = 4): void {
    if (typeof cell === 'bigint') {
      this.digits(Number(BigInt.asIntN(32, cell >> 32n)), bits - 32, digitBits);
      return this.digits(Number(BigInt.asIntN(32, cell)), 32, digitBits);
    }
    if (this.#length > PIECE_BYTES - LONGEST_NUMBER) this.#startPiece();
    for (let shift = bits - digitBits; shift >= 0; shift -= digitBits) {
      this.#piece[this.#length++] = DIGITS[(cell >> shift) & ((1 << digitBits) - 1)];
    }
  }

  finish(): Uint8Array {
    this.#startPiece();
    return joinBytes(this.#pieces);
  }

  #startPiece(): void {
    this.#pieces.push(this.#piece.subarray(0, this.#length));
    this.#piece = new Uint8Array(PIECE_BYTES);
    this.#length = 0;
  }
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

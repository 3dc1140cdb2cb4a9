// The Memory Initialization File of Quartus:
//
//   WIDTH = 16; DEPTH = 4; ADDRESS_RADIX = HEX; DATA_RADIX = HEX;   -- a comment, as is % this %
//   CONTENT BEGIN  0 : 0001 0002;  [2..3] : 0;  END;
import { setting } from '../../diagnostics/settings.ts';
import { blanked, tokensOf, type ImageBuilder, type Radix, type Token } from '../builder.ts';
import { TextWriter, type Contents } from '../text-writer.ts';

const COMMENT = /--.*|%[^%]*%/g;
const TOKEN = /[-+]?\w+|\.\.|\S/g;
const RADIXES = new Map<string, Radix>([
  ['BIN', 2],
  ['OCT', 8],
  ['DEC', 10],
  ['UNS', 10],
  ['HEX', 16],
]);

export function isMif(start: string): boolean {
  return /^\s*(?:WIDTH|DEPTH|(?:ADDRESS|DATA)_RADIX)\s*=[^]*\bCONTENT\s+BEGIN\b/i.test(
    start.replaceAll(COMMENT, ' '),
  );
}

/** The width of a cell, from the start of a file. */
export function widthOfMif(start: string): number | undefined {
  const width = /\bWIDTH\s*=\s*(\d{1,3})\s*;/i.exec(start.replaceAll(COMMENT, ' '));
  return width ? Number(width[1]) : undefined;
}

export function readMif(image: ImageBuilder): void {
  new MifReader(image).read();
}

class MifReader {
  readonly #image: ImageBuilder;
  readonly #tokens: Iterator<Token, void>;
  #token: Token = { text: '', start: 0, end: 0 };
  #addressRadix: Radix = 16;
  #dataRadix: Radix = 16;
  #depth: number | undefined;
  /** The cells that ranges have filled. They may overlap, so the size of the image is no bound. */
  #filled = 0;

  constructor(image: ImageBuilder) {
    this.#image = image;
    this.#tokens = tokensOf(image.file.text.replaceAll(COMMENT, blanked), TOKEN);
    this.#take();
  }

  read(): void {
    while (!this.#isAt('CONTENT')) this.#readSetting();
    const depth = this.#depth ?? this.#refuse("'DEPTH = N;' before this");
    this.#image.extendTo(depth);
    this.#expect('CONTENT');
    this.#expect('BEGIN');
    while (!this.#isAt('END')) this.#readEntry(depth);
  }

  #readSetting(): void {
    const image = this.#image;
    const name = this.#token.text.toUpperCase();
    if (!['WIDTH', 'DEPTH', 'ADDRESS_RADIX', 'DATA_RADIX'].includes(name)) {
      this.#refuse('WIDTH, DEPTH, ADDRESS_RADIX, DATA_RADIX or CONTENT');
    }
    this.#take();
    this.#expect('=');
    if (name === 'ADDRESS_RADIX') this.#addressRadix = this.#radix();
    else if (name === 'DATA_RADIX') this.#dataRadix = this.#radix();
    else if (name === 'DEPTH') this.#depth = this.#count(10);
    else {
      const [token, width] = [this.#token, this.#count(10)];
      if (width !== image.target.cellBits) {
        image.refuse(
          token,
          `the file has words of ${width} bits, but the machine's cells have ${image.target.cellBits}`,
          `choose the word size with ${setting('wordSize')}`,
        );
      }
    }
    this.#expect(';');
  }

  /** `A : D1 D2;` fills cells from A on, and `[A..B] : D1 D2;` repeats its words from A to B. */
  #readEntry(depth: number): void {
    const image = this.#image;
    const { start } = this.#token;
    const isRange = this.#accept('[');
    const first = this.#count(this.#addressRadix);
    let last: number | undefined;
    if (isRange) {
      this.#expect('..');
      last = this.#count(this.#addressRadix);
      this.#expect(']');
    }
    this.#expect(':');
    const words: bigint[] = [];
    do {
      if (!/\w/.test(this.#token.text) || this.#isAt('END')) this.#refuse("a word or ';'");
      words.push(image.word(this.#take(), this.#dataRadix));
    } while (!this.#isAt(';'));
    const span = { start, end: this.#take().end };

    last ??= first + words.length - 1;
    if (last < first) return image.report(span, 'this range ends before it starts');
    if (last >= depth) return image.report(span, `this goes past the DEPTH of ${depth} words`);
    this.#filled += last - first + 1;
    if (this.#filled > 2 * image.maxCells) image.refuse(span, 'too many ranges overlap');
    image.address = first;
    if (words.length === 1) image.put(words[0], last - first + 1);
    else for (let at = 0; at <= last - first; at++) image.put(words[at % words.length]);
  }

  #radix(): Radix {
    const radix = RADIXES.get(this.#token.text.toUpperCase());
    if (radix === undefined) this.#refuse('BIN, OCT, DEC, UNS or HEX');
    this.#take();
    return radix;
  }

  #count(radix: Radix): number {
    if (!/^\w/.test(this.#token.text)) this.#refuse('a number');
    return Number(this.#image.number(this.#take(), radix) ?? 0);
  }

  #isAt(text: string): boolean {
    return this.#token.text.toUpperCase() === text;
  }

  #accept(text: string): boolean {
    const isThere = this.#isAt(text);
    if (isThere) this.#take();
    return isThere;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#refuse(`'${text}'`);
  }

  #take(): Token {
    const token = this.#token;
    this.#token = this.#tokens.next().value ?? { text: '', start: token.end, end: token.end };
    return token;
  }

  #refuse(wanted: string): never {
    const isAtEnd = this.#token.text === '';
    const message = isAtEnd ? "the file ends before its 'END;'" : `a MIF file needs ${wanted}`;
    return this.#image.refuse(this.#token, message);
  }
}

export function writeMif({ cells, cellBits, perLine = 1 }: Contents): Uint8Array {
  const writer = new TextWriter();
  writer.text(`WIDTH = ${cellBits};\nDEPTH = ${cells.length};\n`);
  writer.text('ADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n');
  const addressBits = 4 * Math.max(0, cells.length - 1).toString(16).length;
  for (let start = 0; start < cells.length; start += perLine) {
    writer.digits(start, addressBits);
    writer.text(' :');
    for (let at = start; at < Math.min(start + perLine, cells.length); at++) {
      writer.text(' ');
      writer.digits(cells[at], cellBits);
    }
    writer.text(';\n');
  }
  writer.text('END;\n');
  return writer.finish();
}

// The formats that are a plain list of numbers: `decimal`, and `binary` and `readmemh`, which are
// what Verilog's $readmemb and $readmemh read.
import { blanked, parseNumber, type ImageBuilder, type Token } from '../builder.ts';
import { checkImageSize } from '../size-limit.ts';
import { TextWriter, type Contents } from '../text-writer.ts';
import { ImageTokens } from '../tokens.ts';

export type ListRadix = 2 | 10 | 16;

/** Comments of our own are matched too, so that a `/*` inside one opens nothing. */
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)|# .*/g;
/** Verilog's digits for a bit that is unknown or not driven. */
const UNKNOWN_DIGIT = /[xz?]/gi;

const isPortName = (text: string): boolean => text === '#IN' || text === '#OUT';

/** Whether a token is a word of a decimal image, whatever the word size. */
export function isDecimalWord(tokens: ImageTokens): boolean {
  if (!Number.isNaN(tokens.value)) return true;
  return isPortName(tokens.text) || parseNumber(tokens.text, 10) !== undefined;
}

export function readNumbers(image: ImageBuilder, radix: ListRadix): void {
  const text = radix === 10 ? image.file.text : withoutVerilogComments(image);
  refuseIfOversized(text, image);
  let firstUnknown: Token | undefined;

  for (const tokens = new ImageTokens(text); tokens.next();) {
    if (tokens.commas > 1) {
      image.report(tokens, 'a word is missing between the commas before this one');
    } else if (radix === 10 && !Number.isNaN(tokens.value)) {
      if (image.fits(tokens.value, tokens)) image.put(tokens.value);
    } else {
      const token = { text: tokens.text, start: tokens.start, end: tokens.end };
      if (token.text.startsWith('#')) readName(image, token);
      else if (radix === 10) image.put(image.word(token, radix));
      else if (token.text.startsWith('@')) readAddress(image, token);
      else {
        const digits = plainDigits(token, radix);
        if (digits.text !== token.text && /[xz?]/i.test(token.text)) firstUnknown ??= token;
        image.put(image.word(digits, radix));
      }
    }
  }
  if (firstUnknown) image.warn(firstUnknown, "the digits 'x' and 'z' are read as 0");
}

/** Where the length leaves a doubt, counting refuses an oversized image before it takes memory. */
function refuseIfOversized(text: string, { file, maxCells }: ImageBuilder): void {
  if (text.length < 2 * maxCells) return;
  let count = 0;
  for (const tokens = new ImageTokens(text); tokens.next();) {
    if (text[tokens.start] !== '@') checkImageSize(++count, file.name, maxCells);
  }
}

function withoutVerilogComments(image: ImageBuilder): string {
  return image.file.text.replaceAll(COMMENT, (comment, start: number) => {
    if (comment.startsWith('/*') && !comment.slice(2).endsWith('*/')) {
      image.report({ start, end: start + 2 }, "this comment has no '*/' to close it");
    }
    return comment.startsWith('#') ? comment : blanked(comment);
  });
}

/** The token without its `_`, and with 0 for its unknown digits, if that makes it a number. */
function plainDigits(token: Token, radix: ListRadix): Token {
  // `0x1f` is C's way to write 31, and is far likelier to be meant so than as an unknown digit.
  if (/^_|^0x[\da-f]+$/i.test(token.text)) return token;
  const text = token.text.replaceAll('_', '').replaceAll(UNKNOWN_DIGIT, '0');
  return parseNumber(text, radix) === undefined ? token : { ...token, text };
}

function readAddress(image: ImageBuilder, token: Token): void {
  const address = parseNumber(token.text.slice(1).replaceAll('_', ''), 16);
  if (address !== undefined) image.address = Number(address);
  else image.report(token, `'${token.text}' is not an address`, "write hex digits after the '@'");
}

/** Mazonka's sqasm writes `#` and the name for a name that the program does not define. */
function readName(image: ImageBuilder, token: Token): void {
  if (isPortName(token.text)) {
    const { definition, symbols } = image.target;
    const name = token.text.slice(1);
    const isMovable = Object.values(definition.options ?? {}).some(({ symbol }) => symbol === name);
    return image.put(isMovable ? symbols[name] : -1);
  }
  image.report(
    token,
    `'${token.text}' is a name that the image's assembler could not resolve`,
    "only #IN and #OUT have a meaning; if this is a comment, put a blank after the '#'",
  );
}

export function writeNumbers(contents: Contents, radix: ListRadix): Uint8Array {
  const { cells, cellBits, perLine = contents.cellsPerInstruction } = contents;
  const writer = new TextWriter();
  for (let at = 0, column = 1; at < cells.length; at++, column++) {
    if (radix === 10) writer.decimal(cells[at]);
    else writer.digits(cells[at], cellBits, radix === 16 ? 4 : 1);
    if (column === perLine || at + 1 === cells.length) column = 0;
    writer.text(column === 0 ? '\n' : ' ');
  }
  return writer.finish();
}

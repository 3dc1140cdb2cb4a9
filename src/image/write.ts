import { UsageError } from '../diagnostics/diagnostic.ts';
import { writeCoe } from './codecs/coe.ts';
import { writeIntelHex } from './codecs/ihex.ts';
import { writeLogisim } from './codecs/logisim.ts';
import { writeMif } from './codecs/mif.ts';
import { writeNumbers } from './codecs/numbers.ts';
import { writeRaw } from './codecs/raw.ts';
import { checkFormat, isBinaryFormat, type ImageFormat } from './formats.ts';
import { fitToMemory, type Image } from './image.ts';
import { laneOf } from './lanes.ts';
import type { Contents } from './text-writer.ts';

export { joinBytes } from './text-writer.ts';

export interface WriteImageOptions {
  /** The words on one line of a text format. The default is an instruction's, or the format's own. */
  readonly perLine?: number;
  /** Write only this byte of each word, as an image of bytes. Lane 0 is the lowest. */
  readonly lane?: number;
}

const WRITERS: Readonly<Record<ImageFormat, (contents: Contents) => Uint8Array>> = {
  decimal: (contents) => writeNumbers(contents, 10),
  binary: (contents) => writeNumbers(contents, 2),
  readmemh: (contents) => writeNumbers(contents, 16),
  raw: (contents) => writeRaw(contents, true),
  'raw-be': (contents) => writeRaw(contents, false),
  logisim: writeLogisim,
  ihex: writeIntelHex,
  mif: writeMif,
  coe: writeCoe,
};

/** The bytes of an image file. An image for a RAM of a known size is padded to that size. */
export function writeImage(
  image: Image,
  format: ImageFormat = 'decimal',
  { perLine, lane }: WriteImageOptions = {},
): Uint8Array {
  const { target } = image;
  const { cellBits, cellsPerInstruction, definition } = target;
  checkFormat(format, target);
  if (perLine !== undefined) checkPerLine(perLine, format, image);
  if (definition.words && lane === undefined) {
    const text = definition.words.writeImage({ ...image, cells: image.cells as bigint[] });
    return new TextEncoder().encode(text);
  }
  const whole = fitToMemory(image, 'the image');
  const contents = { cells: whole.cells, cellBits, perLine, cellsPerInstruction };
  return WRITERS[format](
    lane === undefined ? contents : { ...contents, cells: laneOf(whole, lane), cellBits: 8 },
  );
}

function checkPerLine(perLine: number, format: ImageFormat, { target }: Image): void {
  if (isBinaryFormat(format)) throw new UsageError(`the ${format} format has no lines`);
  if (target.definition.words) {
    throw new UsageError(`an image for ${target.definition.name} has lines of its own`);
  }
  if (!Number.isInteger(perLine) || perLine < 1) {
    throw new UsageError(`a line cannot hold ${perLine} words`, 'choose 1 or more');
  }
}

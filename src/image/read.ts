import { decodeText } from '../diagnostics/decode.ts';
import { fail, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Options } from '../machines/definition.ts';
import type { Target } from '../machines/target.ts';
import { ImageBuilder } from './builder.ts';
import { readCoe } from './codecs/coe.ts';
import { readIntelHex } from './codecs/ihex.ts';
import { readLogisim } from './codecs/logisim.ts';
import { readMif } from './codecs/mif.ts';
import { readNumbers } from './codecs/numbers.ts';
import { readPlainNumbers } from './codecs/plain-numbers.ts';
import { readRaw } from './codecs/raw.ts';
import { checkFormat, isBinaryFormat, type ImageFormat } from './formats.ts';
import type { Image } from './image.ts';
import { defaultMaxCells } from './size-limit.ts';

export interface ReadImageOptions {
  /** What messages call the file. */
  readonly name?: string;
  readonly format?: ImageFormat;
  readonly maxCells?: number;
  /** For an image with a header: the options that win over its own, and where its warnings go. */
  readonly options?: Options;
  readonly warn?: (warning: Diagnostic) => void;
}

const RADIXES = { decimal: 10, binary: 2, readmemh: 16 } as const;
const READERS = { logisim: readLogisim, ihex: readIntelHex, mif: readMif, coe: readCoe };

const isList = (format: ImageFormat): format is keyof typeof RADIXES => format in RADIXES;

/** Reads an image file. A word may be spelled signed or unsigned, but has to fit. */
export function readImage(
  content: Uint8Array | string,
  target: Target,
  settings: ReadImageOptions = {},
): Image {
  const { name = 'image', format = 'decimal', maxCells = defaultMaxCells(target) } = settings;
  const { options = {}, warn = () => undefined } = settings;
  checkFormat(format, target);
  const { words } = target.definition;
  if (words) return words.readImage(decodeText(content, name), target, { options, maxCells, warn });

  if (isBinaryFormat(format)) {
    if (typeof content === 'string') fail(`${name} is text, but a raw image is bytes`);
    const isLowestFirst = format === 'raw';
    return { target, cells: readRaw(content, target, { name, maxCells, isLowestFirst }) };
  }
  if (isList(format) && typeof content !== 'string') {
    const plain = readPlainNumbers(content, target, RADIXES[format], maxCells);
    if (plain) return { target, cells: plain.cells };
  }
  const image = new ImageBuilder(decodeText(content, name), target, maxCells, warn);
  if (isList(format)) readNumbers(image, RADIXES[format]);
  else READERS[format](image);
  return image.finish();
}

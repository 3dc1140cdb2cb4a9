// An image is memory's cells from address 0, and a format is one way to keep it in a file. read.ts
// and write.ts hand each format to its file in codecs/, which holds its reader and its writer.
import { UsageError } from '../diagnostics/diagnostic.ts';
import type { Target } from '../machines/target.ts';

export const IMAGE_FORMATS = [
  'decimal',
  'binary',
  'readmemh',
  'raw',
  'raw-be',
  'logisim',
  'ihex',
  'mif',
  'coe',
] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** The extension for a file in each format. Those of `binary` and `raw-be` do not imply the format. */
export const FORMAT_EXTENSIONS: Readonly<Record<ImageFormat, string>> = {
  decimal: '.txt',
  binary: '.txt',
  readmemh: '.hex',
  raw: '.bin',
  'raw-be': '.bin',
  logisim: '.logisim',
  ihex: '.ihex',
  mif: '.mif',
  coe: '.coe',
};

/** Whether a file in this format is bytes rather than text. */
export function isBinaryFormat(format: string | undefined): format is 'raw' | 'raw-be' {
  return format === 'raw' || format === 'raw-be';
}

export function checkFormat(format: ImageFormat, target: Target): void {
  if (!IMAGE_FORMATS.includes(format)) {
    throw new UsageError(
      `there is no image format '${format}'`,
      `choose one of ${IMAGE_FORMATS.join(', ')}`,
    );
  }
  if (format !== 'decimal' && !Number.isFinite(target.cellBits)) {
    throw new UsageError(
      `the ${format} format needs words of a fixed size`,
      'choose a word size, or the decimal format',
    );
  }
}

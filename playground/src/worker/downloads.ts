// Makes the files that download-formats.ts offers.
import { zipSync } from 'fflate';
import { formatListing } from '../../../src/assembler/layout/listing.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import { FORMAT_EXTENSIONS, type ImageFormat } from '../../../src/image/formats.ts';
import { laneCountOf, laneFileName } from '../../../src/image/lanes.ts';
import { writeImage } from '../../../src/image/write.ts';
import { extensionsOf, fileTypeOf } from '../../../src/program/file-types.ts';
import type { Program } from '../../../src/program/program.ts';
import type { DownloadFormat } from './download-formats.ts';

interface Subject {
  readonly program: Program;
  readonly machine: Machine;
  readonly output: Uint8Array;
}

export function makeDownload(
  format: DownloadFormat['format'],
  sourceName: string,
  { program, machine, output }: Subject,
): { name: string; content: Uint8Array | string } {
  const stem = sourceName.replace(/\.[^.]*$/, '');
  const { image } = program;
  switch (format) {
    case 'image':
      return {
        name: stem + imageExtension(program),
        content: writeImage(image, imageFormat(program)),
      };
    case 'listing':
      return { name: `${stem}.lst`, content: formatListing(program.assembly!) };
    case 'memory':
      return {
        name: `${stem}-memory${imageExtension(program)}`,
        content: writeImage(machine.dump(), imageFormat(program)),
      };
    case 'output':
      return { name: `${stem}.out`, content: output };
    case 'lanes': {
      const lanes = Array.from({ length: laneCountOf(image.target) }, (_, lane) => [
        laneFileName(`${stem}.bin`, lane),
        writeImage(image, 'raw', { lane }),
      ]);
      return { name: `${stem}-lanes.zip`, content: zipSync(Object.fromEntries(lanes)) };
    }
    default:
      return { name: stem + FORMAT_EXTENSIONS[format], content: writeImage(image, format) };
  }
}

/** The extension under which an image loads again as an image for its machine. */
function imageExtension({ image: { target } }: Program): string {
  const extensions = extensionsOf(target.definition.name).filter((extension) => {
    const { kind, usuallySource, wordSize, options = {} } = fileTypeOf(extension);
    const fits =
      (wordSize ?? target.wordSize) === target.wordSize &&
      Object.entries(options).every(([name, choice]) => target.options[name] === choice);
    return fits && !usuallySource && (kind === 'image' || kind === 'either');
  });
  return extensions.find((extension) => fileTypeOf(extension).kind === 'image') ?? extensions[0];
}

function imageFormat(program: Program): ImageFormat {
  return fileTypeOf(imageExtension(program)).format ?? 'decimal';
}

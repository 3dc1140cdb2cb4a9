// Makes the files that download-formats.ts offers.
import { zipSync } from 'fflate';
import { formatListing } from '../../../src/assembler/layout/listing.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import { FORMAT_EXTENSIONS, type ImageFormat } from '../../../src/image/formats.ts';
import { laneCountOf, laneFileName } from '../../../src/image/lanes.ts';
import { writeImage } from '../../../src/image/write.ts';
import { extensionsOf, fileTypeOf } from '../../../src/program/file-types.ts';
import type { Program } from '../../../src/program/program.ts';
import { filesOf, type Setup } from './build.ts';
import type { DownloadFormat } from './download-formats.ts';
import type { Source } from './source.ts';

interface Subject {
  readonly source: Source;
  readonly setup: Setup;
  readonly program: Program;
  readonly machine: Machine;
  readonly output: Uint8Array;
}

export async function makeDownload(
  format: DownloadFormat['format'],
  { source, setup, program, machine, output }: Subject,
): Promise<{ name: string; content: Uint8Array | string }> {
  const stem = source.name.replace(/\.[^.]*$/, '');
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
    case 'verilog': {
      const { verilogFiles } = await import('./verilog.ts');
      const files = await verilogFiles(filesOf(source), setup.options);
      return { name: `${stem}-verilog.zip`, content: zipSync(files) };
    }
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

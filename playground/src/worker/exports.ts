// What can be downloaded of a program and its run.
import type { Machine } from '../../../src/engine/machine.ts';
import type { ImageFormat } from '../../../src/image/formats.ts';
import { writeImage } from '../../../src/image/write.ts';
import { extensionsOf, fileTypeOf } from '../../../src/program/file-types.ts';
import type { Program } from '../../../src/program/program.ts';
import type { Format } from './protocol.ts';

interface Subject {
  readonly program: Program;
  readonly machine: Machine;
  readonly output: Uint8Array;
}

interface Exporter extends Omit<Format, 'format'> {
  suits?(program: Program): boolean;
  ending(program: Program): string;
  make(subject: Subject): Uint8Array | string | Promise<string>;
}

const hasFixedWords = ({ image }: Program): boolean => Number.isFinite(image.target.cellBits);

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

const EXPORTERS: Readonly<Record<string, Exporter>> = {
  image: {
    title: 'Image',
    detail: 'The assembled program, for oisc run',
    ending: imageExtension,
    make: ({ program }) => writeImage(program.image, imageFormat(program)),
  },
  readmemh: {
    title: 'Image in hex',
    detail: "For Verilog's $readmemh",
    suits: hasFixedWords,
    ending: () => '.hex',
    make: ({ program }) => writeImage(program.image, 'readmemh'),
  },
  raw: {
    title: 'Image as bytes',
    detail: 'Each word with its lowest byte first',
    suits: hasFixedWords,
    ending: () => '.bin',
    make: ({ program }) => writeImage(program.image, 'raw'),
  },
  listing: {
    title: 'Listing',
    detail: 'Addresses and words beside the source',
    suits: ({ assembly }) => assembly !== undefined,
    ending: () => '.lst',
    make: async ({ program }) =>
      (await import('../../../src/assembler/layout/listing.ts')).formatListing(program.assembly!),
  },
  memory: {
    title: 'Memory',
    detail: 'As it is at this step, as an image',
    ending: (program) => `-memory${imageExtension(program)}`,
    make: ({ program, machine }) => writeImage(machine.dump(), imageFormat(program)),
  },
  output: {
    title: 'Output',
    detail: 'The bytes that the program has printed',
    ending: () => '.out',
    make: ({ output }) => output,
  },
};

export function formatsOf(program: Program): Format[] {
  return Object.entries(EXPORTERS)
    .filter(([, exporter]) => exporter.suits?.(program) ?? true)
    .map(([format, { title, detail }]) => ({ format, title, detail }));
}

export async function exportFile(
  format: string,
  sourceName: string,
  subject: Subject,
): Promise<{ name: string; content: Uint8Array | string }> {
  const exporter = EXPORTERS[format];
  const name = sourceName.replace(/\.[^.]*$/, '') + exporter.ending(subject.program);
  return { name, content: await exporter.make(subject) };
}

// What can be downloaded of a program and its run. downloads.ts, fetched on demand, makes the files.
import type { Program } from '../../../src/program/program.ts';

export interface DownloadFormat {
  readonly format: keyof typeof FORMATS;
  readonly title: string;
  readonly detail: string;
  readonly isForHardware: boolean;
}

const FORMATS = {
  image: ['Image', 'The assembled program, for oisc run'],
  listing: ['Listing', 'Addresses and words beside the source'],
  memory: ['Memory', 'As it is at this step, as an image'],
  output: ['Output', 'The bytes that the program has printed'],
  verilog: ['A CPU in Verilog', 'With a RAM, a UART and a testbench'],
  readmemh: ['Image in hex', "For Verilog's $readmemh"],
  raw: ['Image as bytes', 'Each word with its lowest byte first'],
  'raw-be': ['Image as bytes, big-endian', 'Each word with its highest byte first'],
  lanes: ['Byte lanes', 'One file for each EEPROM, zipped'],
  logisim: ['Logisim', 'To load into a RAM or a ROM'],
  ihex: ['Intel HEX', 'For device programmers'],
  mif: ['MIF', "For Intel's Quartus"],
  coe: ['COE', "For AMD's Vivado"],
} as const;

const FOR_ANY_WORDS = new Set(['image', 'listing', 'memory', 'output']);

export function formatsOf({ image, assembly }: Program): DownloadFormat[] {
  const { cellBits, definition } = image.target;
  const suits: Partial<Record<string, boolean>> = {
    listing: assembly !== undefined,
    verilog: definition.words === undefined,
    lanes: Number.isFinite(cellBits) && cellBits > 8,
  };
  return (Object.keys(FORMATS) as DownloadFormat['format'][])
    .filter((format) => suits[format] ?? (FOR_ANY_WORDS.has(format) || Number.isFinite(cellBits)))
    .map((format) => {
      const [title, detail] = FORMATS[format];
      return { format, title, detail, isForHardware: !FOR_ANY_WORDS.has(format) };
    });
}

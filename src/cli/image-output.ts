// The output side of `oisc asm` and `oisc cc`.
import { Option, type Command } from 'commander';
import { UsageError } from '../diagnostics/diagnostic.ts';
import { printable } from '../diagnostics/printable.ts';
import { IMAGE_FORMATS, isBinaryFormat, type ImageFormat } from '../image/formats.ts';
import type { Image } from '../image/image.ts';
import { laneCountOf, laneFileName } from '../image/lanes.ts';
import { writeImage } from '../image/write.ts';
import { configure, describeWordSize, type Target } from '../machines/target.ts';
import { DEFAULT_MACHINE, fileTypeOf } from '../program/file-types.ts';
import type { Program } from '../program/program.ts';
import { checkOutputs, writeOutput } from './io/files.ts';
import { isTerminal, printError, STDERR, STDOUT } from './io/streams.ts';
import { addForceOption, parseCount } from './options.ts';

/** What `addOutputOptions` gives an action. */
export interface OutputFlags {
  readonly output?: string;
  readonly format?: ImageFormat | 'listing' | 'symbols';
  readonly perLine?: number;
  readonly lanes?: boolean;
}

/** A file in one of these is recognised by its header, whatever its name. */
const SELF_DESCRIBING: readonly ImageFormat[] = ['logisim', 'ihex', 'mif', 'coe'];

export function addOutputOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .addOption(
      new Option(
        '-f, --format <format>',
        "what to write; without it decimal, or what the output's extension says",
      ).choices([...IMAGE_FORMATS, 'listing', 'symbols']),
    )
    .option('--per-line <n>', 'the words on each line of a text format', parseCount)
    .option(
      '--lanes',
      'one file for each byte of the word: rom.bin becomes rom.0.bin, rom.1.bin...',
    );
  return addForceOption(command);
}

/** Writes a program's image, listing or symbol map. */
export async function writeProgram(program: Program, flags: OutputFlags): Promise<void> {
  const { output = '-', format = fileTypeOf(output).format ?? 'decimal' } = flags;
  if (format !== 'listing' && format !== 'symbols') {
    const write = flags.lanes ? writeLanes : writeWhole;
    return write(program.image, output, format, flags.perLine);
  }
  refuseImageFlags(flags, `the ${format} format`);
  if (!program.assembly) {
    throw new UsageError(`an image has no ${format}`, "'oisc disasm' shows its instructions");
  }
  const { formatListing, formatSymbolMap } = await import('../assembler/layout/listing.ts');
  writeOutput(output, (format === 'listing' ? formatListing : formatSymbolMap)(program.assembly));
}

/** For an output that is not an image, on which these flags could have no effect. */
export function refuseImageFlags({ lanes, perLine }: OutputFlags, output: string): void {
  if (!lanes && perLine === undefined) return;
  throw new UsageError(`'${lanes ? '--lanes' : '--per-line'}' is for images, not for ${output}`);
}

function writeWhole(image: Image, output: string, format: ImageFormat, perLine?: number): void {
  if (isBinaryFormat(format) && output === '-' && isTerminal(STDOUT)) {
    throw new UsageError('raw bytes would garble the terminal', "name a file with '-o'");
  }
  writeOutput(output, writeImage(image, format, { perLine }));
  const needed = output === '-' ? [] : flagsToRun(output, image.target, format);
  if (needed.length > 0 && isTerminal(STDERR)) {
    printError(`hint: to run it, use 'oisc run ${needed.join(' ')} ${printable(output)}'\n`);
  }
}

function writeLanes(image: Image, output: string, format: ImageFormat, perLine?: number): void {
  if (output === '-') throw new UsageError('byte lanes are several files', "name them with '-o'");
  const count = laneCountOf(image.target);
  const names = Array.from({ length: count }, (_, lane) => laneFileName(output, lane));
  checkOutputs(...names);
  for (const [lane, name] of names.entries()) {
    writeOutput(name, writeImage(image, format, { perLine, lane }));
  }
}

/** An image does not say what it is for. These are the settings that its name does not imply. */
export function flagsToRun(name: string, target: Target, format: ImageFormat): string[] {
  const type = fileTypeOf(name);
  const { definition, wordSize, options, memoryCells } = target;
  const isImplied = definition.name === (type.machine ?? DEFAULT_MACHINE);
  const implied = configure(definition, isImplied ? type : {});
  const isFormatKnown = format === (type.format ?? 'decimal') || SELF_DESCRIBING.includes(format);
  return [
    ...(isImplied ? [] : [`-m ${definition.name}`]),
    ...(wordSize === implied.wordSize ? [] : [`-w ${describeWordSize(wordSize)}`]),
    ...Object.entries(options)
      .filter(([option, choice]) => !definition.words && choice !== implied.options[option])
      .map(([option, choice]) => `--option ${option}=${choice}`),
    ...(memoryCells === undefined ? [] : [`--memory ${memoryCells}`]),
    ...(isFormatKnown ? [] : [`--from ${format}`]),
  ];
}

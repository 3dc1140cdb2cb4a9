import { Option, type Command } from 'commander';
import { UsageError } from '../diagnostics/diagnostic.ts';
import { printable } from '../diagnostics/printable.ts';
import { IMAGE_FORMATS, type ImageFormat } from '../image/formats.ts';
import { writeImage } from '../image/write.ts';
import { configure, describeWordSize, type Target } from '../machines/target.ts';
import { DEFAULT_MACHINE, fileTypeOf } from '../program/file-types.ts';
import type { Program } from '../program/program.ts';
import { writeOutput } from './io/files.ts';
import { isTerminal, printError, STDERR, STDOUT } from './io/streams.ts';
import { addForceOption } from './options.ts';

/** What `addOutputOptions` gives an action. */
export interface OutputFlags {
  readonly output?: string;
  readonly format?: ImageFormat | 'listing' | 'symbols';
}

export function addOutputOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .addOption(
      new Option(
        '-f, --format <format>',
        "what to write; without it decimal, or what the output's extension says",
      ).choices([...IMAGE_FORMATS, 'listing', 'symbols']),
    );
  return addForceOption(command);
}

/** Writes a program's image, listing or symbol map. */
export async function writeProgram(program: Program, flags: OutputFlags): Promise<void> {
  const { output = '-', format = fileTypeOf(output).format ?? 'decimal' } = flags;
  if (format === 'raw' && output === '-' && isTerminal(STDOUT)) {
    throw new UsageError('raw bytes would garble the terminal', "name a file with '-o'");
  }
  if (format !== 'listing' && format !== 'symbols') {
    writeOutput(output, writeImage(program.image, format));
    const needed = output === '-' ? [] : flagsToRun(output, program.image.target, format);
    if (needed.length > 0 && isTerminal(STDERR)) {
      printError(`hint: to run it, use 'oisc run ${needed.join(' ')} ${printable(output)}'\n`);
    }
    return;
  }
  if (!program.assembly) {
    throw new UsageError(`an image has no ${format}`, "'oisc disasm' shows its instructions");
  }
  const { formatListing, formatSymbolMap } = await import('../assembler/layout/listing.ts');
  writeOutput(output, (format === 'listing' ? formatListing : formatSymbolMap)(program.assembly));
}

/** An image does not say what it is for. These are the settings that its name does not imply. */
export function flagsToRun(name: string, target: Target, format: ImageFormat): string[] {
  const type = fileTypeOf(name);
  const { definition, wordSize, options } = target;
  const isImplied = definition.name === (type.machine ?? DEFAULT_MACHINE);
  const implied = configure(definition, isImplied ? type : {});
  return [
    ...(isImplied ? [] : [`-m ${definition.name}`]),
    ...(wordSize === implied.wordSize ? [] : [`-w ${describeWordSize(wordSize)}`]),
    ...Object.entries(options)
      .filter(([option, choice]) => !definition.words && choice !== implied.options[option])
      .map(([option, choice]) => `--option ${option}=${choice}`),
    ...(format === (type.format ?? 'decimal') ? [] : [`--from ${format}`]),
  ];
}

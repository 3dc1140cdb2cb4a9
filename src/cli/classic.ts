// The command lines of Mazonka's 2009 tools, for the scripts that were written against them.
import { extname } from 'node:path';
import { decodeText } from '../diagnostics/decode.ts';
import { UsageError } from '../diagnostics/diagnostic.ts';
import { readImage } from '../image/read.ts';
import { writeImage } from '../image/write.ts';
import { bitbitjump } from '../machines/builtin/bitbitjump.ts';
import { configure } from '../machines/target.ts';
import { describeFault } from '../program/fault.ts';
import { Execution } from './execution.ts';
import {
  allowReplacingSources,
  diskFiles,
  readInput,
  readProgramFile,
  UnreadableFile,
  writeOutput,
} from './io/files.ts';
import { report, reportFailure } from './io/report.ts';
import { STATUS } from './status.ts';
import { print } from './io/streams.ts';

const CANNOT_OPEN = 1;
const FAILED = 3;
const WORD_SIZES = ['-8', '-16', '-32', '-64'];

const ASM_USAGE = `usage: bbjasm [-8|-16|-32|-64] [-b] [-t] [-c] [--force] input.bbj [output.run]
  -8 ... -64  the word size; the default is 32
  -b          write each word as binary digits
  -t          write a listing
  -c          write to standard output
  --force     let the output replace a source or a key`;

const RUN_USAGE = `usage: bbjrun [-8|-16|-32|-64] [-i] [-c] input.run
  -8 ... -64  the word size; the default is 32
  -i          read and write bytes as decimal numbers
  -c          read the image from standard input`;

interface Arguments {
  readonly flags: string[];
  readonly paths: string[];
  readonly wordSize: number | undefined;
}

export function bbjasm(args: readonly string[]): Promise<number> {
  return runTool(
    args,
    ASM_USAGE,
    ['-b', '-t', '-c', '--force'],
    async ({ flags, paths, wordSize }) => {
      if (paths.length < 1 || paths.length > 2) throw new UsageError('name one source', ASM_USAGE);
      const [input, output = `${input.slice(0, input.length - extname(input).length)}.run`] = paths;
      const { name, content } = readInput(input);
      const { assemble } = await import('../assembler/assemble.ts');
      const { formatClassicListing } = await import('../assembler/layout/listing.ts');
      const options = { machine: bitbitjump, wordSize, files: diskFiles };
      const assembly = assemble(decodeText(content, name), options);
      report(assembly.warnings);

      const format = flags.findLast((flag) => flag === '-b' || flag === '-t');
      const result =
        format === '-t'
          ? formatClassicListing(assembly)
          : writeImage(assembly.image, format ? 'binary' : 'decimal');
      if (flags.includes('--force')) allowReplacingSources();
      const holds = format === '-t' ? 'classic listing' : undefined;
      writeOutput(flags.includes('-c') ? '-' : output, result, { holds });
      return STATUS.success;
    },
  );
}

export function bbjrun(args: readonly string[]): Promise<number> {
  return runTool(args, RUN_USAGE, ['-i', '-c'], async ({ flags, paths, wordSize }) => {
    const isPiped = flags.includes('-c');
    if (!isPiped && paths.length !== 1) throw new UsageError('name one image', RUN_USAGE);
    const { name, content } = readProgramFile(isPiped ? '-' : paths[0]);
    const image = readImage(content, configure(bitbitjump, { wordSize }), { name });
    if (image.cells.length === 0) return STATUS.success;

    const execution = new Execution(image, { io: flags.includes('-i') ? 'decimal' : 'bytes' });
    const ending = await execution.run();
    if (ending.reason === 'error') throw ending.error;
    if (ending.reason === 'interrupt') return STATUS.interrupted;
    if (ending.reason !== 'fault') return STATUS.success;
    report([describeFault({ image, warnings: [] }, ending.fault, execution.machine.steps)]);
    return FAILED;
  });
}

async function runTool(
  args: readonly string[],
  usage: string,
  ownFlags: readonly string[],
  tool: (parsed: Arguments) => Promise<number>,
): Promise<number> {
  const isFlag = (arg: string): boolean => arg.startsWith('-') && arg !== '-';
  const flags = args.filter(isFlag);
  try {
    if (args.length === 0 || flags.includes('-h') || flags.includes('--help')) {
      print(`${usage}\n`);
      return STATUS.success;
    }
    const unknown = flags.find((flag) => !ownFlags.includes(flag) && !WORD_SIZES.includes(flag));
    if (unknown) throw new UsageError(`there is no flag ${unknown}`, usage);
    const size = flags.findLast((flag) => WORD_SIZES.includes(flag));
    const paths = args.filter((arg) => !isFlag(arg));
    return await tool({ flags, paths, wordSize: size ? Number(size.slice(1)) : undefined });
  } catch (error) {
    if (reportFailure(error) === STATUS.success) return STATUS.success;
    return error instanceof UnreadableFile ? CANNOT_OPEN : FAILED;
  }
}

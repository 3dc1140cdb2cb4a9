import { InvalidArgumentError, type Command } from 'commander';
import { compile, compileToAssembly } from '../../compiler/compile.ts';
import { decodeText } from '../../diagnostics/decode.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { checkOutput, readInput, writeOutput } from '../io/files.ts';
import {
  addOutputOptions,
  refuseImageFlags,
  writeProgram,
  type OutputFlags,
} from '../image-output.ts';
import { addProgramOptions, loadOptionsOf, parseCount, type ProgramFlags } from '../options.ts';
import { report } from '../io/report.ts';

interface Flags extends ProgramFlags, OutputFlags {
  readonly assembly?: boolean;
  readonly optimise?: boolean;
  readonly heap?: number;
}

const EPILOGUE = `
Examples:
  oisc cc hello.c -o hello.sq
  oisc cc -m bitbitjump game.c board.c -o game.run
  oisc cc -S hello.c                  the assembly, with the C lines as comments
  oisc run hello.c                    compile and run in one go`;

function parseLevel(text: string): boolean {
  if (/^[0-3s]$/.test(text)) return text !== '0';
  throw new InvalidArgumentError('Write -O0 to turn optimisation off, or -O1 to keep it.');
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'C, or Higher Subleq if the name ends in .hsq; - is standard input')
    .option('-S, --assembly', 'stop at assembly')
    .option('-O, --optimise <level>', '0 for no optimisation (default: 1)', parseLevel)
    .option('--exit-status', "keep the exit status in the image, for 'oisc run --exit-status'")
    .option('--heap <words>', 'how much malloc can hand out (default: 1,048,576)', parseCount);
  addProgramOptions(addOutputOptions(command))
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], flags: Flags) => {
      if (flags.assembly && flags.format) {
        throw new UsageError("'-S' writes assembly, which has no format", "leave out '-S' or '-f'");
      }
      if (flags.assembly) refuseImageFlags(flags, 'assembly');
      const sources = paths.map(readInput).map(({ content, name }) => decodeText(content, name));
      const output = { holds: flags.assembly ? 'assembly' : undefined } as const;
      checkOutput(flags.output, output);
      const options = {
        ...(await loadOptionsOf(flags)),
        optimise: flags.optimise,
        heapSize: flags.heap,
      };
      if (flags.assembly) {
        const { text, warnings } = compileToAssembly(sources, options);
        report(warnings);
        return writeOutput(flags.output ?? '-', text, output);
      }
      const program = compile(sources, options);
      report(program.warnings);
      await writeProgram(program, flags);
    });
}

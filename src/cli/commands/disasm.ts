import type { Command } from 'commander';
import { disassemble } from '../../assembler/disassemble/disassemble.ts';
import { writeOutput } from '../io/files.ts';
import { addForceOption, addProgramOptions, loadFiles, type ProgramFlags } from '../options.ts';

const EPILOGUE = `
Example:
  oisc disasm forth.dec -o forth.oisc`;

export function define(command: Command): void {
  command
    .argument('<file...>', 'an image, or anything else that oisc can run; - is standard input')
    .option('-o, --output <file>', 'where to write (default: standard output)');
  addProgramOptions(addForceOption(command))
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], flags: ProgramFlags & { output?: string }) => {
      const { image } = await loadFiles(paths, flags);
      writeOutput(flags.output ?? '-', disassemble(image), { holds: 'assembly' });
    });
}

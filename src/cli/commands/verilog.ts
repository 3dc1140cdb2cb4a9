import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { fail, UsageError } from '../../diagnostics/diagnostic.ts';
import { printable } from '../../diagnostics/printable.ts';
import { loadForHardware, targetForHardware } from '../../hardware/load.ts';
import { verilogProject } from '../../hardware/project.ts';
import { isUnedited } from '../../hardware/stamp.ts';
import { warningsFromTrial } from '../../hardware/trial-run.ts';
import { allowReplacingSources, checkOutputs, readInput, writeOutput } from '../io/files.ts';
import { report } from '../io/report.ts';
import { printError, reasonOf } from '../io/streams.ts';
import { withCommas } from '../io/text.ts';
import * as options from '../options.ts';

interface VerilogFlags extends options.ProgramFlags {
  readonly output: string;
  readonly force?: boolean;
}

const EPILOGUE = `
It writes core.v, a system with RAM and a UART, testbenches, image.hex, and a README with the
commands from there to an iCE40 bitstream. Without --memory, the RAM is a power of two that holds
the program twice over, and at least 4,096 cells.

Examples:
  oisc verilog hello.oisc -m subleq -w 16 --memory 4096 -o cpu
  cd cpu && iverilog -g2005 -s testbench -o sim *.v && vvp -n sim
  oisc verilog -m ./mine.js -o cpu                  your own machine, with an empty RAM`;

export function define(command: Command): void {
  command
    .argument('[file...]', 'the program to put in the RAM')
    .requiredOption('-o, --output <dir>', 'the folder to write, which is made if need be');
  options
    .addProgramOptions(options.addForceOption(command))
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], flags: VerilogFlags) => {
      const settings = await options.loadOptionsOf(flags);
      const program =
        paths.length > 0 ? await loadForHardware(paths.map(readInput), settings) : undefined;
      report([...(program?.notes ?? []), ...(program?.warnings ?? [])]);
      const target = program?.image.target ?? targetForHardware(settings);
      const { files, memory } = verilogProject(target, { image: program?.image });
      if (program) report(warningsFromTrial(program, memory));
      writeFolder(files, flags);
      const cpu = `${target.definition.name} with ${target.wordSize}-bit words and ${withCommas(memory)} cells of RAM`;
      printError(
        `${printable(`Wrote a CPU for ${cpu}. See ${join(flags.output, 'README.md')}.`)}\n`,
      );
    });
}

/** Nothing is written unless all of it can be. */
function writeFolder(files: ReadonlyMap<string, string>, { output, force }: VerilogFlags): void {
  if (output === '' || output === '-') throw new UsageError("'-o' must name a folder");
  const edited = force ? [] : [...files.keys()].filter((name) => holdsWork(output, name));
  if (edited.length > 0) {
    throw new UsageError(
      `${edited.map((name) => join(output, name)).join(', ')} may hold your own work, and will not be overwritten`,
      "choose another folder, or replace what is there with '--force'",
    );
  }
  try {
    mkdirSync(output, { recursive: true });
  } catch (error) {
    fail(
      `cannot make the folder ${output}: ${existsSync(output) ? 'it is a file' : reasonOf(error)}`,
    );
  }
  // Verilog looks like a source, but the checksums have just shown that these files are ours.
  allowReplacingSources();
  checkOutputs(...Array.from(files.keys(), (name) => join(output, name)));
  for (const [name, text] of files) writeOutput(join(output, name), text);
}

function holdsWork(folder: string, name: string): boolean {
  const path = join(folder, name);
  try {
    return !isUnedited(name, readFileSync(path, 'utf8'));
  } catch {
    return existsSync(path);
  }
}

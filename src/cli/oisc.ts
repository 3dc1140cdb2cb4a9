import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { printable, printableLines } from '../diagnostics/printable.ts';
import { COMMANDS } from './commands.ts';
import { reportFailure } from './io/report.ts';
import { STATUS } from './status.ts';
import { print, printError } from './io/streams.ts';

const EPILOGUE = `
Examples:
  oisc run hello.bbj                assemble and run
  oisc run -m rssb primes.c         compile C for another machine, and run it
  oisc asm hello.bbj -o hello.run   keep the image
  oisc help run                     all about one command`;

/** The `oisc` command. Returns the exit status. */
export async function oisc(args: readonly string[]): Promise<number> {
  const program = new Command('oisc')
    .description('Assemble, compile, run and debug programs for one-instruction computers.')
    .version(manifest.version)
    .addHelpText('after', EPILOGUE)
    .configureOutput({ writeOut: print, writeErr: (text) => printError(printableLines(text)) })
    .exitOverride();
  try {
    const wanted = args[0] === 'help' ? args[1] : args[0];
    const isKnown = Object.hasOwn(COMMANDS, wanted ?? '');
    for (const [name, entry] of Object.entries(COMMANDS)) {
      // The others are needed only for the list in the help, and for suggestions.
      if (isKnown && name !== wanted) continue;
      const command = program.command(name).summary(entry.summary);
      if (name !== wanted) continue;
      command.description(`${entry.summary[0].toUpperCase()}${entry.summary.slice(1)}.`);
      command.showHelpAfterError(`hint: 'oisc ${name} --help' shows the usage`);
      (await entry.load()).define(command);
    }
    program.showHelpAfterError(
      /\.\w+$/.test(wanted ?? '')
        ? `hint: to run it, use 'oisc run ${printable(wanted)}'`
        : "hint: 'oisc --help' lists the commands",
    );
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? STATUS.success);
  } catch (error) {
    if (!(error instanceof CommanderError)) return reportFailure(error);
    return error.exitCode === 0 ? STATUS.success : STATUS.usage;
  }
}

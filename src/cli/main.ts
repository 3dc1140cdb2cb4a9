// The command line: the one folder that touches Node. `oisc run hello.bbj` goes this way:
//
//   scripts/launcher.cjs   loads the bundle, and calls `main`
//   oisc.ts, commands.ts   load only the command that was named, from commands/
//   options.ts             turns the flags into the core's options, and reads and builds the files
//   execution.ts           runs the machine in slices, and between them moves input and output
//   conclusion.ts          reports how the run ended, and chooses the exit status
//
// io/ holds what makes files, streams, signals and terminals safe to use. A command reports bad input
// by throwing a DiagnosticError, which ends up in io/report.ts.
import { reportFailure } from './io/report.ts';
import { exit } from './io/signals.ts';

const TOOLS = {
  oisc: async () => (await import('./oisc.ts')).oisc,
  bbjasm: async () => (await import('./classic.ts')).bbjasm,
  bbjrun: async () => (await import('./classic.ts')).bbjrun,
};

/** Runs one of the package's commands, and ends the process even if its input is still open. */
export async function main(tool: keyof typeof TOOLS): Promise<never> {
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
  const run = await TOOLS[tool]();
  return exit(await run(process.argv.slice(2)));
}

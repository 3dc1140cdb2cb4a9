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

import type { Command } from 'commander';
import * as comparison from '../../program/compare.ts';
import type { Agreement, ComparisonRow } from '../../program/compare.ts';
import { readInput } from '../io/files.ts';
import * as options from '../options.ts';
import { Progress } from '../io/progress.ts';
import { STATUS } from '../status.ts';
import { isTerminal, print, printError, STDIN } from '../io/streams.ts';
import { describeSeconds, table, withCommas } from '../io/text.ts';
import { addWasmOptions } from '../wasm-options.ts';
import { withFlagNames } from '../io/flag-names.ts';

interface CompareFlags extends options.ProgramFlags, options.EngineFlags {
  readonly machines?: string[];
  readonly maxSteps?: number;
  readonly maxSeconds?: number;
  readonly json?: boolean;
}

const EPILOGUE = `
Each run gets the same standard input. Exit status: 0 if the outputs agree, 1 if they differ,
3 after a fault, 4 if a run reached a limit. A machine that the source does not fit is skipped.

Examples:
  oisc compare primes.oisc
  oisc compare -m subleq,rssb,./mine.js --json sort.c < numbers.txt`;

export function define(command: Command): void {
  command
    .argument('<file...>', 'a .oisc source, C or a .wasm module')
    .option(
      '-m, --machines <names>',
      'only these, separated by commas (default: all that have the library)',
      options.collect,
    );
  options
    .addEngineOptions(addWasmOptions(options.addSourceOptions(command)))
    .option('--max-steps <n>', 'give each machine at most this many steps', options.parseCount)
    .option(
      '--max-seconds <n>',
      `and at most this long (default: ${comparison.DEFAULT_MAX_SECONDS})`,
      options.parseCount,
    )
    .option('--json', 'print JSON')
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], flags: CompareFlags) => {
      const rows = await runAll(paths, flags);
      const agreement = comparison.agreementOf(rows);
      print(flags.json ? asJson(rows, agreement) : asTable(rows, agreement));
      process.exitCode = statusOf(rows, agreement);
    });
}

async function runAll(paths: string[], flags: CompareFlags): Promise<ComparisonRow[]> {
  const names = flags.machines?.flatMap((list) => list.split(','));
  const progress = new Progress();
  const rows: ComparisonRow[] = [];
  const runs = comparison.compare(options.readProgramFiles(paths, flags), {
    ...options.engineOptionsOf(flags),
    maxSteps: flags.maxSteps,
    maxSeconds: flags.maxSeconds,
    ...(await options.loadOptionsOf(flags)),
    machines: names && (await Promise.all(names.map(options.machineNamed))),
    input() {
      progress.clear();
      if (isTerminal(STDIN)) printError('Type the input for all the runs, then Ctrl-D.\n');
      return readInput('-').content;
    },
    onProgress: (machine, steps) => progress.update(() => `${machine}: ${withCommas(steps)} steps`),
  });
  try {
    for await (const row of runs) {
      rows.push(row.problem ? { ...row, problem: withFlagNames(row.problem) } : row);
      progress.update(() => `${rows.length} machines done`);
    }
  } finally {
    progress.clear();
  }
  return rows;
}

function statusOf(rows: ComparisonRow[], { dissenters }: Agreement): number {
  if (dissenters.size > 0) return STATUS.error;
  if (rows.some(({ stop }) => stop === 'fault')) return STATUS.fault;
  return rows.some(({ stop }) => stop === 'limit') ? STATUS.limit : STATUS.success;
}

function asTable(rows: ComparisonRow[], { output, dissenters }: Agreement): string {
  const lines = rows.map((row) => {
    if (row.stop === 'skipped') return [row.machine, '', '', '', `skipped: ${row.problem}`];
    const offset = dissenters.get(row.machine);
    const remark = row.problem ?? (offset === undefined ? '' : `output differs at byte ${offset}`);
    const size = Number.isFinite(row.bits) ? withCommas(row.bits) : 'unbounded';
    return [row.machine, withCommas(row.steps), size, describeSeconds(row.seconds), remark];
  });
  const halted = rows.filter(({ stop }) => stop === 'halt').length;
  const bytes = `${withCommas(output?.length ?? 0)} ${output?.length === 1 ? 'byte' : 'bytes'}`;
  let verdict = `All ${halted} machines that halted agree on the output (${bytes}).`;
  if (halted === 0) verdict = 'No machine halted.';
  else if (halted === 1) verdict = `Only one machine halted (${bytes} of output).`;
  else if (dissenters.size > 0) verdict = `The outputs differ on ${dissenters.size} of ${halted}.`;
  return `${table([['machine', 'steps', 'size in bits', 'time'], ...lines], 'lrrr')}\n${verdict}\n`;
}

function asJson(rows: ComparisonRow[], { output, dissenters }: Agreement): string {
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  const machines = rows.map((row) => {
    if (row.stop === 'skipped') return row;
    const agrees = row.stop === 'halt' && !dissenters.has(row.machine);
    const wordSize = Number.isFinite(row.wordSize) ? row.wordSize : 'unbounded';
    return { ...row, wordSize, agrees, output: agrees ? undefined : text(row.output) };
  });
  const agree = output !== undefined && dissenters.size === 0;
  const result = { version: 1, agree, output: output && text(output), machines };
  return `${JSON.stringify(result, null, 2)}\n`;
}

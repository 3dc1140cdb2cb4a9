import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { markSubmission, marksOfFailure } from '../../exercises/mark.ts';
import type { MarkOptions, Marks } from '../../exercises/mark.ts';
import { REPORT_FORMATS, writeReport, type ReportFormat } from '../../exercises/reports.ts';
import { readTask, type Task } from '../../exercises/task.ts';
import { describeMarks, describeTask, describeTotal } from '../../exercises/text-report.ts';
import { checkOutputs, readInput, writeOutput } from '../io/files.ts';
import { Progress } from '../io/progress.ts';
import { print } from '../io/streams.ts';
import { readSubmission, submissionFiles } from '../marking/submission-files.ts';
import { addForceOption, machineNamed } from '../options.ts';
import { STATUS } from '../status.ts';

interface TestFlags {
  readonly format: ReportFormat;
  readonly output: string;
  readonly machine?: string;
  readonly force?: boolean;
  readonly reveal?: boolean;
  readonly describe?: boolean;
  readonly starter?: boolean;
}

const EPILOGUE = `
Each file is built and run on its own, on the task's machine and within its limits.
Exit status: 0 if every file passes, 1 if one does not or the task is wrong, 2 wrong usage.

Examples:
  oisc test negate.toml --describe
  oisc test negate.toml --starter -o mine.sq
  oisc test negate.toml mine.sq
  oisc test negate.toml class/*/negate.sq --format csv -o marks.csv`;

export function define(command: Command): void {
  addForceOption(command)
    .argument('<task>', 'the exercise, a TOML file')
    .argument('[file...]', 'the programs to mark')
    .addOption(
      new Option('--format <format>', 'how to write the marks')
        .choices(REPORT_FORMATS)
        .default('text'),
    )
    .option('-o, --output <file>', 'write to this file; - is standard output', '-')
    .option('--reveal', 'show the values of hidden cases that fail')
    .option('--describe', 'print what the task asks, and mark nothing')
    .addOption(
      new Option('--starter', "print the task's starting code, and mark nothing").conflicts(
        'describe',
      ),
    )
    .option('-m, --machine <file>', "a .js file that defines the task's machine, if it is your own")
    .addHelpText('after', EPILOGUE)
    .action(async (taskPath: string, paths: string[], flags: TestFlags) => {
      const onlyShows = flags.describe || flags.starter;
      if (onlyShows && paths.length > 0) {
        throw new UsageError(`--${flags.starter ? 'starter' : 'describe'} takes the task alone`);
      }
      if (!onlyShows && paths.length === 0) {
        throw new UsageError(
          'there is no file to mark',
          "name one, or read the task with '--describe'",
        );
      }
      const machine = flags.machine === undefined ? undefined : await machineNamed(flags.machine);
      const { name, content } = readInput(taskPath);
      const task = readTask(content, name, { machine });
      if (onlyShows) return show(task, flags);

      const options = (path: string): MarkOptions => ({
        machine,
        reveal: flags.reveal,
        files: submissionFiles(path, taskPath),
      });
      const all = await markAll(task, paths, options, flags);
      process.exitCode = all.every(({ passed }) => passed) ? STATUS.success : STATUS.error;
    });
}

function show(task: Task, { starter, output, force }: TestFlags): void {
  if (starter && !force && output !== '-' && existsSync(output)) {
    throw new UsageError(
      `${output} exists, and may hold your work`,
      "choose another name, or add '--force'",
    );
  }
  writeOutput(output, starter ? task.starter : describeTask(task));
}

async function markAll(
  task: Task,
  paths: readonly string[],
  optionsFor: (path: string) => MarkOptions,
  { format, output }: TestFlags,
): Promise<Marks[]> {
  checkOutputs(output);
  const printsAsItGoes = format === 'text' && output === '-';
  const progress = new Progress();
  const all: Marks[] = [];
  for (const path of paths) {
    const marks = await markFile(task, path, optionsFor(path));
    all.push(marks);
    if (printsAsItGoes) print(describeMarks(task, marks));
    else progress.update(() => `${all.length} of ${paths.length} files marked`);
  }
  progress.clear();
  if (!printsAsItGoes) writeOutput(output, writeReport(task, all, format));
  else if (all.length > 1) print(describeTotal(all));
  return all;
}

/** A file that cannot be read fails, like any other, and the rest are still marked. */
async function markFile(task: Task, path: string, options: MarkOptions): Promise<Marks> {
  try {
    return await markSubmission(task, readSubmission(path), options);
  } catch (error) {
    return marksOfFailure(path, error);
  }
}

import { Option, type Command } from 'commander';
import type { Share, StackNode, Subject } from '../../debugger/profile/profile-tree.ts';
import { Profiler } from '../../debugger/profile/profile.ts';
import { toSpeedscope } from '../../debugger/profile/speedscope.ts';
import { lineSpan, positionOf, textOf } from '../../diagnostics/source.ts';
import type { Program } from '../../program/program.ts';
import { conclude } from '../conclusion.ts';
import { Execution } from '../execution.ts';
import { checkOutputs, writeResults } from '../io/files.ts';
import * as options from '../options.ts';
import { print, STDERR } from '../io/streams.ts';
import { STATUS } from '../status.ts';
import { table, withCommas } from '../io/text.ts';

interface Flags extends options.ProgramFlags, options.EngineFlags {
  readonly maxSteps?: number;
  readonly by?: Subject['kind'];
  readonly sort: 'own' | 'inclusive' | 'size';
  readonly top: number;
  readonly output?: string;
}

const KINDS = ['function', 'macro', 'line'] as const;
const STANDARD_OUTPUT = ['-', '/dev/stdout', '/dev/fd/1'];
const MAX_EXCERPT = 40;
const NOTHING: Share = { own: 0, inclusive: 0 };

const EPILOGUE = `
The program reads standard input, and the tables follow its output. Every step is counted, in the
interpreter. Ctrl-C ends the run, and shows the profile so far. With '-o -' standard output has only
the profile, and the program's output goes to standard error.

Examples:
  oisc profile primes.bbj
  oisc profile sort.c --by line --top 0
  oisc profile sort.c -o sort.json      for https://www.speedscope.app`;

export function define(command: Command): void {
  command.argument('<file...>', 'sources, images or C, as for run');
  options
    .addEngineOptions(options.addProgramOptions(command))
    .option('--max-steps <n>', 'stop after exactly this many steps', options.parseCount)
    .optionsGroup('The report:')
    .addOption(new Option('--by <kind>', 'show this table only').choices(KINDS))
    .addOption(
      new Option('--sort <column>', 'what comes first')
        .choices(['inclusive', 'own', 'size'])
        .default('inclusive'),
    )
    .option('--top <n>', 'rows in each table, or 0 for all', options.parseCount, 15)
    .option('-o, --output <file>', 'write the profile for speedscope too');
  options.addForceOption(command).addHelpText('after', EPILOGUE).action(profile);
}

async function profile(paths: string[], flags: Flags): Promise<void> {
  const program = await options.loadFiles(paths, flags);
  checkOutputs(flags.output);
  // The profile must have standard output to itself, or it would not be JSON.
  const takesStdout = STANDARD_OUTPUT.includes(flags.output ?? '');
  const execution = new Execution(program.image, options.engineOptionsOf(flags), {
    output: takesStdout ? STDERR : undefined,
    cleansUp: true,
  });
  const profiler = new Profiler(program, execution.machine);
  const ending = await execution.run(flags.maxSteps);
  const { steps, imageSize, target } = execution.machine;
  const sizes = profiler.sizes();
  const unit = target.addressing === 'byte' ? 'bytes' : 'words';

  const trees = { steps: profiler.steps, ...(program.assembly && { [unit]: sizes }) };
  const isWritten = await writeResults([flags.output, () => toSpeedscope(paths[0], trees)]);
  if (!takesStdout) {
    const tables = kindsOf(program, flags).map((kind) =>
      describeKind(kind, profiler.steps, sizes, steps, flags),
    );
    const total = `${withCommas(steps)} ${steps === 1 ? 'step' : 'steps'}, ${withCommas(imageSize)} ${unit}\n`;
    print(
      `${execution.hasUnfinishedLine ? '\n' : ''}${[total, ...tables.filter(Boolean)].join('\n')}`,
    );
  }
  const status = conclude(ending, program, execution);
  process.exitCode = isWritten ? status : STATUS.error;
}

/** A WebAssembly module has no lines or macros of the user's. */
function kindsOf({ debugInfo, byteAt }: Program, { by }: Flags): readonly Subject['kind'][] {
  if (byteAt) return [by ?? 'function'];
  return by ? [by] : KINDS.filter((kind) => kind !== 'function' || debugInfo);
}

/** The rows that are left out are summed up in one, so that the own steps add up to the run's. */
function describeKind(
  kind: Subject['kind'],
  stepTree: StackNode,
  sizeTree: StackNode,
  total: number,
  flags: Flags,
): string {
  const [steps, sizes] = [stepTree.shares(kind), sizeTree.shares(kind)];
  const rows = [...new Set([...steps.keys(), ...sizes.keys()])].map((subject) => ({
    subject,
    ...(steps.get(subject) ?? NOTHING),
    cells: sizes.get(subject) ?? NOTHING,
  }));
  if (!flags.by && rows.every(({ subject }) => !subject)) return '';
  const keyOf = (row: (typeof rows)[number]): number =>
    flags.sort === 'size' ? row.cells.inclusive : row[flags.sort];
  rows.sort((a, b) => keyOf(b) - keyOf(a) || b.own - a.own);
  const others = rows.splice(flags.top || rows.length);

  const withShare = (count: number): string[] => [
    withCommas(count),
    `${((100 * count) / (total || 1)).toFixed(1)}%`,
  ];
  const lines = rows.map(({ subject, own, inclusive, cells }) => [
    ...withShare(own),
    ...withShare(inclusive),
    withCommas(cells.own),
    withCommas(cells.inclusive),
    subject ? describeSubject(subject) : `(no ${kind})`,
  ]);
  if (others.length > 0) {
    const ownSteps = others.reduce((sum, { own }) => sum + own, 0);
    const ownCells = others.reduce((sum, { cells }) => sum + cells.own, 0);
    lines.push([
      ...withShare(ownSteps),
      '',
      '',
      withCommas(ownCells),
      '',
      `(${others.length} more)`,
    ]);
  }
  return table(
    [['own steps', '', 'inclusive', '', 'own size', 'inclusive', kind], ...lines],
    'rrrrrr',
  );
}

function describeSubject({ kind, name, span }: Subject): string {
  if (kind !== 'line' || !span) return name;
  const line = lineSpan(span.file, positionOf(span).line) ?? span;
  const text = textOf(line).replaceAll(/\s+/g, ' ').trim();
  return `${name}  ${text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT - 3)}...` : text}`;
}

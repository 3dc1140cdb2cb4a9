// The programs that people write: six C programs, compiled once, and timed from the image at three lengths.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import {
  baselineFor,
  describeRatio,
  oisc,
  peakMegabytes,
  runOurs,
  type Run,
  type Setting,
} from './contest.ts';
import { BenchError, scratch, scratchFile, time } from './process.ts';

/** In steps. A program runs for the whole number of rounds that comes nearest. */
const LENGTHS: Readonly<Record<string, readonly number[]>> = {
  subleq: [1e7, 1e8, 3e9],
  bitbitjump: [1e8, 1e9, 1e10],
};
/** Of a longer run, the baseline takes about this many steps, and the rest of its time is scaled. */
const BASELINE_STEPS = 1e9;
const FUNCTIONS = 600;

interface Program {
  readonly name: string;
  readonly source: string;
  readonly stepsPerRound: number;
}

function folderOf({ root }: Setting): string {
  return join(root, 'test/cases/ordinary');
}

function largeSource(setting: Setting, functions: number): string {
  const argv = [process.execPath, join(folderOf(setting), 'large.cjs'), String(functions), '1'];
  return scratchFile(`large-${functions}.c`, time({ argv }, 1).stdout.toString());
}

function programsOn(setting: Setting, machine: string): Program[] {
  const text = readFileSync(join(folderOf(setting), 'steps.tsv'), 'utf8');
  const [heading, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => ({
    name: row[0],
    source:
      row[0] === 'large' ? largeSource(setting, FUNCTIONS) : join(folderOf(setting), `${row[0]}.c`),
    stepsPerRound: Number(row[heading.indexOf(machine)]),
  }));
}

function build(
  setting: Setting,
  { source, stepsPerRound }: Program,
  machine: string,
  steps: number,
): string {
  const rounds = Math.max(1, Math.round(steps / stepsPerRound));
  const image = join(scratch, 'ordinary.img');
  time({ argv: oisc(setting, 'cc', '-m', machine, `-DROUNDS=${rounds}`, source, '-o', image) }, 1);
  return image;
}

/** Times the baseline on an image, and checks it against our run of the same one. */
function timeBaseline(setting: Setting, image: string, ours: Run): number {
  const { seconds, stdout, stderr } = time(
    { argv: [baselineFor(setting, ours)!, image] },
    ours.steps > 5e8 ? 1 : setting.runs,
  );
  if (Number(stderr) !== ours.steps || !stdout.equals(ours.stdout))
    throw new BenchError('the baseline and oisc disagree on an ordinary program');
  return seconds;
}

function geometricMean(ratios: readonly number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

function benchLength(setting: Setting, machine: string, steps: number): string {
  const ratios: [ours: number[], interpreter: number[]] = [[], []];
  const rows = programsOn(setting, machine).map((program) => {
    const run = (image: string, ...options: string[]): Run =>
      runOurs(setting, { name: program.name, args: [image, '-m', machine] }, ...options);
    let image = build(setting, program, machine, steps);
    const ours = run(image);
    const isScaled = steps > BASELINE_STEPS;
    if (isScaled) image = build(setting, program, machine, BASELINE_STEPS);
    const interpreted = runOurs(
      steps >= BASELINE_STEPS ? { ...setting, runs: 1 } : setting,
      { name: program.name, args: [image, '-m', machine] },
      '--engine',
      'interpreter',
    );
    const sample = timeBaseline(setting, image, interpreted);
    const baseline = (sample * ours.steps) / interpreted.steps;
    if (!isScaled && !ours.stdout.equals(interpreted.stdout))
      throw new BenchError(`the engines print different things for ${program.name}`);
    ratios[0].push(baseline / ours.seconds);
    ratios[1].push(sample / interpreted.seconds);
    const times = [baseline, ours.seconds].map(describeSeconds);
    return [
      program.name,
      withCommas(ours.steps),
      ...times,
      ...ratios.map((all) => describeRatio(all.at(-1)!)),
    ];
  });
  const summary = (name: string, of: (all: readonly number[]) => number): string[] => [
    name,
    '',
    '',
    '',
    ...ratios.map((all) => describeRatio(of(all))),
  ];
  const heading = ['', 'steps', 'C baseline', 'oisc run', 'our speed', "our interpreter's"];
  const lines = [
    heading,
    ...rows,
    summary('geometric mean', geometricMean),
    summary('worst', (all) => Math.min(...all)),
  ];
  return `ordinary programs on ${machine}, about ${withCommas(steps)} steps; speeds are over the baseline's\n${table(lines, 'lrrrrr')}`;
}

export function* benchOrdinary(setting: Setting): Iterable<string> {
  for (const [machine, lengths] of Object.entries(LENGTHS))
    for (const steps of lengths) yield benchLength(setting, machine, steps);
}

/** Ten times the code and ten times the steps should take ten times as long, and no more. */
export function* benchGrowth(setting: Setting): Iterable<string> {
  const { stepsPerRound } = programsOn(setting, 'subleq').find(({ name }) => name === 'large')!;
  const rows = [FUNCTIONS, FUNCTIONS * 10].map((functions) => {
    const program = { name: 'large', source: largeSource(setting, functions), stepsPerRound };
    // A round grows with the functions, so the same number of rounds is ten times the steps.
    const args = [build(setting, program, 'subleq', 1e9), '-m', 'subleq'];
    const ours = runOurs({ ...setting, runs: 1 }, { name: 'large', args });
    return [
      withCommas(functions),
      withCommas(ours.steps),
      describeSeconds(ours.seconds),
      `${peakMegabytes(setting, args)} MB`,
    ];
  });
  yield `the large program on subleq\n${table([['functions', 'steps', 'oisc run', 'memory'], ...rows], 'rrrr')}`;
}

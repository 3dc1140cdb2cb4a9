// One workload on every contender: our engines, the C baseline and the peers that can run it.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import { BenchError, scratch, scratchFile, time, type Command, type Timing } from './process.ts';

const STOPPED_AT_LIMIT = 4;
const PEER_MACHINES: Record<string, string | undefined> = {
  'bitbitjump-32': 'bbjrun',
  'subleq-16': 'jserv',
};

export interface Setting {
  /** The checkout. */
  readonly root: string;
  readonly runs: number;
  /** The paths that were given for peers and their files. */
  readonly peers: Readonly<Record<string, string | undefined>>;
}

export interface Workload {
  readonly name: string;
  /** Files and options, as for `oisc run`. */
  readonly args: readonly string[];
  readonly input?: string;
  /** A shorter input from which the C baseline's rate is taken. */
  readonly shortInput?: string;
}

export interface Run extends Timing {
  readonly steps: number;
  readonly machine: string;
  readonly wordSize: number;
}

export function oisc({ root }: Setting, ...args: string[]): string[] {
  return [process.execPath, join(root, 'dist/oisc.cjs'), ...args];
}

export function runOurs(setting: Setting, { args, input }: Workload, ...options: string[]): Run {
  const stats = join(scratch, 'stats.json');
  const argv = oisc(setting, 'run', ...args, ...options, '--stats-json', stats);
  const allowedStatus = argv.includes('--max-steps') ? STOPPED_AT_LIMIT : 0;
  const timing = time({ argv, input, allowedStatus }, setting.runs);
  return { ...(JSON.parse(readFileSync(stats, 'utf8')) as Run), ...timing };
}

/** The most memory that a run holds at once. It takes a run of its own, so that no timing is disturbed. */
export function peakMegabytes(setting: Setting, args: readonly string[]): number {
  const report = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
  const argv = oisc(setting, 'run', ...args).toSpliced(
    1,
    0,
    '--require',
    scratchFile('memory.cjs', report),
  );
  return Math.round(Number(time({ argv }, 1).stderr) / 1024);
}

/** The interpreter's time for all the steps. Of a long run it takes a part, and the rest is scaled. */
export function interpreterSeconds(setting: Setting, workload: Workload, whole: Run): number {
  const sample = Math.min(whole.steps, 3e8);
  const secondsFor = (steps: number): number =>
    runOurs(
      { ...setting, runs: 1 },
      workload,
      '--engine',
      'interpreter',
      '--max-steps',
      String(steps),
    ).seconds;
  const startUp = secondsFor(0);
  return startUp + ((secondsFor(sample) - startUp) * whole.steps) / sample;
}

export function contest(setting: Setting, workload: Workload): string {
  const { peers, runs } = setting;
  const ours = runOurs(setting, workload);
  const rows = [['oisc run', describeSeconds(ours.seconds), '']];
  const addRow = (name: string, seconds: number): unknown =>
    rows.push([name, describeSeconds(seconds), describeRatio(seconds / ours.seconds)]);
  const timeChecked = (name: string, command: Command): Timing => {
    const timing = time(command, runs);
    if (command.input === workload.input && !timing.stdout.equals(ours.stdout)) {
      throw new BenchError(`${name} and oisc print different things for ${workload.name}`);
    }
    return timing;
  };
  addRow('our interpreter', interpreterSeconds(setting, workload, ours));

  const baseline = baselineFor(setting, ours);
  const peer = PEER_MACHINES[`${ours.machine}-${ours.wordSize}`];
  const image = join(scratch, 'workload.run');
  if (baseline) {
    runOurs({ ...setting, runs: 1 }, workload, '--max-steps', '0', '--dump', image);
    const { seconds, stderr } = timeChecked('the baseline', {
      argv: [baseline, image],
      input: workload.shortInput ?? workload.input,
    });
    if (!workload.shortInput && Number(stderr) !== ours.steps) {
      throw new BenchError(
        `the baseline takes ${Number(stderr)} steps for ${workload.name}, and oisc ${ours.steps}`,
      );
    }
    addRow('C baseline', (seconds * ours.steps) / Number(stderr));
  }
  if (peer && peers[peer]) {
    const file = peer === 'jserv' ? workload.args[0] : image;
    addRow(peer, timeChecked(peer, { argv: [peers[peer], file], input: workload.input }).seconds);
  } else if (peer) rows.push([peer, `no --${peer}`, '']);
  return `${workload.name}: ${withCommas(ours.steps)} steps\n${table(rows, 'lrr')}`;
}

export function describeRatio(ratio: number): string {
  return `${ratio.toFixed(ratio < 2 ? 2 : ratio < 100 ? 1 : 0)}x`;
}

export function baselineFor({ root }: Setting, { machine, wordSize }: Run): string | undefined {
  const name = `${machine}-${wordSize}`;
  if (!['bitbitjump-32', 'subleq-32', 'subleq-16'].includes(name)) return undefined;
  const binary = join(scratch, name);
  const source = join(root, `bench/baselines/${machine}.c`);
  if (!existsSync(binary))
    time({ argv: ['cc', '-O3', `-DBITS=${wordSize}`, source, '-o', binary] }, 1);
  return binary;
}

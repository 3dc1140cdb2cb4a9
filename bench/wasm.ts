// A WebAssembly module on Subleq and on BitBitJump: the time to build it, its size and its steps,
// and its speed beside the C baseline. The second half of the run is also timed apart, since the
// first is where a program starts up and the engine compiles.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import { describeRatio, oisc, runOurs, type Setting } from './contest.ts';
import { BenchError, editedCopy, scratch, time } from './process.ts';

export interface ModuleWorkload {
  readonly path: string;
  /** For `oisc cc`, such as `--arg` and `--file`. */
  readonly options: readonly string[];
  readonly input?: string;
  /** The folder that the paths in `options` count from. */
  readonly cwd?: string;
}

export function* benchWasm(setting: Setting, workload: ModuleWorkload): Iterable<string> {
  for (const machine of ['subleq', 'bitbitjump']) yield onMachine(setting, workload, machine);
}

function onMachine(setting: Setting, workload: ModuleWorkload, machine: string): string {
  const { path, options, input, cwd } = workload;
  const name = `${basename(path)} on ${machine}`;
  const [image, text] = ['module.bin', 'module.txt'].map((file) => join(scratch, file));
  const build = oisc(setting, 'cc', path, '-m', machine, ...options, '-f', 'raw', '-o', image);
  const built = time({ argv: build, cwd }, 1);

  const run = { name, args: ['-m', machine, '--from', 'raw', image], input };
  const whole = runOurs(setting, run);
  const firstHalf = runOurs(setting, run, '--max-steps', String(Math.floor(whole.steps / 2)));

  time({ argv: oisc(setting, 'asm', ...run.args, '-f', 'decimal', '-o', text) }, 1);
  const baseline = time({ argv: [buildBaseline(setting, machine), text], input }, setting.runs);
  if (!baseline.stdout.equals(whole.stdout) || Number(baseline.stderr) !== whole.steps)
    throw new BenchError(`the baseline and oisc differ in their output or steps for ${name}`);
  // The baseline reads its image slowly, and is not to be blamed for that.
  const loading = time({ argv: [buildBaseline(setting, machine, false), text] }, 1);
  const theirs = baseline.seconds - loading.seconds;

  const secondHalf = whole.seconds - firstHalf.seconds;
  const rows = [
    ['oisc cc', describeSeconds(built.seconds), ''],
    ['oisc run', describeSeconds(whole.seconds), ''],
    ['C baseline', describeSeconds(theirs), describeRatio(theirs / whole.seconds)],
    ['oisc run, second half', describeSeconds(secondHalf), ''],
    ['C baseline, half', describeSeconds(theirs / 2), describeRatio(theirs / 2 / secondHalf)],
  ];
  const size = `${withCommas(statSync(image).size / 4)} words, ${withCommas(whole.steps)} steps`;
  return `${name}: ${size}\n${table(rows, 'lrr')}`;
}

/** With room for linear memory, which lies far past the image. Unless it `runs`, it only loads. */
function buildBaseline({ root }: Setting, machine: string, runs = true): string {
  const binary = join(scratch, `${machine}-large`);
  const original = join(root, `bench/baselines/${machine}.c`);
  const source = editedCopy(original, /1 << 2\d/, '1 << 26');
  const edited = runs ? source : editedCopy(source, /uint64_t steps = 0;/, 'return 0; $&');
  time({ argv: ['cc', '-O3', '-DBITS=32', edited, '-o', binary] }, 1);
  return binary;
}

// What starting the JIT costs: `auto` beside the interpreter, on runs too short to repay it and longer.
import { join } from 'node:path';
import { table, withCommas } from '../src/cli/io/text.ts';
import { describeRatio, runOurs, type Setting, type Workload } from './contest.ts';
import { BenchError, editedCopy, scratchFile } from './process.ts';

const LENGTHS = [1e6, 1e7, 1e8];

/** The examples of the machines that have no library, made to run on. */
function endlessExamples({ root }: Setting): Workload[] {
  const example = (path: string): string => join(root, 'examples', path);
  const input = scratchFile('text', 'The quick brown fox. '.repeat(500_000));
  return [
    { name: 'bitbitjump-pc0', args: [example('bitbitjump-pc0/length.oisc')], input },
    { name: 'path-selector', args: [example('path-selector/successor.prg.txt')], input },
    { name: 'toga', args: [editedCopy(example('toga/fibonacci.toga'), /goto -1/, 'goto skip')] },
    { name: 'bytepusher', args: [example('bytepusher/ripples.oisc')] },
    { name: 'p1eq', args: [editedCopy(example('p1eq/squares.p1eq'), /last:\d+/, 'last:0')] },
    { name: 'djn', args: [editedCopy(example('djn/product.oisc'), /goto -1/, 'goto 0')], input },
    {
      name: 'minsky',
      args: [example('minsky/gcd.minsky'), '-w', '32', '--set', 'a=1000000007,b=1009'],
    },
  ];
}

export function benchLengths(setting: Setting, onLibrary: readonly Workload[]): string {
  const rows = [...onLibrary, ...endlessExamples(setting)].map((workload) => [
    workload.name,
    ...LENGTHS.map((steps) => {
      const [auto, interpreter] = ['auto', 'interpreter'].map((engine) =>
        runOurs(setting, workload, '--engine', engine, '--max-steps', String(steps)),
      );
      if (auto.steps !== steps || !auto.stdout.equals(interpreter.stdout)) {
        throw new BenchError(`${workload.name} stops early, or the engines print different things`);
      }
      return describeRatio(interpreter.seconds / auto.seconds);
    }),
  ]);
  const heading = ['steps', ...LENGTHS.map((steps) => withCommas(steps))];
  return `the interpreter's time over that of auto\n${table([heading, ...rows], 'lrrr')}`;
}

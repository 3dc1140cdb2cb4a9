// Muxleq's eForth rebuilding itself, beside the C machine that comes with it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import { describeRatio, runOurs, type Setting } from './contest.ts';
import { BenchError, time } from './process.ts';

/** The peer `muxleq` is a folder with howerj/muxleq's image, its Forth source and its built machine. */
export function* benchMuxleq(setting: Setting): Iterable<string> {
  const folder = setting.peers.muxleq;
  if (!folder) return yield 'Muxleq: no --muxleq\n';
  const [machine, image, input] = ['muxleq', 'muxleq.dec', 'muxleq.fth'].map((file) =>
    join(folder, file),
  );
  const missing = [machine, image, input].find((path) => !existsSync(path));
  if (missing) throw new BenchError(`there is no ${missing}`);

  const name = "Muxleq's eForth rebuilding itself";
  const ours = runOurs(setting, { name, args: ['-m', 'muxleq', image], input });
  const theirs = time({ argv: [machine, image], input }, setting.runs);
  if (!theirs.stdout.equals(ours.stdout)) {
    throw new BenchError(`muxleq and oisc print different things for ${name}`);
  }
  const rows = [
    ['oisc run', describeSeconds(ours.seconds), ''],
    ['muxleq', describeSeconds(theirs.seconds), describeRatio(theirs.seconds / ours.seconds)],
  ];
  yield `${name}: ${withCommas(ours.steps)} steps\n${table(rows, 'lrr')}`;
}

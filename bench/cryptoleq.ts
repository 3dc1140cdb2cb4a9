// Cryptoleq beside `ceal`, on the same images and input, under a fresh key of each size.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import { describeRatio, oisc, runOurs, type Setting } from './contest.ts';
import { BenchError, scratch, time } from './process.ts';

const KEY_SIZES = [256, 2048] as const;

interface Program {
  readonly name: string;
  /** It reads the open number of rounds. */
  readonly source: string;
  readonly rounds: Readonly<Record<(typeof KEY_SIZES)[number], number>>;
}

function loopOf(body: string): string {
  return `
        .in rounds
again:  ${body}
        .dec rounds
        .ifpos rounds again done
done:   .out a
        .halt
        .word rounds:0 a:(enc(7)) b:(enc(3)) c:(enc(0))
`;
}

function programsOf({ root }: Setting): Program[] {
  return [
    {
      name: 'products, through G',
      source: readFileSync(join(root, 'bench/workloads/cryptoleq.oisc'), 'utf8'),
      rounds: { 256: 40, 2048: 1 },
    },
    {
      name: 'sums',
      source: loopOf('.add a b c\n.copy c a'),
      rounds: { 256: 400_000, 2048: 100_000 },
    },
    {
      // Our worst case: each result is subtracted in turn, so each needs its inverse too.
      name: 'differences',
      source: loopOf('a b\nb c\nc a'),
      rounds: { 256: 350_000, 2048: 30_000 },
    },
  ];
}

export function* benchCryptoleq(setting: Setting): Iterable<string> {
  for (const bits of KEY_SIZES) {
    const key = join(scratch, `${bits}.key`);
    time({ argv: oisc(setting, 'cryptoleq', 'keygen', key, '--force', '--bits', `${bits}`) }, 1);
    const rows = programsOf(setting).map((it) => measure(setting, it, it.rounds[bits], key));
    yield table([[`Cryptoleq, ${bits} bits`, 'steps', 'oisc run', 'ceal', ''], ...rows], 'lrrrr');
  }
}

function measure(setting: Setting, program: Program, rounds: number, key: string): string[] {
  const { name } = program;
  const [source, image, input] = ['oisc', 'sce', 'in'].map((it) => join(scratch, `a.${it}`));
  writeFileSync(source, program.source);
  writeFileSync(input, `${rounds}\n`);
  time({ argv: oisc(setting, 'asm', '--key', key, source, '-o', image) }, 1);

  const ours = runOurs(setting, { name, args: [image], input });
  const row = [name, withCommas(ours.steps), describeSeconds(ours.seconds)];

  const { ceal } = setting.peers;
  if (!ceal) return [...row, 'no --ceal', ''];
  const { seconds, stdout } = time({ argv: [ceal, image], input, cwd: scratch }, setting.runs);
  if (!stdout.equals(ours.stdout)) {
    throw new BenchError(`ceal and oisc print different things for ${name}`);
  }
  return [...row, describeSeconds(seconds), describeRatio(seconds / ours.seconds)];
}

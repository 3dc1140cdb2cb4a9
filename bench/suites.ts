import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeSeconds, table, withCommas } from '../src/cli/io/text.ts';
import { machines } from '../src/machines/registry.ts';
import { hasLibrary } from '../src/program/compare.ts';
import {
  contest,
  describeRatio,
  interpreterSeconds,
  oisc,
  peakMegabytes,
  runOurs,
  type Setting,
  type Workload,
} from './contest.ts';
import { benchCryptoleq } from './cryptoleq.ts';
import { benchDebugger } from './debugger.ts';
import { benchLanguageServer } from './language-server.ts';
import { benchLengths } from './lengths.ts';
import { benchMuxleq } from './muxleq.ts';
import { benchGrowth, benchOrdinary } from './ordinary.ts';
import { BenchError, editedCopy, scratch, scratchFile, time } from './process.ts';

/** Yields each result as it comes. */
type Suite = (setting: Setting) => Iterable<string> | AsyncIterable<string>;

const LONG_RUN_STEPS = 1e10;
const TOWER_HEIGHT = 6;

function libraryWorkload({ root }: Setting, rounds: number): string {
  const path = join(root, 'bench/workloads/library.oisc');
  return editedCopy(path, /\.equ ROUNDS \d+/, `.equ ROUNDS ${rounds}`);
}

function libraryOnEveryMachine(setting: Setting): Workload[] {
  const file = libraryWorkload(setting, 1_000_000);
  return machines.filter(hasLibrary).map(({ name }) => ({ name, args: [file, '-m', name] }));
}

function* startUp(setting: Setting): Iterable<string> {
  const line = scratchFile('line.bbj', '0 0 -1\n');
  const run = oisc(setting, 'run', line);
  const [node, ours] = [[process.execPath, '-e', '0'], run].map(
    (argv) => time({ argv }, 10 * setting.runs).seconds,
  );
  yield `a one-line program\n${table(
    [
      ['node -e 0', describeSeconds(node), '', ''],
      [
        'oisc run',
        describeSeconds(ours),
        describeRatio(ours / node),
        `${peakMegabytes(setting, [line])} MB`,
      ],
    ],
    'lrrr',
  )}`;
}

function* assembler(setting: Setting): Iterable<string> {
  const copy = Array.from({ length: 32 }, (_, bit) => `X'${bit} Y'${bit}\n`).join('');
  const macros = `.def move X Y\n${copy}.end\n.def swap X Y\n.move X T\n.move Y X\n.move T Y\nT:0 0\n.end\n`;
  const rows = [130_000, 1_300_000].map((instructions) => {
    const file = scratchFile(
      'large.bbj',
      `${macros}${'.swap a b\n'.repeat(instructions / 97)}a:1 b:2 -1\n`,
    );
    const { seconds } = time({ argv: oisc(setting, 'asm', file) }, setting.runs);
    return [`${withCommas(instructions)} instructions`, describeSeconds(seconds)];
  });
  yield `oisc asm\n${table(rows, 'lr')}`;
}

function* bitbitjump(setting: Setting): Iterable<string> {
  yield contest(setting, {
    name: 'library.oisc, 500 rounds',
    args: [libraryWorkload(setting, 500)],
  });

  const { bbjasm, bbjrun, lib2009 } = setting.peers;
  const source = join(setting.root, 'bench/workloads/powers.bbj');
  const ours = runOurs(setting, { name: 'powers.bbj', args: [source] });
  const rows = [['oisc and its library', describeSeconds(ours.seconds), '']];
  if (bbjasm && bbjrun && lib2009) {
    const cwd = join(scratch, '2009');
    mkdirSync(cwd);
    copyFileSync(lib2009, join(cwd, 'lib.bbj'));
    const assembly = time({ argv: [bbjasm, source, 'powers.run'], cwd }, setting.runs);
    const run = time({ argv: [bbjrun, 'powers.run'], cwd }, setting.runs);
    if (!run.stdout.equals(ours.stdout)) throw new BenchError('the 2009 tools print other powers');
    const seconds = assembly.seconds + run.seconds;
    rows.push([
      'the 2009 tools and theirs',
      describeSeconds(seconds),
      describeRatio(seconds / ours.seconds),
    ]);
  } else rows.push(['the 2009 tools and theirs', 'no --bbjasm, --bbjrun and --lib2009', '']);
  yield `powers.bbj, from source to answer\n${table(rows, 'lrr')}`;
}

function* subleq(setting: Setting): Iterable<string> {
  const { root, peers } = setting;
  const tower = (name: string, interpreter: string, height: number): string =>
    contest(setting, {
      name: `a tower of ${height} of ${name}`,
      args: [
        ...Array.from({ length: height }, () => interpreter),
        scratchFile('guest.sq', '0 0 -1\n'),
      ],
    });
  yield tower('our self-interpreter', join(root, 'examples/subleq/self.asq'), TOWER_HEIGHT);
  yield peers.gifford
    ? tower("Gifford's self-interpreter", peers.gifford, TOWER_HEIGHT)
    : "Gifford's tower: no --gifford\n";
  yield peers.eforth
    ? contest(setting, {
        name: 'eForth rebuilding itself',
        args: [join(peers.eforth, 'subleq.dec')],
        input: join(peers.eforth, 'subleq.fth'),
        shortInput: join(root, 'bench/workloads/fib.fth'),
      })
    : 'eForth: no --eforth\n';
}

function* everyMachine(setting: Setting): Iterable<string> {
  const rows = libraryOnEveryMachine(setting).map((workload) => {
    const ours = runOurs(setting, workload, '--max-steps', String(LONG_RUN_STEPS));
    const interpreted = interpreterSeconds(setting, workload, ours);
    return [
      workload.name,
      describeSeconds(ours.seconds),
      describeSeconds(interpreted),
      describeRatio(interpreted / ours.seconds),
    ];
  });
  yield `library.oisc, the first ${withCommas(LONG_RUN_STEPS)} steps\n${table([['machine', 'auto', 'interpreter', ''], ...rows], 'lrrr')}`;
}

async function* debugging({ root }: Setting): AsyncIterable<string> {
  const rows = (await benchDebugger(join(root, 'dist/oisc.cjs'))).map((result) => [
    result.name,
    withCommas(result.steps),
    describeSeconds(result.runSeconds),
    describeSeconds(result.continueSeconds),
    describeSeconds(result.stepBackSeconds),
    `${Math.round(result.peakMegabytes)} MB`,
  ]);
  yield table(
    [['debugger', 'steps', 'run', 'continue', 'a step back', 'memory'], ...rows],
    'lrrrrr',
  );
}

async function* editing({ root }: Setting): AsyncIterable<string> {
  const rows: string[][] = [];
  for (const machine of ['subleq', 'bitbitjump']) {
    const result = await benchLanguageServer(join(root, 'dist/oisc.cjs'), machine);
    const seconds = [result.diagnosticsSeconds, result.macroHoverSeconds, result.labelHoverSeconds];
    const heap = result.heapMegabytes.map((megabytes) => `${megabytes.toFixed(1)} MB`).join(' to ');
    rows.push([machine, ...seconds.map(describeSeconds), heap]);
  }
  const heading = [
    'after an edit to 5,000 lines',
    'diagnostics',
    'macro hover',
    'label hover',
    'heap, edits 100 to 1,000',
  ];
  yield table([heading, ...rows], 'lrrrr');
}

export const SUITES: Readonly<Record<string, Suite>> = {
  ordinary: benchOrdinary,
  growth: benchGrowth,
  start: startUp,
  assembler,
  bitbitjump,
  subleq,
  muxleq: benchMuxleq,
  machines: everyMachine,
  lengths: (setting) => [benchLengths(setting, libraryOnEveryMachine(setting))],
  cryptoleq: benchCryptoleq,
  debugger: debugging,
  'language-server': editing,
};

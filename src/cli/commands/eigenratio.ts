import type { Command } from 'commander';
import { fail } from '../../diagnostics/diagnostic.ts';
import { haltingInstruction, refuse, Tower, type Level } from '../../experiments/eigenratio.ts';
import type { Image } from '../../image/image.ts';
import type { Target } from '../../machines/target.ts';
import { loadProgram, type LoadOptions } from '../../program/load.ts';
import { Interrupt } from '../io/interrupt.ts';
import * as options from '../options.ts';
import { Progress } from '../io/progress.ts';
import { STATUS } from '../status.ts';
import { print } from '../io/streams.ts';
import { withCommas } from '../io/text.ts';

interface Flags extends options.ProgramFlags, options.EngineFlags {
  readonly guest?: string;
  readonly height?: number;
  readonly decimals?: number;
  readonly seconds?: number;
}

const DEFAULT_DECIMALS = 4;
const DEFAULT_SECONDS = 4;
/** The JIT needs this long at least, before its speed tells whether a level can end in time. */
const TRIAL_MILLISECONDS = 1000;

const EPILOGUE = `
FILE must run the image that is loaded right after it. The tower grows until the ratio has settled
or the time is up.

Examples:
  oisc eigenratio self.asq
  oisc eigenratio self.asq --decimals 6 --seconds 600`;

export function define(command: Command): void {
  command.argument('<file>', 'a self-interpreter, as source or image');
  options
    .addEngineOptions(options.addProgramOptions(command))
    .optionsGroup('The tower:')
    .option('--guest <file>', 'the program on top (default: one that halts at once)')
    .option(
      '--decimals <n>',
      `stop when this many have settled (default: ${DEFAULT_DECIMALS})`,
      options.parseCount,
    )
    .option(
      '--seconds <n>',
      `stop after this long (default: ${DEFAULT_SECONDS})`,
      options.parseCount,
    )
    .option('--height <n>', 'stack this many, however long it takes', options.parseCount)
    .addHelpText('after', EPILOGUE)
    .action(measure);
}

async function measure(path: string, flags: Flags): Promise<void> {
  const { image } = await options.loadFiles([path], flags);
  const tower = new Tower(
    image,
    await guestFor(image.target, flags),
    options.engineOptionsOf(flags),
  );
  const seconds = flags.seconds ?? (flags.height === undefined ? DEFAULT_SECONDS : Infinity);
  const deadline = Date.now() + 1000 * seconds;
  const interrupt = new Interrupt();
  const isDone = (): boolean =>
    flags.height === undefined
      ? (tower.estimate()?.decimals ?? -1) >= (flags.decimals ?? DEFAULT_DECIMALS)
      : tower.levels.length > flags.height;

  let shortfall = '';
  let shown = 0;
  while (!isDone() && !shortfall) {
    if (tower.hasRoom) shortfall = await climb(tower, deadline, interrupt);
    else shortfall = `Height ${tower.levels.length} does not fit the word size.`;
    // Until height 2 has run, the program may yet turn out to be something else.
    if (tower.levels.length < 3 && !isDone() && !shortfall) continue;
    if (shown === 0) print(`${row('height', 'steps', 'ratio')}\n`);
    for (; shown < tower.levels.length; shown++) print(`${describeLevel(tower.levels[shown])}\n`);
  }
  print(`\n${describeEstimate(tower)}\n${shortfall && `${shortfall}\n`}`);
  if (interrupt.happened) process.exitCode = STATUS.interrupted;
}

/** Runs one more level. Returns why it did not end, or nothing. */
async function climb(tower: Tower, deadline: number, interrupt: Interrupt): Promise<string> {
  const progress = new Progress();
  const started = Date.now();
  const trial = Math.max(TRIAL_MILLISECONDS, (deadline - started) / 4);
  try {
    for (const { height, steps, expectedSteps } of tower.climb()) {
      if (await interrupt.check()) return `Height ${height} was interrupted.`;
      const elapsed = Date.now() - started;
      const needed = elapsed * Math.max((expectedSteps ?? 0) / steps, 1);
      const isHopeless = elapsed > trial && started + needed / 2 > deadline;
      if (Date.now() < deadline && !isHopeless) {
        const share = expectedSteps
          ? `, ${Math.min(Math.floor((100 * steps) / expectedSteps), 99)}%`
          : '';
        progress.update(() => `height ${height}: ${withCommas(steps)} steps${share}; Ctrl-C stops`);
      } else if (height < 2 || (height === 2 && steps > 100 * (expectedSteps ?? 0))) {
        refuse(height, `has not halted after ${withCommas(steps)} steps ('--seconds' allows more)`);
      } else {
        return `Height ${height} would take about ${withCommas(Math.ceil(needed / 1000))} s; '--seconds' allows more.`;
      }
    }
    return '';
  } finally {
    progress.clear();
  }
}

async function guestFor(target: Target, flags: Flags): Promise<Image> {
  const { definition, wordSize } = target;
  const same: LoadOptions = { machine: definition, wordSize, options: target.options };
  if (flags.guest) return (await options.loadFiles([flags.guest], flags, same)).image;
  const instruction = haltingInstruction(target);
  if (instruction) return instruction;
  if (!definition.notation?.library?.includes('portable')) {
    fail(`there is no default guest for ${definition.name}`, {
      hint: "name a short program with '--guest'",
    });
  }
  return (await loadProgram([{ name: 'guest.oisc', content: '.halt\n' }], same)).image;
}

function row(height: string, steps: string, ratio: string): string {
  return `${height.padStart(6)}  ${steps.padStart(17)}  ${ratio.padStart(14)}`.trimEnd();
}

function describeLevel({ height, steps, ratio }: Level): string {
  return row(String(height), withCommas(steps), ratio?.toFixed(6) ?? '');
}

function describeEstimate(tower: Tower): string {
  const estimate = tower.estimate();
  if (!estimate) return 'The tower is too low to tell the eigenratio.';
  const { value, decimals } = estimate;
  if (decimals < 0) return `Eigenratio: roughly ${Math.round(value)}, not settled yet`;
  if (decimals === 0) return `Eigenratio: ${Math.round(value)}, settled to a whole number`;
  return `Eigenratio: ${value.toFixed(decimals)}, settled to ${decimals} ${decimals === 1 ? 'decimal' : 'decimals'}`;
}

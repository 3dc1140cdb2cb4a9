import { InvalidArgumentError, Option, type Command } from 'commander';
import { BytePusher, FRAMES_PER_SECOND, SAMPLES_PER_FRAME } from '../../bytepusher/console.ts';
import { encodePng, encodeWav } from '../../bytepusher/files.ts';
import { keysHeld, parseKeyPresses } from '../../bytepusher/keys.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { bytepusher } from '../../machines/builtin/bytepusher.ts';
import { checkOutputs, writeResults } from '../io/files.ts';
import { Interrupt } from '../io/interrupt.ts';
import * as options from '../options.ts';
import { Progress } from '../io/progress.ts';
import { STOP_SIGNALS } from '../io/signals.ts';
import { STATUS } from '../status.ts';
import { withCommas } from '../io/text.ts';

interface BytePusherFlags extends options.ProgramFlags, Pick<options.EngineFlags, 'engine'> {
  readonly frames: number;
  readonly keys?: string[];
  readonly png?: string;
  readonly wav?: string;
  readonly scale: number;
}

const MAX_SCALE = 8;
/** Sound is kept in memory until the end. This much, over four hours, takes 256 MB. */
const MAX_RECORDED_FRAMES = 2 ** 28 / SAMPLES_PER_FRAME;

const EPILOGUE = `
A press names keys from 0 to F, and the frames for which they are held, counted from 1:
5 (throughout), 1C@10, A@10-20, F@30-. After Ctrl-C, the frames run so far are written.

Examples:
  oisc bytepusher demo.BytePusher --frames 300 --png last.png --wav sound.wav
  oisc bytepusher game.BytePusher --keys 5@1-10,6@30- --scale 2 --png last.png`;

function parseScale(text: string): number {
  const scale = Number(text);
  if (Number.isInteger(scale) && scale >= 1 && scale <= MAX_SCALE) return scale;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_SCALE}.`);
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a .BytePusher image, or a source; - is standard input')
    .option('--frames <n>', 'run this many, at 60 a second', options.parseCount, FRAMES_PER_SECOND)
    .option('--keys <presses>', 'hold keys, as in 5 or A@10-20', options.collect)
    .option('--png <file>', 'write the screen after the last frame')
    .option('--scale <n>', 'make each pixel n by n', parseScale, 1)
    .option('--wav <file>', 'write the sound of all the frames')
    .addOption(
      new Option('--engine <engine>', 'as for run').choices(['auto', 'interpreter', 'jit']),
    );
  options
    .addSourceOptions(options.addForceOption(command))
    .addHelpText('after', EPILOGUE)
    .action(async (path: string, flags: BytePusherFlags) => {
      process.exitCode = await play(path, flags);
    });
}

async function play(path: string, flags: BytePusherFlags): Promise<number> {
  const { frames, png, wav } = flags;
  checkRequest(flags);
  const presses = flags.keys?.flatMap(parseKeyPresses) ?? [];
  const { image } = await options.loadFiles([path], flags, { defaultMachine: bytepusher.name });
  const computer = new BytePusher(image, { engine: flags.engine });
  checkOutputs(png, wav);

  const sound: Int8Array[] = [];
  const interrupt = new Interrupt(STOP_SIGNALS);
  const progress = new Progress();
  while (computer.frames < frames && !(await interrupt.check())) {
    computer.runFrame(keysHeld(presses, computer.frames + 1));
    if (wav !== undefined) sound.push(computer.sound());
    progress.update(() => `frame ${withCommas(computer.frames)} of ${withCommas(frames)}`);
  }
  progress.clear();

  const isWritten = await writeResults(
    [png, () => encodePng(computer.screen(), flags.scale)],
    [wav, () => encodeWav(sound)],
  );
  return isWritten ? STATUS.success : STATUS.error;
}

function checkRequest({ frames, png, wav }: BytePusherFlags): void {
  if (png === undefined && wav === undefined) {
    throw new UsageError(
      'there is nothing to write',
      "give --png FILE, --wav FILE or both; 'oisc playground' runs a program live",
    );
  }
  if (png === '-' && wav === '-') {
    throw new UsageError('the screen and the sound cannot both go to standard output');
  }
  if (wav !== undefined && frames > MAX_RECORDED_FRAMES) {
    throw new UsageError(`--wav records at most ${withCommas(MAX_RECORDED_FRAMES)} frames`);
  }
}

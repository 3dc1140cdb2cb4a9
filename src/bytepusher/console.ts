import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import { checkOptions } from '../diagnostics/options.ts';
import { Machine, type MachineOptions } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';
import { bytepusher, frameEntry } from '../machines/builtin/bytepusher.ts';

export const SCREEN_SIZE = 256;
export const STEPS_PER_FRAME = 2 ** 16;
export const FRAMES_PER_SECOND = 60;
export const SAMPLES_PER_FRAME = 256;
export const SAMPLES_PER_SECOND = SAMPLES_PER_FRAME * FRAMES_PER_SECOND;
const MEMORY_BYTES = 2 ** 24;

/** The keys as they lie, from the top row down. */
export const KEYPAD: readonly (readonly number[])[] = [
  [0x1, 0x2, 0x3, 0xc],
  [0x4, 0x5, 0x6, 0xd],
  [0x7, 0x8, 0x9, 0xe],
  [0xa, 0x0, 0xb, 0xf],
];

/** Addresses in the header. Each holds the top bytes of what it points to. */
const KEYS = 0;
const SCREEN_BANK = 5;
const SOUND_PAGE = 6;

export function isBytePusher({ target }: Pick<Image, 'target'>): boolean {
  return target.definition === bytepusher;
}

/** Makes ready for `STEPS_PER_FRAME` steps. Bit k of `keys` says that key k is held. */
export function startFrame(machine: Machine, keys: number): void {
  machine.writeCells(KEYS, [(keys >> 8) & 0xff, keys & 0xff]);
  machine.pc = frameEntry((address) => byteAt(machine, address));
}

/** A colour number for each pixel, row by row. */
export function screenOf(machine: Machine): Uint8Array {
  const start = byteAt(machine, SCREEN_BANK) << 16;
  return new Uint8Array(machine.readCells(start, SCREEN_SIZE ** 2) as Int32Array);
}

/** The samples of the last frame. */
export function soundOf(machine: Machine): Int8Array {
  const start = (byteAt(machine, SOUND_PAGE) << 16) | (byteAt(machine, SOUND_PAGE + 1) << 8);
  return new Int8Array(machine.readCells(start, SAMPLES_PER_FRAME) as Int32Array);
}

function byteAt(machine: Machine, address: number): number {
  return Number(machine.read(address));
}

type Driver = Pick<Machine, 'runFor'>;

/** For callers that count steps: runs `driver` frame after frame, with no key held. */
export function inFrames(machine: Machine, driver: Driver): Driver {
  return {
    runFor(milliseconds, maxSteps = Infinity) {
      const taken = machine.steps % STEPS_PER_FRAME;
      if (taken === 0 && maxSteps > 0) startFrame(machine, 0);
      const left = STEPS_PER_FRAME - taken;
      const stop = driver.runFor(milliseconds, Math.min(left, maxSteps));
      return stop?.reason === 'limit' && left < maxSteps ? undefined : stop;
    },
  };
}

/** The computer around the processor: it runs a frame at a time, and shows what memory holds. */
export class BytePusher {
  readonly machine: Machine;

  constructor(image: Image, options: Pick<MachineOptions, 'engine'> = {}) {
    checkOptions(options, { engine: 'string' });
    if (!isBytePusher(image)) {
      throw new UsageError(
        `this is a program for ${image.target.definition.name}, not for BytePusher`,
        "give a .BytePusher file, or a source that says '.machine bytepusher'",
      );
    }
    if (image.cells.length > MEMORY_BYTES) {
      fail(`the image has ${image.cells.length} bytes, and BytePusher has ${MEMORY_BYTES}`);
    }
    this.machine = new Machine(image, { engine: options.engine, input: '' });
  }

  get frames(): number {
    return Math.floor(this.machine.steps / STEPS_PER_FRAME);
  }

  /** Every address exists and nothing halts, so a frame always runs to its end. */
  runFrame(keys = 0): void {
    startFrame(this.machine, keys);
    this.machine.run(STEPS_PER_FRAME);
  }

  screen(): Uint8Array {
    return screenOf(this.machine);
  }

  sound(): Int8Array {
    return soundOf(this.machine);
  }
}

// Where things lie in the machine's memory, from address 0:
//
//   code, variables, constants | files given | call stack | file area | linear memory
//
// The image ends with the files that were given, since all the rest starts as zeros.
import type { Assembly } from '../../assembler/assembly.ts';
import { fail, UsageError } from '../../diagnostics/diagnostic.ts';
import { setting } from '../../diagnostics/settings.ts';
import { END_OF_DATA } from '../back/data.ts';
import type { Platform } from '../platform.ts';
import { PAGE_SIZE, type Module } from './binary/module.ts';
import { canOpenFiles } from './lower/wasi.ts';

const MEBIBYTE = 2 ** 20;
const DEFAULT_MAX_MEMORY = 32 * MEBIBYTE;
/** Addresses are compared as signed numbers, and sums of two must not overflow. */
const MOST_MEMORY = 1024 * MEBIBYTE;
const FILE_AREA = 8 * MEBIBYTE;
const STACK_WORDS = 2 ** 20;

/** The constant of the assembly that is the machine's address of byte 0. */
const LINEAR_MEMORY = 'linearMemory';

export class MemoryMap {
  /** In bytes, as are the next two. */
  readonly maxMemory: number;
  /** For the files that the program writes. */
  readonly fileArea: number;
  readonly stackWords: number;
  readonly #name: string;
  readonly #platform: Platform;
  readonly #bytesPerValue: number;

  constructor(name: string, module: Module, platform: Platform, maxMemory: number | undefined) {
    this.#name = name;
    this.#platform = platform;
    this.#bytesPerValue = platform.hasCheapBits ? 4 : 1;
    // In a small memory, each of these takes only a share.
    const room = platform.capacity * this.#bytesPerValue;
    this.stackWords = Math.min(STACK_WORDS, Math.floor(platform.capacity / 16));
    this.fileArea = canOpenFiles(module) ? Math.min(FILE_AREA, 256 * Math.floor(room / 4096)) : 0;

    const { initial = 0, maximum = Infinity } = module.memory ?? { maximum: 0 };
    const least = initial * PAGE_SIZE;
    if (maxMemory !== undefined && maxMemory < least) {
      throw new UsageError(
        `${name} starts with ${least} bytes of memory, which is more than ${maxMemory}`,
        `raise ${setting('maxMemory')}`,
      );
    }
    const wanted = maxMemory ?? Math.max(least, Math.min(DEFAULT_MAX_MEMORY, room / 4));
    this.maxMemory = Math.min(Math.floor(wanted / PAGE_SIZE), maximum) * PAGE_SIZE;
    if (this.maxMemory > Math.min(room, MOST_MEMORY))
      this.#refuse(
        `its memory may have ${this.maxMemory} bytes, and there is room for ${Math.min(room, MOST_MEMORY)}`,
      );
  }

  /** Lines of assembly that define where linear memory is. */
  definitions(): string[] {
    const { stride, target } = this.#platform;
    if (target.addressing !== 'bit')
      return [`.equ ${LINEAR_MEMORY} ${END_OF_DATA} + ${this.#addresses(this.fileArea)}`];
    // At a multiple of its size, a pointer's bits can be copied into an address with no adding.
    // The file area's negative addresses then wrap round to its top, unless they are added.
    const alignment = this.#addresses(2 ** this.#linearBits());
    const start = `${END_OF_DATA} + ${this.#addresses(this.fileArea) + alignment - stride}`;
    return [
      `.equ linearBits ${this.#linearBits()}`,
      `.equ ${LINEAR_MEMORY} (${start}) / ${alignment} * ${alignment}`,
    ];
  }

  /** The pointer, as C would have it, to the value that holds byte 0. */
  startIn({ constants }: Assembly): number {
    return Number(constants.get(LINEAR_MEMORY)) / this.#platform.stride;
  }

  checkFit(assembly: Assembly): void {
    const { capacity, target } = this.#platform;
    const bytes = target.addressing === 'bit' ? 2 ** this.#linearBits() : this.maxMemory;
    const needed = this.startIn(assembly) + bytes / this.#bytesPerValue;
    if (needed > capacity)
      this.#refuse(`with its memory it needs ${needed} words, and there are ${capacity}`);
  }

  #linearBits(): number {
    return Math.ceil(Math.log2(Math.max(this.maxMemory + this.fileArea, 256)));
  }

  #addresses(bytes: number): number {
    return (bytes / this.#bytesPerValue) * this.#platform.stride;
  }

  #refuse(reason: string): never {
    return fail(`${this.#name} does not fit ${this.#platform.target.definition.name}: ${reason}`, {
      hint: `link it with less memory, lower ${setting('maxMemory')}, or choose another machine with ${setting('machine')}`,
    });
  }
}

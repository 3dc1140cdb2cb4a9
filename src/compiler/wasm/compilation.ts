// What a translated module has besides what a compiled C program has.
import type { Image } from '../../image/image.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import type { ReadCell } from '../debug-info.ts';
import type { Storage } from '../ir/ir.ts';
import type { Compilation, Translation } from '../tail.ts';
import { readValue } from '../value-cells.ts';
import type { Build } from './compile.ts';

export interface TrapReport {
  readonly message: string;
  /** Undefined for a trap in start-up code, in `call_indirect` itself, or of a full call stack. */
  readonly functionName: string | undefined;
}

export interface WasmCompilation extends Compilation {
  /** The trap that has stopped the program, if one has. */
  readonly trapOf: (read: ReadCell) => TrapReport | undefined;
  /** A byte of linear memory. */
  readonly byteAt: (address: number, read: ReadCell) => number;
}

/** Longer than the message of any trap. A stray store can leave anything in the record. */
const MAX_MESSAGE_LENGTH = 40;

export function completeCompilation(
  compilation: Compilation,
  { generated }: Translation,
  { instance, platform, memoryMap, files }: Build,
): WasmCompilation {
  const { assembly } = compilation;
  const { target, stride, hasCheapBits } = platform;
  const pointerTo = (storage: Storage): number => {
    const name = generated.names.of(storage);
    return Number(assembly.symbols.get(name) ?? assembly.constants.get(name)) / stride;
  };
  const valueAt = (pointer: number, read: ReadCell): number =>
    Number(readValue(target, pointer, read));
  const record = pointerTo(instance.runtime.trapped);
  const linearMemory = memoryMap.startIn(assembly);

  return {
    ...compilation,
    image: withWords(compilation.image, pointerTo(files.storage), files.words),
    trapOf: (read) => {
      const text = valueAt(record, read);
      if (text <= 0 || text >= compilation.image.cells.length) return undefined;
      const codes = Array.from({ length: MAX_MESSAGE_LENGTH }, (_, at) => valueAt(text + at, read));
      return {
        message: /^[ a-z]*/.exec(String.fromCharCode(...codes))?.[0] ?? '',
        functionName: instance.module.functions[valueAt(record + 1, read)]?.name,
      };
    },
    byteAt: (address, read) => {
      const cell = (index: number): number => valueAt(linearMemory + index, read);
      const word = hasCheapBits
        ? cell(address >> 2)
        : taggedWord((at) => cell((address & -4) + at));
      return (word >> (8 * (address & 3))) & 255;
    },
  };
}

/** The four bytes of a group in the layout that stdlib/wasm/tagged.oisc describes. */
function taggedWord(cell: (place: number) => number): number {
  const [BYTE, HALF, MARK, WORD] = [256, 65_792, 65_793, -0x1f_3d_00_00];
  if (cell(1) === MARK) return (WORD - cell(0)) | 0;
  if (cell(0) === 0) return 0;
  if (cell(1) === 0) return (HALF - cell(0)) | ((HALF - cell(2)) << 16);
  return [3, 2, 1, 0].reduce((word, place) => (word << 8) | (BYTE - cell(place)), 0);
}

/** The image with values from `pointer` on, which may lie past its end. */
function withWords(image: Image, pointer: number, words: Int32Array): Image {
  if (words.length === 0) return image;
  const cellsPerValue = valueLayoutOf(image.target).cells;
  const cells = new Int32Array(
    Math.max(image.cells.length, (pointer + words.length) * cellsPerValue),
  );
  // With values of 32 bits, cells have no more.
  cells.set(image.cells as Int32Array);
  if (cellsPerValue === 1) cells.set(words, pointer);
  else {
    // A machine that addresses bytes has the highest first.
    for (let at = 0; at < 4 * words.length; at++)
      cells[4 * pointer + at] = (words[at >> 2] >> (24 - 8 * (at & 3))) & 255;
  }
  return { ...image, cells };
}

// What a machine is. A `MachineDefinition` is what its author writes: the operands, the word sizes
// and one `step`. `configure` (target.ts) settles the word size and the options, which gives a
// `Target`, and the recorder (recorder.ts) turns a target's `step` into a `Behaviour`, from which
// every tool is derived. The types here refer to one another, which is why they share a file.
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { Notation } from './notation.ts';
import type { Step } from './step.ts';
import type { Words } from './word-arithmetic.ts';

/** The word size of a machine whose integers never wrap. */
export const UNBOUNDED = Infinity;

export interface Operand {
  readonly name: string;
  /** `address` names a cell or bit, `target` an instruction, and `number` anything else. */
  readonly role: 'address' | 'target' | 'number';
  /** What a source that leaves it out means: the next instruction, or the operand before. */
  readonly omitted?: 'next' | 'previous';
  /** It holds an offset from the start of its instruction. */
  readonly relative?: boolean;
  /** For a target: a negative value other than -1 is no jump, but a cell's address plus the top bit. */
  readonly flagsAddress?: boolean;
}

/** A point on which implementations of a machine differ. The first choice is the default. */
export interface MachineOption {
  readonly help: string;
  readonly choices: readonly string[];
  /** Any whole number from 0 up, in decimal, is a choice too. */
  readonly takesNumber?: boolean;
  /** The option is the address of a port, so any number that fits a word is a choice too. */
  readonly takesAddress?: boolean;
  /** The symbol of the notation that stands for that address. */
  readonly symbol?: string;
}

export type Options = Readonly<Record<string, string>>;

/** What happens at the edges of memory, around the step itself. */
export interface Rules {
  /** `wrap` takes a negative address as unsigned. The default is `fault`. */
  readonly negativeAddress: 'fault' | 'wrap';
  /** The same for the address of an instruction. The default is `halt`. */
  readonly negativePc: 'halt' | 'wrap';
  /** On an all-zero instruction that lies past the image. The default is `fault`. */
  readonly pastEnd: 'fault' | 'halt' | 'run';
  /** Whether a bit machine can run an instruction that starts inside a word. The default is no. */
  readonly unalignedJumps: boolean;
}

export interface MachineDefinition {
  readonly name: string;
  /** One line on what the instruction does. */
  readonly summary?: string;
  readonly inventor?: string;
  /** Details that the inventor left open and that this definition settles. */
  readonly proposals?: readonly string[];

  readonly operands: readonly Operand[];
  /**
   * What an address counts. Memory is made of cells: words, except on a byte machine, where they are
   * bytes and a word is several of them, highest first. The default is `word`.
   */
  readonly addressing?: 'bit' | 'byte' | 'word';
  /** The first is the default. Without this, 32, 8, 16 and 64. */
  readonly wordSizes?: readonly number[];
  /** All operands share one word, as fields this wide from the lowest bit up. All ones reads as -1. */
  readonly packedOperandBits?: number;
  /** Jump targets and the PC count whole instructions. Such a machine keeps its data apart. */
  readonly countsInstructions?: boolean;
  /** Words kept outside memory, which start at 0. */
  readonly registers?: readonly string[];
  /** The size of a data store apart from the program, one word a cell, which starts at 0. */
  readonly dataCells?: number;
  /** What one `input` or `output` carries. Bits travel lowest first. The default is `byte`. */
  readonly io?: 'bit' | 'byte';
  /** With `decimal`, a run reads and writes numbers unless its user asks for bytes. */
  readonly defaultIo?: 'bytes' | 'decimal';
  /** The most cells that a program may fill, where that is fewer than addresses can reach. */
  readonly maxImageCells?: number;
  /** Programs are judged by the number of addresses that a run touches, as well as by its steps. */
  readonly scoresAddresses?: boolean;
  /** For a machine whose words are not plain integers. Its only word size is `UNBOUNDED`. */
  readonly words?: OwnWords;

  readonly options?: Readonly<Record<string, MachineOption>>;
  rules?(options: Options): Partial<Rules>;
  /** The first PC, given a way to read the image's cells. The default is 0. */
  entry?(cell: (index: number) => number): number;
  readonly notation?: Notation;

  step(m: Step, options: Options): void;
}

/** A machine with its word size and options settled, and the measures that follow from them. */
export interface Target {
  readonly definition: MachineDefinition;
  readonly wordSize: number;
  readonly options: Options;
  readonly rules: Rules;
  readonly addressing: 'bit' | 'byte' | 'word';
  /** The width of one element of memory and of an image. */
  readonly cellBits: number;
  readonly cellsPerWord: number;
  readonly cellsPerInstruction: number;
  /** A cell's address is its index times this. */
  readonly addressesPerCell: number;
  /** Where a step's sums wrap: at the word, but narrow offsets can reach more bits than it counts. */
  readonly arithmeticBits: number;
  /** The size of the real RAM, if the program is built for one. Nothing may lie beyond it. */
  readonly memoryCells: number | undefined;
  /** The notation's symbols, such as `IN` and `OUT`, with the values that the options give them. */
  readonly symbols: Readonly<Record<string, number>>;
}

/** An image, as `src/image` has it, of big integers. */
export interface SparseImage {
  readonly target: Target;
  readonly cells: readonly bigint[];
  /** The address of each cell, if they do not simply count from 0. */
  readonly addresses?: readonly bigint[];
  /** The address of the first instruction, if that is not the first cell. */
  readonly entry?: bigint;
}

export interface ImageReading {
  /** The options that the user chose, which win over the file's own. */
  readonly options: Options;
  readonly maxCells: number;
  readonly warn: (warning: Diagnostic) => void;
}

/**
 * What a machine supplies in order to bring its own words. Its memory is exactly the cells of the
 * image, at any addresses. Its step may fetch, load, store, subtract, test with `equal` and `less`,
 * and do I/O. It is always interpreted, and its PC is the index of a cell.
 */
export interface OwnWords {
  create(options: Options): Words;
  /** A word for people to read, or with `inSource` for the assembler. */
  spell(number: bigint, options: Options, inSource: boolean): string;
  /** These refuse an assembled number that is no word, and a program with too many cells. */
  check(number: bigint, options: Options): void;
  checkSize(cells: number, options: Options): void;
  /** These take the place of the decimal image format. */
  isImage(text: string): boolean;
  readImage(file: SourceFile, target: Target, reading: ImageReading): SparseImage;
  writeImage(image: SparseImage): string;
}

/** Gives an editor the types. A definition is plain data, and is checked when it is first used. */
export function defineMachine(definition: MachineDefinition): MachineDefinition {
  return definition;
}

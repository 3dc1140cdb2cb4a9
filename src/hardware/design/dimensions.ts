import type { Image } from '../../image/image.ts';
import type { Target } from '../../machines/target.ts';

/** The sizes of one core, which follow from the machine, its RAM and its program. */
export interface Dimensions {
  readonly target: Target;
  readonly memoryCells: number;
  /** The width of an index into the RAM, and of one into the separate data store. */
  readonly addressBits: number;
  readonly dataAddressBits: number;
  /** The width of what `input` and `output` carry. */
  readonly unitBits: number;

  /**
   * The PC register holds the machine's PC shifted right by this. On a bit machine whose jumps are
   * aligned, that drops the bits that are always 0.
   */
  readonly pcShift: number;
  /** The bits of the register that can point into the RAM. */
  readonly pcInsideBits: number;
  /** One more, unless the PC can only wrap round. The extra bit says that it has left the RAM. */
  readonly pcBits: number;
  /** What the register gains for each cell fetched. It is 0 if it counts whole instructions. */
  readonly pcPerCell: number;
  /** The core halts when the register is this or more. */
  readonly pcLimit: number;
  /** From this value of the register on, an instruction of zeros halts the core. */
  readonly programEnd: number | undefined;
  readonly entry: number;
}

/** The bits that an index needs, to tell so many things apart. */
export function indexBits(count: number): number {
  return Math.max(1, Math.ceil(Math.log2(count)));
}

/** `rewritesCode` says whether a step can write to the RAM at all. */
export function dimensionsOf(image: Image, memoryCells: number, rewritesCode: boolean): Dimensions {
  const { target } = image;
  const { definition, rules, addressesPerCell, arithmeticBits, cellsPerInstruction } = target;
  const { countsInstructions } = definition;
  const pcShift = countsInstructions || rules.unalignedJumps ? 0 : Math.log2(addressesPerCell);
  const pcPerCell = countsInstructions ? 0 : addressesPerCell / 2 ** pcShift;
  const pcAt = (cell: number): number =>
    countsInstructions ? Math.ceil(cell / cellsPerInstruction) : cell * pcPerCell;

  const wholeBits = arithmeticBits - pcShift;
  const usableBits = rules.negativePc === 'halt' ? wholeBits - 1 : wholeBits;
  const pcInsideBits = Math.min(indexBits(pcAt(memoryCells)), usableBits);
  const outside = 2 ** pcInsideBits;

  // Where nothing can be written past the program, the core need not look to know that it is zeros.
  const haltsPastEnd = rules.pastEnd === 'halt';
  const end = pcAt(image.cells.length);
  const pcLimit = haltsPastEnd
    ? Math.min(outside, rewritesCode ? pcAt(memoryCells) : end)
    : outside;

  const entry = definition.entry?.((cell) => Number(image.cells[cell] ?? 0)) ?? 0;
  const pcBits = Math.min(pcInsideBits + 1, wholeBits);
  const start = Math.floor(entry / 2 ** pcShift);
  return {
    target,
    memoryCells,
    addressBits: indexBits(memoryCells),
    dataAddressBits: indexBits(definition.dataCells ?? 1),
    unitBits: definition.io === 'bit' ? 1 : 8,
    pcShift,
    pcInsideBits,
    pcBits,
    pcPerCell,
    pcLimit,
    programEnd: haltsPastEnd && end < pcLimit ? end : undefined,
    entry: start >= 0 && start < outside ? start : Math.min(outside, 2 ** pcBits - 1),
  };
}

import { UsageError } from '../diagnostics/diagnostic.ts';
import { checkDefinition, rulesOf } from './check.ts';
import { UNBOUNDED, type MachineDefinition, type Options, type Target } from './definition.ts';
import { chooseOptions, symbolsOf } from './options.ts';

export type { Target };

/** The engine can hold no more. Words of over 32 bits are big integers, which fill the heap sooner. */
const MAX_MEMORY_CELLS = { narrow: 2 ** 28, wide: 2 ** 25 };

export interface TargetSettings {
  readonly wordSize?: number;
  readonly options?: Options;
  /** The size of the real RAM, in cells. */
  readonly memoryCells?: number;
}

export function wordSizesOf(definition: MachineDefinition): readonly number[] {
  return definition.wordSizes ?? [32, 8, 16, 64];
}

export function describeWordSize(wordSize: number): string {
  return wordSize === UNBOUNDED ? 'unbounded' : String(wordSize);
}

export function configure(definition: MachineDefinition, settings: TargetSettings = {}): Target {
  checkDefinition(definition);
  const wordSize = chooseWordSize(definition, settings.wordSize);
  const options = chooseOptions(definition, settings.options ?? {}, wordSize);
  const addressing = definition.addressing ?? 'word';
  const cellsPerWord = addressing === 'byte' ? wordSize / 8 : 1;
  const isRelative = definition.operands.some(({ relative }) => relative);
  const target = {
    definition,
    wordSize,
    options,
    rules: rulesOf(definition, options),
    addressing,
    cellBits: addressing === 'byte' ? 8 : wordSize,
    cellsPerWord,
    cellsPerInstruction: definition.packedOperandBits
      ? 1
      : definition.operands.length * cellsPerWord,
    addressesPerCell: addressing === 'bit' ? wordSize : 1,
    arithmeticBits: addressing === 'bit' && isRelative ? Math.max(wordSize, 32) : wordSize,
    memoryCells: settings.memoryCells,
    symbols: symbolsOf(definition, options, wordSize),
  };
  checkMemory(target);
  return target;
}

/**
 * The address at which the real RAM ends, for the library to stop its stack at. It is 0 where no RAM
 * is named, or where the addresses that are not negative end first.
 */
export function endOfMemory({ memoryCells = 0, addressesPerCell, wordSize }: Target): number {
  const end = memoryCells * addressesPerCell;
  return end < 2 ** (wordSize - 1) ? end : 0;
}

/** The address that an operand holds beside its top bit, as Muxleq's C does in a selection. */
export function flaggedAddressOf(
  { definition, wordSize }: Target,
  operand: number,
  value: number | bigint,
): number | undefined {
  const isFlagged = definition.operands[operand].flagsAddress && value < -1;
  return isFlagged ? Number(value) + 2 ** (wordSize - 1) : undefined;
}

/** The index of the cell in which the instruction at `pc` starts. */
export function cellOfPc(target: Target, pc: number): number {
  return target.definition.countsInstructions
    ? pc * target.cellsPerInstruction
    : Math.floor(pc / target.addressesPerCell);
}

/** The PC of an instruction that starts at a cell. */
export function pcOfCell(target: Target, cell: number): number {
  return target.definition.countsInstructions
    ? Math.floor(cell / target.cellsPerInstruction)
    : cell * target.addressesPerCell;
}

function chooseWordSize(definition: MachineDefinition, wanted: number | undefined): number {
  const sizes = wordSizesOf(definition);
  if (wanted === undefined) return sizes[0];
  if (sizes.includes(wanted)) return wanted;
  const offered = sizes.toSorted((a, b) => a - b).map(describeWordSize);
  throw new UsageError(
    `${definition.name} has no word size ${describeWordSize(wanted)}`,
    `choose one of ${offered.join(', ')}`,
  );
}

function checkMemory({ definition, memoryCells, wordSize, ...measures }: Target): void {
  if (memoryCells === undefined) return;
  if (definition.words) {
    throw new UsageError(
      `${definition.name} has no RAM to give a size to`,
      'its memory is exactly the cells of its image',
    );
  }
  const addresses = 2 ** measures.arithmeticBits;
  const reachable = definition.countsInstructions
    ? addresses * measures.cellsPerInstruction
    : addresses / measures.addressesPerCell;
  const most = Math.min(reachable, MAX_MEMORY_CELLS[measures.cellBits > 32 ? 'wide' : 'narrow']);
  if (Number.isInteger(memoryCells) && memoryCells >= 1 && memoryCells <= most) return;
  throw new UsageError(
    `${definition.name} at word size ${describeWordSize(wordSize)} cannot have a memory of ${memoryCells} cells`,
    `choose from 1 to ${most}`,
  );
}

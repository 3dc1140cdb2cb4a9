import type { AssembleOptions } from '../assembler/assembly.ts';
import { UsageError } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import { valueLayoutOf } from '../machines/notation.ts';
import { findMachine } from '../machines/registry.ts';
import { configure, describeWordSize, type Target } from '../machines/target.ts';
import { libraryFolder } from '../stdlib/files.ts';

/** What a name that ends in `.c` or `.hsq` means. */
const DEFAULT_MACHINE = 'subleq';

/** All that the compiler knows about a machine. */
export interface Platform {
  readonly target: Target;
  /** The width of an `int`, which may be infinite. */
  readonly bits: number;
  /** The addresses from one value to the next. */
  readonly stride: number;
  /** How many values the machine can address. */
  readonly capacity: number;
  /** Whether shifts and masks cost much less than division. */
  readonly hasCheapBits: boolean;
  /** Whether its library can add through a pointer without a load and a store. */
  readonly hasCheapUpdates: boolean;
}

export function platformFor({
  machine,
  defaultMachine,
  wordSize,
  options,
  memoryCells,
}: AssembleOptions): Platform {
  const definition = findMachine(machine ?? defaultMachine ?? DEFAULT_MACHINE);
  const { notation = {}, wordSizes, packedOperandBits } = definition;
  if (!notation.library?.includes('portable')) {
    throw new UsageError(
      `C needs the standard library, which ${definition.name} does not have`,
      `${setting('machines')} shows which machines do`,
    );
  }
  const usual = notation.portableWordSize ?? (wordSizes?.includes(32) ? 32 : undefined);
  const target = configure(definition, { wordSize: wordSize ?? usual, options, memoryCells });
  const { bits, cells } = valueLayoutOf(target);
  const stride = cells * target.addressesPerCell;
  const addressBits =
    packedOperandBits ?? (target.addressing === 'byte' ? target.wordSize : target.wordSize - 1);
  return {
    target,
    bits,
    stride,
    capacity: Math.min(2 ** addressBits / stride, Math.floor((memoryCells ?? Infinity) / cells)),
    hasCheapBits: target.addressing !== 'word',
    hasCheapUpdates: notation.library
      .filter((folder) => folder !== 'portable')
      .flatMap(libraryFolder)
      .some(({ text }) => text.includes('.def addat ')),
  };
}

/** The lines that make assembly name the machine that it is for. */
export function headingFor({ target }: Platform, { options = {} }: AssembleOptions): string[] {
  return [
    `.machine ${target.definition.name}`,
    `.wordsize ${describeWordSize(target.wordSize)}`,
    ...Object.entries(options).map(([name, choice]) => `.option ${name} ${choice}`),
  ];
}

/**
 * The rules by which instruction lines are read:
 * - `bitbitjump`: Mazonka's 2009 language, one instruction a line;
 * - `subleq`: Mazonka's Subleq assembly, with `;` between statements and `.` before data;
 * - `toga`: BitBitJump's, with `;` between statements;
 * - `copy-jump`: the path selector's text form, made of `m`, `l` and `j` lines;
 * - `counter`: a counter machine's numbered pairs, or `inc` and `dec` with labels;
 * - `sic1`: the language of the game SIC-1, with `@` before each name;
 * - `plain`: operands with blanks or commas between them, so that `x -1 3` is three;
 * - `textbook`: a mnemonic before each instruction. It is recognised on every machine.
 */
export const DIALECTS = [
  'bitbitjump',
  'subleq',
  'toga',
  'copy-jump',
  'counter',
  'sic1',
  'plain',
  'textbook',
] as const;

export type Dialect = (typeof DIALECTS)[number];

/** How a machine's programs are written. Only the assembler and the disassembler read this. */
export interface Notation {
  /** The default is `bitbitjump`, whose rules a `.oisc` source has on every machine. */
  readonly dialect?: Dialect;
  /** Names of the instruction in the textbook notation. The default is the machine's name. */
  readonly mnemonics?: readonly string[];
  /** Names that a program may use without defining them. */
  readonly symbols?: Readonly<Record<string, number>>;
  /** For expressions, given the machine's options. The assembler's caller may replace any. */
  predefined?(options: Readonly<Record<string, string>>): Predefined;
  /** The first cell of the data store that `.var` hands out. The default is 0. */
  readonly firstVariable?: number;

  /** Folders of `stdlib/`. Where several define a name, the first wins. */
  readonly library?: readonly string[];
  /** A library macro that is expanded at address 0 of every source that does not say `.bare`. */
  readonly prologue?: string;

  /** The word size of a `.oisc` source that names none. The default is 32, if the machine has it. */
  readonly portableWordSize?: number;
  /** The width of a library value, where that is not the word size. */
  readonly valueBits?: number | ((wordSize: number) => number);
  /** The cells that one value takes. The default is as few as hold it. */
  readonly valueCells?: number | ((wordSize: number) => number);
  /** A library macro of one parameter that lays down a value, where plain binary will not do. */
  readonly valueMacro?: string;
}

export interface Predefined {
  readonly constants: Readonly<Record<string, number | bigint>>;
  readonly functions: Readonly<Record<string, (...operands: bigint[]) => bigint>>;
}

/** The width of a library value, and the cells that it takes. */
export function valueLayoutOf({ definition, wordSize, cellBits }: ValueCarrier): {
  bits: number;
  cells: number;
} {
  const settle = (setting: Notation['valueBits']): number | undefined =>
    typeof setting === 'function' ? setting(wordSize) : setting;
  const bits = settle(definition.notation?.valueBits) ?? wordSize;
  const fewestCells = Number.isFinite(cellBits) ? Math.ceil(bits / cellBits) : 1;
  return { bits, cells: settle(definition.notation?.valueCells) ?? fewestCells };
}

/** The part of a `Target` that decides how values are stored. */
interface ValueCarrier {
  readonly definition: { readonly notation?: Notation };
  readonly wordSize: number;
  readonly cellBits: number;
}

/** A value of a machine's own kind. It never changes, but for the engine's note. */
export interface Word {
  /** Where the engine has found that it leads as an address. It starts undefined. */
  cell: number | undefined;
}

/**
 * Arithmetic and I/O for one run of a machine whose words are not plain integers. Everything outside
 * the step knows a word by its number: a big integer, which for an ordinary small value is that value.
 * Whatever has no answer throws a `DiagnosticError`, which in a run becomes a fault.
 */
export interface Words<W extends Word = Word> {
  fromNumber(number: bigint): W;
  toNumber(word: W): bigint;
  subtract(a: W, b: W): W;
  equal(a: W, b: W): boolean;
  less(a: W, b: W): boolean;
  /** The address of the cell that follows. */
  after(address: bigint): bigint;

  /** Reads one item of input, which white space ends. Without this, an item is a byte. */
  readonly parse?: (item: string) => bigint;
  atEndOfInput(): bigint;
  /** What output writes, one byte a character. An echo is input that goes straight out. */
  print(number: bigint, isEcho: boolean): string;
}

declare const opaque: unique symbol;

/**
 * A word in the middle of a step. It has no number yet, so only a `Step` can work on it.
 * That includes testing it: `if (value)` is always true.
 */
export interface Value {
  readonly [opaque]: true;
}

export type Term = Value | number;

/**
 * What a machine's `step` is written against. Words are two's complement and wrap.
 *
 * `step` does not run the program. It is called once for each way through it, to learn what an
 * instruction does; the interpreter and the JIT are made from that. So it keeps no state, and
 * decides only by the tests below and by the machine's options. Operations take effect in the order
 * of the calls. Without `jump` or `halt`, the next instruction follows.
 */
export interface Step {
  readonly wordSize: number;
  /** The address of this instruction. */
  readonly pc: Value;
  /** The address of the instruction after it. */
  readonly next: Value;

  /** An operand as it stands in memory at this point of the step. A relative one stays an offset. */
  operand(index: number): Value;

  /** The cell at an address: a word, or on a byte machine a byte from 0 to 255. */
  load(address: Term): Value;
  store(address: Term, value: Term): void;
  /** Bit machines only. A bit is the word 0 or 1. */
  loadBit(address: Term): Value;
  storeBit(address: Term, bit: Term): void;
  /** A cell of the separate data store, on machines that declare `dataCells`. */
  loadData(address: Term): Value;
  storeData(address: Term, value: Term): void;
  register(name: string): Value;
  setRegister(name: string, value: Term): void;

  add(a: Term, b: Term): Value;
  subtract(a: Term, b: Term): Value;
  and(a: Term, b: Term): Value;
  or(a: Term, b: Term): Value;
  xor(a: Term, b: Term): Value;
  shiftLeft(a: Term, count: number): Value;
  /** Fills with zeros. */
  shiftRight(a: Term, count: number): Value;

  equal(a: Term, b: Term): boolean;
  less(a: Term, b: Term): boolean;
  lessUnsigned(a: Term, b: Term): boolean;
  /** The same tests as the word 0 or 1, for flags: these add no further way through the step. */
  flag(test: 'equal' | 'less' | 'lessUnsigned', a: Term, b: Term): Value;

  /** The next bit or byte, or -1 at the end of input. It must precede the step's writes. */
  input(): Value;
  /** Whether that `input` met the end, for a machine on which -1 is also a number to be read. */
  inputEnded(): boolean;
  output(value: Term): void;

  /** Where to go when this step is over. */
  jump(target: Term): void;
  /** Stop when this step is over. The step counts. */
  halt(): void;
  /** Refuse the instruction, before any write. The step does not count. */
  fault(message: string): void;
}

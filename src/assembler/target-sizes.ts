import { UNBOUNDED } from '../machines/definition.ts';
import { valueLayoutOf, type Notation } from '../machines/notation.ts';
import { endOfMemory, type Target } from '../machines/target.ts';
import { bitLength } from './integers.ts';
import type { ItemSize } from './parse/syntax.ts';

/** How much room things take on a target, and what their addresses are. */
export class TargetSizes {
  readonly target: Target;
  readonly notation: Notation;
  readonly operandCount: number;
  /** The width of an operand's field in a packed word, or 0. */
  readonly packedBits: number;
  readonly valueBits: number;
  /** What `n?` counts in. */
  readonly addressesPerWord: number;
  /** The cells that an item takes. For packed operands it is a fraction. */
  readonly cellsPer: Readonly<Record<ItemSize, number>>;
  readonly hasRelativeOperands: boolean;
  readonly #cellsPerAddress: number;

  constructor(target: Target) {
    const { definition, cellsPerWord, cellsPerInstruction } = target;
    const value = valueLayoutOf(target);
    this.target = target;
    this.notation = definition.notation ?? {};
    this.operandCount = definition.operands.length;
    this.packedBits = definition.packedOperandBits ?? 0;
    this.valueBits = value.bits;
    this.#cellsPerAddress = definition.countsInstructions ? cellsPerInstruction : 1;
    this.addressesPerWord = definition.countsInstructions
      ? 1
      : cellsPerWord * target.addressesPerCell;
    this.hasRelativeOperands = definition.operands.some(({ relative }) => relative);

    this.cellsPer = {
      operand: cellsPerInstruction / this.operandCount,
      value: value.cells,
      word: cellsPerWord,
      cell: 1,
    };
  }

  /** Whether the paper's `Z0:0 Z1:0` can be run over, as on the machine that it was written for. */
  get isLikeThePaper(): boolean {
    return this.target.addressing === 'bit' && this.operandCount === 3 && this.packedBits === 0;
  }

  addressOf(cell: number): number {
    return this.#cellsPerAddress === 1
      ? cell * this.target.addressesPerCell
      : Math.floor(cell / this.#cellsPerAddress);
  }

  /** The cells that span so many addresses. It is a fraction if they end inside a cell. */
  cellsIn(addresses: number): number {
    return this.#cellsPerAddress === 1
      ? addresses / this.target.addressesPerCell
      : addresses * this.#cellsPerAddress;
  }

  /** How many cells into its statement an item starts. */
  offsetOf(size: ItemSize, index: number): number {
    return size === 'operand' && this.packedBits > 0
      ? Math.floor(index / this.operandCount)
      : index * this.cellsPer[size];
  }

  /** The `n` for which `n?`, as this operand, is the next instruction. */
  wordsToNext(operand: number): number {
    return this.packedBits > 0 || this.#cellsPerAddress > 1 ? 1 : this.operandCount - operand;
  }

  /** The constants that every source can use. */
  constants(): Map<string, number> {
    const orZero = (bits: number): number => (bits === UNBOUNDED ? 0 : bits);
    const bits = orZero(this.valueBits);
    return new Map([
      ['w', bits - 1],
      ['k', bitLength(bits) - 1],
      ['__bits', bits],
      ['__word', orZero(this.target.wordSize)],
      ['__stride', this.addressOf(this.cellsPer.value)],
      ['__memory', endOfMemory(this.target)],
      ['__cell', this.target.addressesPerCell],
      ['__operand', this.addressesPerWord],
      ['__instruction', this.addressOf(this.target.cellsPerInstruction)],
    ]);
  }
}

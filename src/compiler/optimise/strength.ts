import { exactLog2 } from '../arithmetic.ts';
import {
  constant,
  isSame,
  jumpTo,
  newBlock,
  newVariable,
  numberIn,
  type Block,
  type Instruction,
  type Operand,
  type Place,
  type Procedure,
} from '../ir/ir.ts';

/** A product by a constant with more signed binary digits than this is left to the library. */
const MAX_TERMS = 4;
/** A mask of a byte or more mostly guards against an overflow that has not happened. */
const MIN_TESTED_BITS = 8;

/**
 * Replaces arithmetic with constants by cheaper arithmetic. Where bits can be addressed, shifts and
 * masks cost little; on a machine that only subtracts, they are themselves made by dividing.
 */
export function reduceStrength(procedure: Procedure, hasCheapBits: boolean): void {
  procedure.blocks = procedure.blocks.flatMap((block) => {
    const rewriter = new Rewriter(block);
    for (const instruction of rewriter.original) rewriter.reduce(instruction, hasCheapBits);
    return rewriter.blocks;
  });
}

class Rewriter {
  readonly original: readonly Instruction[];
  readonly blocks: Block[];
  #open: Block;
  #at: Instruction['at'];

  constructor(block: Block) {
    this.original = block.instructions.splice(0);
    this.blocks = [block];
    this.#open = block;
  }

  reduce(instruction: Instruction, hasCheapBits: boolean): void {
    const { op, to, also } = instruction;
    const [left, right] = instruction.args;
    const number = numberIn(right) ?? 0n;
    const power = exactLog2(number);
    this.#at = instruction.at;
    if (op === 'mul' && number === 2n) return void this.#emit('add', left, left, to);
    if (!hasCheapBits) {
      if (op === 'xor' && number === -1n) return void this.#emit('sub', right, left, to);
      if (op === 'and' && isWideMask(number)) return this.#maskIfNeeded(left, number, to);
    } else if (op === 'mul' && number > 0n && signedDigits(number).length <= MAX_TERMS) {
      return this.#multiply(left, number, to);
    } else if (power && /^(div|rem)/.test(op)) {
      const [quotient, remainder] = op.startsWith('div') ? [to, also] : [also, to];
      if (op.endsWith('u')) return this.#divideUnsigned(left, power, quotient, remainder);
      return this.#divide(left, power, quotient, remainder);
    }
    this.#open.instructions.push(instruction);
  }

  #emit(
    op: Instruction['op'],
    left: Operand,
    right: Operand | bigint | number | undefined,
    to: Place = newVariable(),
  ): Place {
    const args =
      right === undefined ? [left] : [left, typeof right === 'object' ? right : constant(right)];
    this.#open.instructions.push({ op, to, args, at: this.#at });
    return to;
  }

  #multiply(operand: Operand, factor: bigint, to: Place | undefined): void {
    const [first, ...rest] = signedDigits(factor);
    let product = operand;
    let { place } = first;
    for (const digit of rest) {
      const shifted = this.#emit('shl', product, place - digit.place);
      ({ place } = digit);
      product = this.#emit(
        digit.negative ? 'sub' : 'add',
        shifted,
        operand,
        place === 0 ? to : undefined,
      );
    }
    if (place > 0 || rest.length === 0) this.#emit('shl', product, place, to);
  }

  #divideUnsigned(
    operand: Operand,
    power: number,
    quotient: Place | undefined,
    remainder: Place | undefined,
  ): void {
    const low =
      remainder &&
      this.#emit('and', operand, (1n << BigInt(power)) - 1n, quotient ? undefined : remainder);
    if (quotient) this.#emit('shru', operand, power, quotient);
    if (quotient && low) this.#emit('copy', low, undefined, remainder);
  }

  /** C rounds towards zero, so a negative dividend is divided as its size. */
  #divide(
    operand: Operand,
    power: number,
    quotient: Place | undefined,
    remainder: Place | undefined,
  ): void {
    const [negative, positive, done] = this.#fork('lt', operand, 0n, [
      'negative',
      'positive',
      'divided',
    ]);
    this.#open = negative;
    this.#divideUnsigned(this.#emit('sub', constant(0), operand), power, quotient, remainder);
    for (const result of [quotient, remainder])
      if (result) this.#emit('sub', constant(0), result, result);
    this.#open = positive;
    this.#divideUnsigned(operand, power, quotient, remainder);
    this.#open = done;
  }

  #maskIfNeeded(operand: Operand, mask: bigint, to: Place | undefined): void {
    const [fits, spills, done] = this.#fork('ltu', operand, mask + 1n, [
      'fits',
      'spills',
      'masked',
    ]);
    this.#open = fits;
    if (!isSame(operand, to)) this.#emit('copy', operand, undefined, to);
    this.#open = spills;
    this.#emit('and', operand, mask, to);
    this.#open = done;
  }

  /** Ends the open block with a test. Returns the two arms, and the block where they meet. */
  #fork(
    op: 'lt' | 'ltu',
    operand: Operand,
    bound: bigint,
    names: readonly [string, string, string],
  ): Block[] {
    const at = this.#at;
    const done = newBlock(names[2], this.#open.exit);
    const arms = names.slice(0, 2).map((name) => newBlock(name, jumpTo(done, at)));
    this.#open.exit = { op, args: [operand, constant(bound)], targets: arms, at };
    this.blocks.push(...arms, done);
    return [...arms, done];
  }
}

function isWideMask(number: bigint): boolean {
  return (exactLog2(number + 1n) ?? 0) >= MIN_TESTED_BITS;
}

/** The fewest powers of two that add and subtract to a positive number, highest first. */
function signedDigits(number: bigint): { place: number; negative: boolean }[] {
  const digits = [];
  for (let place = 0; number > 0n; place++, number >>= 1n) {
    if ((number & 1n) === 0n) continue;
    const negative = (number & 3n) === 3n && number !== 3n;
    digits.unshift({ place, negative });
    number += negative ? 1n : -1n;
  }
  return digits;
}

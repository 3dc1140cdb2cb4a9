// Replaces arithmetic with constants by cheaper arithmetic. Where bits can be addressed, shifts and
// masks cost little; on a machine that only subtracts, they are themselves made by dividing.
import { exactLog2 } from '../arithmetic.ts';
import {
  constant,
  isSame,
  numberIn,
  type Instruction,
  type Operand,
  type Place,
  type Procedure,
} from '../ir/ir.ts';
import { rewriteInstructions, type Rewriter } from '../ir/rewriter.ts';

export interface StrengthSettings {
  readonly hasCheapBits: boolean;
  /** Whether a later pass makes masks and right shifts by constants cheaper than division. */
  readonly hasBitFields?: boolean;
}

/** A product by a constant with more signed binary digits than this is left to the library. */
const MAX_TERMS = 4;
/** A mask of a byte or more mostly guards against an overflow that has not happened. */
const MIN_TESTED_BITS = 8;

export function reduceStrength(procedure: Procedure, settings: StrengthSettings): void {
  rewriteInstructions(procedure, (instruction, code) => reduce(instruction, code, settings));
}

function reduce(
  instruction: Instruction,
  code: Rewriter,
  { hasCheapBits, hasBitFields }: StrengthSettings,
): void {
  const { op, to, also } = instruction;
  const [left, right] = instruction.args;
  const number = numberIn(right) ?? 0n;
  const power = exactLog2(number);
  if (op === 'mul' && number === 2n) return void code.emit('add', left, left, to);
  if (op === 'xor' && number === -1n && !hasCheapBits)
    return void code.emit('sub', right, left, to);
  if (op === 'and' && isWideMask(number) && !hasCheapBits && !hasBitFields)
    return maskIfNeeded(code, left, number, to, () => code.emit('and', left, number, to));
  if (op === 'mul' && hasCheapBits && number > 0n && signedDigits(number).length <= MAX_TERMS)
    return multiply(code, left, number, to);
  if (power && /^(div|rem)/.test(op) && (hasCheapBits || hasBitFields)) {
    const [quotient, remainder] = op.startsWith('div') ? [to, also] : [also, to];
    return (op.endsWith('u') ? divideUnsigned : divide)(code, left, power, quotient, remainder);
  }
  code.keep(instruction);
}

function multiply(code: Rewriter, operand: Operand, factor: bigint, to: Place | undefined): void {
  const [first, ...rest] = signedDigits(factor);
  let product = operand;
  let { place } = first;
  for (const digit of rest) {
    const shifted = code.emit('shl', product, place - digit.place);
    ({ place } = digit);
    const op = digit.negative ? 'sub' : 'add';
    product = code.emit(op, shifted, operand, place === 0 ? to : undefined);
  }
  if (place > 0 || rest.length === 0) code.emit('shl', product, place, to);
}

function divideUnsigned(
  code: Rewriter,
  operand: Operand,
  power: number,
  quotient: Place | undefined,
  remainder: Place | undefined,
): void {
  const mask = (1n << BigInt(power)) - 1n;
  const low = remainder && code.emit('and', operand, mask, quotient ? undefined : remainder);
  if (quotient) code.emit('shru', operand, power, quotient);
  if (quotient && low) code.emit('copy', low, undefined, remainder);
}

/** C rounds towards zero, so a negative dividend is divided as its size. */
function divide(
  code: Rewriter,
  operand: Operand,
  power: number,
  quotient: Place | undefined,
  remainder: Place | undefined,
): void {
  const negative = (): void => {
    divideUnsigned(code, code.emit('sub', constant(0), operand), power, quotient, remainder);
    for (const result of [quotient, remainder])
      if (result) code.emit('sub', constant(0), result, result);
  };
  const positive = (): void => divideUnsigned(code, operand, power, quotient, remainder);
  code.fork('lt', operand, 0, { negative, positive }, 'divided');
}

export function isWideMask(number: bigint): boolean {
  return (exactLog2(number + 1n) ?? 0) >= MIN_TESTED_BITS;
}

/** `spills` emits the masking itself, which runs only if the operand has bits outside the mask. */
export function maskIfNeeded(
  code: Rewriter,
  operand: Operand,
  mask: bigint,
  to: Place | undefined,
  spills: () => void,
): void {
  const fits = (): void => {
    if (!isSame(operand, to)) code.emit('copy', operand, undefined, to);
  };
  code.fork('ltu', operand, mask + 1n, { fits, spills }, 'masked');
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

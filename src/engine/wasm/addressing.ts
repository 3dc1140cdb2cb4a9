// How WebAssembly finds the cell that an address or a PC names.
import type { Target } from '../../machines/target.ts';
import { Opcode } from './binary.ts';
import { apply, i32, type Code } from './syntax.ts';

/** A PC that WebAssembly can hold. Any other is left to the JavaScript interpreter. */
export function fitsField(pc: number): boolean {
  return pc >= 0 && pc < 2 ** 31;
}

/**
 * The cell of the instruction at a PC, as an unsigned `i32`. It comes out beyond any memory if the
 * PC is negative, or if it is unaligned and `mustBeAligned`.
 */
export function cellAtPc(target: Target, pc: Code, mustBeAligned: boolean): Code {
  const { addressesPerCell, cellsPerInstruction, definition } = target;
  const orTooLarge = (cell: Code, isSound: Code): Code =>
    apply(Opcode.select, cell, i32.of(-1), isSound);
  if (definition.countsInstructions) {
    return orTooLarge(i32.mul(pc, cellsPerInstruction), i32.ltU(pc, 2 ** 31 / cellsPerInstruction));
  }
  if (addressesPerCell === 1) return pc;
  const shift = Math.log2(addressesPerCell);
  // The low bits move to the top, and the sign stays there.
  return mustBeAligned ? i32.or(i32.shrS(pc, shift), misalignment(pc, shift)) : i32.shrS(pc, shift);
}

function misalignment(pc: Code, shift: number): Code {
  return i32.sub(0, i32.and(pc, 2 ** shift - 1));
}

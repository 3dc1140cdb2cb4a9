import { decodeInstruction } from '../../assembler/disassemble/decoder.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import type { Machine } from '../../engine/machine.ts';
import { cellOfPc, flaggedAddressOf, pcOfCell, type Target } from '../../machines/target.ts';
import { spellBriefly } from '../../machines/words.ts';
import type { Names } from '../symbols/names.ts';

/** The PC of the instruction that follows in memory, or of a later one. */
export function pcAfter(target: Target, pc: number, instructions = 1): number {
  return pc + pcOfCell(target, instructions * target.cellsPerInstruction);
}

export function spellInstruction(machine: Machine, names: Names, pc: number): string {
  return spellOperands(machine, names, pc).join(' ');
}

/** The operands as they stand in memory now. One that only names the next instruction is `?`. */
export function spellOperands(machine: Machine, names: Names, pc: number): string[] {
  const { target } = machine;
  const { operands } = target.definition;
  if (pc < 0 || !exists(machine, cellOfPc(target, pc) + target.cellsPerInstruction)) return [];
  const { negativeAddress, negativePc } = target.rules;
  const hasUnsignedAddresses = negativeAddress === 'wrap' && negativePc === 'wrap';
  const symbols = Object.entries(target.symbols);
  return decodeInstruction(target, cellsAt(machine, pc), 0).map(({ value: stored }, index) => {
    const { role, relative, omitted } = operands[index];
    if (role === 'number' || typeof stored !== 'number' || names.isSparse) {
      return spellBriefly(target, stored);
    }
    const flagged = flaggedAddressOf(target, index, stored);
    if (flagged !== undefined) return `${names.ofAddress(flagged)}+${2 ** (target.wordSize - 1)}`;
    const value = hasUnsignedAddresses && stored < 0 ? stored + 2 ** target.wordSize : stored;
    const own = symbols.filter(
      ([, number]) => number === value && (role === 'address' || stored < -1 || value !== stored),
    );
    if (own.length === 1 && !relative) return own[0][0];
    const address = relative && value !== -1 ? pc + value : value;
    if (role === 'address') return names.ofAddress(address);
    return omitted === 'next' && address === pcAfter(target, pc) ? '?' : names.ofPc(address);
  });
}

function exists(machine: Machine, cell: number): boolean {
  try {
    machine.read(cell);
    return true;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/** On a bit machine, an instruction may start inside a word. */
function cellsAt(machine: Machine, pc: number): bigint[] {
  const { target } = machine;
  const { cellsPerInstruction, addressesPerCell, cellBits } = target;
  const start = cellOfPc(target, pc);
  const shift = BigInt(pc % addressesPerCell);
  return Array.from({ length: cellsPerInstruction }, (_, at) => {
    const cell = machine.read(start + at);
    if (shift === 0n) return cell;
    const pair =
      (machine.read(start + at + 1) << BigInt(cellBits)) | BigInt.asUintN(cellBits, cell);
    return BigInt.asIntN(cellBits, pair >> shift);
  });
}

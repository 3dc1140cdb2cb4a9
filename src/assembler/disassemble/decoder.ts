// Reads instructions out of cells, and tells code from data as well as can be done without running.
import type { Cells } from '../../image/image.ts';
import { cellOfPc, flaggedAddressOf, pcOfCell, type Target } from '../../machines/target.ts';
import { add, narrow, type Integer } from '../integers.ts';

export interface DecodedOperand {
  /** As it stands in memory. */
  readonly value: Integer;
  /** The address in the program's memory that it stands for, if it stands for one. */
  readonly address: number | undefined;
  /** The address that it holds beside its top bit, on a machine that flags one so. */
  readonly flagged: number | undefined;
}

export function decodeInstruction(target: Target, cells: Cells, start: number): DecodedOperand[] {
  const { operands, dataCells, countsInstructions } = target.definition;
  return operands.map(({ role, relative }, index) => {
    const value = operandAt(target, cells, start, index);
    const isPort = value === -1 && !countsInstructions;
    let address = relative && !isPort ? add(pcOfCell(target, start), value) : value;
    if (address < 0 && hasUnsignedAddresses(target)) address = add(address, 2 ** target.wordSize);
    const isAddress = role === 'target' || (role === 'address' && !dataCells);
    return {
      value,
      address: isAddress && typeof address === 'number' && address >= 0 ? address : undefined,
      flagged: flaggedAddressOf(target, index, value),
    };
  });
}

function hasUnsignedAddresses({ rules, wordSize }: Target): boolean {
  return rules.negativeAddress === 'wrap' && rules.negativePc === 'wrap' && wordSize <= 32;
}

/** Cells past the end are zeros. An unsigned operand of all ones is given as -1. */
function operandAt(target: Target, cells: Cells, start: number, index: number): Integer {
  const { cellsPerWord, wordSize, definition } = target;
  const packedBits = definition.packedOperandBits;
  if (packedBits) {
    const field = BigInt.asUintN(
      packedBits,
      BigInt(cells[start] ?? 0) >> BigInt(index * packedBits),
    );
    return Number(field) === 2 ** packedBits - 1 ? -1 : narrow(field);
  }
  const first = start + index * cellsPerWord;
  if (target.addressing !== 'byte') {
    const cell = cells[first] ?? 0;
    return typeof cell === 'bigint' ? narrow(cell) : cell;
  }
  let word = 0;
  for (let byte = 0; byte < cellsPerWord; byte++)
    word = word * 256 + Number(cells[first + byte] ?? 0);
  return word === 2 ** wordSize - 1 ? -1 : word;
}

/** A cell's part in the program. */
export const DATA = 0;
export const STARTS_INSTRUCTION = 1;
const IN_INSTRUCTION = 2;

/** Operands this close below zero may be ports or registers. */
const LOWEST_PORT = -16;

/**
 * Follows jumps from the entry, then from each remaining instruction that jumps to its successor,
 * as code behind a computed jump does. A wrong guess costs only readability.
 */
export function findCode(target: Target, cells: Cells): Uint8Array {
  const { definition, cellsPerInstruction: length } = target;
  const parts = new Uint8Array(cells.length);
  const isOperatedOn = new Uint8Array(cells.length);
  const targets = definition.operands.flatMap(({ role }, index) =>
    role === 'target' ? [index] : [],
  );
  const symbols = new Set<number | undefined>(Object.values(target.symbols));
  const fieldBits = (definition.packedOperandBits ?? 0) * definition.operands.length;

  function isFree(start: number): boolean {
    if (!(start >= 0 && start + length <= cells.length)) return false;
    let isBlank = !definition.countsInstructions;
    for (let cell = start; cell < start + length; cell++) {
      if (parts[cell] !== DATA) return false;
      isBlank &&= Number(cells[cell]) === 0;
    }
    // Bits outside a packed word's fields cannot be written as operands.
    const hasSpareBits =
      fieldBits > 0 &&
      BigInt.asUintN(target.wordSize, BigInt(cells[start])) >> BigInt(fieldBits) !== 0n;
    return !isBlank && !hasSpareBits;
  }

  function isPlausible(operands: readonly DecodedOperand[]): boolean {
    return operands.every(({ value, address, flagged }, index) => {
      const { role } = definition.operands[index];
      if (role === 'number' || symbols.has(address)) return true;
      if (flagged !== undefined) return flagged < cells.length;
      if (address === undefined) return value >= LOWEST_PORT;
      return (
        cellOfPc(target, address) <= cells.length &&
        (role === 'address' || address % target.addressesPerCell === 0)
      );
    });
  }

  /** Whether one of its targets is the next instruction. */
  function goesOn(start: number): boolean {
    const next = pcOfCell(target, start + length);
    return targets.some((index) => {
      const base = definition.operands[index].relative ? pcOfCell(target, start) : 0;
      const value = operandAt(target, cells, start, index);
      const flagged = flaggedAddressOf(target, index, value);
      return value === next - base || (flagged !== undefined && flagged < cells.length);
    });
  }

  function follow(entry: number): void {
    const jumpedTo = [entry];
    const fallenInto: number[] = [];
    for (;;) {
      const isCertain = jumpedTo.length > 0 || definition.countsInstructions;
      const start = jumpedTo.pop() ?? fallenInto.pop();
      if (start === undefined) return;
      if (!isFree(start)) continue;
      const operands = decodeInstruction(target, cells, start);
      if (!isCertain && (!isPlausible(operands) || (isOperatedOn[start] && !goesOn(start))))
        continue;
      parts.fill(IN_INSTRUCTION, start, start + length)[start] = STARTS_INSTRUCTION;
      fallenInto.push(start + length);
      operands.forEach(({ address, flagged }, index) => {
        if (flagged !== undefined) isOperatedOn[flagged] = 1;
        if (address === undefined) return;
        if (!targets.includes(index)) isOperatedOn[cellOfPc(target, address)] = 1;
        else if (address % target.addressesPerCell === 0) jumpedTo.push(cellOfPc(target, address));
      });
    }
  }

  if (definition.countsInstructions) follow(0);
  else follow(cellOfPc(target, definition.entry?.((index) => Number(cells[index] ?? 0)) ?? 0));
  for (let start = 0; start < cells.length; start++) {
    if (!isFree(start)) continue;
    if (targets.length > 0 ? goesOn(start) : isPlausible(decodeInstruction(target, cells, start)))
      follow(start);
  }
  return parts;
}

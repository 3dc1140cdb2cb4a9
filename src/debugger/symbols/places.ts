import type { Place } from '../../engine/events.ts';
import type { Machine } from '../../engine/machine.ts';

export function readPlace(machine: Machine, { space, cell, bit }: Place): bigint {
  const word = space === 'data' ? machine.readData(cell) : machine.read(cell);
  return bit === undefined ? word : bitOf(word, bit);
}

export function writePlace(machine: Machine, { space, cell, bit }: Place, value: bigint): void {
  const word = bit === undefined ? value : withBit(readPlace(machine, { space, cell }), bit, value);
  if (space === 'data') machine.writeData(cell, word);
  else machine.write(cell, word);
}

export function overlap(a: Place, b: Place): boolean {
  const sameBit = a.bit === undefined || b.bit === undefined || a.bit === b.bit;
  return a.space === b.space && a.cell === b.cell && sameBit;
}

export function bitOf(word: bigint, bit: number): bigint {
  return (word >> BigInt(bit)) & 1n;
}

export function withBit(word: bigint, bit: number, value: bigint): bigint {
  return word ^ ((bitOf(word, bit) ^ (value & 1n)) << BigInt(bit));
}

/** The bit at an address of a machine whose addresses count bits. */
export function bitAt(address: number, wordSize: number): Place {
  return { space: 'memory', cell: Math.floor(address / wordSize), bit: address % wordSize };
}

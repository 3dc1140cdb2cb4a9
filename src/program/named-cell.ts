import { UsageError } from '../diagnostics/diagnostic.ts';
import { closestName } from '../diagnostics/suggest.ts';
import type { Machine } from '../engine/machine.ts';
import { resolveAddress } from '../image/image.ts';
import type { Program } from './program.ts';

/** A register or a cell that a user names. */
export interface NamedCell {
  readonly name: string;
  read(): bigint;
  write(value: bigint): void;
}

/**
 * Finds a register, a label or a numbered cell, or the cell that lies `offset` cells after one.
 * A number counts the cells of the data store, if there is one, and else those of memory.
 */
export function cellNamed(name: string, program: Program, machine: Machine, offset = 0): NamedCell {
  const { definition, addressesPerCell } = machine.target;
  const { registers = [], dataCells } = definition;
  if (registers.includes(name)) {
    if (offset > 0) throw new UsageError(`the register '${name}' holds only one number`);
    const write = (value: bigint): void => machine.setRegister(name, value);
    return { name, read: () => machine.register(name), write };
  }
  const names = dataCells ? program.assembly?.variables : program.assembly?.symbols;
  const address = names?.get(name);
  const index = /^r?(\d+)$/i.exec(name)?.[1];
  if (address === undefined && index === undefined) {
    const closest = closestName(name, [...registers, ...(names?.keys() ?? [])]);
    throw new UsageError(
      `there is no register or ${dataCells ? 'variable' : 'label'} '${name}'`,
      closest ? `did you mean '${closest}'?` : 'a cell can also be given by its number',
    );
  }
  const first =
    address === undefined
      ? resolveAddress(program.image, BigInt(index ?? 0))
      : Math.floor(address / (dataCells ? 1 : addressesPerCell));
  const cell = first + offset;
  const named: NamedCell = dataCells
    ? { name, read: () => machine.readData(cell), write: (value) => machine.writeData(cell, value) }
    : { name, read: () => machine.read(cell), write: (value) => machine.write(cell, value) };
  named.read(); // Refuses a cell that does not exist now, not after the run.
  return named;
}

/** Whether a number can be held in so many bits, read as signed or as unsigned. */
export function fitsIn(bits: number, value: bigint): boolean {
  if (!Number.isFinite(bits)) return true;
  return value === BigInt.asIntN(bits, value) || value === BigInt.asUintN(bits, value);
}

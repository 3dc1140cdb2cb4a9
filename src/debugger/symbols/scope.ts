import type { Label } from '../../assembler/assembly.ts';
import type { CVariable } from '../../compiler/debug-info.ts';
import type { BitField, CType } from '../../compiler/c/types.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { closestName } from '../../diagnostics/suggest.ts';
import type { Machine } from '../../engine/machine.ts';
import { resolveAddress } from '../../image/image.ts';
import { valueLayoutOf } from '../../machines/notation.ts';
import { pcOfCell } from '../../machines/target.ts';
import type { Program } from '../../program/program.ts';
import { datumIn, type Datum, type Scope } from '../expression/datum.ts';
import { strideOf } from '../expression/evaluate.ts';
import { CMemory, type Overlay } from './c-memory.ts';
import { findEnumerator, findType, reachableTypes } from './c-types.ts';
import type { Frame } from './frames.ts';
import { labelsNamed } from './labels.ts';
import { bitLocation, placeLocation, valueLocation } from './locations.ts';
import { bitAt } from './places.ts';

/** A function that takes a `void *` may know nothing of the struct that its callers pass. */
const MAX_FRAMES_FOR_TYPES = 20;

/** The names of a program as they are seen from a frame. Addresses are C's in a C program. */
export class ProgramScope implements Scope {
  readonly valueBits: number;
  readonly #program: Program;
  readonly #machine: Machine;
  readonly #frames: readonly Frame[];
  readonly #cMemory: CMemory | undefined;

  /** `frames` starts with the one to look from. */
  constructor(program: Program, machine: Machine, frames: readonly Frame[], overlay?: Overlay) {
    this.valueBits = valueLayoutOf(machine.target).bits;
    this.#cMemory = program.debugInfo && new CMemory(machine, program.debugInfo, overlay);
    this.#program = program;
    this.#machine = machine;
    this.#frames = frames;
  }

  lookUp(name: string): Datum {
    const datum = name.startsWith('$') ? this.#builtIn(name.slice(1)) : this.#named(name);
    if (datum) return datum;
    const closest = closestName(name, this.names());
    const hint = this.#program.assembly
      ? undefined
      : 'an image has no labels: give an address, as in [12]';
    return fail(`there is no '${name}' here`, {
      hint: closest ? `did you mean '${closest}'?` : hint,
    });
  }

  names(): string[] {
    const { registers = [], dataCells } = this.#machine.target.definition;
    const builtIn = ['pc', 'steps', ...registers, ...(dataCells ? ['data'] : [])];
    if (this.#program.byteAt) builtIn.push('memory');
    return [...this.localNames(), ...this.globalNames(), ...builtIn.map((name) => `$${name}`)];
  }

  globalNames(): string[] {
    const { assembly, debugInfo } = this.#program;
    if (debugInfo) return debugInfo.globals.map(({ name }) => name);
    return [...(assembly?.symbols.keys() ?? []), ...(assembly?.variables.keys() ?? [])];
  }

  localNames(): string[] {
    const { variables, call } = this.#frames.at(0) ?? {};
    const labels = call
      ? this.#program.assembly?.labels().filter((label) => label.call === call)
      : [];
    return [...new Set((variables ?? labels ?? []).map(({ name }) => name))];
  }

  at(address: bigint, type?: CType, field?: BitField): Datum {
    const { image } = this.#program;
    if (image.target.definition.words) {
      const cell = resolveAddress(image, address);
      return datumIn(placeLocation(this.#machine, { space: 'memory', cell }), { address });
    }
    if (address < 0 || address > Number.MAX_SAFE_INTEGER)
      fail(`there is nothing at the address ${address}`);
    if (!this.#cMemory) return this.#atAddress(Number(address), 1);
    return this.#cMemory.datumAt(Number(address), type, field);
  }

  after({ address, inData, inLinearMemory, location, type }: Datum, count: bigint): Datum {
    if (address === undefined) fail('only something that has an address can be indexed');
    if (inLinearMemory) return this.#inLinearMemory(address + count);
    if (inData) return this.#inData(Number(address + count));
    if (this.#program.debugInfo)
      return this.at(address + count * (type ? strideOf(type) : 1n), type);
    const { addressesPerCell } = this.#machine.target;
    const cells =
      addressesPerCell > 1 && location?.places[0].bit !== undefined
        ? 1
        : (location?.places.length ?? 1);
    const next = address + count * BigInt(cells * addressesPerCell);
    return cells === 1 || next < 0 ? this.at(next) : this.#atAddress(Number(next), cells);
  }

  bit(whole: Datum, bit: number): Datum {
    if (!whole.location) return { value: (whole.value >> BigInt(bit)) & 1n };
    const { addressing, wordSize } = this.#machine.target;
    if (addressing !== 'bit' || whole.address === undefined || this.#program.debugInfo) {
      return datumIn(bitLocation(this.#machine, whole.location, bit));
    }
    // As in the assembler, the number is added to the address, and may lead into a later word.
    const address = whole.address + BigInt(bit);
    return datumIn(placeLocation(this.#machine, bitAt(Number(address), wordSize)), { address });
  }

  typeNamed(name: string): CType {
    return findType(name, this.valueBits, this.#types()) ?? fail(`there is no type '${name}' here`);
  }

  #builtIn(name: string): Datum | undefined {
    const machine = this.#machine;
    const { registers = [], dataCells = 0 } = machine.target.definition;
    if (name === 'steps') return { value: BigInt(machine.steps) };
    if (name === 'memory' && this.#program.byteAt) return this.#inLinearMemory(0n);
    if (name === 'data' && dataCells > 0) return this.#inData(0);
    if (registers.includes(name)) {
      return datumIn(
        placeLocation(machine, { space: 'data', cell: dataCells + registers.indexOf(name) }),
      );
    }
    if (name !== 'pc') return undefined;
    const { image } = this.#program;
    const read = (): bigint => image.addresses?.[machine.pc] ?? BigInt(machine.pc);
    const write = (pc: bigint): void => void (machine.pc = resolveAddress(image, pc));
    return datumIn({ places: [], bits: 53, read, write });
  }

  #named(name: string): Datum | undefined {
    const program = this.#program;
    if (program.debugInfo) return this.#namedInC(name);
    const dataCell = program.assembly?.variables.get(name);
    if (dataCell !== undefined) return this.#inData(dataCell);

    const labels = labelsNamed(program, name);
    const constant = program.assembly?.constants.get(name);
    if (constant !== undefined) return { value: constant };
    const calls = [...this.#frames.map(({ call }) => call), undefined];
    const visible = labels.filter(({ call }) => calls.includes(call));
    const label =
      visible.find(({ call }) => call && call === calls[0]) ??
      visible.at(0) ??
      (labels.length === 1 ? labels[0] : undefined);
    if (label) return this.#atLabel(label);
    const symbols = new Map(Object.entries(this.#machine.target.symbols));
    const special = symbols.get(name);
    if (special === undefined) return undefined;
    return special < 0 ? { value: BigInt(special) } : this.#atAddress(special, 1);
  }

  #namedInC(name: string): Datum | undefined {
    const variable = this.#variables().findLast((each) => each.name === name);
    if (!variable) return name === 'NULL' ? { value: 0n } : findEnumerator(name, this.#types());
    const pointer = variable.pointer ?? fail(`'${name}' was optimised away`);
    return this.at(BigInt(pointer), variable.type);
  }

  #types(): Set<CType> {
    const { debugInfo } = this.#program;
    const callers =
      debugInfo?.backtrace(
        this.#machine.pc,
        (cell) => this.#machine.read(cell),
        MAX_FRAMES_FOR_TYPES,
      ) ?? [];
    const variables = [...this.#variables(), ...callers.flatMap((frame) => frame.variables)];
    const results = Array.from(debugInfo?.entries.keys() ?? [], ({ result }) => result);
    return reachableTypes([...variables.map(({ type }) => type), ...results]);
  }

  #atLabel({ cell }: Label): Datum {
    const { target } = this.#machine;
    if (target.definition.countsInstructions) {
      const location = placeLocation(this.#machine, { space: 'memory', cell });
      return datumIn(location, { address: BigInt(pcOfCell(target, cell)) });
    }
    return this.#atAddress(cell * target.addressesPerCell, valueLayoutOf(target).cells);
  }

  #variables(): CVariable[] {
    return [...(this.#program.debugInfo?.globals ?? []), ...(this.#frames.at(0)?.variables ?? [])];
  }

  #atAddress(address: number, cells: number): Datum {
    return datumIn(valueLocation(this.#machine, address, cells), { address: BigInt(address) });
  }

  /** It has no location: how the bytes lie in cells changes with the width of each access. */
  #inLinearMemory(address: bigint): Datum {
    if (address < 0 || address >= 2 ** 31) fail(`there is nothing at the address ${address}`);
    const byte = this.#program.byteAt?.(Number(address), (cell) => this.#machine.read(cell));
    return { value: BigInt(byte ?? 0), address, inLinearMemory: true };
  }

  #inData(cell: number): Datum {
    const last = (this.#machine.target.definition.dataCells ?? 0) - 1;
    if (cell < 0 || cell > last) fail(`the data store has the cells 0 to ${last}`);
    return datumIn(placeLocation(this.#machine, { space: 'data', cell }), {
      address: BigInt(cell),
      inData: true,
    });
  }
}

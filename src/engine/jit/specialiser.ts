import type { Behaviour, Ending, Operation, Result } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import { cellOfPc } from '../../machines/target.ts';
import type { Core } from '../core.ts';
import { Mark } from '../memory.ts';
import { waysThrough } from '../interpreter/path-masks.ts';
import { calculate, constantWord, holds } from './constants.ts';
import type { Constant } from './values.ts';

/** What is left of a behaviour. Its negative results are the instruction's constants, `~0` first. */
export interface Residue extends Behaviour {
  readonly operations: readonly Remaining[];
  readonly ending: Exclude<Ending, { kind: 'branch' }> | Branch;
  /** The ways through the whole behaviour that lead here. */
  readonly ways: number;
}

export type Remaining = Exclude<Operation, { kind: 'constant' | 'pc' }>;
export type Branch = Extract<Ending, { kind: 'branch' }> & { yes: Residue; no: Residue };

/** An instruction that copies one bit between two fixed places, and goes on to the next. */
export interface Copy {
  readonly fromSlot: number;
  readonly fromBit: number;
  readonly toSlot: number;
  readonly toBit: number;
}

/** The machine's behaviour at one PC, with the operands that do not change worked in. */
export interface Specialised {
  readonly residue: Residue;
  readonly constants: readonly Constant[];
  /** The slots of those operands. */
  readonly baked: readonly number[];
}

/**
 * Most of a step is decoding, and traces pass the same instruction many times. So each is decoded
 * once, and kept until one of its operands changes.
 */
export class Specialiser {
  readonly #core: Core;
  readonly #behaviour: Behaviour;
  readonly #isConstant: (slot: number) => boolean;
  /** By the instruction's first slot. */
  readonly #kept = new Map<number, Specialised>();
  /** Most instructions of a bit machine are copies, and of those no more than this is kept. */
  readonly #copies = new Map<number, Copy>();
  /** For each result of the whole behaviour, its value, or else its place in the residue. */
  readonly #results: (bigint | Result)[] = [];
  #pc = 0;
  #slot = 0;
  #baked: number[] = [];
  #constants: Constant[] = [];

  constructor(core: Core, isConstant: (slot: number) => boolean) {
    this.#core = core;
    this.#behaviour = behaviourOf(core.target);
    this.#isConstant = isConstant;
  }

  /** The PC must be that of a cell that exists. */
  at(pc: number): Specialised {
    const { target, memory, imageSize } = this.#core;
    const cell = cellOfPc(target, pc);
    if (pc % target.addressesPerCell !== 0 || cell >= imageSize) return this.general(pc);
    const slot = memory.base + cell;
    let instruction = this.#kept.get(slot);
    if (!instruction) this.#kept.set(slot, (instruction = this.#specialise(pc, this.#bake(slot))));
    return instruction;
  }

  /** The PC must be that of a cell of the image. */
  copyAt(pc: number): Copy | undefined {
    const { target, memory } = this.#core;
    const slot = memory.base + pc / target.wordSize;
    let copy = this.#copies.get(slot);
    if (copy) return copy;
    const instruction = this.#kept.get(slot) ?? this.#specialise(pc, this.#bake(slot));
    copy = this.#copyIn(instruction, pc);
    if (copy) this.#copies.set(slot, copy);
    else this.#kept.set(slot, instruction);
    return copy;
  }

  /** Takes none of the operands for granted. */
  general(pc: number): Specialised {
    return this.#specialise(pc, []);
  }

  /** The slot is no longer a constant. */
  forget(slot: number): void {
    for (let offset = 0; offset < this.#core.target.cellsPerInstruction; offset++) {
      this.#kept.delete(slot - offset);
      this.#copies.delete(slot - offset);
    }
  }

  /** The instruction's constant operands. Their marks report a change, which leads to `forget`. */
  #bake(slot: number): number[] {
    const { target, memory } = this.#core;
    const baked = [];
    for (let operand = slot; operand < slot + target.cellsPerInstruction; operand++) {
      if (!this.#isConstant(operand)) continue;
      baked.push(operand);
      memory.marks[operand] |= Mark.baked;
    }
    return baked;
  }

  #specialise(pc: number, baked: number[]): Specialised {
    this.#pc = pc;
    this.#slot = this.#core.memory.base + cellOfPc(this.#core.target, pc);
    this.#baked = baked;
    this.#constants = [];
    const residue = this.#reduce(this.#behaviour, 0);
    return { residue, constants: this.#constants, baked };
  }

  #reduce(behaviour: Behaviour, first: Result): Residue {
    const results = this.#results;
    const operations: Remaining[] = [];
    for (let part = behaviour; ;) {
      for (let at = 0; at < part.operations.length; at++) {
        const operation = part.operations[at];
        results[part.first + at] =
          this.#fold(operation) ??
          first + operations.push(this.#renumber(operation as Remaining)) - 1;
      }
      const { ending } = part;
      const verdict = ending.kind === 'branch' ? this.#decide(ending) : undefined;
      if (ending.kind === 'branch' && verdict !== undefined)
        part = verdict ? ending.yes : ending.no;
      else {
        const rest = this.#reduceEnding(ending, first + operations.length);
        return { first, operations, ending: rest, ways: waysThrough(this.#behaviour, part) };
      }
    }
  }

  #reduceEnding(ending: Ending, next: Result): Residue['ending'] {
    if (ending.kind === 'jump') return { kind: 'jump', target: this.#use(ending.target) };
    if (ending.kind !== 'branch') return ending;
    const a = this.#use(ending.a);
    const b = this.#use(ending.b);
    const yes = this.#reduce(ending.yes, next);
    const no = this.#reduce(ending.no, next);
    // Most conditional instructions name the next one as their target, and so do not branch.
    const target = fixedTargetOf(yes, this.#constants);
    const isBare = yes.operations.length + no.operations.length === 0;
    if (isBare && target !== undefined && target === fixedTargetOf(no, this.#constants))
      return no.ending;
    return { kind: 'branch', test: ending.test, a, b, yes, no };
  }

  #fold(operation: Operation): bigint | undefined {
    const { wordSize } = this.#core.target;
    switch (operation.kind) {
      case 'constant':
        return BigInt.asIntN(wordSize, BigInt(operation.value));
      case 'pc':
        return BigInt.asIntN(wordSize, BigInt(this.#pc));
      case 'fetch': {
        const slot = this.#slot + operation.offset;
        return this.#baked.includes(slot) ? BigInt(this.#core.memory.slots[slot]) : undefined;
      }
      case 'calculate': {
        const a = this.#results[operation.a];
        const b = this.#results[operation.b];
        if (typeof a !== 'bigint' || typeof b !== 'bigint') return undefined;
        return BigInt.asIntN(wordSize, calculate(operation.by, a, b, wordSize));
      }
      default:
        return undefined;
    }
  }

  #decide(branch: Ending & { kind: 'branch' }): boolean | undefined {
    const a = this.#results[branch.a];
    const b = this.#results[branch.b];
    if (typeof a !== 'bigint' || typeof b !== 'bigint') return undefined;
    return holds(branch.test, a, b, this.#core.target.wordSize);
  }

  #renumber(old: Remaining): Remaining {
    switch (old.kind) {
      case 'load':
        return { kind: 'load', space: old.space, address: this.#use(old.address) };
      case 'store': {
        const address = this.#use(old.address);
        return { kind: 'store', space: old.space, address, value: this.#use(old.value) };
      }
      case 'calculate':
      case 'flag':
        return { ...old, a: this.#use(old.a), b: this.#use(old.b) };
      case 'setRegister':
      case 'output':
        return { ...old, value: this.#use(old.value) };
      default:
        return old;
    }
  }

  #use(result: Result): Result {
    const value = this.#results[result];
    if (typeof value === 'number') return value;
    return -this.#constants.push(constantWord(value, Number(value)));
  }

  #copyIn({ residue, constants, baked }: Specialised, pc: number): Copy | undefined {
    const { target, memory } = this.#core;
    const { wordSize, cellsPerInstruction } = target;
    const { operations } = residue;
    if (operations.length !== 2 || baked.length < cellsPerInstruction) return undefined;
    const [load, store] = [operations[0], operations[1]];
    if (load.kind !== 'load' || load.space !== 'bit') return undefined;
    if (store.kind !== 'store' || store.space !== 'bit' || store.value !== 0) return undefined;
    if (fixedTargetOf(residue, constants) !== pc + cellsPerInstruction * wordSize) return undefined;
    const from = numberOf(load.address, constants) ?? -1;
    const to = numberOf(store.address, constants) ?? -1;
    if (Math.min(from, to) < 0 || Math.max(from, to) >= memory.capacity * wordSize)
      return undefined;
    return {
      fromSlot: memory.base + Math.floor(from / wordSize),
      fromBit: from % wordSize,
      toSlot: memory.base + Math.floor(to / wordSize),
      toBit: to % wordSize,
    };
  }
}

function numberOf(result: Result, constants: readonly Constant[]): number | undefined {
  return result < 0 ? constants[~result].number : undefined;
}

function fixedTargetOf({ ending }: Residue, constants: readonly Constant[]): number | undefined {
  return ending.kind === 'jump' ? numberOf(ending.target, constants) : undefined;
}

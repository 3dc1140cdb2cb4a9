// Where a function's objects are, and the reads and writes that reach them. An object whose address
// is never taken is a row of the IR's variables, so a small struct costs no more than its members.
import {
  constant,
  newBlock,
  newStorage,
  newVariable,
  type Block,
  type Operand,
  type Place,
  type Procedure,
  type Storage,
  type Variable,
} from '../../ir/ir.ts';
import type { Body, Label, Parts, Value, VariableEntity } from '../check/tree.ts';
import { isLargeRecord, sizeOf } from '../types.ts';
import { Builder } from './builder.ts';
import { storageGroup, type Module } from './module.ts';

export type Address = Readonly<
  | { kind: 'direct'; home: Storage | readonly Variable[]; offset: number }
  | { kind: 'indirect'; pointer: Operand; offset: number }
>;

export function advance(address: Address, words: number): Address {
  return words === 0 ? address : { ...address, offset: address.offset + words };
}

/** The word at an address, unless it takes a pointer to reach it. */
export function placeAt(address: Address): Place | undefined {
  if (address.kind === 'indirect') return undefined;
  const { home, offset } = address;
  return 'kind' in home ? { kind: 'cell', storage: home, offset } : home[offset];
}

export abstract class PlaceLowering {
  protected readonly module: Module;
  protected readonly procedure: Procedure;
  protected readonly body: Body;
  protected readonly code: Builder;
  readonly #locals = new Map<VariableEntity, Storage | readonly Variable[]>();
  readonly #blocks = new Map<Label, Block>();

  constructor(module: Module, procedure: Procedure, body: Body) {
    this.module = module;
    this.procedure = procedure;
    this.body = body;
    this.code = new Builder(procedure);
  }

  /** The value of one word. The result may be put in `hint`, by a write that comes after every read. */
  protected abstract value(node: Value, hint?: Place): Operand;
  protected abstract initialise(entity: VariableEntity, parts: Parts): void;
  /** Performs an assignment of Higher Subleq, where it is an lvalue. */
  protected abstract assigned(node: Value & { kind: 'assign' }): Address;

  protected blockOf(label: Label): Block {
    const block = this.#blocks.get(label) ?? newBlock(label.name);
    this.#blocks.set(label, block);
    return block;
  }

  /**
   * Without optimisation, a named object of several words lies in memory, where a debugger can show
   * it. So does everything in a function to which `longjmp` may return.
   */
  protected allocate(entity: VariableEntity): void {
    const { name, type, addressTaken } = entity;
    const size = sizeOf(type) ?? 1;
    const isCompound = size !== 1 || type.kind === 'record';
    const isShown = isCompound && name !== '' && !this.module.settings.optimise;
    if (
      addressTaken ||
      type.kind === 'array' ||
      isLargeRecord(type) ||
      isShown ||
      this.body.isResumable
    )
      return this.allocateInMemory([entity]);
    const words = Array.from({ length: size }, (_, at) =>
      size === 1
        ? newVariable(name || undefined, entity)
        : newVariable(name ? `${name}${at}` : undefined),
    );
    this.#locals.set(entity, words);
  }

  protected allocateInMemory(entities: readonly VariableEntity[]): void {
    storageGroup(entities, this.procedure, true).forEach((storage, at) => {
      this.#locals.set(entities[at], storage);
      this.procedure.storage.push(storage);
    });
  }

  /** Memory for a value that has no variable. */
  protected scratch(name: string, size: number): Address {
    const { procedure } = this;
    const home = newStorage(`${procedure.name}_${name}`, size, {
      owner: procedure,
      addressTaken: true,
    });
    procedure.storage.push(home);
    return { kind: 'direct', home, offset: 0 };
  }

  protected addressOfVariable(entity: VariableEntity): Address {
    return {
      kind: 'direct',
      home: this.#locals.get(entity) ?? this.module.storage(entity),
      offset: 0,
    };
  }

  protected placeOf(entity: VariableEntity): Place {
    return placeAt(this.addressOfVariable(entity))!;
  }

  /** Where an lvalue is. */
  protected address(node: Value): Address {
    switch (node.kind) {
      case 'variable':
        return this.addressOfVariable(node.entity);
      case 'dereference':
        return { kind: 'indirect', pointer: this.#pointer(node.operand), offset: 0 };
      case 'member':
        return advance(this.address(node.operand), node.offset);
      case 'initialised':
        this.initialise(node.entity, node.parts);
        return this.addressOfVariable(node.entity);
      case 'assign':
        return this.assigned(node);
      default:
        throw new Error(`a ${node.kind} is not an lvalue`);
    }
  }

  /** Constants go last, where the optimiser folds them into the access: a[i][j + 1], p[i - 1]. */
  #pointer(sum: Value): Operand {
    if (!this.module.settings.optimise || sum.hasEffects) return this.value(sum);
    const terms: Operand[] = [];
    const pending = [sum];
    for (let term; (term = pending.pop());) {
      if (term.kind === 'binary' && term.operator === 'add') pending.push(term.right, term.left);
      else if (term.kind === 'binary' && term.operator === 'sub' && term.right.kind === 'constant')
        pending.push({ ...term.right, value: -term.right.value }, term.left);
      else terms.push(this.value(term));
    }
    return terms
      .sort((a, b) => Number(a.kind === 'constant') - Number(b.kind === 'constant'))
      .reduce((total, term) => this.code.compute('add', [total, term]));
  }

  protected pointerTo(address: Address, hint?: Place): Operand {
    const offset = constant(address.offset);
    if (address.kind === 'indirect')
      return this.code.compute('add', [address.pointer, offset], hint);
    if (!('kind' in address.home)) throw new Error('a variable of the IR has no address');
    return constant(address.offset, address.home);
  }

  protected read(address: Address, hint?: Place): Place {
    if (address.kind === 'direct') return placeAt(address)!;
    return this.code.compute('load', [address.pointer, constant(address.offset)], hint);
  }

  protected write(address: Address, word: Operand): void {
    if (address.kind === 'direct') this.code.copy(placeAt(address)!, word);
    else this.code.perform('store', [address.pointer, constant(address.offset), word]);
  }

  /** A copy that later effects cannot change. */
  protected held(operand: Operand): Operand {
    const isSafe = operand.kind === 'constant' || (operand.kind === 'variable' && !operand.name);
    return isSafe ? operand : this.code.compute('copy', [operand]);
  }
}

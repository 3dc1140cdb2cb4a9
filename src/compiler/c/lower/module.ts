import { wrap } from '../../arithmetic.ts';
import { REGISTERS } from '../../ir/registers.ts';
import type { CheckedProgram, Entity, FunctionEntity, VariableEntity } from '../check/tree.ts';
import { newProcedure, newStorage, type Cell, type Procedure, type Storage } from '../../ir/ir.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import { isLargeRecord, sizeOf } from '../types.ts';

export interface LowerSettings {
  readonly bits: number;
  readonly optimise: boolean;
  readonly heapSize: number;
  readonly hasCheapBits: boolean;
  readonly exitStatus: boolean;
}

type External = (name: string) => Procedure | Storage | undefined;

/** Gives each function a procedure and each global its storage, as the code comes to need them. */
export class Module {
  readonly program: CheckedProgram;
  readonly settings: LowerSettings;
  readonly heap: Storage;
  /** What has been made and still lacks its code or its initial words, in order. */
  readonly pending = new Set<Procedure | Storage>();
  readonly #made = new Map<Entity, Procedure | Storage>();
  readonly #external: External | undefined;

  constructor(program: CheckedProgram, settings: LowerSettings, external?: External) {
    this.#external = external;
    this.program = program;
    this.settings = settings;
    this.heap = newStorage('heap', settings.heapSize, { addressTaken: true });
    if (program.adjacentGlobals.some(({ addressTaken }) => addressTaken)) {
      const group = storageGroup(program.adjacentGlobals, undefined, true);
      program.adjacentGlobals.forEach((entity, at) => this.#add(entity, group[at]));
    }
  }

  procedure(entity: FunctionEntity): Procedure {
    const made = this.#find(entity);
    return made?.kind === 'procedure' ? made : this.#add(entity, newProcedure(entity.name, entity));
  }

  /** A function of the runtime library. */
  routine(name: string, dialect: Dialect = 'c'): Procedure {
    const entity = this.program.routine(name, dialect);
    const procedure = this.procedure(entity);
    if (!entity.body && procedure.entity === entity) throw new Error(`the library has no ${name}`);
    return procedure;
  }

  storage(entity: VariableEntity): Storage {
    const made = this.#find(entity);
    if (made?.kind === 'storage') return made;
    const isRegister = entity.inLibrary && REGISTERS.includes(entity.name);
    const isReachable =
      entity.addressTaken || !!entity.literal || isLargeRecord(entity.type) || isRegister;
    const [storage] = storageGroup([entity], undefined, isReachable);
    return this.#add(entity, storage);
  }

  /** A variable of the runtime library. */
  libraryCell(name: string): Cell {
    return { kind: 'cell', storage: this.storage(this.program.libraryVariable(name)), offset: 0 };
  }

  #find(entity: Entity): Procedure | Storage | undefined {
    const made =
      this.#made.get(entity) ?? (entity.isDefined ? undefined : this.#external?.(entity.name));
    if (made) this.#made.set(entity, made);
    return made;
  }

  #add<Made extends Procedure | Storage>(entity: Entity, made: Made): Made {
    this.#made.set(entity, made);
    this.pending.add(made);
    return made;
  }

  initialise(storage: Storage): void {
    const { entity, initial } = storage;
    entity?.literal?.bytes.forEach((byte, offset) =>
      initial.set(offset, { value: BigInt(byte), terms: [] }),
    );
    for (const [offset, word] of entity?.initial ?? []) {
      const value = wrap(word.value, this.settings.bits);
      const terms = word.terms.map(({ negative, entity: term }) => ({
        negative,
        base: term.kind === 'function' ? this.procedure(term) : this.storage(term),
      }));
      if (value !== 0n || terms.length > 0) initial.set(offset, { value, terms });
    }
  }
}

export function storageGroup(
  entities: readonly VariableEntity[],
  owner: Procedure | undefined,
  addressTaken: boolean,
): Storage[] {
  const group: Storage[] = [];
  for (const entity of entities) {
    const name = owner ? `${owner.name}_${entity.name || 'held'}` : entity.name;
    newStorage(
      name,
      entity.size ??
        (entity.type.kind === 'record' ? sizeOf(entity.type) || 1 : (sizeOf(entity.type) ?? 1)),
      { entity, owner, addressTaken },
      group,
    );
  }
  return group;
}

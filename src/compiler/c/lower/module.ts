import { wrap } from '../../arithmetic.ts';
import type { CheckedProgram, Entity, FunctionEntity, VariableEntity } from '../check/tree.ts';
import { newProcedure, newStorage, type Procedure, type Storage } from '../../ir/ir.ts';
import { sizeOf } from '../types.ts';

export interface LowerSettings {
  readonly bits: number;
  readonly optimise: boolean;
  readonly heapSize: number;
}

/** Gives each function a procedure and each global its storage, as the code comes to need them. */
export class Module {
  readonly program: CheckedProgram;
  readonly settings: LowerSettings;
  /** A map that grows while it is walked is also the list of work to do. */
  readonly made = new Map<Entity, Procedure | Storage>();
  readonly heap: Storage;

  constructor(program: CheckedProgram, settings: LowerSettings) {
    this.program = program;
    this.settings = settings;
    this.heap = newStorage('heap', settings.heapSize, { addressTaken: true });
    if (program.adjacentGlobals.some(({ addressTaken }) => addressTaken)) {
      const group = storageGroup(program.adjacentGlobals, undefined, true);
      program.adjacentGlobals.forEach((entity, at) => this.made.set(entity, group[at]));
    }
  }

  procedure(entity: FunctionEntity): Procedure {
    const made = this.made.get(entity);
    if (made?.kind === 'procedure') return made;
    const procedure = newProcedure(entity.name, entity);
    this.made.set(entity, procedure);
    return procedure;
  }

  storage(entity: VariableEntity): Storage {
    const made = this.made.get(entity);
    if (made?.kind === 'storage') return made;
    const [storage] = storageGroup([entity], undefined, entity.addressTaken || !!entity.literal);
    this.made.set(entity, storage);
    return storage;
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
    const name = owner ? `${owner.name}_${entity.name}` : entity.name;
    newStorage(name, sizeOf(entity.type) ?? 1, { entity, owner, addressTaken }, group);
  }
  return group;
}

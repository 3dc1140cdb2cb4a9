// A module as IR. Each function is translated when something first calls it, so what the program
// cannot reach costs nothing.
import { newProcedure, type Cell, type Location, type Procedure } from '../../ir/ir.ts';
import { describeType, wordsIn, type FunctionType, type Module } from '../binary/module.ts';
import { newCell } from './data.ts';
import { Emitter } from './emitter.ts';
import { evaluate, lowerFunction } from './function.ts';
import { lowerReplacement } from './libc.ts';
import { LinearMemory } from './memory.ts';
import { locationsIn } from './names.ts';
import type { Runtime } from './runtime.ts';
import { Tables } from './tables.ts';
import { lowerImport } from './wasi.ts';

export interface InstanceSettings {
  readonly boundsChecks: boolean;
  /** In bytes. */
  readonly maxMemory: number;
}

export class Instance {
  /** The module's file, for messages. */
  readonly name: string;
  readonly module: Module;
  readonly runtime: Runtime;
  readonly settings: InstanceSettings;
  /** The words of each global. */
  readonly globals: readonly Cell[][];
  readonly memory: LinearMemory;
  readonly tables: Tables;
  readonly #locations: readonly Location[];
  /** By a function's index, or a dispatcher's table and type. */
  readonly #procedures = new Map<number | string, Procedure>();
  readonly #pending: (() => void)[] = [];

  constructor(name: string, module: Module, runtime: Runtime, settings: InstanceSettings) {
    this.name = name;
    this.module = module;
    this.runtime = runtime;
    this.settings = settings;
    this.#locations = locationsIn(module, name);
    this.globals = module.globals.map(({ type, initial }, index) =>
      Array.from({ length: wordsIn(type) }, (_, word) =>
        newCell(`global${index}`, initial.length === 2 ? initial[0].words?.[word] : 0),
      ),
    );
    this.memory = new LinearMemory(this);
    this.tables = new Tables(this);
  }

  /** Emits what the specification calls instantiation, up to the start function. */
  initialise(code: Emitter): void {
    this.module.globals.forEach(({ initial }, index) =>
      code.assign(this.globals[index], evaluate(this, code, initial)),
    );
    this.tables.initialise(code);
    this.memory.initialise(code);
    if (this.module.start !== undefined) code.call(this.procedure(this.module.start), [], 0);
  }

  procedure(index: number): Procedure {
    const definition = this.module.functions[index];
    return this.#declare(index, this.#locations[index], (procedure, code) => {
      if (definition.import) lowerImport(definition, procedure, code);
      else if (!lowerReplacement(this, definition, procedure, code))
        lowerFunction(this, index, procedure, code);
    });
  }

  dispatcher(table: number, type: FunctionType): Procedure {
    const at = this.#locations[this.module.functions.length];
    return this.#declare(`${table} ${describeType(type)}`, at, (procedure, code) =>
      this.tables.lowerDispatcher(procedure, code, table, type),
    );
  }

  /** Translates every procedure that has been asked for, and all that those call. */
  lowerPending(onProgress?: (done: number, total: number) => void): void {
    const pending = this.#pending;
    for (let done = 0; done < pending.length; done++) {
      onProgress?.(done, Math.max(pending.length, this.module.functions.length));
      pending[done]();
    }
    pending.length = 0;
  }

  #declare(
    key: number | string,
    at: Location,
    lower: (procedure: Procedure, code: Emitter) => void,
  ): Procedure {
    const known = this.#procedures.get(key);
    if (known) return known;
    const procedure = newProcedure(at.function.name, at.function);
    this.#procedures.set(key, procedure);
    this.#pending.push(() => {
      const code = new Emitter(
        procedure,
        this.runtime,
        at,
        typeof key === 'number' ? key : undefined,
      );
      lower(procedure, code);
      code.finish();
    });
    return procedure;
  }
}

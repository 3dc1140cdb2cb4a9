// The guest code that every translated module is linked with: C in stdlib/wasm and stdlib/wasi, and
// macros for the innermost work.
//
// Linear memory has one of two layouts, because its layout decides the speed:
// - packed, four bytes to a value, where shifts and masks are cheap (stdlib/wasm/packed.c)
// - tagged, a value for each byte, where they are not (stdlib/wasm/tagged.oisc)
// A file in stdlib/wasm/machines, named as the machine's own library folder is, can replace the
// portable loads and stores.
import type { SourceFile } from '../../../diagnostics/source.ts';
import { runtimeFile, runtimeFolder } from '../../../stdlib/runtime.ts';
import { linkLibrary, type Library } from '../../c/library.ts';
import {
  constant,
  newProcedure,
  newVariable,
  type Cell,
  type Constant,
  type Operand,
  type Procedure,
  type Storage,
} from '../../ir/ir.ts';
import type { Platform } from '../../platform.ts';
import type { WasmOptions } from '../options.ts';
import type { Words } from './conditions.ts';
import { newArray, wordsOfText } from './data.ts';
import { Emitter } from './emitter.ts';
import type { Trap } from './traps.ts';

/** `load_cell` and `store_cell` take the index of one of the machine's values, not of a byte. */
export type Access = `${'load' | 'store'}${8 | 16 | 32 | '_cell'}`;

const ACCESS_FUNCTION = /^__((load|store)(?:8|16|32|_cell))$/;

export class Runtime {
  readonly hasCheapBits: boolean;
  /** Definitions for the top of the assembly. */
  readonly macros: string;
  /** What `__trap` leaves: the address of its message, and the index of the function. */
  readonly trapped = newArray('trapped', [0, 0]);
  /** The variables that the runtime's C declares, and the front end fills in. */
  readonly provided = new Map<string, Storage>([['__trapped', this.trapped]]);
  readonly #macroNames: ReadonlySet<string>;
  readonly #library: Library;
  readonly #messages = new Map<Trap, Storage>();

  constructor(platform: Platform, options: WasmOptions, constants: Record<string, number>) {
    const { hasCheapBits, target } = platform;
    this.hasCheapBits = hasCheapBits;
    const own = runtimeFile(`wasm/machines/${target.definition.notation?.library?.[0]}.oisc`);
    const macroFiles = hasCheapBits
      ? [file('cells.oisc'), own ?? []].flat()
      : [file('cells.oisc'), file('tagged.oisc'), own ?? file('tagged-access.oisc')];
    this.macros = macroFiles.map(({ text }) => text).join('\n');
    this.#macroNames = new Set(this.macros.match(/(?<=^\.def )\w+/gm));

    const sources = [
      ...['traps.c', 'numbers.c', 'tables.c', 'memory.c'].map(file),
      file(hasCheapBits ? 'packed.c' : 'tagged.c'),
      ...(this.hasMacro('load32') ? [] : [file('packed-access.c')]),
      ...runtimeFolder('wasi').filter(({ name }) => name.endsWith('.c')),
    ];
    this.#library = linkLibrary(sources, platform, {
      optimise: options.optimise,
      exitStatus: options.exitStatus,
      defines: Object.entries(constants).map(([name, value]) => `${name}=${value}`),
      external: (name) => this.provided.get(name) ?? this.#accessFunction(name),
    });
  }

  hasMacro(name: string): boolean {
    return this.#macroNames.has(name);
  }

  routine(name: string): Procedure {
    return this.#library.procedure(name);
  }

  /** Where a routine leaves the high word of its result. */
  highWord(): Cell {
    return { kind: 'cell', storage: this.#library.variable('__high'), offset: 0 };
  }

  /** Where `_Exit` leaves the status, in a program that keeps it. */
  exitRecord(): Storage {
    return this.#library.variable('__exit_record');
  }

  messageOf(trap: Trap): Constant {
    const message = this.#messages.get(trap) ?? newArray('message', wordsOfText(trap));
    this.#messages.set(trap, message);
    return constant(0, message);
  }

  /**
   * An unchecked load, which has no `value`, or store. A load fills with zeros. In the tagged
   * layout, a value must fit the width that it is stored in.
   */
  access(code: Emitter, name: Access, address: Operand, offset: number, value?: Operand): Words {
    const [stored, results] = value ? [[value], 0] : [[], 1];
    const resultBits = name === 'load8' ? 8 : name === 'load16' ? 16 : undefined;
    if (this.hasMacro(name))
      return code.intrinsic({ name, results, resultBits, hasOffset: true }, [
        address,
        offset,
        ...stored,
      ]);
    return code.routine(`__${name}`, [code.compute('add', address, offset), ...stored], results);
  }

  /** An access as a function for the runtime's C to call. The optimiser inlines it. */
  #accessFunction(name: string): Procedure | undefined {
    const match = ACCESS_FUNCTION.exec(name);
    if (!match) return undefined;
    const procedure = newProcedure(name, undefined);
    const address = newVariable('address');
    const value = match[2] === 'store' ? newVariable('value') : undefined;
    procedure.parameters = value ? [address, value] : [address];
    const code = new Emitter(procedure, this);
    code.leave('return', this.access(code, match[1] as Access, address, 0, value));
    return procedure;
  }
}

function file(name: string): SourceFile {
  const found = runtimeFile(`wasm/${name}`);
  if (!found) throw new Error(`the library has no wasm/${name}`);
  return found;
}

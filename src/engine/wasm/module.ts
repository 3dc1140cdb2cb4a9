import { ByteWriter, I32, Opcode } from './binary.ts';

const HEADER = Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const Section = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const Kind = { function: 0, table: 1, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const MAX_PARAMETERS = 4;

/** Every function of the engine takes some `i32`s and returns one, so its type is their number. */
export class ModuleWriter {
  readonly #types: number[] = [];
  readonly #bodies = new ByteWriter();

  /** Functions are numbered in the order of these calls. `body` starts with its locals. */
  addFunction(parameters: number, body: Uint8Array): void {
    this.#types.push(parameters);
    this.#bodies.sized(body);
  }

  /**
   * The module imports `env.memory`, and exports its function 0 as `main`. Its table is imported as
   * `env.table`, or else is its own, and holds its functions from `firstInTable` on.
   */
  finish(table: 'imported' | { readonly firstInTable: number }): Uint8Array<ArrayBuffer> {
    const count = this.#types.length;
    const module = new ByteWriter().append(HEADER);
    const section = (id: number, items: number, write: (part: ByteWriter) => void): void => {
      const part = new ByteWriter().unsigned(items);
      write(part);
      module.byte(id).sized(part.view());
    };

    section(Section.type, MAX_PARAMETERS + 1, (part) => {
      for (let parameters = 0; parameters <= MAX_PARAMETERS; parameters++) {
        part.byte(FUNCTION_TYPE).sized(new Uint8Array(parameters).fill(I32));
        part.byte(1).byte(I32);
      }
    });
    section(Section.import, table === 'imported' ? 2 : 1, (part) => {
      part.sized(ascii('env')).sized(ascii('memory')).byte(Kind.memory).byte(0).byte(0);
      if (table !== 'imported') return;
      part.sized(ascii('env')).sized(ascii('table')).byte(Kind.table);
      part.byte(FUNCTION_REFERENCE).byte(0).byte(0);
    });
    section(Section.function, count, (part) => part.append(Uint8Array.from(this.#types)));
    const size = table === 'imported' ? 0 : count - table.firstInTable;
    if (table !== 'imported') {
      section(Section.table, 1, (part) =>
        part.byte(FUNCTION_REFERENCE).byte(1).unsigned(size).unsigned(size),
      );
    }
    section(Section.export, 1, (part) => part.sized(ascii('main')).indexed(Kind.function, 0));
    if (table !== 'imported') {
      section(Section.element, 1, (part) => {
        part.byte(0).i32(0).byte(Opcode.end).unsigned(size);
        for (let index = table.firstInTable; index < count; index++) part.unsigned(index);
      });
    }
    section(Section.code, count, (part) => part.append(this.#bodies.view()));
    return module.view();
  }
}

function ascii(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

// Reads a `.wasm` file, section by section. This finds the features that cannot be translated, and
// damage to the file's structure. The host's own WebAssembly then checks types and indices, so the
// later stages may take the module to be valid.
import { DiagnosticError, fail } from '../../../diagnostics/diagnostic.ts';
import { printable } from '../../../diagnostics/printable.ts';
import { readExpression, readTypeIndex } from './instructions.ts';
import type { Expression, Module, Segment, SizeLimits, ValueType } from './module.ts';
import { Reader, REBUILD_HINT } from './reader.ts';

const MAGIC = 0x6d_73_61_00;
const COMPONENT_LAYER = 1;
/** In one function; the same as the limit of browsers. */
const MAX_LOCALS = 50_000;
/** In all functions. A few bytes can declare any number of them. */
const MAX_LOCALS_IN_ALL = 5_000_000;
const MAX_NAME_LENGTH = 200;
const EXTERNAL_KINDS = ['function', 'table', 'memory', 'global', 'tag'];

export function decodeModule(fileName: string, content: Uint8Array): Module {
  const reader = new Reader(fileName, content);
  if (content.length < 4 || reader.word() !== MAGIC) {
    const isText = /^\s*(\(|;;)/.test(new TextDecoder().decode(content.subarray(0, 100)));
    fail(`${fileName} is not a WebAssembly module`, {
      hint: isText ? 'turn the text format into a binary file with wat2wasm' : REBUILD_HINT,
    });
  }
  const version = reader.word();
  if (version >>> 16 === COMPONENT_LAYER) reader.refuse('the component model');
  if (version !== 1) reader.damaged(`WebAssembly has no version ${version >>> 0}`);

  const decoder = new ModuleDecoder();
  while (!reader.isAtEnd) decoder.section(reader.byte(), reader.part());
  validate(fileName, content);
  return decoder.finish();
}

function validate(fileName: string, content: Uint8Array): void {
  const bytes = content.slice();
  if (WebAssembly.validate(bytes)) return;
  let reason = 'it breaks the rules of WebAssembly';
  try {
    // Only compiling says what is wrong.
    WebAssembly.Module.exports(new WebAssembly.Module(bytes));
  } catch (error) {
    if (error instanceof WebAssembly.CompileError)
      reason = printable(error.message.replace(/^WebAssembly\.Module\(\): /, ''));
  }
  fail(`${fileName} is not a valid module: ${reason}`, { hint: REBUILD_HINT });
}

class ModuleDecoder {
  readonly #module: Module = {
    types: [],
    functions: [],
    tables: [],
    memory: undefined,
    globals: [],
    exportedFunctions: new Map(),
    start: undefined,
    elements: [],
    declared: [],
    data: [],
    customSections: new Set(),
  };
  readonly #names = new Map<number, string>();
  #nextBody = 0;
  #localsInAll = 0;

  section(id: number, reader: Reader): void {
    const module = this.#module;
    const each = (readItem: () => unknown): void => void reader.vector(readItem);
    switch (id) {
      case 0:
        return this.#custom(reader);
      case 1:
        return each(() => this.#type(reader));
      case 2:
        return each(() => this.#import(reader));
      case 3:
        return each(() => this.#function(reader));
      case 4:
        return each(() => this.#table(reader));
      case 5:
        return each(() => this.#memory(reader));
      case 6:
        return each(() => this.#global(reader));
      case 7:
        return each(() => this.#export(reader));
      case 8:
        module.start = reader.unsigned();
        return;
      case 9:
        return each(() => this.#elements(reader));
      case 10:
        return each(() => this.#code(reader.part()));
      case 11:
        return each(() => this.#data(reader));
      case 12:
        return; // The count of data segments serves only validation.
      case 13:
        return reader.refuse('exceptions');
      default:
        return reader.damaged(`there is no section ${id}`);
    }
  }

  finish(): Module {
    const { functions, exportedFunctions } = this.#module;
    const exported = new Map([...exportedFunctions].map(([name, index]) => [index, name]));
    functions.forEach((each, index) => {
      const name = each.import?.name || this.#names.get(index) || exported.get(index);
      each.name = printable((name || `function${index}`).slice(0, MAX_NAME_LENGTH));
    });
    return this.#module;
  }

  #custom(reader: Reader): void {
    const FUNCTION_NAMES = 1;
    const name = reader.name();
    this.#module.customSections.add(name);
    try {
      while (name === 'name' && !reader.isAtEnd) {
        const [id, part] = [reader.byte(), reader.part()];
        if (id === FUNCTION_NAMES) part.vector(() => this.#names.set(part.unsigned(), part.name()));
      }
    } catch (error) {
      // The specification says that damage to a custom section does not make a module invalid.
      if (!(error instanceof DiagnosticError)) throw error;
    }
  }

  #type(reader: Reader): void {
    const FUNCTION = 0x60;
    const form = reader.byte();
    if (form !== FUNCTION) reader.unknownType(form);
    const types = (): ValueType[] => reader.vector(() => reader.valueType());
    this.#module.types.push({ parameters: types(), results: types() });
  }

  #import(reader: Reader): void {
    const source = { module: reader.name(), name: reader.name() };
    const kind = EXTERNAL_KINDS.at(reader.byte()) ?? reader.damaged('an import is of no kind');
    if (kind === 'tag') reader.refuse('exceptions');
    if (kind === 'function') {
      const type = readTypeIndex(reader, this.#module.types);
      this.#module.functions.push({ name: '', type, import: source, locals: [], body: [] });
      this.#nextBody++;
      return;
    }
    // A shared memory is always imported, and is better refused as a matter of threads.
    if (kind === 'memory') this.#memory(reader);
    const name = printable(`${source.module}.${source.name}`.slice(0, MAX_NAME_LENGTH));
    fail(`${reader.fileName} imports the ${kind} '${name}', and nothing here provides one`, {
      hint: 'link it as a whole program for WASI, not as a library or with --import-memory',
    });
  }

  #function(reader: Reader): void {
    const type = readTypeIndex(reader, this.#module.types);
    this.#module.functions.push({ name: '', type, locals: [], body: [] });
  }

  #table(reader: Reader): void {
    const HAS_INITIAL_VALUE = 0x40;
    if (reader.peek() === HAS_INITIAL_VALUE) reader.refuse('typed function references');
    reader.valueType();
    this.#module.tables.push(readLimits(reader));
  }

  #memory(reader: Reader): void {
    if (this.#module.memory) reader.refuse('multiple memories');
    this.#module.memory = readLimits(reader);
  }

  #global(reader: Reader): void {
    const type = reader.valueType();
    reader.byte(); // Whether it is mutable, which the optimiser finds out for itself.
    this.#module.globals.push({ type, initial: this.#expression(reader) });
  }

  #export(reader: Reader): void {
    const [name, kind, index] = [reader.name(), EXTERNAL_KINDS[reader.byte()], reader.unsigned()];
    if (kind === 'function') this.#module.exportedFunctions.set(name, index);
  }

  #elements(reader: Reader): void {
    const [DECLARATIVE, HOLDS_EXPRESSIONS] = [3, 4];
    const flags = reader.unsigned();
    const mode = flags & 3;
    const active = this.#placement(reader, mode);
    if (mode !== 0 && flags & HOLDS_EXPRESSIONS) reader.valueType();
    else if (mode !== 0) reader.byte();
    const contents = reader.vector((): Expression => {
      if (flags & HOLDS_EXPRESSIONS) return this.#expression(reader);
      return [{ name: 'ref.func', immediates: [reader.unsigned()] }];
    });
    if (mode === DECLARATIVE) for (const element of contents) this.#module.declared.push(element);
    this.#module.elements.push({ active, contents: mode === DECLARATIVE ? [] : contents });
  }

  #data(reader: Reader): void {
    const active = this.#placement(reader, reader.unsigned());
    this.#module.data.push({ active, contents: reader.bytes(reader.unsigned()) });
  }

  /** A segment's mode is odd if it is not active, and 2 if it names its table or memory. */
  #placement(reader: Reader, mode: number): Segment<never>['active'] {
    if (mode % 2 === 1) return undefined;
    return { index: mode === 2 ? reader.unsigned() : 0, offset: this.#expression(reader) };
  }

  #code(reader: Reader): void {
    const owner =
      this.#module.functions.at(this.#nextBody++) ?? reader.damaged('code belongs to no function');
    const locals: ValueType[] = [];
    reader.vector(() => {
      const [count, type] = [reader.unsigned(), reader.valueType()];
      if (locals.length + count > MAX_LOCALS || (this.#localsInAll += count) > MAX_LOCALS_IN_ALL)
        reader.damaged('it declares too many locals');
      for (let made = 0; made < count; made++) locals.push(type);
    });
    owner.locals = locals;
    owner.body = this.#expression(reader);
  }

  #expression(reader: Reader): Expression {
    return readExpression(reader, this.#module.types);
  }
}

function readLimits(reader: Reader): SizeLimits {
  const [HAS_MAXIMUM, IS_SHARED, IS_64_BITS] = [1, 2, 4];
  const flags = reader.byte();
  if (flags > 7) reader.damaged('the limits of a table or memory are of no kind');
  if (flags & IS_SHARED) reader.refuse('threads');
  if (flags & IS_64_BITS) reader.refuse('64-bit memory');
  const initial = reader.unsigned();
  return { initial, maximum: flags & HAS_MAXIMUM ? reader.unsigned() : undefined };
}

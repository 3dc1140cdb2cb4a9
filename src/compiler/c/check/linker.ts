import type { SourceFile, Span } from '../../../diagnostics/source.ts';
import type { Declaration, FunctionDefinition, Unit } from '../parse/syntax.ts';
import type { Dialect } from '../preprocess/lexer.ts';
import { bare, didYouMean, quote, type Reporter } from '../../reporter.ts';
import { RuntimeIndex } from '../runtime.ts';
import { CHAR, describeType, INT, isPlainWord, UNDECLARED_FUNCTION, type CType } from '../types.ts';
import { haveSameWords } from './compatible.ts';
import type { CheckedProgram, Entity, FunctionEntity, Value, VariableEntity } from './tree.ts';
import { literalOf } from './values.ts';

/** Who wrote a file: the program, or the runtime library of one dialect. Each has its own names. */
export type Origin = 'program' | Dialect;

/** Checks a file of the runtime library. */
type Load = (file: SourceFile, origin: Dialect) => void;

interface UncheckedCall {
  readonly callee: FunctionEntity;
  readonly span: Span;
  readonly result: CType;
  readonly given: readonly CType[];
}

/** Stands for the place of what the compiler itself refers to. */
const NOWHERE: Span = { file: { name: '<built in>', text: '' }, start: 0, end: 0 };

/** Functions whose bodies are single instructions of the IR. */
const BUILT_IN = /^__builtin_(halt|heap|print_int)$/;

/** Gives every declaration of a name the same entity, and brings in the library as it is used. */
export class Linker {
  readonly #reporter: Reporter;
  readonly #load: Load;
  readonly #runtime = new RuntimeIndex();
  /** The names that the program defines for all its files, which hide the library's. */
  readonly #own = new Map<string, Entity['kind']>();
  readonly #externals = new Map<string, Entity>();
  readonly #linked = new Set<Entity>();
  readonly #homes = new Map<Entity, { file: SourceFile; origin: Dialect }>();
  readonly #loaded = new Set<SourceFile>();
  readonly #firstUses = new Map<Entity, Span>();
  readonly #literals = new Map<string, VariableEntity>();
  readonly #globals: VariableEntity[] = [];
  readonly #adjacentGlobals: VariableEntity[] = [];
  readonly #uncheckedCalls: UncheckedCall[] = [];
  #maxIndirectArguments = 0;

  constructor(units: readonly Unit[], reporter: Reporter, load: Load) {
    this.#reporter = reporter;
    this.#load = load;
    for (const item of units.flatMap(({ items }) => items)) {
      if (item.kind !== 'assertion') this.#noteOwnNames(item);
    }
  }

  #noteOwnNames(item: Declaration | FunctionDefinition): void {
    const { storage } = item.specifiers;
    if (storage === 'typedef' || storage === 'static') return;
    if (item.kind === 'definition')
      return void this.#own.set(item.declarator.name.text, 'function');
    for (const { name, derivations, initialiser } of item.declarators) {
      const isVariable = derivations.at(-1)?.kind !== 'function';
      if (isVariable && (storage !== 'extern' || initialiser)) this.#own.set(name.text, 'variable');
    }
  }

  variable(
    name: string,
    span: Span,
    type: CType,
    duration: VariableEntity['duration'],
  ): VariableEntity {
    return {
      kind: 'variable',
      name,
      span: bare(span),
      type,
      duration,
      inLibrary: false,
      isDefined: true,
      addressTaken: false,
    };
  }

  /** A function or global that has been declared, and that other files cannot name. */
  internal(name: string, span: Span, type: CType): Entity {
    const declared = { ...this.variable(name, span, type, 'static'), isDefined: false };
    const entity: Entity =
      type.kind === 'function' ? { ...declared, kind: 'function', maxArguments: 0 } : declared;
    this.#linked.add(entity);
    return entity;
  }

  external(name: string, span: Span, type: CType, from: Origin, dialect: Dialect): Entity {
    const origin = this.#ownerOf(name, from, dialect);
    let entity = this.#externals.get(`${origin} ${name}`);
    if (!entity) {
      entity = this.internal(name, span, type);
      this.#externals.set(`${origin} ${name}`, entity);
      const file = origin !== 'program' && this.#runtime.fileThatDefines(name, origin);
      if (file) this.#homes.set(entity, { file, origin });
    }
    return entity;
  }

  /** Higher Subleq's library calls the program's replacements; C's keeps to itself. */
  #ownerOf(name: string, from: Origin, dialect: Dialect): Origin {
    if (from === 'c') return 'c';
    const own = this.#own.get(name);
    if (own === 'function' || (own && from === 'program')) return 'program';
    if (dialect === 'hsq' && this.#runtime.fileThatDefines(name, 'hsq')) return 'hsq';
    return this.#runtime.fileThatDefines(name, 'c') ? 'c' : 'program';
  }

  /** Whether the program defines this name for all its files. */
  isOwn(name: string): boolean {
    return this.#own.has(name);
  }

  /** What a standard header's declaration refers to, where the program defines the same name. */
  headerDeclaration(name: string, span: Span, type: CType): Entity {
    const isSameKind = (this.#own.get(name) === 'function') === (type.kind === 'function');
    const from = isSameKind ? 'program' : 'c';
    return this.external(name, span, type, from, 'c');
  }

  hasLinkage(entity: Entity): boolean {
    return this.#linked.has(entity);
  }

  /** Whether the library's definition of this gives way to the program's. */
  isReplaced(entity: Entity): boolean {
    return this.#externals.get(`program ${entity.name}`) === entity;
  }

  isFunction(name: string): boolean {
    return this.#own.has(name)
      ? this.#own.get(name) === 'function'
      : this.#runtime.fileThatDefines(name, 'c') !== undefined;
  }

  headerOf(name: string): string | undefined {
    return this.#own.has(name) ? undefined : this.#runtime.headerOf(name);
  }

  addGlobal(entity: VariableEntity, isAdjacent: boolean): void {
    this.#globals.push(entity);
    if (isAdjacent) this.#adjacentGlobals.push(entity);
  }

  /** Equal literals share their storage. */
  literal(bytes: readonly number[], span: Span): VariableEntity {
    const key = bytes.join();
    let entity = this.#literals.get(key);
    if (!entity) {
      entity = this.variable(
        'text',
        span,
        { kind: 'array', element: CHAR, length: bytes.length + 1 },
        'static',
      );
      this.#literals.set(key, entity);
    }
    entity.literal ??= { bytes, otherUses: 0 };
    entity.literal.otherUses++;
    return entity;
  }

  use(entity: Entity, span: Span): void {
    if (entity.isDefined || this.#firstUses.has(entity)) return;
    this.#firstUses.set(entity, span);
    const home = this.#homes.get(entity);
    if (!home || this.#loaded.has(home.file)) return;
    this.#loaded.add(home.file);
    this.#load(home.file, home.origin);
  }

  /** Without a callee, for a call through a pointer. */
  noteCall(callee: FunctionEntity | undefined, args: readonly Value[], words: number): void {
    if (!callee)
      return void (this.#maxIndirectArguments = Math.max(this.#maxIndirectArguments, words));
    callee.maxArguments = Math.max(callee.maxArguments, words);
    const format = formatOf(callee, args);
    if (format) format.otherUses--;
  }

  /** A call without a prototype converts nothing, so its words must be just those of the definition. */
  noteUncheckedCall(
    callee: FunctionEntity,
    span: Span,
    result: CType,
    args: readonly Value[],
  ): void {
    this.#uncheckedCalls.push({ callee, span, result, given: args.map(({ type }) => type) });
  }

  #checkCall({ callee: { name, type, span: defined }, span, result, given }: UncheckedCall): void {
    if (type.kind !== 'function') return;
    const { parameters = [], variadic } = type;
    const fits = (arg: CType, at: number): boolean =>
      at < parameters.length ? haveSameWords(arg, parameters[at]) : !variadic || isPlainWord(arg);
    if (haveSameWords(result, type.result) && given.every(fits)) return;
    this.#reporter.error(span, `this call does not match the definition of ${quote(name)}`, {
      notes: [{ message: 'that is here', span: bare(defined) }],
      hint: 'declare it above, with the types of its parameters',
    });
  }

  /** Reports what is used and never defined, and throws if there has been any error. */
  finish(start: Span | undefined): CheckedProgram {
    const main = this.#ownFunction('main');
    for (const global of this.#globals) this.#completeArray(global);
    if (start && !this.#reporter.hasErrors) {
      for (const [entity, span] of this.#firstUses) {
        if (entity.isDefined || BUILT_IN.test(entity.name)) continue;
        const known = [...this.#own.keys(), ...this.#runtime.headers.keys()];
        this.#reporter.error(
          span,
          `${quote(entity.name)} is declared and used, but never defined`,
          {
            hint: didYouMean(entity.name, known) ?? 'define it, or name the file that does',
          },
        );
      }
      for (const call of this.#uncheckedCalls) this.#checkCall(call);
      if (!main)
        this.#reporter.error(start, "the program has no function 'main'", {
          hint: 'add: int main() { ... }',
        });
    }
    if (this.#reporter.hasErrors) return this.#reporter.throwErrors();
    const maxIndirectArguments = this.#maxIndirectArguments;
    const adjacentGlobals = this.#adjacentGlobals;
    const globals = this.#globals;
    return {
      globals,
      adjacentGlobals,
      maxIndirectArguments,
      routine: (name, dialect) => this.#routine(name, dialect),
      libraryVariable: (name) => this.#libraryVariable(name),
      isLinked: (name) => this.#externals.get(`c ${name}`)?.isDefined ?? false,
      ownFunction: (name) => this.#ownFunction(name),
      literal: (bytes) => this.literal(bytes, NOWHERE),
    };
  }

  /** C gives one element to an array whose length no declaration states. */
  #completeArray(entity: VariableEntity): void {
    const { type, name, span } = entity;
    if (type.kind === 'record' && !type.record.members)
      this.#reporter.error(span, `the size of '${describeType(type)}' is unknown`);
    if (type.kind !== 'array' || type.length !== undefined) return;
    entity.type = { ...type, length: 1 };
    this.#reporter.warn(span, `the array ${quote(name)} has no length, so it gets one element`, {
      hint: 'give it a length or an initialiser',
    });
  }

  #ownFunction(name: string): FunctionEntity | undefined {
    const entity = this.#externals.get(`program ${name}`);
    return entity?.kind === 'function' && entity.body ? entity : undefined;
  }

  /** Brings in a part of the library that the compiler itself refers to. */
  bringIn(name: string, type: CType = UNDECLARED_FUNCTION, dialect: Dialect = 'c'): Entity {
    const entity = this.external(name, NOWHERE, type, dialect, dialect);
    this.use(entity, NOWHERE);
    return entity;
  }

  #routine(name: string, dialect: Dialect): FunctionEntity {
    const entity = this.bringIn(name, UNDECLARED_FUNCTION, dialect);
    if (this.#reporter.hasErrors) this.#reporter.throwErrors();
    if (entity.kind === 'function') return entity;
    return this.#reporter.fatal(entity.span, `the library needs ${quote(name)} to be a function`);
  }

  #libraryVariable(name: string): VariableEntity {
    const entity = this.bringIn(name, INT);
    if (entity.kind !== 'variable') throw new Error(`the library's ${name} is not a variable`);
    return entity;
  }
}

/** The literal that a call passes to the library's `printf` as its format, if that is what it does. */
export function formatOf(
  callee: FunctionEntity,
  [format]: readonly Value[],
): VariableEntity['literal'] {
  return callee.name === 'printf' && callee.inLibrary ? literalOf(format) : undefined;
}

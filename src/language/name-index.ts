// Ties each name in a source to what it means, from the statements alone. No macro is expanded, so
// it is quick, it works on a source with errors, and it also covers macros that are never called and
// branches that are not taken. In
//
//   .def twice X : n        this `n` and the label below are one entity
//     again: .add X n X     `again` and `X` belong to the macro alone
//   .end
//   n: .word 1
//
// The scopes are the expander's own (assembler/expand/scope.ts), so both resolve a name alike.
import { Scope } from '../assembler/expand/scope.ts';
import {
  forEachDefinition,
  Name,
  type Expression,
  type Macro,
  type Repetition,
  type Statement,
  type Unit,
} from '../assembler/parse/syntax.ts';
import type { ParsedProgram } from '../assembler/read-program.ts';
import { textOf, type Span } from '../diagnostics/source.ts';

export type EntityKind = 'macro' | 'label' | 'constant' | 'variable' | 'parameter' | 'function';

/** A thing with a name. One that the program does not define may be the library's, or nothing. */
export interface Entity {
  readonly kind: EntityKind;
  readonly name: string;
  readonly definition?: { readonly span: Span; readonly statement: Statement };
  /** The block that it is local to. */
  readonly owner?: Block;
  readonly occurrences: Span[];
}

export interface Occurrence {
  readonly span: Span;
  readonly entity: Entity;
  /** The statement that it stands in. */
  readonly statement: Statement;
}

/** A macro, a repetition or a unit. */
export interface Block {
  readonly statement: Macro | Repetition | Unit;
  readonly outer: Block | undefined;
  readonly scope: Scope;
  /** By slot. */
  readonly entities: Entity[];
}

export class NameIndex {
  readonly occurrences: Occurrence[] = [];
  readonly blocks: Block[] = [];
  readonly macros = new Map<string, Entity>();
  readonly globals = new Map<string, Entity>();
  /** What the program uses without defining, by kind and name. */
  readonly #external = new Map<string, Entity>();
  /** For the dialect in which case does not matter. A name that two labels match maps to nothing. */
  readonly #byLowerCase = new Map<string, Entity | undefined>();
  /** A dialect may use one name twice, and a file may be included twice. */
  readonly #seen = new Map<object, Set<number>>();

  constructor({ statements, findings }: Pick<ParsedProgram, 'statements' | 'findings'>) {
    this.#declareGlobals(statements);
    for (const [name, entity] of findings.ignoresCase ? this.globals : []) {
      const key = name.toLowerCase();
      this.#byLowerCase.set(key, this.#byLowerCase.has(key) ? undefined : entity);
    }
    this.#walk(statements, undefined);
  }

  /** A position just after a name counts as on it, since that is where the cursor is after typing. */
  occurrenceAt(file: string, offset: number): Occurrence | undefined {
    return this.occurrences.findLast(
      ({ span }) => span.start <= offset && offset <= span.end && span.file.name === file,
    );
  }

  /** The innermost block around a position. */
  blockAt(file: string, offset: number): Block | undefined {
    return this.blocks.findLast(
      ({ statement: { span, end } }) =>
        span.start < offset && offset <= end && span.file.name === file,
    );
  }

  #declareGlobals(statements: readonly Statement[]): void {
    const declare = (table: Map<string, Entity>, name: Name, statement: Statement): void => {
      if (!table.has(name.name)) table.set(name.name, entityOf(name, statement));
    };
    const declareBlocks = (list: readonly Statement[]): void => {
      for (const statement of list) {
        if (statement.kind === 'macro') declare(this.macros, statement.name, statement);
        else if (statement.kind === 'choice')
          for (const { body } of statement.branches) declareBlocks(body);
        else if (statement.kind === 'unit') {
          forEachDefinition(statement.body, (name, by) => {
            if (statement.names.some((it) => it.name === name.name))
              declare(this.globals, name, by);
          });
          for (const name of statement.names) declare(this.globals, name, statement);
        }
      }
    };
    forEachDefinition(statements, (name, by) => declare(this.globals, name, by));
    declareBlocks(statements);
  }

  #walk(statements: readonly Statement[], block: Block | undefined): void {
    for (const statement of statements) {
      switch (statement.kind) {
        case 'macro':
        case 'repetition':
        case 'unit':
          this.#walkBlock(statement, block);
          break;
        case 'choice':
          for (const { condition, body } of statement.branches) {
            this.#walkExpression(condition, statement, block);
            this.#walk(body, block);
          }
          break;
        case 'data':
          this.#walk(statement.body, block);
          break;
        case 'call':
          this.#noteMacro(statement.name, statement);
          break;
        case 'unreadable':
          if (statement.macro) this.#noteMacro(statement.macro, statement);
          break;
        default:
      }
      for (const part of partsOf(statement)) this.#walkExpression(part, statement, block);
    }
  }

  #walkBlock(statement: Block['statement'], around: Block | undefined): void {
    const { kind, body } = statement;
    const outer = kind === 'repetition' ? around : undefined;
    let parameters: readonly Name[] = [];
    if (kind === 'macro') parameters = statement.parameters;
    else if (kind === 'repetition' && statement.index) parameters = [statement.index];
    const shared = new Set(kind === 'unit' ? statement.names.map(({ name }) => name) : []);
    const scope = new Scope(false, { parameters, body, shared });
    const block: Block = { statement, outer, scope, entities: [] };
    scope.declarations.forEach((declaration, slot) => {
      const entity = declaration
        ? entityOf(declaration.name, declaration.by)
        : { ...entityOf(parameters[slot], statement), kind: 'parameter' as const };
      block.entities.push({ ...entity, owner: block });
    });
    this.blocks.push(block);

    if (kind === 'macro') this.#noteMacro(statement.name, statement);
    parameters.forEach((name, slot) => this.#note(name, block.entities[slot], statement));
    this.#walk(body, block);
  }

  #walkExpression(
    root: Expression | undefined,
    statement: Statement,
    block: Block | undefined,
  ): void {
    // A long sum is a deep tree, which recursion would not survive.
    for (const waiting = [root]; waiting.length > 0;) {
      const expression = waiting.pop();
      if (typeof expression !== 'object') continue;
      if (expression.kind === 'name')
        this.#note(expression, this.#resolve(expression, block), statement);
      else if (expression.kind === 'literal') waiting.push(expression.content);
      else if (expression.kind === 'operation') {
        const { operator, operands, span } = expression;
        if (/^\w/.test(operator)) {
          const name = new Name(operator, { ...span, end: span.start + operator.length });
          this.#note(name, this.#externalEntity('function', operator), statement);
        }
        for (const operand of operands.toReversed()) waiting.push(operand);
      }
    }
  }

  #resolve({ name, isBit }: Name, innermost: Block | undefined): Entity {
    for (let block = innermost; block; block = block.outer) {
      const { parameters, slots } = block.scope;
      const slot = (isBit ? parameters.get(name) : undefined) ?? slots.get(name);
      if (slot !== undefined) return block.entities[slot];
    }
    return (
      this.globals.get(name) ??
      this.#byLowerCase.get(name.toLowerCase()) ??
      this.#externalEntity('label', name)
    );
  }

  #noteMacro(name: Name, statement: Statement): void {
    this.#note(
      name,
      this.macros.get(name.name) ?? this.#externalEntity('macro', name.name),
      statement,
    );
  }

  #externalEntity(kind: EntityKind, name: string): Entity {
    const key = `${kind} ${name}`;
    let entity = this.#external.get(key);
    if (!entity) this.#external.set(key, (entity = { kind, name, occurrences: [] }));
    return entity;
  }

  #note({ name, span }: Name, entity: Entity, statement: Statement): void {
    // Some dialects make up names, such as the `__end` behind `halt`, that the text does not hold.
    if (!span.file.text.startsWith(name, span.start) && !textOf(span).includes('??')) return;
    let seen = this.#seen.get(span.file);
    if (!seen) this.#seen.set(span.file, (seen = new Set()));
    if (seen.has(span.start)) return;
    seen.add(span.start);
    entity.occurrences.push(span);
    this.occurrences.push({ span, entity, statement });
  }
}

function entityOf({ name, span }: Name, statement: Statement): Entity {
  const kinds: Partial<Record<Statement['kind'], EntityKind>> = {
    macro: 'macro',
    constant: 'constant',
    variables: 'variable',
  };
  return {
    kind: kinds[statement.kind] ?? 'label',
    name,
    definition: { span, statement },
    occurrences: [],
  };
}

/** The names and expressions of a statement's own line, which belong to the scope around it. */
function partsOf(statement: Statement): readonly (Expression | undefined)[] {
  switch (statement.kind) {
    case 'items':
      return [...statement.marks.map(({ name }) => name), ...statement.items];
    case 'label':
      return [statement.name];
    case 'call':
      return statement.args;
    case 'macro':
      return statement.outerNames;
    case 'constant':
      return [statement.name, statement.value];
    case 'unit':
    case 'variables':
    case 'unreadable':
      return statement.names;
    case 'repetition':
      return [statement.count];
    case 'padding':
      return statement.operands;
    case 'message':
      return [statement.unless];
    default:
      return [];
  }
}

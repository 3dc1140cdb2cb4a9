import type { Span } from '../../../diagnostics/source.ts';
import { isLibraryFile } from '../../../stdlib/files.ts';
import { bare, quote } from '../../reporter.ts';
import type {
  Block,
  Declaration,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
} from '../parse/syntax.ts';
import type { Token } from '../preprocess/lexer.ts';
import { describeType, INT, pointerTo, sizeOf, type ArrayType, type CType } from '../types.ts';
import { areCompatible, haveSameWords } from './compatible.ts';
import { bindingOf, declare, temporary, type Context, type FunctionContext } from './context.ts';
import { ExpressionChecker } from './expressions.ts';
import { initialise } from './objects.ts';
import type { Action, Entity, Value, VariableEntity } from './tree.ts';
import { rvalue, sizeValue, store, UNKNOWN, variable } from './values.ts';

export abstract class DeclarationChecker {
  protected readonly context: Context;
  protected readonly expressions: ExpressionChecker;

  constructor(context: Context) {
    this.context = context;
    this.expressions = new ExpressionChecker(context, (block) => this.statementExpression(block));
  }

  protected abstract statementExpression(block: Block): Value;

  protected get current(): FunctionContext {
    if (!this.context.current) throw new Error('a statement outside a function');
    return this.context.current;
  }

  protected add(action: Action, span?: Span): void {
    const { body, visible } = this.current;
    body.steps.push({ span, visible, ...action });
  }

  /** Resolves a type, and evaluates here the sizes of the variable-length arrays in it. */
  protected resolved(span: Span, resolve: () => CType): CType {
    const [type, sizes] = this.expressions.types.withSizes(resolve);
    for (const value of sizes) this.add({ kind: 'evaluate', value }, span);
    return type;
  }

  declaration({ specifiers, declarators, span }: Declaration): void {
    const { context } = this;
    const { types } = this.expressions;
    const base = this.resolved(span, () => types.base(specifiers));
    for (const declarator of declarators) {
      const { name, initialiser } = declarator;
      let type = this.resolved(span, () => types.derived(base, declarator.derivations));
      const isVariable = specifiers.storage !== 'typedef' && type.kind !== 'function';
      if (initialiser && !isVariable)
        context.reporter.error(initialiser.span, 'only a variable takes an initialiser');
      if (isVariable && type.kind === 'void') {
        context.reporter.error(name, `the variable ${quote(name.text)} cannot be void`);
        type = UNKNOWN;
      }
      if (specifiers.storage === 'typedef') this.#typedef(name, type);
      else if (type.kind === 'array' && type.sizeVariable)
        this.#variableArray(declarator, type, specifiers, span);
      else if (!isVariable || (specifiers.storage === 'extern' && !initialiser))
        this.linked(name, type, specifiers);
      else if (!context.current) this.#global(declarator, type, specifiers);
      else this.#local(declarator, type, specifiers.storage === 'static', span);
    }
  }

  assertion(node: StaticAssertion): void {
    this.expressions.types.assertion(node);
  }

  #typedef(name: Token, type: CType): void {
    if (type.kind === 'record' && !type.record.tag) type.record.alias ??= name.text;
    const previous = this.context.scopes.findInInnermost(name.text);
    if (previous?.kind === 'typedef' && describeType(previous.type) === describeType(type)) return;
    declare(this.context, name.text, { kind: 'typedef', span: name, type });
  }

  /** Declares a function, or a variable at file scope: things that may be declared many times. */
  protected linked(name: Token, type: CType, { storage, isWeak }: Specifiers): Entity {
    const { scopes, linker, reporter, origin, dialect, isUntyped } = this.context;
    const found = scopes.find(name.text);
    // A standard header gives way to a program that defines one of its names in its own way.
    const isOwn = origin === 'program' && (storage === 'static' || linker.isOwn(name.text));
    const [isFromHeader, wasFromHeader] = [
      isLibraryFile(name.file),
      !!found && isLibraryFile(found.span.file),
    ];
    if (isOwn && isFromHeader) {
      const declared = linker.headerDeclaration(name.text, name, type);
      if (!found) scopes.declare(name.text, bindingOf(declared, name, type));
      return declared;
    }
    const isLinked = found?.kind === 'entity' && linker.hasLinkage(found.entity);
    const previous = isLinked && !(isOwn && wasFromHeader) ? found : undefined;
    const entity =
      previous?.entity ??
      (storage === 'static'
        ? linker.internal(name.text, name, type)
        : linker.external(name.text, name, type, origin, dialect));

    const isSameKind = (entity.kind === 'function') === (type.kind === 'function');
    // Between files, and in Higher Subleq, only declarations whose words differ are at odds.
    const agrees =
      previous && !isUntyped
        ? areCompatible(previous.type, type)
        : (isOwn && wasFromHeader) || !differInWords(entity.type, type);
    if (!isSameKind || !agrees) {
      const before = previous?.type ?? entity.type;
      const differ =
        describeType(before) === describeType(type)
          ? ' with other parameters'
          : ` as '${describeType(before)}'`;
      reporter.error(name, `${quote(name.text)} was declared before${differ}`, {
        notes: [{ message: 'that is here', span: bare(previous?.span ?? entity.span) }],
      });
      const standIn = linker.internal(name.text, name, type);
      scopes.declare(name.text, bindingOf(standIn, name));
      return standIn;
    }
    if (entity.kind === 'variable' && sizeOf(entity.type) === undefined) entity.type = type;
    const isVague = type.kind === 'function' ? !type.parameters : sizeOf(type) === undefined;
    const binding = {
      ...bindingOf(entity, name, previous && isVague ? previous.type : type),
      isWeak,
    };
    if (previous) scopes.declare(name.text, binding);
    else declare(this.context, name.text, binding);
    return entity;
  }

  /** Returns false, after an error, if the entity has a definition already. */
  protected define(entity: Entity, name: Token, type: CType): boolean {
    if (entity.isDefined) {
      this.context.reporter.error(name, `${quote(name.text)} is defined twice`, {
        notes: [{ message: 'the first is here', span: bare(entity.span) }],
      });
      return false;
    }
    Object.assign(entity, {
      span: bare(name),
      type,
      isDefined: true,
      inLibrary: this.context.origin !== 'program',
    });
    return true;
  }

  #global({ name, initialiser }: NamedDeclarator, written: CType, specifiers: Specifiers): void {
    const { isUntyped, linker, origin, scopes } = this.context;
    const entity = this.linked(name, written, specifiers);
    if (entity.kind !== 'variable') return;
    // An array may take its length from another declaration, before or after this one.
    const type = sizeOf(written) === undefined && !isUntyped ? entity.type : written;
    // In C, `int x;` may be repeated, before or after the one that has an initialiser.
    const isRepeat = entity.isDefined && !isUntyped && !(initialiser && entity.initial);
    if (!isRepeat) {
      if (!this.define(entity, name, type)) return;
      if (origin === 'program') linker.addGlobal(entity, isUntyped);
    }
    if (initialiser) initialise(this.context, this.expressions, entity, type, initialiser);
    entity.isUnchanging = type.isConst;
    if (isUntyped || (initialiser && type.kind === 'record')) this.#requireSize(entity);
    scopes.declare(name.text, bindingOf(entity, name));
  }

  #local({ name, initialiser }: NamedDeclarator, type: CType, isStatic: boolean, span: Span): void {
    const { context } = this;
    const entity = context.linker.variable(name.text, name, type, isStatic ? 'static' : 'local');
    // Higher Subleq reads the initialiser before the name comes into scope.
    if (!context.isUntyped) this.bringIntoScope(entity);
    const parts = initialiser && initialise(context, this.expressions, entity, type, initialiser);
    this.#requireSize(entity);
    if (context.isUntyped) this.bringIntoScope(entity);
    else if (entity.type !== type) context.scopes.declare(name.text, bindingOf(entity, name));
    if (isStatic) return;
    this.current.body.locals.push(entity);
    if (parts) this.add({ kind: 'initialise', entity, parts }, span);
  }

  /**
   * Such arrays lie on a stack of their own. Each is placed just past the one before it that is still
   * in scope, so that no jump out of a scope needs to give its arrays back.
   */
  #variableArray(
    { name, initialiser }: NamedDeclarator,
    type: ArrayType,
    { storage }: Specifiers,
    span: Span,
  ): void {
    const { context, current } = this;
    if (storage)
      context.reporter.error(name, `an array that is '${storage}' needs a constant length`);
    else if (initialiser)
      context.reporter.error(
        initialiser.span,
        'a variable-length array cannot have an initialiser',
        { hint: "clear it with 'memset' or a loop" },
      );
    const entity = temporary(context, name, pointerTo(type), name.text);
    entity.isIndirect = true;
    const address = this.callRoutine(name, '__push_array', [
      this.latestArray(name),
      sizeValue(name, type, INT)!,
    ]);
    this.add({ kind: 'evaluate', value: store(variable(name, entity), address) }, span);
    this.bringIntoScope(entity, type);
    current.barrier = { span: name, array: entity, previous: current.barrier };
  }

  protected latestArray(span: Span): Value {
    const { body, barrier } = this.current;
    return variable(
      span,
      barrier?.array ?? (body.arrayMark ??= temporary(this.context, span, INT, 'arrays')),
    );
  }

  protected callRoutine(span: Span, name: string, args: readonly Value[]): Value {
    const target = this.context.linker.bringIn(name);
    if (target.kind !== 'function') throw new Error(`the library's ${name} is not a function`);
    const callee = rvalue(span, target.type, { kind: 'code', target }, false);
    return rvalue(span, INT, { kind: 'call', callee, args, variadicFrom: Infinity }, true);
  }

  protected bringIntoScope(entity: VariableEntity, type = entity.type): void {
    const { current } = this.context;
    declare(this.context, entity.name, bindingOf(entity, entity.span, type));
    if (current) current.visible = { entity, previous: current.visible };
  }

  #requireSize(entity: VariableEntity): void {
    const { type, name, span } = entity;
    if (sizeOf(type) !== undefined) return;
    const problem =
      type.kind === 'array'
        ? `the array ${quote(name)} needs a length or an initialiser`
        : `the size of '${describeType(type)}' is unknown`;
    this.context.reporter.error(span, problem);
    entity.type = UNKNOWN;
  }
}

function differInWords(a: CType, b: CType): boolean {
  if (a.kind === 'array' && b.kind === 'array') return differInWords(a.element, b.element);
  if (a.kind !== 'function' || b.kind !== 'function') return !haveSameWords(a, b);
  // Without a prototype, each call is checked instead.
  const [these, those] = [a.parameters, b.parameters];
  if (!these || !those) return false;
  return (
    !haveSameWords(a.result, b.result) ||
    these.some((type, at) => !haveSameWords(type, those[at] ?? INT))
  );
}

import { wrap } from '../../arithmetic.ts';
import type {
  Declaration,
  Initialiser,
  NamedDeclarator,
  Specifiers,
  StaticAssertion,
} from '../parse/syntax.ts';
import type { Token } from '../preprocess/lexer.ts';
import { bare, quote } from '../../reporter.ts';
import { describeType, sizeOf, type CType } from '../types.ts';
import { bindingOf, declare, type Context } from './context.ts';
import { ExpressionChecker } from './expressions.ts';
import { Initialisation } from './initialisers.ts';
import type { Entity, StaticValue, Value, VariableEntity } from './tree.ts';
import { staticValueOf, UNKNOWN } from './values.ts';

export class DeclarationChecker {
  protected readonly context: Context;
  protected readonly expressions: ExpressionChecker;

  constructor(context: Context) {
    this.context = context;
    this.expressions = new ExpressionChecker(context);
  }

  declaration({ specifiers, declarators, span }: Declaration): void {
    const { context } = this;
    const base = this.expressions.types.base(specifiers);
    for (const declarator of declarators) {
      const { name, initialiser } = declarator;
      let type = this.expressions.types.derived(base, declarator.derivations);
      const isVariable = specifiers.storage !== 'typedef' && type.kind !== 'function';
      if (initialiser && !isVariable)
        context.reporter.error(initialiser.span, 'only a variable takes an initialiser');
      if (isVariable && type.kind === 'void') {
        context.reporter.error(name, `the variable ${quote(name.text)} cannot be void`);
        type = UNKNOWN;
      }
      if (specifiers.storage === 'typedef') this.#typedef(name, type);
      else if (!isVariable || (specifiers.storage === 'extern' && !initialiser))
        this.linked(name, type, specifiers);
      else if (!context.current) this.#global(declarator, type, specifiers);
      else {
        const { entity, words } = this.#local(declarator, type, specifiers.storage === 'static');
        if (!words) continue;
        const { body, visible } = context.current;
        body.steps.push({ kind: 'initialise', entity, words, span, visible });
      }
    }
  }

  assertion({ condition, message }: StaticAssertion): void {
    if (this.expressions.integer(condition, 'a static assertion') !== 0n) return;
    const reason = message ? `: ${message.replace(/\p{Cc}/gu, ' ')}` : '';
    this.context.reporter.error(condition.span, `static assertion failed${reason}`);
  }

  #typedef(name: Token, type: CType): void {
    const previous = this.context.scopes.findInInnermost(name.text);
    if (previous?.kind === 'typedef' && describeType(previous.type) === describeType(type)) return;
    declare(this.context, name.text, { kind: 'typedef', span: name, type });
  }

  /** Declares a function, or a variable at file scope: things that may be declared many times. */
  protected linked(name: Token, type: CType, { storage, isWeak }: Specifiers): Entity {
    const { scopes, linker, reporter, origin, dialect, isUntyped } = this.context;
    const found = scopes.find(name.text);
    const previous =
      found?.kind === 'entity' && linker.hasLinkage(found.entity) ? found : undefined;
    const entity =
      previous?.entity ??
      (storage === 'static'
        ? linker.internal(name.text, name, type)
        : linker.external(name.text, name, type, origin, dialect));

    const isSameKind = (entity.kind === 'function') === (type.kind === 'function');
    if (!isSameKind || (previous && !isUntyped && !areCompatible(previous.type, type))) {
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
    if (initialiser)
      entity.initial = this.#staticWords(this.#initialise(entity, type, initialiser));
    if (isUntyped) this.#requireSize(entity);
    scopes.declare(name.text, bindingOf(entity, name));
  }

  #local(
    { name, initialiser }: NamedDeclarator,
    type: CType,
    isStatic: boolean,
  ): { entity: VariableEntity; words?: Map<number, Value> } {
    const { linker, isUntyped, current } = this.context;
    const entity = linker.variable(name.text, name, type, isStatic ? 'static' : 'local');
    // Higher Subleq reads the initialiser before the name comes into scope.
    if (!isUntyped) this.bringIntoScope(entity);
    const words = initialiser && this.#initialise(entity, type, initialiser);
    this.#requireSize(entity);
    if (isUntyped) this.bringIntoScope(entity);
    else if (entity.type !== type) {
      this.context.scopes.declare(name.text, bindingOf(entity, name));
    }
    if (!isStatic) current?.body.locals.push(entity);
    else if (words) entity.initial = this.#staticWords(words);
    return { entity, words: isStatic ? undefined : words };
  }

  protected bringIntoScope(entity: VariableEntity): void {
    const { current } = this.context;
    declare(this.context, entity.name, bindingOf(entity));
    if (current) current.visible = { entity, previous: current.visible };
  }

  #initialise(entity: VariableEntity, type: CType, initialiser: Initialiser): Map<number, Value> {
    const initialisation = new Initialisation(this.context, this.expressions);
    entity.type = initialisation.read(type, initialiser);
    const first = initialisation.words.get(0);
    if (type.kind === 'integer' && type.isConst && first?.kind === 'constant') {
      entity.constant = wrap(first.value, this.context.bits);
    }
    return initialisation.words;
  }

  #requireSize(entity: VariableEntity): void {
    if (sizeOf(entity.type) !== undefined) return;
    this.context.reporter.error(
      entity.span,
      `the array ${quote(entity.name)} needs a length or an initialiser`,
    );
    entity.type = UNKNOWN;
  }

  #staticWords(words: ReadonlyMap<number, Value>): Map<number, StaticValue> {
    const initial = new Map<number, StaticValue>();
    for (const [offset, value] of words) {
      const known = staticValueOf(value);
      if (known) initial.set(offset, known);
      else if (value.type !== UNKNOWN) {
        this.context.reporter.error(
          value.span,
          'this initialiser must be known before the program runs',
          {
            hint: 'use constants, strings and the addresses of globals and functions',
          },
        );
      }
    }
    return initial;
  }
}

/** Near enough for declarations of one thing. Every scalar is a word, so only the shape can harm. */
function areCompatible(a: CType, b: CType): boolean {
  if (a === UNKNOWN || b === UNKNOWN) return true;
  if (a.kind === 'array' && b.kind === 'array') {
    return (
      sizeOf(a.element) === sizeOf(b.element) && (a.length ?? b.length) === (b.length ?? a.length)
    );
  }
  if (a.kind === 'function' && b.kind === 'function' && a.parameters && b.parameters) {
    return a.parameters.length === b.parameters.length && a.variadic === b.variadic;
  }
  return a.kind === b.kind;
}

// The checker is in layers: declarations, statements, and here the definition of a function.
import type { FunctionDefinition } from '../parse/syntax.ts';
import {
  describeType,
  floatType,
  INT,
  isBool,
  isNarrow,
  isVariablyModified,
  sizeOf,
  type CType,
  type FunctionType,
} from '../types.ts';
import { temporary } from './context.ts';
import { cast } from './conversions.ts';
import { newLabel, StatementChecker } from './statements.ts';
import type { Body } from './tree.ts';
import { UNKNOWN, variable } from './values.ts';

export class Checker extends StatementChecker {
  definition(node: FunctionDefinition): void {
    const { context } = this;
    const { types } = this.expressions;
    const { specifiers, declarator, isOldStyle } = node;
    const written = types.derived(types.base(specifiers), declarator.derivations);
    if (written.kind !== 'function') return;
    const declared = isOldStyle ? types.prototype(node.parameters) : (written.parameters ?? []);
    const type = isOldStyle
      ? { ...written, parameters: this.#asPassed(declarator.name.text, declared) }
      : written;
    const entity = this.linked(declarator.name, type, specifiers);
    if (entity.kind !== 'function') return;
    if (context.origin !== 'program' && context.linker.isReplaced(entity)) return;
    if (sizeOf(type.result) === undefined)
      context.reporter.error(
        declarator.name,
        `this returns '${describeType(type.result)}', whose size is unknown`,
      );

    const body: Body = {
      dialect: context.dialect,
      parameters: [],
      locals: [],
      steps: [],
      walksParameters: type.variadic,
      walksLocals: false,
      isResumable: context.origin === 'c' && /^(set|long)jmp$/.test(entity.name),
    };
    if (this.define(entity, declarator.name, type)) entity.body = body;
    const labels = new Map([...node.labels].map((name) => [name, newLabel(name)]));
    context.current = { entity, body, labels, visible: undefined, barrier: undefined };
    context.scopes.enter();
    this.#parameters(node, type, declared);
    // In C, the parameters share a scope with the outermost locals.
    if (context.isUntyped) context.scopes.enter();
    this.functionBody(node.body);
    if (context.isUntyped) context.scopes.leave();
    context.scopes.leave();
    context.current = undefined;
  }

  /** The callers of an old-style definition promote their arguments, unless a prototype has told them otherwise. */
  #asPassed(name: string, declared: readonly CType[]): readonly CType[] {
    const earlier = this.context.scopes.find(name);
    const prototype =
      earlier?.kind === 'entity' && earlier.type.kind === 'function'
        ? earlier.type.parameters
        : undefined;
    return declared.map((type, at) => {
      if (isNarrow(type) || isBool(type)) return INT;
      const isPromoted = type.kind === 'float' && type.bits === 32;
      return isPromoted ? (prototype?.[at] ?? floatType('double', this.context.bits)) : type;
    });
  }

  #parameters(
    { parameters, declarator }: FunctionDefinition,
    { parameters: passed = [] }: FunctionType,
    declared: readonly CType[],
  ): void {
    const { context } = this;
    passed.forEach((passedType, at) => {
      const { name } = parameters[at];
      const span = name ?? declarator.name;
      let type = passedType;
      // The lengths in the prototype were never evaluated.
      if (isVariablyModified(type))
        type = this.resolved(span, () => this.expressions.types.parameter(parameters[at]));
      if (sizeOf(type) === undefined) {
        context.reporter.error(span, `the size of '${describeType(type)}' is unknown`);
        type = UNKNOWN;
      }
      let parameter = context.linker.variable(name?.text ?? 'unnamed', span, type, 'parameter');
      this.current.body.parameters.push(parameter);
      if (declared[at] !== passedType) {
        const parts = new Map([[0, cast(context, variable(span, parameter), declared[at])]]);
        parameter = temporary(context, span, declared[at], parameter.name);
        this.add({ kind: 'initialise', entity: parameter, parts }, span);
      }
      if (name) this.bringIntoScope(parameter);
    });
  }
}

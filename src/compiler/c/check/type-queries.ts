// The expressions that ask about a type: `sizeof`, `_Alignof`, `offsetof` and `_Generic`.
import type { Expression } from '../parse/syntax.ts';
import { describeType, UNSIGNED, type CType } from '../types.ts';
import { areIdentical, unqualified } from './compatible.ts';
import { refuse, type Context } from './context.ts';
import { after } from './operations.ts';
import { binary } from './operators.ts';
import { addressOf, lookThrough, memberOf } from './places.ts';
import type { Evaluator, TypeResolver } from './resolve-type.ts';
import type { Value } from './tree.ts';
import { constant, dereference, retyped, sizeValue, unknown, UNKNOWN } from './values.ts';

type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export class TypeQueries {
  /** The type that each `sizeof` has measured. */
  readonly measured = new WeakMap<Expression, CType>();
  readonly #context: Context;
  readonly #evaluator: Evaluator;
  readonly #types: TypeResolver;

  constructor(context: Context, evaluator: Evaluator, types: TypeResolver) {
    this.#context = context;
    this.#evaluator = evaluator;
    this.#types = types;
  }

  sizeOf(node: Node<'sizeof' | 'alignof'>): Value {
    const { kind, span, operand } = node;
    const [type, sizes] = this.#types.withSizes(() => this.#types.of(operand));
    const size = sizeValue(span, type, UNSIGNED);
    if (!size) return refuse(this.#context, span, `the size of '${describeType(type)}' is unknown`);
    this.measured.set(node, type);
    return kind === 'sizeof' ? after(sizes, size) : constant(span, 1n, UNSIGNED);
  }

  /** The address of a member of an object at address 0. */
  offsetOf({ span, type, path }: Node<'offsetof'>): Value {
    const [context, evaluator] = [this.#context, this.#evaluator];
    let place = dereference(span, this.#types.named(type), constant(span, 0n));
    for (const designator of path) {
      if (designator.kind === 'member') place = memberOf(context, span, place, designator.name);
      else {
        const element = binary(
          context,
          span,
          '+',
          evaluator.decayed(place),
          evaluator.value(designator.index),
        );
        place = lookThrough(context, span, element);
      }
    }
    return place.type === UNKNOWN ? place : retyped(addressOf(context, place), UNSIGNED);
  }

  generic({ span, control, choices }: Node<'generic'>): Value {
    const value = this.#evaluator.value(control);
    if (value.type === UNKNOWN) return unknown(span);
    const given = unqualified(value.type);
    const chosen =
      choices.find(({ type }) => type && areIdentical(this.#types.named(type), given)) ??
      choices.find(({ type }) => !type);
    if (chosen) return this.#evaluator.expression(chosen.value);
    return refuse(
      this.#context,
      control.span,
      `'_Generic' has no choice for '${describeType(given)}'`,
    );
  }
}

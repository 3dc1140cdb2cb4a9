import { MAX_ARRAY_SIZE } from '../../limits.ts';
import type { Expression, Initialiser, InitialiserList } from '../parse/syntax.ts';
import { sizeOf, type ArrayType, type CType } from '../types.ts';
import type { Context } from './context.ts';
import type { ExpressionChecker } from './expressions.ts';
import { cast, convert } from './operators.ts';
import type { Value } from './tree.ts';
import { constant, UNKNOWN } from './values.ts';

/** The items of one pair of braces, and how many have been used. */
interface Items {
  readonly list: InitialiserList['items'];
  at: number;
}

/** Flattens one initialiser into a value for each word that it mentions. */
export class Initialisation {
  readonly words = new Map<number, Value>();
  readonly #context: Context;
  readonly #expressions: ExpressionChecker;

  constructor(context: Context, expressions: ExpressionChecker) {
    this.#context = context;
    this.#expressions = expressions;
  }

  /** Returns the type, with the length of an array filled in. */
  read(type: CType, initialiser: Initialiser): CType {
    if (type === UNKNOWN) return type;
    const length = this.#fill(type, 0, initialiser);
    return type.kind === 'array' ? { ...type, length: type.length ?? Math.max(length, 1) } : type;
  }

  /** Returns the number of elements that it reached. */
  #fill(type: CType, offset: number, initialiser: Initialiser): number {
    const { reporter } = this.#context;
    if (initialiser.kind !== 'list') {
      if (type.kind !== 'array') {
        this.words.set(offset, convert(this.#context, this.#expressions.value(initialiser), type));
      } else if (this.#isTextFor(type, initialiser)) return this.#text(type, offset, initialiser);
      else
        reporter.error(
          initialiser.span,
          'an array is initialised by a list in braces, or a string',
        );
      return 1;
    }
    const items: Items = { list: initialiser.items, at: 0 };
    const first = items.list.at(0)?.value;
    let length = 0;
    if (type.kind === 'array' && !(first && this.#isTextFor(type, first))) {
      length = this.#elements(type, offset, items, true);
    } else if (first) length = this.#fill(type, offset, items.list[items.at++].value);
    if (items.at < items.list.length) {
      reporter.error(items.list[items.at].value.span, 'there are more initialisers than elements');
    }
    return length;
  }

  /** An inner array without braces of its own takes as many items as it can hold. */
  #elements(
    { element, length }: ArrayType,
    offset: number,
    items: Items,
    isBraced: boolean,
  ): number {
    const size = sizeOf(element) ?? 1;
    const limit = length ?? Math.floor(MAX_ARRAY_SIZE / size);
    const first = items.at;
    let reached = 0;
    for (let position = 0; items.at < items.list.length; reached = Math.max(reached, ++position)) {
      const { index, value } = items.list[items.at];
      if (index && isBraced) position = Number(this.#expressions.integer(index, 'an index') ?? 0n);
      else if (index && items.at > first) break;
      if (position < 0 || position >= limit) break;
      const at = offset + position * size;
      if (element.kind === 'array' && value.kind !== 'list' && !this.#isTextFor(element, value)) {
        this.#elements(element, at, items, false);
      } else this.#fill(element, at, items.list[items.at++].value);
    }
    return reached;
  }

  #isTextFor({ element }: ArrayType, value: Initialiser): value is Expression & { kind: 'string' } {
    return value.kind === 'string' && element.kind === 'integer';
  }

  #text(
    { length, element }: ArrayType,
    offset: number,
    { bytes, span }: Expression & { kind: 'string' },
  ): number {
    if (bytes.length > (length ?? MAX_ARRAY_SIZE)) {
      this.#context.reporter.error(
        span,
        `this string has ${bytes.length} bytes, and the array holds ${length ?? MAX_ARRAY_SIZE}`,
      );
    }
    bytes.forEach((byte, at) =>
      this.words.set(offset + at, cast(this.#context, constant(span, BigInt(byte)), element)),
    );
    return bytes.length + 1;
  }
}

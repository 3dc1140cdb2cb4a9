// Flattens an initialiser into the values that it gives, by their offsets in the object.
//
// Within one pair of braces a path leads from the braced object down to the part that comes next. A
// designator sets that path anew. A value that does not fit the part goes to that part's own first
// part, which is how inner braces can be left out. After each value the path moves on by one part.
import type { Span } from '../../../diagnostics/source.ts';
import { MAX_ARRAY_SIZE, MAX_INITIALISED } from '../../limits.ts';
import type { Designator, Expression, Initialiser, InitialiserList } from '../parse/syntax.ts';
import {
  describeType,
  sizeOf,
  type ArrayType,
  type BitField,
  type CType,
  type RecordType,
} from '../types.ts';
import { hold } from './assignments.ts';
import { unitOf, withField } from './bit-fields.ts';
import { isSameRecord } from './compatible.ts';
import type { Context } from './context.ts';
import { cast, convert } from './conversions.ts';
import { after } from './operations.ts';
import { requireMember } from './places.ts';
import type { Evaluator } from './resolve-type.ts';
import type { Value } from './tree.ts';
import { constant, UNKNOWN } from './values.ts';

interface Part {
  readonly type: CType;
  readonly offset: number;
  readonly field?: BitField;
}

/** An array, struct or union on the path, and the number of its part that the path goes through. */
interface Level {
  readonly type: ArrayType | RecordType;
  readonly offset: number;
  index: number;
}

type Text = Expression & { readonly kind: 'string' };

export class Initialisation {
  /** In the order in which they take effect. A value may be a whole struct. */
  readonly parts = new Map<number, Value>();
  readonly #context: Context;
  readonly #evaluator: Evaluator;
  /** Each expression is checked once, even if a range of elements takes it. */
  readonly #values = new Map<Expression, Value>();
  /** The member that each union, by its definition and offset, was last given. */
  readonly #chosen = new Map<object, Map<number, number>>();
  /** The end of all that has been given. Only a designator goes back before it. */
  #end = 0;
  #ranges = 0;
  #count = 0;

  constructor(context: Context, evaluator: Evaluator) {
    this.#context = context;
    this.#evaluator = evaluator;
  }

  /** Returns the type, with the length of an array filled in. */
  read(type: CType, initialiser: Initialiser): CType {
    if (type === UNKNOWN) return type;
    if (type.kind === 'record' && !type.record.members) return type;
    const part = { type, offset: 0 };
    if (initialiser.kind === 'list') this.#braced(part, initialiser);
    else if (type.kind !== 'array' || isTextFor(type, initialiser)) this.#set(part, initialiser);
    else this.#error(initialiser.span, 'an array is initialised by a list in braces, or a string');
    if (type.kind !== 'array' || type.length !== undefined) return type;
    return { ...type, length: Math.max(1, Math.ceil(this.#end / (sizeOf(type.element) || 1))) };
  }

  /** The words that it reaches, which a flexible member can make more than its type has. */
  get size(): number {
    return this.#end;
  }

  #braced(part: Part, { items }: InitialiserList): void {
    const { type, offset, field } = part;
    if (!field) this.#clear(offset, sizeOf(type) ?? 0);
    const first = items.at(0);
    if (!first || type === UNKNOWN) return;
    if (
      (type.kind === 'array' && (first.designators.length > 0 || !isTextFor(type, first.value))) ||
      type.kind === 'record'
    ) {
      const path: Level[] = [{ type, offset, index: 0 }];
      for (const { designators, value } of items) {
        if (designators.length > 0) path.length = 1;
        if (!this.#item(path, designators, value)) return;
      }
    } else if (items.length > 1) this.#excess(items[1].value.span);
    else if (first.designators.length > 0)
      this.#error(first.value.span, `'${describeType(type)}' has no parts to name`);
    else if (first.value.kind === 'list') this.#braced(part, first.value);
    else this.#set(part, first.value);
  }

  /** Follows the designators and then places the value. Returns false after an error. */
  #item(path: Level[], designators: readonly Designator[], value: Initialiser): boolean {
    for (const [at, designator] of designators.entries()) {
      const span = designator.kind === 'member' ? designator.name : designator.index.span;
      if (at > 0 && !this.#enter(path))
        return this.#error(span, `'${describeType(partAt(path).type)}' has no parts to name`);
      if (!this.#designate(path, designator)) return false;
      if (designator.kind === 'index' && designator.last)
        return this.#range(path, designator.last, designators.slice(at + 1), value);
    }
    return this.#place(path, value);
  }

  #designate(path: Level[], designator: Designator): boolean {
    const level = path[path.length - 1];
    if (designator.kind === 'member') {
      const members = requireMember(this.#context, level.type, designator.name);
      members?.forEach((member, at) => {
        if (at > 0) this.#enter(path);
        const inner = path[path.length - 1];
        if (inner.type.kind === 'record') inner.index = inner.type.record.members!.indexOf(member);
      });
      return members !== undefined;
    }
    const index = this.#index(level, designator.index);
    level.index = index ?? 0;
    return index !== undefined;
  }

  #index(level: Level, node: Expression): number | undefined {
    if (level.type.kind !== 'array')
      return void this.#error(node.span, `'${describeType(level.type)}' is not an array`);
    const index = this.#evaluator.integer(node, 'an index');
    if (index === undefined) return undefined;
    if (index >= 0n && index < countOf(level)) return Number(index);
    return void this.#error(
      node.span,
      `the index ${index} is outside the array, whose last is ${countOf(level) - 1}`,
    );
  }

  /** GNU's `[first ... last]`. */
  #range(
    path: Level[],
    lastNode: Expression,
    rest: readonly Designator[],
    value: Initialiser,
  ): boolean {
    const depth = path.length;
    const level = path[depth - 1];
    const last = this.#index(level, lastNode);
    if (last === undefined) return false;
    if (last < level.index) return this.#error(lastNode.span, 'this range is empty');
    const outer = path.map((above) => ({ ...above }));
    let succeeds = true;
    this.#ranges++;
    for (let { index } = level; index <= last && succeeds; index++) {
      path.splice(0, Infinity, ...outer.map((above) => ({ ...above })));
      path[depth - 1].index = index;
      succeeds =
        rest.length === 0 ||
        this.#enter(path) ||
        this.#error(lastNode.span, 'these elements have no parts to name');
      succeeds &&= this.#item(path, rest, value);
    }
    this.#ranges--;
    return succeeds;
  }

  #place(path: Level[], value: Initialiser): boolean {
    if (++this.#count > MAX_INITIALISED)
      this.#context.reporter.fatal(
        value.span,
        `this initialiser passes the limit of ${MAX_INITIALISED} values`,
      );
    for (;;) {
      const level = path[path.length - 1];
      if (level.index >= countOf(level)) {
        if (path.length === 1) return this.#excess(value.span);
        path.pop();
        advance(path);
        continue;
      }
      this.#choose(level);
      const part = partAt(path);
      if (value.kind === 'list') this.#braced(part, value);
      else if (this.#takesWhole(part.type, value) || !this.#enter(path)) this.#set(part, value);
      else continue;
      this.#end = Math.max(this.#end, part.offset + (part.field ? 1 : (sizeOf(part.type) ?? 0)));
      advance(path);
      return true;
    }
  }

  /** Goes into the part that the path has reached, if that has parts of its own. */
  #enter(path: Level[]): boolean {
    const { type, offset } = partAt(path);
    if (type.kind !== 'array' && type.kind !== 'record') return false;
    this.#choose(path[path.length - 1]);
    path.push({ type, offset, index: 0 });
    return true;
  }

  /** Giving a union another member forgets the earlier one. */
  #choose({ type, offset, index }: Level): void {
    if (type.kind !== 'record' || type.record.keyword !== 'union') return;
    const chosen = this.#chosen.get(type.record) ?? new Map<number, number>();
    this.#chosen.set(type.record, chosen);
    if ((chosen.get(offset) ?? index) !== index) this.#clear(offset, type.record.size);
    chosen.set(offset, index);
  }

  #takesWhole(type: CType, node: Expression): boolean {
    if (type.kind === 'array') return isTextFor(type, node);
    if (type.kind !== 'record' || node.kind === 'string') return false;
    const given = this.#valueOf(node).type;
    return (
      given === UNKNOWN || (given.kind === 'record' && isSameRecord(given.record, type.record))
    );
  }

  #valueOf(node: Expression): Value {
    const value = this.#values.get(node) ?? this.#evaluator.value(node);
    this.#values.set(node, value);
    return value;
  }

  #set({ type, offset, field }: Part, node: Expression): void {
    const context = this.#context;
    if (type.kind === 'array' && node.kind === 'string') return this.#text(type, offset, node);
    let value = this.#valueOf(node);
    if (this.#ranges === 0) this.#values.delete(node);
    else if (value.hasEffects && context.current) {
      const steps: Value[] = [];
      const held = hold(context, value, steps);
      this.#values.set(node, held);
      value = after(steps, held);
    }
    value = convert(context, value, type);
    if (field) {
      const unit = this.parts.get(offset) ?? constant(node.span, 0n, unitOf(field, context.bits));
      value = withField(context, unit, field, value);
    }
    this.#put(offset, value);
  }

  #put(offset: number, value: Value): void {
    const size = sizeOf(value.type) ?? 1;
    this.#clear(offset, size);
    if (size > 0) this.parts.set(offset, value);
    this.#end = Math.max(this.#end, offset + size);
  }

  /** Forgets the parts that lie within so many words. One that is larger stays, to be partly overwritten. */
  #clear(offset: number, size: number): void {
    const end = Math.min(offset + size, this.#end);
    const offsets =
      end - offset > this.parts.size
        ? [...this.parts.keys()]
        : Array.from({ length: end - offset }, (_, at) => offset + at);
    for (const at of offsets) {
      const part = at >= offset && at < end ? this.parts.get(at) : undefined;
      if (!part) continue;
      if (at + (sizeOf(part.type) ?? 1) > offset + size)
        this.#error(
          part.span,
          'a later designator changes the start of this value, which is not supported',
        );
      this.parts.delete(at);
    }
  }

  #text({ length, element }: ArrayType, offset: number, { bytes, span }: Text): void {
    if (bytes.length > (length ?? MAX_ARRAY_SIZE))
      this.#error(
        span,
        `this string has ${bytes.length} bytes, and the array holds ${length ?? MAX_ARRAY_SIZE}`,
      );
    this.#clear(offset, length ?? 0);
    bytes.forEach((byte, at) =>
      this.#put(offset + at, cast(this.#context, constant(span, BigInt(byte)), element)),
    );
    this.#end = Math.max(this.#end, offset + (length ?? bytes.length + 1));
  }

  #excess(span: Span): false {
    return this.#error(span, 'there are more initialisers than elements');
  }

  #error(span: Span, message: string): false {
    this.#context.reporter.error(span, message);
    return false;
  }
}

function isTextFor({ element }: ArrayType, value: Initialiser): value is Text {
  return value.kind === 'string' && element.kind === 'integer' && !element.isWide;
}

function countOf({ type }: Level): number {
  if (type.kind === 'record') return type.record.members?.length ?? 0;
  const size = sizeOf(type.element);
  // Elements of no size take no value, so a list would never get past them.
  return size
    ? (type.length ?? Math.floor(MAX_ARRAY_SIZE / size))
    : Math.min(type.length ?? 0, 1024);
}

function partAt(path: readonly Level[]): Part {
  const { type, offset, index } = path[path.length - 1];
  if (type.kind === 'array')
    return { type: type.element, offset: offset + index * (sizeOf(type.element) ?? 1) };
  const member = type.record.members![index];
  return { ...member, offset: offset + member.offset };
}

/** A union takes one value. */
function advance(path: readonly Level[]): void {
  const level = path[path.length - 1];
  level.index =
    level.type.kind === 'record' && level.type.record.keyword === 'union'
      ? Infinity
      : level.index + 1;
}

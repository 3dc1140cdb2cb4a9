// Lays out a struct or a union. Members follow one another without padding. Bit-fields fill a word
// from its lowest bit up, as they do under gcc on x86, so a union can lay them over an integer.
import type { Span } from '../../../diagnostics/source.ts';
import { MAX_ARRAY_SIZE, MAX_NESTING } from '../../limits.ts';
import { quote } from '../../reporter.ts';
import type { Token } from '../preprocess/lexer.ts';
import {
  describeType,
  isBool,
  isWide,
  memberNames,
  isVariablyModified,
  sizeOf,
  type CType,
  type Member,
  type RecordDefinition,
} from '../types.ts';
import type { Context } from './context.ts';
import { UNKNOWN } from './values.ts';

/** How many structs and arrays lie inside one another, which is how deep the later stages recurse. */
const depths = new WeakMap<RecordDefinition, number>();

function depthOf(type: CType): number {
  let depth = 0;
  for (; type.kind === 'array'; type = type.element) depth++;
  return depth + (type.kind === 'record' ? (depths.get(type.record) ?? 0) : 0);
}

export class RecordLayout {
  readonly #context: Context;
  readonly #record: RecordDefinition;
  readonly #members: Member[] = [];
  readonly #names = new Set<string>();
  #size = 0;
  /** How many bits the last word has given to bit-fields. Undefined if it holds something else. */
  #bitsUsed: number | undefined;
  #flexible: Span | undefined;

  constructor(context: Context, record: RecordDefinition) {
    this.#context = context;
    this.#record = record;
  }

  /** A member without a name is an anonymous struct or union. */
  add(span: Span, name: Token | undefined, type: CType): void {
    const isFlexible = type.kind === 'array' && type.length === undefined && !type.sizeVariable;
    const size = isFlexible ? 0 : type.kind === 'void' ? undefined : sizeOf(type);
    const described = `'${describeType(type)}'`;
    if (isVariablyModified(type)) this.#error(span, 'a member cannot have a variable length');
    else if (size === undefined) {
      const hint =
        type.kind === 'array' || type.kind === 'void' ? undefined : 'a pointer to one would do';
      this.#error(span, `a member cannot be ${described}, whose size is unknown`, hint);
    }
    this.#bitsUsed = undefined;
    this.#place(span, {
      name: name?.text,
      type: size === undefined ? UNKNOWN : type,
      offset: this.#reserve(size ?? 1),
    });
    if (isFlexible) this.#flexible = span;
  }

  addField(span: Span, name: Token | undefined, type: CType, written: bigint): void {
    const { bits } = this.#context;
    if (type.kind !== 'integer')
      return this.#error(span, `a bit-field cannot be '${describeType(type)}'`);
    if (bits === Infinity) return this.#error(span, 'a bit-field needs words of a fixed size');
    const unit = isBool(type) || type.name === 'char' ? 8 : (type.narrow?.bits ?? bits);
    const most = isBool(type) ? 1 : isWide(type) ? 2 * bits : type.narrow ? unit : bits;
    if (written < (name ? 1 : 0) || written > most)
      return this.#error(
        span,
        `a bit-field of '${describeType(type)}' has from 1 to ${most} bits, not ${written}`,
      );
    const width = Number(written);
    // A field does not straddle two units of its type, and one of no width ends the unit.
    let shift = this.#record.keyword === 'union' ? bits : (this.#bitsUsed ?? bits);
    if (width === 0 || (shift % unit) + width > unit) shift = Math.ceil(shift / unit) * unit;
    let offset = this.#size - 1;
    if (shift + width > bits) [offset, shift] = [this.#reserve(width > bits ? 2 : 1), 0];
    this.#bitsUsed = width > bits ? undefined : shift + width;
    if (name) this.#place(span, { name: name.text, type, offset, field: { shift, width } });
  }

  finish(span: Span): readonly Member[] {
    const record = this.#record;
    const depth = 1 + this.#members.reduce((most, { type }) => Math.max(most, depthOf(type)), 0);
    if (depth > MAX_NESTING)
      this.#context.reporter.fatal(span, `this nests past the limit of ${MAX_NESTING} levels`);
    if (this.#size > MAX_ARRAY_SIZE)
      this.#context.reporter.fatal(
        span,
        `this ${record.keyword} passes the limit of ${MAX_ARRAY_SIZE} words`,
      );
    depths.set(record, depth);
    record.size = this.#size;
    return (record.members = this.#members);
  }

  /** Returns the offset of so many new words. */
  #reserve(words: number): number {
    const offset = this.#record.keyword === 'union' ? 0 : this.#size;
    this.#size = Math.max(this.#size, offset + words);
    return offset;
  }

  #place(span: Span, member: Member): void {
    const { name, type } = member;
    if (this.#flexible && this.#record.keyword === 'struct')
      this.#error(this.#flexible, 'only the last member can be an array without a length');
    this.#flexible = undefined;
    for (const added of name ? [name] : type.kind === 'record' ? memberNames(type.record) : []) {
      if (this.#names.has(added)) this.#error(span, `there is already a member ${quote(added)}`);
      this.#names.add(added);
    }
    this.#members.push(member);
  }

  #error(span: Span, message: string, hint?: string): void {
    this.#context.reporter.error(span, message, { hint });
  }
}

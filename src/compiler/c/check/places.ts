// The expressions that name an object: taking its address, looking through a pointer, and its members.
import type { Span } from '../../../diagnostics/source.ts';
import { didYouMean, quote } from '../../reporter.ts';
import type { Token } from '../preprocess/lexer.ts';
import {
  describeType,
  findMember,
  INT,
  memberNames,
  pathToMember,
  pointerTo,
  VOID,
  type BitField,
  type CType,
  type Member,
} from '../types.ts';
import { readField, unitOf } from './bit-fields.ts';
import { constOf } from './compatible.ts';
import { refuse, temporary, type Context } from './context.ts';
import { operate } from './operations.ts';
import type { Value, VariableEntity } from './tree.ts';
import { constant, dereference, initialised, retyped, rvalue, unknown, UNKNOWN } from './values.ts';

export function addressOf(context: Context, operand: Value): Value {
  const { span } = operand;
  if (operand.type === UNKNOWN) return operand;
  const type = pointerTo(
    context.isUntyped && operand.type.kind === 'array' ? operand.type.element : operand.type,
  );
  if (operand.kind === 'code') {
    if (operand.target.kind === 'function') operand.target.addressTaken = true;
    return retyped(operand, type);
  }
  if (!operand.isLvalue)
    return refuse(context, span, 'this has no address: it is not a variable or an element');
  if (operand.bitField) return refuse(context, span, 'a bit-field has no address');
  if (operand.kind === 'dereference') return retyped(operand.operand, type);
  if (operand.kind === 'member')
    return advanced(context, addressOf(context, operand.operand), operand.offset, type);
  if (operand.kind === 'conditional') {
    const [yes, no] = [addressOf(context, operand.yes), addressOf(context, operand.no)];
    return retyped({ ...operand, yes, no }, type);
  }
  let root: Value = operand;
  while (root.kind === 'assign') root = root.target;
  if (root.kind === 'variable' || root.kind === 'initialised') expose(context, root.entity);
  return rvalue(span, type, { kind: 'address', operand }, operand.hasEffects);
}

function expose({ current, isUntyped }: Context, entity: VariableEntity): void {
  entity.addressTaken = true;
  if (!isUntyped || !current) return;
  if (entity.duration === 'parameter') current.body.walksParameters = true;
  if (entity.duration === 'local' && entity.type.kind !== 'array') current.body.walksLocals = true;
}

function advanced(context: Context, pointer: Value, words: number, type: CType): Value {
  const { span } = pointer;
  if (words === 0) return retyped(pointer, type);
  return operate(context, span, type, 'add', pointer, constant(span, BigInt(words)));
}

export function lookThrough(context: Context, span: Span, pointer: Value): Value {
  const { type } = pointer;
  const target = type.kind === 'pointer' ? type.target : VOID;
  if (type === UNKNOWN) return unknown(span);
  if (target.kind !== 'void') return dereference(span, target, pointer);
  const isWord = type.kind === 'pointer' || (type.kind === 'integer' && !type.isWide);
  if (context.isUntyped && isWord) return dereference(span, INT, pointer);
  const hint = isWord ? "cast it to a pointer, such as 'int *'" : undefined;
  return refuse(context, span, `cannot look through '${describeType(type)}'`, hint);
}

/** The members that lead to a name in a type. Undefined after an error. */
export function requireMember(context: Context, type: CType, name: Token): Member[] | undefined {
  if (type === UNKNOWN) return undefined;
  const path = type.kind === 'record' ? pathToMember(type.record, name.text) : undefined;
  if (path) return path;
  const described = `'${describeType(type)}'`;
  if (type.kind === 'record' && !type.record.members)
    refuse(context, name, `${described} is not defined here, so its members are unknown`);
  else if (!context.skippedNames.has(name.text)) {
    const hint =
      type.kind === 'record' ? didYouMean(name.text, memberNames(type.record)) : undefined;
    refuse(context, name, `${described} has no member ${quote(name.text)}`, hint);
  }
  return undefined;
}

/** `record.name`. */
export function memberOf(context: Context, span: Span, record: Value, name: Token): Value {
  const whole = record.type;
  if (!requireMember(context, whole, name) || whole.kind !== 'record') return unknown(span);
  const member = findMember(whole.record, name.text)!;
  const type = whole.isConst ? constOf(member.type) : member.type;
  // The result of a call has no place of its own, and an array in it needs an address.
  const object = record.isLvalue
    ? record
    : initialised(span, temporary(context, span, whole), new Map([[0, record]]));
  const { field, offset } = member;
  const part = partOf(context, span, object, offset, field ? unitOf(field, context.bits) : type);
  const value = field ? bitField(context, part, field, type) : part;
  return { ...value, span, isLvalue: record.isLvalue || type.kind === 'array' };
}

function partOf(context: Context, span: Span, object: Value, offset: number, type: CType): Value {
  if (object.kind === 'dereference')
    return dereference(span, type, advanced(context, object.operand, offset, pointerTo(type)));
  const [operand, start] = object.kind === 'member' ? [object.operand, object.offset] : [object, 0];
  const { hasEffects } = operand;
  return {
    span,
    type,
    isLvalue: true,
    hasEffects,
    kind: 'member',
    operand,
    offset: start + offset,
  };
}

/** Reads a bit-field, and remembers where it lies in case it is assigned to instead. */
export function bitField(context: Context, unit: Value, field: BitField, declared: CType): Value {
  return {
    ...readField(context, unit, field, declared),
    isLvalue: true,
    bitField: { unit, field, declared },
  };
}

// Assignments, `++` and `--`. On plain words each is one node. Any other is spelt out here in simple
// assignments, with hidden variables so that nothing is evaluated twice:
//
//   p[i++].mass *= f();    ->    (t = f(), q = &p[i++].mass, *q = *q * t)
import type { Span } from '../../../diagnostics/source.ts';
import { isComparison } from '../../arithmetic.ts';
import type { OperatorSymbol } from '../parse/syntax.ts';
import { describeType, isPlainWord, sizeOf } from '../types.ts';
import { withField } from './bit-fields.ts';
import { refuse, temporary, type Context } from './context.ts';
import { cast, convert } from './conversions.ts';
import { after } from './operations.ts';
import { binary, resolveOperator } from './operators.ts';
import { addressOf, bitField } from './places.ts';
import type { Value } from './tree.ts';
import { dereference, retyped, store, unknown, UNKNOWN, variable } from './values.ts';

export function assign(
  context: Context,
  span: Span,
  symbol: OperatorSymbol | undefined,
  target: Value,
  value: Value,
  yieldsOld = false,
): Value {
  const { type } = target;
  if (type === UNKNOWN) return unknown(span);
  const refusal = whyNotAssignable(target);
  if (refusal) return refuse(context, target.span, ...refusal);
  if (target.kind === 'conditional')
    target = dereference(target.span, type, addressOf(context, target));
  if (target.bitField || (symbol && !(isPlainWord(type) && isPlainWord(value.type))))
    return { ...spelledOut(context, span, symbol, target, value, yieldsOld), span };

  const how = symbol && resolveOperator(context, span, symbol, target, value);
  if (symbol && !how) return unknown(span);
  const operator = how && !isComparison(how.operator) ? how.operator : undefined;
  value = how ? how.right : convert(context, value, type);
  const isLvalue = context.isUntyped && !yieldsOld && isPlainWord(type);
  return {
    span,
    type,
    isLvalue,
    hasEffects: true,
    kind: 'assign',
    target,
    operator,
    value,
    yieldsOld,
  };
}

function whyNotAssignable({
  type,
  isLvalue,
  bitField: field,
}: Value): [string, string?] | undefined {
  if (!isLvalue || type.kind === 'function')
    return ['this cannot be assigned to: it is not a variable or an element'];
  if (type.kind === 'array') return ['an array cannot be assigned to', 'assign to its elements'];
  if ((field?.declared ?? type).isConst) return ['this is const, and cannot be assigned to'];
  if (sizeOf(type) === undefined) return [`the size of '${describeType(type)}' is unknown`];
  return undefined;
}

/** Adds a step that puts a value in a hidden variable, and gives that variable. */
export function hold(context: Context, value: Value, steps: Value[]): Value {
  if (value.type === UNKNOWN) return value;
  const holder = variable(value.span, temporary(context, value.span, value.type));
  steps.push(store(holder, value));
  return retyped(holder, value.type);
}

/** The same place, in a form that is cheap and harmless to evaluate again. */
function stable(context: Context, place: Value, steps: Value[]): Value {
  if (place.kind !== 'dereference' && !place.hasEffects) return place;
  return dereference(place.span, place.type, hold(context, addressOf(context, place), steps));
}

function spelledOut(
  context: Context,
  span: Span,
  symbol: OperatorSymbol | undefined,
  written: Value,
  given: Value,
  yieldsOld: boolean,
): Value {
  const steps: Value[] = [];
  const operand = given.hasEffects ? hold(context, given, steps) : given;
  const { unit, field, declared = written.type } = written.bitField ?? {};
  const place = stable(context, unit ?? written, steps);
  const target = field ? bitField(context, place, field, declared) : place;
  const old = yieldsOld ? hold(context, target, steps) : target;
  const value = symbol
    ? cast(context, binary(context, span, symbol, old, operand), declared)
    : convert(context, operand, declared);
  if (value.type === UNKNOWN) return value;
  const update = store(place, field ? withField(context, place, field, value) : value);
  if (!yieldsOld && !field) return after(steps, update);
  return after([...steps, update], retyped(old, old.type));
}

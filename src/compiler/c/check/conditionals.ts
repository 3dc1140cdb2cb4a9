import type { Span } from '../../../diagnostics/source.ts';
import { isBool, isNarrow, isPlainWord } from '../types.ts';
import { hold } from './assignments.ts';
import type { Context } from './context.ts';
import { cast, commonType } from './conversions.ts';
import { after, asCondition, truthOf } from './operations.ts';
import type { Value } from './tree.ts';
import { UNKNOWN } from './values.ts';

/** `tested ? first : no`. Without a first arm, it is GNU's `tested ?: no`. */
export function conditional(
  context: Context,
  span: Span,
  tested: Value,
  first: Value | undefined,
  no: Value,
): Value {
  const steps: Value[] = [];
  if (!first && tested.kind !== 'constant') tested = hold(context, tested, steps);
  const condition = asCondition(context, tested);
  let yes = first ?? tested;
  const types = [yes.type, no.type];
  const type =
    types.find((arm) => arm === UNKNOWN || arm.kind === 'void') ??
    types.find((arm) => arm.kind === 'record') ??
    types.find((arm) => arm.kind === 'pointer' && arm.target.kind !== 'void') ??
    types.find((arm) => arm.kind === 'pointer') ??
    commonType(yes.type, no.type, context.bits);
  if (!types.every(isPlainWord)) [yes, no] = [cast(context, yes, type), cast(context, no, type)];
  // As in Higher Subleq, a choice between two plain places can be assigned to.
  const isLvalue =
    [yes, no].every((arm) => arm.isLvalue && !arm.bitField) &&
    types.every((arm) => isPlainWord(arm) && !arm.isConst && !isBool(arm) && !isNarrow(arm));
  const truth = truthOf(context, condition);
  if (truth !== undefined) return { ...(truth ? yes : no), span, type, isLvalue };
  const hasEffects = condition.hasEffects || yes.hasEffects || no.hasEffects;
  return after(steps, {
    span,
    type,
    isLvalue,
    hasEffects,
    kind: 'conditional',
    condition,
    yes,
    no,
  });
}

// Giving an object its first value, for declarations and compound literals alike.
import type { Span } from '../../../diagnostics/source.ts';
import { wrap } from '../../arithmetic.ts';
import type { Initialiser } from '../parse/syntax.ts';
import { splitWords } from '../representation.ts';
import { isArithmetic, isVariablyModified, sizeOf, type CType } from '../types.ts';
import { refuse, temporary, type Context } from './context.ts';
import { widthOf } from './folding.ts';
import { Initialisation } from './initialisers.ts';
import type { Evaluator } from './resolve-type.ts';
import type { Parts, StaticValue, Value, VariableEntity } from './tree.ts';
import { initialised, staticValueOf, unknown, UNKNOWN, variable } from './values.ts';

/** Completes the entity's type. A static one gets its words; the parts are for any other to set. */
export function initialise(
  context: Context,
  evaluator: Evaluator,
  entity: VariableEntity,
  type: CType,
  initialiser: Initialiser,
): Parts {
  const initialisation = new Initialisation(context, evaluator);
  entity.type = initialisation.read(type, initialiser);
  const { parts, size } = initialisation;
  const first = parts.get(0);
  if (isArithmetic(type) && type.isConst && first?.kind === 'constant')
    entity.constant = wrap(first.value, widthOf(type, context.bits));
  const hasMore = size > (sizeOf(entity.type) ?? Infinity);
  if (entity.duration === 'static') {
    entity.initial = staticWords(context, parts, 0, new Map());
    if (hasMore) entity.size = size;
  } else if (hasMore && type.kind === 'record')
    refuse(
      context,
      initialiser.span,
      'only a static struct can have its flexible member initialised',
    );
  return parts;
}

function staticWords(
  context: Context,
  parts: Parts,
  start: number,
  words: Map<number, StaticValue>,
): Map<number, StaticValue> {
  for (const [offset, value] of parts) {
    const at = start + offset;
    const isRecord = value.type.kind === 'record';
    const source =
      isRecord && value.kind === 'variable' && value.entity.isUnchanging
        ? value.entity.initial
        : undefined;
    const known = isRecord || value.kind === 'constant' ? undefined : staticValueOf(value);
    if (value.kind === 'constant')
      splitWords(value.value, value.type, context.bits).forEach((word, index) =>
        words.set(at + index, { value: word, terms: [] }),
      );
    else if (known) words.set(at, known);
    else if (source) for (const [index, word] of source) words.set(at + index, word);
    else if (value.kind === 'initialised') staticWords(context, value.parts, at, words);
    else if (value.type !== UNKNOWN) {
      const hint = 'use constants, strings and the addresses of globals and functions';
      refuse(context, value.span, 'this initialiser must be known before the program runs', hint);
    }
  }
  return words;
}

/** `(type){...}` is an object without a name, which is static outside a function. */
export function compoundLiteral(
  context: Context,
  evaluator: Evaluator,
  span: Span,
  type: CType,
  initialiser: Initialiser,
): Value {
  const { current, linker } = context;
  if (type === UNKNOWN) return unknown(span);
  const isSized = type.kind === 'array' || (type.kind !== 'void' && sizeOf(type) !== undefined);
  if (!isSized || isVariablyModified(type))
    return refuse(context, span, 'a compound literal needs a type of a fixed size');
  const entity = current
    ? temporary(context, span, type, 'literal')
    : linker.variable('literal', span, type, 'static');
  const parts = initialise(context, evaluator, entity, type, initialiser);
  entity.isUnchanging = true;
  return current ? initialised(span, entity, parts) : variable(span, entity);
}

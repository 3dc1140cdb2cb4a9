// C's binary operators: which operation each stands for, and in which type.
import type { Span } from '../../../diagnostics/source.ts';
import { isComparison } from '../../arithmetic.ts';
import type { OperatorSymbol } from '../parse/syntax.ts';
import { describeType, INT, isPlainWord, isUnsigned, type CType } from '../types.ts';
import type { Context } from './context.ts';
import { cast, commonType, promoted } from './conversions.ts';
import { appliesToFloats } from './folding.ts';
import { checkShift } from './mistakes.ts';
import { operate } from './operations.ts';
import type { Operator, Value } from './tree.ts';
import { constant, sizeValue, unknown, UNKNOWN } from './values.ts';

const OPERATORS: Readonly<
  Record<OperatorSymbol, readonly [signed: Operator, unsigned?: Operator]>
> = {
  '+': ['add'],
  '-': ['sub'],
  '*': ['mul'],
  '/': ['div', 'divu'],
  '%': ['rem', 'remu'],
  '&': ['and'],
  '|': ['or'],
  '^': ['xor'],
  '<<': ['shl'],
  '>>': ['shr', 'shru'],
  '==': ['eq'],
  '!=': ['ne'],
  '<': ['lt', 'ltu'],
  '<=': ['le', 'leu'],
  '>': ['gt', 'gtu'],
  '>=': ['ge', 'geu'],
};

export function operatorFor(symbol: OperatorSymbol, unsigned: boolean): Operator {
  const [signedForm, unsignedForm = signedForm] = OPERATORS[symbol];
  return unsigned ? unsignedForm : signedForm;
}

/** The words from one element to the next. Undefined if that is 1, as it is for anything but a pointer. */
function stride(context: Context, { span, type }: Value): Value | undefined {
  if (type.kind !== 'pointer') return undefined;
  const size = sizeValue(span, type.target, INT);
  if (!size && !context.isUntyped)
    context.reporter.error(
      span,
      `cannot step through '${describeType(type)}': its size is unknown`,
    );
  return size?.kind === 'constant' && size.value === 1n ? undefined : size;
}

function asWord(context: Context, value: Value): Value {
  return isPlainWord(value.type) ? value : cast(context, value, INT);
}

function scaled(context: Context, index: Value, pointer: Value): Value {
  const [word, size] = [asWord(context, index), stride(context, pointer)];
  return size ? operate(context, index.span, INT, 'mul', word, size) : word;
}

function applies(
  { isUntyped }: Context,
  symbol: OperatorSymbol,
  left: CType,
  right: CType,
): boolean {
  const has = (kind: CType['kind']): boolean => left.kind === kind || right.kind === kind;
  if (has('record')) return false;
  if (has('float')) return !has('pointer') && appliesToFloats(operatorFor(symbol, false));
  if (!has('pointer') || isUntyped || isComparison(operatorFor(symbol, false))) return true;
  return symbol === '+' ? left.kind !== right.kind : symbol === '-' && left.kind === 'pointer';
}

function hintFor(symbol: OperatorSymbol, left: CType, right: CType): string | undefined {
  const kinds = [left.kind, right.kind];
  if (kinds.includes('record')) return /[=<>]/.test(symbol) ? 'compare the members' : undefined;
  if (kinds.includes('float')) return symbol === '%' ? "use 'fmod', from <math.h>" : undefined;
  return 'cast the pointer to int';
}

/** How `left symbol right` is done, with its operands converted or scaled. Undefined after an error. */
export function resolveOperator(
  context: Context,
  span: Span,
  symbol: OperatorSymbol,
  left: Value,
  right: Value,
): { operator: Operator; type: CType; left: Value; right: Value } | undefined {
  const { bits, reporter } = context;
  if (left.type === UNKNOWN || right.type === UNKNOWN) return undefined;
  if (!applies(context, symbol, left.type, right.type)) {
    const types = `'${describeType(left.type)}' and '${describeType(right.type)}'`;
    reporter.error(span, `'${symbol}' does not apply to ${types}`, {
      hint: hintFor(symbol, left.type, right.type),
    });
    return undefined;
  }
  const [leftPoints, rightPoints] = [left.type.kind === 'pointer', right.type.kind === 'pointer'];
  if (leftPoints && !rightPoints && (symbol === '+' || symbol === '-')) {
    const operator = operatorFor(symbol, false);
    return { operator, type: left.type, left, right: scaled(context, right, left) };
  }
  if (rightPoints && !leftPoints && symbol === '+')
    return { operator: 'add', type: right.type, left: scaled(context, left, right), right };
  if (symbol === '<<' || symbol === '>>') {
    const type = leftPoints ? INT : promoted(left.type, bits);
    checkShift(context, type, right);
    return {
      operator: operatorFor(symbol, isUnsigned(type)),
      type,
      left,
      right: asWord(context, right),
    };
  }
  const type = commonType(left.type, right.type, bits);
  if (!isPlainWord(type)) [left, right] = [cast(context, left, type), cast(context, right, type)];
  const operator = operatorFor(symbol, isUnsigned(type));
  return { operator, type: isComparison(operator) ? INT : type, left, right };
}

export function binary(
  context: Context,
  span: Span,
  symbol: OperatorSymbol,
  left: Value,
  right: Value,
): Value {
  const how = resolveOperator(context, span, symbol, left, right);
  if (!how) return unknown(span);
  const result = operate(context, span, how.type, how.operator, how.left, how.right);
  const size = symbol === '-' && right.type.kind === 'pointer' && stride(context, left);
  return size ? operate(context, span, INT, 'div', result, size) : result;
}

/** The same, with a number on the right. */
export function withNumber(
  context: Context,
  left: Value,
  symbol: OperatorSymbol,
  number: bigint | number,
): Value {
  const type = symbol === '<<' || symbol === '>>' ? INT : left.type;
  return binary(context, left.span, symbol, left, constant(left.span, BigInt(number), type));
}

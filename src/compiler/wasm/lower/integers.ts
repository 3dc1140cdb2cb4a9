// The instructions on integers. An i64 is two words; what takes only a few operations on those is
// done in line, where the optimiser can see that a high word is zero or unused.
import type { Arithmetic, Comparison } from '../../arithmetic.ts';
import { constant, numberIn, type Operand } from '../../ir/ir.ts';
import { both, either, not, test, type Condition, type Value, type Words } from './conditions.ts';
import type { Emitter } from './emitter.ts';

/** Translates an instruction that only computes. It takes as many operands as it declares. */
export type Operation = (code: Emitter, a: Words, b: Words) => Value;

export const LOWEST = -(2 ** 31);
const ZERO = constant(0);

const COMPARISONS: Readonly<Record<string, Comparison>> = {
  eq: 'eq',
  ne: 'ne',
  lt_s: 'lt',
  lt_u: 'ltu',
  gt_s: 'gt',
  gt_u: 'gtu',
  le_s: 'le',
  le_u: 'leu',
  ge_s: 'ge',
  ge_u: 'geu',
};
const PLAIN: Readonly<Record<string, Arithmetic>> = { add: 'add', sub: 'sub', mul: 'mul' };
const LOGIC: Readonly<Record<string, Arithmetic>> = { and: 'and', or: 'or', xor: 'xor' };
const SHIFTS: Readonly<Record<string, Arithmetic>> = { shl: 'shl', shr_s: 'shr', shr_u: 'shru' };
const DIVISIONS: Readonly<Record<string, Arithmetic>> = {
  div_s: 'div',
  div_u: 'divu',
  rem_s: 'rem',
  rem_u: 'remu',
};

/** The same kind of operation for each name of a table. */
function family<Variant>(
  type: string,
  variants: Readonly<Record<string, Variant>>,
  operation: (variant: Variant) => Operation,
): Record<string, Operation> {
  return Object.fromEntries(
    Object.entries(variants).map(([name, variant]) => [`${type}.${name}`, operation(variant)]),
  );
}

export const INTEGER_OPERATIONS: Readonly<Record<string, Operation>> = {
  ...family(
    'i32',
    COMPARISONS,
    (comparison) =>
      (_, [a], [b]) =>
        test(a, comparison, b),
  ),
  ...family('i32', { ...PLAIN, ...LOGIC, ...SHIFTS }, (op) => (code, [a], [b]) => [
    code.compute(op, a, b),
  ]),
  ...family('i32', DIVISIONS, (op) => (code, a, b) => {
    checkDivision(code, op, a, b);
    return [code.compute(op, a[0], b[0])];
  }),
  'i32.eqz': (_, [a]) => test(a, 'eq', 0),
  'i32.rotl': (code, [a], [count]) => [rotateLeft(code, a, count)],
  'i32.rotr': (code, [a], [count]) => [rotateLeft(code, a, negate(code, count))],
  'i32.clz': (code, a) => code.routine('__i32_clz', a, 1),
  'i32.ctz': (code, a) => code.routine('__i32_ctz', a, 1),
  'i32.popcnt': (code, a) => code.routine('__i32_popcnt', a, 1),
  'i32.wrap_i64': (_, [low]) => [low],
  'i32.extend8_s': (code, [a]) => [extendSign(code, a, 8)],
  'i32.extend16_s': (code, [a]) => [extendSign(code, a, 16)],

  ...family('i64', COMPARISONS, (comparison) => (_, a, b) => compareWide(a, comparison, b)),
  ...family(
    'i64',
    LOGIC,
    (op) => (code, a, b) => a.map((word, at) => code.compute(op, word, b[at])),
  ),
  ...family(
    'i64',
    SHIFTS,
    (op) =>
      (code, a, [count]) =>
        shiftWide(code, op, a, count),
  ),
  ...family('i64', DIVISIONS, (op) => (code, a, b) => {
    checkDivision(code, op, a, b);
    return code.routine(`__i64_${op}`, [...a, ...b], 2);
  }),
  'i64.eqz': (_, a) => isEqual(a, [ZERO, ZERO]),
  'i64.add': (code, a, b) => {
    const [low, high] = [code.compute('add', a[0], b[0]), code.compute('add', a[1], b[1])];
    // A carry leaves the sum below either operand, and a constant is the cheaper to compare with.
    const operand = b[0].kind === 'constant' ? b[0] : a[0];
    code.when(test(low, 'ltu', operand), () => code.update('add', high, 1));
    return [low, high];
  },
  'i64.sub': (code, a, b) => {
    const [low, high] = [code.compute('sub', a[0], b[0]), code.compute('sub', a[1], b[1])];
    code.when(test(a[0], 'ltu', b[0]), () => code.update('sub', high, 1));
    return [low, high];
  },
  'i64.mul': (code, a, b) => code.routine('__i64_mul', [...a, ...b], 2),
  'i64.rotl': (code, a, [count]) => rotateWideLeft(code, a, count),
  'i64.rotr': (code, a, [count]) => rotateWideLeft(code, a, negate(code, count)),
  'i64.clz': (code, a) => [...code.routine('__i64_clz', a, 1), ZERO],
  'i64.ctz': (code, a) => [...code.routine('__i64_ctz', a, 1), ZERO],
  'i64.popcnt': (code, a) => [...code.routine('__i64_popcnt', a, 1), ZERO],
  'i64.extend_i32_u': (_, [a]) => [a, ZERO],
  'i64.extend_i32_s': (code, [a]) => widen(code, a),
  'i64.extend8_s': (code, [low]) => widen(code, extendSign(code, low, 8)),
  'i64.extend16_s': (code, [low]) => widen(code, extendSign(code, low, 16)),
  'i64.extend32_s': (code, [low]) => widen(code, low),

  'ref.is_null': (_, [reference]) => test(reference, 'eq', 0),
};

/** A signed word as two. */
export function widen(code: Emitter, word: Operand): Words {
  return [word, code.compute('shr', word, 31)];
}

/** The lowest `bits` bits of a word, as a signed number. */
export function extendSign(code: Emitter, word: Operand, bits: number): Operand {
  return code.compute('shr', code.compute('shl', word, 32 - bits), 32 - bits);
}

function negate(code: Emitter, count: Operand): Operand {
  const known = numberIn(count);
  return known === undefined ? code.compute('sub', 0, count) : constant(-known & 63n);
}

function checkDivision(code: Emitter, op: Arithmetic, a: Words, b: Words): void {
  const zero = b.map(() => ZERO);
  code.trapIf(isEqual(b, zero), 'integer divide by zero');
  if (op !== 'div') return;
  const minusOne = b.map(() => constant(-1));
  const lowest = [...zero.slice(1), constant(LOWEST)];
  code.trapIf(both(isEqual(b, minusOne), isEqual(a, lowest)), 'integer overflow');
}

function isEqual(a: Words, b: Words): Condition {
  return a.map((word, at) => test(word, 'eq', b[at])).reduce(both);
}

function compareWide(a: Words, comparison: Comparison, b: Words): Condition {
  const less = comparison.endsWith('u') ? 'ltu' : 'lt';
  const isLess = (x: Words, y: Words): Condition =>
    either(test(x[1], less, y[1]), both(test(x[1], 'eq', y[1]), test(x[0], 'ltu', y[0])));
  if (comparison === 'eq') return isEqual(a, b);
  if (comparison === 'ne') return not(isEqual(a, b));
  if (comparison.startsWith('lt')) return isLess(a, b);
  if (comparison.startsWith('gt')) return isLess(b, a);
  return not(comparison.startsWith('ge') ? isLess(a, b) : isLess(b, a));
}

function rotateLeft(code: Emitter, word: Operand, count: Operand): Operand {
  const known = numberIn(count);
  if (known === undefined) return code.routine('__i32_rotl', [word, count], 1)[0];
  return funnel(code, word, word, Number(-known & 31n));
}

/** The low word of a pair that is shifted right by 0 to 31 places. */
function funnel(code: Emitter, low: Operand, high: Operand, places: number): Operand {
  if (places === 0) return low;
  return code.join(code.compute('shru', low, places), code.compute('shl', high, 32 - places));
}

function shiftWide(code: Emitter, op: Arithmetic, [low, high]: Words, count: Operand): Words {
  const known = numberIn(count);
  if (known === undefined) return code.routine(`__i64_${op}`, [low, high, count], 2);
  const places = Number(known & 63n);
  if (places === 0) return [low, high];
  if (op === 'shl') {
    if (places >= 32) return [ZERO, code.compute(op, low, places - 32)];
    return [code.compute(op, low, places), funnel(code, low, high, 32 - places)];
  }
  if (places < 32) return [funnel(code, low, high, places), code.compute(op, high, places)];
  return [code.compute(op, high, places - 32), op === 'shr' ? code.compute(op, high, 31) : ZERO];
}

function rotateWideLeft(code: Emitter, words: Words, count: Operand): Words {
  const known = numberIn(count);
  if (known === undefined) return code.routine('__i64_rotl', [...words, count], 2);
  const right = Number(-known & 63n);
  const [low, high] = right < 32 ? words : words.toReversed();
  return [funnel(code, low, high, right % 32), funnel(code, high, low, right % 32)];
}

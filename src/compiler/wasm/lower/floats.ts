// The instructions on floating point. A float is its IEEE 754 bits, in one word or two, and the
// arithmetic is the C compiler's own software floating point, in stdlib/c/soft.
import { constant } from '../../ir/ir.ts';
import { wordsIn } from '../binary/module.ts';
import { not, test, type Condition, type Words } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import { LOWEST, type Operation } from './integers.ts';

type Float = 'f32' | 'f64';

const INTEGERS = [
  { type: 'i32', sign: 's', name: 'i32', lowest: -(2 ** 31), limit: 2 ** 31 },
  { type: 'i32', sign: 'u', name: 'u32', lowest: 0, limit: 2 ** 32 },
  { type: 'i64', sign: 's', name: 'i64', lowest: -(2 ** 63), limit: 2 ** 63 },
  { type: 'i64', sign: 'u', name: 'u64', lowest: 0, limit: 2 ** 64 },
] as const;

export const FLOAT_OPERATIONS: Readonly<Record<string, Operation>> = {
  ...operationsOn('f32'),
  ...operationsOn('f64'),
  'f32.demote_f64': (code, a) => code.routine('__f32_from_f64', a, 1),
  'f64.promote_f32': (code, a) => code.routine('__f64_from_f32', a, 2),
  'i32.reinterpret_f32': (_, a) => a,
  'i64.reinterpret_f64': (_, a) => a,
  'f32.reinterpret_i32': (_, a) => a,
  'f64.reinterpret_i64': (_, a) => a,
};

function operationsOn(float: Float): Record<string, Operation> {
  const words = wordsIn(float);
  const top = words - 1;
  const holds = (code: Emitter, name: string, a: Words, b: Words): Condition =>
    test(code.routine(`__${float}_${name}`, [...a, ...b], 1)[0], 'ne', 0);
  // Adding the sign bit flips it, and unlike `xor` is cheap on every machine.
  const negate = (code: Emitter, a: Words): Words =>
    a.with(top, code.compute('add', a[top], LOWEST));
  const absolute = (code: Emitter, a: Words): Words =>
    code.select(test(a[top], 'lt', 0), negate(code, a), a);

  const operations: Record<string, Operation> = {
    [`${float}.eq`]: (code, a, b) => holds(code, 'eq', a, b),
    [`${float}.ne`]: (code, a, b) => not(holds(code, 'eq', a, b)),
    [`${float}.lt`]: (code, a, b) => holds(code, 'lt', a, b),
    [`${float}.gt`]: (code, a, b) => holds(code, 'lt', b, a),
    [`${float}.le`]: (code, a, b) => holds(code, 'le', a, b),
    [`${float}.ge`]: (code, a, b) => holds(code, 'le', b, a),
    [`${float}.neg`]: negate,
    [`${float}.abs`]: absolute,
    [`${float}.copysign`]: (code, a, b) => {
      const size = absolute(code, a);
      return code.select(test(b[top], 'lt', 0), negate(code, size), size);
    },
  };
  for (const name of ['add', 'sub', 'mul', 'div', 'min', 'max']) {
    operations[`${float}.${name}`] = (code, a, b) =>
      code.routine(`__${float}_${name}`, [...a, ...b], words);
  }
  for (const name of ['ceil', 'floor', 'trunc', 'nearest', 'sqrt'])
    operations[`${float}.${name}`] = (code, a) => code.routine(`__${float}_${name}`, a, words);

  for (const { type, sign, name, lowest, limit } of INTEGERS) {
    const saturate = (code: Emitter, a: Words): Words =>
      code.routine(`__${float}_to_${name}`, a, wordsIn(type));
    operations[`${float}.convert_${type}_${sign}`] = (code, a) =>
      code.routine(`__${float}_from_${name}`, a, words);
    operations[`${type}.trunc_sat_${float}_${sign}`] = saturate;
    operations[`${type}.trunc_${float}_${sign}`] = (code, a) => {
      const bits = (value: number): Words => bitsOf(float, value);
      code.when(not(holds(code, 'lt', a, bits(limit))), () => {
        code.trapIf(holds(code, 'eq', a, a), 'integer overflow');
        code.jump(code.trap('invalid conversion to integer'));
      });
      // Anything above `lowest - 1` fits. Where that rounds to `lowest`, no float lies between.
      const below = float === 'f32' ? Math.fround(lowest - 1) : lowest - 1;
      code.trapIf(holds(code, below === lowest ? 'lt' : 'le', a, bits(below)), 'integer overflow');
      return saturate(code, a);
    };
  }
  return operations;
}

function bitsOf(float: Float, value: number): Words {
  const view = new DataView(new ArrayBuffer(8));
  if (float === 'f32') view.setFloat32(0, value, true);
  else view.setFloat64(0, value, true);
  return [0, 4].slice(0, wordsIn(float)).map((at) => constant(view.getInt32(at, true)));
}

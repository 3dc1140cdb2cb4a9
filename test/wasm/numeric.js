// The numeric instructions with their types, and the values at which they tend to go wrong.

const each = (names, make) => names.split(' ').map(make);

function onIntegers(type) {
  const instruction = (parameters, result) => (name) => ({
    name: `${type}.${name}`,
    parameters,
    result,
  });
  return [
    ...each('clz ctz popcnt extend8_s extend16_s', instruction([type], type)),
    ...each(
      'add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr',
      instruction([type, type], type),
    ),
    ...each('eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u', instruction([type, type], 'i32')),
    instruction([type], 'i32')('eqz'),
  ];
}

function onFloats(type) {
  const instruction = (parameters, result) => (name) => ({
    name: `${type}.${name}`,
    parameters,
    result,
  });
  const conversions = ['i32', 'i64'].flatMap((integer) =>
    ['s', 'u'].flatMap((sign) => [
      { name: `${integer}.trunc_${type}_${sign}`, parameters: [type], result: integer },
      { name: `${integer}.trunc_sat_${type}_${sign}`, parameters: [type], result: integer },
      { name: `${type}.convert_${integer}_${sign}`, parameters: [integer], result: type },
    ]),
  );
  return [
    ...each('abs neg ceil floor trunc nearest sqrt', instruction([type], type)),
    ...each('add sub mul div min max copysign', instruction([type, type], type)),
    ...each('eq ne lt gt le ge', instruction([type, type], 'i32')),
    ...conversions,
  ];
}

export const NUMERIC = [
  ...onIntegers('i32'),
  ...onIntegers('i64'),
  ...onFloats('f32'),
  ...onFloats('f64'),
  ...[
    ['i32.wrap_i64', 'i64'],
    ['i64.extend_i32_s', 'i32'],
    ['i64.extend_i32_u', 'i32'],
    ['i64.extend32_s', 'i64'],
    ['f32.demote_f64', 'f64'],
    ['f64.promote_f32', 'f32'],
    ['i32.reinterpret_f32', 'f32'],
    ['i64.reinterpret_f64', 'f64'],
    ['f32.reinterpret_i32', 'i32'],
    ['f64.reinterpret_i64', 'i64'],
  ].map(([name, from]) => ({ name, parameters: [from], result: name.slice(0, 3) })),
];

/** The integer type that holds a type's bits. */
export const bitsType = (type) => type.replace('f', 'i');

export const fromBits = (type, bits) =>
  type[0] === 'f' ? `(${type}.reinterpret_${bitsType(type)} ${bits})` : bits;
export const toBits = (type, value) =>
  type[0] === 'f' ? `(${bitsType(type)}.reinterpret_${type} ${value})` : value;

/** Arithmetic may give any NaN, so these functions make them all one. */
export const CANONICAL_NAN = ['f32', 'f64']
  .map(
    (type) => `(func $canonical_${type} (param ${type}) (result ${type})
      (select (local.get 0) (${type}.const nan) (${type}.eq (local.get 0) (local.get 0))))`,
  )
  .join('\n');

/** The text of an instruction on its operands, whose result is the same in every correct engine. */
export function apply({ name, result }, operands) {
  const text = `(${name} ${operands.join(' ')})`;
  const keepsNaN = result[0] === 'i' || /abs|neg|copysign|reinterpret|convert/.test(name);
  return keepsNaN ? text : `(call $canonical_${result} ${text})`;
}

const FLOATS = [0, -0, 1, -1.5, 2.5, 0.1, Infinity, -Infinity, NaN];
const CONVERSION_EDGES = [0.5, -0.5, -0.99, -1, 3.5, 2 ** 23 + 1, 2 ** 52 + 1, 1e39, 1e-46].concat(
  [2 ** 31, 2 ** 32, 2 ** 63, 2 ** 64].flatMap((limit) =>
    [
      limit,
      limit - 0.5,
      limit + 1,
      limit * (1 - 2 ** -24),
      limit * (1 - 2 ** -53),
      limit * (1 + 2 ** -23),
    ].flatMap((value) => [value, -value]),
  ),
);
const bits32 = (values) => [...new Int32Array(Float32Array.from(values).buffer)];
const bits64 = (values) => [...new BigInt64Array(Float64Array.from(values).buffer)];

/** The bits of values to try in pairs. */
export const EDGES = {
  i32: [
    0, 1, -1, 2, 7, 31, 32, 255, -129, 0x8000, 0x7fffffff, -0x80000000, 0x12345678, -0x1f3d0001,
  ],
  i64: [
    0n,
    1n,
    -1n,
    7n,
    32n,
    33n,
    63n,
    2n ** 31n,
    2n ** 32n - 1n,
    2n ** 32n,
    2n ** 63n - 1n,
    -(2n ** 63n),
    -0x123456789abcdef1n,
  ],
  f32: [...bits32([...FLOATS, 2 ** -149, 2 ** -126, 3.4028234663852886e38]), -0x5fffff],
  f64: [...bits64([...FLOATS, Number.MIN_VALUE, 2 ** -1022, Number.MAX_VALUE]), -0xfffffffffffffn],
};

/** More, to try alone. */
export const MORE_EDGES = {
  i32: [0x7f, 0x80, 0x7fff, 0xffff, 2 ** 24 + 1, 2 ** 24 + 3, 0x7fffffc0, -0x7fffff41],
  i64: [
    0x80n,
    0x8000n,
    2n ** 53n + 1n,
    2n ** 53n + 3n,
    0x20000020000001n,
    -0x7ffffe7fffffffffn,
    -1024n,
  ],
  f32: bits32(CONVERSION_EDGES),
  f64: bits64(CONVERSION_EDGES),
};

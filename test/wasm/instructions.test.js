import { describe, expect, test } from 'vitest';
import { lacks } from '../support/tools.js';
import { instantiate, instantiateOnHost, isSameOutcome, wordsOf } from './harness.js';
import {
  apply,
  bitsType,
  CANONICAL_NAN,
  EDGES,
  fromBits,
  MORE_EDGES,
  NUMERIC,
  toBits,
} from './numeric.js';
import { fromText } from './tools.js';

/** Each call is an export's name and its arguments. Returns those on which the two differ. */
function disagreements(text, calls, options) {
  const content = fromText(text);
  const [ours, host] = [instantiate(content, options), instantiateOnHost(content)];
  return calls.flatMap(([name, ...values]) => {
    const words = values.flatMap(wordsOf);
    const [actual, expected] = [ours.call(name, ...words), host.call(name, ...words)];
    return isSameOutcome(actual, expected) ? [] : [{ name, values, actual, expected }];
  });
}

function exported(name, instruction, constant) {
  const { parameters, result } = instruction;
  const operands = parameters.map((type, at) => fromBits(type, `(local.get ${at})`));
  if (constant !== undefined) operands[1] = `(${parameters[1]}.const ${constant})`;
  return `(func (export "${name}") (param ${parameters.map(bitsType).join(' ')}) (result ${bitsType(result)})
    ${toBits(result, apply(instruction, operands))})`;
}

const LOADS = [
  'i32.load',
  'i32.load8_s',
  'i32.load8_u',
  'i32.load16_s',
  'i32.load16_u',
  'i64.load',
  'i64.load8_s',
  'i64.load8_u',
  'i64.load16_s',
  'i64.load16_u',
  'i64.load32_s',
  'i64.load32_u',
];
const STORES = [
  'i32.store',
  'i32.store8',
  'i32.store16',
  'i64.store',
  'i64.store8',
  'i64.store16',
  'i64.store32',
];
const MEMORY = `(module (memory 1 2)
  ${LOADS.map((name) => `(func (export "${name}") (param i32) (result ${name.slice(0, 3)}) (${name} offset=3 (local.get 0)))`).join('\n')}
  ${STORES.map((name) => `(func (export "${name}") (param i32 ${name.slice(0, 3)}) (${name} offset=3 (local.get 0) (local.get 1)))`).join('\n')}
  (func (export "grow") (param i32) (result i32 i32) (memory.grow (local.get 0)) (memory.size)))`;

/** The last three lie at the edges of what the tagged layout can keep as a word. */
const STORED = [0, -1, 0x12345678, -0x7654ff01, -0x1f3d0000, -0x1f3d0001, -0x1f3d0000 - 65_793];

describe.skipIf(lacks('wat2wasm'))('agrees with the host', () => {
  describe.each(['subleq', 'bitbitjump'])('on %s', (machine) => {
    test('for each numeric instruction at its edge values', () => {
      const functions = NUMERIC.map((instruction) => exported(instruction.name, instruction));
      const calls = NUMERIC.flatMap(({ name, parameters: [first, second] }) =>
        second
          ? EDGES[first].flatMap((a) => EDGES[second].map((b) => [name, a, b]))
          : [...EDGES[first], ...MORE_EDGES[first]].map((a) => [name, a]),
      );
      expect(calls.length).toBeGreaterThan(10_000);
      const text = `(module ${CANONICAL_NAN} ${functions.join('\n')})`;
      expect(disagreements(text, calls, { machine })).toEqual([]);
    });

    test('when the second operand is a constant, which has code of its own', () => {
      const variants = NUMERIC.filter(({ parameters }) => parameters[1]?.[0] === 'i').flatMap(
        (instruction) =>
          EDGES[instruction.parameters[1]].map((constant) => ({
            name: `${instruction.name} ${constant}`,
            instruction,
            constant,
          })),
      );
      const functions = variants.map(({ name, instruction, constant }) =>
        exported(name, instruction, constant),
      );
      const calls = variants.flatMap(({ name, instruction, constant }) =>
        EDGES[instruction.parameters[0]].map((a) => [name, a, constant]),
      );
      expect(disagreements(`(module ${functions.join('\n')})`, calls, { machine })).toEqual([]);
    });
  });

  // These have each kind of access: Subleq's own and the portable tagged, and the same two packed.
  describe.each(['subleq', 'subneg4', 'bitbitjump', 'bytebytejump'])(
    'in memory on %s',
    (machine) => {
      const valueFor = (store, value) =>
        store[1] === '6' ? (BigInt(~value) << 32n) | BigInt(value >>> 0) : value;

      test('for every store under every load, at every alignment', () => {
        let turn = 0;
        const calls = STORES.flatMap((store) =>
          LOADS.flatMap((load) =>
            [0, 1, 2, 3].flatMap((place) => {
              // Half of the turns find untouched memory, and half what the last turn left.
              const base = 32 * (turn++ >> 1);
              return [
                [store, base + place, valueFor(store, STORED[turn % STORED.length])],
                [load, base + (turn % 5)],
                [load, base + place],
                ['i64.load', base + 1],
              ];
            }),
          ),
        );
        expect(disagreements(MEMORY, calls, { machine })).toEqual([]);
      });

      test('at the end of memory, with bounds checks', () => {
        const nearEnd = (end) =>
          [-1, -3, 2 ** 31 - 2, ...[3, 4, 5, 6, 7, 10, 11].map((back) => end - back)].flatMap(
            (address) => [
              ...STORES.map((store) => [store, address, valueFor(store, 0x12345678)]),
              ...LOADS.map((load) => [load, address]),
            ],
          );
        const calls = [
          ...nearEnd(65_536),
          ['grow', 2],
          ['grow', -1],
          ['grow', 1],
          ['grow', 0],
          ...nearEnd(131_072),
        ];
        expect(disagreements(MEMORY, calls, { machine, boundsChecks: true })).toEqual([]);
      });
    },
  );
});

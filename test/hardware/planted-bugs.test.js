// The random images are only worth their time if they notice a wrong generator. Each test here
// breaks one part of it, and needs the same runs that random.test.js makes to show a difference.
import { isDeepStrictEqual } from 'node:util';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Terms } from '../../src/hardware/design/terms.ts';
import { Expressions } from '../../src/hardware/verilog/expressions.ts';
import { ProgramCounter } from '../../src/hardware/verilog/program-counter.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { lacks } from '../support/tools.js';
import { randomRuns, SEEDS } from './random-runs.js';
import { runOnBoth } from './simulation.js';

/** Makes a method of the generator get other arguments than its callers give. */
function tamper(type, method, change) {
  const original = type.prototype[method];
  vi.spyOn(type.prototype, method).mockImplementation(function (...given) {
    return original.apply(this, change(...given) ?? given);
  });
}

const BUGS = [
  [
    'a signed test is unsigned',
    'subleq',
    Terms,
    'apply',
    (test, a, b) => (test === 'less' && a.kind === 'constant' ? ['lessUnsigned', a, b] : undefined),
  ],
  [
    'operands are read before the write',
    'bitbitjump',
    Terms,
    'read',
    (source, address) => [source, address, 0],
  ],
  [
    'the end of input reads as 255',
    'subneg',
    Terms,
    'apply',
    (operator, ended, _, byte) =>
      operator === 'select' && ended.role === 'ended' ? [operator, ended, 255, byte] : undefined,
  ],
  [
    'a carry is lost',
    'move',
    Terms,
    'apply',
    (operator, a, b) => (operator === 'add' && b.kind !== 'constant' ? ['xor', a, b] : undefined),
  ],
  [
    'output does not wait',
    'p1eq',
    Expressions,
    'select',
    (name) => (name === 'out_ready' ? ["1'b1", 1] : undefined),
  ],
  ['unfetched operands are not skipped', 'addleq', ProgramCounter, 'toNext', () => [0]],
];

afterEach(() => vi.restoreAllMocks());

describe.skipIf(lacks('iverilog', 'vvp'))('the random images notice', () => {
  test.each(BUGS)('that %s, on %s', (_bug, name, ...tampering) => {
    tamper(...tampering);
    const isNoticed = SEEDS.some((seed) =>
      runOnBoth(randomRuns(findMachine(name), seed)).some(
        ({ expected, got }) => !isDeepStrictEqual(got, expected),
      ),
    );
    expect(isNoticed).toBe(true);
  });
});

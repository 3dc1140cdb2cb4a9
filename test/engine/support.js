import { expect } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';

/** The interpreter that knows every rule, and that the other tiers are held against. */
export const JAVASCRIPT = { engine: 'interpreter', policy: { stepsBeforeWebAssembly: Infinity } };

/** Options that reach each tier within a few steps. None depends on the clock. */
export const TIERS = {
  javascript: JAVASCRIPT,
  webassembly: { engine: 'interpreter', policy: { stepsBeforeWebAssembly: 0 } },
  'jit at first sight': { engine: 'jit' },
  // The program runs on, and may rewrite itself, between a trace's recording and its linking.
  'jit that links late': { engine: 'jit', policy: { stepsBeforeLinking: 40, quantum: 8 } },
  // As `auto` does, this trusts the profile and records ahead of the run.
  'jit from a profile': {
    engine: 'jit',
    policy: {
      hotCount: 4,
      warmCount: 2,
      stepsBeforeCompiling: 60,
      quantum: 64,
      stepsBeforeLinking: 20,
    },
  },
};

/**
 * Stops a tier and the JavaScript interpreter after each slice of steps, and compares all that can be
 * seen. Returns the tier's statistics.
 */
export function expectSameAsInterpreter(
  image,
  slices,
  { tier = { engine: 'jit' }, input = '', context, memoryLimit } = {},
) {
  const machines = [];
  const [ours, reference] = [tier, JAVASCRIPT].map((each) => {
    const output = [];
    const machine = new Machine(image, {
      ...each,
      memoryLimit,
      input,
      onOutput: (bytes) => output.push(...bytes),
    });
    machines.push(machine);
    return (steps) => {
      const stop = machine.run(steps);
      return { stop, steps: machine.steps, pc: machine.pc, output, cells: machine.dump().cells };
    };
  });
  for (const steps of slices) {
    const [{ cells, ...state }, { cells: expectedCells, ...expected }] = [
      ours(steps),
      reference(steps),
    ];
    const firstDifference = expectedCells.findIndex((cell, at) => cell !== cells[at]);
    expect({ ...state, size: cells.length, firstDifference }, context).toEqual({
      ...expected,
      size: expectedCells.length,
      firstDifference: -1,
    });
  }
  return machines[0].statistics;
}

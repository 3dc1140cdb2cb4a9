// What the JIT does besides giving the right answer: what it shows, what it costs, how it gives way.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { Budget, WORD_OVERHEADS } from '../../src/engine/jit/control/budget.ts';
import { Graph } from '../../src/engine/jit/ir/graph.ts';
import { integersOf } from '../../src/engine/jit/ir/integers.ts';
import { violationsIn } from '../../src/engine/jit/ir/verify.ts';
import { Machine } from '../../src/engine/machine.ts';
import { Mark } from '../../src/engine/memory.ts';
import { imageOf } from '../../src/image/image.ts';
import { defineMachine } from '../../src/machines/definition.ts';
import { configure } from '../../src/machines/target.ts';
import { expectSameAsInterpreter, TIERS } from './support.js';

const PROFILED = TIERS['jit from a profile'];
const COUNTER = 'again: one n\nZ Z again\n. one:1 n:0 Z:0';
const subleq = (source) => assemble(source, { machine: 'subleq' }).image;
const portable = (source, machine) => assemble(source, { machine, portable: true }).image;

function tracesOf(image, steps) {
  const traces = [];
  new Machine(image, { ...PROFILED, onTrace: (text) => traces.push(text) }).run(steps);
  return traces;
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

describe('a trace shows the net effect', () => {
  test('of a move through a zero cell', () => {
    const image = subleq('again: one x\ny y\nx Z\nZ y\nZ Z again\n. one:-1 x:0 y:0 Z:0');
    expect(tracesOf(image, 1000)).toEqual([
      `trace at 0, up to 5 steps
  guard [18] is idle at 0
  t1 = [16] + 1
  [16] = t1
  [17] = t1
  go to 0 after 5 steps
`,
    ]);
  });

  test('of an adder made of look-ups, which is one sum', () => {
    const source = '0 0\nagain: .add x y z\n.add z y x\n.copy z y\n.jump again\n.word x:1 y:2 z:0';
    const assembly = assemble(source, { machine: 'bitbitjump', portable: true });
    const loop = tracesOf(assembly.image, 20_000).findLast((text) => /go to \d+ after/.test(text));
    expect(loop).toMatch(/= \[\d+\] \+ \[\d+\]\n/);
    expect(loop.split('\n').length).toBeLessThan(25);
  });
});

test('the statistics count the steps, the traces and the stages', () => {
  const machine = new Machine(subleq(COUNTER), { engine: 'jit' });
  machine.run(1000);
  machine.write(6, 2);
  machine.run(1000);
  const { compiledSteps, tracesMade, tracesDropped, modules, milliseconds } = machine.statistics;
  expect({ compiledSteps, tracesMade, tracesDropped, modules }).toEqual({
    compiledSteps: 2000,
    tracesMade: 2,
    tracesDropped: 1,
    modules: 2,
  });
  expect(Math.min(...Object.values(milliseconds))).toBeGreaterThan(0);
  expect(machine.read(7)).toBe(-1500n);
});

test('code that is rewritten between its recording and its linking is never run', () => {
  // After 30 rounds, the loop makes its first instruction subtract `two` in place of `one`.
  const image = subleq(`
    again:  step:one n
            one left rewrite
            Z Z again
    rewrite: minus step
            many left
            Z Z again
    . one:1 two:2 minus:-1 n:0 left:30 many:-100000 Z:0`);
  const policy = {
    ...PROFILED.policy,
    quantum: 4,
    stepsBeforeCompiling: 40,
    stepsBeforeLinking: 200,
  };
  const machine = new Machine(image, { engine: 'jit', policy });
  machine.run(80);
  expect(machine.statistics).toMatchObject({ tracesMade: 1, tracesDropped: 0, modules: 0 });
  machine.run(100);
  expect(machine.statistics).toMatchObject({ tracesDropped: 1, modules: 0 });
  const { compiledSteps } = expectSameAsInterpreter(image, [3000], {
    tier: { engine: 'jit', policy },
  });
  expect(compiledSteps).toBeGreaterThan(2000);
});

test.for(['subleq', 'bitbitjump'])('on %s, the work grows in step with the hot code', (machine) => {
  const workFor = (blocks) => {
    const block = (at) =>
      `.add n =${at + 3} n\n.iflt n limit b${at} a${at}\na${at}: .sub n limit n\nb${at}: .toref n p`;
    const body = Array.from({ length: blocks }, (_, at) => block(at)).join('\n');
    const image = portable(
      `again: ${body}\n.jump again\n.word n:0 limit:100 spare:0 p:spare`,
      machine,
    );
    const running = new Machine(image, {
      engine: 'jit',
      policy: { ...PROFILED.policy, quantum: 1 << 14, verifies: false },
    });
    running.run(blocks * (machine === 'subleq' ? 10_000 : 50_000));
    expect(running.statistics.compiledSteps).toBeGreaterThan(running.steps / 2);
    return running.statistics;
  };
  const [small, large] = (machine === 'subleq' ? [100, 800] : [15, 120]).map(workFor);
  expect(large.recordedSteps).toBeLessThan(small.recordedSteps * 12);
  expect(large.codeBytes).toBeLessThan(small.codeBytes * 12);
});

test('a high address does not put the JIT off', () => {
  const image = subleq(`one 60000000\n${COUNTER}`);
  const machine = new Machine(image, { policy: { isBudgeted: false } });
  machine.run(5_000_000);
  expect(machine.statistics.compiledSteps).toBeGreaterThan(2_000_000);
  expect(machine.read(60_000_000)).toBe(-1n);
});

describe('a host that lacks something still runs the program', () => {
  const expectCount = (options) => {
    const machine = new Machine(subleq(COUNTER), options);
    machine.run(2000);
    expect([machine.read(7), machine.statistics.compiledSteps]).toEqual([-1000n, 0]);
  };

  test('WebAssembly', () => {
    vi.stubGlobal('WebAssembly', undefined);
    expectCount({ engine: 'jit' });
  });

  test('tail calls', () => {
    vi.spyOn(WebAssembly, 'validate').mockReturnValue(false);
    expectCount({ engine: 'jit' });
  });

  test.for([
    ['Memory', RangeError],
    ['Module', WebAssembly.CompileError],
    ['Instance', RangeError],
  ])('room for a %s', ([name, Refusal]) => {
    vi.spyOn(WebAssembly, name).mockImplementation(function () {
      throw new Refusal('refused');
    });
    expectCount({ engine: 'jit' });
  });

  test('room for the second module of traces', () => {
    const machine = new Machine(subleq(COUNTER), { engine: 'jit' });
    machine.run(1000);
    vi.spyOn(WebAssembly, 'Module').mockImplementation(function () {
      throw new RangeError('refused');
    });
    machine.write(6, 2);
    machine.run(1000);
    expect([machine.read(7), machine.statistics.compiledSteps]).toEqual([-1500n, 1000]);
  });
});

test('a host that makes no code from strings is told what to allow', () => {
  const operands = [{ name: 'A', role: 'address' }];
  const clear = defineMachine({
    name: 'clear',
    operands,
    step: (m) => m.store(m.operand(0), 12345),
  });
  const machine = new Machine(imageOf(configure(clear), [0]));
  vi.stubGlobal('Function', function () {
    throw new EvalError('Code generation from strings disallowed');
  });
  let error;
  try {
    machine.run(1);
  } catch (thrown) {
    error = thrown;
  }
  vi.unstubAllGlobals();
  expect(error.diagnostics[0].hint).toContain("'unsafe-eval'");
});

describe('the budget, on a made-up clock,', () => {
  const STEPS = 100_000;
  const PLAIN_TIME = 0.25;

  /** Runs for a while, compiling whenever it may. Returns the time taken and that of the plain interpreter. */
  function simulate(quanta, timeInTraces, compileTime) {
    const budget = new Budget(WORD_OVERHEADS);
    let [elapsed, toCompile] = [0, compileTime];
    let worst = -Infinity;
    for (let quantum = 1; quantum <= quanta; quantum++) {
      const mode = budget.modeOfNextQuantum();
      const isCompiled = mode.entersTraces && toCompile < compileTime;
      const overhead = WORD_OVERHEADS[mode.profiles ? 'profiling' : 'marking'];
      const time = PLAIN_TIME * (isCompiled ? timeInTraces : overhead);
      budget.noteQuantum(mode, STEPS, isCompiled ? STEPS : 0, time, toCompile > 0);
      const turn = Math.max(0, Math.min(budget.allowance, toCompile, 4));
      budget.noteCompiling(turn);
      toCompile -= turn;
      elapsed += time + turn;
      worst = Math.max(worst, elapsed - 1.2 * PLAIN_TIME * quantum);
    }
    return { ratio: elapsed / (quanta * PLAIN_TIME), worst, toCompile };
  }

  test('keeps endless compiling within a fifth of the time, plus 40 ms', () => {
    expect(simulate(40_000, 1.06, 1e9).worst).toBeLessThan(40);
  });

  test('leaves code alone that is slower than the interpreter', () => {
    const { ratio, worst } = simulate(80_000, 3, 20);
    expect(worst).toBeLessThan(40);
    expect(ratio).toBeLessThan(1.12);
  });

  test('lets savings pay for far more compiling than its share', () => {
    expect(simulate(4000, 0.1, 700).toCompile).toBe(0);
  });
});

describe('the rules of a trace catch', () => {
  const integers = integersOf(32);
  const graph = new Graph(integers);
  const pointer = graph.cell(5, -1);
  const bounds = { kind: 'bounds', word: pointer };
  const writable = { kind: 'marks', word: pointer, base: 0, marks: Mark.baked | Mark.cached };
  const computedStore = [{ base: 0, index: pointer, value: 1 }];

  function violations({
    guards = [],
    steps = 1,
    stores = [],
    orderedStores = [],
    ...surroundings
  }) {
    const end = {
      kind: 'exit',
      to: 0,
      from: 0,
      stores: new Map(stores),
      orderedStores,
      outputs: [],
      inputs: 0,
    };
    const trace = {
      pc: 0,
      integers,
      root: { guards, steps, stepTerms: [], end },
      exits: [end],
      maxSteps: 3,
    };
    const usual = {
      memoryBase: 0,
      marksOf: () => Mark.cached,
      isSteady: () => false,
      isInFootprint: () => true,
    };
    return violationsIn(trace, { ...usual, ...surroundings });
  }

  test('nothing in a sound one', () => {
    expect(
      violations({ guards: [bounds, writable], stores: [[6, 1]], orderedStores: computedStore }),
    ).toEqual([]);
  });

  test.for([
    ['more steps than the entry checks for', { steps: 4 }],
    ['without a guard', { orderedStores: computedStore }],
    ['before the bounds are checked', { guards: [writable] }],
    ['no flag', { guards: [{ kind: 'cold', word: pointer }] }],
    ['takes for a constant', { stores: [[6, 1]], isSteady: () => true }],
    ['is watched', { stores: [[6, 1]], marksOf: () => Mark.watched }],
    ['is shared', { stores: [[6, 1]], marksOf: () => Mark.shared }],
    ['could reach', { guards: [bounds, writable], stores: [[6, 1]], marksOf: () => 0 }],
    ['outside its footprint', { guards: [bounds], isInFootprint: () => false }],
  ])('%s', ([text, trace]) => {
    expect(violations(trace)).toEqual([expect.stringContaining(text)]);
  });
});

import { describe, expect, test } from 'vitest';
import { Checkpoints } from '../../src/debugger/history/checkpoints.ts';
import { Session } from '../../src/debugger/session.ts';
import { complete } from '../../src/debugger/task.ts';
import { Machine } from '../../src/engine/machine.ts';
import { models, randomImage, randomTarget } from '../support/random-programs.js';
import { seededRandom } from '../support/seeded.js';
import { debuggerOn, ECHO, load, SQUARES } from './support.js';

const INPUT = 'time flies';
const memoryLimit = 4096;

function stateOf(machine) {
  const { dataCells = 0, registers = [] } = machine.target.definition;
  return {
    steps: machine.steps,
    pc: machine.pc,
    memory: Array.from(machine.dump().cells).join(),
    data: Array.from({ length: Math.min(dataCells, 8) }, (_, cell) => machine.readData(cell)),
    registers: registers.map((name) => machine.register(name)),
    // This shows how far the input has been read.
    next: machine.preview(),
  };
}

function freshRun(image, steps, options = {}) {
  const output = [];
  const onOutput = (bytes) => output.push(...bytes);
  const machine = new Machine(image, { ...options, engine: 'interpreter', input: INPUT, onOutput });
  machine.run(steps);
  return { machine, output };
}

/** Jumps about at random, and returns the furthest step. Few checkpoints fit, so they get thinned. */
function checkWandering(image, random, { engine, lastStep, moves, ...options }) {
  const output = [];
  const session = new Session(
    { image, warnings: [] },
    {
      ...options,
      engine,
      input: INPUT,
      checkpointSteps: random.between(20, 90),
      historyBytes: random.pick([0, 1e4, 1e8]),
      onOutput: (bytes) => output.push(...bytes),
    },
  );
  complete(session.continue(lastStep));
  for (let move = 0; move < moves; move++) {
    const goal = random.below(session.furthestStep + 1);
    const distance = goal - session.steps;
    if (random.chance(0.5)) complete(session.goTo(goal));
    else complete(distance < 0 ? session.reverseStep(-distance) : session.step(distance));
    const fresh = freshRun(image, goal, options);
    expect(stateOf(session.machine)).toEqual(stateOf(fresh.machine));
    expect(session.outputLength).toBe(fresh.output.length);
  }
  expect(output).toEqual(freshRun(image, session.furthestStep, options).output);
  return session.furthestStep;
}

describe('going back to a step gives the state of a fresh run stopped there', () => {
  test.each(models.map((each) => [each.machine, each]))('random programs on %s', (_, model) => {
    let steps = 0;
    for (let seed = 0; seed < 4 || (steps < 600 && seed < 200); seed++) {
      const random = seededRandom(seed);
      const image = randomImage(model, randomTarget(model, random), random);
      const engine = seed % 2 ? 'jit' : 'interpreter';
      steps += checkWandering(image, random, { engine, lastStep: 600, moves: 6, memoryLimit });
    }
    expect(steps).toBeGreaterThanOrEqual(600);
  });

  test.each([
    ['bitbitjump', 'auto', 32],
    ['subleq', 'jit', 32],
    ['subleq', 'auto', 64],
  ])('library programs on %s, %s, %i bits', async (machine, engine, wordSize) => {
    for (const source of [SQUARES, ECHO]) {
      const { image } = await load('p.oisc', source, { machine, wordSize });
      checkWandering(image, seededRandom(1), { engine, lastStep: Infinity, moves: 15 });
    }
  });
});

describe.each([
  ['bitbitjump', 'auto'],
  ['subleq', 'jit'],
])('searching the past on %s', (machine, engine) => {
  async function recorded() {
    const program = await load('p.oisc', SQUARES, { machine });
    const observed = new Machine(program.image, { input: '' });
    const [pcs, writes] = [[], []];
    observed.observe({
      step: (pc) => pcs.push(pc),
      write: (place, value, previous) =>
        writes.push({ place, changes: value !== previous, step: pcs.length + 1 }),
    });
    observed.run();
    const session = new Session(program, { input: '', engine, checkpointSteps: 100 });
    return { session, pcs, writes };
  }

  test('the last write is the one that an observer saw', async () => {
    const { session, pcs, writes } = await recorded();
    const random = seededRandom(2);
    for (let round = 0; round < 12; round++) {
      const [now, changesOnly] = [random.below(pcs.length), random.chance(0.5)];
      const { space, cell, bit } = random.pick(writes).place;
      const place = random.chance(0.5) ? { space, cell } : { space, cell, bit };
      complete(session.goTo(now));
      const expected = writes.findLast(
        (each) =>
          each.step <= now &&
          each.place.cell === cell &&
          (place.bit ?? each.place.bit) === each.place.bit &&
          (each.changes || !changesOnly),
      );
      const found = complete(session.lastWrite(place, changesOnly));
      if (expected)
        expect(found).toMatchObject({ step: expected.step, pc: pcs[expected.step - 1] });
      else expect(found).toBe('never');
      expect(session.steps).toBe(now);
    }
  });

  test('breakpoints and watches are met at the same steps in both directions', async () => {
    const { session, pcs, writes } = await recorded();
    const random = seededRandom(3);
    const chosen = [random.pick(pcs), random.pick(pcs), pcs[0]];
    const stepsOf = (motion) => {
      const steps = [];
      while ('breakpoint' in complete(motion())) steps.push(session.steps);
      return steps;
    };
    const { id } = session.breakpoints.add({ description: '', pcs: chosen });
    const arrivals = pcs.flatMap((pc, step) => (chosen.includes(pc) ? step : []));
    expect(stepsOf(() => session.continue())).toEqual(arrivals);
    expect(stepsOf(() => session.reverseContinue())).toEqual(arrivals.toReversed());

    session.breakpoints.remove(id);
    const place = session.placeOf('sum');
    session.breakpoints.add({ description: '', places: [place] });
    const changes = writes.filter((each) => each.changes && each.place.cell === place.cell);
    expect(stepsOf(() => session.continue())).toEqual(changes.map(({ step }) => step));
    expect(stepsOf(() => session.reverseContinue())).toEqual(
      changes.map(({ step }) => step - 1).reverse(),
    );
  });
});

describe('history', () => {
  test('a change is made again in a replay, and undone before it', async () => {
    const { session, ask } = debuggerOn(
      await load('p.asq', 'loop: one n\nz z loop\n. n:0 one:-1 z:0'),
      { checkpointSteps: 7, historyBytes: 0 },
    );
    ask('step 100\nset n = 1000\nstep 900');
    const valuesAt = (...steps) =>
      steps.map((step) => (ask(`goto ${step}`), session.evaluate('n')));
    expect(valuesAt(98, 100, 102, 0, 1000)).toEqual([49n, 1000n, 1001n, 0n, 1450n]);
    ask('goto 50\nset n = 0');
    expect(session.furthestStep).toBe(50);
    expect(valuesAt(200)).toEqual([75n]);
  });

  test('a device acts at the same steps in every replay', async () => {
    const program = await load('p.asq', 'loop: one n\nz z loop\n. n:0 one:-1 z:0');
    const device = { period: 10, act: (machine) => machine.write(6, machine.read(6) + 100n) };
    const session = new Session(program, { device, checkpointSteps: 7 });
    const values = [40, 0, 9, 10, 21, 40].map(
      (step) => (complete(session.goTo(step)), session.evaluate('n')),
    );
    expect(values).toEqual([520n, 100n, 105n, 205n, 311n, 520n]);
  });

  test('checkpoints keep to their budget, and lie densest near the present', () => {
    const checkpoints = new Checkpoints(40);
    for (let steps = 0; steps <= 100_000; steps += 10)
      checkpoints.add({ snapshot: { steps, bytes: 1 } });
    const kept = new Set();
    for (let step = 0; step <= 100_000; step += 10) {
      const { steps } = checkpoints.before(step).snapshot;
      kept.add(steps);
      expect(step - steps).toBeLessThanOrEqual(100_000 - step);
    }
    expect(kept.size).toBe(40);
  });
});

describe('a host', () => {
  test('supplies input while a motion waits for it', async () => {
    let output = '';
    const onOutput = (bytes) => (output += Buffer.from(bytes).toString());
    const session = new Session(await load('p.bbj', ECHO), { onOutput });
    const keys = ['a', 'bc'];
    for (const state of session.continue()) {
      if (state === 'input' && keys.length > 0) session.supplyInput(keys.shift());
      else if (state === 'input') session.endInput();
    }
    complete(session.goTo(0));
    expect(complete(session.continue())).toEqual({ reason: 'halt' });
    expect(output).toBe('abc');
  });

  test('takes back input that has been read, by going back first', async () => {
    const { session, ask } = debuggerOn(await load('p.bbj', ECHO), {});
    expect(ask('input "ab"\nbreak loop\nc 3\nrc')).toMatch(/^.*\nab/);
    session.takeBackInput(1);
    expect(ask('input "c"\ninput -end\ndelete\nc')).toMatch(/^cThe program halted/);
  });

  test('pauses an endless loop, and a search that then stays where it began', async () => {
    const session = new Session(await load('p.asq', 'loop: one n\nz z loop\n. n:0 one:-1 z:0'));
    const pausedAtOnce = (task) => {
      expect(task.next().done).toBe(false);
      session.pause();
      return complete(task);
    };
    expect(pausedAtOnce(session.continue())).toEqual({ reason: 'paused' });
    complete(session.step(100_000));
    const before = stateOf(session.machine);
    expect(pausedAtOnce(session.lastWrite(session.placeOf('one')))).toBe('paused');
    session.breakpoints.add({ description: '', pcs: [6] });
    expect(pausedAtOnce(session.reverseContinue())).toEqual({ reason: 'paused' });
    expect(stateOf(session.machine)).toEqual(before);
  });

  test('sets a breakpoint by line while the program runs', async () => {
    const session = new Session(await load('p.asq', 'loop: one n\n\nz z loop\n. n:0 one:-1 z:0'));
    const task = session.continue();
    task.next();
    expect(session.breakpoints.setLines('p.asq', [2, 9])).toEqual([3]);
    expect(complete(task).reason).toBe('breakpoint');
    expect(session.line.line).toBe(3);
    session.breakpoints.setLines('p.asq', []);
    expect(session.breakpoints.all).toEqual([]);
  });
});

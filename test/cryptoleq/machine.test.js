import { existsSync, readFileSync } from 'node:fs';
import { modInv } from 'bigint-mod-arith';
import { describe, expect, test } from 'vitest';
import { PrivateKey } from '../../src/cryptoleq/keys.ts';
import { Machine } from '../../src/engine/machine.ts';
import { writeImage } from '../../src/image/write.ts';
import { cryptoleq } from '../../src/machines/builtin/cryptoleq.ts';
import { configure } from '../../src/machines/target.ts';
import { describeFault } from '../../src/program/fault.ts';
import { ENGINES, runImage } from '../support/run.js';
import { seededRandom } from '../support/seeded.js';
import { decryptAll, runSce, sce } from './support.js';

const caseFile = (name) => {
  const url = new URL(`../cases/cryptoleq/${name}`, import.meta.url);
  return existsSync(url) ? readFileSync(url, 'latin1') : '';
};

test.for(JSON.parse(caseFile('keys.json')))("the reference's image $name", (facts) => {
  const input = caseFile(`${facts.name}.in`);
  const image = sce(caseFile(`${facts.name}.sce`));
  const expected = { output: caseFile(`${facts.name}.out`), steps: facts.steps };
  for (const engine of ENGINES) {
    expect(runImage(image, { input, engine })).toMatchObject({
      ...expected,
      stop: { reason: 'halt' },
    });
  }
  if (!facts.plainOutput) return;
  const key = new PrivateKey(...facts.keys.match(/\d+/g).slice(0, 3).map(BigInt));
  expect(decryptAll(key, input)).toEqual(facts.plainInput.map(BigInt));
  expect(decryptAll(key, expected.output)).toEqual(facts.plainOutput.map(BigInt));
});

test.for([
  ['a first cell that is not at 0', '#pragma N=77\n20:23 76 76 7', '', '7 '],
  ['an entry', '#pragma N=77 entry=1\n7 0 -1 -1', '', '7 '],
  ['code in another segment', '#pragma N=77\n5.1:8.1 -1 -1 3.4', '', '3.4 '],
  ['the test vector', '#pragma N=77\n6 7 3 7 -1 -1 57.24 6.15', '', '5.52 '],
  ['X form', '#pragma N=77 io=x cqtype=x\n232 5853 5853 478', '', '478\n'],
  ['X output of a TS image', '#pragma N=77 io=x\n-1 6 3 6 -1 -1 0', '4414', '4414\n'],
  [
    'input in the form of the image',
    '#pragma N=77 cqtype=x\n5853 463 232 463 5853 5853 1',
    '478',
    '6.15 ',
  ],
  ['no sign', '#pragma N=77\n3 -1 -1 (-1)', '', '76 '],
  [
    'a t of N or more, until it is written',
    '#pragma N=77\n9 -1 3 10 9 6 9 -1 -1 104 0',
    '',
    '104 27 ',
  ],
  ['63 is positive', '#pragma N=77\n9 10 6 10 -1 -1 9 -1 -1 0 63', '', '63 '],
  ['64 is negative', '#pragma N=77\n9 10 6 10 -1 -1 9 -1 -1 0 64', '', '0 '],
  ['the target is read after the store', '3 2 2 3', '', ''],
  ['falling through to -1', '#pragma N=77 entry=73\n1 5 73:0 1 9', '', ''],
  ['no target is needed to fall through', '#pragma entry=2\n1 5 0 1 5:1 -1 -1', '', '4 '],
  ['an echoed number', '#pragma N=77\n-1 -1 -1', ' -2.3 ', '75.3\n'],
  ['echoed bytes, to the end', '#pragma io=a\n-1 -1 3 -1 -1 -1', 'x', 'x'],
  ['the end of bytes', '#pragma io=ascii\n-1 6 3 6 -1 -1 9', '', '\0'],
  ['a negative byte', '#pragma io=a\n3 -1 -1 -191', '', 'A'],
  ['large integers', `6 7 3 7 -1 -1 ${2n ** 2000n} 1`, '', `${1n - 2n ** 2000n} `],
  ['segments when N is 0', '9 10 6 10 -1 -1 9 -1 -1 4.2 4.2', '', '0.2 '],
])('%s', ([, image, input, output]) => {
  expect(runSce(image, input)).toMatchObject({ output, stop: { reason: 'halt' } });
});

test.for([
  ['9 0 -1', '', 0, 'the address 9 is not defined by the image'],
  ['#pragma N=77\n0 3.1 -1', '', 0, 'the address 3.1 is not defined by the image'],
  ['3 3 -2 0', '', 1, 'the next address, -2, is not defined by the image'],
  ['0 0', '', 0, 'the address 2 is not defined by the image'],
  ['#pragma N=77\n-1 0 -1', '', 0, 'the input has ended'],
  ['#pragma N=77\n-1 0 -1', '3.6', 0, 'the value 3.6 is not invertible modulo N = 77'],
  ['#pragma N=77\n-1 0 -1', '1.2.3', 0, 'the input "1.2.3" is not a number in TS form'],
  ['#pragma N=77\n-1 0 -1', '9'.repeat(40), 0, 'is out of range for N = 77'],
  ['#pragma N=77\n-1 0 -1', `${'9'.repeat(40)}.5`, 0, 'so it is from another key'],
  ['3 4 -1 1.2 1.3', '', 0, 'as N is 0; for ciphertexts, assemble with `cryptoleq.withKey`'],
  [`3 4 -1 -1 ${2n ** 8191n - 1n}`, '', 0, 'is out of range for N = 0'],
])('fault %#', ([image, input, steps, message]) => {
  const { machine, stop } = runSce(image, input);
  expect([machine.steps, stop.fault?.message]).toEqual([steps, expect.stringContaining(message)]);
  expect(machine.run()).toEqual(stop);
});

test('a fault names the address of its instruction, not the index', () => {
  const image = sce('#pragma N=77\n20.1:9 9 -1');
  const { fault } = runImage(image).stop;
  expect(describeFault({ image, warnings: [] }, fault, 0).message).toContain('at address 20.1:');
});

/** The machine as its description reads, on values in X form. */
function model(N, memory, pc, maxSteps) {
  const square = N * N;
  const [port, boundary] = [1n + N * (N - 1n), 2n ** BigInt((N - 1n).toString(2).length - 1)];
  const next = (x) => (x + N) % square;
  let [steps, output] = [0, ''];
  for (; pc !== port && steps < maxSteps; steps++) {
    const [a, b, third] = [memory.get(pc), memory.get(next(pc)), next(next(pc))];
    if (!memory.has(a) || !(memory.has(b) || b === port)) break;
    let jumps = true;
    if (b === port) output += `${memory.get(a)}\n`;
    else {
      const x = (memory.get(b) * modInv(memory.get(a), square)) % square;
      memory.set(b, x);
      jumps = x <= N || x > N * boundary;
    }
    if (jumps && !memory.has(third)) break;
    pc = jumps ? memory.get(third) : next(third);
  }
  return { steps, output };
}

test.for([
  [7n, 11n],
  [239n, 251n],
  [65537n, 4294967311n],
])('random programs agree with a plain model, for N = %s * %s', ([p, q]) => {
  const N = p * q;
  let total = 0;
  for (let seed = 0; seed < 100; seed++) {
    const random = seededRandom(seed);
    const [code, data] = [random.between(3, 14), random.between(2, 7)];
    const [codeSegment, dataSegment] = [random.pick([0n, 0n, 1n]), random.pick([0n, 2n])];
    const at = (t, s) => 1n + N * BigInt(t) + s;
    const cell = () =>
      random.chance(0.02)
        ? at(random.below(3 * code), codeSegment)
        : at(50 + random.below(data), dataSegment);
    const memory = new Map();
    for (let t = 0; t < 3 * code; t += 3) {
      const isLast = t === 3 * code - 3;
      const [a, target] = [cell(), random.chance(0.8) ? t + 3 : 3 * random.below(code)];
      const b = isLast || random.chance(0.1) ? at(N - 1n, 0n) : random.chance(0.1) ? a : cell();
      [a, b, at(isLast ? 0 : target, codeSegment)].forEach((x, field) =>
        memory.set(at(t + field, codeSegment), x),
      );
    }
    for (let t = 50; t < 50 + data; t++) {
      const s = random.pick([0n, 0n, 1n, 2n, 4n, N - 2n]);
      memory.set(at(t, dataSegment), at(random.pick([0n, 1n, 40n, N - 1n, N / 2n]), s));
    }
    const body = Array.from(memory, ([address, x]) => `${address}:${x}`).join(' ');
    const { machine, steps, output } = runImage(sce(`#pragma N=${N} io=x cqtype=x\n${body}`), {
      maxSteps: 300,
    });
    expect({ steps, output }, `seed ${seed}`).toEqual(model(N, memory, at(0, codeSegment), 300));
    const after = Array.from(memory, ([address, x]) => `${address}:${x}`).join(' ');
    expect(machine.dump().cells).toEqual(sce(`#pragma N=${N} cqtype=x\n${after}`).cells);
    total += steps;
  }
  expect(total).toBeGreaterThan(10_000);
});

describe('from outside', () => {
  const start = () => {
    const printed = [];
    const onOutput = (bytes) => printed.push(Buffer.from(bytes).toString());
    return {
      printed,
      machine: new Machine(sce(caseFile('mul.sce')), { keepInput: true, onOutput }),
    };
  };

  test('it waits for input, and a preview changes nothing', () => {
    const { machine, printed } = start();
    expect([machine.run(), machine.preview().outcome]).toEqual([{ reason: 'input' }, 'input']);
    machine.supplyInput(caseFile('mul.in'));
    for (let stop; stop?.reason !== 'halt';) {
      const { writes, next } = machine.preview();
      for (const { place, previous } of writes) expect(machine.read(place.cell)).toBe(previous);
      stop = machine.step();
      for (const { place, value } of writes) expect(machine.read(place.cell)).toBe(value);
      expect(machine.pc).toBe(next);
    }
    expect([machine.steps, printed]).toEqual([3152, [caseFile('mul.out')]]);
  });

  test('snapshots, breakpoints, watches and counts', () => {
    const { machine, printed } = start();
    machine.supplyInput(caseFile('mul.in'));
    const counts = machine.countExecutions();
    machine.setBreakpoints([9]);
    expect([machine.run().reason, machine.steps]).toEqual(['breakpoint', 3]);
    const snapshot = machine.snapshot();
    machine.setWatches([{ space: 'memory', cell: 163 }]);
    expect([machine.run().reason, machine.steps]).toEqual(['watch', 5]);
    machine.setWatches([]);
    machine.setBreakpoints([]);
    machine.run();
    expect([...counts().values()].reduce((a, b) => a + b)).toBe(3152);
    machine.restore(snapshot);
    machine.run();
    expect([machine.steps, printed]).toEqual([3152, [caseFile('mul.out'), caseFile('mul.out')]]);
  });

  test('a dump keeps addresses and the entry, and memory does not grow', () => {
    const { machine } = runSce('#pragma N=77 entry=9\n1.1:4 9 9:2.1 1.1 -1');
    expect(Buffer.from(writeImage(machine.dump())).toString()).toBe(
      '#pragma N=77 entry=9 id=cryptoleq ver=0.8\n1.1:72 9\n9:2.1 1.1 76\n',
    );
    expect(() => machine.write(5, 1)).toThrow('there is no cell 5');
  });
});

test('another step runs on the same words, within what they offer', () => {
  const imageFor = (step) => ({ ...sce('3 4 0 2 9'), target: configure({ ...cryptoleq, step }) });
  const printsDifference = imageFor((m) => {
    m.output(m.subtract(m.load(m.operand(0)), m.load(m.operand(1))));
    m.halt();
  });
  expect(runImage(printsDifference).output).toBe('-7 ');
  expect(() => new Machine(imageFor((m) => m.output(m.xor(1, 2))))).toThrow('cannot use xor');
});

// Random operands seldom form an adder or an interpreter, so these programs are built to have them.
import { expect, onTestFinished, test, vi } from 'vitest';
import { assemble } from '../../src/assembler/assemble.ts';
import { Bundles } from '../../src/engine/jit/control/bundles.ts';
import { machines } from '../../src/machines/registry.ts';
import { hasLibrary } from '../../src/program/compare.ts';
import { seededRandom } from '../support/seeded.js';
import { expectSameAsInterpreter, TIERS } from './support.js';

const ROUNDS = Number(process.env.OISC_PROGRAMS ?? 0) / 100 || 1;
const FIRST_SEED = Number(process.env.OISC_SEED ?? 0);
const seeds = (count) =>
  Array.from({ length: Math.ceil(count * ROUNDS) }, (_, at) => FIRST_SEED + at);
const slicesOf = (random, steps) =>
  Array.from({ length: 3 }, () => random.between(steps / 4, steps));

const JITS = [TIERS['jit at first sight'], TIERS['jit from a profile']];

/** Holds both kinds of JIT against the interpreter, and returns the fewer steps that one of them compiled. */
const compiledSteps = (image, slices, options) =>
  Math.min(
    ...JITS.map(
      (tier) => expectSameAsInterpreter(image, slices, { ...options, tier }).compiledSteps,
    ),
  );

/** Each column looks its result and its carry up in random tables of x, y and the last carry. */
function randomCircuit(random, wordSize) {
  const cell = () => random.pick(['a', 'b', 'c']);
  const table = () => random.pick([0x96, 0xe8, 0xd4, 0x8e, 0xa0, 0xf6, random.below(256)]);
  const stage = (at) => {
    const [first, step] = random.chance(0.8) ? [0, 1] : [wordSize - 1, -1];
    const index = (skew) => `((${first} + ${step} * i + ${skew}) & w)`;
    const skew = () => random.pick([0, 0, 0, 1, random.below(wordSize)]);
    const inputs = [`${cell()}'${index(skew())}`, `${cell()}'${index(skew())}`, 'carry'];
    const patch = (word) => inputs.map((input, bit) => `${input} ${word}'${bit}`).join('\n');
    return `.rep i ${wordSize === 16 ? 16 : random.pick([wordSize, wordSize, 9])}
      ${patch('result')}
      ${patch('onward')}
      result: tables'${at * 16} ${cell()}'${index(0)}
      onward: tables'${at * 16 + 8} carry
      .endrep`;
  };
  const stages = random.between(1, 4);
  const bytes = Array.from({ length: (stages * 2 * 8) / 8 + 8 }, table);
  const words = Array.from({ length: Math.floor((bytes.length * 8) / wordSize) }, (_, word) =>
    bytes
      .slice((word * wordSize) / 8, ((word + 1) * wordSize) / 8)
      .reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
  return `again: .rollL b
    ${Array.from({ length: stages }, (_, at) => stage(at)).join('\n')}
    carry -1 again
    .word a:${random.below(2 ** 15)} b:-${random.below(2 ** 15)} c:${random.below(2 ** 15)} carry:0
    tables: .word ${words.join(' ')}`;
}

test('circuits of table look-ups give the same bits as in the interpreter', () => {
  let compiled = 0;
  for (const seed of seeds(30)) {
    const random = seededRandom(seed);
    const wordSize = random.pick([16, 32, 32, 64]);
    const { image } = assemble(randomCircuit(random, wordSize), { portable: true, wordSize });
    compiled += compiledSteps(image, slicesOf(random, 8000), { context: `seed ${seed}` });
  }
  expect(compiled).toBeGreaterThan(seeds(30).length * 6000);
}, 0);

function randomLibraryProgram(random) {
  const cell = () => random.pick(['a', 'b', 'c']);
  const source = () => random.pick([cell(), cell(), `=${random.below(2000) - 1000}`]);
  const lines = Array.from({ length: 7 }, (_, at) => {
    const statement = random.pick([
      () => `.${random.pick(['add', 'sub', 'xor', 'add'])} ${source()} ${cell()} ${cell()}`,
      () => `.${random.pick(['inc', 'dec', 'neg', 'shiftL', 'rollR'])} ${cell()}`,
      () =>
        `.${random.pick(['iflt', 'ifeq', 'ifltu'])} ${cell()} ${source()} l${at + 1} l${random.between(at + 1, 8)}`,
      () =>
        `.${random.pick(['ifzero', 'ifneg'])} ${cell()} l${random.between(at + 1, 8)} l${at + 1}`,
      () => random.pick([`.toref ${cell()} p`, `.deref p ${cell()}`, `.copy =${cell()} p`]),
      () =>
        random.pick([
          `.mul ${cell()} =${random.below(50)} ${cell()}`,
          `.out ${cell()}`,
          `.getc ${cell()}`,
        ]),
    ]);
    return `l${at}: ${statement()}`;
  });
  return `${lines.join('\n')}
    l7: .add a =40503 a
    .jump l0
    .word a:${random.below(2 ** 31)} b:-${random.below(2 ** 31)} c:1 spare:0 p:spare`;
}

test.for(machines.filter(hasLibrary))(
  'library code on $name runs as in the interpreter',
  { timeout: 0 },
  ({ name }) => {
    let compiled = 0;
    for (const seed of seeds(2)) {
      const random = seededRandom(seed * 100 + name.length);
      const { image } = assemble(randomLibraryProgram(random), { machine: name, portable: true });
      const steps = image.target.addressing === 'bit' ? 40_000 : 10_000;
      compiled += compiledSteps(image, slicesOf(random, steps), {
        input: 'some input',
        context: `seed ${seed}`,
      });
    }
    expect(compiled).toBeGreaterThan(5000);
  },
);

/** A row of stages holds x in its operands. The program reads and writes them by name and by pointer. */
function randomRow(random, wordSize) {
  const stages = random.pick([9, 12, wordSize, wordSize + 3]);
  const stage = () => `(row + ${random.below(stages)} * 6 * ${wordSize})`;
  const meddling = random.pick([
    () => `ZERO carry`,
    () => `.copy =${stage()} p\n.deref p b`,
    () => `b'0 ${stage()}'${random.below(5)}`,
    () => `.copy ${stage()} b`,
  ]);
  return `again: .rollL b
    .rep i ${stages}
      b'(i & w) (row + i * 6 * ${wordSize})'1
    .endrep
    row:
    .rep i ${stages}
      look: =${random.below(2 ** 15)} next'${random.pick([0, 0, 2])} onward
      onward: carry look'0 (i == ${stages - 1} ? out : next)
      next:
    .endrep
    0 0 0
    out: ${stage()}'0 carry
    ${stage()}'2 b'3
    carry -1
    .dec patience
    .ifzero patience meddle again
    meddle: ${meddling()}
    .copy =7 patience
    .jump again
    .word b:${random.below(2 ** 15)} carry:1 patience:9 p:0`;
}

test('a number that is spread over a row of operands stays exact, whatever else touches them', () => {
  const bundle = vi.spyOn(Bundles.prototype, 'create');
  const dissolve = vi.spyOn(Bundles.prototype, 'dissolve');
  onTestFinished(() => vi.restoreAllMocks());
  for (const seed of seeds(12)) {
    const random = seededRandom(seed);
    const wordSize = random.pick([16, 32, 32, 64]);
    const { image } = assemble(randomRow(random, wordSize), { portable: true, wordSize });
    compiledSteps(image, slicesOf(random, 8000), { context: `seed ${seed}` });
  }
  expect(bundle).toHaveBeenCalled();
  expect(dissolve).toHaveBeenCalled();
}, 0);

/** Threaded code. Each pass counts, and rewrites one entry of the thread through a pointer. */
const THREADED = `
next:    .deref ip word
         .next ip
         .jumpto word
count:   .inc total
         .jump next
triple:  .add total total word
         .add word total total
         .jump next
rewrite: .dec patience
         .ifzero patience now next
now:     .toref =triple target
         .copy =700 patience
         .next target
         .ifeq target =last rewind next
rewind:  .copy =thread target
         .jump next
loop:    .copy =thread ip
         .out total
         .jump next
thread:  .word count count count last:rewrite loop
         .word ip:thread target:thread word:0 total:0 patience:9000`;

test.for(['subleq', 'bitbitjump', 'move'])(
  'an interpreter on %s may rewrite the program that it runs',
  (machine) => {
    const { image } = assemble(THREADED.replace('9000', '30'), { machine, portable: true });
    const steps = machine === 'bitbitjump' ? 400_000 : 40_000;
    const compiled = compiledSteps(image, [steps, steps + 1, 7, steps]);
    expect(compiled).toBeGreaterThan(steps * 2);
  },
);

test('auto hands a long run over to compiled code, and stays exact', () => {
  const { image } = assemble(THREADED.replace('.out total', ''), {
    machine: 'subleq',
    portable: true,
  });
  const slices = [1_000_000, 5_000_001, 3, 30_000_000];
  expect(expectSameAsInterpreter(image, slices, { tier: {} }).compiledSteps).toBeGreaterThan(0);
});

test.for([16, 64])('a flood of output from compiled code arrives whole at %i bits', (wordSize) => {
  const source = 'again: .out n\n.out =45\n.inc n\n.jump again\n.word n:0';
  const { image } = assemble(source, { machine: 'subleq', portable: true, wordSize });
  expect(compiledSteps(image, [150_001])).toBeGreaterThan(140_000);
});

test('auto compiles nothing for a short run', () => {
  const { image } = assemble(THREADED, { machine: 'subleq', portable: true });
  expect(expectSameAsInterpreter(image, [100_000], { tier: {} }).tracesMade).toBe(0);
});

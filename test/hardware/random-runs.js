// Chooses random runs for a core. A simulation costs as much as dozens of interpreted runs, and most
// random programs soon fault or go round in circles. So many are interpreted, each step is classed
// by what it did, and only the runs that show the most kinds of step are simulated.
import { imageOf } from '../../src/image/image.ts';
import { cellOfPc, configure, wordSizesOf } from '../../src/machines/target.ts';
import { models, randomImage } from '../support/random-programs.js';
import { seededRandom } from '../support/seeded.js';
import { scout } from './simulation.js';

const CANDIDATES = 80;
const MOST_CHOSEN = 8;
const MAX_STEPS = 60;

/** The cores that are tried for each machine. OISC_CORES and OISC_SEED give a longer batch, or another. */
export const SEEDS = Array.from(
  { length: Number(process.env.OISC_CORES ?? 2) },
  (_, at) => Number(process.env.OISC_SEED ?? 0) + at,
);

export function hasFixedWords(definition) {
  return wordSizesOf(definition).some(Number.isFinite);
}

/** Seed 0 has the machine's default options. */
function randomTarget(definition, random, seed) {
  const options = Object.entries(definition.options ?? {}).map(([name, { choices }]) => [
    name,
    seed === 0 ? choices[0] : random.pick(choices),
  ]);
  const wordSize = random.pick(wordSizesOf(definition).filter(Number.isFinite));
  return configure(definition, { wordSize, options: Object.fromEntries(options) });
}

/** Makes an early instruction name its own last operand, which shows whether that is read before the write. */
function aimAtItself(cells, target, random) {
  const { definition, cellsPerInstruction, cellsPerWord, addressesPerCell } = target;
  if (definition.packedOperandBits || definition.dataCells) return;
  const start = random.below(3) * cellsPerInstruction;
  const index = random.below(Math.max(1, definition.operands.length - 1));
  const from = definition.operands[index].relative ? 0 : start;
  // A lower bit of a jump's target would only make it a fault.
  const bit = addressesPerCell > 1 ? Math.log2(addressesPerCell) + random.below(3) : 0;
  const address = (from + cellsPerInstruction - 1) * addressesPerCell + bit;
  cells[start + (index + 1) * cellsPerWord - 1] =
    typeof cells[0] === 'bigint' ? BigInt(address) : address;
}

/** The kinds of step that a run takes. Its last few do not count, as a wrong one might not show. */
function kindsOfStep(run) {
  const { target, cells } = run.image;
  const size = target.cellsPerInstruction;
  const steps = [];
  let [events, written, isBusy] = [[], [], true];
  const { halts } = scout(run, {
    read: (_place, value) => (isBusy &&= value !== 0n),
    input: (value) => events.push(value < 0n ? 'end' : 'input'),
    output: () => events.push('output'),
    write({ space, cell }, value, previous) {
      if (space === 'memory' && value !== previous) written.push(cell);
      if (space === 'memory' || target.definition.dataCells) events.push(Math.sign(Number(value)));
    },
    step(pc, next) {
      const [from, to] = [cellOfPc(target, pc), cellOfPc(target, next)];
      const own = written.map((cell) => cell - from).filter((at) => at >= 0 && at < size);
      const flow = `${to === from + size ? 'on' : 'jumps'} ${to < cells.length ? 'inside' : 'outside'}`;
      const ports = Array.from(cells.slice(from, from + size), (cell, at) =>
        cell < 0 && cell >= -16
          ? `operand ${at} is ${cell}, ${isBusy ? 'on numbers' : 'on zeros'}`
          : '',
      );
      steps.push([`${events.join()} changes ${own.join()} ${flow}`, ...ports]);
      [events, written, isBusy] = [[], [], true];
    },
  });
  return new Set(
    halts ? [...steps.flat(), `halt after ${steps.at(-1)?.[0]}`] : steps.slice(0, -2).flat(),
  );
}

/** Some runs for one core, with a random word size, options and RAM. */
export function randomRuns(definition, seed) {
  const random = seededRandom(seed);
  const model = models.find(({ machine }) => machine === definition.name) ?? {};
  const target = randomTarget(definition, random, seed);
  const reachable = 2 ** target.arithmeticBits / target.addressesPerCell;
  const length = Math.min(reachable, random.pick([12, 16]) * target.cellsPerInstruction);
  const memory = Math.min(reachable, random.pick([length, length + 9, 256, 256]));
  const entryOf = ({ image }) => definition.entry?.((cell) => Number(image.cells[cell] ?? 0));

  const all = Array.from({ length: CANDIDATES }, () => {
    // Rare things, such as ports, are made common, and the more so the more of them there are.
    const boost = random.pick(model.specials?.length > 4 ? [6, 10] : [2, 4]);
    const eager = { ...random, chance: (odds) => random.chance(odds < 0.1 ? boost * odds : odds) };
    const { cells } = randomImage(model, target, eager);
    if (random.chance(0.3)) aimAtItself(cells, target, random);
    const image = imageOf(
      target,
      Array.from({ length }, (_, at) => cells[at] ?? 0),
    );
    const input = Uint8Array.from({ length: random.below(3) }, () =>
      random.pick([0, 255, random.below(256)]),
    );
    const run = { image, memory, input, maxSteps: MAX_STEPS, stall: random.below(1000) };
    return { ...run, kinds: kindsOfStep(run) };
  });

  const chosen = [];
  const seen = new Set();
  const news = ({ kinds }) => [...kinds].filter((kind) => !seen.has(kind)).length;
  while (chosen.length < MOST_CHOSEN) {
    const fitting = all.filter((run) => entryOf(run) === entryOf(chosen[0] ?? run));
    const best = fitting.reduce((a, b) => (news(b) > news(a) ? b : a));
    if (chosen.length > 0 && news(best) === 0) break;
    chosen.push(best);
    for (const kind of best.kinds) seen.add(kind);
  }
  return chosen;
}

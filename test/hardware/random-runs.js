import { imageOf } from '../../src/image/image.ts';
import { canBuildInHardware } from '../../src/hardware/project.ts';
import { configure, wordSizesOf } from '../../src/machines/target.ts';
import { randomImage } from '../support/random-programs.js';
import { seededRandom } from '../support/seeded.js';
import { interpret } from './simulation.js';

const MAX_STEPS = 300;
/** A simulation costs as much as hundreds of interpreted runs, so only the liveliest gets one. */
const CANDIDATES = 12;

function randomTarget(definition, random) {
  const options = Object.entries(definition.options ?? {}).map(([name, { choices }]) => [
    name,
    random.chance(0.4) ? choices[0] : random.pick(choices),
  ]);
  const wordSize = random.pick(wordSizesOf(definition).filter(Number.isFinite));
  return configure(definition, { wordSize, options: Object.fromEntries(options) });
}

function candidate(model, target, random) {
  const made = randomImage(model, target, random);
  const reachable = 2 ** target.arithmeticBits / target.addressesPerCell;
  const size = made.cells.length;
  const memory = Math.min(reachable, Math.max(size, random.pick([size, size + 9, 256, 1024])));
  // Cutting the image short makes it end in the middle of its code.
  const length = random.pick([size, size, Math.ceil(size / 2), memory]);
  const image = imageOf(
    target,
    Array.from({ length }, (_, at) => made.cells[at] ?? 0),
  );
  const input = Uint8Array.from({ length: random.below(5) }, () =>
    random.pick([0, 255, random.below(256)]),
  );
  return { image, memory, input, maxSteps: MAX_STEPS, stall: random.below(1000) };
}

/** How much a run shows: the cells that it changed, what it printed, and that it halted. */
function liveliness(run) {
  const { cells, output, halts, steps } = interpret(run.image, run);
  const { cellBits } = run.image.target;
  const changed = cells.filter(
    (cell, at) => cell !== BigInt.asUintN(cellBits, BigInt(run.image.cells[at] ?? 0)),
  );
  return changed.length + 3 * new Set(output).size + 3 * Number(halts) + Math.min(steps, 40) / 8;
}

/** A random word size, options, RAM, program and input. `model` says which addresses are special. */
export function randomRun(definition, model, seed) {
  const random = seededRandom(seed);
  const target = randomTarget(definition, random);
  const runs = Array.from({ length: CANDIDATES }, () => candidate(model, target, random));
  const scores = runs.map(liveliness);
  return runs[scores.indexOf(Math.max(...scores))];
}

export function hasFixedWords(definition) {
  return wordSizesOf(definition).some((wordSize) => canBuildInHardware({ wordSize }));
}

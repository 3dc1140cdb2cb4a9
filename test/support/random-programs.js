// Random self-modifying programs, and the comparison of every engine with a machine's model.
import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';
import { imageOf } from '../../src/image/image.ts';
import { findMachine } from '../../src/machines/registry.ts';
import { configure, pcOfCell, wordSizesOf } from '../../src/machines/target.ts';
import { TIERS } from '../engine/support.js';
import { runModel } from './model.js';
import { seededRandom } from './seeded.js';

const MEMORY_LIMIT = 20_000;
const DATA_CELLS_USED = 8;

const folder = new URL('../models/', import.meta.url);
export const models = await Promise.all(
  readdirSync(folder).map(async (file) => (await import(new URL(file, folder).href)).default),
);

export function randomTarget(model, random) {
  const definition = findMachine(model.machine);
  const options = Object.entries(definition.options ?? {}).map(([name, { choices }]) => [
    name,
    random.pick(choices),
  ]);
  const wordSize = random.pick(wordSizesOf(definition));
  return configure(definition, { wordSize, options: Object.fromEntries(options) });
}

/** Mostly sound operands, so that a program lives long enough to loop and to rewrite itself. */
export function randomImage(model, target, random) {
  const { definition, wordSize, addressesPerCell, cellsPerInstruction, cellsPerWord } = target;
  const { operands, packedOperandBits } = definition;
  const room = Math.floor(
    2 ** (Math.min(wordSize, 16) - 1) / addressesPerCell / cellsPerInstruction,
  );
  const total = Math.max(2, Math.min(room, random.pick([4, 8, 16, 40])));
  const instructions = Math.ceil(total * 0.7);
  const [codeEnd, end] = [instructions, total].map((count) => count * cellsPerInstruction);
  const wildness = random.pick([0, 0.01, 0.05]);
  const selfModification = random.pick([0.03, 0.15, 0.5]);
  const jumpiness = random.pick([0.1, 0.4]);
  const specials = [-1, ...(model.specials ?? [])];
  const entry = Math.ceil((model.reservedCells ?? 0) / cellsPerInstruction);
  const anyInstruction = () =>
    pcOfCell(target, random.between(entry, instructions) * cellsPerInstruction);

  // Low bits of an operand move an address a little; the next few move a jump to another word.
  const bit = () =>
    random.chance(0.8)
      ? random.below(Math.log2(addressesPerCell) + 3)
      : random.below(addressesPerCell);
  function address() {
    if (random.chance(0.06)) return random.pick(specials);
    if (definition.dataCells) return random.below(DATA_CELLS_USED);
    const cell = random.chance(selfModification)
      ? random.below(codeEnd)
      : random.between(codeEnd, end);
    return cell * addressesPerCell + (addressesPerCell > 1 ? bit() : 0);
  }
  function operand({ role, relative }, index) {
    const pc = pcOfCell(target, index * cellsPerInstruction);
    const isLast = index === instructions - 1;
    let value = random.below(5) - 2;
    if (random.chance(wildness))
      value = random.pick([...specials, -2, random.below(40_000), random.below(2 ** 31)]);
    else if (role === 'address') value = address();
    else if (role === 'target') {
      value =
        isLast || random.chance(jumpiness)
          ? anyInstruction()
          : pcOfCell(target, (index + 1) * cellsPerInstruction);
    }
    return BigInt(relative && value >= 0 ? value - pc : value);
  }
  const datum = () =>
    BigInt(
      random.pick([
        0,
        0,
        1,
        -1,
        random.below(7) - 3,
        address(),
        anyInstruction(),
        random.below(2 ** 32),
      ]),
    );

  const words = [];
  for (let index = 0; index < instructions; index++) {
    const values = operands.map((each) => operand(each, index));
    if (!packedOperandBits) words.push(...values);
    else {
      const fields = values.map(
        (value, at) => BigInt.asUintN(packedOperandBits, value) << BigInt(at * packedOperandBits),
      );
      words.push(fields.reduce((word, field) => word | field));
    }
  }
  while (words.length * cellsPerWord < end) words.push(datum());
  const cells = words.flatMap((word) =>
    Array.from({ length: cellsPerWord }, (_, at) => word >> BigInt(8 * (cellsPerWord - 1 - at))),
  );
  model.prepare?.(cells, random, target);
  return imageOf(target, cells);
}

function runTier(image, tier, input, slices) {
  const { dataCells, registers = [] } = image.target.definition;
  const output = [];
  const onOutput = (bytes) => output.push(...bytes);
  const machine = new Machine(image, {
    ...tier,
    input,
    io: 'bytes',
    onOutput,
    memoryLimit: MEMORY_LIMIT,
  });
  let reason = 'limit';
  for (const steps of slices) if (reason === 'limit') reason = machine.run(steps).reason;
  return {
    reason,
    steps: machine.steps,
    output,
    memory: Array.from(machine.dump().cells, BigInt),
    data: dataCells
      ? Array.from({ length: DATA_CELLS_USED }, (_, cell) => machine.readData(cell))
      : [],
    registers: Object.fromEntries(registers.map((name) => [name, machine.register(name)])),
  };
}

/** Checks one program, and returns the steps that it took. */
export function checkRandomProgram(model, seed) {
  const random = seededRandom(seed);
  const target = randomTarget(model, random);
  const image = randomImage(model, target, random);
  const input = Uint8Array.from({ length: random.below(6) }, () =>
    random.pick([0, 255, random.below(256)]),
  );
  const slices = Array.from({ length: random.between(1, 4) }, () =>
    random.below(random.pick([20, 300, 1500])),
  );
  const maxSteps = slices.reduce((sum, steps) => sum + steps);

  const expected = runModel(model, image, { input, maxSteps, memoryLimit: MEMORY_LIMIT });
  expected.data = Array.from(
    { length: target.definition.dataCells ? DATA_CELLS_USED : 0 },
    (_, cell) => expected.data[cell] ?? 0n,
  );
  for (const [name, tier] of Object.entries(TIERS)) {
    const context = `${model.machine}, seed ${seed}, ${target.wordSize} bits, ${name}`;
    expect(runTier(image, tier, input, slices), context).toEqual(expected);
  }
  return expected.steps;
}

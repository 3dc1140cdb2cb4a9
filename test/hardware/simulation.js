// Runs an image in the interpreter and on its generated core, in Icarus Verilog. A `run` is an image
// with its `memory` in cells, its `input`, its `maxSteps`, and a seed for stalls if it wants any.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';
import { verilogProject } from '../../src/hardware/project.ts';
import { cellOfPc } from '../../src/machines/target.ts';

const DATA_CELLS_WATCHED = 8;

/** Writes a project to a new folder, and gives a way to run programs there. */
export function folderFor(image, memory) {
  const folder = mkdtempSync(join(inject('scratch'), 'verilog-'));
  const path = (name) => join(folder, name);
  for (const [name, text] of verilogProject(image.target, { image, memory }).files) {
    writeFileSync(path(name), text);
  }
  const options = { cwd: folder, encoding: 'latin1', stdio: 'pipe', timeout: 150_000 };
  return { run: (program, ...args) => execFileSync(program, args, options), path };
}

/** A digit for every four bits of each cell, as `$readmemh` and `$writememh` have them. */
function inHexadecimal(cells, { cellBits }) {
  return Array.from(cells, (cell) =>
    BigInt.asUintN(cellBits, BigInt(cell))
      .toString(16)
      .padStart(cellBits / 4, '0'),
  );
}

function start({ image, memory, input }, onOutput) {
  return new Machine(image, {
    engine: 'interpreter',
    io: 'bytes',
    input,
    onOutput,
    memoryLimit: memory,
  });
}

/**
 * How far a run can be compared. It ends before any step that hardware is free to take differently:
 * a fault, or an instruction that hangs over the end of the RAM.
 */
export function scout(run, observer) {
  const { image, memory, maxSteps } = run;
  const { target } = image;
  const length = target.cellsPerInstruction + Number(target.rules.unalignedJumps);
  const machine = start(run);
  machine.observe(observer);
  const overhangs = (cell = cellOfPc(target, machine.pc)) =>
    cell < memory && cell + length > memory;
  let reason = 'limit';
  while (reason === 'limit' && machine.steps < maxSteps && !overhangs())
    ({ reason } = machine.step());
  return { halts: reason === 'halt' && !overhangs(), steps: machine.steps };
}

/** What the core keeps outside the RAM: for each, its name there and a way to read it from a machine. */
function insidesOf({ definition }, core) {
  const registers = Array.from(
    core.matchAll(/ (\w+); +\/\/ the machine's register (.*)/g),
    ([, signal, name]) => ({
      signal,
      read: (machine) => machine.register(name),
    }),
  );
  const cells = core.includes('data_store')
    ? Math.min(definition.dataCells, DATA_CELLS_WATCHED)
    : 0;
  const data = Array.from({ length: cells }, (_, cell) => ({
    signal: `data_store[${cell}]`,
    read: (machine) => machine.readData(cell),
  }));
  return [...registers, ...data];
}

/** A second top module, which prints those after each step. */
function probeFor(insides) {
  const values = insides.map(({ signal }) => `, testbench.core.${signal}`).join('');
  const print = `#1 $display("inside${' %0d'.repeat(insides.length)}"${values});`;
  return `module probe; always @(posedge testbench.clk) if (testbench.step_done && !testbench.reset) ${print} endmodule`;
}

function interpret(run, insides) {
  const { target } = run.image;
  const { halts, steps } = scout(run);
  // A step that faults may have done half of its work, so this takes only the whole ones.
  const [output, trace] = [[], []];
  const machine = start(run, (bytes) => output.push(...bytes));
  while (machine.steps < steps) {
    machine.step();
    trace.push(
      ['inside', ...insides.map(({ read }) => BigInt.asUintN(target.cellBits, read(machine)))].join(
        ' ',
      ),
    );
  }
  const cells = inHexadecimal(machine.readCells(0, run.memory), target);
  return { halts, steps, output, trace, cells: cells.join(' ') };
}

/** A run that should halt is given room to go on, in case it does not. */
function simulate({ run, path }, { input, stall }, expected) {
  writeFileSync(path('in'), input);
  const limit = `+max-steps=${expected.steps + Number(expected.halts)}`;
  const stalls = stall === undefined ? [] : [`+stall=${stall}`];
  const printed = run(
    'vvp',
    '-n',
    'sim',
    '+input=in',
    '+output=out',
    '+dump=dump',
    limit,
    ...stalls,
  );
  const got = {
    halts: expected.halts && !printed.includes('stopped'),
    steps: Number(/^steps (\d+)$/m.exec(printed)[1]),
    output: [...readFileSync(path('out'))],
    trace: printed.match(/^inside.*/gm) ?? [],
    cells: readFileSync(path('dump'), 'latin1')
      .match(/^[\da-fx]+$/gim)
      .join(' '),
  };
  return { expected, got, cycles: Number(/^cycles (\d+)$/m.exec(printed)[1]) };
}

/**
 * For each run, an `expected` and a `got` that are equal if the core is right. They share the core
 * of the first, so their images must be as long as its image, and start at the same place.
 */
export function runOnBoth(runs) {
  const folder = folderFor(runs[0].image, runs[0].memory);
  const insides = insidesOf(runs[0].image.target, readFileSync(folder.path('core.v'), 'utf8'));
  writeFileSync(folder.path('probe.v'), probeFor(insides));
  folder.run('iverilog', '-g2005', '-o', 'sim', 'testbench.v', 'core.v', 'ram.v', 'probe.v');
  return runs.map((run, at) => {
    const { cells, target } = run.image;
    const padded = () => Array.from({ length: run.memory }, (_, cell) => cells[cell] ?? 0);
    if (at > 0) writeFileSync(folder.path('image.hex'), inHexadecimal(padded(), target).join('\n'));
    return simulate(folder, run, interpret(run, insides));
  });
}

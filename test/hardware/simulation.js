// Runs one image in the interpreter and on its generated core, in Icarus Verilog.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { Machine } from '../../src/engine/machine.ts';
import { verilogProject } from '../../src/hardware/project.ts';
import { cellOfPc } from '../../src/machines/target.ts';

/** Writes a project to a new folder. */
export function folderFor(image, memory) {
  const folder = mkdtempSync(join(inject('scratch'), 'verilog-'));
  for (const [name, text] of verilogProject(image.target, { image, memory }).files) {
    writeFileSync(join(folder, name), text);
  }
  const run = (program, ...args) =>
    execFileSync(program, args, {
      cwd: folder,
      encoding: 'latin1',
      stdio: 'pipe',
      timeout: 150_000,
    });
  return { run, path: (name) => join(folder, name) };
}

/**
 * What the core must do. The run ends before any step that hardware is free to take differently:
 * a fault, or an instruction that hangs over the end of the RAM.
 */
export function interpret(image, { memory, input, maxSteps }) {
  const { target } = image;
  const overhang = target.cellsPerInstruction + Number(target.rules.unalignedJumps);
  const start = (onOutput) =>
    new Machine(image, {
      engine: 'interpreter',
      io: 'bytes',
      input,
      onOutput,
      memoryLimit: memory,
    });

  const scout = start();
  let stop = { reason: 'limit' };
  while (stop.reason === 'limit' && scout.steps < maxSteps) {
    const cell = cellOfPc(target, scout.pc);
    if (cell < memory && cell + overhang > memory) break;
    stop = scout.step();
  }
  // A step that faults may have done half of its work, so this takes only the whole ones.
  const output = [];
  const machine = start((bytes) => output.push(...bytes));
  machine.run(scout.steps);
  const cells = Array.from(machine.readCells(0, memory), (cell) =>
    BigInt.asUintN(target.cellBits, BigInt(cell)),
  );
  return { halts: stop.reason === 'halt', steps: machine.steps, output, cells };
}

/** The same run on the core. One that should halt is given room to go on, in case it does not. */
export function simulate(image, expected, { memory, input, stall }) {
  const { run, path } = folderFor(image, memory);
  writeFileSync(path('in'), input);
  run('iverilog', '-g2005', '-s', 'testbench', '-o', 'sim', 'testbench.v', 'core.v', 'ram.v');
  const printed = run(
    'vvp',
    '-n',
    'sim',
    '+input=in',
    '+output=out',
    '+dump=dump',
    `+max-steps=${expected.steps + Number(expected.halts)}`,
    ...(stall === undefined ? [] : [`+stall=${stall}`]),
  );
  const words = readFileSync(path('dump'), 'latin1').match(/^[\da-fx]+$/gim);
  return {
    halts: expected.halts && !printed.includes('stopped'),
    steps: Number(/^steps (\d+)$/m.exec(printed)[1]),
    output: [...readFileSync(path('out'))],
    cells: words.map((word) => (/x/i.test(word) ? word : BigInt(`0x${word}`))),
    cycles: Number(/^cycles (\d+)$/m.exec(printed)[1]),
  };
}

/** Both runs, in a form that is equal if the core is right. */
export function runBoth(image, options) {
  const expected = interpret(image, options);
  const { cycles, ...got } = simulate(image, expected, options);
  return { expected, got, cycles };
}

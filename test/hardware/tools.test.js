// What other people's tools make of the generated files.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadForHardware, targetForHardware } from '../../src/hardware/load.ts';
import { SYSTEM_SOURCES } from '../../src/hardware/readme.ts';
import { imageOf } from '../../src/image/image.ts';
import { machines } from '../../src/machines/registry.ts';
import { lacks } from '../support/tools.js';
import { hasFixedWords } from './random-runs.js';
import { folderFor } from './simulation.js';

const zeros = (options, cells) => imageOf(targetForHardware(options), new Int32Array(cells));

describe.skipIf(lacks('verilator'))("Verilator's lint, with every warning on", () => {
  test.each(machines.filter(hasFixedWords))('finds nothing in the system of $name', ({ name }) => {
    const { run } = folderFor(zeros({ machine: name }, 100), 256);
    const flags = ['--lint-only', '-Wall', '--default-language', '1364-2005'];
    expect(run('verilator', ...flags, ...SYSTEM_SOURCES)).not.toMatch(/%Warning|%Error/);
  });
});

describe.skipIf(lacks('yosys'))('in synth_ice40, with 8,192 words', () => {
  test.each([
    [{ machine: 'subleq', wordSize: 16, options: { input: 'store' } }, 150],
    [{ machine: 'bitbitjump', wordSize: 32 }, 180],
  ])('%j takes at most %i LUTs', (options, most) => {
    const log = folderFor(zeros(options, 8192), 8192).run(
      'yosys',
      '-p',
      'synth_ice40 -top core',
      'core.v',
    );
    const luts = Number(log.match(/(?<=^ +SB_LUT4 +)\d+$/gm).at(-1));
    expect(luts).toBeGreaterThan(50);
    expect(luts).toBeLessThanOrEqual(most);
  });
});

describe.skipIf(lacks('iverilog', 'vvp'))('over the serial lines', () => {
  const ECHO = 'again: .getc c\n.out c\n.ifeq c =10 -1 again\n.word c:0';

  test.each(['subleq', 'bitbitjump'])('the system of %s echoes what is typed', async (machine) => {
    const { image } = await loadForHardware([{ name: 'echo.oisc', content: ECHO }], {
      machine,
      wordSize: 32,
    });
    const { run, path } = folderFor(image);
    const typed = Buffer.from('U\0\xff\x81\n', 'latin1');
    writeFileSync(path('in'), typed);
    run(
      'iverilog',
      '-g2005',
      '-s',
      'system_testbench',
      '-o',
      'sim',
      'system_testbench.v',
      ...SYSTEM_SOURCES,
    );
    expect(run('vvp', '-n', 'sim', '+input=in', '+output=out', '+max-cycles=60000')).toBe(
      'halted\n',
    );
    expect(readFileSync(path('out'))).toEqual(typed);
  });
});

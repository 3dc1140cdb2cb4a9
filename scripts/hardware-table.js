// Prints the table of docs/hardware.md: the size, clock and cycles a step of each machine's core.
//
//   npm run hardware-table [-- MACHINE...]
//   npm run hardware-table -- --netlist     takes one system to a bitstream, and simulates the result
//
// It needs yosys, nextpnr-ice40, icestorm and Icarus Verilog, and runs one job at a time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
const SEEDS = [1, 2, 3];
const MAX_STEPS = 3000;
/** The RAM for which a core's LUTs are counted, and the one with which its clock is found. */
const COUNTED_CELLS = 8192;
const TIMED_CELLS = 2048;
/** Half the block RAM of an HX8K, which leaves the rest for a data store. */
const HALF_THE_RAM_BITS = 2 ** 16;
const SYSTEM = 'system.v core.v ram.v uart_receiver.v uart_sender.v';
const PLACE = '--hx8k --package ct256 --pcf pins.pcf --json system.json';

/** A machine, its word size, the example whose cycles are counted, and any options. */
const CORES = [
  ['subleq', 16, 'primes.oisc', 'input=store'],
  ['subleq', 16, 'primes.oisc'],
  ['subleq', 32, 'primes.oisc'],
  ['muxleq', 16, 'primes.oisc'],
  ['sic1', 8, 'sic1/fibonacci.sic1'],
  ['subleq2', 16, 'primes.oisc'],
  ['subneg', 16, 'primes.oisc'],
  ['subneg4', 16, 'primes.oisc'],
  ['sbnz', 16, 'primes.oisc'],
  ['addleq', 16, 'primes.oisc'],
  ['p1eq', 16, 'p1eq/squares.p1eq'],
  ['djn', 16, 'djn/product.oisc'],
  ['rssb', 16, 'primes.oisc'],
  ['move', 16, 'primes.oisc'],
  ['minsky', 32, 'minsky/gcd.minsky'],
  ['bitbitjump', 16, 'hi.bbj'],
  ['bitbitjump', 32, 'primes.oisc'],
  ['bitbitjump-pc0', 32, 'bitbitjump-pc0/length.oisc'],
  ['bitbitjump-packed', 64, 'primes.oisc'],
  ['bitbitjump-relative', 32, 'primes.oisc'],
  ['path-selector', 16, 'path-selector/successor.prg.txt'],
  ['toga', 16, 'toga/fibonacci.toga'],
  ['toga-enhanced', 32, 'primes.oisc'],
  ['bytebytejump', 32, 'primes.oisc'],
  ['bytepusher', 24, 'bytepusher/ripples.oisc'],
];

const folder = mkdtempSync(join(tmpdir(), 'oisc-hardware-'));
const shell = (line) =>
  execFileSync('sh', ['-c', `(${line}) 2>&1`], {
    cwd: folder,
    encoding: 'latin1',
    maxBuffer: 2 ** 28,
  });
const lastNumber = (text, pattern) => Number([...text.matchAll(pattern)].at(-1)?.[1]);

function generate(flags, example) {
  const file = example ? [join(ROOT, 'examples', example)] : [];
  const command = [
    join(ROOT, 'dist/oisc.cjs'),
    'verilog',
    ...file,
    ...flags.split(' '),
    '-o',
    folder,
  ];
  execFileSync(process.execPath, command, { stdio: 'pipe' });
}

function size(flags, cells) {
  generate(`${flags} --memory ${cells}`);
  const log = shell(`yosys -p 'synth_ice40 -top core' core.v`);
  const statistics = log.slice(log.lastIndexOf('Printing statistics'));
  const flipFlops = Array.from(statistics.matchAll(/SB_DFF\w* +(\d+)/g), ([, count]) =>
    Number(count),
  );
  return [lastNumber(statistics, /SB_LUT4 +(\d+)/g), flipFlops.reduce((sum, count) => sum + count)];
}

/** The median clock of the whole system, or a dash if it does not fit the FPGA. */
function megahertz(flags, cells) {
  generate(`${flags} --memory ${cells}`);
  // A RAM that is never written and holds only zeros would be optimised away, and the core with it.
  shell(
    `awk '{ print substr(sprintf("%08x%08x", NR * 40503, NR * 25717), 17 - length($0)) }' image.hex > varied && mv varied image.hex`,
  );
  const log = shell(`yosys -p 'synth_ice40 -top system -json system.json' ${SYSTEM}`);
  if (lastNumber(log, /SB_RAM40_4K +(\d+)/g) > 32) return '–';
  const clocks = SEEDS.map((seed) =>
    lastNumber(shell(`nextpnr-ice40 ${PLACE} --seed ${seed}`), /Max frequency.*?: ([\d.]+) MHz/g),
  );
  return Math.floor(clocks.toSorted((a, b) => a - b)[SEEDS.length >> 1]);
}

function cyclesPerStep(flags, example) {
  // The first run finds a RAM that holds the program, and the second builds for it, as above.
  generate(flags, example);
  generate(`${flags} --memory ${shell('wc -l < image.hex').trim()}`, example);
  const printed = shell(
    `iverilog -g2005 -s testbench -o sim *.v && vvp -n sim +input=README.md +output=out +max-steps=${MAX_STEPS}`,
  );
  return (lastNumber(printed, /^cycles (\d+)/gm) / lastNumber(printed, /^steps (\d+)/gm)).toFixed(
    1,
  );
}

function printTable(wanted) {
  console.log('| machine | word | LUT4 | flip-flops | MHz | cycles a step |');
  console.log('| --- | --: | --: | --: | --: | --: |');
  for (const [machine, bits, example, option] of CORES) {
    if (wanted.length > 0 && !wanted.includes(machine)) continue;
    const flags = `-m ${machine} -w ${bits}${option ? ` --option ${option}` : ''}`;
    const reachable = /^bitbit|enhanced/.test(machine) ? 2 ** bits / bits : 2 ** bits;
    const row = [
      option ? `\`${machine}\`, \`${option}\`` : `\`${machine}\``,
      bits,
      ...size(flags, Math.min(COUNTED_CELLS, reachable)),
      megahertz(
        flags,
        Math.min(TIMED_CELLS, reachable, 2 ** Math.floor(Math.log2(HALF_THE_RAM_BITS / bits))),
      ),
      cyclesPerStep(flags, example),
    ];
    console.log(`| ${row.join(' | ')} |`);
  }
}

/** Turns the placed and routed design back into Verilog, and listens to its serial line. */
function simulateNetlist() {
  generate('-m subleq -w 16 --memory 2048', 'hello.oisc');
  shell(`yosys -q -p 'synth_ice40 -top system -json system.json' ${SYSTEM}`);
  const log = shell(
    `nextpnr-ice40 ${PLACE} --freq 12 --asc system.asc && icepack system.asc system.bin`,
  );
  shell(
    'iceunpack system.bin unpacked.asc && icebox_vlog -n system -d ct256 -p pins.pcf unpacked.asc > netlist.vg',
  );
  const cells = `"$(dirname "$(command -v yosys)")/../share/yosys/ice40/cells_sim.v"`;
  shell(
    `iverilog -DNO_ICE40_DEFAULT_ASSIGNMENTS -s system_testbench -o sim system_testbench.v netlist.vg ${cells}`,
  );
  const printed = shell('vvp -n sim +max-cycles=100000');
  console.log(
    `${lastNumber(log, /ICESTORM_LC: +(\d+)/g)} logic cells. The netlist prints:\n${printed}`,
  );
  const expected = `${readFileSync(join(ROOT, 'examples/hello.out'), 'latin1')}halted\n`;
  if (printed !== expected) throw new Error('that is not what the program prints');
}

try {
  if (process.argv[2] === '--netlist') simulateNetlist();
  else printTable(process.argv.slice(2));
} finally {
  rmSync(folder, { recursive: true });
}

import { printable } from '../diagnostics/printable.ts';
import type { Design } from './design/design.ts';

/** The block RAM of the iCE40 HX8K, the largest part that the open tools support. */
const HX8K_RAM_BITS = 32 * 4096;

export const SYSTEM_SOURCES = ['system.v', 'core.v', 'ram.v', 'uart_receiver.v', 'uart_sender.v'];

export function writeReadme(design: Design): string {
  const { target, memoryCells } = design.dimensions;
  const name = printable(target.definition.name).replaceAll(/[^\w -]/g, '\\$&');
  return `\
# A CPU for ${name}

It has words of ${target.wordSize} bits, and a RAM of ${memoryCells} cells that starts out as \`image.hex\`.

| file | what it is |
| --- | --- |
| \`core.v\` | the CPU, with one RAM port, and ready/valid bytes in and out |
| \`system.v\` | the core, \`ram.v\` and a serial port, which is \`uart_receiver.v\` and \`uart_sender.v\` |
| \`image.hex\` | the program, one cell on each line |
| \`testbench.v\` | runs the core and the RAM, with files for input and output |
| \`system_testbench.v\` | runs the whole system through its serial lines |
| \`pins.pcf\` | pins for the iCE40-HX8K breakout board |

## Simulate it

In this folder, with Icarus Verilog:

\`\`\`sh
iverilog -g2005 -s testbench -o sim *.v
vvp -n sim
\`\`\`

That prints the program's output, its steps and its clock cycles. Add \`+input=FILE\` and \`+output=FILE\` to
use files, \`+max-steps=N\` to stop early, or \`+vcd=wave.vcd\` to get a waveform.

## Make a bitstream

${describeFit(design)}

\`\`\`sh
yosys -q -p 'synth_ice40 -top system -json system.json' ${SYSTEM_SOURCES.join(' ')}
nextpnr-ice40 --hx8k --package ct256 --pcf pins.pcf --freq 12 --json system.json --asc system.asc
icepack system.asc system.bin
\`\`\`

\`iceprog system.bin\` loads it. The serial port runs at 115,200 baud from a clock of 12 MHz; both are parameters
of \`system.v\`. These files have been tested in simulation only, not on a board.

The core knows where this program starts and ends, so generate the folder again for another program.
`;
}

function describeFit({ dimensions, dataBits }: Design): string {
  const { target, memoryCells } = dimensions;
  const bits = memoryCells * target.cellBits + (target.definition.dataCells ?? 0) * dataBits;
  const sizes = `This system needs ${bits} bits of block RAM, and an iCE40 HX8K has ${HX8K_RAM_BITS}.`;
  if (bits <= HX8K_RAM_BITS) return sizes;
  return `${sizes} **It does not fit.**
Generate it again with less memory or shorter words, or give the Verilog to the tools of a larger FPGA.`;
}

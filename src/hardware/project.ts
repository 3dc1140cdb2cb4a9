// From a machine's definition to a CPU. design/ turns the machine's recorded behaviour into a state
// machine, verilog/ writes that out, and this file gathers it with a RAM, a UART, testbenches and the
// program's image into one folder's worth of files. docs/hardware.md is the users' side.
import { fail, UsageError } from '../diagnostics/diagnostic.ts';
import { setting } from '../diagnostics/settings.ts';
import { imageOf, type Image } from '../image/image.ts';
import { writeImage } from '../image/write.ts';
import { UNBOUNDED } from '../machines/definition.ts';
import { configure, wordSizesOf, type Target } from '../machines/target.ts';
import { designCore } from './design/design.ts';
import { writeReadme } from './readme.ts';
import { stamped } from './stamp.ts';
import { writeCore } from './verilog/core.ts';
import { PINS, UART_RECEIVER, UART_SENDER, writeRam, writeSystem } from './verilog/system.ts';
import { SYSTEM_TESTBENCH, writeTestbench } from './verilog/testbench.ts';

export interface VerilogOptions {
  /** The program. Without one, the RAM holds zeros. */
  readonly image?: Image;
  /** The cells of RAM. The default is the target's `memoryCells`, or else `defaultMemory`. */
  readonly memory?: number;
}

export interface VerilogProject {
  /** The text of each file, by its name. */
  readonly files: ReadonlyMap<string, string>;
  readonly memory: number;
}

const LEAST_DEFAULT_MEMORY = 2 ** 12;
/** `image.hex` has a line for each cell, and a simulator holds them all. */
const MAX_MEMORY = 2 ** 24;

export function canBuildInHardware({ wordSize }: Target): boolean {
  return wordSize !== UNBOUNDED;
}

export function verilogProject(target: Target, options: VerilogOptions = {}): VerilogProject {
  checkFixedWords(target);
  const memory = options.memory ?? target.memoryCells ?? defaultMemory(target, options.image);
  if (memory > MAX_MEMORY) {
    fail(`a RAM of ${memory} cells is past the limit of ${MAX_MEMORY} for a Verilog system`);
  }
  const withRam = configure(target.definition, { ...target, memoryCells: memory });
  const image = options.image ?? imageOf(target, new Int32Array(memory));
  const hex = writeImage({ ...image, target: withRam }, 'readmemh', { perLine: 1 });

  const design = designCore({ ...image, target }, memory);
  const files = {
    'core.v': writeCore(design),
    'ram.v': writeRam(design.dimensions),
    'uart_receiver.v': UART_RECEIVER,
    'uart_sender.v': UART_SENDER,
    'system.v': writeSystem(design.dimensions),
    'testbench.v': writeTestbench(design),
    'system_testbench.v': SYSTEM_TESTBENCH,
    'image.hex': new TextDecoder().decode(hex),
    'pins.pcf': PINS,
    'README.md': writeReadme(design),
  };
  const entries = Object.entries(files).map(([name, text]) => [name, stamped(name, text)] as const);
  return { files: new Map(entries), memory };
}

/** A power of two that leaves the stack as much room as the program takes, if addresses reach. */
export function defaultMemory(target: Target, image?: Image): number {
  const size = image?.cells.length ?? 0;
  const roomy = Math.max(LEAST_DEFAULT_MEMORY, 2 ** Math.ceil(Math.log2(2 * size)));
  const reachable = 2 ** target.arithmeticBits / target.addressesPerCell;
  return Math.max(size, Math.min(roomy, reachable, MAX_MEMORY));
}

function checkFixedWords(target: Target): void {
  if (canBuildInHardware(target)) return;
  const { name } = target.definition;
  const fixed = wordSizesOf(target.definition).find((size) => size !== UNBOUNDED);
  if (fixed === undefined) {
    throw new UsageError(`${name} has no fixed word size, so no CPU can be derived for it`);
  }
  throw new UsageError(
    `hardware cannot hold the unbounded words of ${name}`,
    `choose a size, as with ${setting('wordSize', fixed)}`,
  );
}

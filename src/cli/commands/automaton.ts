import { InvalidArgumentError, Option, type Command } from 'commander';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { addressOf, transitionTable, XOR_BITS, xorStep } from '../../experiments/automaton.ts';
import { drawDiagrams, FIGURES, printDiagrams, scaleFor } from '../../experiments/diagram.ts';
import { findLoop, type Loop } from '../../experiments/loop-search.ts';
import { checkOutputs, writeOutput } from '../io/files.ts';
import { Interrupt } from '../io/interrupt.ts';
import { addForceOption, parseCount } from '../options.ts';
import { Progress } from '../io/progress.ts';
import { STATUS } from '../status.ts';
import { print, printError } from '../io/streams.ts';
import { table, withCommas } from '../io/text.ts';

interface Flags {
  readonly bits?: readonly number[];
  readonly start?: string;
  readonly table?: boolean;
  readonly xor?: boolean;
  readonly diagram?: boolean;
  readonly figure?: '1' | '2';
  readonly steps?: number;
  readonly output?: string;
}

const MAX_BITS = 1024;
const MAX_TABLE_BITS = 18;
/** A table this short is shown unasked. */
const SHORT_TABLE_BITS = 4;
const DEFAULT_STEPS = 64;
/** Steps times bits. */
const MAX_DIAGRAM_CELLS = 1_000_000;

const EPILOGUE = `
The state is N bits. A step reads them as one number, and inverts the bit whose place from the left
is that number modulo N. This is section 2 of Oleg Mazonka's paper on bit copying.

Examples:
  oisc automaton --bits 3              Table 1, and the loop from 000
  oisc automaton --bits 3-32           Table 2
  oisc automaton --xor                 Table 3
  oisc automaton --start 01101 --diagram
  oisc automaton --figure 2 -o figure2.png`;

export function define(command: Command): void {
  const others = ['bits', 'start', 'table'];
  command
    .option(
      '--bits <n>',
      'the size of the state, or several sizes, as in 17,19 or 3-32',
      parseSizes,
    )
    .option('--start <bits>', 'the first state (default: zeros)', parseState)
    .option('--table', 'print the transition table')
    .addOption(
      new Option('--xor', "print the four-bit XOR machine's table").conflicts([
        'start',
        'diagram',
        'figure',
        'output',
      ]),
    )
    .option('--diagram', 'draw the run: the address on the left, the bits on the right')
    .addOption(
      new Option('--figure <n>', "draw the paper's figure").choices(['1', '2']).conflicts(others),
    )
    .option('--steps <n>', `the length of a diagram (default: ${DEFAULT_STEPS})`, parseCount)
    .option('-o, --output <file>', 'write the diagram as a PNG picture');
  addForceOption(command)
    .addHelpText('after', EPILOGUE)
    .action(async (flags: Flags) => {
      if (flags.xor) return printXorTable(flags);
      const starts = startsOf(flags);
      const draws =
        flags.diagram || flags.figure || flags.output !== undefined || flags.steps !== undefined;
      const isShort = starts.length === 1 && starts[0].length <= SHORT_TABLE_BITS && !draws;
      if (flags.table || isShort)
        print(starts.map(({ length }) => describeTable(length)).join('\n'));
      if (draws) await draw(starts, flags);
      else if (!flags.table) await printLoops(starts, isShort);
    });
}

function parseSizes(text: string): number[] {
  return text.split(',').flatMap((part) => {
    const [, from, to = from] = /^\s*(\d+)(?:(?:-|\.\.)(\d+))?\s*$/.exec(part) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (first >= 1 && first <= last && last <= MAX_BITS)
      return Array.from({ length: last - first + 1 }, (_, at) => first + at);
    throw new InvalidArgumentError(`Give sizes from 1 to ${MAX_BITS}, such as 7, 17,19 or 3-32.`);
  });
}

function parseState(text: string): string {
  if (/^[01]+$/.test(text) && text.length <= MAX_BITS) return text;
  throw new InvalidArgumentError(`Give up to ${MAX_BITS} digits 0 and 1, such as 01101.`);
}

function startsOf({ bits, start, figure }: Flags): string[] {
  const sizes = figure ? FIGURES[figure].bits : (bits ?? (start ? [start.length] : undefined));
  if (!sizes)
    throw new UsageError(
      'the size of the machine is missing',
      "give '--bits', '--start', '--figure' or '--xor'",
    );
  if (start && sizes.some((size) => size < start.length))
    throw new UsageError(`the state ${start} has more bits than the machine`);
  return sizes.map((size) => (start ?? '').padStart(size, '0'));
}

function printXorTable({ bits = [XOR_BITS] }: Flags): void {
  if (bits.some((size) => size !== XOR_BITS))
    throw new UsageError(`the XOR machine has ${XOR_BITS} bits`);
  print(table([['state', 'next'], ...transitionTable(XOR_BITS, xorStep)]));
}

function describeTable(bits: number): string {
  if (bits > MAX_TABLE_BITS)
    throw new UsageError(
      `a table of ${bits} bits is too long; the limit is ${MAX_TABLE_BITS} bits`,
    );
  const rows = transitionTable(bits).map(([state, next]) => [
    state,
    next,
    String(addressOf(state)),
  ]);
  return table([['state', 'next', 'address'], ...rows], 'llr');
}

async function draw(
  starts: readonly string[],
  { figure, steps: asked, output }: Flags,
): Promise<void> {
  const steps = asked ?? (figure ? FIGURES[figure].steps : DEFAULT_STEPS);
  const most = Math.floor(MAX_DIAGRAM_CELLS / starts.join('').length);
  if (steps < 1 || steps > most)
    throw new UsageError(`a diagram this wide may have from 1 to ${most} steps`);
  if (output === undefined) return print(`${printDiagrams(starts, steps).join('\n')}\n`);

  if (/\.(?!png$)[a-z]+$/i.test(output))
    throw new UsageError(`the picture is a PNG, so ${output} is the wrong name for it`);
  checkOutputs(output);
  const { width, height, pixels } = drawDiagrams(starts, scaleFor(steps, starts.join('').length));
  const { encode } = await import('fast-png');
  writeOutput(output, encode({ width, height, data: pixels, channels: 1 }));
}

async function printLoops(starts: readonly string[], followsTable: boolean): Promise<void> {
  const row = (bits: string, leadIn: string, loop: string): string =>
    `${bits.padStart(4)}  ${leadIn.padStart(9)}  ${loop.padStart(15)}\n`;
  const interrupt = new Interrupt();
  print(`${followsTable ? '\n' : ''}${row('bits', 'lead-in', 'loop')}`);
  for (const start of starts) {
    const loop = await search(start, interrupt);
    if (!loop) return void (process.exitCode = STATUS.interrupted);
    print(row(String(start.length), withCommas(loop.leadIn), withCommas(loop.length)));
  }
}

async function search(start: string, interrupt: Interrupt): Promise<Loop | undefined> {
  const progress = new Progress();
  for (const task = findLoop(start); ;) {
    const { done, value } = task.next();
    if (done || (await interrupt.check())) {
      progress.clear();
      if (done) return value;
      printError(`interrupted after ${withCommas(value)} steps at ${start.length} bits\n`);
      return undefined;
    }
    progress.update(
      () => `${start.length} bits: ${withCommas(value)} steps searched; Ctrl-C stops`,
    );
  }
}

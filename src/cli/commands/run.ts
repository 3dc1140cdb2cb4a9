import type { Command } from 'commander';
import { inFrames, isBytePusher } from '../../bytepusher/console.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import type { Machine } from '../../engine/machine.ts';
import { checkFormat } from '../../image/formats.ts';
import { writeImage } from '../../image/write.ts';
import { describeWordSize } from '../../machines/target.ts';
import { spellWord } from '../../machines/words.ts';
import { fileTypeOf } from '../../program/file-types.ts';
import type { NamedCell } from '../../program/named-cell.ts';
import type { Program } from '../../program/program.ts';
import { cellsNamed, setCells, usedDataCells } from '../cells.ts';
import { conclude, Execution, type Ending } from '../execution.ts';
import { checkOutputs, writeResults } from '../io/files.ts';
import * as options from '../options.ts';
import { isTerminal, printError, STDERR } from '../io/streams.ts';
import { describeSeconds, describeSpeed, table, withCommas } from '../io/text.ts';
import { STATUS } from '../status.ts';

interface RunFlags extends options.ProgramFlags, options.EngineFlags {
  readonly maxSteps?: number;
  readonly keys?: boolean;
  readonly dump?: string;
  readonly stats?: boolean;
  readonly statsJson?: string;
  readonly set?: string[];
  readonly show?: string[];
  readonly trace?: boolean;
  readonly traceSteps?: string;
}

const EPILOGUE = `
The program reads standard input and writes standard output; all else goes to standard error.
Exit status: 0 halted, 1 an error in a file, 2 wrong usage, 3 a machine fault, 4 the step
limit reached, 130 interrupted.

Examples:
  oisc run hello.bbj
  oisc run -m rssb --stats primes.oisc
  oisc run self.asq guest.sq                   a self-interpreter, with its guest behind it
  oisc run add.minsky --set 0=7,1=3 --show 0`;

export function define(command: Command): void {
  command.argument('<file...>', 'sources, images or C, laid end to end; - is standard input');
  options.addProgramOptions(command).optionsGroup('Running:');
  options
    .addEngineOptions(command)
    .option('--max-steps <n>', 'stop after exactly this many steps', options.parseCount)
    .option('--set <name=n>', 'first set a register, a label or a numbered cell', options.collect)
    .option('--keys', 'for games: read each key as it is pressed, and 0 when none is waiting')
    .option('--exit-status', "exit with the result of a compiled program's main or exit")
    .optionsGroup('Looking inside:')
    .option('--show <names>', 'print these at the end, as in acc,total,0-3', options.collect)
    .option('--dump <file>', 'write memory as an image when the run stops, for any reason')
    .option('--stats', 'print steps, time, speed and size')
    .option('--stats-json <file>', 'write them as JSON')
    .option('--trace', 'print a line for each step')
    .option('--trace-steps <range>', 'trace only these, as in 100-200, 100- or -50');
  options
    .addForceOption(command)
    .addHelpText('after', EPILOGUE)
    .action(async (paths: string[], flags: RunFlags) => {
      process.exitCode = await run(await options.loadFiles(paths, flags), paths[0], flags);
    });
}

async function run(program: Program, name: string, flags: RunFlags): Promise<number> {
  const dumpFormat = fileTypeOf(flags.dump ?? '').format ?? 'decimal';
  checkFormat(dumpFormat, program.image.target);
  checkOutputs(flags.dump, flags.statsJson);
  if (flags.keys && (flags.io ?? 'bytes') !== 'bytes') {
    throw new UsageError(`keys are bytes, and cannot be read as ${flags.io}`, "leave out '--io'");
  }
  const keyboard = flags.keys ? new (await import('../io/keyboard.ts')).Keyboard() : undefined;
  const engineOptions = options.engineOptionsOf(keyboard ? { ...flags, io: 'bytes' } : flags);
  const exitStatusOf = flags.exitStatus ? await exitStatusReaderFor(program, name) : undefined;
  const execution = new Execution(program.image, engineOptions, {
    keyboard,
    cleansUp: Boolean(flags.dump || flags.statsJson || flags.stats || flags.show),
  });
  const { machine } = execution;
  setCells(flags.set ?? [], program, machine);
  const named = cellsNamed(flags.show ?? [], program, machine);

  const ending = await execution.run(flags.maxSteps, await driverOf(program, execution, flags));

  // On a counter machine the data store is the result, so a silent run shows it unasked.
  const showsData = !flags.show && !execution.hasPrinted && ending.reason === 'halt';
  const shown = showsData ? usedDataCells(program, machine) : named;
  const hasMoreToSay = !['halt', 'closed'].includes(ending.reason) || flags.stats || flags.show;
  if (hasMoreToSay && execution.isMidLine && isTerminal(STDERR)) printError('\n');
  const isWritten = await writeResults(
    [flags.statsJson, () => statsAsJson(execution, ending, shown)],
    [flags.dump, () => writeImage(machine.dump(), dumpFormat)],
  );
  const status = conclude(ending, program, machine.steps);
  const answers = describeCells(machine, shown) + (flags.stats ? describeStats(execution) : '');
  const isAnswered = !answers || (await writeResults(['/dev/stderr', () => answers]));
  if (!isWritten || !isAnswered) return STATUS.error;
  return exitStatusOf && ending.reason === 'halt'
    ? exitStatusOf((cell) => machine.read(cell))
    : status;
}

async function exitStatusReaderFor({ image }: Program, name: string) {
  const { findExitStatus } = await import('../../compiler/exit-status.ts');
  const reader = findExitStatus(image);
  if (reader) return reader;
  throw new UsageError(
    `${name} keeps no exit status`,
    "only C and WebAssembly have one; to keep it in an image, use 'oisc cc --exit-status'",
  );
}

async function driverOf(program: Program, execution: Execution, flags: RunFlags) {
  const { machine } = execution;
  const tracer = await tracerOf(program, execution, flags);
  if (!isBytePusher(machine)) return tracer;
  if (flags.maxSteps !== undefined || tracer) return inFrames(machine, tracer ?? machine);
  throw new UsageError(
    'a BytePusher program never halts, and prints nothing',
    "'oisc bytepusher FILE --png OUT' writes its screen; to run it here, give --max-steps",
  );
}

async function tracerOf(program: Program, execution: Execution, { trace, traceSteps }: RunFlags) {
  if (!trace && traceSteps === undefined) return undefined;
  const { parseStepRange, Tracer } = await import('../../debugger/explain/trace.ts');
  const range = parseStepRange(traceSteps ?? '1-');
  return new Tracer(program, execution.machine, range, (text) => execution.trace(text));
}

function describeCells({ target }: Machine, cells: NamedCell[]): string {
  return cells.map((cell) => `${cell.name} = ${spellWord(target, cell.read())}\n`).join('');
}

function describeStats({ machine, seconds }: Execution): string {
  const { definition, wordSize, addressing } = machine.target;
  const unit = addressing === 'byte' ? 'bytes' : 'words';
  return table([
    ['machine', `${definition.name}, word size ${describeWordSize(wordSize)}`],
    ['size', `${withCommas(machine.imageSize)} ${unit}`],
    ['steps', withCommas(machine.steps)],
    ['time', describeSeconds(seconds)],
    ['speed', describeSpeed(machine.steps / seconds)],
  ]);
}

function statsAsJson({ machine, seconds }: Execution, ending: Ending, shown: NamedCell[]): string {
  const { definition, wordSize } = machine.target;
  const values = shown.map((cell) => [cell.name, spellWord(machine.target, cell.read())]);
  const stats = {
    version: 1,
    steps: machine.steps,
    words: machine.imageSize,
    stop: ending.reason,
    fault: ending.reason === 'fault' ? ending.fault : undefined,
    pc: machine.pc,
    seconds,
    stepsPerSecond: Math.round(machine.steps / seconds),
    machine: definition.name,
    wordSize: Number.isFinite(wordSize) ? wordSize : 'unbounded',
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
  return `${JSON.stringify(stats, null, 2)}\n`;
}

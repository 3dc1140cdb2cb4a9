import type { Command } from 'commander';
import { inFrames, isBytePusher } from '../../bytepusher/console.ts';
import { UsageError } from '../../diagnostics/diagnostic.ts';
import { checkFormat } from '../../image/formats.ts';
import { writeImage } from '../../image/write.ts';
import { spellWord } from '../../machines/words.ts';
import { fileTypeOf } from '../../program/file-types.ts';
import type { Program } from '../../program/program.ts';
import { countAddresses } from '../../program/score.ts';
import { cellsNamed, setCells, usedDataCells } from '../cells.ts';
import { conclude } from '../conclusion.ts';
import { Execution } from '../execution.ts';
import { checkOutputs, writeResults } from '../io/files.ts';
import * as options from '../options.ts';
import { describeStatistics, statisticsAsJson, type Statistics } from '../statistics.ts';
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
  readonly showTraces?: boolean;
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
  command.argument('<file...>', 'sources, images, C or a .wasm module; - is standard input');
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
    .option('--trace-steps <range>', 'trace only these, as in 100-200, 100- or -50')
    .option('--show-traces', 'print each piece of code that the JIT makes');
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
  const exitStatusOf = flags.exitStatus ? await exitStatusReaderFor(program, name) : undefined;
  const execution = await executionOf(program, flags);
  const { machine } = execution;
  const named = cellsNamed(flags.show ?? [], program, machine);
  const isScored = machine.target.definition.scoresAddresses && (flags.stats || flags.statsJson);
  const addressCount = isScored ? countAddresses(machine) : undefined;

  const ending = await execution.run(flags.maxSteps, await driverOf(program, execution, flags));

  // On a counter machine the data store is the result, so a silent run shows it unasked.
  const showsData = !flags.show && !execution.hasPrinted && ending.reason === 'halt';
  const values = (showsData ? usedDataCells(program, machine) : named).map(
    (cell) => [cell.name, spellWord(machine.target, cell.read())] as const,
  );
  const statistics = { execution, ending, addresses: addressCount?.(), values };
  const isWritten = await writeResults(
    [flags.statsJson, () => statisticsAsJson(statistics)],
    [flags.dump, () => writeImage(machine.dumpCompactly(), dumpFormat)],
  );
  const status = conclude(ending, program, execution);
  const isAnswered = await answer(statistics, flags);
  if (!isWritten || !isAnswered) return STATUS.error;
  const hasHalted = ending.reason === 'halt';
  return exitStatusOf && hasHalted ? exitStatusOf((cell) => machine.read(cell)) : status;
}

async function executionOf(program: Program, flags: RunFlags): Promise<Execution> {
  const { keys, io = 'bytes', dump, statsJson, stats, show } = flags;
  if (keys && io !== 'bytes') {
    throw new UsageError(`keys are bytes, and cannot be read as ${io}`, "leave out '--io'");
  }
  return new Execution(program.image, options.engineOptionsOf(keys ? { ...flags, io } : flags), {
    keyboard: keys ? new (await import('../io/keyboard.ts')).Keyboard() : undefined,
    cleansUp: Boolean(dump || statsJson || stats || show),
    showsTraces: flags.showTraces,
    prepare: (machine) => setCells(flags.set ?? [], program, machine),
  });
}

/** Prints what --show and --stats asked for, and returns whether it could. */
async function answer(statistics: Statistics, { stats }: RunFlags): Promise<boolean> {
  const values = statistics.values.map(([name, value]) => `${name} = ${value}\n`);
  const text = values.join('') + (stats ? describeStatistics(statistics) : '');
  if (text === '') return true;
  statistics.execution.endLine();
  return writeResults(['/dev/stderr', () => text]);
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

import { isBytePusher } from '../../../src/bytepusher/console.ts';
import { withKey } from '../../../src/cryptoleq/assembly.ts';
import { DiagnosticError, type Diagnostic } from '../../../src/diagnostics/diagnostic.ts';
import type { IoFormat } from '../../../src/engine/input.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import { loadProgram, type LoadOptions, type ProgramFile } from '../../../src/program/load.ts';
import type { Program } from '../../../src/program/program.ts';
import { describeError } from '../ui/format.ts';
import { PRACTICE_MODULUS } from '../work/practice-key.ts';
import { consoleHasKey, practiceKey } from './cipher.ts';
import { formatsOf } from './download-formats.ts';
import { includedFiles } from './own-files.ts';
import { problemsOf } from './problems.ts';
import type { Build, ProgramFacts, Source } from './protocol.ts';

const MAX_LABELS = 500;

/** How a source is built, and how its machine starts. */
export interface Setup {
  readonly options: LoadOptions;
  readonly io?: IoFormat;
  /** All the input, if it is known beforehand. */
  readonly input?: string;
  readonly prepare?: (machine: Machine, program: Program) => void;
}

/** The settings that hold on any machine. */
export function loadOptionsOf(source: Source): LoadOptions {
  const { optimise, format, dialect, questionMark, join, args, boundsChecks } = source;
  const guestFiles =
    source.guestFiles &&
    Object.entries(source.guestFiles).map(([name, content]) => ({ name, content }));
  const files = includedFiles(source);
  return { optimise, format, dialect, questionMark, join, args, guestFiles, boundsChecks, files };
}

/** A document names a machine only by its name, so it can never bring a script. */
export async function setupOf(source: Source): Promise<Setup> {
  if (source.task !== undefined) return (await import('./exercise.ts')).setupOfExercise(source);
  const { machine, wordSize, options, memoryCells, io } = source;
  const settings = { ...loadOptionsOf(source), machine, wordSize, options, memoryCells };
  return {
    options: options.N === PRACTICE_MODULUS ? withKey(practiceKey, settings) : settings,
    io,
  };
}

export function filesOf(source: Source): ProgramFile[] {
  return [source, ...source.guests.map((name) => ({ name, content: source.includes[name] }))];
}

/** Never throws: whatever goes wrong, in `use` too, comes back as a problem. */
export async function build(
  source: Source,
  use?: (program: Program, setup: Setup) => void,
  onBuildProgress?: LoadOptions['onBuildProgress'],
): Promise<Build> {
  try {
    const setup = await setupOf(source);
    const program = await loadProgram(filesOf(source), { ...setup.options, onBuildProgress });
    use?.(program, setup);
    return {
      problems: problemsOf([...(program.notes ?? []), ...program.warnings], source),
      program: factsOf(program, setup),
    };
  } catch (error) {
    const diagnostics: readonly Diagnostic[] =
      error instanceof DiagnosticError
        ? error.diagnostics
        : [{ severity: 'error', message: describeError(error) }];
    return { problems: problemsOf(diagnostics, source) };
  }
}

export function ioOf({ image }: Program, { io }: Setup): IoFormat {
  return io ?? image.target.definition.defaultIo ?? 'bytes';
}

export function readsNumbers(program: Program, setup: Setup): boolean {
  const { target } = program.image;
  return (
    ioOf(program, setup) !== 'bytes' ||
    target.definition.words?.create(target.options).parse !== undefined
  );
}

function factsOf(program: Program, setup: Setup): ProgramFacts {
  const { target, cells } = program.image;
  const { definition, wordSize, options, addressing } = target;
  const { cellBits, cellsPerInstruction, addressesPerCell } = target;
  const labels = program.debugInfo ? [] : [...(program.assembly?.symbols.keys() ?? [])];
  return {
    machine: definition.name,
    wordSize,
    options,
    io: ioOf(program, setup),
    addressing,
    cellBits,
    cellsPerInstruction,
    addressesPerCell,
    cells: cells.length,
    labels: labels.slice(0, MAX_LABELS),
    formats: formatsOf(program),
    isC: program.debugInfo !== undefined && program.trapOf === undefined,
    hasCode: program.assembly !== undefined,
    isCompiled: program.debugInfo !== undefined,
    readsNumbers: readsNumbers(program, setup),
    consoleHasKey: consoleHasKey(target),
    hasScreen: isBytePusher(program.image),
  };
}

// Marks one submission. It is a stranger's file, so nothing that it holds may end the marking of
// the others: every failure, even a bug of ours that it sets off, becomes part of its marks.
import { DiagnosticError, fail, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { plural } from '../diagnostics/plural.ts';
import { renderDiagnostics } from '../diagnostics/render.ts';
import { respell } from '../diagnostics/settings.ts';
import type { FileSystem } from '../diagnostics/source.ts';
import { loadProgram, type LoadOptions, type ProgramFile } from '../program/load.ts';
import type { Program } from '../program/program.ts';
import { refuseCompiled, refuseLibraryUse } from './bare-instructions.ts';
import { OwnFolder } from './own-folder.ts';
import { runCase, type CaseResult } from './run-case.ts';
import type { Task, TaskOptions } from './task.ts';

export { prepareCase, type CaseResult } from './run-case.ts';

export interface Marks {
  readonly file: string;
  readonly passed: boolean;
  /** The cells of the image. It is absent if the program could not be built. */
  readonly size?: number;
  /** The steps of all the cases together. */
  readonly steps: number;
  /** What is wrong with the file as a whole: in one line, and in full with the source lines. */
  readonly problem?: string;
  readonly problems: string;
  readonly warnings: string;
  /** Empty if the program could not be run. */
  readonly cases: readonly CaseResult[];
}

export interface MarkOptions extends TaskOptions {
  /** For includes. Only the submission's folder, and those below it, are read. */
  readonly files?: FileSystem;
  /** Show the values of hidden cases too. */
  readonly reveal?: boolean;
}

const MAX_SUBMISSION_BYTES = 2 ** 22;
const MAX_SHOWN_DIAGNOSTICS = 5;

export async function markSubmission(
  task: Task,
  file: ProgramFile,
  options: MarkOptions = {},
): Promise<Marks> {
  const folder = new OwnFolder(file.name, options.files);
  try {
    const program = await build(task, file, { ...loadOptionsFor(task, options), files: folder });
    const cases = task.cases.map((each) => runCase(program, task, each, options.reveal));
    const size = program.image.cells.length;
    const problems = sizeProblems(task, size);
    return {
      file: file.name,
      passed: problems.length === 0 && cases.every(({ passed }) => passed),
      size,
      steps: cases.reduce((sum, { steps }) => sum + steps, 0),
      problem: problems.at(0)?.message,
      problems: render(problems),
      warnings: render(program.warnings),
      cases,
    };
  } catch (error) {
    return marksOfFailure(file.name, folder.explain(error));
  }
}

/** The marks of a file that could not be read, built or started. */
export function marksOfFailure(file: string, error: unknown): Marks {
  const diagnostics: readonly Diagnostic[] =
    error instanceof DiagnosticError
      ? error.diagnostics
      : [{ severity: 'error', message: `internal error: ${String(error)}` }];
  const problem = diagnostics.find(({ severity }) => severity === 'error')?.message;
  const problems = render(diagnostics);
  return { file, passed: false, steps: 0, problem, problems, warnings: '', cases: [] };
}

/** How a task's programs are built. These settings win over a source's `.machine` and `.option`. */
export function loadOptionsFor(task: Task, { machine }: TaskOptions = {}): LoadOptions {
  const { wordSize, options, dialect, maxMemory } = task;
  return {
    machine: machine ?? task.machine,
    wordSize,
    options,
    dialect,
    limits: { imageCells: maxMemory },
  };
}

async function build(task: Task, file: ProgramFile, options: LoadOptions): Promise<Program> {
  if (file.content.length > MAX_SUBMISSION_BYTES) {
    fail(`the file is larger than the limit of ${MAX_SUBMISSION_BYTES / 2 ** 20} MB`);
  }
  if (!task.library) refuseCompiled(file.name);
  const program = await loadProgram([file], options);
  if (program.image.cells.length === 0) fail('the file holds no program');
  if (!task.library) refuseLibraryUse(program);
  return program;
}

function sizeProblems({ maxSize = Infinity }: Task, size: number): Diagnostic[] {
  if (size <= maxSize) return [];
  const message = `the program takes ${plural(size, 'cell')}, and the task allows ${maxSize}`;
  return [{ severity: 'error', message }];
}

function render(diagnostics: readonly Diagnostic[]): string {
  return renderDiagnostics(diagnostics.map(withoutSettings), { maxShown: MAX_SHOWN_DIAGNOSTICS });
}

/** The task fixes every setting, so the part of a hint that would change one would mislead a student. */
function withoutSettings(diagnostic: Diagnostic): Diagnostic {
  const clauses = diagnostic.hint?.split(/; (?:otherwise )?| If not, /) ?? [];
  const kept = clauses.filter((clause) => respell(clause, () => '') === clause);
  if (kept.length === clauses.length) return diagnostic;
  return { ...diagnostic, hint: kept.join('; ') || undefined };
}

// The worker's part of an exercise. It is fetched only for a document that has one.
import { loadOptionsFor, markSubmission, prepareCase } from '../../../src/exercises/mark.ts';
import type { Marks } from '../../../src/exercises/mark.ts';
import { readTask } from '../../../src/exercises/task.ts';
import { TASK_FILE } from '../work/document.ts';
import { includedFiles } from './own-files.ts';
import type { Setup } from './build.ts';
import type { Source } from './source.ts';

/** The machine is set up as the marker's is, so that what runs here is what is marked. */
export function setupOfExercise(source: Source): Setup {
  const { task: toml = '', loadedCase, optimise } = source;
  const task = readTask(toml, TASK_FILE);
  const setup = {
    options: { ...loadOptionsFor(task), optimise, files: includedFiles(source) },
    io: task.io,
  };
  const taskCase = loadedCase === undefined ? undefined : task.cases.at(loadedCase);
  if (!taskCase || taskCase.hidden) return setup;
  return {
    ...setup,
    input: taskCase.input,
    prepare: (machine, program) => prepareCase(machine, program, taskCase),
  };
}

export function mark(source: Source): Promise<Marks> {
  const task = readTask(source.task ?? '', TASK_FILE);
  return markSubmission(task, source, { files: includedFiles(source) });
}

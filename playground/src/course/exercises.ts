import { baseNameOf } from '../../../src/diagnostics/paths.ts';
import { readTask, type Task } from '../../../src/exercises/task.ts';
import { MAX_NAME_LENGTH, newDocument, TASK_FILE, type Document } from '../work/document.ts';
import { COURSE_PREFIX, savedFiles } from '../work/saved-files.ts';
import { workspace } from '../work/workspace.ts';

const FILES = import.meta.glob<string>('../../../examples/course/*.toml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export interface CourseExercise {
  /** The saved file that holds the student's answer. */
  readonly id: string;
  readonly stem: string;
  readonly toml: string;
  readonly task: Task;
}

export const COURSE: readonly CourseExercise[] = Object.keys(FILES)
  .toSorted()
  .map((path) => {
    const stem = stemOf(path);
    return { id: COURSE_PREFIX + stem, stem, toml: FILES[path], task: readTask(FILES[path], path) };
  });

const TEMPLATE = `version = 1
title = "Double it"
description = """
Read a number, and print twice that number.

This is a new exercise. Change it in \`${TASK_FILE}\`, try an answer, and then press Share.
"""
machine = "subleq"
io = "decimal"
library = false     # bare instructions only
max-steps = 50      # for each case
starter = """
IN x
x OUT
Z Z (-1)
. x:0 Z:0
"""

[[case]]
input = "7"
output = "14"

[[case]]
hidden = true
input = "-300"
output = "-600"
`;

function stemOf(path: string): string {
  return baseNameOf(path).replace(/\.toml$/i, '');
}

/** A fresh answer, with the starting code. Throws if the task has a mistake. */
export function answerTo(toml: string, taskName: string): Document {
  const { extension, starter, cases } = readTask(toml, taskName);
  const name = (stemOf(taskName) + extension).slice(-MAX_NAME_LENGTH);
  const named = cases.flatMap(({ set, check }) => [...set, ...check]);
  const labels = named.filter(([label, values]) => values.length === 1 && /^[a-z_]/i.test(label));
  const watches = [...new Set(labels.map(([label]) => label))].slice(0, 8);
  return { ...newDocument(name, starter), watches, exercise: { task: toml } };
}

export function newExercise(): Document {
  const answer = answerTo(TEMPLATE, 'exercise.toml');
  const name = savedFiles.unusedName(answer.name);
  return { ...answer, name, exercise: { task: TEMPLATE, isEditable: true } };
}

export function openCourseExercise({ id, stem, toml }: CourseExercise): void {
  resume(id, answerTo(toml, stem));
}

/** A student who follows the same link again finds their answer as they left it. */
export function openSharedExercise(toml: string): void {
  const inCourse = COURSE.find((exercise) => exercise.toml === toml);
  if (inCourse) return openCourseExercise(inCourse);
  const words = readTask(toml, TASK_FILE)
    .title.toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const fresh = answerTo(toml, words?.join('-') ?? 'answer');
  const earlier = savedFiles
    .list()
    .find(({ document: { exercise } }) => exercise?.task === toml && exercise.isOwn);
  resume(earlier?.id, fresh);
}

function resume(id: string | undefined, fresh: Document): void {
  const saved = id === undefined ? undefined : savedFiles.file(id)?.document;
  // The course may have been reworded since the answer was saved.
  const exercise = { ...saved?.exercise, ...fresh.exercise!, isOwn: true };
  workspace.create({ ...(saved ?? fresh), exercise }, id);
}

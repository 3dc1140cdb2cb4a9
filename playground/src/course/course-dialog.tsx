import type { JSX } from 'preact';
import { Dialog } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { savedFiles } from '../work/saved-files.ts';
import { workspace } from '../work/workspace.ts';
import { COURSE, newExercise, openCourseExercise } from './exercises.ts';
import { Score } from './score.tsx';

export function CourseDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const entries = COURSE.map((exercise) => ({
    exercise,
    best: savedFiles.file(exercise.id)?.document.exercise?.best,
  }));
  const solved = entries.filter(({ best }) => best).length;
  const firstUnsolved = entries.find(({ best }) => !best)?.exercise;
  return (
    <Dialog title="Course" wide onClose={onClose}>
      <p>
        From a first instruction to code that rewrites itself. Each answer is marked at once, and
        earns a star for steps and one for size if it is as good as par.
      </p>
      <p class="progress">
        <progress max={COURSE.length} value={solved} aria-label="Solved" />
        {solved} of {COURSE.length} solved
      </p>
      <ol class="menu cards course">
        {entries.map(({ exercise, best }, at) => (
          <li key={exercise.id} aria-current={exercise.id === workspace.state.id}>
            <button
              type="button"
              autofocus={exercise === firstUnsolved}
              onClick={() => (openCourseExercise(exercise), onClose())}
            >
              <i class={best && 'solved'}>{best ? <Icon name="check" /> : at + 1}</i>
              <b>{exercise.task.title}</b>
              <span>{exercise.task.machine}</span>
              {best && <Score score={best} par={exercise.task.par} />}
            </button>
          </li>
        ))}
      </ol>
      <p class="faint for-teachers">
        <span>
          Teaching? Write a task of your own, or drop its file on this page, and share it as a link.{' '}
          <a href="manual/exercises.html" target="_blank">
            How to write one
          </a>
        </span>
        <button type="button" onClick={() => (workspace.openDraft(newExercise()), onClose())}>
          New exercise
        </button>
      </p>
    </Dialog>
  );
}

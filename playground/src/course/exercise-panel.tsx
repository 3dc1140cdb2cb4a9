import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Marks } from '../../../src/exercises/mark.ts';
import { IconButton } from '../ui/controls.tsx';
import { classes, plural, sentence } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { useStore } from '../ui/store.ts';
import { pictureChoice } from '../views/picture-choice.ts';
import type { Exercise } from '../work/document.ts';
import { workspace, type WorkspaceState } from '../work/workspace.ts';
import { COURSE, openCourseExercise } from './exercises.ts';
import { Markdown } from './markdown.tsx';
import { marking } from './marking.ts';
import { Score } from './score.tsx';
import { useTask } from './use-task.ts';

interface Props {
  readonly work: WorkspaceState;
  readonly exercise: Exercise;
}

/** The task, above the editor, with the button that marks the answer. */
export function ExercisePanel({ work, exercise }: Props): JSX.Element {
  const task = useTask(exercise.task);
  useStore(marking);
  const { document: marked, marks } = marking.of(work.document);
  const [showsHint, setShowsHint] = useState(false);
  const [isFolded, setFolded] = useState(false);
  useLayoutEffect(() => () => marking.cancel(), []);
  const place = COURSE.findIndex(({ id }) => id === work.id);
  const following = place < 0 ? undefined : COURSE.at(place + 1);
  const score = marks?.passed ? { steps: marks.steps, size: marks.size! } : undefined;

  function mark(): void {
    marking.mark();
    pictureChoice.show('cases');
  }
  function startAgain(): void {
    if (!task || !confirm('Replace your answer with the starting code?')) return;
    workspace.create({ ...work.document, content: task.starter, breakpoints: [] }, work.id);
  }
  return (
    <section class="tour exercise" aria-label="Exercise">
      <header>
        <h2>{task?.title ?? 'Exercise'}</h2>
        {place >= 0 && (
          <span class="faint place">
            {place + 1} of {COURSE.length}
          </span>
        )}
        {task?.hint && (
          <button
            type="button"
            class="quiet"
            aria-pressed={showsHint}
            onClick={() => (setShowsHint(!showsHint), setFolded(false))}
          >
            Hint
          </button>
        )}
        <IconButton icon="restart" label="Start the exercise again" onClick={startAgain} />
        <IconButton
          icon={isFolded ? 'down' : 'up'}
          label={isFolded ? 'Show the task' : 'Hide the task'}
          onClick={() => setFolded(!isFolded)}
        />
      </header>
      <div class="task" hidden={isFolded} tabIndex={0}>
        <Markdown text={task?.description ?? ''} />
        {showsHint && task?.hint && (
          <aside ref={(hint) => hint?.scrollIntoView({ block: 'nearest' })}>
            <Markdown text={task.hint} />
          </aside>
        )}
      </div>
      <footer class={classes(marks && (marks.passed ? 'done' : 'failed'))}>
        <Icon name={marks ? (marks.passed ? 'check' : 'close') : 'arrow'} />
        <p role="status" aria-label="Marks">
          {marks ? verdictOn(marks) : marked ? 'Marking…' : invitation(exercise)}{' '}
          {score && <Score score={score} par={task?.par} />}
        </p>
        {following && (score ?? exercise.best) && (
          <button
            type="button"
            class={score && 'primary'}
            onClick={() => openCourseExercise(following)}
          >
            Next
          </button>
        )}
        <button type="button" class={score ? undefined : 'primary'} onClick={mark}>
          Mark
        </button>
      </footer>
    </section>
  );
}

function invitation({ best }: Exercise): string {
  if (!best) return 'Write your answer, and press Mark.';
  return `Solved. Your best: ${plural(best.steps, 'step')}, ${plural(best.size, 'cell')}.`;
}

function verdictOn({ passed, problem, cases }: Marks): string {
  if (passed) return 'Passed.';
  if (problem !== undefined) return sentence(problem);
  const failed = cases.filter((each) => !each.passed).length;
  return `${failed} of ${plural(cases.length, 'case')} failed.`;
}

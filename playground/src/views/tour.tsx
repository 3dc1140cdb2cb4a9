import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { IconButton } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { notices } from '../ui/notices.tsx';
import { LESSONS } from '../work/lessons.ts';
import { workspace } from '../work/workspace.ts';
import type { Frame } from '../worker/protocol.ts';

export function Tour({ index, frame }: { index: number; frame: Frame | undefined }): JSX.Element {
  const lesson = LESSONS[index];
  const following = LESSONS.at(index + 1);
  // Stepping back afterwards does not undo the achievement.
  const done = useMemo(() => ({ current: false }), [index]);
  done.current ||= frame !== undefined && lesson.isDone(frame);

  function goOn(): void {
    if (following) return workspace.openLesson(index + 1);
    workspace.leaveLesson();
    notices.tell('That was the tour. Course has exercises to solve, and Open has examples.');
  }

  return (
    <section class="tour" aria-label="Tour">
      <header>
        <h2>{lesson.title}</h2>
        <ol>
          {LESSONS.map(({ title }, at) => (
            <li key={title}>
              <button
                type="button"
                title={title}
                aria-label={`Lesson ${at + 1}: ${title}`}
                aria-current={at === index ? 'step' : undefined}
                onClick={() => workspace.openLesson(at)}
              >
                {at + 1}
              </button>
            </li>
          ))}
        </ol>
        <IconButton icon="close" label="Leave the tour" onClick={() => workspace.leaveLesson()} />
      </header>
      <p>{withCode(lesson.text)}</p>
      <footer class={done.current ? 'done' : undefined}>
        <Icon name={done.current ? 'check' : 'arrow'} />
        <p role="status">{withCode(done.current ? lesson.moral : lesson.task)}</p>
        <button type="button" class={done.current ? 'primary' : undefined} onClick={goOn}>
          {following ? 'Next' : 'Finish'}
        </button>
      </footer>
    </section>
  );
}

function withCode(text: string): (string | JSX.Element)[] {
  return text.split('`').map((piece, at) => (at % 2 === 1 ? <code key={at}>{piece}</code> : piece));
}

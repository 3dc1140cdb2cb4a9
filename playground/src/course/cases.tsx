import type { JSX } from 'preact';
import { describeCells, quote } from '../../../src/exercises/case-values.ts';
import type { CaseResult, Detail } from '../../../src/exercises/run-case.ts';
import type { Task, TaskCase } from '../../../src/exercises/task.ts';
import { count, plural, sentence } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { useStore } from '../ui/store.ts';
import type { Document, Exercise } from '../work/document.ts';
import { workspace } from '../work/workspace.ts';
import { marking } from './marking.ts';
import { useTask } from './use-task.ts';

/** Of a task with more, those that failed come first. */
const MAX_CASES_SHOWN = 200;

interface Props {
  readonly open: Document;
  readonly exercise: Exercise;
}

/** What each case gives and expects, and once the answer has been marked, what came of it. */
export function Cases({ open, exercise }: Props): JSX.Element {
  const task = useTask(exercise.task);
  useStore(marking);
  const { marks } = marking.of(open);
  const all = (task?.cases ?? []).map((each, at) => ({ each, at, result: marks?.cases.at(at) }));
  const rank = ({ result }: (typeof all)[number]): number => Number(result?.passed ?? true);
  const shown = all.length > MAX_CASES_SHOWN ? all.toSorted((a, b) => rank(a) - rank(b)) : all;
  const load = (loadedCase: number | undefined): void =>
    workspace.adjust({ exercise: { ...exercise, loadedCase } });

  return (
    <>
      <div class="tools" />
      <div class="cases" tabIndex={0}>
        {marks?.problem !== undefined && <pre>{marks.problems}</pre>}
        <ol aria-label="Cases">
          {shown.slice(0, MAX_CASES_SHOWN).map(({ each, at, result }) => (
            <li key={at} class={result && (result.passed ? 'passed' : 'failed')}>
              <Icon name={result ? (result.passed ? 'check' : 'close') : 'circle'} />
              <div>
                <h3>
                  {each.name} {each.hidden && <small>hidden</small>}
                  {result && <small>{plural(result.steps, 'step')}</small>}
                </h3>
                {result?.failure && <p>{sentence(result.failure.reason)}</p>}
                <dl>
                  {detailsOf(each, result).map(([label, text], row) => (
                    <div key={row}>
                      <dt>{label}</dt>
                      <dd>{text}</dd>
                    </div>
                  ))}
                </dl>
              </div>
              {!each.hidden && (
                <button
                  type="button"
                  aria-label={`Load ${each.name}`}
                  aria-pressed={exercise.loadedCase === at}
                  title="Give the machine this case's input and cells, to step through it"
                  onClick={() => load(exercise.loadedCase === at ? undefined : at)}
                >
                  {exercise.loadedCase === at ? 'Loaded' : 'Load'}
                </button>
              )}
            </li>
          ))}
        </ol>
        {all.length > MAX_CASES_SHOWN && (
          <p class="faint">And {count(all.length - MAX_CASES_SHOWN)} more.</p>
        )}
      </div>
      <p class="legend">{task && rulesOf(task).map((rule) => <span key={rule}>{rule}</span>)}</p>
    </>
  );
}

function detailsOf(taskCase: TaskCase, result: CaseResult | undefined): readonly Detail[] {
  const { hidden, input, set, output, check } = taskCase;
  if (result?.failure) return result.failure.details;
  if (hidden) return [];
  const details: Detail[] = [];
  if (input !== '') details.push(['input', quote(input)]);
  if (set.size > 0) details.push(['set', describeCells(set)]);
  if (output !== undefined) details.push(['expected', quote(output)]);
  if (check.size > 0) details.push(['expected', describeCells(check)]);
  return details;
}

function rulesOf({ library, maxSteps, maxSize, par }: Task): string[] {
  const pars = [
    par?.steps && `${plural(par.steps, 'step')} in all`,
    par?.size && plural(par.size, 'cell'),
  ];
  return [
    !library && 'No library.',
    `At most ${plural(maxSteps, 'step')} a case${maxSize ? `, and ${plural(maxSize, 'cell')}` : ''}.`,
    par && `Par: ${pars.filter(Boolean).join(', ')}.`,
  ].filter((rule) => typeof rule === 'string');
}

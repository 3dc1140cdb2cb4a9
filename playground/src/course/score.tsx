import type { JSX } from 'preact';
import type { Task } from '../../../src/exercises/task.ts';
import { classes, count } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import type { Score as Figures } from '../work/document.ts';

/** Steps and size, each against its par. Meeting a par earns a star. */
export function Score({ score, par }: { score: Figures; par: Task['par'] }): JSX.Element {
  return (
    <span class="score">
      <Figure value={score.steps} unit="steps" par={par?.steps} />
      <Figure value={score.size} unit="cells" par={par?.size} />
    </span>
  );
}

function Figure({ value, unit, par }: { value: number; unit: string; par?: number }): JSX.Element {
  const isMet = par !== undefined && value <= par;
  return (
    <span class={classes('figure', isMet && 'met')}>
      {par !== undefined && <Icon name="star" />}
      <b>{count(value)}</b> {unit}
      {par !== undefined && <small>{value === par ? ' (par)' : ` (par ${count(par)})`}</small>}
    </span>
  );
}

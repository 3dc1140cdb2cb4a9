// What a person reads: a task as it is set, and marks as they come in.
import { plural } from '../diagnostics/plural.ts';
import { describeWordSize } from '../machines/target.ts';
import { describeCells, escapeControls, quote } from './case-values.ts';
import type { Marks } from './mark.ts';
import { describeStart, type CaseResult, type Detail } from './run-case.ts';
import type { Task, TaskCase } from './task.ts';

/** One slip often fails every case, and a few of those say all that there is to say. */
const MAX_FAILURES_SHOWN = 5;

export function describeTask(task: Task): string {
  const { machine, wordSize, io, library, maxSteps, maxSize, par } = task;
  const rules: Detail[] = [
    ['machine', `${machine}, word size ${describeWordSize(wordSize)}, input and output in ${io}`],
    ['library', library ? 'allowed' : 'not allowed'],
    [
      'steps',
      `at most ${maxSteps} for each case${par?.steps ? `; par is ${par.steps} in all` : ''}`,
    ],
  ];
  const sizes = [
    maxSize && `at most ${plural(maxSize, 'cell')}`,
    par?.size && `par is ${par.size}`,
  ];
  if (maxSize || par?.size) rules.push(['size', sizes.filter(Boolean).join('; ')]);
  const paragraphs = [
    [task.title],
    task.description === '' ? [] : task.description.split('\n'),
    task.hint === undefined ? [] : `Hint: ${task.hint}`.split('\n'),
    aligned(rules),
    task.cases.flatMap(describeCase),
  ];
  return paragraphs.map(asText).filter(Boolean).join('\n');
}

function describeCase(taskCase: TaskCase): string[] {
  const { name, hidden, output, check } = taskCase;
  if (hidden) return [`${name} is hidden`];
  const details = describeStart(taskCase);
  if (output !== undefined) details.push(['output', quote(output)]);
  if (check.size > 0) details.push(['check', describeCells(check)]);
  return [name, ...indented(aligned(details))];
}

/** A line for the file, and under it whatever went wrong. */
export function describeMarks({ par }: Task, marks: Marks): string {
  const { file, passed, size, steps, cases } = marks;
  const against = (goal: number | undefined): string => (goal && passed ? ` (par ${goal})` : '');
  const summary =
    size === undefined
      ? 'not run'
      : `${casesPassed(marks)} of ${plural(cases.length, 'case')}, ` +
        `${plural(steps, 'step')}${against(par?.steps)}, ${plural(size, 'cell')}${against(par?.size)}`;
  const failed = cases.filter((each) => !each.passed);
  const more = failed.length - MAX_FAILURES_SHOWN;
  const lines = [
    ...(marks.problems + marks.warnings).split('\n').slice(0, -1),
    ...failed.slice(0, MAX_FAILURES_SHOWN).flatMap(describeFailure),
    ...(more > 0 ? [`and ${plural(more, 'more case')}`] : []),
  ];
  return asText([`${passed ? 'PASS' : 'FAIL'}  ${file}: ${summary}`, ...indented(lines)]);
}

export function describeFailure({ name, hidden, failure }: CaseResult): string[] {
  if (!failure) return [];
  const heading = `${name}${hidden ? ' (hidden)' : ''}: ${failure.reason}`;
  return [heading, ...indented(aligned(failure.details))];
}

export function describeTotal(all: readonly Marks[]): string {
  return `${all.filter(({ passed }) => passed).length} of ${plural(all.length, 'file')} passed.\n`;
}

export function casesPassed({ cases }: Marks): number {
  return cases.filter(({ passed }) => passed).length;
}

function aligned(details: readonly Detail[]): string[] {
  return details.map(([label, text]) => `${label.padEnd(9)} ${text}`);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function asText(lines: readonly string[]): string {
  return lines.map((line) => `${escapeControls(line)}\n`).join('');
}

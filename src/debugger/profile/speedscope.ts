import { positionOf } from '../../diagnostics/source.ts';
import type { StackNode, Subject } from './profile-tree.ts';

/** Trees of stacks in speedscope's format, as profiles whose samples are weighed exactly. */
export function toSpeedscope(name: string, trees: Readonly<Record<string, StackNode>>): string {
  // The root has a frame too, since a sample without any would be left out of the totals.
  const frames: object[] = [{ name }];
  const numbers = new Map<Subject, number>();
  const numberOf = (subject: Subject): number => {
    const { span } = subject;
    if (!numbers.has(subject)) {
      numbers.set(subject, frames.length);
      frames.push({
        name: subject.name,
        file: span?.file.name,
        line: span && positionOf(span).line,
      });
    }
    return numbers.get(subject) ?? 0;
  };
  const profiles = Object.entries(trees).flatMap(([title, tree]) => {
    const stacks = [...tree.stacks()];
    const weights = stacks.map(({ amount }) => amount);
    const samples = stacks.map(({ subjects }) => [0, ...subjects.map(numberOf)]);
    const endValue = weights.reduce((sum, weight) => sum + weight, 0);
    return {
      type: 'sampled',
      name: title,
      unit: 'none',
      startValue: 0,
      endValue,
      samples,
      weights,
    };
  });
  const $schema = 'https://www.speedscope.app/file-format-schema.json';
  return `${JSON.stringify({ $schema, exporter: 'oisc', name, shared: { frames }, profiles })}\n`;
}

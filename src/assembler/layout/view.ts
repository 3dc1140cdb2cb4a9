import { textOf, type Span } from '../../diagnostics/source.ts';
import type { LayoutView } from '../assembly.ts';
import type { Fragments } from '../expand/fragments.ts';
import type { Globals } from '../expand/globals.ts';
import type { Reference } from '../expand/values.ts';
import type { Evaluator } from './evaluator.ts';

/** The spans that it is asked about may come from another reading of the same text. */
export function viewOf(fragments: Fragments, globals: Globals, evaluator: Evaluator): LayoutView {
  const isAt = (a: Span | undefined, b: Span): boolean =>
    a?.start === b.start && a.file.name === b.file.name;
  return {
    valuesOf(definition) {
      const name = textOf(definition);
      const isIt = (it: Reference | undefined): it is Reference =>
        it?.name === name && isAt(it.declaration?.name.span, definition);
      const global = globals.program.get(name);
      return (isIt(global) ? [global] : fragments.labels.filter(isIt)).flatMap((reference) => {
        const value = evaluator.tryToEvaluate(reference);
        return value === undefined ? [] : [BigInt(value)];
      });
    },
    addresses() {
      const labels = [...globals.program].filter(([, { fragment }]) => fragment);
      return new Map(labels.map(([name, label]) => [name, BigInt(evaluator.evaluate(label, 0))]));
    },
    sizesOf: (call) =>
      fragments.calls.filter(({ span }) => isAt(span, call)).map(({ start, end }) => end - start),
  };
}

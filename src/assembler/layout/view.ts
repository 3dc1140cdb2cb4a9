import type { Span } from '../../diagnostics/source.ts';
import type { LayoutView } from '../assembly.ts';
import type { Fragments } from '../expand/fragments.ts';
import type { Globals } from '../expand/globals.ts';
import type { Evaluator } from './evaluator.ts';

/** The spans that it is asked about may come from another reading of the same text. */
export function viewOf(fragments: Fragments, globals: Globals, evaluator: Evaluator): LayoutView {
  const isAt = (a: Span | undefined, b: Span): boolean =>
    a?.start === b.start && a.file.name === b.file.name;
  return {
    valuesOf(definition) {
      const references = [...globals.program.values(), ...fragments.labels].filter(
        ({ declaration }) => isAt(declaration?.name.span, definition),
      );
      return [...new Set(references)].flatMap((reference) => {
        const value = evaluator.tryToEvaluate(reference);
        return value === undefined ? [] : [BigInt(value)];
      });
    },
    sizesOf: (call) =>
      fragments.calls.filter(({ span }) => isAt(span, call)).map(({ start, end }) => end - start),
  };
}

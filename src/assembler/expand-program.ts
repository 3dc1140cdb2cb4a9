import type { SourceFile } from '../diagnostics/source.ts';
import type { AssembleOptions } from './assembly.ts';
import type { Aliases } from './expand/aliases.ts';
import { Expander, type Expansion } from './expand/expander.ts';
import { Evaluator } from './layout/evaluator.ts';
import type { LayoutContext } from './layout/layout.ts';
import { explainSemicolons } from './parse/dialects/subleq.ts';
import { readProgram } from './read-program.ts';

/** Reads and expands a program. Any errors so far are in the context's report. */
export function expandProgram(
  sources: readonly SourceFile[],
  options: AssembleOptions,
  aliases: Aliases,
  isSketch = false,
): Expansion & { readonly context: LayoutContext } {
  const { statements, ...parsed } = readProgram(sources, options);
  const { findings, sizes, report, limits, budget, bare } = parsed;
  if (findings.isIncomplete) report.stopIfFailed();

  const origin = { file: sources[0], start: 0, end: 0 };
  const own = sizes.notation.predefined?.(sizes.target.options);
  const expansion = new Expander({
    ...parsed,
    aliases,
    constants: { ...own?.constants, ...options.constants },
    functions: { ...own?.functions, ...options.functions },
    otherSources: options.otherSources ?? [],
    onExpansion: options.onExpansion,
    checksUsage: options.checksUsage ?? true,
    isSketch,
    origin,
  }).expand(statements);

  if (report.failed) explainSemicolons(findings.rules, report);

  const evaluator = new Evaluator(sizes, budget);
  const maxCells = limits.imageCells;
  return { ...expansion, context: { sizes, evaluator, report, budget, maxCells, origin, bare } };
}

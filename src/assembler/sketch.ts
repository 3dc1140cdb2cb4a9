// A quick check for an editor. On a bit machine one line becomes hundreds of instructions, and nearly
// all the time goes there. A sketch leaves out the bodies of the library's macros, and of the
// program's own after their first few uses, so its time is in proportion to the text. It finds the
// mistakes that show in a line itself, and misses those that depend on addresses.
import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { AssembleOptions } from './assembly.ts';
import { expandProgram } from './expand-program.ts';
import { Aliases } from './expand/aliases.ts';
import { tryToLayOut } from './layout/layout.ts';
import { sourceMapOf } from './layout/source-map.ts';
import { namingForeignLanguage } from './parse/foreign.ts';

/** Gives the warnings, or throws the errors, as `assemble` does. */
export function sketch(source: SourceFile, options: AssembleOptions): readonly Diagnostic[] {
  try {
    const { fragments, globals, slips, context } = expandProgram(
      [source],
      options,
      new Aliases(),
      true,
    );
    context.report.stopIfFailed();
    const layout = tryToLayOut(fragments, globals, context);
    if (layout) slips?.finish(sourceMapOf(fragments, context.sizes), layout.size);
    return context.report.warnings;
  } catch (thrown) {
    throw namingForeignLanguage(thrown, [source]);
  }
}

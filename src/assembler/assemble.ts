// The assembler has five stages:
//
//   prescan   finds the machine, which decides how lines are read      parse/prescan.ts
//   parse     reads the text into statements, in the file's dialect    parse/parser.ts
//   expand    walks macros, and links the parts of the library in use  expand/expander.ts
//   lay out   gives every fragment, and so every label, its address    layout/layout.ts
//   encode    works out each operand, and writes the image             layout/encode.ts
//
// Each stage goes on after an error, to find the others that do not follow from it. Meanwhile
// slips/slips.ts watches for mistakes that assemble.
import { decodeText } from '../diagnostics/decode.ts';
import { UsageError } from '../diagnostics/diagnostic.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { AssembleOptions, Assembly, Label } from './assembly.ts';
import { Aliases } from './expand/aliases.ts';
import { expandProgram } from './expand-program.ts';
import type { Globals } from './expand/globals.ts';
import { encode } from './layout/encode.ts';
import type { Evaluator } from './layout/evaluator.ts';
import { layOut, tryToLayOut } from './layout/layout.ts';
import { labelsOf, sourceMapOf } from './layout/source-map.ts';
import { viewOf } from './layout/view.ts';
import { namingForeignLanguage } from './parse/foreign.ts';

type NameTables = Pick<Assembly, 'symbols' | 'variables' | 'constants'>;

/** A second round is rare, and a third needs a layout that depends on what `same` answers. */
const MAX_ROUNDS = 4;

/**
 * Several sources are assembled as one, as if joined end to end. Throws a `DiagnosticError` with
 * every independent error.
 */
export function assemble(
  source: SourceFile | string | readonly SourceFile[],
  options: AssembleOptions = {},
): Assembly {
  const sources = typeof source === 'string' ? [decodeText(source, 'source')] : [source].flat();
  if (sources.length === 0) throw new UsageError('there is no source to assemble');
  const aliases = new Aliases();
  try {
    for (let round = 1; ; round++) {
      if (round === MAX_ROUNDS) aliases.giveUp();
      const assembly = assembleOnce(sources, options, aliases, round === MAX_ROUNDS);
      if (assembly) return assembly;
    }
  } catch (thrown) {
    throw namingForeignLanguage(thrown, sources);
  }
}

/** Gives nothing if `aliases` has learnt something that changes the result. */
function assembleOnce(
  sources: readonly SourceFile[],
  options: AssembleOptions,
  aliases: Aliases,
  isLast: boolean,
): Assembly | undefined {
  const { fragments, globals, slips, context } = expandProgram(sources, options, aliases);
  const { sizes, evaluator, report } = context;
  const showLayout = (): void => options.onLayout?.(viewOf(fragments, globals, evaluator));
  if (report.failed && options.onLayout && tryToLayOut(fragments, globals, context)) showLayout();
  report.stopIfFailed();
  const size = layOut(fragments, globals, context);
  showLayout();
  report.stopIfFailed();
  if (!isLast && !aliases.confirm((value) => evaluator.tryToEvaluate(value))) return undefined;
  const image = encode(fragments, size, context);
  report.stopIfFailed();

  const sourceMap = sourceMapOf(fragments, sizes);
  const codeEnds = slips?.finish(sourceMap, size) ?? [];

  // Most runs ask for none of these.
  let labels: Label[] | undefined;
  let names: NameTables | undefined;
  const tables = (): NameTables => (names ??= namesOf(globals, evaluator));
  return {
    image,
    get symbols() {
      return tables().symbols;
    },
    get variables() {
      return tables().variables;
    },
    get constants() {
      return tables().constants;
    },
    labels: () => (labels ??= labelsOf(fragments)),
    sourceMap,
    codeEnds,
    breakpoints: fragments.breakpoints.map((place) => Number(evaluator.evaluate(place, 0))),
    warnings: report.warnings,
  };
}

function namesOf({ program }: Globals, evaluator: Evaluator): NameTables {
  const symbols = new Map<string, number>();
  const variables = new Map<string, number>();
  const constants = new Map<string, bigint>();
  for (const [name, reference] of program) {
    const value = evaluator.tryToEvaluate(reference);
    if (value === undefined) continue;
    if (reference.fragment) symbols.set(name, Number(value));
    else if (reference.declaration?.by.kind === 'variables') variables.set(name, Number(value));
    else constants.set(name, BigInt(value));
  }
  return { symbols, variables, constants };
}

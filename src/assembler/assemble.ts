// prescan (which machine) -> parse (dialects) -> expand (macros, linking) -> lay out -> encode
import { decodeText } from '../diagnostics/decode.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import type { AssembleOptions, Assembly, Label } from './assembly.ts';
import { Aliases } from './expand/aliases.ts';
import { Expander } from './expand/expander.ts';
import type { Globals } from './expand/globals.ts';
import { Library } from './expand/library.ts';
import { encode } from './layout/encode.ts';
import { Evaluator } from './layout/evaluator.ts';
import { layOut } from './layout/layout.ts';
import { labelsOf, sourceMapOf } from './layout/source-map.ts';
import { Budget, DEFAULT_LIMITS } from './limits.ts';
import { chooseRules } from './parse/dialects/choose.ts';
import { costOfFile, Includes } from './parse/includes.ts';
import { DIRECTIVES, Parser, type ParserContext } from './parse/parser.ts';
import { prescan } from './parse/prescan.ts';
import { plainText } from './parse/scanner.ts';
import { here } from './parse/syntax.ts';
import { Report } from './report.ts';
import { TargetSizes } from './target-sizes.ts';

type NameTables = Pick<Assembly, 'symbols' | 'variables' | 'constants'>;

/** A second round is rare, and a third needs a layout that depends on what `same` answers. */
const MAX_ROUNDS = 4;

/** Throws a `DiagnosticError` with every independent error in the source. */
export function assemble(source: SourceFile | string, options: AssembleOptions = {}): Assembly {
  const file = typeof source === 'string' ? decodeText(source, 'source') : source;
  const aliases = new Aliases();
  for (let round = 1; ; round++) {
    if (round === MAX_ROUNDS) aliases.giveUp();
    const assembly = assembleOnce(file, options, aliases, round === MAX_ROUNDS);
    if (assembly) return assembly;
  }
}

/** Gives nothing if `aliases` has learnt something that changes the result. */
function assembleOnce(
  file: SourceFile,
  options: AssembleOptions,
  aliases: Aliases,
  isLast: boolean,
): Assembly | undefined {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, limit] of Object.entries(options.limits ?? {})) {
    if (limit !== undefined) Object.assign(limits, { [name]: limit });
  }
  const report = new Report(limits.errors);
  const budget = new Budget(limits.expansion);
  budget.allow(costOfFile(file));
  const includes = new Includes(file, budget, options.files, options.includePaths);
  const { target, portable, bare, macros } = prescan(file, options, includes, limits.includeDepth);
  const sizes = new TargetSizes(target);
  const library = new Library(sizes, { report, limits, budget });

  const isCommand = (name: string): boolean =>
    DIRECTIVES.has(name) || macros.has(name) || library.hasMacro(name);
  const rulesFor: ParserContext['rulesFor'] = ({ text }) => {
    const code = plainText(text);
    return { code, ...chooseRules({ code, sizes, report, isCommand }, portable) };
  };
  const questionMark = here(options.questionMark === 'this' ? 0 : 1);
  const parser = new Parser(
    { report, limits, budget, questionMark, includes, macros, rulesFor },
    file,
  );
  const program = parser.readFile();
  const { calledMacros, ignoresCase, isIncomplete, replacedLibrary } = parser.findings;
  if (isIncomplete) report.stopIfFailed();

  const origin = { file, start: 0, end: 0 };
  const own = sizes.notation.predefined?.(target.options);
  const constants = { ...own?.constants, ...options.constants };
  const functions = { ...own?.functions, ...options.functions };
  const expander = new Expander({
    sizes,
    library,
    report,
    limits,
    budget,
    aliases,
    constants,
    functions,
    calledMacros,
    ignoresCase,
    replacedLibrary,
    origin,
    bare,
  });
  const { fragments, globals } = expander.expand(program);
  report.stopIfFailed();

  const evaluator = new Evaluator(sizes, budget);
  const context = {
    sizes,
    evaluator,
    report,
    budget,
    maxCells: limits.imageCells,
    origin,
    bare,
  };
  const size = layOut(fragments, globals, context);
  report.stopIfFailed();
  if (!isLast && !aliases.confirm((value) => evaluator.tryToEvaluate(value))) return undefined;
  const image = encode(fragments, size, context);
  report.stopIfFailed();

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
    sourceMap: sourceMapOf(fragments, sizes),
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

// The first half of assembling: from texts to statements. An editor stops here for most of what it
// needs, since names can be found without expanding a macro.
import type { SourceFile } from '../diagnostics/source.ts';
import { Library } from './expand/library.ts';
import { Budget, DEFAULT_LIMITS, type Limits } from './limits.ts';
import { checkDialect, chooseRules } from './parse/dialects/choose.ts';
import { costOfFile, Includes } from './parse/includes.ts';
import { DIRECTIVES, Parser, type Findings, type ParserContext } from './parse/parser.ts';
import { prescan, type PrescanOptions } from './parse/prescan.ts';
import { plainText } from './parse/scanner.ts';
import { here, type Statement } from './parse/syntax.ts';
import { Report } from './report.ts';
import { TargetSizes } from './target-sizes.ts';

export interface ParsedProgram {
  readonly statements: readonly Statement[];
  readonly findings: Findings;
  readonly sizes: TargetSizes;
  readonly library: Library;
  /** The source wants no prologue. */
  readonly bare: boolean;
  /** It holds the errors so far. Reading goes on past all but fatal ones. */
  readonly report: Report;
  readonly limits: Limits;
  readonly budget: Budget;
}

/** Several sources are read as if they were one. */
export function readProgram(
  sources: readonly SourceFile[],
  options: PrescanOptions,
): ParsedProgram {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, limit] of Object.entries(options.limits ?? {})) {
    if (limit !== undefined) Object.assign(limits, { [name]: limit });
  }
  const report = new Report(limits.errors);
  const budget = new Budget(limits.expansion);
  for (const source of sources) budget.allow(costOfFile(source));
  const includes = new Includes(sources, budget, options.files, options.includePaths);
  const { target, portable, bare, macros } = prescan(
    sources,
    options,
    includes,
    limits.includeDepth,
  );
  checkDialect(options.dialect, target.definition);
  const sizes = new TargetSizes(target);
  const library = new Library(sizes, { report, limits, budget });

  const isCommand = (name: string): boolean =>
    DIRECTIVES.has(name) || macros.has(name) || library.hasMacro(name);
  const joinedCode = sources.length > 1 && plainText(sources.map(({ text }) => text).join('\n'));
  const rulesFor: ParserContext['rulesFor'] = (file) => {
    const code = plainText(file.text);
    const wholeCode = joinedCode && sources.includes(file) ? joinedCode : code;
    const context = { source: file.text, code, wholeCode, sizes, report, isBare: bare, isCommand };
    return { code, ...chooseRules(context, portable, options.dialect) };
  };
  const questionMark = here(options.questionMark === 'this' ? 0 : 1);
  const context = { report, limits, budget, questionMark, includes, macros, rulesFor };
  const parser = new Parser(context, sources[0]);
  const statements = parser.readFile(sources.slice(1));
  return { statements, findings: parser.findings, sizes, library, bare, report, limits, budget };
}

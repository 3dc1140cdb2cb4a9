// Parsing reads a file into a tree of statements (syntax.ts), a line at a time and without a separate
// list of tokens, since dialects disagree even on what a token is. In
//
//     loop: .if n > 0
//             a b loop
//           .endif
//
// the parser itself reads the label, the directive and the block, which are the same in all dialects.
// It hands `a b loop` to the file's dialect, which knows how operands are parted and which may be
// left out. An included file is read in place, by a parser of its own.
//
// After an error the rest of that statement is skipped, so one run reports every faulty line.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../../diagnostics/source.ts';
import { FatalError, pastLimit, type Budget, type Limits } from '../limits.ts';
import type { Report } from '../report.ts';
import { BLOCK_DIRECTIVES, Blocks } from './blocks.ts';
import { warnOfIgnored } from './dialects/bitbitjump.ts';
import type { LineRules } from './dialects/dialect.ts';
import { PLAIN_DIRECTIVES, readCall } from './directives.ts';
import { ExpressionReader } from './expression-reader.ts';
import { costOfFile, type Includes } from './includes.ts';
import { salvage } from './salvage.ts';
import { SETTINGS } from './prescan.ts';
import { forEachDefinition, labelLine, type Name, type Here, type Statement } from './syntax.ts';

/** These are the 2009 language's own, so no macro can take their names. */
const RESERVED = ['def', 'end', 'include'];

export const DIRECTIVES: ReadonlySet<string> = new Set([
  ...BLOCK_DIRECTIVES,
  ...PLAIN_DIRECTIVES.keys(),
  ...SETTINGS,
  'include',
]);

export interface ParserContext {
  readonly report: Report;
  readonly limits: Limits;
  readonly budget: Budget;
  readonly questionMark: Here;
  /** Absent for the library, which includes nothing. */
  readonly includes?: Includes;
  /** The program's macros, which hide directives of the same name. */
  readonly macros?: ReadonlySet<string>;
  rulesFor(file: SourceFile): LineRules & { readonly code: string };
}

/** What reading a program finds out, besides its statements. */
export interface Findings {
  readonly calledMacros: Set<string>;
  /** Each included file, with the place that names it. */
  readonly includes: { span: Span; file: SourceFile }[];
  /** The rules by which each file was read. */
  readonly rules: Map<SourceFile, LineRules>;
  /** These three are as in the rules of any of its files. */
  ignoresCase: boolean;
  hasOwnNamesOnly: boolean;
  sigil: string;
  /** A file could not be read, so any name may be missing. */
  isIncomplete: boolean;
  /** An included library that was not found, and for which ours stands in. */
  replacedLibrary?: string;
}

export class Parser {
  readonly findings: Findings;
  readonly #context: ParserContext;
  #rules!: LineRules;
  #reader!: ExpressionReader;
  readonly #includer: Parser | undefined;
  readonly #blocks: Blocks;

  constructor(context: ParserContext, file: SourceFile, includer?: Parser) {
    this.#context = context;
    this.#includer = includer;
    const isNested = includer !== undefined && !includer.#blocks.isAtTopLevel;
    this.#blocks = new Blocks({ ...context, inLibrary: this.#inLibrary, isNested });
    this.findings = includer?.findings ?? {
      calledMacros: new Set(),
      includes: [],
      rules: new Map(),
      ignoresCase: false,
      hasOwnNamesOnly: false,
      sigil: '',
      isIncomplete: false,
    };
    this.#startFile(file);
  }

  /** Reads the file, and then any that are joined to it. A block may run from one into the next. */
  readFile(joined: readonly SourceFile[] = []): Statement[] {
    const statements = this.#blocks.statements;
    for (const next of [...joined, undefined]) {
      while (!this.#reader.atEndOfFile) this.#readStatement();
      if (next) this.#startFile(next);
    }
    this.#blocks.reportUnclosed();
    return statements;
  }

  #startFile(file: SourceFile): void {
    const { limits, questionMark } = this.#context;
    const { findings } = this;
    const rules = (this.#rules = this.#context.rulesFor(file));
    const settings = { maxNesting: limits.nesting, questionMark };
    this.#reader = new ExpressionReader(file, rules.code, rules, settings);
    this.#blocks.startFile(this.#reader, this.#isClassic);
    findings.rules.set(file, rules);
    findings.ignoresCase ||= rules.ignoresCase === true;
    findings.hasOwnNamesOnly ||= rules.hasOwnNamesOnly === true;
    findings.sigil ||= rules.sigil ?? '';
  }

  /** Reads the one definition that starts at a position. */
  readDefinition(position: number): Statement | undefined {
    const statements: Statement[] = (this.#blocks.statements = []);
    this.#reader.at = position;
    do this.#readStatement();
    while (this.#blocks.depth > 0 && !this.#reader.atEndOfFile);
    this.#blocks.reportUnclosed();
    return statements.at(0);
  }

  get #inLibrary(): boolean {
    return this.#context.includes === undefined;
  }

  get #isClassic(): boolean {
    return this.#rules.argumentStyle === 'classic';
  }

  #readStatement(): void {
    const reader = this.#reader;
    if (!reader.atEnd()) {
      const start = reader.at;
      try {
        if (this.#rules.ownsLine?.(reader)) this.#add(this.#rules.readLine(reader, start, []));
        else if (reader.accept(':')) this.#readConditionalLine(start);
        else this.#readLine();
        if (!reader.atEnd()) reader.expected('the end of the line');
      } catch (thrown) {
        reader.rest();
        this.#context.report.recover(thrown, reader.spanFrom(start));
        salvage(reader.spanFrom(start), reader.code, this.#rules.sigil, this.#blocks.statements);
      }
    }
    reader.nextStatement();
  }

  #readLine(): void {
    const reader = this.#reader;
    const rules = this.#rules;
    reader.skipBlanks();
    const start = reader.at;
    const labels = reader.labels();
    const isCommand = reader.peek() === '.' && (rules.startsCommand?.(reader) ?? true);
    if (isCommand || reader.atEnd()) {
      for (const label of labels) this.#blocks.statements.push(labelLine(label));
      if (isCommand) this.#readCommand(start);
    } else this.#add(rules.readLine(reader, start, labels));
  }

  #add(statements: readonly Statement[]): void {
    for (const statement of statements) this.#blocks.statements.push(statement);
  }

  #readConditionalLine(start: number): void {
    const statements = this.#blocks.statements;
    const reader = this.#reader;
    const inLibrary = this.#inLibrary;
    const depth = this.#blocks.depth;
    const body: Statement[] = (this.#blocks.statements = []);
    try {
      this.#readLine();
    } finally {
      this.#blocks.statements = statements;
    }
    const span = reader.spanFrom(start);
    if (this.#blocks.depth !== depth) {
      this.#blocks.abandonTo(depth);
      fail('a conditional line cannot open or close a block', { span, hint: "use '.unit'" });
    }
    const names: Name[] = [];
    forEachDefinition(body, (name) => names.push(name));
    if (names.length === 0)
      this.#warn('this conditional line has no label, so it is never used', span);
    else if (!this.#blocks.isAtTopLevel)
      this.#warn('a conditional line is ignored inside a block', span);
    else
      statements.push({ kind: 'unit', span, names, isLine: true, inLibrary, body, end: span.end });
  }

  #readCommand(start: number): void {
    const reader = this.#reader;
    const context = this.#context;
    reader.at++;
    const name =
      reader.name() ??
      reader.expected("a macro or a directive after '.'", "data is written '.word 5'");
    const word = name.name;
    if (!DIRECTIVES.has(word) || (context.macros?.has(word) && !RESERVED.includes(word))) {
      this.findings.calledMacros.add(word);
      this.#blocks.statements.push(readCall(reader, start, name, this.#rules.argumentStyle));
      return this.#ignoreRestIfClassic();
    }
    const plain = PLAIN_DIRECTIVES.get(word);
    if (plain) this.#blocks.statements.push(plain(reader, start));
    else if (SETTINGS.includes(word)) this.#passSetting(name, start);
    else if (word === 'include') this.#include(start);
    else this.#blocks.read(word, start);
    if (word === 'def') this.#ignoreRestIfClassic();
  }

  /** The prescan has read it. */
  #passSetting({ name }: Name, start: number): void {
    const reader = this.#reader;
    const startsLine =
      reader.code.slice(reader.code.lastIndexOf('\n', start) + 1, start).trim() === '';
    reader.rest();
    if (this.#blocks.depth > 0 || !startsLine || reader.code[start] !== '.') {
      fail(`'.${name}' must start a line, outside any block`);
    }
  }

  #include(start: number): void {
    const reader = this.#reader;
    const context = this.#context;
    const span = reader.rest();
    // Its own letters are kept, but `??` is replaced as anywhere else.
    const written = span.file.text.slice(span.start, span.end);
    const name = written.includes('??')
      ? reader.code.slice(span.start, span.end).replaceAll('\0', '')
      : written;
    if (name === '') reader.expected('the name of a file');

    const wasIncomplete = this.findings.isIncomplete;
    this.findings.isIncomplete = true;
    const file = context.includes?.find(name, reader.file);
    if (file === undefined) {
      fail(`cannot find the file '${name}'`, {
        span,
        hint: 'it is looked for beside this file, in the working folder, and on the include path',
      });
    }
    this.findings.isIncomplete = wasIncomplete;
    if (file !== 'library') this.findings.includes.push({ span, file });
    if (file === 'library') {
      this.findings.replacedLibrary = name;
      return;
    }

    const chain = this.#chain();
    if (chain.includes(file)) {
      const cycle = [...chain.slice(chain.indexOf(file)), file].map((link) => link.name);
      throw new FatalError(`${file.name} includes itself: ${cycle.join(' -> ')}`, span);
    }
    if (chain.length > context.limits.includeDepth) {
      throw new FatalError(
        `includes nest deeper than the limit of ${context.limits.includeDepth}`,
        reader.spanFrom(start),
        pastLimit('includeDepth'),
      );
    }
    context.budget.spend(costOfFile(file));
    this.#add(new Parser(context, file, this).readFile());
  }

  /** The files being read, outermost first. */
  #chain(): SourceFile[] {
    return [...(this.#includer ? this.#includer.#chain() : []), this.#reader.file];
  }

  #ignoreRestIfClassic(): void {
    if (this.#isClassic && !this.#reader.atEnd())
      warnOfIgnored(this.#context.report, this.#reader.rest(), false);
  }

  #warn(message: string, span: Span): void {
    this.#context.report.warn(message, { span });
  }
}

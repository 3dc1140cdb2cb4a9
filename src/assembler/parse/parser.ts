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
import { appendLine } from '../remedies.ts';
import type { Report } from '../report.ts';
import { warnOfIgnored } from './dialects/bitbitjump.ts';
import type { LineRules } from './dialects/dialect.ts';
import { PLAIN_DIRECTIVES, readCall, readNames } from './directives.ts';
import { ExpressionReader } from './expression-reader.ts';
import { costOfFile, type Includes } from './includes.ts';
import { salvage } from './salvage.ts';
import { SETTINGS } from './prescan.ts';
import {
  forEachDefinition,
  labelLine,
  Name,
  type Choice,
  type Expression,
  type Here,
  type Statement,
} from './syntax.ts';

const CLOSERS = { def: 'end', if: 'endif', rep: 'endrep', data: 'enddata', unit: 'endunit' };
type Opener = keyof typeof CLOSERS;

/** These are the 2009 language's own, so no macro can take their names. */
const RESERVED = ['def', 'end', 'include'];

export const DIRECTIVES: ReadonlySet<string> = new Set([
  ...Object.entries(CLOSERS).flat(),
  ...PLAIN_DIRECTIVES.keys(),
  ...SETTINGS,
  'elif',
  'else',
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

interface OpenBlock {
  readonly opener: Opener;
  readonly span: Span;
  /** Where statements went before it opened. */
  readonly outside: Statement[];
  /** An `.if` that has not had its `.else`. */
  choice?: Choice;
  /** The statement whose `end` is still to be set. */
  scoped?: { end: number };
}

export class Parser {
  readonly findings: Findings;
  readonly #context: ParserContext;
  #rules!: LineRules;
  #reader!: ExpressionReader;
  readonly #includer: Parser | undefined;
  readonly #open: OpenBlock[] = [];
  #statements: Statement[] = [];

  constructor(context: ParserContext, file: SourceFile, includer?: Parser) {
    this.#context = context;
    this.#includer = includer;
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
    const statements = this.#statements;
    for (const next of [...joined, undefined]) {
      while (!this.#reader.atEndOfFile) this.#readStatement();
      if (next) this.#startFile(next);
    }
    this.#reportUnclosed();
    return statements;
  }

  #startFile(file: SourceFile): void {
    const { limits, questionMark } = this.#context;
    const { findings } = this;
    const rules = (this.#rules = this.#context.rulesFor(file));
    const settings = { maxNesting: limits.nesting, questionMark };
    this.#reader = new ExpressionReader(file, rules.code, rules, settings);
    findings.rules.set(file, rules);
    findings.ignoresCase ||= rules.ignoresCase === true;
    findings.hasOwnNamesOnly ||= rules.hasOwnNamesOnly === true;
    findings.sigil ||= rules.sigil ?? '';
  }

  /** Reads the one definition that starts at a position. */
  readDefinition(position: number): Statement | undefined {
    const statements: Statement[] = (this.#statements = []);
    this.#reader.at = position;
    do this.#readStatement();
    while (this.#open.length > 0 && !this.#reader.atEndOfFile);
    this.#reportUnclosed();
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
        salvage(reader.spanFrom(start), reader.code, this.#rules.sigil, this.#statements);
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
      for (const label of labels) this.#statements.push(labelLine(label));
      if (isCommand) this.#readCommand(start);
    } else this.#add(rules.readLine(reader, start, labels));
  }

  #add(statements: readonly Statement[]): void {
    for (const statement of statements) this.#statements.push(statement);
  }

  #readConditionalLine(start: number): void {
    const statements = this.#statements;
    const reader = this.#reader;
    const inLibrary = this.#inLibrary;
    const depth = this.#open.length;
    const body: Statement[] = (this.#statements = []);
    try {
      this.#readLine();
    } finally {
      this.#statements = statements;
    }
    const span = reader.spanFrom(start);
    if (this.#open.length !== depth) {
      this.#open.length = Math.min(depth, this.#open.length);
      fail('a conditional line cannot open or close a block', { span, hint: "use '.unit'" });
    }
    const names: Name[] = [];
    forEachDefinition(body, (name) => names.push(name));
    if (names.length === 0)
      this.#warn('this conditional line has no label, so it is never used', span);
    else if (!this.#isAtTopLevel())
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
      this.#statements.push(readCall(reader, start, name, this.#rules.argumentStyle));
      return this.#ignoreRestIfClassic();
    }
    const plain = PLAIN_DIRECTIVES.get(word);
    if (plain) this.#statements.push(plain(reader, start));
    else if (SETTINGS.includes(word)) this.#passSetting(name, start);
    else this.#readStructure(word, start);
  }

  #readStructure(word: string, start: number): void {
    switch (word) {
      case 'include':
        return this.#include(start);
      case 'def':
        return this.#openMacro(start);
      case 'unit':
        return this.#openUnit(start);
      case 'rep':
        return this.#openRepetition(start);
      case 'data':
        return this.#openData(start);
      case 'if':
      case 'elif':
      case 'else':
        return this.#openBranch(word, start);
      default:
        return this.#close(word, start);
    }
  }

  /** The prescan has read it. */
  #passSetting({ name }: Name, start: number): void {
    const reader = this.#reader;
    const startsLine =
      reader.code.slice(reader.code.lastIndexOf('\n', start) + 1, start).trim() === '';
    reader.rest();
    if (this.#open.length > 0 || !startsLine || reader.code[start] !== '.') {
      fail(`'.${name}' must start a line, outside any block`);
    }
  }

  /** The block opens before its header is read, so that it pairs up even if that has an error. */
  #begin(opener: Opener, start: number): { outside: Statement[]; body: Statement[] } {
    const { nesting } = this.#context.limits;
    if (this.#open.length >= nesting)
      throw new FatalError(
        `blocks nest deeper than the limit of ${nesting}`,
        undefined,
        pastLimit('nesting'),
      );
    const outside = this.#statements;
    this.#open.push({ opener, span: this.#reader.spanFrom(start), outside });
    this.#statements = [];
    return { outside, body: this.#statements };
  }

  /** Ties a statement to the block that has just opened. Until that closes, it runs to the file's end. */
  #scoped<const Header extends object>(header: Header): Header & { end: number } {
    const statement = { ...header, end: this.#reader.code.length };
    this.#open[this.#open.length - 1].scoped = statement;
    return statement;
  }

  #openMacro(start: number): void {
    const reader = this.#reader;
    const inLibrary = this.#inLibrary;
    const isClassic = this.#isClassic;
    const isAllowed = this.#isAtTopLevel();
    const { outside, body } = this.#begin('def', start);
    reader.skipBlanks();
    const name = reader.name() ?? reader.expected("the macro's name");
    const parameters = readNames(reader, !isClassic);
    const outerNames = reader.accept(':') ? readNames(reader, !isClassic) : [];
    const span = reader.spanFrom(start);
    if (isAllowed)
      outside.push(
        this.#scoped({ kind: 'macro', span, name, parameters, outerNames, inLibrary, body }),
      );
    else
      this.#warn(
        'a macro that is defined inside a block is ignored',
        span,
        "is an '.end' missing above?",
      );
    this.#ignoreRestIfClassic();
  }

  #openUnit(start: number): void {
    const reader = this.#reader;
    const inLibrary = this.#inLibrary;
    const isAllowed = this.#isAtTopLevel();
    const { outside, body } = this.#begin('unit', start);
    const names = readNames(reader, true);
    if (names.length === 0) reader.expected('the names that the unit offers');
    if (!isAllowed) fail("'.unit' cannot stand inside a block");
    const span = reader.spanFrom(start);
    outside.push(this.#scoped({ kind: 'unit', span, names, isLine: false, inLibrary, body }));
  }

  #openRepetition(start: number): void {
    const reader = this.#reader;
    const { outside, body } = this.#begin('rep', start);
    reader.skipBlanks();
    const hasIndex = reader.sees(/[A-Za-z_]\w*(?:[ \t]*,|[ \t]+(?:[\w('~]|!(?!=)))/y);
    const index = hasIndex ? reader.name() : undefined;
    if (reader.skipBlanks() === ',') reader.at++;
    const count = reader.expression();
    const span = reader.spanFrom(start);
    outside.push(this.#scoped({ kind: 'repetition', span, index, count, body }));
  }

  #openData(start: number): void {
    const reader = this.#reader;
    const { outside, body } = this.#begin('data', start);
    reader.skipBlanks();
    const last = reader.match(/last\b/y) !== undefined;
    if (!reader.atEnd()) {
      this.#open.pop();
      this.#statements = outside;
      reader.expected('the end of the line', "'.data' opens a block; values are written '.word 5'");
    }
    outside.push({ kind: 'data', span: reader.spanFrom(start), last, body });
  }

  #openBranch(word: string, start: number): void {
    const reader = this.#reader;
    if (word === 'if') this.#begin('if', start);
    const block = this.#open.at(-1);
    if (block?.opener !== 'if') fail(`this '.${word}' has no '.if'`);
    if (word === 'if')
      block.outside.push((block.choice = { kind: 'choice', span: block.span, branches: [] }));
    const { choice } = block;
    if (!choice) fail(`'.${word}' cannot follow '.else'`);
    if (word === 'else') block.choice = undefined;
    this.#statements = [];
    let condition: Expression = 1;
    try {
      if (word !== 'else') condition = reader.expression();
    } finally {
      choice.branches.push({ condition, span: reader.spanFrom(start), body: this.#statements });
    }
  }

  #close(word: string, start: number): void {
    const reader = this.#reader;
    const open = this.#open;
    const span = reader.spanFrom(start);
    if (word === 'end' && open.length === 0) return this.#endFile(span);
    const depth = open.findLastIndex(({ opener }) => CLOSERS[opener] === word);
    const innermost = open.at(-1);
    if (!innermost) fail(`this '.${word}' closes nothing`);
    const closed = open.splice(depth);
    this.#statements = closed[0].outside;
    for (const { scoped } of closed) if (scoped) scoped.end = span.end;
    if (CLOSERS[innermost.opener] !== word) {
      fail(`expected '.${CLOSERS[innermost.opener]}', but found '.${word}'`, {
        notes: [{ message: 'to close this', span: innermost.span }],
      });
    }
    if (word === 'end' && this.#isClassic) reader.rest();
  }

  /** As in 2009, an `.end` outside a macro ends the file. */
  #endFile(span: Span): void {
    const reader = this.#reader;
    reader.rest();
    while (reader.atEnd() && !reader.atEndOfFile) reader.nextStatement();
    if (!reader.atEndOfFile)
      this.#warn("this '.end' closes no macro, so it ends the file here", span);
    reader.at = reader.code.length;
  }

  #reportUnclosed(): void {
    for (const { opener, span } of this.#open.splice(0)) {
      const message = `this '.${opener}' has no '.${CLOSERS[opener]}'`;
      const details = { span, fix: appendLine(this.#reader.file, `.${CLOSERS[opener]}`) };
      if (opener === 'def' && this.#isClassic) this.#context.report.warn(message, details);
      else this.#context.report.error(message, details);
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

  #isAtTopLevel(): boolean {
    return (
      this.#open.every(({ opener }) => opener === 'if') &&
      (!this.#includer || this.#includer.#isAtTopLevel())
    );
  }

  #ignoreRestIfClassic(): void {
    if (this.#isClassic && !this.#reader.atEnd())
      warnOfIgnored(this.#context.report, this.#reader.rest(), false);
  }

  #warn(message: string, span: Span, hint?: string): void {
    this.#context.report.warn(message, { span, hint });
  }
}

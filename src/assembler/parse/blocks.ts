// The directives that open and close blocks. A statement goes into the body of the innermost block
// that is open, so this also keeps the list that the parser is filling.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import { FatalError, pastLimit, type Limits } from '../limits.ts';
import { appendLine } from '../remedies.ts';
import type { Report } from '../report.ts';
import { readNames } from './directives.ts';
import type { ExpressionReader } from './expression-reader.ts';
import type { Choice, Expression, Statement } from './syntax.ts';

const CLOSERS = { def: 'end', if: 'endif', rep: 'endrep', data: 'enddata', unit: 'endunit' };
type Opener = keyof typeof CLOSERS;

export const BLOCK_DIRECTIVES = [...Object.entries(CLOSERS).flat(), 'elif', 'else'];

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

interface BlockSettings {
  readonly report: Report;
  readonly limits: Limits;
  readonly inLibrary: boolean;
  /** The file is included from inside a block of another. */
  readonly isNested: boolean;
}

export class Blocks {
  /** Where the next statement goes. */
  statements: Statement[] = [];
  readonly #settings: BlockSettings;
  readonly #open: OpenBlock[] = [];
  #reader!: ExpressionReader;
  /** The file is in the language of 2009. */
  #isClassic = false;

  constructor(settings: BlockSettings) {
    this.#settings = settings;
  }

  startFile(reader: ExpressionReader, isClassic: boolean): void {
    this.#reader = reader;
    this.#isClassic = isClassic;
  }

  get depth(): number {
    return this.#open.length;
  }

  /** Macros and units can be defined only here. An `.if` does not count as a level. */
  get isAtTopLevel(): boolean {
    return !this.#settings.isNested && this.#open.every(({ opener }) => opener === 'if');
  }

  /** Forgets the blocks that were opened past a depth. */
  abandonTo(depth: number): void {
    this.#open.length = Math.min(depth, this.#open.length);
  }

  /** Reads what follows one of `BLOCK_DIRECTIVES`, in a statement that began at `start`. */
  read(directive: string, start: number): void {
    switch (directive) {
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
        return this.#openBranch(directive, start);
      default:
        return this.#close(directive, start);
    }
  }

  /** The block opens before its header is read, so that it pairs up even if that has an error. */
  #begin(opener: Opener, start: number): { outside: Statement[]; body: Statement[] } {
    const { nesting } = this.#settings.limits;
    if (this.#open.length >= nesting)
      throw new FatalError(
        `blocks nest deeper than the limit of ${nesting}`,
        undefined,
        pastLimit('nesting'),
      );
    const outside = this.statements;
    this.#open.push({ opener, span: this.#reader.spanFrom(start), outside });
    this.statements = [];
    return { outside, body: this.statements };
  }

  /** Ties a statement to the block that has just opened. Until that closes, it runs to the file's end. */
  #scoped<const Header extends object>(header: Header): Header & { end: number } {
    const statement = { ...header, end: this.#reader.code.length };
    this.#open[this.#open.length - 1].scoped = statement;
    return statement;
  }

  #openMacro(start: number): void {
    const reader = this.#reader;
    const inLibrary = this.#settings.inLibrary;
    const isClassic = this.#isClassic;
    const isAllowed = this.isAtTopLevel;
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
  }

  #openUnit(start: number): void {
    const reader = this.#reader;
    const inLibrary = this.#settings.inLibrary;
    const isAllowed = this.isAtTopLevel;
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
      this.statements = outside;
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
    this.statements = [];
    let condition: Expression = 1;
    try {
      if (word !== 'else') condition = reader.expression();
    } finally {
      choice.branches.push({ condition, span: reader.spanFrom(start), body: this.statements });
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
    this.statements = closed[0].outside;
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

  reportUnclosed(): void {
    for (const { opener, span } of this.#open.splice(0)) {
      const message = `this '.${opener}' has no '.${CLOSERS[opener]}'`;
      const details = { span, fix: appendLine(this.#reader.file, `.${CLOSERS[opener]}`) };
      if (opener === 'def' && this.#isClassic) this.#settings.report.warn(message, details);
      else this.#settings.report.error(message, details);
    }
  }

  #warn(message: string, span: Span, hint?: string): void {
    this.#settings.report.warn(message, { span, hint });
  }
}

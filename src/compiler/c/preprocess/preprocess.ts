// The preprocessor reads a file in runs: one directive's line, or all the text up to the next
// directive. It obeys the directives, and passes the text that no `#if` leaves out to macros.ts.
import { decodeText } from '../../../diagnostics/decode.ts';
import { folderOf, isAbsolutePath, normalisePath } from '../../../diagnostics/paths.ts';
import { setting } from '../../../diagnostics/settings.ts';
import type { FileSystem, SourceFile } from '../../../diagnostics/source.ts';
import { closestName } from '../../../diagnostics/suggest.ts';
import { isLibraryFile } from '../../../stdlib/files.ts';
import { runtimeFile, runtimeFolder } from '../../../stdlib/runtime.ts';
import { MAX_INCLUDE_DEPTH } from '../../limits.ts';
import { MISSING } from '../missing.ts';
import { quote, type Reporter } from '../../reporter.ts';
import { bytesOf } from '../parse/literals.ts';
import type { Budget } from './budget.ts';
import { holds } from './condition.ts';
import { Lexer, type Dialect, type Token } from './lexer.ts';
import { Macros, madeAt, spell } from './macros.ts';

export interface PreprocessSettings {
  readonly dialect: Dialect;
  /** Leave out every `#` line, as hsq does. */
  readonly dropDirectives: boolean;
  /** `#define` lines to read first. */
  readonly predefined: SourceFile;
  readonly files: FileSystem | undefined;
  readonly includePaths: readonly string[];
  readonly reporter: Reporter;
  readonly budget: Budget;
}

/** An `#if` that is still open. `done` means that a branch has been taken, or that none may be. */
interface Conditional {
  readonly directive: Token;
  state: 'taking' | 'waiting' | 'done';
  hasElse: boolean;
}

const HEADERS = 'c/include';
const DIRECTIVES =
  'include define undef if ifdef ifndef elif else endif error warning pragma line'.split(' ');
/** They concern warnings, optimisation, editors or padding. A loop with `omp` is still right on one thread. */
const HARMLESS_PRAGMA =
  /^($|(GCC|clang) (diagnostic|optimize|target|unroll|ivdep|loop|system_header|visibility|push_options|pop_options|warning)|STDC (FP_CONTRACT|CX_LIMITED_RANGE)|(pack|warning|message|comment|region|endregion|mark|unroll|nounroll|omp|ident)\b)/;

/** The tokens of a file and of all that it includes, with macros expanded, up to an `end` token. */
export function preprocess(file: SourceFile, settings: PreprocessSettings): Token[] {
  const preprocessor = new Preprocessor(settings);
  if (!settings.dropDirectives) preprocessor.read(settings.predefined, 0);
  const end = preprocessor.read(file, 0);
  preprocessor.output.push(end);
  return preprocessor.output;
}

class Preprocessor {
  readonly output: Token[] = [];
  readonly #settings: PreprocessSettings;
  readonly #reporter: Reporter;
  readonly #macros: Macros;
  readonly #filesByPath = new Map<string, SourceFile | undefined>();
  readonly #includedOnce = new Set<string>();

  constructor(settings: PreprocessSettings) {
    this.#settings = settings;
    this.#reporter = settings.reporter;
    this.#macros = new Macros(settings.reporter, settings.budget);
  }

  /** Returns the file's `end` token. */
  read(file: SourceFile, depth: number): Token {
    const lexer = new Lexer(file, this.#settings.dialect, this.#reporter);
    const open: Conditional[] = [];
    this.#macros.builtIn.startFile(file);
    const isDirective = ({ text, startsLine }: Token): boolean => startsLine && text === '#';
    let token = lexer.next();
    while (token.kind !== 'end') {
      // A run is one directive's line, or all the text up to the next directive.
      const first = token;
      const run: Token[] = [];
      do {
        this.#settings.budget.spend(token, 1);
        run.push(token);
        token = lexer.next();
      } while (
        isDirective(first) ? !token.startsLine : token.kind !== 'end' && !isDirective(token)
      );

      if (isDirective(first)) this.#directiveLine(run, open, depth);
      else if (isTaking(open)) this.#text(run);
    }
    for (const { directive } of open)
      this.#reporter.error(directive, `this #${directive.text} has no #endif`);
    return token;
  }

  /** `_Pragma("...")` is a pragma that a macro can make. */
  #text(run: readonly Token[]): void {
    const tokens = this.#macros.expand(run);
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      if (token.text !== '_Pragma' || tokens[at + 2]?.kind !== 'string') this.output.push(token);
      else {
        this.#pragma(token, tokens[at + 2].text.slice(1, -1).replace(/\\(["\\])/g, '$1'));
        at += 3;
      }
    }
  }

  #directiveLine(tokens: readonly Token[], open: Conditional[], depth: number): void {
    const [hash, directive, ...line] = tokens;
    if (this.#settings.dropDirectives) {
      return this.#reporter.warn(hash, 'this line is dropped, as hsq drops it', {
        hint: "give the file a name that ends in '.c' to have it obeyed",
      });
    }
    if (tokens.length === 1 || this.#conditional(directive, line, open)) return;
    if (isTaking(open)) this.#directive(directive, line, depth);
  }

  /** Returns whether the directive was one of the conditional family. */
  #conditional(directive: Token, line: Token[], open: Conditional[]): boolean {
    const test = (): Conditional['state'] => (this.#test(directive, line) ? 'taking' : 'waiting');
    if (['if', 'ifdef', 'ifndef'].includes(directive.text)) {
      open.push({ directive, state: isTaking(open) ? test() : 'done', hasElse: false });
      return true;
    }
    if (!['elif', 'elifdef', 'elifndef', 'else', 'endif'].includes(directive.text)) return false;
    const current = open.at(-1);
    if (!current) this.#reporter.error(directive, `this #${directive.text} has no #if`);
    else if (directive.text === 'endif') open.pop();
    else if (current.hasElse)
      this.#reporter.error(directive, `this #${directive.text} comes after #else`);
    else {
      current.hasElse = directive.text === 'else';
      current.state = current.state === 'waiting' ? test() : 'done';
    }
    return true;
  }

  #test(directive: Token, line: Token[]): boolean {
    if (directive.text === 'else') return true;
    if (directive.text.endsWith('if'))
      return holds(
        directive,
        this.#answerHasInclude(directive, line),
        this.#macros,
        this.#reporter,
      );
    if (!this.#startsWithName(directive, line)) return false;
    return this.#macros.has(line[0].text) === directive.text.endsWith('ifdef');
  }

  #startsWithName(directive: Token, line: Token[]): boolean {
    if (line[0]?.kind === 'name') return true;
    this.#reporter.error(line[0] ?? directive, `#${directive.text} needs a name`);
    return false;
  }

  #directive(directive: Token, line: Token[], depth: number): void {
    switch (directive.text) {
      case 'include':
        return this.#include(directive, line, depth);
      case 'define':
        if (this.#startsWithName(directive, line)) this.#macros.define(line[0], line.slice(1));
        return;
      case 'undef':
        if (this.#startsWithName(directive, line)) this.#macros.undefine(line[0].text);
        return;
      case 'error':
        return this.#reporter.error(directive, `#error ${spell(line).slice(0, 500)}`);
      case 'warning':
        return this.#reporter.warn(directive, `#warning ${spell(line).slice(0, 500)}`);
      case 'pragma':
        return this.#pragma(directive, spell(line));
      case 'line':
        return this.#renumber(directive, this.#macros.expand(line), line.at(-1) ?? directive);
      case 'ident':
        return;
    }
    // Other preprocessors write `# 12 "file" 1` in their output.
    if (directive.kind === 'number')
      return this.#renumber(directive, [directive, ...line.slice(0, 1)], directive);
    const closest = closestName(directive.text, DIRECTIVES);
    this.#reporter.error(directive, `unknown directive ${quote(`#${directive.text}`)}`, {
      hint: closest && `did you mean '#${closest}'?`,
    });
  }

  #pragma(at: Token, text: string): void {
    const [, action, name] = /^(push|pop)_macro ?\( ?"(\w+)" ?\)$/.exec(text) ?? [];
    if (text === 'once') this.#includedOnce.add(at.file.name);
    else if (action === 'push') this.#macros.push(name);
    else if (action === 'pop') this.#macros.pop(name);
    else if (!HARMLESS_PRAGMA.test(text))
      this.#reporter.warn(at, `${quote(`#pragma ${text}`)} is not supported, and has no effect`);
  }

  #renumber(
    directive: Token,
    [line, name, ...excess]: readonly (Token | undefined)[],
    last: Token,
  ): void {
    if (
      !line ||
      !/^\d{1,10}$/.test(line.text) ||
      (name && name.kind !== 'string') ||
      excess.length > 0
    )
      return this.#reporter.error(directive, '#line needs a number, and perhaps a name in quotes');
    const bytes = name && Uint8Array.from(bytesOf(name, this.#reporter));
    this.#macros.builtIn.renumber(
      last,
      Number(line.text),
      bytes && new TextDecoder().decode(bytes),
    );
  }

  #answerHasInclude(directive: Token, line: readonly Token[]): Token[] {
    const tokens: Token[] = [];
    for (let at = 0; at < line.length; at++) {
      const isTest = line[at].text === '__has_include' && line[at + 1]?.text === '(';
      const close = isTest ? line.findIndex(({ text }, index) => index > at && text === ')') : -1;
      if (close < 0) tokens.push(line[at]);
      else {
        const file = this.#find(directive, spell(line.slice(at + 2, close)));
        tokens.push(madeAt(line[at], 'number', file ? '1' : '0', true));
        at = close;
      }
    }
    return tokens;
  }

  #include(directive: Token, line: Token[], depth: number): void {
    const written = spell(line[0]?.kind === 'name' ? this.#macros.expand(line) : line);
    const [, operand = '', excess] = /^("[^"]+"|<[^>]+>)(.*)/s.exec(written) ?? [];
    const at = line[0] ?? directive;
    if (!operand) return this.#reporter.error(at, '#include needs "file" or <file>');
    if (excess) this.#reporter.warn(at, `${quote(excess.trim())} after the name is ignored`);
    if (depth >= MAX_INCLUDE_DEPTH) {
      this.#reporter.fatal(at, `includes nest past the limit of ${MAX_INCLUDE_DEPTH}`, {
        hint: "if a file includes itself, give it '#pragma once' or an #ifndef guard",
      });
    }
    const name = operand.slice(1, -1);
    const file = this.#find(directive, operand);
    if (!file) {
      const headers = runtimeFolder(HEADERS).map((header) => header.name.replace(/.*\//, ''));
      this.#reporter.fatal(at, `cannot find ${quote(name)}`, {
        hint:
          MISSING.get(name) ??
          `give its folder with ${setting('includePaths')}; the standard headers are ${headers.join(', ')}`,
      });
    }
    if (this.#includedOnce.has(file.name)) return;
    this.#settings.budget.spend(at, 1, file.text.length);
    this.read(file, depth + 1);
  }

  /** `operand` is a name in quotes or in angle brackets. */
  #find({ file: from }: Token, operand: string): SourceFile | undefined {
    const name = operand.slice(1, -1).replaceAll('\\', '/');
    const isQuoted = operand.startsWith('"');
    const folders = [
      ...(isQuoted ? [`${folderOf(from.name)}.`] : []),
      ...this.#settings.includePaths,
    ];
    const paths = isAbsolutePath(name) ? [name] : folders.map((folder) => `${folder}/${name}`);
    if (isQuoted && isLibraryFile(from))
      return runtimeFile(normalisePath(paths[0]).replace('stdlib/', ''));
    for (const path of paths) {
      const file = this.#open(path);
      if (file) return file;
    }
    return runtimeFile(`${HEADERS}/${name}`);
  }

  #open(written: string): SourceFile | undefined {
    const path = normalisePath(written);
    if (!this.#filesByPath.has(path)) {
      const content = this.#settings.files?.read(path);
      this.#filesByPath.set(path, content === undefined ? undefined : decodeText(content, path));
    }
    return this.#filesByPath.get(path);
  }
}

function isTaking(open: readonly Conditional[]): boolean {
  return (open.at(-1)?.state ?? 'taking') === 'taking';
}

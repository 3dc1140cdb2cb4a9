// Macro expansion. Tokens wait on a stack, and the replacement of a macro goes back on it to be read
// again, above a marker. Until that marker is reached the macro is being expanded, and its own name
// is left alone for good, which is what stops `#define x x + 1` from running on. An argument is
// expanded before it is put in, unless `#` or `##` applies to it.
import { plural } from '../../../diagnostics/plural.ts';
import type { Span } from '../../../diagnostics/source.ts';
import { MAX_MACRO_DEPTH } from '../../limits.ts';
import { bare, quote, type Reporter } from '../../reporter.ts';
import type { Budget } from './budget.ts';
import { BuiltInMacros } from './built-in-macros.ts';
import { Lexer, type Token } from './lexer.ts';

interface Macro {
  readonly name: Token;
  /** Each parameter's position. Undefined for a macro that is used without brackets. */
  readonly parameters: ReadonlyMap<string, number> | undefined;
  readonly body: readonly Token[];
  isExpanding: boolean;
}

/** Tokens still to be read, last first. A macro among them marks the end of its expansion. */
type Pending = (Token | Macro)[];

const REST = '__VA_ARGS__';

export class Macros {
  readonly builtIn = new BuiltInMacros();
  /** What `#pragma push_macro` has put aside. */
  readonly #pushed = new Map<string, (Macro | undefined)[]>();
  readonly #macros = new Map<string, Macro>();
  readonly #reporter: Reporter;
  readonly #budget: Budget;

  constructor(reporter: Reporter, budget: Budget) {
    this.#reporter = reporter;
    this.#budget = budget;
  }

  has(name: string): boolean {
    return this.#macros.has(name) || this.builtIn.has(name);
  }

  undefine(name: string): void {
    this.#macros.delete(name);
  }

  push(name: string): void {
    const pushed = this.#pushed.get(name) ?? [];
    this.#pushed.set(name, pushed);
    pushed.push(this.#macros.get(name));
  }

  pop(name: string): void {
    const pushed = this.#pushed.get(name);
    if (!pushed?.length) return;
    const macro = pushed.pop();
    if (macro) this.#macros.set(name, macro);
    else this.undefine(name);
  }

  /** `line` is what follows the name in a `#define`. */
  define(name: Token, line: readonly Token[]): void {
    let parameters: Map<string, number> | undefined;
    let body = line;
    if (line[0]?.text === '(' && !line[0].spaced) {
      const close = line.findIndex(({ text }) => text === ')');
      // GNU's `args...` gives the variable arguments a name.
      const named =
        line[close - 1]?.text === '...' && line[close - 2].kind === 'name'
          ? line[close - 2]
          : undefined;
      const list = line.slice(1, close).filter((token) => token !== named);
      parameters = close < 0 ? undefined : readParameters(list);
      if (!parameters) {
        return this.#reporter.error(line[0], 'expected different names between commas, then )');
      }
      body = line
        .slice(close + 1)
        .map((token) => (token.text === named?.text ? { ...token, text: REST } : token));
    }
    const loose = [body.at(0), body.at(-1)].find((token) => token?.text === '##');
    if (loose) return this.#reporter.error(loose, "'##' needs something on each side");

    const previous = this.#macros.get(name.text);
    if (previous && spell(previous.body) !== spell(body)) {
      this.#reporter.warn(name, `the macro ${quote(name.text)} is redefined`, {
        notes: [{ message: 'it was defined here', span: bare(previous.name) }],
      });
    }
    this.#macros.set(name.text, { name, parameters, body, isExpanding: false });
  }

  expand(tokens: readonly Token[], output: Token[] = [], depth = 0): Token[] {
    const pending: Pending = tokens.toReversed();
    for (let token; (token = take(pending));) {
      const macro = token.kind === 'name' && !token.isFinal && this.#macros.get(token.text);
      if (!macro) output.push(this.#builtInValue(token) ?? token);
      else if (macro.isExpanding) output.push({ ...token, isFinal: true });
      else if (macro.parameters && !takeBracket(pending)) output.push(token);
      else {
        const values = macro.parameters
          ? this.#readArguments(token, macro.parameters, pending)
          : [];
        if (!values) continue;
        const replacement = this.#substitute(macro, token, values, depth);
        macro.isExpanding = true;
        pending.push(macro);
        for (const made of replacement.toReversed()) pending.push(made);
      }
    }
    return output;
  }

  #builtInValue(token: Token): Token | undefined {
    const value = token.kind === 'name' ? this.builtIn.valueAt(token) : undefined;
    if (value === undefined) return undefined;
    return madeAt(
      token,
      typeof value === 'number' ? 'number' : 'string',
      JSON.stringify(value),
      true,
    );
  }

  #readArguments(
    use: Token,
    parameters: ReadonlyMap<string, number>,
    pending: Pending,
  ): Token[][] | undefined {
    const values: Token[][] = [[]];
    for (let depth = 0; ;) {
      const token = take(pending);
      if (!token) {
        this.#reporter.error(use, `this use of ${quote(use.text)} lacks its ')'`);
        return undefined;
      }
      this.#budget.spend(use, 1);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) break;
      const isRest = parameters.get(REST) === values.length - 1;
      if (token.text === ',' && depth === 0 && !isRest) values.push([]);
      else values[values.length - 1].push(token);
    }
    if (parameters.size === 0 && values.length === 1 && values[0].length === 0) return [];
    if (parameters.get(REST) === values.length) values.push([]);
    if (values.length === parameters.size) return values;
    const wanted = plural(parameters.size, 'argument');
    this.#reporter.error(use, `the macro ${quote(use.text)} takes ${wanted}, not ${values.length}`);
    return undefined;
  }

  #substitute(
    { body: written, parameters }: Macro,
    use: Token,
    values: Token[][],
    depth: number,
  ): Token[] {
    if (depth >= MAX_MACRO_DEPTH) {
      this.#reporter.fatal(use, `macro arguments nest past the limit of ${MAX_MACRO_DEPTH}`);
    }
    const expanded: Token[][] = [];
    const rest = parameters?.get(REST);
    const body = rest === undefined ? written : resolveOptions(written, values[rest].length > 0);
    const result: Token[] = [];
    let leftIsEmpty = false;
    for (let at = 0; at < body.length; at++) {
      const token = body[at];
      if (token.text === '##') continue;
      const isPasted = body[at - 1]?.text === '##';
      const index = parameters?.get(token.text);
      const quoted = token.text === '#' ? parameters?.get(body[at + 1]?.text) : undefined;
      let piece: readonly Token[];
      if (quoted !== undefined) {
        piece = [this.#stringify(values[quoted], use)];
        at++;
      } else if (index === undefined) piece = [madeAt(use, token.kind, token.text, token.spaced)];
      else if (isPasted || body[at + 1]?.text === '##') piece = values[index];
      else piece = expanded[index] ??= this.expand(values[index], [], depth + 1);
      this.#budget.spend(use, piece.length + 1);

      const left = isPasted && !leftIsEmpty ? result.pop() : undefined;
      if (left?.text === ',' && token.text === REST) {
        // GNU's `, ## __VA_ARGS__` drops the comma when nothing follows.
        if (piece.length > 0) piece = [left, ...piece];
      } else if (left)
        piece = piece.length > 0 ? [this.#paste(left, piece[0], use), ...piece.slice(1)] : [left];
      leftIsEmpty = piece.length === 0;
      piece.forEach((made, position) => {
        const spaced = result.length === 0 ? use.spaced : token.spaced;
        result.push(position > 0 || left || made.spaced === spaced ? made : { ...made, spaced });
      });
    }
    return result;
  }

  #stringify(tokens: readonly Token[], use: Token): Token {
    for (const { text } of tokens) this.#budget.spend(use, 1, 4 * text.length);
    return madeAt(use, 'string', `"${spell(tokens).replace(/["\\]/g, '\\$&')}"`, true);
  }

  #paste(left: Token, right: Token, use: Token): Token {
    const text = left.text + right.text;
    this.#budget.spend(use, 1, 4 * text.length);
    const opensComment = /^\/[/*]/.test(text);
    const token = opensComment ? left : new Lexer({ name: '', text }, 'c', this.#reporter).next();
    if (token.text !== text) {
      this.#reporter.error(
        use,
        `${quote(left.text)} and ${quote(right.text)} do not paste into one token`,
      );
    }
    return madeAt(use, token.kind, token.text, left.spaced);
  }
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ text, spaced }, at) => (spaced && at > 0 ? ` ${text}` : text)).join('');
}

export function madeAt(
  { file, start, end }: Span,
  kind: Token['kind'],
  text: string,
  spaced: boolean,
): Token {
  return { kind, text, file, start, end, startsLine: false, spaced };
}

/** `__VA_OPT__(tokens)` stands for its tokens if there are variable arguments, and otherwise for nothing. */
function resolveOptions(body: readonly Token[], hasRest: boolean): Token[] {
  const resolved: Token[] = [];
  for (let at = 0, depth = 0; at < body.length; at++) {
    const { text } = body[at];
    if (depth === 0 && text === '__VA_OPT__' && body[at + 1]?.text === '(')
      [depth, at] = [1, at + 1];
    else if (depth === 0) resolved.push(body[at]);
    else {
      if (text === '(' || text === ')') depth += text === '(' ? 1 : -1;
      if (depth > 0 && hasRest) resolved.push(body[at]);
    }
  }
  return resolved;
}

function readParameters(tokens: readonly Token[]): Map<string, number> | undefined {
  const parameters = new Map<string, number>();
  for (const [at, { kind, text }] of tokens.entries()) {
    const isLast = at === tokens.length - 1;
    if (at % 2 === 1) {
      if (text !== ',' || isLast) return undefined;
    } else if (text === '...' && isLast) parameters.set(REST, parameters.size);
    else if (kind === 'name' && !parameters.has(text)) parameters.set(text, parameters.size);
    else return undefined;
  }
  return parameters;
}

function take(pending: Pending): Token | undefined {
  for (let next; (next = pending.pop());) {
    if ('kind' in next) return next;
    next.isExpanding = false;
  }
  return undefined;
}

function takeBracket(pending: Pending): boolean {
  const next = take(pending);
  if (next && next.text !== '(') pending.push(next);
  return next?.text === '(';
}

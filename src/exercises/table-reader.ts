// Typed access to the tables of a TOML file. The parser keeps no positions, so an error about a
// value is placed by searching the text of its table for the key.
import { parse, TomlError } from 'smol-toml';
import { DiagnosticError, fail } from '../diagnostics/diagnostic.ts';
import { lineSpan, type SourceFile, type Span } from '../diagnostics/source.ts';
import { closestName } from '../diagnostics/suggest.ts';

type Table = Readonly<Record<string, unknown>>;

const MAX_NESTING = 16;

function isTable(value: unknown): value is Table {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !(value instanceof Date);
}

export class TableReader {
  readonly #values: Table;
  /** From the table's header, or the nearest place that is known, to the end of its text. */
  readonly #span: Span;

  static parse(file: SourceFile): TableReader {
    try {
      const values = parse(file.text, { integersAsBigInt: true, maxDepth: MAX_NESTING });
      return new TableReader(values, { file, start: 0, end: file.text.length });
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const line = lineSpan(file, error.line);
      const start = line ? Math.min(line.start + error.column - 1, line.end) : file.text.length;
      const problem = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
      fail(`this is not TOML: ${problem}`, {
        span: { file, start, end: start + 1 },
        hint: 'a task has lines such as title = "Negate", and a [[case]] heading for each case',
      });
    }
  }

  constructor(values: Table, span: Span) {
    this.#values = values;
    this.#span = span;
  }

  get keys(): string[] {
    return Object.keys(this.#values);
  }

  value(key: string): unknown {
    return Object.hasOwn(this.#values, key) ? this.#values[key] : undefined;
  }

  /** A misspelt key would otherwise drop a limit or a check in silence. */
  allowOnly(known: readonly string[], hintFor?: (key: string) => string | undefined): void {
    const unknown = this.keys.find((key) => !known.includes(key));
    if (unknown === undefined) return;
    const closest = closestName(unknown, known);
    const hint = closest ? `did you mean '${closest}'?` : `the keys are ${known.join(', ')}`;
    this.refuse(unknown, `there is no key '${unknown}' here`, hintFor?.(unknown) ?? hint);
  }

  string(key: string): string | undefined {
    const value = this.value(key);
    if (value === undefined || typeof value === 'string') return value;
    return this.refuse(key, `'${key}' must be text`, 'put it in double quotes');
  }

  boolean(key: string): boolean | undefined {
    const value = this.value(key);
    if (value === undefined || typeof value === 'boolean') return value;
    return this.refuse(key, `'${key}' must be true or false, without quotes`);
  }

  /** A whole number from 1 up. TOML reads `1e6` as a float, which will do. */
  count(key: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const value = this.value(key);
    if (value === undefined) return undefined;
    const count = typeof value === 'bigint' || typeof value === 'number' ? Number(value) : NaN;
    if (Number.isInteger(count) && count >= 1 && count <= most) return count;
    return this.refuse(key, `'${key}' must be a whole number from 1 to ${most}`);
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const value = this.string(key);
    const choice = choices.find((each) => each === value);
    if (choice === value) return choice;
    return this.refuse(key, `'${key}' cannot be '${value}'`, `choose one of ${choices.join(', ')}`);
  }

  /** A table that is left out is empty. */
  table(key: string, example: string): TableReader {
    const value = this.value(key) ?? {};
    if (!isTable(value)) this.refuse(key, `'${key}' must be a table`, `write ${example}`);
    const start = this.value(key) === undefined ? this.#span.start : this.#spanOf(key).start;
    return new TableReader(value, { ...this.#span, start });
  }

  /** The tables under `[[key]]` headings. */
  tables(key: string): TableReader[] {
    const value = this.value(key) ?? [];
    if (!Array.isArray(value) || !value.every(isTable)) {
      this.refuse(key, `'${key}' must be a list of tables`, `start each with a line [[${key}]]`);
    }
    const { file, end } = this.#span;
    const headings = file.text.matchAll(new RegExp(`^[ \\t]*\\[\\[ *${key} *]]`, 'gm'));
    const starts = Array.from(headings, ({ index }) => index);
    return value.map((table, at) => {
      const span = { file, start: starts[at] ?? 0, end: starts[at + 1] ?? end };
      return new TableReader(table, span);
    });
  }

  /** Gives the errors of `attempt` the place of a key. */
  blaming<T>(key: string, attempt: () => T): T {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return this.refuse(key, error.diagnostics[0].message, error.diagnostics[0].hint);
    }
  }

  /** An error at a key, or at the top of the table if it lacks that key. */
  refuse(key: string, message: string, hint?: string): never {
    fail(message, { span: this.#spanOf(key), hint });
  }

  #spanOf(key: string): Span {
    const { file, start, end } = this.#span;
    const literal = key.replaceAll(/[^\w]/g, '\\$&');
    const written = new RegExp(
      `(?<=(?:^|[{,.[])[ \\t]{0,40}"?)${literal}(?="?[ \\t]*[=.\\]])`,
      'm',
    );
    const at = file.text.slice(start, end).search(written);
    if (at < 0) return { file, start, end: start };
    return { file, start: start + at, end: start + at + key.length };
  }
}

import { positionOf, type SourceFile } from '../../../diagnostics/source.ts';
import type { Token } from './lexer.ts';

/** The date is fixed, so that a program compiles to the same image every time. */
const FIXED = new Map([
  ['__DATE__', 'Jan  1 1970'],
  ['__TIME__', '00:00:00'],
]);
const NAMES = new Set(['__LINE__', '__FILE__', '__COUNTER__', '__has_include', ...FIXED.keys()]);

/** The macros whose values no `#define` could give. */
export class BuiltInMacros {
  #counter = 0;
  /** What `#line` has said of each file. Diagnostics and the debugger keep to the real lines. */
  readonly #renumbered = new Map<SourceFile, { offset: number; name: string }>();

  has(name: string): boolean {
    return NAMES.has(name);
  }

  startFile(file: SourceFile): void {
    this.#renumbered.delete(file);
  }

  /** Gives a number to the line after the one that holds `last`, and perhaps a name to its file. */
  renumber(last: Token, line: number, name: string | undefined): void {
    const { file } = last;
    this.#renumbered.set(file, {
      offset: line - positionOf(last).line - 1,
      name: name ?? this.#renumbered.get(file)?.name ?? file.name,
    });
  }

  valueAt(token: Token): number | string | undefined {
    const { text, file } = token;
    if (!NAMES.has(text)) return undefined;
    if (text === '__COUNTER__') return this.#counter++;
    if (text === '__FILE__') return this.#renumbered.get(file)?.name ?? file.name;
    if (text !== '__LINE__') return FIXED.get(text);
    return positionOf(token).line + (this.#renumbered.get(file)?.offset ?? 0);
  }
}

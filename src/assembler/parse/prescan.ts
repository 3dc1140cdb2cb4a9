// The prescan is a first look at a source and its includes, by regular expression. How a line is read
// depends on the machine, and on which macros the program defines, and the source may say both
// anywhere. In
//
//     a b; b a
//     .machine subleq
//
// the last line decides that `;` parts two instructions in the first.
import { DiagnosticError, fail } from '../../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../../diagnostics/source.ts';
import { UNBOUNDED, type MachineDefinition } from '../../machines/definition.ts';
import { findMachine, machines } from '../../machines/registry.ts';
import { configure, wordSizesOf, type Target } from '../../machines/target.ts';
import type { AssembleOptions } from '../assembly.ts';
import type { Includes } from './includes.ts';
import { plainText } from './scanner.ts';

export const SETTINGS = ['machine', 'wordsize', 'option', 'bare'];

const PRESCANNED = /^[ \t]*\.(def|include|machine|wordsize|option|bare)\b([^\n#]*)/gm;

const MAX_SETTINGS_TRIED = 32;

interface Setting {
  readonly directive: string;
  readonly words: readonly string[];
  readonly span: Span;
}

export interface PrescanOptions extends AssembleOptions {
  /** For an editor, which must still read a source whose `.machine` line is half typed. */
  readonly skipsBadSettings?: boolean;
}

export interface Prescan {
  readonly target: Target;
  readonly portable: boolean;
  /** The source wants no prologue. */
  readonly bare: boolean;
  /** The names of the program's own macros. */
  readonly macros: ReadonlySet<string>;
}

export function prescan(
  sources: readonly SourceFile[],
  options: PrescanOptions,
  includes: Includes,
  maxDepth: number,
): Prescan {
  const macros = new Set<string>();
  const found: Setting[] = [];
  const seen = new Set<SourceFile>();

  function visit(file: SourceFile, depth: number): void {
    if (seen.has(file) || depth > maxDepth) return;
    seen.add(file);
    for (const { 0: line, 1: directive, 2: rest, index } of plainText(file.text).matchAll(
      PRESCANNED,
    )) {
      const text = rest.split(directive === 'include' ? '\n' : /;|\/\//, 1)[0].trim();
      if (directive === 'def') macros.add(/^\w*/.exec(text)?.[0] ?? '');
      else if (directive === 'include') {
        const wordSize =
          options.wordSize ?? found.find((it) => it.directive === 'wordsize')?.words[0];
        const name = text
          .split(';')[0]
          .trim()
          .replace('??', String(wordSize ?? 32));
        const included = name === '' ? undefined : includes.find(name, file);
        if (typeof included === 'object') visit(included, depth + 1);
      } else if (!rest.startsWith(':')) {
        const span = { file, start: index + line.indexOf('.'), end: index + line.trimEnd().length };
        found.push({ directive, words: text.split(/[\s=,"]+/).filter(Boolean), span });
      }
    }
  }

  for (const source of sources) visit(source, 0);
  // In Subleq's dialect, `.word` may also be the data word of that name.
  const isLabel = ({ directive, span }: Setting): boolean =>
    new RegExp(`^[^#\\n]*\\b${directive}:`, 'm').test(span.file.text);
  const hidden = new Set(macros);
  for (const directive of SETTINGS) {
    const setting = found.find((it) => it.directive === directive && it.words.length === 0);
    if (setting && isLabel(setting)) hidden.add(directive);
  }
  const written = found.filter(({ directive }) => !hidden.has(directive));
  const settings = options.skipsBadSettings ? soundOnes(written, options) : written;
  const portable = options.portable ?? /\.oisc$/i.test(sources[0].name);
  const bare = settings.some(({ directive }) => directive === 'bare');
  return { target: chooseTarget(settings, options, portable), portable, bare, macros };
}

/** Each setting that is right, given the right ones before it. A source needs only a few. */
function soundOnes(settings: readonly Setting[], options: AssembleOptions): Setting[] {
  const machineFirst = settings.toSorted(
    (a, b) => Number(b.directive === 'machine') - Number(a.directive === 'machine'),
  );
  const sound: Setting[] = [];
  for (const setting of machineFirst.slice(0, MAX_SETTINGS_TRIED)) {
    try {
      chooseTarget([...sound, setting], options, false);
      sound.push(setting);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
    }
  }
  return sound;
}

/** The caller's choices win over the source's. */
function chooseTarget(settings: Setting[], options: AssembleOptions, portable: boolean): Target {
  const machine = agreed(settings, 'machine', '.machine subleq');
  const definition =
    options.machine === undefined && machine
      ? blaming(machine, () => findMachine(machine.words[0]))
      : findMachine(options.machine ?? options.defaultMachine ?? machines[0]);
  // What a source says about its own machine need not hold for another.
  const isOwn = !machine || machine.words[0].toLowerCase() === definition.name.toLowerCase();

  let { wordSize } = options;
  const size = agreed(settings, 'wordsize', '.wordsize 16');
  if (size && wordSize === undefined) {
    const wanted = size.words[0] === 'unbounded' ? UNBOUNDED : Number(size.words[0]);
    if (Number.isNaN(wanted))
      fail("a word size is a number of bits, or 'unbounded'", { span: size.span });
    if (isOwn || wordSizesOf(definition).includes(wanted)) {
      wordSize = blaming(size, () => configure(definition, { wordSize: wanted }).wordSize);
    }
  }
  if (portable) wordSize ??= portableWordSize(definition);

  let chosen = {};
  for (const setting of isOwn ? settings.filter(({ directive }) => directive === 'option') : []) {
    if (setting.words.length !== 2) misspelt(setting, '.option input store');
    const option = { [setting.words[0]]: setting.words[1] };
    blaming(setting, () => configure(definition, { options: option }));
    chosen = { ...chosen, ...option };
  }
  const { memoryCells } = options;
  return configure(definition, {
    wordSize,
    memoryCells,
    options: { ...chosen, ...options.options },
  });
}

function portableWordSize(definition: MachineDefinition): number | undefined {
  return (
    definition.notation?.portableWordSize ?? wordSizesOf(definition).find((size) => size === 32)
  );
}

/** A setting of one word, which a source may repeat but not contradict. */
function agreed(settings: Setting[], directive: string, example: string): Setting | undefined {
  const all = settings.filter((setting) => setting.directive === directive);
  for (const setting of all) {
    if (setting.words.length !== 1) misspelt(setting, example);
    if (setting.words[0] === all[0].words[0]) continue;
    fail(`this contradicts an earlier '.${directive}'`, {
      span: setting.span,
      notes: [{ message: 'the earlier one', span: all[0].span }],
    });
  }
  return all.at(0);
}

function misspelt({ directive, span }: Setting, example: string): never {
  fail(`'.${directive}' is not followed by what it needs`, {
    span,
    hint: `for example: ${example}`,
  });
}

/** Wrong usage, when a source asks for it, is an error in that source. */
function blaming<T>({ span }: Setting, attempt: () => T): T {
  try {
    return attempt();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    throw new DiagnosticError(thrown.diagnostics.map((diagnostic) => ({ ...diagnostic, span })));
  }
}

// What may be typed at a position. The line may be half written, so it is judged by the text before
// the cursor, and only the names on offer come from the parsed program.
import type { LineRules } from '../assembler/parse/dialects/dialect.ts';
import { SETTINGS } from '../assembler/parse/prescan.ts';
import type { SourceFile } from '../diagnostics/source.ts';
import { machines } from '../machines/registry.ts';
import { describeWordSize, wordSizesOf } from '../machines/target.ts';
import { CONSTANT_HELP, FUNCTION_HELP } from './built-in-names.ts';
import { statementBefore, withoutLabels } from './cursor-context.ts';
import {
  describeCommand,
  describeEntity,
  describeOutsideName,
  libraryContracts,
} from './describe.ts';
import { DIRECTIVE_HELP } from './directives.ts';
import type { Help } from './help.ts';
import type { Block, Entity, EntityKind } from './name-index.ts';
import type { Reading } from './reading.ts';

export interface Completion {
  readonly label: string;
  readonly kind: EntityKind | 'directive' | 'keyword';
  /** A few words to show beside the label, such as a macro's parameters. */
  readonly detail?: string;
  readonly help?: Help;
}

/** An item takes the place of the text from `start` to `end`. The editor filters them by that text. */
export interface Completions {
  readonly start: number;
  readonly end: number;
  readonly items: readonly Completion[];
}

/** Above this many names, finding each one's comment would hold up the list. */
const MAX_DESCRIBED = 500;

export function completionsAt(
  reading: Reading,
  file: SourceFile,
  offset: number,
): Completions | undefined {
  const rules = reading.findings.rules.get(file);
  const before = rules && statementBefore(file.text, offset, rules);
  if (!rules || before === undefined) return undefined;
  const statement = withoutLabels(before);
  const replacing = (typed: string, items: readonly Completion[]): Completions => ({
    start: offset - typed.length,
    end: offset,
    items,
  });

  if (/^\.\w*$/.test(statement)) return replacing(statement, commands(reading, rules));
  const [, directive, ...words] = statement.split(/^\.|\s+/);
  if (statement.startsWith('.') && SETTINGS.includes(directive))
    return replacing(words.at(-1) ?? '', settings(reading, directive, words));
  // These are followed by a name that is new, or by that of a file.
  if (/^\.(?:include\s.*|var\s.*|equ\s+\w*|def\s[^:]*)$/.test(statement)) return undefined;

  const typed = (rules.sigil ? /@[^\s!@\\();:'",+-]*$|\w*$/ : /[\w@]*$/).exec(statement)![0];
  if (/^\d/.test(typed)) return undefined;
  const isFirst = typed === statement;
  const keywords = isFirst ? (rules.keywords ?? []) : [];
  if (keywords.length > 0)
    return replacing(
      typed,
      keywords.map((label) => ({ label, kind: 'keyword' })),
    );
  // On a macro's first line, the names after the colon are those outside it.
  const block = statement.startsWith('.def') ? undefined : reading.index.blockAt(file.name, offset);
  const takesFunctions = /\(|^\.(?:if|elif|equ|rep|assert)\s/.test(statement);
  return replacing(typed, [...names(reading, block), ...(takesFunctions ? functions() : [])]);
}

function commands(reading: Reading, { hasOwnNamesOnly, keywords = [] }: LineRules): Completion[] {
  if (hasOwnNamesOnly)
    return keywords
      .filter((word) => word[0] === '.')
      .map((label) => ({ label, kind: 'directive' }));
  const found = new Map<string, Completion>();
  const add = (name: string, kind: Completion['kind'], help: Help | undefined): void => {
    const detail = help?.signature.slice(name.length + 2);
    if (!found.has(name)) found.set(name, { label: `.${name}`, kind, detail, help });
  };
  for (const [name, entity] of reading.index.macros)
    add(name, 'macro', describeEntity(entity, reading));
  for (const { name, kind } of libraryContracts(reading))
    if (kind === 'macro') add(name, 'macro', describeCommand(name, reading));
  for (const [name, help] of DIRECTIVE_HELP) add(name, 'directive', help);
  return [...found.values()];
}

/** `words` follow the directive. The last is the one being typed. */
function settings({ sizes }: Reading, directive: string, words: readonly string[]): Completion[] {
  const { definition } = sizes.target;
  const options = new Map(Object.entries(definition.options ?? {}));
  const item = (label: string, detail?: string): Completion => ({ label, kind: 'keyword', detail });
  if (directive === 'option' && words.length === 2)
    return options.get(words[0])?.choices.map((choice) => item(choice)) ?? [];
  if (words.length !== 1) return [];
  if (directive === 'option') return [...options].map(([name, { help }]) => item(name, help));
  if (directive === 'machine') return machines.map(({ name, summary }) => item(name, summary));
  return directive === 'wordsize'
    ? wordSizesOf(definition).map((size) => item(describeWordSize(size)))
    : [];
}

/** Innermost first. In a macro, a label from outside is in scope only if the macro lists it. */
function names(reading: Reading, innermost: Block | undefined): Completion[] {
  const { index, findings, sizes } = reading;
  const entities: Entity[] = [];
  let isListed = (_name: string): boolean => true;
  for (let block = innermost; block; block = block.outer) {
    const { statement } = block;
    for (const entity of block.entities.toReversed()) entities.push(entity);
    if (statement.kind === 'macro')
      isListed = (name) => statement.outerNames.some((it) => it.name === name);
  }
  for (const entity of index.globals.values())
    if (entity.kind !== 'label' || isListed(entity.name)) entities.push(entity);

  const found = new Map<string, Completion>();
  const add = (name: string, kind: EntityKind, help: Help | undefined): void => {
    if (!found.has(name)) found.set(name, { label: findings.sigil + name, kind, help });
  };
  for (const entity of entities)
    add(
      entity.name,
      entity.kind,
      found.size < MAX_DESCRIBED ? describeEntity(entity, reading) : undefined,
    );
  for (const name of Object.keys(sizes.target.symbols))
    add(name, 'constant', describeOutsideName(name, reading));
  if (findings.hasOwnNamesOnly) return [...found.values()];
  for (const { name, kind } of libraryContracts(reading))
    if (kind === 'cell' && isListed(name)) add(name, 'label', describeOutsideName(name, reading));
  for (const name of CONSTANT_HELP.keys())
    add(name, 'constant', describeOutsideName(name, reading));
  return [...found.values()];
}

function functions(): Completion[] {
  return [...FUNCTION_HELP].map(([label, help]) => ({
    label,
    kind: 'function',
    detail: help.signature,
    help,
  }));
}

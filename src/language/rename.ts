// A new name can go wrong in many ways: it may be taken, be hidden by a macro's own label, hide a
// name of the library, or be a keyword of the dialect. Instead of a rule for each, the edits are
// made on a copy, which is read again. They are safe if every name still means what it did.
import type { AssembleOptions } from '../assembler/assembly.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { textOf, type SourceFile, type Span } from '../diagnostics/source.ts';
import { parametersInContract } from '../stdlib/contract-comment.ts';
import type { Entity, NameIndex } from './name-index.ts';
import { readTolerantly, type Reading } from './reading.ts';

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** Throws a `DiagnosticError` that says why, if an entity cannot be renamed. */
export function checkRenamable({ name, definition, occurrences }: Entity): void {
  if (!definition) fail(`'${name}' is not defined by this program, so it cannot be renamed here`);
  if (occurrences.some((span) => textOf(span).includes('??')))
    fail(`'${name}' is also written with '??' for the word size, so it cannot be renamed`);
}

export function rename(
  reading: Reading,
  main: SourceFile,
  options: AssembleOptions,
  entity: Entity,
  written: string,
): Edit[] {
  checkRenamable(entity);
  const prefix = entity.kind === 'macro' ? '.' : reading.findings.sigil;
  const text = written.startsWith(prefix) ? written.slice(prefix.length) : written;
  const edits = [...entity.occurrences, ...mentionsInContract(entity)].map((span) => ({
    span,
    text,
  }));

  const edited = new Map(
    [...reading.findings.rules.keys()].map((file) => [file.name, apply(edits, file)]),
  );
  const files = { read: (path: string) => edited.get(path) ?? options.files?.read(path) };
  const after = readTolerantly(
    { name: main.name, text: apply(edits, main) },
    { ...options, files },
  ).index;

  const before = reading.index;
  const renamed = after.occurrences.at(before.occurrences.findIndex((it) => it.entity === entity));
  if (renamed?.entity.name !== text || after.occurrences.length !== before.occurrences.length)
    fail(`'${written}' cannot be a name here`);
  if (groupingOf(after) !== groupingOf(before))
    fail(`'${text}' is in use already, where '${entity.name}' is`);
  return edits;
}

/** A contract that kept a parameter's old name would no longer check it. */
function mentionsInContract({ kind, name, definition }: Entity): Span[] {
  const macro = kind === 'parameter' ? definition?.statement : undefined;
  return macro?.kind === 'macro' ? parametersInContract(macro.span, name) : [];
}

function apply(edits: readonly Edit[], file: SourceFile): string {
  const own = edits
    .filter(({ span }) => span.file === file)
    .sort((a, b) => a.span.start - b.span.start);
  let done = 0;
  let result = '';
  for (const { span, text } of own) {
    result += file.text.slice(done, span.start) + text;
    done = span.end;
  }
  return result + file.text.slice(done);
}

/** Which occurrences mean the same thing, whatever it is called. */
function groupingOf({ occurrences }: NameIndex): string {
  const numbers = new Map<Entity, number>();
  for (const { entity } of occurrences) if (!numbers.has(entity)) numbers.set(entity, numbers.size);
  return occurrences.map(({ entity }) => numbers.get(entity)).join();
}

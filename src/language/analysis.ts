// The language service: all that an editor asks about one version of a source. It knows no host and
// no protocol, so the language server and the playground both use it.
//
//   const analysis = analyse({ name: 'a.oisc', text: '.prn n\n.halt\nn: .word 5' });
//   analysis.definitionAt(5)     the span of the label `n`
//   analysis.hoverAt(2)          the contract of `.prn`, with its cost in steps
//
// It works in two tiers, each done when it is first needed and then kept. Reading (reading.ts) parses
// the text and indexes its names, which takes milliseconds and answers most questions. Assembling
// (builds.ts) gives the diagnostics and the addresses.
//
// Positions are offsets into a text whose lines end in `\n`.
import type { AssembleOptions } from '../assembler/assembly.ts';
import { fail, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SourceFile, Span } from '../diagnostics/source.ts';
import { findMachine } from '../machines/registry.ts';
import { DEFAULT_MACHINE, fileTypeOf } from '../program/file-types.ts';
import { isImage } from '../program/recognise.ts';
import { Builds } from './builds.ts';
import { completionsAt, type Completions } from './completion.ts';
import { hoverAt, type Hover } from './hover.ts';
import type { Entity } from './name-index.ts';
import { outlineOf, type OutlineItem } from './outline.ts';
import { placeAtTop, placeIn, type PlacedDiagnostic } from './placement.ts';
import { optionsFor, readTolerantly, type Reading } from './reading.ts';
import { checkRenamable, rename, type Edit } from './rename.ts';

/** `earlier` is the analysis before the last edit. Its addresses serve until the new ones are known. */
export function analyse(
  file: SourceFile,
  options: AssembleOptions = {},
  earlier?: Analysis,
): Analysis {
  return new Analysis(file, options, earlier);
}

/** Where a method takes a `path`, that may name an included file. The default is the source itself. */
export class Analysis {
  readonly file: SourceFile;
  readonly #options: AssembleOptions;
  readonly #builds: Builds;
  #readingSoFar: Reading | undefined;

  constructor(file: SourceFile, options: AssembleOptions, earlier?: Analysis) {
    this.file = file;
    this.#options = optionsFor(file, options);
    this.#builds = new Builds(file, this.#options, earlier && earlier.#builds);
  }

  /** Whether the source includes this file, directly or not. */
  includes(path: string): boolean {
    if (!this.file.text.includes('.include')) return false;
    return this.#reading.findings.includes.some(({ file }) => file.name === path);
  }

  /** Errors and warnings, each at a place in the file. A large program may take seconds. */
  diagnostics(path = this.file.name): PlacedDiagnostic[] {
    return this.#isImage() ? [] : this.#place(this.#builds.full(), path);
  }

  /**
   * The diagnostics that can be found in about a tenth of a second, if any can. Some may be
   * missing, unless `isQuickToCheck`.
   */
  quickDiagnostics(path = this.file.name): PlacedDiagnostic[] | undefined {
    const found = this.#isImage() ? [] : this.#builds.quick();
    return found && this.#place(found, path);
  }

  /** Whether `diagnostics` will answer at once. It tries a quick build to find out. */
  isQuickToCheck(): boolean {
    if (this.#isImage()) return true;
    this.#builds.quick();
    return this.#builds.isDone;
  }

  completionsAt(offset: number, path = this.file.name): Completions | undefined {
    const file = this.#fileNamed(path);
    return file && completionsAt(this.#reading, file, offset);
  }

  hoverAt(offset: number, path = this.file.name): Hover | undefined {
    const file = this.#fileNamed(path);
    return file && hoverAt(this.#reading, file, offset, this.#builds);
  }

  /** It may lie in an included file, or in the library. On an `.include` line, it is that file. */
  definitionAt(offset: number, path = this.file.name): Span | undefined {
    const { library, findings } = this.#reading;
    const entity = this.#entityAt(offset, path);
    if (!entity) {
      const file = findings.includes.find(
        ({ span }) => span.file.name === path && span.start <= offset && offset <= span.end,
      )?.file;
      return file && { file, start: 0, end: 0 };
    }
    if (entity.definition || findings.hasOwnNamesOnly) return entity.definition?.span;
    if (entity.kind === 'macro') return library.macro(entity.name)?.name.span;
    const definition = library.definitionOf(entity.name);
    const names = definition?.kind === 'unit' ? definition.names : [definition?.name];
    return names.find((it) => it?.name === entity.name)?.span;
  }

  /** Every mention in the source and its includes, the definition too, from the top of each file. */
  referencesAt(offset: number, path = this.file.name): Span[] {
    const spans = this.#entityAt(offset, path)?.occurrences ?? [];
    return spans.toSorted((a, b) => a.file.name.localeCompare(b.file.name) || a.start - b.start);
  }

  /** The name that `rename` would change. Throws a `DiagnosticError` if it cannot be changed. */
  renamableAt(offset: number, path = this.file.name): Span | undefined {
    const occurrence = this.#reading.index.occurrenceAt(path, offset);
    if (occurrence) checkRenamable(occurrence.entity);
    return occurrence?.span;
  }

  /** Throws a `DiagnosticError` if the new name would change what any name means. */
  rename(offset: number, newName: string, path = this.file.name): Edit[] {
    const entity = this.#entityAt(offset, path) ?? fail('there is no name here');
    return rename(this.#reading, this.file, this.#options, entity, newName);
  }

  outline(path = this.file.name): OutlineItem[] {
    return outlineOf(this.#reading.index, path);
  }

  get #reading(): Reading {
    return (this.#readingSoFar ??= readTolerantly(this.file, this.#options));
  }

  #fileNamed(path: string): SourceFile | undefined {
    return [...this.#reading.findings.rules.keys()].find(({ name }) => name === path);
  }

  /** The dot or the `@` before a name counts as part of it. */
  #entityAt(offset: number, path: string): Entity | undefined {
    const { index } = this.#reading;
    const isOnPrefix = /[.@]/.test(this.#fileNamed(path)?.text.charAt(offset) ?? '');
    return index.occurrenceAt(path, offset + Number(isOnPrefix))?.entity;
  }

  #place(diagnostics: readonly Diagnostic[], path: string): PlacedDiagnostic[] {
    return diagnostics.flatMap((diagnostic) => {
      const isElsewhere = diagnostic.span?.file.name !== path;
      const placed = placeIn(path, diagnostic, isElsewhere ? this.#reading.findings.includes : []);
      return placed ?? (path === this.file.name ? placeAtTop(this.file, diagnostic) : []);
    });
  }

  /** A `.sq` file may be an image, and as a source `0 -1` would get a warning that does not apply. */
  #isImage(): boolean {
    const { name, text } = this.file;
    const type = fileTypeOf(name);
    if (type.kind !== 'either') return type.kind === 'image';
    return isImage(text, type, findMachine(this.#options.defaultMachine ?? DEFAULT_MACHINE));
  }
}

// The standard library. A search finds where each definition starts, and only those that a program
// needs are read. So in a file under stdlib/, every definition starts in the first column with
// `.def`, `.equ`, `.unit` or `:`, and nothing else stands outside them. The library's macros do not
// list their outer names. Where a machine's folders define a name twice, the first folder wins.
import type { SourceFile } from '../../diagnostics/source.ts';
import { libraryFolder } from '../../stdlib/files.ts';
import { bitbitjumpRules } from '../parse/dialects/bitbitjump.ts';
import { labelsIn } from '../parse/recognise.ts';
import { Parser, type ParserContext } from '../parse/parser.ts';
import { here, type Constant, type Macro, type Statement, type Unit } from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';

interface Place {
  readonly file: SourceFile;
  readonly position: number;
}

interface Index {
  readonly macros: Map<string, Place>;
  readonly names: Map<string, Place>;
  /** Each macro's most general definition, which states its contract for all that replace it. */
  readonly contracts: Map<string, Place>;
}

const DEFINITION = /^(?:\.(def|equ)[ \t]+(\w+)|\.unit[ \t]([^\n#]*)|:([^\n#"]*))/gm;

const indexes = new Map<string, Index>();

function indexOf(folders: readonly string[]): Index {
  const key = folders.join();
  let index = indexes.get(key);
  if (index) return index;
  index = { macros: new Map(), names: new Map(), contracts: new Map() };
  for (const file of folders.flatMap((folder) => libraryFolder(folder))) {
    for (const found of file.text.matchAll(DEFINITION)) {
      const table = found[1] === 'def' ? index.macros : index.names;
      const names = found[1] ? [found[2]] : (found[3]?.match(/\w+/g) ?? labelsIn(found[4] ?? ''));
      const place = { file, position: found.index };
      for (const name of names) if (!table.has(name)) table.set(name, place);
      if (found[1] === 'def') index.contracts.set(found[2], place);
    }
  }
  indexes.set(key, index);
  return index;
}

/** Whether this macro is in the vocabulary that the machines share. */
export function isPortableMacro(name: string): boolean {
  return indexOf(['portable']).macros.has(name);
}

export class Library {
  readonly #folders: readonly string[];
  readonly #context: ParserContext;
  readonly #parsers = new Map<SourceFile, Parser>();
  readonly #definitions = new Map<Place, Statement | undefined>();

  constructor(
    sizes: TargetSizes,
    { report, limits, budget }: Pick<ParserContext, 'report' | 'limits' | 'budget'>,
  ) {
    this.#folders = sizes.notation.library ?? [];
    const rulesFor: ParserContext['rulesFor'] = ({ text: code }) => ({
      code,
      ...bitbitjumpRules(
        {
          source: code,
          code,
          wholeCode: code,
          sizes,
          report,
          isBare: false,
          isCommand: () => true,
        },
        'library',
      ),
    });
    this.#context = { report, limits, budget, questionMark: here(1), rulesFor };
  }

  hasMacro(name: string): boolean {
    return indexOf(this.#folders).macros.has(name);
  }

  macro(name: string): Macro | undefined {
    const definition = this.#read(indexOf(this.#folders).macros.get(name));
    return definition?.kind === 'macro' ? definition : undefined;
  }

  /** The definition that states a macro's contract. */
  generalMacro(name: string): Macro | undefined {
    const definition = this.#read(indexOf(this.#folders).contracts.get(name));
    return definition?.kind === 'macro' ? definition : undefined;
  }

  /** What defines a cell, a routine or a constant. */
  definitionOf(name: string): Unit | Constant | undefined {
    const definition = this.#read(indexOf(this.#folders).names.get(name));
    return definition?.kind === 'unit' || definition?.kind === 'constant' ? definition : undefined;
  }

  /** The names worth suggesting to a program. */
  publicNames(table: 'macros' | 'names'): string[] {
    return [...indexOf(this.#folders)[table].keys()].filter((name) => !name.startsWith('_'));
  }

  #read(place: Place | undefined): Statement | undefined {
    if (!place) return undefined;
    if (!this.#definitions.has(place)) {
      const parser = this.#parsers.get(place.file) ?? new Parser(this.#context, place.file);
      this.#parsers.set(place.file, parser);
      this.#definitions.set(place, parser.readDefinition(place.position));
    }
    return this.#definitions.get(place);
  }
}

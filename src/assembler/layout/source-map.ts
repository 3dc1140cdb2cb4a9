import type { Label, Origin, SourceMap, Spelling, Stretch } from '../assembly.ts';
import type { Measures } from '../target-sizes.ts';
import type { Output, Piece } from '../expand/fragments.ts';
import type { Expression, Items } from '../parse/syntax.ts';
import type { Template } from '../expand/templates.ts';
import type { Value } from '../expand/values.ts';

interface Entry extends Stretch {
  /** What laid it down. */
  readonly source?:
    Piece | { readonly template: Template; readonly statement: Items; readonly first: number };
}

/** It does no work until it is asked, since most runs never ask. */
export function sourceMapOf(output: Output, measures: Measures): SourceMap {
  let entries: Entry[] | undefined;
  const stretches = (): Entry[] => (entries ??= entriesOf(output, measures));

  function entryAt(cell: number): Entry | undefined {
    const all = stretches();
    let low = 0;
    for (let high = all.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (all[middle].start <= cell) low = middle;
      else high = middle;
    }
    const entry = all.at(low);
    return entry && cell >= entry.start && cell < entry.end ? entry : undefined;
  }

  function originOf(cell: number): Origin | undefined {
    const entry = entryAt(cell);
    if (!entry) return undefined;
    const { span, call, kind, start } = entry;
    const isBoundary = (cell - start) % measures.target.cellsPerInstruction === 0;
    return { span, call, startsInstruction: kind === 'instructions' && isBoundary };
  }

  function spellingOf(cell: number): Spelling | undefined {
    const { source, start = 0 } = entryAt(cell) ?? {};
    if (!source) return undefined;
    const { size } = 'template' in source ? source.template : source;
    const index = Math.floor((cell - start) / measures.cellsPer[size]);
    const word = source.first + index;
    return 'template' in source
      ? { wordsAhead: wordsAheadIn(source.statement.items[index]), bit: source.template.bits[word] }
      : { wordsAhead: wordsAheadIn(output.terms[word]), bit: output.addends[word] };
  }

  return { originOf, spellingOf, stretches };
}

function wordsAheadIn(term: Expression | Value | undefined): number | undefined {
  if (typeof term !== 'object') return undefined;
  if (term.kind === 'operation' && term.operator === "'") return wordsAheadIn(term.operands[0]);
  return term.kind === 'here' ? term.words : undefined;
}

function entriesOf({ pieces, stamps, gaps }: Output, measures: Measures): Entry[] {
  const entries = pieces.map((piece): Entry => {
    const { span, call, size, count } = piece;
    const start = piece.fragment.start + piece.offset;
    const kind = size === 'operand' ? 'instructions' : 'data';
    return { start, end: start + measures.offsetOf(size, count), span, call, kind, source: piece };
  });
  for (const { template, call, fragment, offset } of stamps) {
    const { size, statements, bases } = template;
    const kind = size === 'operand' ? 'instructions' : 'data';
    for (let first = 0, line = 0; first < bases.length; line++) {
      const statement = statements[line % statements.length];
      const start = fragment.start + offset + measures.offsetOf(size, first);
      const end = start + measures.offsetOf(size, statement.items.length);
      if (end > start)
        entries.push({
          start,
          end,
          span: statement.span,
          call,
          kind,
          source: { template, statement, first },
        });
      first += statement.items.length;
    }
  }
  for (const { start, size, span, call } of gaps) {
    if (size > 0) entries.push({ start, end: start + size, span, call, kind: 'padding' });
  }
  return entries.sort((a, b) => a.start - b.start);
}

export function labelsOf({ labels }: Output): Label[] {
  return labels
    .map(({ name, fragment, offset, call, inLibrary, declaration }) => ({
      name,
      cell: (fragment?.start ?? 0) + offset,
      call,
      inLibrary,
      isMentioned: declaration?.isMentioned ?? false,
    }))
    .sort((a, b) => a.cell - b.cell);
}

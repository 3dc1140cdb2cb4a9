import type { Label, Origin, SourceMap, Spelling, Stretch } from '../assembly.ts';
import type { Fragments, Piece } from '../expand/fragments.ts';
import type { Template } from '../expand/templates.ts';
import type { Value } from '../expand/values.ts';
import type { Expression, Items } from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';

interface Entry extends Stretch {
  /** What laid it down. */
  readonly source?:
    Piece | { readonly template: Template; readonly statement: Items; readonly first: number };
}

/** It does no work until it is asked, since most runs never ask. */
export function sourceMapOf(fragments: Fragments, sizes: TargetSizes): SourceMap {
  let entries: Entry[] | undefined;
  const stretches = (): Entry[] => (entries ??= entriesOf(fragments, sizes));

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
    const isBoundary = (cell - start) % sizes.target.cellsPerInstruction === 0;
    return { span, call, startsInstruction: kind === 'instructions' && isBoundary };
  }

  function spellingOf(cell: number): Spelling | undefined {
    const { source, start = 0 } = entryAt(cell) ?? {};
    if (!source) return undefined;
    const { size } = 'template' in source ? source.template : source;
    const index = Math.floor((cell - start) / sizes.cellsPer[size]);
    const word = source.first + index;
    return 'template' in source
      ? { wordsAhead: wordsAheadIn(source.statement.items[index]), bit: source.template.bits[word] }
      : { wordsAhead: wordsAheadIn(fragments.terms[word]), bit: fragments.addends[word] };
  }

  return { originOf, spellingOf, stretches };
}

function wordsAheadIn(term: Expression | Value | undefined): number | undefined {
  if (typeof term !== 'object') return undefined;
  if (term.kind === 'operation' && term.operator === "'") return wordsAheadIn(term.operands[0]);
  return term.kind === 'here' ? term.words : undefined;
}

function entriesOf({ pieces, instances, gaps }: Fragments, sizes: TargetSizes): Entry[] {
  const entries = pieces.map((piece): Entry => {
    const { span, call, size, count } = piece;
    const start = piece.fragment.start + piece.offset;
    const kind = size === 'operand' ? 'instructions' : 'data';
    return { start, end: start + sizes.offsetOf(size, count), span, call, kind, source: piece };
  });
  for (const { template, call, fragment, offset } of instances) {
    const { size, statements, bases } = template;
    const kind = size === 'operand' ? 'instructions' : 'data';
    for (let first = 0, line = 0; first < bases.length; line++) {
      const statement = statements[line % statements.length];
      const start = fragment.start + offset + sizes.offsetOf(size, first);
      const end = start + sizes.offsetOf(size, statement.items.length);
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

export function labelsOf({ labels }: Fragments): Label[] {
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

import type { Span } from '../diagnostics/source.ts';
import type { Block, Entity, EntityKind, NameIndex } from './name-index.ts';

export interface OutlineItem {
  readonly name: string;
  readonly kind: EntityKind;
  /** A macro's parameters. */
  readonly detail: string;
  /** The name where it is defined, and all of the definition. */
  readonly span: Span;
  readonly extent: Span;
  /** A macro's own labels and constants. */
  readonly children: readonly OutlineItem[];
}

/** What one file defines, from the top. */
export function outlineOf({ macros, globals, blocks }: NameIndex, file: string): OutlineItem[] {
  // What a repetition defines is listed under the macro around it, if there is one.
  const locals = new Map<object | undefined, Entity[]>([
    [undefined, [...macros.values(), ...globals.values()]],
  ]);
  for (const block of blocks) {
    const macro = macroAround(block);
    const list = locals.get(macro) ?? [];
    for (const entity of block.entities) if (entity.kind !== 'parameter') list.push(entity);
    locals.set(macro, list);
  }

  function itemsOf(parent: object | undefined): OutlineItem[] {
    const items = (locals.get(parent) ?? []).flatMap(
      ({ name, kind, definition }): OutlineItem[] => {
        if (definition?.span.file.name !== file) return [];
        const { span, statement } = definition;
        if (statement.kind !== 'macro')
          return [{ name, kind, detail: '', span, extent: span, children: [] }];
        const detail = statement.parameters.map((parameter) => parameter.name).join(' ');
        const extent = {
          ...statement.span,
          end: Math.min(Math.max(statement.end, span.end), span.file.text.length),
        };
        return [{ name, kind, detail, span, extent, children: itemsOf(statement) }];
      },
    );
    return items.sort((a, b) => a.span.start - b.span.start);
  }
  return itemsOf(undefined);
}

function macroAround(block: Block): object | undefined {
  while (block.outer) block = block.outer;
  return block.statement.kind === 'macro' ? block.statement : undefined;
}

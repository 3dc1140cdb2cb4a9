import type { Span } from '../../diagnostics/source.ts';
import type { Name, Statement } from '../parse/syntax.ts';
import type { Binder } from './binder.ts';
import type { Block, PlacedCall } from './fragments.ts';
import type { Frame } from './scope.ts';
import { Reference, type Value } from './values.ts';

/** A list of statements being walked. */
export interface Cursor {
  readonly statements: readonly Statement[];
  index: number;
  frame: Frame;
  /** The macro call that ends with the list. */
  readonly call: PlacedCall | undefined;
  /** The block to go back to after the list. */
  readonly resume: Block | undefined;
  /** For a repetition, the iterations still to come. */
  iterationsLeft: number;
}

const LAY_NOTHING_DOWN_HERE = new Set(['label', 'constant', 'data', 'macro', 'unit']);
/** A "no" is always safe, so the search can be kept short. */
const MAX_LOOKAHEAD = 64;

/** Whether a label stands right after the frame's macro call, in the lists that are being walked. */
export function follows(
  label: Value,
  { call }: Frame,
  cursors: readonly Cursor[],
  binder: Binder,
): boolean {
  if (!(label instanceof Reference) || !call) return false;
  let left = MAX_LOOKAHEAD;
  for (
    let depth = cursors.findLastIndex((cursor) => cursor.call === call) - 1;
    depth >= 0;
    depth--
  ) {
    const { statements, index, frame, resume, iterationsLeft } = cursors[depth];
    const isIt = (name: Name): boolean => binder.referenceFor(name, frame) === label;
    for (let at = index; at < statements.length; at++) {
      const next = statements[at];
      if (next.kind === 'label' && isIt(next.name)) return true;
      if (next.kind === 'items')
        return next.marks.some((mark) => mark.index === 0 && isIt(mark.name));
      if (!LAY_NOTHING_DOWN_HERE.has(next.kind) || --left < 0) return false;
    }
    if (resume || iterationsLeft > 0 || --left < 0) return false;
  }
  return false;
}

/** The innermost statement under way that is the program's own. */
export function placeInProgram(cursors: readonly Cursor[]): Span | undefined {
  const cursor = cursors.findLast(({ frame }) => !frame.scope.inLibrary);
  return cursor?.statements[cursor.index - 1]?.span;
}

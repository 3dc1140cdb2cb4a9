import type { EditorView } from '@codemirror/view';
import { textOf, withText } from '../work/file-edits.ts';
import { workspace } from '../work/workspace.ts';
import type { Edit } from '../worker/protocol.ts';
import { navigation } from './navigation.ts';

/** The editors that exist, by file. */
export const editors = new Map<string, EditorView>();

/** Through each file's editor, if it has one, so that Ctrl+Z undoes them. They must not overlap. */
export function applyEdits(edits: readonly Edit[]): void {
  for (const file of new Set(edits.map(({ range }) => range.file))) {
    const changes = edits
      .filter(({ range }) => range.file === file)
      .map(({ range: { from, to }, text }) => ({ from, to, insert: text }))
      .toSorted((a, b) => b.from - a.from);
    const editor = editors.get(file);
    if (editor) {
      editor.dispatch({ changes });
      continue;
    }
    const { document } = workspace.state;
    const edited = changes.reduce(
      (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
      textOf(document, file) ?? '',
    );
    workspace.change(withText(document, file, edited));
  }
}

export function applyFix(fix: Edit): void {
  applyEdits([fix]);
  navigation.visit({ file: fix.range.file, offset: fix.range.from + fix.text.length });
}

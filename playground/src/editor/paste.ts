import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { notices } from '../ui/notices.tsx';
import { newDocument } from '../work/document.ts';
import { nameForPasted } from '../work/pasted.ts';
import { savedFiles } from '../work/saved-files.ts';
import { workspace } from '../work/workspace.ts';

/** A program that is pasted over the whole of an unrelated one opens as a new file. */
export function pasteAsNewFile(file: () => string): Extension {
  return EditorView.domEventHandlers({
    paste({ clipboardData }, { state }) {
      const { from, to } = state.selection.main;
      const text = clipboardData?.getData('text/plain').replaceAll(/\r\n?/g, '\n') ?? '';
      const replacesAll = (state.sliceDoc(0, from) + state.sliceDoc(to)).trim() === '';
      if (!replacesAll || text.trim() === '' || file() !== workspace.state.document.name)
        return false;
      const wanted = nameForPasted(text, workspace.state);
      if (wanted === undefined) return false;
      const name = savedFiles.unusedName(wanted);
      workspace.create(newDocument(name, text));
      notices.tell(`That is a new program, so it has opened as ${name}.`);
      return true;
    },
  });
}

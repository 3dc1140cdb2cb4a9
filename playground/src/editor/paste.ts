import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { notices } from '../ui/notices.tsx';
import { openFiles } from '../work/files.ts';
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
      const { opening } = workspace.state;
      void openFiles([new File([text], name)]).then(() => {
        if (workspace.state.opening !== opening) announce(workspace.state.document.name);
      });
      return true;
    },
  });
}

function announce(name: string): void {
  const { machine } = fileTypeOf(name);
  notices.tell(`That has opened as a new file, ${name}${machine ? `, for ${machine}` : ''}.`);
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { navigation } from '../editor/navigation.ts';
import { IconButton } from '../ui/controls.tsx';
import { notices } from '../ui/notices.tsx';
import { MAX_NAME_LENGTH, TASK_FILE, type Document } from '../work/document.ts';
import { fileNamesOf, withNewFile, withoutFile, withRenamed } from '../work/file-edits.ts';
import { workspace } from '../work/workspace.ts';

interface Props {
  readonly open: Document;
  readonly shown: string;
  readonly libraryFile: string | undefined;
}

/** The document's files. The one in the editor is a field, in which it can be renamed. */
export function FileTabs({ open, shown, libraryFile }: Props): JSX.Element {
  function add(): void {
    const { name, changes } = withNewFile(open);
    workspace.change(changes);
    navigation.visit({ file: name, offset: 0 });
  }
  function remove(): void {
    if (!confirm(`Delete ${shown} from this program?`)) return;
    workspace.change(withoutFile(open, shown));
    navigation.show(undefined);
  }
  const tabOf = (name: string): JSX.Element => (
    <button
      type="button"
      key={name}
      aria-current={name === shown}
      onClick={() => navigation.show(name)}
    >
      {name}
    </button>
  );
  return (
    <nav class="file-tabs" aria-label="Files">
      {fileNamesOf(open).map((name) =>
        name === shown && !(open.exercise && name === TASK_FILE) ? (
          <FileName key={name} open={open} name={name} />
        ) : (
          tabOf(name)
        ),
      )}
      {libraryFile !== undefined && tabOf(libraryFile)}
      {shown === libraryFile ? (
        <IconButton
          icon="close"
          label={`Close ${shown}`}
          onClick={() => navigation.closeLibrary()}
        />
      ) : (
        typeof open.content === 'string' && (
          <IconButton icon="plus" label="Add a file to include" onClick={add} />
        )
      )}
      {Object.hasOwn(open.includes, shown) && (
        <IconButton icon="trash" label={`Delete ${shown}`} onClick={remove} />
      )}
    </nav>
  );
}

function FileName({ open, name }: { open: Document; name: string }): JSX.Element {
  const [typed, setTyped] = useState(name);
  function rename(): void {
    const wanted = typed.trim();
    if (wanted === '' || wanted === name) return setTyped(name);
    if (fileNamesOf(open).includes(wanted)) {
      notices.fail(`this program already has a file called ${wanted}`);
      return setTyped(name);
    }
    workspace.change(withRenamed(open, name, wanted));
    navigation.show(wanted);
  }
  return (
    <input
      class="file-name"
      aria-label="File name"
      title="Rename. The extension says what kind of program it is."
      maxLength={MAX_NAME_LENGTH}
      spellcheck={false}
      size={Math.min(40, typed.length + 1)}
      value={typed}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onChange={rename}
    />
  );
}

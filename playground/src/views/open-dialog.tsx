import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Dialog, IconButton } from '../ui/controls.tsx';
import { notices } from '../ui/notices.tsx';
import { newDocument } from '../work/document.ts';
import type { Example } from '../work/examples.ts';
import { openFiles } from '../work/files.ts';
import { COURSE_PREFIX, savedFiles } from '../work/saved-files.ts';
import { workspace } from '../work/workspace.ts';

const BLANKS = [
  {
    title: 'New assembly',
    document: newDocument(
      'untitled.oisc',
      '# The macros of the library work on most machines. Type a dot to see them.\n' +
        '        .prs ="Hello\\n"\n        .halt\n',
    ),
  },
  {
    title: 'New C',
    document: newDocument(
      'untitled.c',
      '#include <stdio.h>\n\nint main(void) {\n    printf("Hello\\n");\n    return 0;\n}\n',
    ),
  },
];

interface Props {
  readonly openId: string | undefined;
  readonly onClose: () => void;
}

export function OpenDialog({ openId, onClose }: Props): JSX.Element {
  const [examples, setExamples] = useState<readonly Example[]>([]);
  const [saved, setSaved] = useState(() => savedFiles.list());
  const [filter, setFilter] = useState('');
  const picker = useRef<HTMLInputElement>(null);
  const lists = useRef<HTMLDivElement>(null);
  useEffect(() => {
    import('../work/examples.ts').then(({ EXAMPLES }) => setExamples(EXAMPLES), notices.fail);
  }, []);

  const thenClose = (act: () => void) => (): void => {
    act();
    onClose();
  };
  const matches = (...texts: string[]): boolean =>
    texts.join(' ').toLowerCase().includes(filter.trim().toLowerCase());
  // The course lists its own answers.
  const shownFiles = saved.filter(
    ({ id, document }) => !id.startsWith(COURSE_PREFIX) && matches(document.name),
  );
  const shownExamples = examples.filter(({ group, document, title }) =>
    matches(group, document.name, title),
  );
  function openFirstOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || filter === '') return;
    // The focus goes back to the Open button, which must not get this key too.
    event.preventDefault();
    lists.current?.querySelector('button')?.click();
  }
  function remove(id: string, name: string): void {
    if (!confirm(`Delete ${name} from this browser?`)) return;
    workspace.remove(id);
    setSaved(savedFiles.list());
  }

  return (
    <Dialog title="Open" wide onClose={onClose}>
      <div class="open-tools">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search files and examples"
          autofocus={matchMedia('(hover: hover)').matches}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          onKeyDown={openFirstOnEnter}
        />
        <button type="button" onClick={() => picker.current?.click()}>
          From this computer…
        </button>
        {BLANKS.map(({ title, document }) => (
          <button
            type="button"
            key={title}
            onClick={thenClose(() =>
              workspace.openDraft({ ...document, name: savedFiles.unusedName(document.name) }),
            )}
          >
            {title}
          </button>
        ))}
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => void openFiles([...currentTarget.files!]).then(onClose)}
        />
      </div>
      <div class="open-lists" ref={lists}>
        {shownFiles.length > 0 && <h3>Your files</h3>}
        <ul class="menu cards">
          {shownFiles.map((file) => (
            <li key={file.id} aria-current={file.id === openId}>
              <button type="button" onClick={thenClose(() => workspace.openSaved(file))}>
                <strong>{file.document.name}</strong>
                <span>{when(file.savedAt)}</span>
              </button>
              <IconButton
                icon="trash"
                label={`Delete ${file.document.name}`}
                onClick={() => remove(file.id, file.document.name)}
              />
            </li>
          ))}
        </ul>
        {[...new Set(shownExamples.map(({ group }) => group))].map((group) => (
          <section key={group}>
            <h3>{group}</h3>
            <ul class="menu cards">
              {shownExamples
                .filter((example) => example.group === group)
                .map(({ document, title }) => (
                  <li key={document.name}>
                    <button type="button" onClick={thenClose(() => workspace.openDraft(document))}>
                      <strong>{document.name}</strong>
                      <span>{title}</span>
                    </button>
                  </li>
                ))}
            </ul>
          </section>
        ))}
        {filter !== '' && shownFiles.length + shownExamples.length === 0 && (
          <p class="faint">Nothing matches.</p>
        )}
      </div>
    </Dialog>
  );
}

function when(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

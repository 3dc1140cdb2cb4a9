import type { JSX } from 'preact';
import { remote } from '../remote.ts';
import { SHORTCUTS } from '../shortcuts.ts';
import { Dialog } from '../ui/controls.tsx';
import type { Document } from '../work/document.ts';
import { fileNamesOf, textOf } from '../work/file-edits.ts';
import { download } from '../work/files.ts';
import { workspace } from '../work/workspace.ts';
import type { ProgramFacts } from '../worker/protocol.ts';

interface Closable {
  readonly onClose: () => void;
}

interface DownloadProps extends Closable {
  readonly open: Document;
  readonly program: ProgramFacts | undefined;
}

export function DownloadDialog({ open, program, onClose }: DownloadProps): JSX.Element {
  const entry = (title: string, detail: string, act: () => void): JSX.Element => (
    <li key={title}>
      <button type="button" onClick={() => (act(), onClose())}>
        <b>{title}</b>
        <span>{detail}</span>
      </button>
    </li>
  );
  const entriesFor = (hardware: boolean): JSX.Element[] =>
    (program?.formats ?? [])
      .filter(({ isForHardware }) => isForHardware === hardware)
      .map(({ format, title, detail }) =>
        entry(title, detail, () => remote.send({ type: 'export', format })),
      );
  const forHardware = entriesFor(true);
  return (
    <Dialog title="Download" wide onClose={onClose}>
      <ul class="menu cards">
        {entry('Source', open.name, () => download(open.name, open.content))}
        {fileNamesOf(open)
          .slice(1)
          .map((name) =>
            entry(name, 'A file that goes with it', () => download(name, textOf(open, name)!)),
          )}
        {entriesFor(false)}
      </ul>
      {forHardware.length > 0 && (
        <section>
          <h3>
            For hardware
            {open.memoryCells === undefined && '. To fit a RAM, set its size in the options'}
          </h3>
          <ul class="menu cards">{forHardware}</ul>
        </section>
      )}
    </Dialog>
  );
}

const OTHER_KEYS = [
  { label: 'Breakpoint on this line', keys: 'Ctrl+B' },
  { label: 'Complete a macro or a label', keys: 'Ctrl+Space' },
  { label: 'Next error', keys: 'F8' },
  { label: 'End the input, in the console', keys: 'Ctrl+D' },
];

export function HelpDialog({ onClose }: Closable): JSX.Element {
  return (
    <Dialog title="Computers with one instruction" onClose={onClose}>
      <p>
        Each machine here can do just one thing, and yet can compute anything. Write for it in
        assembly or in C, and run the program forwards or backwards. It all happens in your browser,
        which also keeps your work.
      </p>
      <p>
        <button type="button" class="primary" onClick={() => (workspace.openLesson(0), onClose())}>
          Take the one-minute tour
        </button>{' '}
        <a class="button" href="manual/index.html" target="_blank">
          Read the manual
        </a>
      </p>
      <dl class="keys">
        {[...Object.values(SHORTCUTS), ...OTHER_KEYS].map(({ label, keys }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {keys.split('+').map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}

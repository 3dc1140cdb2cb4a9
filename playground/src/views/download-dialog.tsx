import type { JSX } from 'preact';
import { remote } from '../remote.ts';
import { Dialog } from '../ui/controls.tsx';
import type { Document } from '../work/document.ts';
import { fileNamesOf, textOf } from '../work/file-edits.ts';
import { download } from '../work/files.ts';
import type { ProgramFacts } from '../worker/protocol.ts';

interface DownloadProps {
  readonly onClose: () => void;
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

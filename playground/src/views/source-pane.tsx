import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { fileTypeOf } from '../../../src/program/file-types.ts';
import { Editor, type Language } from '../editor/editor.tsx';
import { navigation } from '../editor/navigation.ts';
import { remote, type RemoteState } from '../remote.ts';
import { count } from '../ui/format.ts';
import { useModule } from '../ui/on-demand.ts';
import { useStore } from '../ui/store.ts';
import { TASK_FILE, type Document } from '../work/document.ts';
import { breakpointsOf, fileNamesOf, linesIn, textOf } from '../work/file-edits.ts';
import type { WorkspaceState } from '../work/workspace.ts';
import { FileTabs } from './file-tabs.tsx';
import { Problems } from './problems.tsx';

interface Props {
  readonly work: WorkspaceState;
  readonly state: RemoteState;
}

export function SourcePane({ work, state }: Props): JSX.Element {
  const { document } = work;
  const { build, program, outdated } = state;
  const frame = build?.program && !outdated ? state.frame : undefined;
  const { file = '', libraryFile } = useStore(navigation);
  const names = [...fileNamesOf(document), ...(libraryFile ? [libraryFile.name] : [])];
  const shown = names.includes(file) ? file : document.name;
  const isModule = fileTypeOf(document.name).kind === 'wasm';
  const forms = useModule(() => import('./dialogs.ts'), isModule);
  useEffect(() => () => navigation.reset(), []);

  // An editor is made when its file is first shown, and then stays, with its cursor and its history.
  const opened = useMemo(() => new Set<string>(), []).add(shown);
  const problems = useMemo(
    () => [...(frame?.problems ?? []), ...(build?.problems ?? [])],
    [build, JSON.stringify(frame?.problems ?? [])],
  );

  // Where the machine comes to rest in another file, that file is shown.
  const stoppedIn =
    frame?.state === 'paused' || frame?.state === 'fault' ? frame.lines[0] : undefined;
  useEffect(() => {
    if (stoppedIn) navigation.show(stoppedIn.file);
  }, [stoppedIn?.file, stoppedIn?.line]);

  // A source that scrolled about would distract a player.
  const isPlaying = document.keys && frame?.state === 'running';

  function editorOf(name: string, index: number): JSX.Element | undefined {
    const own = textOf(document, name);
    const text = name === libraryFile?.name ? (own ?? libraryFile.text) : own;
    if (text === undefined || !opened.has(name)) return undefined;
    return (
      <Editor
        key={index === 0 ? index : name}
        file={name}
        text={text}
        isHidden={name !== shown}
        isReadOnly={own === undefined}
        breakpoints={linesIn(breakpointsOf(document), name)}
        language={languageOf(document, name)}
        machine={program?.machine}
        problems={problems}
        runningLine={isPlaying ? undefined : frame?.lines.find((each) => each.file === name)?.line}
      />
    );
  }

  return (
    <section class="panel source-panel" aria-label="Program">
      <header>
        <FileTabs open={document} shown={shown} libraryFile={libraryFile?.name} />
        <Saved work={work} />
      </header>
      {names.map(editorOf)}
      {isModule && forms && <forms.ModulePanel open={document} />}
      {!isModule && shown === document.name && typeof document.content !== 'string' && (
        <p class="empty">
          This file of {count(document.content.length)} bytes is not for editing, but it runs, and
          Memory shows what it holds.
        </p>
      )}
      {outdated && (
        <p class="outdated">
          The machine still holds the program from before your edit.
          <button type="button" onClick={() => remote.restart()}>
            Load the new one
          </button>
        </p>
      )}
      <Problems problems={problems} mainFile={document.name} />
    </section>
  );
}

function Saved({ work }: { work: WorkspaceState }): JSX.Element {
  if (work.saveFailed) {
    return (
      <span class="saved failed" role="alert">
        Not saved: the browser has no room. Download it.
      </span>
    );
  }
  const text = work.id === undefined ? 'Edit it to keep a copy' : 'Saved in this browser';
  return <span class="saved">{text}</span>;
}

/** An included file is in the language of the one that includes it, whatever it is called. */
function languageOf({ name, exercise }: Document, file: string): Language {
  if (exercise && file === TASK_FILE) return 'text';
  return fileTypeOf(name).kind === 'c' ? 'c' : 'assembly';
}

import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { fileTypeOf } from '../../src/program/file-types.ts';
import { loadCourse } from './course/load.ts';
import { NOTHING_LOADED, remote } from './remote.ts';
import { listenForShortcuts } from './shortcuts.ts';
import { classes } from './ui/format.ts';
import { NoticeArea } from './ui/notices.tsx';
import { useModule } from './ui/on-demand.ts';
import { useStore } from './ui/store.ts';
import { Console } from './views/console.tsx';
import { Header } from './views/header.tsx';
import { Instruction } from './views/instruction.tsx';
import { Pictures } from './views/pictures.tsx';
import { SourcePane } from './views/source-pane.tsx';
import { Tour } from './views/tour.tsx';
import { Transport } from './views/transport.tsx';
import { Watches } from './views/watches.tsx';
import type { Document } from './work/document.ts';
import { breakpointsOf } from './work/file-edits.ts';
import { openFiles } from './work/files.ts';
import { LESSONS } from './work/lessons.ts';
import { workspace } from './work/workspace.ts';
import { sourceOf, type Source } from './worker/source.ts';

/** The parts of a source that change with each keystroke. */
const TEXTS = ['content', 'includes', 'task'] as const;

export function App(): JSX.Element {
  const work = useStore(workspace);
  const { document: open, opening } = work;
  const reported = useStore(remote);
  // A new document is drawn once before the machine hears of it.
  const state = reported.opening === opening ? reported : NOTHING_LOADED;
  const { program, frame, build } = state;
  const source = useSource(open, opening);
  const { exercise } = open;
  const course = useModule(loadCourse, exercise !== undefined);
  const isDropping = useDroppedFiles();
  useEffect(listenForShortcuts, []);
  useEffect(() => void (document.title = `${open.name} · oisc playground`), [open.name]);
  const isBroken = build !== undefined && !build.program && !state.outdated;
  const isAboutMemory = work.lesson !== undefined && LESSONS[work.lesson].isAboutMemory;

  return (
    <>
      <Header work={work} program={program} />
      <main
        class={classes(
          (isAboutMemory || exercise !== undefined || program?.hasScreen) && 'pictures-first',
          isBroken && 'broken',
        )}
      >
        <div class="column">
          {work.lesson !== undefined && <Tour index={work.lesson} frame={frame} />}
          {exercise && course && (
            <course.ExercisePanel key={`task ${opening}`} work={work} exercise={exercise} />
          )}
          <SourcePane key={`source ${opening}`} work={work} state={state} />
          {!program?.hasScreen && (
            <Console
              key={opening}
              frame={frame}
              program={program}
              sample={open.sampleInput}
              keys={open.keys ?? false}
              startsLarge={fileTypeOf(open.name).kind === 'image'}
            />
          )}
        </div>
        <div class="column">
          <Instruction state={state} isBroken={isBroken} />
          <Pictures
            state={state}
            source={source}
            opening={opening}
            sample={open.sampleInput}
            cases={
              exercise && (
                <>{course && <course.Cases key={opening} open={open} exercise={exercise} />}</>
              )
            }
          />
          <Watches
            watches={open.watches}
            optimise={open.optimise}
            frame={frame}
            program={program}
          />
        </div>
      </main>
      <Transport state={state} isBroken={isBroken} isLesson={work.lesson !== undefined} />
      {isDropping && <div class="drop">Drop a source or an image to open it</div>}
      <NoticeArea />
    </>
  );
}

/** Keeps the worker's program, breakpoints and watches in step with the document. */
function useSource(open: Document, opening: number): Source {
  const source = useMemo(() => sourceOf(open), [...Object.values(sourceOf(open)), opening]);
  const { watches, keys } = open;
  useLayoutEffect(() => remote.look({ watches, keys }), [watches, keys]);

  const before = useRef({ opening: -1, source });
  useLayoutEffect(() => {
    const isEdit = TEXTS.some((text) => source[text] !== before.current.source[text]);
    if (opening !== before.current.opening) remote.open(source, opening);
    else if (isEdit) remote.edit(source);
    else remote.restart(source);
    before.current = { opening, source };
  }, [source]);
  const breakpoints = breakpointsOf(open);
  useLayoutEffect(() => remote.setBreakpoints(breakpoints), [JSON.stringify(breakpoints), source]);
  return source;
}

/** Opens files that are dropped anywhere on the page, and tells whether some are being held over it. */
function useDroppedFiles(): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        // The editor would paste the file's text into the open program.
        event.stopPropagation();
        act(event);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      void openFiles([...dataTransfer!.files]);
    });
    return () => listening.abort();
  }, []);
  return isOver;
}

// The worker's entry. One worker runs the open program; others are started for a single job each.
import type { BuildProgress } from '../../../src/compiler/wasm/options.ts';
import { describeError } from '../ui/format.ts';
import { build } from './build.ts';
import type { Build, Command, Report, Source, View } from './protocol.ts';
import { Run } from './run.ts';

const PROGRESS_MILLISECONDS = 100;

let view: View = { breakpoints: {}, watches: [], speed: Infinity };
let run: Run | undefined;
/** The last build, and if it gave a program, how to start that. */
let loaded: { built: Build; start: (() => Run) | undefined } | undefined;
let isPageReady = true;
let nextProgressAt = 0;

function post(report: Report): void {
  postMessage(report);
}

function offerFrame(): void {
  const update = run?.takeTerminalUpdate();
  if (update) post({ type: 'terminal', update });
  const frame = isPageReady ? run?.takeFrame() : undefined;
  if (!frame) return;
  isPageReady = false;
  post({ type: 'frame', frame });
}

async function load(source: Source): Promise<void> {
  run?.close();
  run = loaded = undefined;
  let start: (() => Run) | undefined;
  const built = await build(
    source,
    (program, setup) => {
      const startThis = (): Run => new Run(program, source, setup, view, { post, offerFrame });
      run = startThis();
      start = startThis;
    },
    reportProgress,
  );
  loaded = { built, start };
  post({ type: 'built', build: built });
}

function reportProgress(progress: BuildProgress): void {
  if (performance.now() < nextProgressAt) return;
  nextProgressAt = performance.now() + PROGRESS_MILLISECONDS;
  post({ type: 'progress', progress });
}

function reload(): void {
  run?.close();
  run = loaded?.start?.();
  if (loaded) post({ type: 'built', build: loaded.built });
}

async function obey(command: Command): Promise<void> {
  switch (command.type) {
    case 'load':
      return load(command.source);
    case 'reload':
      return reload();
    case 'check':
      return post({ type: 'built', build: await build(command.source) });
    case 'ask': {
      const { answer } = await import('./language.ts');
      return post({ type: 'answer', answer: await answer(command.source, command.question) });
    }
    case 'mark': {
      const { mark } = await import('./exercise.ts');
      return post({ type: 'marked', marks: await mark(command.source) });
    }
    case 'compare':
      return (await import('./comparison.ts')).compareMachines(command.source, command.input, post);
    case 'find-loop': {
      const { findLoop } = await import('../../../src/experiments/loop-search.ts');
      for (const search = findLoop(command.start); ;) {
        const result = search.next();
        if (result.done) return post({ type: 'loop', ...result.value });
      }
    }
    case 'view':
      view = command.view;
      return run?.look(view);
    case 'drawn':
      isPageReady = true;
      return;
    default:
      return run?.obey(command);
  }
}

// Loading awaits the assembler's code, and a command that follows must wait for it.
let queue = Promise.resolve();
onmessage = ({ data }: MessageEvent<Command>) => {
  queue = queue
    .then(() => obey(data))
    .then(offerFrame)
    .catch((error: unknown) => post({ type: 'refused', message: describeError(error) }));
};

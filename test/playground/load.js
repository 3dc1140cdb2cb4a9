// The worker's logic knows nothing of the page, so it runs here without a browser.
import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { build } from '../../playground/src/worker/build.ts';
import { Run } from '../../playground/src/worker/run.ts';
import { sourceOf } from '../../playground/src/worker/source.ts';

/** Loads a document. `send` obeys a command, and gives the frame once the machine has come to rest. */
export async function load(document, view = {}) {
  const reports = [];
  const page = { post: (report) => reports.push(report), offerFrame() {} };
  const source = sourceOf(document);
  const breakpoints = { [document.name]: view.breakpoints ?? [] };
  const fullView = { watches: document.watches, speed: Infinity, ...view, breakpoints };
  let run;
  const built = await build(source, (program, setup) => {
    run = new Run(program, source, setup, fullView, page);
  });
  onTestFinished(() => run?.close());
  async function send(command) {
    await run.obey(typeof command === 'string' ? { type: 'move', motion: command } : command);
    for (;;) {
      const frame = run.takeFrame();
      if (frame && frame.state !== 'running') return frame;
      await setImmediate();
    }
  }
  return { ...built, send, reports };
}

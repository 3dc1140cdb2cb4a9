// A command that is told to stop may first save its work. It then ends by that same signal, not by
// an exit status: only so does a shell know to stop the loop or the script around it.
import { STATUS } from '../status.ts';
import { makeStreamsBlocking } from './streams.ts';

/** Ctrl-C, `kill` or `timeout`, and a terminal that has closed. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let received: NodeJS.Signals | undefined;
const releases = new Set<() => void>();

/** Node delivers a signal only between turns of its event loop. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The first turn may already have looked for signals, so it takes two to be sure. */
export async function deliverSignals(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

/** Calls `handle` in place of ending the process. Returns a function that undoes this. */
export function catchSignals(signals: readonly NodeJS.Signals[], handle: () => void): () => void {
  const listener = (signal: NodeJS.Signals): void => {
    received ??= signal;
    handle();
  };
  const release = (): void => {
    for (const signal of signals) process.off(signal, listener);
    releases.delete(release);
  };
  for (const signal of signals) process.on(signal, listener);
  releases.add(release);
  return release;
}

/** From here on a signal ends the process at once. Await it before a write that may block. */
export async function releaseSignals(): Promise<void> {
  if (releases.size > 0) await deliverSignals();
  for (const release of releases) release();
}

/** Does synchronous work that must not be cut short. A signal takes effect after it. */
export function withSignalsDeferred(work: () => void): void {
  const release = catchSignals(STOP_SIGNALS, () => {});
  try {
    work();
  } finally {
    void deliverSignals().then(release);
  }
}

/** Ends the process: by the signal that was caught, if one was, and else with `status`. */
export async function exit(status: number): Promise<never> {
  await releaseSignals();
  if (!received) process.exit(status);
  // Windows has no such ending.
  if (process.platform !== 'win32') {
    makeStreamsBlocking();
    process.removeAllListeners(received).kill(process.pid, received);
  }
  // The first process of a container survives its own signals.
  const { signals } = process.getBuiltinModule('node:os').constants;
  process.exit(STATUS.signalled + signals[received]);
}

import { printable } from '../../diagnostics/printable.ts';
import { isTerminal, printError, STDERR } from './streams.ts';

const QUIET_MS = 2000;
const REDRAW_MS = 200;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

/** Takes any status line off the screen, so that a message can start at the margin. */
export function eraseProgress(): void {
  if (isShown) printError(ERASE_LINE);
  isShown = false;
}

/** A status line on standard error, shown only at a terminal and once the work has proved long. */
export class Progress {
  #due = Date.now() + QUIET_MS;

  /** Cheap enough to call after every slice of work. */
  update(describe: () => string): void {
    if (Date.now() < this.#due) return;
    this.#due = Date.now() + REDRAW_MS;
    if (process.env.TERM === 'dumb' || !isTerminal(STDERR)) return;
    // A line that wrapped could not be erased.
    printError(ERASE_LINE + printable(describe()).slice(0, (process.stderr.columns || 80) - 1));
    isShown = true;
  }

  /** Call before printing anything else. The line comes back after another quiet spell. */
  clear(): void {
    eraseProgress();
    this.#due = Date.now() + QUIET_MS;
  }
}

// A game that is stopped has no chance to show the cursor again or to leave the alternate screen.
// So the modes that it sets are followed here, and only those are undone: leaving the alternate
// screen without having entered it would move the cursor.
import { STDOUT, writeAll } from './streams.ts';

const ESCAPE = '\x1b';
/** DEC's private modes, as in ESC [ ? 25 l. `h` sets one, and `l` resets it. */
const MODE_CHANGE = new RegExp(`${ESCAPE}\\[\\?([\\d;]+)([hl])`, 'g');
/** Line wrapping and the cursor. A shell expects these set, and the rest reset. */
const USUALLY_SET = ['7', '25'];
/** A change may be split between two writes. None is longer than this. */
const LONGEST_CHANGE = 32;
const MAX_MODES = 64;

export class ScreenModes {
  /** The modes that differ from the usual, in the order of their changes. */
  readonly #changed = new Set<string>();
  #hasEscapes = false;
  #isUndone = false;
  #tail = '';

  follow(bytes: Uint8Array): void {
    const text = this.#tail + Buffer.from(bytes).toString('latin1');
    this.#tail = text.slice(-LONGEST_CHANGE);
    this.#hasEscapes ||= text.includes(ESCAPE);
    for (const [, modes, change] of text.matchAll(MODE_CHANGE)) {
      for (const mode of modes.split(';')) {
        if ((change === 'h') === USUALLY_SET.includes(mode)) this.#changed.delete(mode);
        else if (this.#changed.size < MAX_MODES) this.#changed.add(mode);
      }
    }
  }

  /** Ends the colours too. */
  undo(): void {
    if (!this.#hasEscapes || this.#isUndone) return;
    this.#isUndone = true;
    write(`${ESCAPE}[0m${this.#codes(true)}`);
  }

  reapply(): void {
    if (this.#isUndone) write(this.#codes(false));
    this.#isUndone = false;
  }

  #codes(toUsual: boolean): string {
    const codeFor = (mode: string): string =>
      `${ESCAPE}[?${mode}${USUALLY_SET.includes(mode) === toUsual ? 'h' : 'l'}`;
    return Array.from(this.#changed, codeFor).join('');
  }
}

function write(text: string): void {
  try {
    writeAll(STDOUT, text);
  } catch {
    // The terminal has gone, and its modes with it.
  }
}

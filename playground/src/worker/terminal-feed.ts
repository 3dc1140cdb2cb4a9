import type { TerminalUpdate } from './protocol.ts';
import type { Position, Transcript } from './transcript.ts';

/** A terminal that is further behind, or that has to go back, is redrawn from this much output. */
const MAX_UPDATE_BYTES = 2 ** 18;

/** Keeps the page's terminal showing the console as of the present step. */
export class TerminalFeed {
  /** Cleared by each update, until the page has drawn it. */
  isPageReady = true;
  readonly #transcript: Transcript;
  #shown: Position | undefined;

  constructor(transcript: Transcript) {
    this.#transcript = transcript;
  }

  /** What the terminal lacks, if anything. */
  take(step: number, outputLength: number): TerminalUpdate | undefined {
    if (!this.isPageReady) return undefined;
    const shown = this.#shown;
    const present = this.#transcript.positionAt(step, outputLength);
    const earliest = Math.max(0, present.offset - MAX_UPDATE_BYTES);
    const continues =
      shown !== undefined &&
      shown.revision === present.revision &&
      shown.offset >= earliest &&
      shown.offset <= present.offset &&
      shown.typed <= present.typed;
    const from = continues ? shown : { offset: earliest, typed: 0 };
    const pieces = this.#transcript.between(from, present);
    if (continues && pieces.length === 0) return undefined;
    this.#shown = present;
    this.isPageReady = false;
    return { resets: !continues, pieces };
  }
}

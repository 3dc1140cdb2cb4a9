import type { Transcript as Shown } from './protocol.ts';

/** Of a flood of output, at least this much of the end is kept. */
const KEPT_BYTES = 2 ** 24;

// oxlint-disable no-control-regex
const UNSEEN = /[\r\x07]/g;
const CONTROL = /[\0-\x08\x0b-\x1f]/g;
// oxlint-enable no-control-regex
const CONTROL_PICTURES = 0x2400;
const NEWLINE = 10;
const [ESCAPE, BRACKET] = [0x1b, 0x5b];
const CLEAR_SCREEN = '\f';
/** A new line costs the page about as much to lay out as this many letters. */
const COST_OF_A_LINE = 16;

interface Typed {
  readonly text: string;
  /** When it was typed: the step, and the bytes printed by then. */
  readonly step: number;
  readonly offset: number;
}

/** A point in the transcript: the bytes printed and the texts typed before it. */
export interface Position {
  readonly offset: number;
  readonly typed: number;
  /** Rises when history is changed, after which earlier positions mean nothing. */
  readonly revision?: number;
}

/** What a program has printed and what was typed to it, so that the console can be shown as of any step. */
export class Transcript {
  inputEnded = false;
  #bytes = new Uint8Array(4096);
  #dropped = 0;
  #length = 0;
  #revision = 0;
  #hasCodes = false;
  readonly #typed: Typed[] = [];

  print(bytes: Uint8Array): void {
    if (this.#length + bytes.length > this.#bytes.length) {
      const kept = Math.min(this.#length, KEPT_BYTES);
      const larger = new Uint8Array(2 * (kept + bytes.length));
      larger.set(this.#bytes.subarray(this.#length - kept, this.#length));
      this.#dropped += this.#length - kept;
      [this.#bytes, this.#length] = [larger, kept];
    }
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
    // A code may be cut in two between one lot of bytes and the next.
    const fresh = this.#bytes.subarray(Math.max(0, this.#length - bytes.length - 1), this.#length);
    this.#hasCodes ||= hasTerminalCode(fresh);
  }

  type(typed: Typed): void {
    this.#typed.push(typed);
  }

  /** The last key, if it is on the line that is still being typed. */
  get lastKey(): Typed | undefined {
    const last = this.#typed.at(-1);
    const key = /[^\n]$/u.exec(last?.text.slice(-2) ?? '')?.[0];
    return last && key && !this.inputEnded ? { ...last, text: key } : undefined;
  }

  /** Forgets `lastKey` and all that was printed after it. */
  takeBack({ text: key, offset }: Typed): void {
    const last = this.#typed.pop()!;
    if (last.text !== key) this.type({ ...last, text: last.text.slice(0, -key.length) });
    this.forgetFrom(offset);
  }

  /** History has been changed, so what was printed from here on may not be again. */
  forgetFrom(offset: number): void {
    this.#dropped = Math.min(this.#dropped, offset);
    this.#length = offset - this.#dropped;
    this.#revision++;
  }

  /** The output up to `end`, as far back as it is kept. */
  output(end: number, start = 0): Uint8Array {
    const at = (offset: number): number => Math.max(0, offset - this.#dropped);
    return this.#bytes.slice(at(start), at(end));
  }

  positionAt(step: number, offset: number): Position {
    const typed = this.#typed.findLastIndex((each) => each.step <= step) + 1;
    return { offset, typed, revision: this.#revision };
  }

  /** The bytes printed and the texts typed, in the order in which that happened. */
  between(start: Position, end: Position): (Uint8Array | string)[] {
    const pieces: (Uint8Array | string)[] = [];
    let from = start.offset;
    for (const { text, offset } of this.#typed.slice(start.typed, end.typed)) {
      if (offset < start.offset) continue;
      pieces.push(this.output(Math.min(offset, end.offset), from), text);
      from = Math.max(from, offset);
    }
    return [...pieces, this.output(end.offset, from)].filter(({ length }) => length > 0);
  }

  /** About the last `size` bytes of the plain console, as it was at a step. */
  show(step: number, end: number, size: number): Shown {
    const { inputEnded } = this;
    if (this.#hasCodes) return { cut: false, parts: [], inputEnded, hasCodes: true };
    const offset = this.#startOfTail(end, size);
    const decoder = new TextDecoder();
    let parts: { typed: boolean; text: string }[] = [];
    let cut = offset > 0;
    for (const piece of this.between({ offset, typed: 0 }, this.positionAt(step, end))) {
      const typed = typeof piece === 'string';
      const raw = typed ? piece.slice(-size) : decoder.decode(piece, { stream: true });
      const screens = raw.split(CLEAR_SCREEN);
      if (screens.length > 1) [parts, cut] = [[], false];
      const text = printable(screens.at(-1)!);
      if (text === '') continue;
      if (parts.at(-1)?.typed === typed) parts.at(-1)!.text += text;
      else parts.push({ typed, text });
    }
    return { cut, parts, inputEnded, hasCodes: false };
  }

  #startOfTail(end: number, size: number): number {
    let start = end;
    for (let room = size; room > 0 && start > this.#dropped; start--) {
      room -= this.#bytes[start - 1 - this.#dropped] === NEWLINE ? COST_OF_A_LINE : 1;
    }
    return start;
  }
}

function hasTerminalCode(bytes: Uint8Array): boolean {
  for (let at = 0; (at = bytes.indexOf(ESCAPE, at) + 1) > 0;)
    if (bytes[at] === BRACKET) return true;
  return false;
}

/** Shows a control character as its picture. */
function printable(text: string): string {
  return text
    .replace(UNSEEN, '')
    .replace(CONTROL, (control) => String.fromCharCode(CONTROL_PICTURES + control.charCodeAt(0)));
}

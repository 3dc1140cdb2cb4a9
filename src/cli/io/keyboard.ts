// `oisc run --keys`: input for games. Each key reaches the program as it is pressed, without an echo,
// and a read that finds none waiting gives 0 at once.
import type { ReadStream } from 'node:tty';
import { fail } from '../../diagnostics/diagnostic.ts';
import { joinBytes } from '../../image/write.ts';
import { ProgramConsole } from './console.ts';
import { deliverSignals } from './signals.ts';
import { isTerminal, reasonOf, STDIN, STDOUT, streamFor } from './streams.ts';
import { ScreenModes } from './screen-modes.ts';

const NO_KEY = Uint8Array.of(0);
/** Input that comes faster than the program reads it waits in its pipe, past this much. */
const MAX_WAITING_BYTES = 2 ** 16;

/** A raw terminal passes these on as bytes, so the signals that they stand for are ours to send. */
const SIGNAL_KEYS = new Map<number, NodeJS.Signals>([
  [0x03, 'SIGINT'],
  [0x1a, 'SIGTSTP'],
  [0x1c, 'SIGQUIT'],
]);

export class Keyboard {
  /** Undefined for a file, whose bytes are always waiting. */
  readonly #stream = streamFor(STDIN);
  readonly #terminal = isTerminal(STDIN) ? (this.#stream as ReadStream) : undefined;
  readonly #screen = isTerminal(STDOUT) ? new ScreenModes() : undefined;
  readonly #file = new ProgramConsole();
  readonly #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #ending: { error?: unknown } | undefined;

  /** Does `work` with the terminal raw, and puts it back however that ends. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    const restore = (): void => this.#restoreTerminal();
    const resume = (): void => this.#takeTerminal();
    process.on('exit', restore).on('SIGCONT', resume);
    this.#takeTerminal();
    this.#stream
      ?.on('data', (bytes: Uint8Array) => this.#receive(bytes))
      .on('end', () => (this.#ending ??= {}))
      .on('error', (error) => (this.#ending ??= { error }));
    try {
      // What a pipe holds already is there for the first read.
      await deliverSignals();
      return await work();
    } finally {
      process.off('exit', restore).off('SIGCONT', resume);
      this.#stream?.pause();
      restore();
    }
  }

  async read(): Promise<Uint8Array> {
    if (!this.#stream) return this.#file.read();
    if (this.#waiting.length > 0) {
      this.#waitingBytes = 0;
      this.#stream.resume();
      return joinBytes(this.#waiting.splice(0));
    }
    if (this.#ending?.error) fail(`cannot read standard input: ${reasonOf(this.#ending.error)}`);
    return this.#ending ? new Uint8Array() : NO_KEY;
  }

  /** Follows what the program prints, to know which of the screen's modes need undoing. */
  noteOutput(bytes: Uint8Array): void {
    this.#screen?.follow(bytes);
  }

  #receive(bytes: Uint8Array): void {
    const keys = this.#terminal ? bytes.filter((byte) => !this.#sendSignalFor(byte)) : bytes;
    if (keys.length > 0) this.#waiting.push(keys);
    this.#waitingBytes += keys.length;
    if (!this.#terminal && this.#waitingBytes > MAX_WAITING_BYTES) this.#stream?.pause();
  }

  /** Like the terminal, it signals the whole job, so that a script around the game stops too. */
  #sendSignalFor(key: number): boolean {
    const signal = SIGNAL_KEYS.get(key);
    if (!signal) return false;
    if (process.platform === 'win32') return signal === 'SIGINT' && process.emit(signal, signal);
    // The screen waits for the end of the run, unless there is to be a pause.
    if (signal === 'SIGTSTP') this.#screen?.undo();
    this.#terminal?.setRawMode(false);
    process.kill(0, signal);
    // A suspended process gets here when it is continued.
    if (signal === 'SIGTSTP') this.#takeTerminal();
    return true;
  }

  #takeTerminal(): void {
    // Node skips a change to the mode that it set last, although a shell may have changed it since.
    this.#terminal?.setRawMode(false).setRawMode(true);
    this.#screen?.reapply();
  }

  #restoreTerminal(): void {
    this.#terminal?.setRawMode(false);
    this.#screen?.undo();
  }
}

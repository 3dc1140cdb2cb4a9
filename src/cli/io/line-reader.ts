import { createInterface, type Interface } from 'node:readline';
import { print } from './streams.ts';

export type Answer = { readonly line: string } | 'end' | 'interrupt';

interface Handlers {
  complete(line: string): [string[], string];
  /** Ctrl-C, at a prompt or not. */
  interrupt(): void;
}

const HISTORY_LINES = 1000;

/**
 * Lines from standard input, with editing, history and completion if there are `handlers`. Lines
 * that are typed or pasted ahead wait their turn.
 */
export class LineReader {
  readonly #handlers: Handlers | undefined;
  readonly #waiting: Answer[] = [];
  #history: string[] = [];
  #readline: Interface | undefined;
  #hasEnded = false;
  #isAside = false;
  #wake: ((answer: Answer) => void) | undefined;

  constructor(handlers?: Handlers) {
    this.#handlers = handlers;
    if (handlers) process.on('SIGINT', () => this.#interrupt());
  }

  /** An answer that is taken aside stays out of the history. At a terminal, reading may go on after the end. */
  async ask(prompt: string, kind?: 'aside'): Promise<Answer> {
    const early = this.#waiting.shift() ?? (this.#hasEnded ? 'end' : undefined);
    if (early) return early;
    this.#isAside = kind === 'aside';
    this.#readline ??= this.#open();
    this.#readline.setPrompt(prompt);
    if (this.#handlers) this.#readline.prompt(true);
    return new Promise((resolve) => (this.#wake = resolve));
  }

  close(): void {
    this.#readline?.removeAllListeners('close').close();
  }

  #open(): Interface {
    const handlers = this.#handlers;
    const readline = createInterface({
      input: process.stdin,
      crlfDelay: Infinity,
      ...(handlers && {
        output: process.stdout,
        history: [...this.#history],
        historySize: HISTORY_LINES,
        completer: (line: string) => (this.#isAside ? [[], line] : handlers.complete(line)),
      }),
    });
    return (
      readline
        .on('line', (line) => this.#deliver({ line }))
        .on('history', (history) => {
          if (this.#isAside) history.splice(0, history.length, ...this.#history);
          this.#history = [...history];
        })
        .on('SIGINT', () => this.#interrupt())
        // After Ctrl-Z and `fg`, readline leaves its input paused, and the process would end.
        .on('SIGCONT', () => readline.resume())
        .on('close', () => {
          this.#readline = undefined;
          this.#hasEnded = !handlers || process.stdin.readableEnded;
          if (handlers) print('\n');
          this.#deliver('end');
        })
    );
  }

  #interrupt(): void {
    this.#handlers?.interrupt();
    this.#waiting.length = 0;
    // Throws away what has been typed, as a shell does.
    if (!this.#wake) this.#readline?.setPrompt('');
    this.#readline?.write('', { ctrl: true, name: 'e' });
    this.#readline?.write('', { ctrl: true, name: 'u' });
    if (!this.#wake) return;
    print('^C\n');
    this.#deliver('interrupt');
  }

  #deliver(answer: Answer): void {
    if (this.#wake) this.#wake(answer);
    else this.#waiting.push(answer);
    this.#wake = undefined;
  }
}

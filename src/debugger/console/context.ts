import { fail } from '../../diagnostics/diagnostic.ts';
import type { SourceFile } from '../../diagnostics/source.ts';
import type { Datum } from '../expression/evaluate.ts';
import type { Session } from '../session.ts';

export interface ConsoleHost {
  write(text: string): void;
}

export interface MemoryPage {
  readonly first: Datum;
  readonly skipped: number;
  readonly length: number;
  readonly format: string;
}

/** What the commands share and remember. */
export class Context {
  readonly session: Session;
  readonly #host: ConsoleHost;
  hasQuit = false;
  /** The frame of the backtrace that names are looked up in. */
  frame = 0;
  /** What `print` is given after each motion. */
  displays: string[] = [];
  /** Where each kind of listing would go on. A motion forgets them. */
  resume: { source?: { file: SourceFile; line: number }; pc?: number; memory?: MemoryPage } = {};

  constructor(session: Session, host: ConsoleHost) {
    this.session = session;
    this.#host = host;
  }

  /** A program's text reaches the terminal from here, so control characters do not. */
  say(text: string): void {
    this.#host.write(`${text.replaceAll(/[^\P{Cc}\n\t]/gu, '\ufffd')}\n`);
  }

  /** An argument that counts something, which may be any expression. */
  count(argument: string, otherwise: number, most = Number.MAX_SAFE_INTEGER): number {
    if (argument === '') return otherwise;
    const { value } = this.session.inspect(
      argument.replaceAll(/(?<=\d),(?=\d{3})/g, ''),
      this.frame,
    );
    if (value < 0 || value > most) fail(`${value} is not between 0 and ${most}`);
    return Number(value);
  }
}

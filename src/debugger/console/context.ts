import { fail, type Diagnostic } from '../../diagnostics/diagnostic.ts';
import { printable } from '../../diagnostics/printable.ts';
import { respell, type SettingSpeller } from '../../diagnostics/settings.ts';
import type { SourceFile } from '../../diagnostics/source.ts';
import type { Datum } from '../expression/datum.ts';
import type { Session } from '../session.ts';
import { formatSpan } from './format.ts';

export interface ConsoleHost {
  write(text: string): void;
  /** The host's own names for the options that a hint may mention. */
  readonly spellSetting?: SettingSpeller;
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
  resume: {
    source?: { file: SourceFile; line: number };
    pc?: number;
    memory?: MemoryPage;
    /** The count of the last `x`, if that listed instructions. */
    examinedInstructions?: number;
  } = {};

  constructor(session: Session, host: ConsoleHost) {
    this.session = session;
    this.#host = host;
  }

  get listedFile(): SourceFile | undefined {
    return this.resume.source?.file;
  }

  /** Writes a line, or several. They quote the program's text and file names, so each is made printable. */
  say(text: string | readonly string[]): void {
    const lines = typeof text === 'string' ? [text] : text;
    this.#host.write(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  /** Gives the hint of a diagnostic whose message has been said in other words. */
  advise({ hint, span }: Diagnostic): void {
    if (hint === undefined) return;
    const text = respell(hint, this.#host.spellSetting ?? (() => undefined));
    this.say(`hint: ${span ? `${formatSpan(span)}: ` : ''}${text}`);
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

import { Console } from '../debugger/console/console.ts';
import { Session, type SessionOptions } from '../debugger/session.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import { lineSpan, textOf, type SourceFile, type Span } from '../diagnostics/source.ts';
import type { Program } from '../program/program.ts';
import { ProgramConsole } from './io/console.ts';
import { spellAsFlag } from './io/flag-names.ts';
import { Interrupt } from './io/interrupt.ts';
import { LineReader } from './io/line-reader.ts';
import { Progress } from './io/progress.ts';
import { report } from './io/report.ts';
import { STATUS } from './status.ts';
import { print } from './io/streams.ts';
import { withCommas } from './io/text.ts';

/** Between turns of the event loop, which is where Ctrl-C is heard. */
const TURN_MILLISECONDS = 20;

const GREETING = `'next' runs a line, 'into' enters a call, and 'step' runs one instruction.
'help' lists all the commands. Ctrl-C pauses the program.
`;

/** Connects the debugger to a terminal, a pipe or a script. Each way returns the exit status. */
export class DebugTerminal {
  readonly #session: Session;
  readonly #console: Console;
  readonly #progress = new Progress();
  #isAtLineStart = true;

  constructor(program: Program, options: SessionOptions) {
    this.#session = new Session(program, { ...options, onOutput: (bytes) => this.#print(bytes) });
    this.#console = new Console(this.#session, {
      write: (text) => {
        this.#endLine();
        print(text);
      },
      spellSetting: spellAsFlag,
    });
  }

  /** Commands and the program's input are both typed, each at a prompt of its own. */
  async converse(): Promise<number> {
    const session = this.#session;
    const reader = new LineReader({
      complete: (line) => this.#complete(line),
      interrupt: () => session.pause(),
    });
    const feed = async (): Promise<void> => {
      this.#endLine();
      const answer = await reader.ask('input> ', 'aside');
      if (answer === 'end') session.endInput();
      else if (answer !== 'interrupt') session.supplyInput(`${answer.line}\n`);
    };
    print(GREETING);
    this.#console.showPosition();
    for (let answer; !this.#console.hasQuit && (answer = await reader.ask('(oisc) ')) !== 'end';) {
      if (answer !== 'interrupt') await this.#execute(answer.line, feed);
      this.#endLine();
    }
    reader.close();
    return STATUS.success;
  }

  /** Standard input holds the commands, so the program gets only what the command `input` gives. */
  async followPipe(): Promise<number> {
    const reader = new LineReader();
    async function* lines(): AsyncGenerator<{ text: string }> {
      for (let answer; typeof (answer = await reader.ask('')) !== 'string';)
        yield { text: answer.line };
    }
    return this.#follow(lines(), () => Promise.resolve(new Uint8Array()));
  }

  /** The program reads standard input. */
  followScript(script: SourceFile): Promise<number> {
    async function* lines(): AsyncGenerator<{ text: string; span: Span }> {
      for (let line = 1, span; (span = lineSpan(script, line)); line++)
        yield { text: textOf(span), span };
    }
    const stdin = new ProgramConsole();
    return this.#follow(lines(), () => stdin.read());
  }

  /** A command's name is completed with the blank that follows it. */
  #complete(line: string): [string[], string] {
    const [candidates, word] = this.#console.complete(line);
    const isWholeCommand = candidates.length === 1 && word === line.trimStart();
    return [isWholeCommand ? [`${candidates[0]} `] : candidates, word];
  }

  /** A command that fails does not end the rest, but shows in the status. Ctrl-C ends them all. */
  async #follow(
    lines: AsyncGenerator<{ text: string; span?: Span }>,
    read: () => Promise<Uint8Array>,
  ): Promise<number> {
    const session = this.#session;
    const interrupt = new Interrupt();
    process.once('SIGINT', () => session.pause());
    const feed = async (): Promise<void> => {
      const bytes = await interrupt.during(read());
      if (bytes?.length === 0) session.endInput();
      else if (bytes) session.supplyInput(bytes);
    };
    let status: number = STATUS.success;
    while (!this.#console.hasQuit && !interrupt.happened) {
      const { text, span } = (await interrupt.during(lines.next()))?.value ?? {};
      if (text === undefined) break;
      if (text.trim() !== '' && !(await this.#execute(text, feed, span))) status = STATUS.error;
    }
    return interrupt.happened ? STATUS.interrupted : status;
  }

  /** Returns whether the command succeeded. */
  async #execute(line: string, feed: () => Promise<void>, span?: Span): Promise<boolean> {
    this.#progress.clear();
    let turnEnd = Date.now() + TURN_MILLISECONDS;
    try {
      for (const state of this.#console.execute(line)) {
        if (state === 'input') await feed();
        if (Date.now() < turnEnd) continue;
        await new Promise((resolve) => setImmediate(resolve));
        turnEnd = Date.now() + TURN_MILLISECONDS;
        if (this.#isAtLineStart)
          this.#progress.update(() => `step ${withCommas(this.#session.steps)}; Ctrl-C pauses`);
      }
      return true;
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      this.#endLine();
      report(error.diagnostics.map((diagnostic) => ({ span, ...diagnostic })));
      return false;
    } finally {
      this.#progress.clear();
    }
  }

  #print(bytes: Uint8Array): void {
    this.#progress.clear();
    print(bytes);
    this.#isAtLineStart = bytes.at(-1) === 0x0a;
  }

  /** The debugger's words never share a line with the program's. */
  #endLine(): void {
    this.#progress.clear();
    if (!this.#isAtLineStart) print('\n');
    this.#isAtLineStart = true;
  }
}

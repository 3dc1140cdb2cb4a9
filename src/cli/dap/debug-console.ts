// `evaluate`, for hovers, watches and the debug console. What is typed in the console is one of three
// things: after `>`, a command of `oisc debug`; while the program runs, a line of its input; and
// otherwise an expression.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { Console } from '../../debugger/console/console.ts';
import { complete } from '../../debugger/task.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Client } from './client.ts';
import type { Debuggee } from './debuggee.ts';
import { frameIndexOf } from './stack.ts';
import type { Variables } from './variables.ts';

type Evaluation = Dap.EvaluateResponse['body'];

const NO_RESULT: Evaluation = { result: '', variablesReference: 0 };

export class DebugConsole {
  readonly #debuggee: Debuggee;
  readonly #variables: Variables;
  readonly #client: Client;
  readonly #commands: Console;
  #answer = '';

  constructor(debuggee: Debuggee, variables: Variables, client: Client) {
    this.#debuggee = debuggee;
    this.#variables = variables;
    this.#client = client;
    this.#commands = new Console(debuggee.session, { write: (text) => (this.#answer += text) });
  }

  evaluate(args: Dap.EvaluateArguments): Evaluation | Promise<Evaluation> {
    const { expression, context, frameId, format } = args;
    if (context === 'repl' && this.#debuggee.isRunning) return this.#supply(expression);
    if (context === 'repl' && expression.startsWith('>'))
      return this.#execute(expression.slice(1), frameIndexOf(frameId));
    const { value, ...rest } = this.#variables.describe(expression, frameIndexOf(frameId), format);
    return { result: value, ...rest };
  }

  complete({ text, column, frameId }: Dap.CompletionsArguments): Dap.CompletionsResponse['body'] {
    if (this.#debuggee.isRunning) return { targets: [] };
    const typed = text.slice(0, column - this.#client.firstColumn);
    this.#commands.selectFrame(frameIndexOf(frameId));
    const [names, word] = this.#commands.complete(
      typed.startsWith('>') ? typed.slice(1) : `print ${typed}`,
    );
    return { targets: names.map((label) => ({ label, length: word.length })) };
  }

  #supply(line: string): Evaluation {
    const { session } = this.#debuggee;
    if (/^>\s*input\b/.test(line)) complete(this.#commands.execute(line.slice(1)));
    else if (session.hasInputEnded) fail('the program is running, and has all of its input');
    else session.supplyInput(`${line}\n`);
    this.#debuggee.noteInput();
    return NO_RESULT;
  }

  async #execute(line: string, frame: number): Promise<Evaluation> {
    this.#answer = '';
    this.#commands.selectFrame(frame);
    await this.#debuggee.command(this.#commands.execute(line));
    if (this.#commands.hasQuit) this.#debuggee.terminate();
    return { ...NO_RESULT, result: this.#answer.trimEnd() };
  }
}

// The running program: it drives the session's tasks between turns of the event loop, passes output
// and input along, and tells the client why each motion ended.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { SessionOptions } from '../../debugger/options.ts';
import type { Outcome } from '../../debugger/outcome.ts';
import { Session } from '../../debugger/session.ts';
import type { Task } from '../../debugger/task.ts';
import { DiagnosticError, fail, type Diagnostic } from '../../diagnostics/diagnostic.ts';
import { plural } from '../../diagnostics/plural.ts';
import type { Program } from '../../program/program.ts';
import { nextTurn } from '../io/signals.ts';
import { STATUS } from '../status.ts';
import type { ClientBreakpoints } from './breakpoints.ts';
import type { Client } from './client.ts';
import type { LaunchArguments } from './launch.ts';

export const THREAD_ID = 1;

export type Motion = 'continue' | 'next' | 'stepIn' | 'stepOut' | 'stepBack' | 'reverseContinue';

/** Requests are heard, and output is sent, at least this often. */
const TURN_MILLISECONDS = 20;
/** An editor takes far longer to show output than a program takes to print it. */
const MAX_OUTPUT_BYTES_PER_MILLISECOND = 1000;

export class Debuggee {
  readonly session: Session;
  /** Counts the changes of state. What the client was shown before one is out of date after it. */
  generation = 0;
  readonly #args: LaunchArguments;
  readonly #client: Client;
  readonly #breakpoints: ClientBreakpoints;
  readonly #decoder = new TextDecoder();
  #output = '';
  #isAtLineStart = true;
  #state: 'stopped' | 'running' | 'terminated' = 'stopped';
  #wake: (() => void) | undefined;
  #hasExplainedInput = false;
  /** The fault at which the program stands, until it is moved or changed. */
  #fault: Diagnostic | undefined;

  constructor(
    program: Program,
    options: SessionOptions,
    args: LaunchArguments,
    client: Client,
    breakpoints: ClientBreakpoints,
  ) {
    const onOutput = (bytes: Uint8Array): void =>
      void (this.#output += this.#decoder.decode(bytes, { stream: true }));
    this.session = new Session(program, { ...options, onOutput });
    const { breakpoints: own } = this.session;
    if (args.noDebug) for (const { id } of own.all) own.remove(id);
    this.#args = args;
    this.#client = client;
    this.#breakpoints = breakpoints;
  }

  get name(): string {
    return this.session.machine.target.definition.name;
  }

  get isRunning(): boolean {
    return this.#state === 'running';
  }

  begin(): void {
    const { stopOnEntry, noDebug } = this.#args;
    // The protocol leaves this optional, but without it Helix 25.07 has no thread to step.
    this.#client.send('thread', { reason: 'started', threadId: THREAD_ID });
    if (stopOnEntry && !noDebug) this.#start(this.session.start(), 'entry');
    else this.move('continue', false);
  }

  move(motion: Motion, byInstruction: boolean): void {
    this.#expectStopped();
    // As in other debuggers, going on from a fatal fault ends the program.
    if (this.#fault && motion === 'continue') setImmediate(() => this.#exit(STATUS.fault));
    else this.#start(this.#taskFor(motion, byInstruction), 'step');
  }

  pause(): void {
    this.session.pause();
    this.#wake?.();
  }

  terminate(): void {
    if (this.#state === 'terminated') return;
    this.pause();
    this.#state = 'terminated';
    this.#client.send('terminated');
  }

  /** Call this after supplying or ending the input. */
  noteInput(): void {
    this.#wake?.();
  }

  /** Writes to memory, which may cure a fault. Other values on the client's screen may change with it. */
  change<T>(write: (session: Session) => T): T {
    this.#expectStopped();
    const result = write(this.session);
    this.#fault = undefined;
    setImmediate(() => this.#client.invalidate());
    return result;
  }

  describeFault(): Dap.ExceptionInfoResponse['body'] {
    const { message, hint } = this.#fault ?? fail('the program has not faulted');
    const description = hint ? `${message}\nhint: ${hint}` : message;
    return {
      exceptionId: 'fault',
      description,
      breakMode: 'always',
    };
  }

  /** Runs a console command. If it moves, or takes long, the client sees a run and a stop. */
  async command(task: Task<void>): Promise<void> {
    this.#expectStopped();
    const { steps, pc } = this.session.machine;
    let isAnnounced = false;
    try {
      await this.#drive(task, () => {
        if (!isAnnounced) this.#client.send('continued', { threadId: THREAD_ID });
        isAnnounced = true;
      });
    } finally {
      const hasMoved = steps !== this.session.steps || pc !== this.session.machine.pc;
      // The command may have cured the fault. If not, the next `continue` reports it again.
      this.#fault = undefined;
      if (hasMoved || isAnnounced) setImmediate(() => this.#stop({ reason: 'goto' }));
      else this.#client.invalidate();
    }
  }

  #expectStopped(): void {
    if (this.#state === 'running') fail('the program is running: pause it first');
    if (this.#state === 'terminated') fail('the program has ended');
  }

  #taskFor(motion: Motion, byInstruction: boolean): Task<Outcome> {
    const { session } = this;
    switch (motion) {
      case 'continue':
        return session.continue();
      case 'next':
        return byInstruction ? session.nextInstruction() : session.next();
      case 'stepIn':
        return byInstruction ? session.step() : session.stepLine();
      case 'stepOut':
        return session.line?.parent || session.lines.transfers.size > 0
          ? session.finish()
          : session.continue();
      case 'stepBack':
        return byInstruction ? session.reverseStep() : session.reverseNext();
      case 'reverseContinue':
        return session.reverseContinue();
    }
  }

  /** `reason` is what the client is told if the motion simply comes to its end. */
  #start(motion: Task<Outcome>, reason: 'step' | 'entry'): void {
    this.#fault = undefined;
    this.#state = 'running';
    // The response to the request must go out before any event of the run.
    nextTurn()
      .then(() => this.#drive(motion))
      .then((outcome) => this.#conclude(outcome, reason))
      .catch((error: unknown) => {
        if (error instanceof DiagnosticError) this.#client.report(error.diagnostics);
        else this.#client.say(this.#client.describeError(error));
        this.#exit(STATUS.internal);
      });
  }

  /** `onWait` is called whenever other requests get a turn. */
  async #drive<T>(task: Task<T>, onWait?: () => void): Promise<T> {
    if (this.#state === 'stopped') this.#state = 'running';
    try {
      for (let turnEnd = Date.now() + TURN_MILLISECONDS; ;) {
        const { done, value } = task.next();
        if (done) return value;
        if (value === 'busy' && Date.now() < turnEnd) continue;
        onWait?.();
        const delay = Math.floor(this.#flushOutput() / MAX_OUTPUT_BYTES_PER_MILLISECOND);
        await (value === 'input' ? this.#awaitInput() : this.#sleep(delay));
        turnEnd = Date.now() + TURN_MILLISECONDS;
      }
    } finally {
      this.#flushOutput();
      if (this.#state === 'running') this.#state = 'stopped';
    }
  }

  #awaitInput(): Promise<void> {
    if (this.session.isPaused) return nextTurn();
    if (!this.#hasExplainedInput)
      this.#say("The program is waiting for input. Type a line here, or '>input -end' to end it.");
    this.#hasExplainedInput = true;
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #sleep(milliseconds: number): Promise<void> {
    if (milliseconds === 0) return nextTurn();
    return new Promise((resolve) => setTimeout((this.#wake = resolve), milliseconds));
  }

  /** Returns how much it sent. */
  #flushOutput(): number {
    const output = this.#output;
    this.#output = '';
    if (output === '' || this.#state === 'terminated') return 0;
    this.#isAtLineStart = output.endsWith('\n');
    this.#client.send('output', { category: 'stdout', output });
    return output.length;
  }

  /** The debugger's words never share a line with the program's. */
  #say(text: string): void {
    this.#client.say(this.#isAtLineStart ? text : `\n${text}`);
    this.#isAtLineStart = true;
  }

  #conclude(outcome: Outcome, reason: 'step' | 'entry'): void {
    if (this.#state === 'terminated') return;
    const { steps } = this.session;
    const { noDebug, stopOnHalt } = this.#args;
    switch (outcome.reason) {
      case 'done':
        return this.#stop({ reason });
      case 'paused':
        return this.#stop({ reason: 'pause' });
      case 'start':
        return this.#stop({ reason: 'entry', description: 'At the start of the program' });
      case 'breakpoint':
      case 'watch': {
        const stop = this.#breakpoints.describeHit(outcome);
        if (stop.text) this.#say(stop.text);
        return this.#stop(stop);
      }
      case 'halt':
        this.#say(`The program halted after ${plural(steps, 'step')}.`);
        if (noDebug || !stopOnHalt) return this.#exit(STATUS.success);
        return this.#stop({ reason: 'halt', description: 'Halted' });
      case 'fault':
        this.#fault = this.session.describeFault(outcome.fault);
        this.#client.report([this.#fault]);
        if (noDebug) return this.#exit(STATUS.fault);
        return this.#stop({ reason: 'exception', text: this.#fault.message });
    }
  }

  #stop(body: Dap.StoppedEvent['body']): void {
    if (this.#state === 'terminated') return;
    this.generation++;
    this.#client.send('stopped', { ...body, threadId: THREAD_ID, allThreadsStopped: true });
  }

  #exit(exitCode: number): void {
    if (this.#state === 'terminated') return;
    this.#client.send('exited', { exitCode });
    this.terminate();
  }
}

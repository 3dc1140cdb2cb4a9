import { plural } from '../diagnostics/plural.ts';
import type { Stop } from '../engine/events.ts';
import { Machine, type MachineOptions } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';
import { joinBytes } from '../image/write.ts';
import { describeFault } from '../program/fault.ts';
import type { Program } from '../program/program.ts';
import { ProgramConsole, ProgramOutput, type ProgramInput } from './io/console.ts';
import { Interrupt } from './io/interrupt.ts';
import { Progress } from './io/progress.ts';
import { report, reportFailure } from './io/report.ts';
import { STOP_SIGNALS } from './io/signals.ts';
import { STATUS } from './status.ts';
import { ClosedOutput, printError, STDERR, STDOUT } from './io/streams.ts';
import { describeSpeed, withCommas } from './io/text.ts';

/** Output appears, and Ctrl-C is heard, at least this often. */
const SLICE_MILLISECONDS = 20;

export type Ending =
  | Extract<Stop, { reason: 'halt' | 'fault' | 'limit' }>
  | { readonly reason: 'interrupt' }
  /** Standard output has lost its reader. */
  | { readonly reason: 'closed' }
  /** Reading or writing a standard stream failed. */
  | { readonly reason: 'error'; readonly error: unknown };

export function expectsJit({ target }: Image, { engine }: Pick<MachineOptions, 'engine'>): boolean {
  return engine !== 'interpreter' && !target.definition.words && Number.isFinite(target.wordSize);
}

export interface Connections {
  /** The default is standard input. */
  readonly input?: ProgramInput;
  /** The descriptor for what the program prints. The default is standard output. */
  readonly output?: number;
  /** Whether the caller has work to do after the run, so that SIGTERM and SIGHUP must wait for it. */
  readonly cleansUp?: boolean;
}

/** A machine that is connected to standard input and output. */
export class Execution {
  readonly machine: Machine;
  /** The time spent running, without that spent waiting for input and output. */
  seconds = 0;
  hasPrinted = false;
  readonly #input: ProgramInput;
  readonly #output: ProgramOutput;
  readonly #traceOutput = new ProgramOutput(STDERR);
  readonly #interrupt: Interrupt;
  readonly #progress = new Progress();
  readonly #printed: Uint8Array[] = [];
  readonly #traced: string[] = [];
  #isAwaitingJit: boolean;

  constructor(image: Image, options: MachineOptions, connections: Connections = {}) {
    const onOutput = (bytes: Uint8Array): void => void this.#printed.push(bytes);
    this.machine = new Machine(image, { ...options, onOutput });
    this.#input = connections.input ?? new ProgramConsole();
    this.#output = new ProgramOutput(connections.output ?? STDOUT);
    this.#interrupt = new Interrupt(connections.cleansUp ? STOP_SIGNALS : undefined);
    this.#isAwaitingJit = expectsJit(image, options);
  }

  /** Adds to the trace, which goes to standard error ahead of what its steps print. */
  trace(text: string): void {
    this.#traced.push(text);
  }

  /** `driver` takes the steps. It is the machine itself, or a tracer around it. */
  async run(maxSteps = Infinity, driver: Pick<Machine, 'runFor'> = this.machine): Promise<Ending> {
    try {
      for (;;) {
        const start = process.hrtime.bigint();
        const stop = driver.runFor(SLICE_MILLISECONDS, maxSteps - this.machine.steps);
        this.seconds += Number(process.hrtime.bigint() - start) / 1e9;
        await this.#flush();
        if (this.#interrupt.happened) return { reason: 'interrupt' };
        if (stop?.reason === 'input') await this.#feed();
        else if (stop) return stop as Ending;
        else if (driver === this.machine) await this.#noteLongRun();
        if (await this.#interrupt.check()) return { reason: 'interrupt' };
      }
    } catch (error) {
      return error instanceof ClosedOutput ? { reason: 'closed' } : { reason: 'error', error };
    } finally {
      this.#progress.clear();
    }
  }

  /** Whether the program left its last line unfinished, where the next message would join it. */
  get isMidLine(): boolean {
    return !this.#output.isAtLineStart && !this.#output.isFile;
  }

  async #flush(): Promise<void> {
    const trace = this.#traced.splice(0).join('');
    if (trace) await this.#interrupt.during(this.#traceOutput.write(Buffer.from(trace)));
    if (this.#printed.length === 0) return;
    this.hasPrinted = true;
    if (!this.#output.isFile) this.#progress.clear();
    await this.#interrupt.during(this.#output.write(joinBytes(this.#printed.splice(0))));
  }

  async #feed(): Promise<void> {
    this.#progress.clear();
    const bytes = await this.#interrupt.during(this.#input.read());
    if (bytes?.length === 0) this.machine.endInput();
    else if (bytes) this.machine.supplyInput(bytes);
    // The wait was no work, so the quiet spell starts again.
    this.#progress.clear();
  }

  async #noteLongRun(): Promise<void> {
    if (this.#isAwaitingJit) (await import('./tune-v8.ts')).tuneV8ForJit();
    this.#isAwaitingJit = false;
    if (this.isMidLine) return;
    const { steps } = this.machine;
    this.#progress.update(
      () => `${withCommas(steps)} steps, ${describeSpeed(steps / this.seconds)}; Ctrl-C stops`,
    );
  }
}

/** Says what needs saying about how the run ended, and returns the exit status. */
export function conclude(ending: Ending, program: Program, steps: number): number {
  switch (ending.reason) {
    case 'halt':
    case 'closed':
      return STATUS.success;
    case 'interrupt':
      return STATUS.interrupted;
    case 'error':
      return reportFailure(ending.error);
    case 'fault':
      report([describeFault(program, ending.fault, steps)]);
      return STATUS.fault;
    case 'limit':
      printError(`stopped at the limit of ${plural(steps, 'step')}\n`);
      return STATUS.limit;
  }
}

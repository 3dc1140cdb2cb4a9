import { plural } from '../diagnostics/plural.ts';
import type { Stop } from '../engine/events.ts';
import { Machine, type MachineOptions } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';
import { joinBytes } from '../image/write.ts';
import { describeFault } from '../program/fault.ts';
import type { Program } from '../program/program.ts';
import { ProgramConsole } from './io/console.ts';
import { Interrupt } from './io/interrupt.ts';
import { Progress } from './io/progress.ts';
import { report, reportFailure } from './io/report.ts';
import { STATUS } from './status.ts';
import { ClosedOutput, printError } from './io/streams.ts';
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

/** A machine that is connected to standard input and output. */
export class Execution {
  readonly machine: Machine;
  /** The time spent running, without that spent waiting for input and output. */
  seconds = 0;
  hasPrinted = false;
  readonly #console = new ProgramConsole();
  readonly #interrupt = new Interrupt();
  readonly #progress = new Progress();
  readonly #output: Uint8Array[] = [];
  #isAwaitingJit: boolean;

  constructor(image: Image, options: MachineOptions) {
    const onOutput = (bytes: Uint8Array): void => void this.#output.push(bytes);
    this.machine = new Machine(image, { ...options, onOutput });
    this.#isAwaitingJit = expectsJit(image, options);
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
    return !this.#console.isAtLineStart && !this.#console.writesToFile;
  }

  async #flush(): Promise<void> {
    if (this.#output.length === 0) return;
    this.hasPrinted = true;
    if (!this.#console.writesToFile) this.#progress.clear();
    await this.#interrupt.during(this.#console.write(joinBytes(this.#output.splice(0))));
  }

  async #feed(): Promise<void> {
    this.#progress.clear();
    const bytes = await this.#interrupt.during(this.#console.read());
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

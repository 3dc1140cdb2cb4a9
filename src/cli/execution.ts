import type { Stop } from '../engine/events.ts';
import { Machine, type MachineOptions } from '../engine/machine.ts';
import type { Image } from '../image/image.ts';
import { joinBytes } from '../image/write.ts';
import { InputRecord, supply } from './input-record.ts';
import { ProgramConsole, ProgramOutput } from './io/console.ts';
import { Interrupt } from './io/interrupt.ts';
import type { Keyboard } from './io/keyboard.ts';
import { Progress } from './io/progress.ts';
import { STOP_SIGNALS } from './io/signals.ts';
import { ClosedOutput, isTerminal, printError, STDERR, STDOUT } from './io/streams.ts';
import { describeSpeed, withCommas } from './io/text.ts';

/** Output appears, and Ctrl-C is heard, at least this often. */
const SLICE_MILLISECONDS = 20;

export type Driver = Pick<Machine, 'runFor'>;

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

export interface ExecutionSettings {
  /** Without it, a read waits for standard input. */
  readonly keyboard?: Keyboard;
  /** The descriptor for what the program prints. The default is standard output. */
  readonly output?: number;
  /** Whether the caller has work to do after the run, so that SIGTERM and SIGHUP must wait for it. */
  readonly cleansUp?: boolean;
  /** Whether to print each trace that the JIT makes. */
  readonly showsTraces?: boolean;
  /** Changes the machine before its first step. */
  readonly prepare?: (machine: Machine) => void;
}

/**
 * A raw terminal has to be restored even after Ctrl-\, which otherwise ends a process at once.
 * Listening costs two milliseconds, so a run with nothing to save starts only if it proves long.
 */
function signalsToCatch({ keyboard, cleansUp }: ExecutionSettings): readonly NodeJS.Signals[] {
  if (keyboard) return [...STOP_SIGNALS, 'SIGQUIT'];
  return cleansUp ? STOP_SIGNALS : [];
}

/** A machine that is connected to standard input and output. */
export class Execution {
  readonly machine: Machine;
  /** The time spent running, without that spent waiting for input and output. */
  seconds = 0;
  hasPrinted = false;
  readonly mayCompile: boolean;
  readonly input = new InputRecord();
  readonly #newMachine: (listeners?: MachineOptions) => Machine;
  readonly #keyboard: Keyboard | undefined;
  readonly #console = new ProgramConsole();
  readonly #output: ProgramOutput;
  readonly #traceOutput = new ProgramOutput(STDERR);
  readonly #interrupt: Interrupt;
  readonly #progress = new Progress();
  readonly #printed: Uint8Array[] = [];
  readonly #traced: string[] = [];
  #isAwaitingJit: boolean;

  constructor(image: Image, options: MachineOptions, settings: ExecutionSettings = {}) {
    const onOutput = (bytes: Uint8Array): void => void this.#printed.push(bytes);
    const onTrace = (text: string): void => this.trace(`${text.trimEnd()}\n\n`);
    this.#newMachine = (listeners) => {
      const machine = new Machine(image, { ...options, ...listeners });
      settings.prepare?.(machine);
      return machine;
    };
    this.machine = this.#newMachine({
      onOutput,
      onTrace: settings.showsTraces ? onTrace : undefined,
    });
    this.#keyboard = settings.keyboard;
    this.#output = new ProgramOutput(settings.output ?? STDOUT);
    this.#interrupt = new Interrupt(signalsToCatch(settings));
    this.mayCompile = this.#isAwaitingJit = expectsJit(image, options);
  }

  /** A silent machine at the start of the same run. */
  restart(): Machine {
    const machine = this.#newMachine();
    this.input.replayInto(machine);
    return machine;
  }

  /** Adds to the trace, which goes to standard error ahead of what its steps print. */
  trace(text: string): void {
    this.#traced.push(text);
  }

  /** `driver` takes the steps. It is the machine itself, or a tracer around it. */
  run(maxSteps = Infinity, driver: Driver = this.machine): Promise<Ending> {
    const work = (): Promise<Ending> => this.#run(maxSteps, driver);
    return this.#keyboard ? this.#keyboard.during(work) : work();
  }

  async #run(maxSteps: number, driver: Driver): Promise<Ending> {
    try {
      for (;;) {
        const start = process.hrtime.bigint();
        const stop = driver.runFor(SLICE_MILLISECONDS, maxSteps - this.machine.steps);
        this.seconds += Number(process.hrtime.bigint() - start) / 1e9;
        await this.#flush();
        if (this.#interrupt.happened) return { reason: 'interrupt' };
        if (stop && stop.reason !== 'input') return stop as Ending;
        this.#interrupt.listenFor(['SIGINT']);
        if (stop) await this.#feed();
        if (driver === this.machine && this.seconds > SLICE_MILLISECONDS / 1000) {
          await this.#noteLongRun();
        }
        if (await this.#interrupt.check()) return { reason: 'interrupt' };
      }
    } catch (error) {
      return error instanceof ClosedOutput ? { reason: 'closed' } : { reason: 'error', error };
    } finally {
      this.#progress.clear();
    }
  }

  get hasUnfinishedLine(): boolean {
    return !this.#output.isAtLineStart;
  }

  /** Whether a message on standard error might join that line. */
  get isMidLine(): boolean {
    return this.hasUnfinishedLine && !this.#output.isFile;
  }

  /** At a terminal, keeps a message off the program's last line. */
  endLine(): void {
    if (!this.isMidLine || !isTerminal(STDERR)) return;
    printError('\n');
    this.#output.isAtLineStart = true;
  }

  async #flush(): Promise<void> {
    const trace = this.#traced.splice(0).join('');
    if (trace) {
      this.#progress.clear();
      await this.#interrupt.during(this.#traceOutput.write(Buffer.from(trace)));
    }
    if (this.#printed.length === 0) return;
    this.hasPrinted = true;
    if (!this.#output.isFile) this.#progress.clear();
    const bytes = joinBytes(this.#printed.splice(0));
    this.#keyboard?.noteOutput(bytes);
    await this.#interrupt.during(this.#output.write(bytes));
  }

  async #feed(): Promise<void> {
    this.#progress.clear();
    const bytes = await this.#interrupt.during((this.#keyboard ?? this.#console).read());
    if (!bytes) return;
    this.input.add(bytes);
    supply(this.machine, bytes);
    // The wait was no work, so the quiet spell starts again.
    this.#progress.clear();
  }

  async #noteLongRun(): Promise<void> {
    if (this.#isAwaitingJit) (await import('./tune-v8.ts')).tuneV8ForJit();
    this.#isAwaitingJit = false;
    if (this.isMidLine || this.#keyboard) return;
    const { steps } = this.machine;
    this.#progress.update(
      () => `${withCommas(steps)} steps, ${describeSpeed(steps / this.seconds)}; Ctrl-C stops`,
    );
  }
}

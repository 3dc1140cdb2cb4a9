import { isBytePusher, SAMPLES_PER_SECOND, soundOf } from '../../../src/bytepusher/console.ts';
import { startFrame, STEPS_PER_FRAME } from '../../../src/bytepusher/console.ts';
import { Session, type Outcome } from '../../../src/debugger/session.ts';
import { fail } from '../../../src/diagnostics/diagnostic.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import type { Program } from '../../../src/program/program.ts';
import { count, describeError } from '../ui/format.ts';
import { sidesOf } from '../work/document.ts';
import { linesIn } from '../work/file-edits.ts';
import { ioOf, readsNumbers, type Setup } from './build.ts';
import { describeEnding, type Ending } from './ending.ts';
import { FrameMaker } from './frame-maker.ts';
import { JobScheduler, type Job } from './job-scheduler.ts';
import { Keyboard } from './keyboard.ts';
import { ownFileName } from './own-files.ts';
import { Pacer } from './pacer.ts';
import type {
  Frame,
  Motion,
  Report,
  RunCommand,
  Source,
  TerminalUpdate,
  View,
} from './protocol.ts';
import { Sampler } from './sampler.ts';
import { TerminalFeed } from './terminal-feed.ts';
import { Transcript } from './transcript.ts';

/** Faster than this, steps cannot be followed by eye, and frames come less often. */
const FOLLOWABLE_SPEED = 100;
const FAST_FRAME_MILLISECONDS = 100;
/** A motion that ends within this time shows only its end, and not the replay that led there. */
const QUIET_MILLISECONDS = 300;
/** However dear a frame is to make, the machine gets this many times as long to run. */
const RUN_TIME_PER_FRAME_TIME = 6;

export interface Page {
  post(report: Report): void;
  /** Sends the page a frame and an update of its terminal, if it is ready for them. */
  offerFrame(): void;
}

/** A loaded program: it obeys the page's commands, and describes itself in frames. */
export class Run {
  readonly #source: Source;
  readonly #setup: Setup;
  readonly #page: Page;
  readonly #session: Session;
  readonly #sampler: Sampler;
  readonly #pacer: Pacer;
  readonly #frames: FrameMaker;
  readonly #keyboard: Keyboard;
  readonly #transcript = new Transcript();
  readonly #scheduler = new JobScheduler((error) => this.#afterSlice(error));
  /** A BytePusher's replay must see the keys that each of its frames saw the first time. */
  readonly #keysByFrame: number[] = [];
  #view: View;
  #ending: Ending = {};
  #terminal: TerminalFeed | undefined;
  #hasChanged = true;
  #nextFrameAt = 0;

  constructor(program: Program, source: Source, setup: Setup, view: View, page: Page) {
    this.#source = source;
    this.#page = page;
    this.#view = { ...view, breakpoints: {}, watches: [], terminal: undefined };
    this.#setup = setup;
    const hasScreen = isBytePusher(program.image);
    const { prepare, input } = setup;
    const keypad = { period: STEPS_PER_FRAME, act: (it: Machine) => this.#readKeypad(it) };
    const atStart = prepare && { period: Infinity, act: (it: Machine) => prepare(it, program) };
    const session = (this.#session = new Session(program, {
      io: ioOf(program, setup),
      onOutput: (bytes) => this.#transcript.print(bytes),
      device: hasScreen ? keypad : atStart,
    }));
    this.#sampler = new Sampler(session);
    this.#pacer = new Pacer(
      session,
      this.#sampler,
      hasScreen ? () => this.#playSound() : undefined,
    );
    this.#frames = new FrameMaker(session, source, this.#sampler, this.#transcript);
    this.#keyboard = new Keyboard(session, this.#transcript);
    if (input !== undefined) this.#keyboard.typeAll(input);
    this.look(view);
  }

  look(view: View): void {
    const before = this.#view;
    this.#view = view;
    this.#pacer.speed = view.speed;
    this.#nextFrameAt = 0;
    this.#hasChanged = true;
    this.#keyboard.isPolled = view.keys ?? false;
    if (JSON.stringify(view.breakpoints) !== JSON.stringify(before.breakpoints)) {
      this.#setBreakpoints();
    }
    if (view.terminal !== before.terminal) {
      this.#terminal = view.terminal === undefined ? undefined : new TerminalFeed(this.#transcript);
    }
    for (const text of view.watches) if (!before.watches.includes(text)) this.#assign(text);
    if (view.speed > before.speed || view.keys !== before.keys) this.#scheduler.resume();
  }

  async obey(command: RunCommand): Promise<void> {
    const session = this.#session;
    this.#hasChanged ||= command.type !== 'terminal-drawn';
    switch (command.type) {
      case 'move':
        this.#start(() => this.#move(command.motion));
        if (command.motion === 'run') this.#nextFrameAt = 0;
        return;
      case 'go-to':
        return this.#start(() => this.#conclude(session.goTo(command.step)));
      case 'go-to-writer':
        return this.#start(() => this.#goToWriter(command.cell));
      case 'pause':
        return this.#pause();
      case 'input':
        this.#keyboard.type(command.text);
        return this.#wake();
      case 'take-back':
        return this.#takeBack();
      case 'end-input':
        this.#keyboard.end();
        return this.#wake();
      case 'terminal-drawn':
        if (this.#terminal) this.#terminal.isPageReady = true;
        return;
      case 'find':
        return this.#page.post({ type: 'found', cell: this.#find(command.text) });
      case 'export': {
        const { program, machine, outputLength } = session;
        const output = this.#transcript.output(outputLength);
        const subject = { source: this.#source, setup: this.#setup, program, machine, output };
        const { makeDownload } = await import('./downloads.ts');
        const file = await makeDownload(command.format, subject);
        return this.#page.post({ type: 'file', ...file });
      }
    }
  }

  close(): void {
    this.#pause();
    this.#scheduler.close();
  }

  /** The next frame, if there is anything new and it is time for one. */
  takeFrame(): Frame | undefined {
    const started = performance.now();
    const motion = this.#scheduler.state;
    const isFollowable = this.#pacer.isRunning && this.#view.speed <= FOLLOWABLE_SPEED;
    const isRacing = motion === 'running' && !isFollowable;
    if (!this.#hasChanged || (isRacing && started < this.#nextFrameAt)) return undefined;
    this.#hasChanged = false;
    const stepsPerSecond = this.#pacer.speedometer.rate;
    const frame = this.#frames.make(this.#view, {
      motion,
      isRacing,
      stepsPerSecond,
      ending: this.#ending,
    });
    const cost = performance.now() - started;
    const interval = this.#view.screen ? 0 : FAST_FRAME_MILLISECONDS;
    this.#nextFrameAt = started + Math.max(interval, Math.min(cost * RUN_TIME_PER_FRAME_TIME, 500));
    return frame;
  }

  /** Apart from the frames, which are dearer to make and come too seldom for a game. */
  takeTerminalUpdate(): TerminalUpdate | undefined {
    // A replay would show the past flickering by.
    const isTravelling = this.#scheduler.state === 'running' && !this.#pacer.isRunning;
    if (isTravelling) return undefined;
    return this.#terminal?.take(this.#session.steps, this.#session.outputLength);
  }

  #readKeypad(machine: Machine): void {
    const frame = machine.steps / STEPS_PER_FRAME;
    startFrame(machine, (this.#keysByFrame[frame] ??= this.#view.screen?.keys ?? 0));
  }

  #playSound(): void {
    if (!this.#view.screen?.sound) return;
    const samples = soundOf(this.#session.machine);
    this.#page.post({ type: 'sound', samples, rate: SAMPLES_PER_SECOND });
  }

  #afterSlice(error: unknown): void {
    if (error !== undefined) this.#page.post({ type: 'refused', message: describeError(error) });
    this.#hasChanged = true;
    this.#page.offerFrame();
  }

  #start(job: () => Job): void {
    this.#pause();
    this.#ending = {};
    this.#nextFrameAt = performance.now() + QUIET_MILLISECONDS;
    this.#scheduler.start(this.#keyboard.serve(job()));
  }

  #pause(): void {
    this.#pacer.stop();
    this.#scheduler.drain(() => this.#session.pause());
  }

  #wake(): void {
    if (this.#scheduler.state !== 'waiting') return;
    this.#pacer.speedometer.rest();
    this.#scheduler.resume();
  }

  #move(motion: Motion): Job {
    const session = this.#session;
    const motions = {
      run: () => this.#pacer.run(),
      step: () => this.#sampler.step(),
      over: () => session.next(),
      into: () => session.stepLine(),
      out: () => session.finish(),
      back: () => session.reverseStep(),
      rewind: () => session.reverseContinue(),
    };
    return this.#conclude(motions[motion]());
  }

  *#conclude(motion: Job<Outcome>): Job {
    const outcome = yield* motion;
    this.#ending = describeEnding(outcome, this.#session, this.#source, this.#keyboard.supplied);
  }

  *#goToWriter(cell: number): Job {
    const place = { space: 'memory', cell } as const;
    const name = this.#session.names.ofPlace(place);
    const write = yield* this.#session.lastWrite(place);
    if (write === 'paused') return;
    if (write === 'never') {
      return this.#page.post({ type: 'told', message: `Nothing has written to ${name} so far.` });
    }
    const { reason } = yield* this.#session.goTo(write.step - 1);
    if (reason === 'paused') return;
    this.#ending = { remark: `step ${count(write.step)} last wrote ${name}` };
  }

  #takeBack(): void {
    if (!this.#keyboard.canTakeBack || readsNumbers(this.#session.program, this.#setup)) return;
    const wasRunning = this.#scheduler.state !== undefined;
    this.#pause();
    this.#keyboard.takeBack();
    this.#ending = {};
    if (wasRunning) this.#start(() => this.#move('run'));
  }

  #setBreakpoints(): void {
    const { lines, breakpoints } = this.#session;
    for (const { name } of lines.files()) {
      const file = ownFileName(this.#source, name);
      if (file !== undefined) breakpoints.setLines(name, linesIn(this.#view.breakpoints, file));
    }
  }

  #assign(watch: string): void {
    const [place, value] = sidesOf(watch);
    if (value === undefined) return;
    this.#pause();
    try {
      this.#session.assign(place, value);
      this.#transcript.forgetFrom(this.#session.outputLength);
    } catch (error) {
      this.#page.post({ type: 'refused', message: describeError(error) });
    }
  }

  /** A number is an address. Anything else is an expression that names a place. */
  #find(text: string): number {
    const { machine } = this.#session;
    const place = this.#session.placeOf(/^(\d+|0x[\da-f]+)$/i.test(text) ? `[${text}]` : text);
    if (place.space === 'data') fail(`'${text}' is not in memory`, { hint: 'watch it instead' });
    machine.read(place.cell);
    return place.cell;
  }
}

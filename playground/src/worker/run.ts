import { isBytePusher, screenOf, startFrame } from '../../../src/bytepusher/console.ts';
import { SAMPLES_PER_SECOND, soundOf, STEPS_PER_FRAME } from '../../../src/bytepusher/console.ts';
import { toRgba } from '../../../src/bytepusher/palette.ts';
import { Session, type Outcome } from '../../../src/debugger/session.ts';
import { fail } from '../../../src/diagnostics/diagnostic.ts';
import type { Machine } from '../../../src/engine/machine.ts';
import { describeFault } from '../../../src/program/fault.ts';
import type { Program } from '../../../src/program/program.ts';
import { count, describeError, plural } from '../ui/format.ts';
import { sidesOf } from '../work/document.ts';
import { linesIn } from '../work/file-edits.ts';
import { ioOf, readsNumbers, type Setup } from './build.ts';
import { consoleHasKey, decryptOutput } from './cipher.ts';
import { exportFile } from './exports.ts';
import { GeneratedCode } from './generated-code.ts';
import { nextStep, registersOf, variablesOf, watch, whereabouts } from './inspect.ts';
import { JobScheduler, type Job } from './job-scheduler.ts';
import { Keyboard } from './keyboard.ts';
import { MemoryLayout } from './memory-rows.ts';
import { ownFileName } from './own-files.ts';
import { Pacer } from './pacer.ts';
import { problemsOf } from './problems.ts';
import type { Frame, Motion, Problem, Report, RunCommand } from './protocol.ts';
import type { Source, State, TerminalUpdate, View } from './protocol.ts';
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
/** The bytes of the console that a frame carries. Laying out text is the page's dearest work. */
const CONSOLE_BYTES = { running: 3000, still: 20_000 };

export interface Page {
  post(report: Report): void;
  /** Sends the page a frame and an update of its terminal, if it is ready for them. */
  offerFrame(): void;
}

/** A loaded program: it obeys the page's commands, and describes itself in frames. */
export class Run {
  readonly #source: Source;
  readonly #page: Page;
  readonly #session: Session;
  readonly #sampler: Sampler;
  readonly #layout: MemoryLayout;
  readonly #transcript = new Transcript();
  readonly #keyboard: Keyboard;
  readonly #code: GeneratedCode | undefined;
  readonly #pacer: Pacer;
  readonly #scheduler = new JobScheduler((error) => this.#afterSlice(error));
  readonly #hasScreen: boolean;
  readonly #readsNumbers: boolean;
  /** A replay must see the keys that each frame saw the first time. */
  readonly #keysByFrame: number[] = [];
  #view: View;
  #remark: string | undefined;
  #fault: Problem | undefined;
  #terminal: TerminalFeed | undefined;
  #hasChanged = true;
  #nextFrameAt = 0;

  constructor(program: Program, source: Source, setup: Setup, view: View, page: Page) {
    this.#source = source;
    this.#page = page;
    this.#view = { ...view, breakpoints: {}, watches: [], terminal: undefined };
    this.#hasScreen = isBytePusher(program.image);
    const act = (machine: Machine): void => {
      const frame = machine.steps / STEPS_PER_FRAME;
      startFrame(machine, (this.#keysByFrame[frame] ??= this.#view.screen?.keys ?? 0));
    };
    const { prepare, input } = setup;
    const atStart = prepare && { period: Infinity, act: (it: Machine) => prepare(it, program) };
    this.#session = new Session(program, {
      io: ioOf(program, setup),
      onOutput: (bytes) => this.#transcript.print(bytes),
      device: this.#hasScreen ? { period: STEPS_PER_FRAME, act } : atStart,
    });
    this.#sampler = new Sampler(this.#session);
    const playSound = (): void => {
      if (!this.#view.screen?.sound) return;
      page.post({
        type: 'sound',
        samples: soundOf(this.#session.machine),
        rate: SAMPLES_PER_SECOND,
      });
    };
    this.#pacer = new Pacer(this.#session, this.#sampler, this.#hasScreen ? playSound : undefined);
    this.#layout = new MemoryLayout(this.#session, this.#sampler.activity);
    this.#keyboard = new Keyboard(this.#session, this.#transcript);
    this.#readsNumbers = readsNumbers(program, setup);
    if (input !== undefined) this.#keyboard.typeAll(input);
    this.#code = program.assembly && new GeneratedCode(this.#session, program.assembly, source);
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
        const subject = { program, machine, output: this.#transcript.output(outputLength) };
        const file = await exportFile(command.format, this.#source.name, subject);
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
    const isFollowable = this.#pacer.isRunning && this.#view.speed <= FOLLOWABLE_SPEED;
    const isRacing = this.#scheduler.state === 'running' && !isFollowable;
    if (!this.#hasChanged || (isRacing && started < this.#nextFrameAt)) return undefined;
    this.#hasChanged = false;
    const frame = this.#frame();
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

  #frame(): Frame {
    const session = this.#session;
    const { machine, steps, furthestStep, outputLength } = session;
    const { memory, code, map, screen, watches } = this.#view;
    const preview = machine.preview();
    const isHalted = preview.outcome === 'halted';
    const resting = isHalted ? 'halted' : this.#fault ? 'fault' : steps > 0 && 'paused';
    const state: State = this.#scheduler.state ?? (resting || 'ready');
    const consoleBytes = CONSOLE_BYTES[state === 'running' ? 'running' : 'still'];
    const isCode = (cell: number): boolean => this.#layout.isCode(cell);
    const next = isHalted || state === 'fault' ? undefined : nextStep(session, preview, isCode);
    const transcript = this.#transcript.show(steps, outputLength, consoleBytes);
    const parts = consoleHasKey(machine.target)
      ? transcript.parts.flatMap(decryptOutput)
      : transcript.parts;
    return {
      state,
      remark: isHalted ? `the program halted after ${plural(steps, 'step')}` : this.#remark,
      steps,
      furthestStep,
      stepsPerSecond: this.#pacer.speedometer.rate,
      problems: this.#fault ? [this.#fault] : [],
      ...(isHalted ? { lines: [], calls: [] } : whereabouts(session, this.#source)),
      ...(this.#fault && { lines: this.#fault.ranges }),
      next,
      locals: [...registersOf(session, this.#sampler.activity.dataCells), ...variablesOf(session)],
      watches: watches.map((text) => watch(session, text)),
      transcript: { ...transcript, parts },
      memory: memory && this.#layout.rows(memory, next?.cell),
      code: code && this.#code?.rows(code, next?.cell),
      map: map && { ...this.#sampler.activity.tiles(map), sampled: this.#sampler.isSampled },
      screen: screen && this.#hasScreen ? toRgba(screenOf(machine)) : undefined,
    };
  }

  #afterSlice(error: unknown): void {
    if (error !== undefined) this.#page.post({ type: 'refused', message: describeError(error) });
    this.#hasChanged = true;
    this.#page.offerFrame();
  }

  #start(job: () => Job): void {
    this.#pause();
    this.#remark = undefined;
    this.#fault = undefined;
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
      back: () => session.reverseStep(),
      rewind: () => session.reverseContinue(),
    };
    return this.#conclude(motions[motion]());
  }

  *#conclude(motion: Job<Outcome>): Job {
    const outcome = yield* motion;
    const { program, steps } = this.#session;
    if (outcome.reason === 'breakpoint') this.#remark = 'at a breakpoint';
    if (outcome.reason !== 'fault') return;
    [this.#fault] = problemsOf([describeFault(program, outcome.fault, steps)], this.#source);
    this.#remark = this.#fault.message;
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
    if (reason !== 'paused') this.#remark = `step ${count(write.step)} last wrote ${name}`;
  }

  #takeBack(): void {
    if (!this.#keyboard.canTakeBack || this.#readsNumbers) return;
    const wasRunning = this.#scheduler.state !== undefined;
    this.#pause();
    this.#keyboard.takeBack();
    this.#remark = this.#fault = undefined;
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
      this.#session.write(this.#session.locate(place), this.#session.evaluate(value));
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

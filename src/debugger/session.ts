import { fail } from '../diagnostics/diagnostic.ts';
import type { Place } from '../engine/events.ts';
import type { Machine } from '../engine/machine.ts';
import { cellOfPc } from '../machines/target.ts';
import type { Program } from '../program/program.ts';
import { Breakpoints, type Condition } from './breakpoints.ts';
import { evaluate, type Datum } from './expression/evaluate.ts';
import { namesIn, parseExpression } from './expression/parse.ts';
import { framesAt, framesBefore, type Frame } from './symbols/frames.ts';
import { findLastWrite, type Write } from './history/last-write.ts';
import { chainOf, Lines, type Statement } from './symbols/lines.ts';
import { placeLocation, type Location } from './symbols/locations.ts';
import { findLastPc } from './history/search.ts';
import { Motions, type Departure, type Outcome } from './stepper.ts';
import { Names } from './symbols/names.ts';
import { ProgramScope } from './symbols/scope.ts';
import { complete, type Task } from './task.ts';
import { Timeline, type TimelineOptions } from './history/timeline.ts';

export type { Outcome };
export type SessionOptions = TimelineOptions;

/**
 * A program under the debugger. Drive one task at a time, to its end. Between its slices the host
 * may pause it, supply input, change breakpoints and read memory.
 */
export class Session {
  readonly program: Program;
  /** For looking only: running it or writing to it would put history out of step. */
  readonly machine: Machine;
  readonly names: Names;
  readonly lines: Lines;
  readonly breakpoints: Breakpoints;
  readonly #timeline: Timeline;
  readonly #motions: Motions;
  /** A macro call and its first statement start at one address. These are the calls we are inside. */
  #entered: readonly Statement[] = [];
  #isUnstarted = true;
  #isBusy = false;
  #hasInputEnded: boolean;
  #caller: { readonly step: number; readonly pc: number } | undefined;

  constructor(program: Program, options: SessionOptions = {}) {
    this.program = program;
    this.#hasInputEnded = options.input !== undefined;
    this.#timeline = new Timeline(program.image, options);
    this.machine = this.#timeline.machine;
    this.names = new Names(program);
    this.lines = new Lines(program);
    this.breakpoints = new Breakpoints(this.machine, this.lines);
    this.#motions = new Motions(this.#timeline, this.breakpoints, this.lines);
  }

  get steps(): number {
    return this.machine.steps;
  }

  get furthestStep(): number {
    return this.#timeline.furthestStep;
  }

  /** The bytes printed up to the present step. */
  get outputLength(): number {
    return this.#timeline.outputLength;
  }

  /** The line in progress: of C, or of the macro that stepping has come to. */
  get line(): Statement | undefined {
    let line = this.lines.statementAt(this.#linePc());
    while (line?.parent?.pc === this.machine.pc && !this.#entered.includes(line.parent))
      line = line.parent;
    return line;
  }

  get hasInputEnded(): boolean {
    return this.#hasInputEnded;
  }

  /** Whether `pause` has been called since the last task was asked for. */
  get isPaused(): boolean {
    return this.#timeline.pauseWanted;
  }

  /** Input is recorded, so a replay reads the same. What comes after its end is ignored. */
  supplyInput(input: Uint8Array | string): void {
    if (!this.#hasInputEnded) this.machine.supplyInput(input);
  }

  /** Withdraws the last bytes supplied, which must be unread at this step. The future is forgotten. */
  takeBackInput(count: number): void {
    this.machine.takeBackInput(count);
    this.#timeline.forgetFuture();
    this.#caller = undefined;
  }

  endInput(): void {
    this.#hasInputEnded = true;
    this.machine.endInput();
  }

  /** Makes the task in hand end within a slice or two. */
  pause(): void {
    this.#timeline.pauseWanted = true;
  }

  /** At the very start, a breakpoint on the first instruction stops it before any step. */
  continue(maxSteps = Infinity): Task<Outcome> {
    const lastStep = this.steps + maxSteps;
    const motions = this.#motions;
    return this.#move(
      [],
      this.#isUnstarted ? motions.forwardFromHere(lastStep) : motions.forward(lastStep),
    );
  }

  step(count = 1): Task<Outcome> {
    return this.#move(this.#entered, this.#motions.forward(this.steps + count));
  }

  reverseContinue(): Task<Outcome> {
    return this.#move([], this.#motions.backward(-1));
  }

  reverseStep(count = 1): Task<Outcome> {
    return this.#move(this.#entered, this.#motions.backward(this.steps - count));
  }

  /** Breakpoints do not stop it. */
  goTo(step: number): Task<Outcome> {
    if (!Number.isSafeInteger(step) || step < 0) fail(`there is no step ${step}`);
    return this.#move([], this.#motions.goTo(step));
  }

  /** To the next line, over macro calls and subroutines. Without a source, one instruction. */
  next(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.step();
    const from = this.#departure();
    return this.#move(chainOf(from.line?.parent), this.#motions.nextLine(from, false));
  }

  /** To the next line, into the program's own macros and subroutines. */
  stepLine(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.step();
    const from = this.#departure();
    const opensMacro = !from.begun && from.line !== from.running;
    if (opensMacro) return this.#move(chainOf(from.line), this.#motions.goTo(this.steps));
    return this.#move(chainOf(from.line?.parent), this.#motions.nextLine(from, true));
  }

  reverseNext(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.reverseStep();
    const from = this.#departure();
    return this.#move(chainOf(from.line?.parent), this.#motions.previousLine(from));
  }

  /** Out of the macro call, or else out of the subroutine or C function. */
  finish(): Task<Outcome> {
    const from = this.#departureFromCall();
    const call = from.line?.parent;
    if (!call) return this.#move([], this.#motions.leaveSubroutine(from));
    return this.#move(chainOf(call.parent), this.#motions.nextLine({ ...from, line: call }, false));
  }

  /** Back to where the macro, subroutine or function was called. */
  reverseFinish(): Task<Outcome> {
    const from = this.#departureFromCall();
    const call = from.line?.parent;
    if (!call) return this.#move([], this.#motions.backToCaller(from));
    const motion =
      call.pc === this.machine.pc
        ? this.#motions.goTo(this.steps)
        : this.#motions.previousLine({ ...from, line: call });
    return this.#move(chainOf(call.parent), motion);
  }

  /** Who last wrote this? It does not move. */
  lastWrite(what: Place | Location, changesOnly = false): Task<Write | 'never' | 'paused'> {
    return this.#start(
      findLastWrite(this.#timeline, this.#locationOf(what), changesOnly, () => this.#findLinePc()),
    );
  }

  /** The change becomes part of history, and whatever had followed this step is forgotten. */
  write(what: Place | Location, value: bigint): void {
    const location = this.#locationOf(what);
    const { bits, places } = location;
    if (
      Number.isFinite(bits) &&
      value !== BigInt.asIntN(bits, value) &&
      value !== BigInt.asUintN(bits, value)
    ) {
      fail(`${value} does not fit in ${bits} ${bits === 1 ? 'bit' : 'bits'}`);
    }
    this.#timeline.edit(places, () => location.write(value));
    this.#caller = undefined;
  }

  /** Innermost first. */
  backtrace(maxFrames?: number): Frame[] {
    const { line, program, machine } = this;
    if (line?.pc === machine.pc && !program.debugInfo) return framesBefore(line);
    // Inlined functions that start here have no frames until stepping enters them.
    const unentered = line ? chainOf(this.lines.statementAt(machine.pc)).indexOf(line) : 0;
    if (unentered > 0)
      return this.framesAt(machine.pc, maxFrames && maxFrames + unentered).slice(unentered);
    const frames = this.framesAt(machine.pc, maxFrames);
    const linePc = this.#linePc();
    if (linePc === machine.pc) return frames;
    return [...frames.filter(({ kind }) => kind === 'macro'), ...this.framesAt(linePc, maxFrames)];
  }

  /** The frames that an instruction would have, with memory as it is now. */
  framesAt(pc: number, maxFrames?: number): Frame[] {
    return framesAt(this.program, pc, (cell) => this.machine.read(cell), maxFrames);
  }

  /** The names as a frame of the backtrace sees them. */
  scope(frame = 0): ProgramScope {
    return new ProgramScope(this.program, this.machine, this.backtrace(frame + 1).slice(frame));
  }

  inspect(expression: string, frame = 0): Datum {
    return evaluate(parseExpression(expression), this.scope(frame));
  }

  evaluate(expression: string): bigint {
    return this.inspect(expression).value;
  }

  locate(expression: string, frame = 0): Location {
    return (
      this.inspect(expression, frame).location ??
      fail(`'${expression}' is not a place in memory`, {
        hint: 'name a label, a variable, or an address as in [12]',
      })
    );
  }

  /** The first place, where a value takes several. */
  placeOf(expression: string): Place {
    return this.locate(expression).places.at(0) ?? fail(`'${expression}' is not in memory`);
  }

  /** A breakpoint's condition. Its names are checked now: as seen from `pc`, or else from here. */
  condition(text: string, pc?: number): Condition {
    const expression = parseExpression(text);
    const scopeAt = (at: number): ProgramScope =>
      new ProgramScope(this.program, this.machine, this.framesAt(at, 1));
    const present = pc === undefined ? this.scope() : undefined;
    for (const name of namesIn(expression)) (present ?? scopeAt(pc ?? 0)).lookUp(name);
    return {
      text,
      holds: () => evaluate(expression, present ?? scopeAt(this.machine.pc)).value !== 0n,
    };
  }

  #locationOf(what: Place | Location): Location {
    return 'places' in what ? what : placeLocation(this.machine, what);
  }

  #departure(): Departure {
    const running = this.lines.statementAt(this.#linePc());
    return { line: this.line, running, begun: running?.pc !== this.machine.pc };
  }

  #departureFromCall(): Departure {
    const from = this.#departure();
    if (from.line?.parent || this.lines.transfers.size > 0) return from;
    fail('the program is not inside a macro or a subroutine');
  }

  /** The PC; or in one of the library's shared routines, the last one before it that has a line. */
  #linePc(): number {
    const { pc, steps, target } = this.machine;
    if (pc < 0 || this.lines.statementAt(pc) || this.#isBusy) return pc;
    if (!this.program.assembly?.sourceMap.originOf(cellOfPc(target, pc))) return pc;
    if (this.#caller?.step !== steps)
      this.#caller = { step: steps, pc: complete(this.#start(this.#findLinePc())) };
    return this.#caller.pc;
  }

  *#findLinePc(): Task<number> {
    const { pc } = this.machine;
    const hasLine = (each: number): boolean => this.lines.statementAt(each) !== undefined;
    if (hasLine(pc) || this.lines.statements.length === 0) return pc;
    return (yield* findLastPc(this.#timeline, hasLine)) ?? pc;
  }

  #move(entered: readonly Statement[], motion: Task<Outcome>): Task<Outcome> {
    return this.#start(motion, (outcome) => {
      const hit = outcome.reason === 'breakpoint' ? outcome.breakpoint.statements : undefined;
      const meant = hit?.find(({ pc }) => pc === this.machine.pc);
      this.#isUnstarted = this.steps === 0 && outcome.reason !== 'breakpoint';
      this.#entered = meant ? chainOf(meant.parent) : entered;
      if (!('breakpoint' in outcome) || !outcome.breakpoint.temporary) return;
      this.breakpoints.remove(outcome.breakpoint.id);
    });
  }

  /** Not a generator itself, so that a pause counts from the moment that the task is asked for. */
  #start<T>(task: Task<T>, conclude?: (result: T) => void): Task<T> {
    this.#timeline.pauseWanted = false;
    return this.#perform(task, conclude);
  }

  *#perform<T>(task: Task<T>, conclude?: (result: T) => void): Task<T> {
    this.#isBusy = true;
    try {
      const result = yield* task;
      conclude?.(result);
      return result;
    } finally {
      this.#isBusy = false;
    }
  }
}

// The debugger's one entry point, on which the terminal, the debug adapter and the playground are all
// built. A session joins a timeline (a machine that can be at any step of its run) to the program's
// symbols, and hands each request to the part that serves it:
//
//   moving         stepper.ts, with breakpoints.ts, on history/timeline.ts
//   where we are   unwinder.ts, with symbols/lines.ts
//   values         expression/, with symbols/scope.ts
import { fail, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Fault, Place } from '../engine/events.ts';
import type { Machine } from '../engine/machine.ts';
import type { Program } from '../program/program.ts';
import { Breakpoints, type Condition } from './breakpoints.ts';
import { datumIn, isTrue, rawValueFor, type Datum, type Scope } from './expression/datum.ts';
import { evaluate } from './expression/evaluate.ts';
import { Formatter } from './expression/format.ts';
import { namesIn, parseExpression } from './expression/parse.ts';
import { diagnoseFault, stoppingAtWasmTrap } from './faults.ts';
import { findLastWrite, type Write } from './history/last-write.ts';
import { Timeline } from './history/timeline.ts';
import { checkSessionOptions, type SessionOptions } from './options.ts';
import type { Outcome } from './outcome.ts';
import { Stepper, type StartingPoint } from './stepper.ts';
import type { Frame } from './symbols/frames.ts';
import { startsOfFunction } from './symbols/functions.ts';
import { chainOf, Lines, type Statement } from './symbols/lines.ts';
import { placeLocation, type Location } from './symbols/locations.ts';
import { Names } from './symbols/names.ts';
import { ProgramScope } from './symbols/scope.ts';
import type { Task } from './task.ts';
import { Unwinder } from './unwinder.ts';

export type { Outcome, SessionOptions };

/**
 * A program under the debugger. Whatever may take long is a `Task`: drive one at a time, to its end.
 * Between its slices the host may pause it, supply input, change breakpoints and read memory.
 */
export class Session {
  readonly program: Program;
  /** For looking only: running it or writing to it would put the history out of step. */
  readonly machine: Machine;
  /** Names for addresses. */
  readonly names: Names;
  /** The table between addresses and source lines. */
  readonly lines: Lines;
  readonly breakpoints: Breakpoints;
  readonly #timeline: Timeline;
  readonly #stepper: Stepper;
  readonly #unwinder: Unwinder;
  #isUnstarted = true;
  #hasInputEnded: boolean;

  constructor(program: Program, options: SessionOptions = {}) {
    checkSessionOptions(options);
    this.program = program;
    this.#hasInputEnded = options.input !== undefined;
    this.#timeline = new Timeline(program.image, options);
    this.machine = this.#timeline.machine;
    this.names = new Names(program);
    this.lines = new Lines(program);
    this.breakpoints = new Breakpoints(this.machine, this.lines);
    this.#stepper = new Stepper(program, this.#timeline, this.breakpoints, this.lines);
    this.#unwinder = new Unwinder(program, this.#timeline, this.lines, this.names);
    for (const pc of program.assembly?.breakpoints ?? [])
      this.breakpoints.add({ description: `${this.names.ofPc(pc)}, set by the source`, pcs: [pc] });
  }

  /** The present step: how many have been taken since the start. */
  get steps(): number {
    return this.machine.steps;
  }

  /** The furthest step that has been reached. */
  get furthestStep(): number {
    return this.#timeline.furthestStep;
  }

  /** The number of bytes printed up to the present step. */
  get outputLength(): number {
    return this.#timeline.outputLength;
  }

  /** The line in progress. An image has none. */
  get line(): Statement | undefined {
    return this.#unwinder.line;
  }

  /** Whether the option `input` or a call of `endInput` has ended the input. */
  get hasInputEnded(): boolean {
    return this.#hasInputEnded;
  }

  /** Whether `pause` has been called since the last task was asked for. */
  get isPaused(): boolean {
    return this.#timeline.pauseWanted;
  }

  /** Adds input. It is recorded, so a replay reads the same. After its end, more is ignored. */
  supplyInput(input: Uint8Array | string): void {
    if (!this.#hasInputEnded) this.machine.supplyInput(input);
  }

  /** Withdraws the last bytes supplied, which must be unread at this step. Later steps are forgotten. */
  takeBackInput(count: number): void {
    this.machine.takeBackInput(count);
    this.#timeline.forgetFuture();
    this.#unwinder.forgetFuture();
  }

  endInput(): void {
    this.#hasInputEnded = true;
    this.machine.endInput();
  }

  /** Makes the running task end, with the outcome `paused`, within a slice or two. */
  pause(): void {
    this.#timeline.pauseWanted = true;
  }

  /** Goes back to step 0, and runs through any start-up code to `main`, or else to the first line. */
  start(): Task<Outcome> {
    const main = startsOfFunction(this.program, this.lines, 'main');
    return this.#move([], this.#stepper.toFirstLine(main));
  }

  /** Runs to a breakpoint. At the very start, one on the first instruction stops it before any step. */
  continue(maxSteps = Infinity): Task<Outcome> {
    const lastStep = this.steps + maxSteps;
    const stepper = this.#stepper;
    return this.#move(
      [],
      this.#isUnstarted ? stepper.forwardFromHere(lastStep) : stepper.forward(lastStep),
    );
  }

  /** Runs one instruction, or `count`. */
  step(count = 1): Task<Outcome> {
    return this.#move(this.#unwinder.entered, this.#stepper.forward(this.steps + count));
  }

  /** Runs one instruction, and the whole of any subroutine or library routine that it jumps to. */
  nextInstruction(): Task<Outcome> {
    return this.#move(this.#unwinder.entered, this.#stepper.nextInstruction());
  }

  /** Runs backwards to a breakpoint, or to step 0. */
  reverseContinue(): Task<Outcome> {
    return this.#move([], this.#stepper.backward(-1));
  }

  /** Undoes one instruction, or `count`. */
  reverseStep(count = 1): Task<Outcome> {
    return this.#move(this.#unwinder.entered, this.#stepper.backward(this.steps - count));
  }

  /** Goes to the moment after this many steps, in either direction. Breakpoints do not stop it. */
  goTo(step: number): Task<Outcome> {
    if (!Number.isSafeInteger(step) || step < 0) fail(`there is no step ${step}`);
    return this.#move([], this.#stepper.goTo(step));
  }

  /** Runs to the next line, over macros and calls. Without a source, it runs one instruction. */
  next(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.step();
    const from = this.#startingPoint();
    return this.#move(chainOf(from.line?.parent), this.#stepper.nextLine(from, false));
  }

  /** Runs to the next line, into the program's own macros, subroutines and functions. */
  stepLine(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.step();
    const from = this.#startingPoint();
    const opensMacro = !from.begun && from.line !== from.running;
    if (opensMacro) return this.#move(chainOf(from.line), this.#stepper.goTo(this.steps));
    return this.#move(chainOf(from.line?.parent), this.#stepper.nextLine(from, true));
  }

  /** Goes back to the start of the line in progress, or else of the line before. */
  reverseNext(): Task<Outcome> {
    if (this.lines.statements.length === 0) return this.reverseStep();
    const from = this.#startingPoint();
    return this.#move(chainOf(from.line?.parent), this.#stepper.previousLine(from));
  }

  /** Runs out of the macro call, or else out of the subroutine or C function. */
  finish(): Task<Outcome> {
    const from = this.#startingPointInCall();
    const call = from.line?.parent;
    if (!call) return this.#move([], this.#stepper.leaveSubroutine(from));
    return this.#move(chainOf(call.parent), this.#stepper.nextLine({ ...from, line: call }, false));
  }

  /** Goes back to where the macro, subroutine or function was called. */
  reverseFinish(): Task<Outcome> {
    const from = this.#startingPointInCall();
    const call = from.line?.parent;
    if (!call) return this.#move([], this.#stepper.backToCaller(from));
    const motion =
      call.pc === this.machine.pc
        ? this.#stepper.goTo(this.steps)
        : this.#stepper.previousLine({ ...from, line: call });
    return this.#move(chainOf(call.parent), motion);
  }

  /** Finds the last step that wrote here, or with `changesOnly` that changed it. It does not move. */
  lastWrite(what: Place | Location, changesOnly = false): Task<Write | 'never' | 'paused'> {
    const findLinePc = (): Task<number> => this.#unwinder.findLinePc();
    return this.#begin(
      findLastWrite(this.#timeline, this.#locationOf(what), changesOnly, findLinePc),
    );
  }

  /** Changes memory. The change becomes part of history, and later steps are forgotten. */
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
    this.#unwinder.forgetFuture();
  }

  /** The fault of an outcome as a diagnostic, which blames a line of the program's own. */
  describeFault(fault: Fault): Diagnostic {
    return diagnoseFault(fault, this.program, this.#timeline);
  }

  /** The macro calls, subroutines and C functions in progress, innermost first. */
  backtrace(maxFrames?: number): Frame[] {
    return this.#unwinder.backtrace(maxFrames);
  }

  /** The macro calls or C frames that an instruction would have, with memory as it is now. */
  framesAt(pc: number, maxFrames?: number): Frame[] {
    return this.#unwinder.framesAt(pc, maxFrames);
  }

  /** The names as a frame of the backtrace sees them. */
  scope(frame = 0): Scope {
    const frames = frame === 0 ? this.#unwinder.localFrames(1) : this.backtrace(frame + 1);
    return new ProgramScope(this.program, this.machine, frames.slice(frame));
  }

  /** Evaluates an expression in a frame of the backtrace, and gives its type and location too. */
  inspect(expression: string, frame = 0): Datum {
    return evaluate(parseExpression(expression), this.scope(frame));
  }

  /** The value of an expression, as an integer. */
  evaluate(expression: string): bigint {
    return this.inspect(expression).value;
  }

  /**
   * A value as text, as C would write it if it has a type. `format` is a letter as in gdb, such as `x`
   * for hex. Of an array or a struct, the first hundred numbers are shown, or `maxNumbers`.
   */
  format(datum: Datum, format = '', maxNumbers?: number): string {
    const { program, machine, names } = this;
    const scope = new ProgramScope(program, machine, []);
    return new Formatter(scope, program, names, format, maxNumbers).text(datum);
  }

  /** Does `place = expression` by means of `write`, converting as C would, and returns the new value. */
  assign(place: string, expression: string, frame = 0): Datum {
    const location = this.locate(place, frame);
    const target = this.inspect(place, frame);
    this.write(location, rawValueFor(target, this.inspect(expression, frame)));
    return datumIn(location, target);
  }

  /** Where the value of an expression lies, for `write`, `lastWrite` or a watchpoint. */
  locate(expression: string, frame = 0): Location {
    return (
      this.inspect(expression, frame).location ??
      fail(`'${expression}' is not a place in memory`, {
        hint: 'name a label, a variable, or an address as in [12]',
      })
    );
  }

  /** The first cell of that location. */
  placeOf(expression: string): Place {
    return this.locate(expression).places.at(0) ?? fail(`'${expression}' is not in memory`);
  }

  /** A breakpoint's condition. Its names are checked now: as seen from `pc`, or else from here. */
  condition(text: string, pc?: number): Condition {
    const expression = parseExpression(text);
    const scopeAt = (at: number): Scope =>
      new ProgramScope(this.program, this.machine, this.framesAt(at, 1));
    const present = pc === undefined ? this.scope() : undefined;
    for (const name of namesIn(expression)) (present ?? scopeAt(pc ?? 0)).lookUp(name);
    return {
      text,
      holds: () => isTrue(evaluate(expression, present ?? scopeAt(this.machine.pc))),
    };
  }

  #locationOf(what: Place | Location): Location {
    return 'places' in what ? what : placeLocation(this.machine, what);
  }

  #startingPoint(): StartingPoint {
    const { line, running } = this.#unwinder;
    return { line, running, begun: running?.pc !== this.machine.pc };
  }

  #startingPointInCall(): StartingPoint {
    const from = this.#startingPoint();
    if (from.line?.parent || this.lines.transfers.size > 0) return from;
    fail('the program is not inside a macro or a subroutine');
  }

  /** `entered` are the macro calls that the motion ends inside, unless a breakpoint or a fault ends it. */
  #move(entered: readonly Statement[], motion: Task<Outcome>): Task<Outcome> {
    return this.#begin(stoppingAtWasmTrap(motion, this.program, this.#timeline), (outcome) => {
      const meant = this.#statementMeantBy(outcome);
      this.#unwinder.entered = meant ? chainOf(meant.parent) : entered;
      this.#unwinder.faultingPc = outcome.reason === 'fault' ? outcome.fault.pc : undefined;
      this.#isUnstarted = this.steps === 0 && outcome.reason !== 'breakpoint';
      if ('breakpoint' in outcome && outcome.breakpoint.temporary)
        this.breakpoints.remove(outcome.breakpoint.id);
    });
  }

  #statementMeantBy(outcome: Outcome): Statement | undefined {
    const { pc } = this.machine;
    if (outcome.reason === 'fault') return this.lines.statementAt(outcome.fault.pc);
    if (outcome.reason !== 'breakpoint') return undefined;
    return outcome.breakpoint.statements?.find((each) => each.pc === pc);
  }

  /** Not a generator itself, so that a pause counts from the moment that the task is asked for. */
  #begin<T>(task: Task<T>, conclude?: (result: T) => void): Task<T> {
    this.#timeline.pauseWanted = false;
    return this.#perform(task, conclude);
  }

  *#perform<T>(task: Task<T>, conclude?: (result: T) => void): Task<T> {
    this.#unwinder.canReplay = false;
    try {
      const result = yield* task;
      conclude?.(result);
      return result;
    } finally {
      this.#unwinder.canReplay = true;
    }
  }
}

// Where the program is, in the terms of its source: the current line and the backtrace.
//
// The PC alone does not say that, for three reasons. A macro call and the first line of its body
// start at one address, so which is current depends on how the user got there. The library's shared
// routines belong to no line, so their caller has to be found in the recent past. And so have the
// callers of an assembly subroutine (see history/call-stack.ts). C's frames come from the compiler.
import type { Machine } from '../engine/machine.ts';
import type { Program } from '../program/program.ts';
import { CallStack } from './history/call-stack.ts';
import { findLastPc } from './history/search.ts';
import type { Timeline } from './history/timeline.ts';
import { framesAt, framesBefore, type Frame } from './symbols/frames.ts';
import { chainOf, type Lines, type Statement } from './symbols/lines.ts';
import type { Names } from './symbols/names.ts';
import type { Task } from './task.ts';

export class Unwinder {
  /** Of the macro calls that start at the PC, those that stepping or a breakpoint has gone into. */
  entered: readonly Statement[] = [];
  /** After a jump to nowhere, the address of the jump, which then stands in for the PC. */
  faultingPc: number | undefined;
  /** While a task is running, the past cannot be replayed, and frames come from the PC alone. */
  canReplay = true;
  readonly #program: Program;
  readonly #timeline: Timeline;
  readonly #machine: Machine;
  readonly #lines: Lines;
  readonly #names: Names;
  readonly #callStack: CallStack;
  #cachedLinePc:
    { readonly step: number; readonly from: number; readonly found: number } | undefined;

  constructor(program: Program, timeline: Timeline, lines: Lines, names: Names) {
    this.#program = program;
    this.#timeline = timeline;
    this.#machine = timeline.machine;
    this.#lines = lines;
    this.#names = names;
    this.#callStack = new CallStack(program, timeline, lines);
  }

  /** The innermost statement in progress. */
  get running(): Statement | undefined {
    return this.#lines.statementAt(this.#linePc());
  }

  /** The same, or the outermost macro call that starts here and has not been entered. */
  get line(): Statement | undefined {
    let line = this.running;
    while (line?.parent?.pc === this.#pc && !this.entered.includes(line.parent)) line = line.parent;
    return line;
  }

  /** Call this when the steps from the present on may run differently. */
  forgetFuture(): void {
    this.#cachedLinePc = this.faultingPc = undefined;
    this.#callStack.forgetFuture();
  }

  /** Innermost first. */
  backtrace(maxFrames = Infinity): Frame[] {
    const frames = this.localFrames(maxFrames);
    const reachesCaller = frames.at(-1)?.kind === 'program' && frames.length <= maxFrames;
    if (!reachesCaller || !this.canReplay || this.#lines.transfers.size === 0) return frames;
    let call = this.#timeline.completeNow(this.#callStack.innermost(this.#pc));
    for (; call && frames.length <= maxFrames; call = call.caller) {
      const name = call.entry === undefined ? '?' : this.#names.ofPc(call.entry);
      frames.push({ ...frames.pop(), kind: 'subroutine', name }, ...framesBefore(call.site));
    }
    return frames.slice(0, maxFrames);
  }

  /** The backtrace without the callers of an assembly subroutine, which are dear to find. */
  localFrames(maxFrames: number): Frame[] {
    const { line } = this;
    const pc = this.#pc;
    if (line?.pc === pc && !this.#program.debugInfo) return framesBefore(line);
    // Inlined functions that start here have no frames until stepping enters them.
    const unentered = line ? chainOf(this.#lines.statementAt(pc)).indexOf(line) : 0;
    if (unentered > 0) return this.framesAt(pc, maxFrames + unentered).slice(unentered);
    const frames = this.framesAt(pc, maxFrames);
    const linePc = this.#linePc();
    if (linePc === pc) return frames;
    return [...frames.filter(({ kind }) => kind === 'macro'), ...this.framesAt(linePc, maxFrames)];
  }

  /** The frames that an instruction would have, with memory as it is now. */
  framesAt(pc: number, maxFrames = Infinity): Frame[] {
    const most = Number.isFinite(maxFrames) ? maxFrames : undefined;
    return framesAt(this.#program, pc, (cell) => this.#machine.read(cell), most);
  }

  /** The PC; or, in a shared routine of the library, the last one before it that has a line. */
  *findLinePc(): Task<number> {
    const pc = this.#pc;
    const hasLine = (each: number): boolean => this.#lines.statementAt(each) !== undefined;
    if (hasLine(pc) || this.#lines.statements.length === 0) return pc;
    return (yield* findLastPc(this.#timeline, hasLine)) ?? pc;
  }

  get #pc(): number {
    return (this.canReplay ? this.faultingPc : undefined) ?? this.#machine.pc;
  }

  #linePc(): number {
    const pc = this.#pc;
    const { steps } = this.#machine;
    if (!this.canReplay || !this.#lines.isShared(pc)) return pc;
    if (this.#cachedLinePc?.step !== steps || this.#cachedLinePc.from !== pc) {
      const found = this.#timeline.completeNow(this.findLinePc());
      this.#cachedLinePc = { step: steps, from: pc, found };
    }
    return this.#cachedLinePc.found;
  }
}

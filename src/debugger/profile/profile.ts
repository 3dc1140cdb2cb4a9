// The profiler. It observes every step, and charges it to a stack of subjects: the C functions, source
// lines and macros on whose behalf the step was taken. Such a stack has two parts. The source gives
// the inner part, which is fixed for each instruction. The outer part is the chain of callers, which
// is kept up by following calls and returns. Each instruction caches the counter that it used last,
// so the usual step costs one comparison and one increment.
import type { MacroCall } from '../../assembler/assembly.ts';
import type { CodePosition } from '../../compiler/debug-info.ts';
import { positionOf, type Span } from '../../diagnostics/source.ts';
import type { Machine } from '../../engine/machine.ts';
import { spellPc } from '../../image/image.ts';
import { cellOfPc, pcOfCell } from '../../machines/target.ts';
import type { Program } from '../../program/program.ts';
import { isLibraryFile } from '../../stdlib/files.ts';
import { CallDepth, INSIDE_LONGJMP } from '../symbols/call-depth.ts';
import { Lines, type Statement } from '../symbols/lines.ts';
import { Callers, StackNode, type Subject } from './profile-tree.ts';

/** What is known of one instruction. */
interface Site {
  /** Its lines, macros and functions as the source nests them, without any caller. */
  readonly stack: StackNode;
  readonly statement: Statement | undefined;
  readonly isShared: boolean;
  /** Whether its statement is one that `CallDepth` must hear of. */
  readonly changesDepth: boolean;
  /** Where its steps were last counted, and under which callers. They seldom change. */
  callers?: StackNode;
  counter: StackNode;
}

/**
 * Counts every step of a machine from now on, which keeps it in the interpreter.
 *
 * It follows calls and returns, so a step counts towards every line that it was taken for, and the
 * library's shared routines and private macros count towards the macro that led there.
 */
export class Profiler {
  /** The stacks as they ran, with their steps. */
  readonly steps = new StackNode();
  readonly #nesting = new StackNode();
  readonly #program: Program;
  readonly #lines: Lines;
  readonly #callDepth: CallDepth;
  readonly #subjects = new Map<string, Subject>();
  readonly #stacksByCall = new Map<MacroCall, StackNode>();
  readonly #sites: (Site | undefined)[];

  constructor(program: Program, machine: Machine) {
    this.#program = program;
    this.#lines = new Lines(program);
    this.#callDepth = new CallDepth(program, machine, this.#lines);
    this.#sites = Array.from({ length: machine.imageSize });
    machine.observe({ step: this.#counter() });
  }

  /** The stacks as the source nests them, with the cells that each laid down. */
  sizes(): StackNode {
    const sizes = new StackNode();
    for (const { start, end } of this.#program.assembly?.sourceMap.stretches() ?? []) {
      sizes.append(this.#stackOf(start)).amount += end - start;
    }
    return sizes;
  }

  #counter(): (pc: number) => void {
    const { target } = this.#program.image;
    const sites = this.#sites;
    const calls = this.#callDepth;
    const returns: Callers[] = [];
    let callers = new Callers(this.steps);
    let routineCallers: StackNode | undefined;
    let last: Site | undefined;
    /** The calls and returns that take effect when the next statement begins. */
    let depthChange = 0;

    const passTransfer = ({ stack }: Site): void => {
      if (depthChange > INSIDE_LONGJMP / 2) return;
      for (; depthChange > 0; depthChange--) {
        returns.push(callers);
        callers = callers.afterCall(stack.upToLastLine(0));
      }
      for (; depthChange < 0; depthChange++) callers = returns.pop() ?? callers;
    };
    return (pc) => {
      const cell = cellOfPc(target, pc);
      const site = (sites[cell] ??= this.#siteOf(cell));
      let above: StackNode | undefined;
      if (site.statement) {
        const isNew = site.statement !== last?.statement || site.statement.pc === pc;
        if (isNew && last && depthChange !== 0) passTransfer(last);
        if (isNew && site.changesDepth) depthChange += calls.changeAt(site.statement.pc);
        last = site;
        routineCallers = undefined;
      } else if (site.isShared && last) {
        above = routineCallers ??= callers.stack.append(last.stack.upToLastLine(1));
      }
      above ??= callers.stack;
      if (site.callers !== above) {
        site.callers = above;
        site.counter = above.append(site.stack);
      }
      site.counter.amount++;
    };
  }

  #siteOf(cell: number): Site {
    const { assembly, image } = this.#program;
    const pc = pcOfCell(image.target, cell);
    const isShared = assembly?.sourceMap.originOf(cell) !== undefined;
    const stack = isShared
      ? this.#stackOf(cell)
      : this.#nesting.child(this.#subject('line', `address ${spellPc(image, pc)}`));
    const statement = this.#lines.statementAt(pc);
    const changesDepth = statement !== undefined && this.#callDepth.pcs.has(statement.pc);
    return { stack, statement, isShared, changesDepth, counter: stack };
  }

  #stackOf(cell: number): StackNode {
    const { assembly, debugInfo, image } = this.#program;
    const origin = assembly?.sourceMap.originOf(cell);
    const macros = this.#stackOfCall(origin?.call);
    if (!debugInfo) return origin ? this.#withLine(macros, origin.span) : macros;
    const position = debugInfo.rangeAt(pcOfCell(image.target, cell))?.position;
    return this.#stackOfPosition(position).append(macros);
  }

  #stackOfCall(call: MacroCall | undefined): StackNode {
    if (!call) return this.#nesting;
    let stack = this.#stacksByCall.get(call);
    if (!stack) {
      const outer = this.#stackOfCall(call.parent);
      const line = this.#program.debugInfo ? outer : this.#withLine(outer, call.span);
      const isPrivate = call.macro.startsWith('_') && isLibraryFile(call.span.file);
      stack = isPrivate ? line : line.child(this.#subject('macro', `.${call.macro}`));
      this.#stacksByCall.set(call, stack);
    }
    return stack;
  }

  #stackOfPosition(position: CodePosition | undefined): StackNode {
    if (!position) return this.#nesting;
    const { name, span } = position.function;
    const owner = this.#stackOfPosition(position.inlinedAt).child(
      this.#subject('function', name, span),
    );
    return position.function.inLibrary ? owner : this.#withLine(owner, position.span);
  }

  #withLine(stack: StackNode, span: Span): StackNode {
    if (isLibraryFile(span.file)) return stack;
    return stack.child(this.#subject('line', `${span.file.name}:${positionOf(span).line}`, span));
  }

  #subject(kind: Subject['kind'], name: string, span?: Span): Subject {
    const key = `${kind} ${name} ${span?.file.name}`;
    let subject = this.#subjects.get(key);
    if (!subject) this.#subjects.set(key, (subject = { kind, name, span }));
    return subject;
  }
}

// Slips are mistakes that assemble. Each would otherwise show only as garbage when the program runs:
//
//   .add n 1 n      adds the cell at address 1, and not the number 1        arguments.ts
//   .prn n          is followed by data, which would run as instructions    flow.ts
//   n: .word 5
//
// The expander shows this checker each of the program's own statements, and the macros' contracts
// say what a call needs and where it goes. A sound program must get no warning, so whatever might
// be meant is let through.
import type { CodeEnd, SourceMap } from '../assembly.ts';
import type { Binder } from '../expand/binder.ts';
import type { Emitter } from '../expand/emitter.ts';
import type { Library } from '../expand/library.ts';
import type { Frame } from '../expand/scope.ts';
import type { Reference } from '../expand/values.ts';
import type { Items, Statement } from '../parse/syntax.ts';
import type { Report } from '../report.ts';
import type { TargetSizes } from '../target-sizes.ts';
import { ArgumentChecker, type CallSite } from './arguments.ts';
import { FlowChecker } from './flow.ts';
import { Signatures } from './signature.ts';

export interface SlipContext {
  readonly sizes: TargetSizes;
  readonly library: Library;
  readonly report: Report;
}

export class SlipChecker {
  readonly #binder: Binder;
  readonly #emitter: Emitter;
  readonly #report: Report;
  readonly #signatures: Signatures;
  readonly #arguments: ArgumentChecker;
  readonly #flow: FlowChecker;
  /** Labels that stand before whatever is laid down next. */
  #labels: Reference[] = [];

  constructor({ sizes, library, report }: SlipContext, binder: Binder, emitter: Emitter) {
    this.#binder = binder;
    this.#emitter = emitter;
    this.#report = report;
    this.#signatures = new Signatures(library);
    this.#arguments = new ArgumentChecker(sizes, binder, emitter.fragments);
    this.#flow = new FlowChecker(sizes, emitter);
  }

  /** Sees one of the program's statements, just before it is carried out. */
  visit(statement: Statement, frame: Frame): void {
    if (statement.kind === 'label') {
      const label = this.#binder.referenceFor(statement.name, frame);
      this.#labels.push(label);
      if (this.#isInLine) this.#flow.label(label);
    } else if (statement.kind === 'items') this.#visitItems(statement, frame);
    else if (statement.kind === 'padding') {
      this.#labels = [];
      if (this.#isInLine) this.#flow.padding(statement, frame.call);
    }
  }

  /** Sees one of the program's macro calls, once its arguments are bound. */
  visitCall(site: CallSite, isSkipped: boolean): void {
    const { statement, macro, values, frame } = site;
    const signature = this.#signatures.of(macro);
    this.#arguments.checkCall(site, signature.roles);
    // The statements of a program's own macro are seen one by one, unless a sketch skips them.
    if (!macro.inLibrary && !isSkipped) return;
    this.#labels = [];
    if (this.#isInLine) this.#flow.macro(signature, values, statement.span, frame.call);
  }

  /** Reports the slips, once the image of `size` cells is laid out. */
  finish(sourceMap: SourceMap, size: number): CodeEnd[] {
    const { slips, codeEnds } = this.#flow.finish(size);
    const all = [...this.#arguments.finish(sourceMap, size), ...slips];
    all.sort((a, b) => a.span.start - b.span.start);
    for (const { message, call, ...details } of all) this.#report.warn(message, details, call);
    return codeEnds;
  }

  /** Whether statements go into the program itself, and not into a unit or a `.data` block. */
  get #isInLine(): boolean {
    return this.#emitter.block === this.#emitter.fragments.program;
  }

  #visitItems(statement: Items, frame: Frame): void {
    const { items, marks, strings, size } = statement;
    if (strings?.[0] === 0) for (const label of this.#labels) this.#arguments.noteString(label);
    if (items.length > 0 && this.#labels.length > 0) this.#labels = [];
    // Labels among bare instructions do not matter to the flow, and a long source has many.
    const matter = strings || size !== 'operand' || !this.#flow.isAmongInstructions;
    for (const { name, index } of matter ? marks : []) {
      const label = this.#binder.referenceFor(name, frame);
      if (strings?.includes(index)) this.#arguments.noteString(label);
      if (index === 0 && this.#isInLine) this.#flow.label(label);
    }
    if (size === 'operand') this.#arguments.checkInstruction(statement, frame);
    if (items.length > 0 && this.#isInLine) this.#flow.items(statement, frame.call);
  }
}

// Finds the straight-line blocks that are worth a template (templates.ts), and lays them down by it.
// Where a method answers no, the expander carries the statements out one by one instead.
import type { Span } from '../../diagnostics/source.ts';
import type { Budget } from '../limits.ts';
import type { Items, Repetition, Statement } from '../parse/syntax.ts';
import type { Report } from '../report.ts';
import type { SlipChecker } from '../slips/slips.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Cursor } from './cursor.ts';
import type { Emitter } from './emitter.ts';
import type { Frame } from './scope.ts';
import { StraightLineBlock } from './templates.ts';

interface Context {
  readonly sizes: TargetSizes;
  readonly budget: Budget;
  readonly report: Report;
}

export class StraightLines {
  readonly #context: Context;
  readonly #emitter: Emitter;
  readonly #slips: SlipChecker | undefined;
  /** By their first statement, or their repetition. The other statements of a block map to null. */
  readonly #blocks = new Map<Statement, StraightLineBlock | null>();

  constructor(context: Context, emitter: Emitter, slips: SlipChecker | undefined) {
    this.#context = context;
    this.#emitter = emitter;
    this.#slips = slips;
  }

  /** Lays down the block that starts with the cursor's current statement, and moves past it. */
  tryFrom(first: Items, cursor: Cursor): boolean {
    let block = this.#blocks.get(first);
    if (block === undefined) {
      block = new StraightLineBlock(this.#context, cursor.statements, cursor.index - 1);
      for (const statement of block.statements) this.#blocks.set(statement, null);
      this.#blocks.set(first, (block = block.isWorthwhile(1) ? block : null));
    }
    if (!block || !this.#instantiate(block, cursor.frame, 1, first.span)) return false;
    this.#showToSlips(block.statements, 1, cursor.frame);
    cursor.index += block.statements.length - 1;
    return true;
  }

  /** Lays down all of a repetition. `frame` is that of its first iteration. */
  tryRepetition(repetition: Repetition, frame: Frame, iterations: number): boolean {
    let block = this.#blocks.get(repetition);
    if (block === undefined) {
      block = new StraightLineBlock(this.#context, repetition.body, 0, repetition);
      // A template defines no labels, and a program's own have to reach the debugger.
      const keepsLabels = block.iterationLabels.size > 0 && !frame.scope.inLibrary;
      this.#blocks.set(repetition, (block = block.reachesEnd && !keepsLabels ? block : null));
    }
    if (!block?.isWorthwhile(iterations)) return false;
    this.#showToSlips(repetition.body, 0, frame);
    return this.#instantiate(block, frame, iterations, repetition.span);
  }

  /** After an error the statements are tried one by one, which finds any others among them. */
  #instantiate(block: StraightLineBlock, frame: Frame, iterations: number, span: Span): boolean {
    try {
      return this.#emitter.instantiate(block, frame, iterations);
    } catch (thrown) {
      this.#context.report.recover(thrown, span, frame.call);
      return false;
    }
  }

  /** The expander's walk does not pass the statements that a template lays down. */
  #showToSlips(statements: readonly Statement[], first: number, frame: Frame): void {
    if (frame.scope.inLibrary) return;
    for (let at = first; at < statements.length; at++) this.#slips?.visit(statements[at], frame);
  }
}

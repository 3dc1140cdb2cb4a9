// Most statements go to the emitter as they are. This stands before it for the two kinds that do not:
// values on a machine that spells them in its own way, by a macro of its library, and the data lines
// of the 2009 paper, which are written as instructions.
import type { Span } from '../../diagnostics/source.ts';
import type { Items, Macro, Padding } from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Binder } from './binder.ts';
import type { Emitter } from './emitter.ts';
import type { Block } from './fragments.ts';
import type { Frame } from './scope.ts';
import type { Value } from './values.ts';

/** Expands a macro of one parameter to its end. */
type RunMacro = (macro: Macro, argument: Value, span: Span, caller: Frame) => void;

export class DataWriter {
  readonly #sizes: TargetSizes;
  readonly #binder: Binder;
  readonly #emitter: Emitter;
  readonly #runMacro: RunMacro;
  /** The library's macro for laying down a value, except while that macro runs. */
  #valueMacro: Macro | undefined;
  #usesLibrary = false;
  /** The position after the prologue. */
  #startOfProgram = '';
  #leadingData: Block | undefined;

  constructor(sizes: TargetSizes, binder: Binder, emitter: Emitter, runMacro: RunMacro) {
    this.#sizes = sizes;
    this.#binder = binder;
    this.#emitter = emitter;
    this.#runMacro = runMacro;
  }

  useValueMacro(macro: Macro): void {
    this.#valueMacro = macro;
  }

  /** Call it after the prologue. A program that does not use the library gets its lines as written. */
  startProgram(usesLibrary: boolean): void {
    this.#usesLibrary = usesLibrary;
    this.#startOfProgram = this.#emitter.position;
  }

  items(statement: Items, frame: Frame): void {
    if (statement.asData && this.#usesLibrary)
      return this.#dataLine(statement, statement.asData, frame);
    if (statement.size !== 'value' || !this.#valueMacro)
      return this.#emitter.items(statement, frame);
    const { items, marks, span } = statement;
    let mark = 0;
    for (let index = 0; index <= items.length; index++) {
      for (; marks[mark]?.index === index; mark++) this.#emitter.label(marks[mark].name, frame);
      const item = items[index];
      if (item !== undefined) this.value(this.#binder.bind(item, frame), span, frame);
    }
  }

  /**
   * The paper writes data as instructions, `X:0 Y:0`, and starts its programs by running over such
   * a line. Where that would not work, the line becomes values, and a leading one moves out of line.
   */
  #dataLine(instruction: Items, data: Items, frame: Frame): void {
    const { cellsPer, operandCount, hasRelativeOperands, isLikeThePaper } = this.#sizes;
    const { fragments, block } = this.#emitter;
    const isLeading =
      block === fragments.program && this.#emitter.position === this.#startOfProgram;
    if (isLeading && !isLikeThePaper) {
      if (this.#leadingData) this.#emitter.switchTo(this.#leadingData);
      else this.#emitter.startBlock(fragments.data);
      this.#leadingData = this.#emitter.block;
      this.items(data, frame);
      this.#emitter.switchTo(block);
      return;
    }
    const isAlike =
      operandCount <= 3 &&
      cellsPer.operand === cellsPer.value &&
      !this.#valueMacro &&
      (isLeading || !hasRelativeOperands);
    if (isAlike && instruction.size === 'operand') this.#emitter.items(instruction, frame);
    else this.items(data, frame);
  }

  value(value: Value, span: Span, frame: Frame): void {
    const macro = this.#valueMacro;
    if (!macro) return this.#emitter.values([value], span, frame.call);
    this.#valueMacro = undefined;
    try {
      this.#runMacro(macro, value, span, frame);
    } finally {
      this.#valueMacro = macro;
    }
  }

  padding(statement: Padding, frame: Frame): void {
    const count =
      statement.rule === 'zero' &&
      this.#valueMacro &&
      this.#binder.bind(statement.operands[0], frame);
    if (typeof count !== 'number' || count < 0) return this.#emitter.padding(statement, frame);
    for (let index = 0; index < count; index++) this.value(0, statement.span, frame);
  }
}

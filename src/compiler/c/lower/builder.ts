import type { Comparison } from '../../arithmetic.ts';
import {
  jumpTo,
  newBlock,
  newVariable,
  type Block,
  type Exit,
  type Instruction,
  type Location,
  type Operand,
  type Place,
  type Procedure,
} from '../../ir/ir.ts';

/** Each comparison as one of the IR's three, with its operands or its targets exchanged. */
const COMPARISONS: Readonly<Record<Comparison, [Exit['op'], swap: boolean, negate: boolean]>> = {
  eq: ['eq', false, false],
  ne: ['eq', false, true],
  lt: ['lt', false, false],
  ge: ['lt', false, true],
  gt: ['lt', true, false],
  le: ['lt', true, true],
  ltu: ['ltu', false, false],
  geu: ['ltu', false, true],
  gtu: ['ltu', true, false],
  leu: ['ltu', true, true],
};

/** Appends code to a procedure. */
export class Builder {
  at: Location | undefined;
  readonly #procedure: Procedure;
  #open: Block | undefined;

  constructor(procedure: Procedure) {
    this.#procedure = procedure;
    this.start(newBlock('entry'));
  }

  /** Continues in a block, into which the code so far falls. */
  start(block: Block): Block {
    if (this.#open) this.#open.exit = jumpTo(block, this.at);
    this.#procedure.blocks.push(block);
    return (this.#open = block);
  }

  perform(op: Instruction['op'], args: Operand[], to?: Place): void {
    (this.#open ?? this.start(newBlock('unreached'))).instructions.push({
      op,
      to,
      args,
      at: this.at,
    });
  }

  compute(op: Instruction['op'], args: Operand[], to: Place = newVariable()): Place {
    this.perform(op, args, to);
    return to;
  }

  leave(op: Exit['op'], args: Operand[] = [], targets: Block[] = [], isStatement = false): void {
    (this.#open ?? this.start(newBlock('unreached'))).exit = {
      op,
      args,
      targets,
      at: this.at,
      isStatement,
    };
    this.#open = undefined;
  }

  jump(target: Block): void {
    this.leave('jump', [], [target]);
  }

  branch(comparison: Comparison, left: Operand, right: Operand, yes: Block, no: Block): void {
    const [op, swap, negate] = COMPARISONS[comparison];
    this.leave(op, swap ? [right, left] : [left, right], negate ? [no, yes] : [yes, no]);
  }
}

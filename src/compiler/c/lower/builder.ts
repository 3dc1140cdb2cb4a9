import type { Comparison } from '../../arithmetic.ts';
import { branchOn } from '../../ir/branch.ts';
import {
  constant,
  isSame,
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
  type Variable,
} from '../../ir/ir.ts';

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

  perform(op: Instruction['op'], args: Operand[], to?: Place, more?: Variable[]): void {
    const instruction: Instruction = { op, to, args, at: this.at };
    if (more) instruction.more = more;
    (this.#open ?? this.start(newBlock('unreached'))).instructions.push(instruction);
  }

  copy(to: Place, from: Operand): void {
    if (!isSame(to, from)) this.perform('copy', [from], to);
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
    const { op, args, targets } = branchOn(comparison, left, right, yes, no);
    this.leave(op, args, targets);
  }

  /** Two arms that meet again. `branch` ends the open block with a choice between them. */
  fork(branch: (yes: Block, no: Block) => void, whenTrue: () => void, whenFalse: () => void): void {
    const [yes, no, end] = ['yes', 'no', 'join'].map((name) => newBlock(name));
    branch(yes, no);
    this.start(yes);
    whenTrue();
    this.jump(end);
    this.start(no);
    whenFalse();
    this.start(end);
  }

  when(comparison: Comparison, left: Operand, right: Operand, action: () => void): void {
    this.fork(
      (yes, no) => this.branch(comparison, left, right, yes, no),
      action,
      () => {},
    );
  }

  /** The outcome of a branch, as 1 or 0. */
  truth(branch: (yes: Block, no: Block) => void, to: Place = newVariable()): Place {
    this.fork(
      branch,
      () => this.copy(to, constant(1)),
      () => this.copy(to, constant(0)),
    );
    return to;
  }

  /** A loop that sets so many words to zero, from a constant address up. */
  clear(start: Operand, size: number): void {
    const [loop, done] = [newBlock('clear'), newBlock('cleared')];
    const left = this.compute('copy', [constant(size)]);
    this.start(loop);
    this.perform('add', [left, constant(-1)], left);
    this.perform('store', [left, start, constant(0)]);
    this.branch('gt', left, constant(0), loop, done);
    this.start(done);
  }
}

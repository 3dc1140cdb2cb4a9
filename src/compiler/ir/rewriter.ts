import {
  constant,
  jumpTo,
  newBlock,
  newVariable,
  type Block,
  type Exit,
  type Instruction,
  type Operand,
  type Place,
  type Procedure,
} from './ir.ts';

/** Lets `rewrite` put other code, which may branch, in the place of each instruction. */
export function rewriteInstructions(
  procedure: Procedure,
  rewrite: (instruction: Instruction, code: Rewriter) => void,
): void {
  procedure.blocks = procedure.blocks.flatMap((block) => {
    const code = new Rewriter(block);
    for (const instruction of block.instructions.splice(0)) {
      code.at = instruction.at;
      rewrite(instruction, code);
    }
    return code.blocks;
  });
}

/** Refills a block that has been emptied. The last of `blocks` gets its exit. */
export class Rewriter {
  readonly blocks: Block[];
  at: Instruction['at'];
  #open: Block;

  constructor(block: Block) {
    this.blocks = [block];
    this.#open = block;
  }

  keep(instruction: Instruction): void {
    this.#open.instructions.push(instruction);
  }

  emit(
    op: Instruction['op'],
    left: Operand,
    right: Operand | bigint | number | undefined,
    to: Place = newVariable(),
  ): Place {
    const args =
      right === undefined ? [left] : [left, typeof right === 'object' ? right : constant(right)];
    this.keep({ op, to, args, at: this.at });
    return to;
  }

  /** Compares an operand with a number, and emits an arm for each outcome. */
  fork(
    op: Exit['op'],
    operand: Operand,
    bound: bigint | number,
    arms: Readonly<Record<string, () => void>>,
    joinName: string,
  ): void {
    const { at } = this;
    const done = newBlock(joinName, this.#open.exit);
    const targets: Block[] = [];
    this.#open.exit = { op, args: [operand, constant(bound)], targets, at };
    for (const [name, emitArm] of Object.entries(arms)) {
      this.#open = newBlock(name, jumpTo(done, at));
      targets.push(this.#open);
      this.blocks.push(this.#open);
      emitArm();
    }
    this.blocks.push((this.#open = done));
  }
}

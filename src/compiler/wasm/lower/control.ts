// Structured control as basic blocks. Each label has variables for the values that a branch to it
// carries: a branch copies them there and jumps.
import { newBlock, newVariable, type Block, type Variable } from '../../ir/ir.ts';
import { wordsIn, type FunctionType, type ValueType } from '../binary/module.ts';
import { not, type Words } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import type { OperandStack } from './operand-stack.ts';

interface Label {
  readonly isLoop: boolean;
  /** The top of a loop, or the end of any other block. */
  readonly target: Block;
  /** The variables of each value that a branch carries. */
  readonly carried: readonly Variable[][];
  /** Of the operand stack, below the block's parameters. */
  readonly height: number;
  isTargeted: boolean;
  /** For an `if`, until its `else`: where that starts, and the parameters that it gets. */
  otherwise?: { readonly block: Block; readonly parameters: readonly Words[] };
}

export function variablesFor(type: ValueType, name?: string): Variable[] {
  if (wordsIn(type) === 1) return [newVariable(name)];
  return [newVariable(name && `${name}_low`), newVariable(name && `${name}_high`)];
}

export class Control {
  /** False after a branch, until the `else` or `end` at which code can run again. */
  isReachable = true;
  readonly #code: Emitter;
  readonly #stack: OperandStack;
  readonly #labels: Label[] = [];

  constructor(code: Emitter, stack: OperandStack) {
    this.#code = code;
    this.#stack = stack;
  }

  /** The depth of the label that a `return` branches to. */
  get outermost(): number {
    return this.#labels.length - 1;
  }

  block({ parameters, results }: FunctionType): Label {
    return this.#open(false, parameters.length, results);
  }

  loop({ parameters }: FunctionType): void {
    const label = this.#open(true, parameters.length, parameters);
    this.#carry(label);
    this.#arrive(label);
  }

  if(type: FunctionType): void {
    const condition = this.#stack.popCondition();
    const label = this.block(type);
    const parameters = type.parameters.map(() => this.#stack.pop()).reverse();
    for (const value of parameters) this.#stack.push(value);
    label.otherwise = { block: newBlock('else'), parameters };
    this.#code.jumpIf(not(condition), label.otherwise.block);
  }

  else(): void {
    const label = this.#labelAt(0);
    if (!label.otherwise) return;
    if (this.isReachable) this.branch(0);
    this.#stack.truncate(label.height);
    for (const value of label.otherwise.parameters) this.#stack.push(value);
    this.#code.start(label.otherwise.block);
    label.otherwise = undefined;
    this.isReachable = true;
  }

  end(): void {
    // An `if` with no `else` passes its parameters on as its results.
    this.else();
    const label = this.#labelAt(0);
    if (label.isTargeted && !label.isLoop) {
      if (this.isReachable) this.#carry(label);
      this.#arrive(label);
    }
    this.#labels.pop();
  }

  branch(depth: number): void {
    this.#jumpTo(this.#labelAt(depth));
    this.isReachable = false;
  }

  branchIf(depth: number): void {
    const label = this.#labelAt(depth);
    const condition = this.#stack.popCondition();
    // What is carried also stays for the other path, so it must be worked out before they part.
    this.#stack.top(label.carried.length);
    this.#code.when(condition, () => this.#jumpTo(label));
  }

  /** The last depth is for an index that is out of range. */
  branchTable(depths: readonly number[]): void {
    const [index] = this.#stack.pop();
    this.#stack.top(this.#labelAt(depths[0]).carried.length);
    const exits = new Map<number, Block>();
    const arms = depths.map((depth, first) => {
      const target = exits.get(depth) ?? newBlock('case');
      exits.set(depth, target);
      return { first, target };
    });
    this.#code.switch(index, arms, arms[arms.length - 1].target);
    for (const [depth, block] of exits) {
      this.#code.start(block);
      this.branch(depth);
    }
  }

  #open(isLoop: boolean, parameters: number, carried: readonly ValueType[]): Label {
    this.#stack.settleAll();
    const label = {
      isLoop,
      target: newBlock(isLoop ? 'loop' : 'end'),
      // Named, as locals are, because a branch may change them while the stack still names them.
      carried: carried.map((type) => variablesFor(type, 'carried')),
      height: this.#stack.height - parameters,
      isTargeted: false,
    };
    this.#labels.push(label);
    return label;
  }

  #labelAt(depth: number): Label {
    return this.#labels[this.outermost - depth];
  }

  #carry({ carried }: Label): void {
    this.#code.assign(carried.flat(), this.#stack.top(carried.length));
  }

  #jumpTo(label: Label): void {
    label.isTargeted = true;
    this.#carry(label);
    this.#code.jump(label.target);
  }

  #arrive({ target, height, carried }: Label): void {
    this.#code.start(target);
    this.#stack.truncate(height);
    for (const value of carried) this.#stack.push(value);
    this.isReachable = true;
  }
}

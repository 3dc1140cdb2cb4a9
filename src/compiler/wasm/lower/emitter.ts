import type { Arithmetic } from '../../arithmetic.ts';
import { branchOn } from '../../ir/branch.ts';
import {
  constant,
  copyAll,
  jumpTo,
  newBlock,
  newVariable,
  type Block,
  type Exit,
  type Instruction,
  type Location,
  type Macro,
  type Operand,
  type Place,
  type Procedure,
  type Variable,
} from '../../ir/ir.ts';
import {
  asOperand,
  isCondition,
  test,
  type Condition,
  type Value,
  type Words,
} from './conditions.ts';
import type { Runtime } from './runtime.ts';
import type { Trap } from './traps.ts';

/** One arm of a multi-way branch: it takes the values from `first` up to the next arm's. */
export interface Arm {
  readonly first: number;
  readonly target: Block;
}

/** Appends code to one procedure. */
export class Emitter {
  readonly runtime: Runtime;
  readonly #procedure: Procedure;
  readonly #at: Location | undefined;
  readonly #functionIndex: number | undefined;
  readonly #traps = new Map<Trap, Block>();
  #open: Block | undefined;

  /** A trap names the module's function `functionIndex`, if there is one. */
  constructor(procedure: Procedure, runtime: Runtime, at?: Location, functionIndex?: number) {
    this.runtime = runtime;
    this.#procedure = procedure;
    this.#at = at;
    this.#functionIndex = functionIndex;
    this.start(newBlock('entry'));
  }

  /** Continues in a block, into which the code so far falls. */
  start(block: Block): Block {
    if (this.#open) this.#open.exit = jumpTo(block, this.#at);
    this.#procedure.blocks.push(block);
    return (this.#open = block);
  }

  leave(op: Exit['op'], args: Words = [], targets: Block[] = []): void {
    this.#current().exit = { op, args: [...args], targets, at: this.#at };
    this.#open = undefined;
  }

  jump(target: Block): void {
    this.leave('jump', [], [target]);
  }

  /** Adds the blocks that raise traps, last, where they are out of the way. */
  finish(): void {
    for (const [trap, block] of this.#traps) {
      this.start(block);
      this.routine('__trap', [this.runtime.messageOf(trap), this.#functionIndex ?? -1], 0);
      this.leave('halt');
    }
  }

  compute(op: Arithmetic | 'load', left: Operand | number, right: Operand | number): Variable {
    const to = newVariable();
    this.#add({ op, to, args: [asOperand(left), asOperand(right)] });
    return to;
  }

  /** `place = place op operand`. */
  update(op: Arithmetic, place: Place, operand: Operand | number): void {
    this.#add({ op, to: place, args: [place, asOperand(operand)] });
  }

  /** The `or` of two words that have no bit in common, by the cheaper of two ways. */
  join(left: Operand, right: Operand): Variable {
    return this.compute(this.runtime.hasCheapBits ? 'or' : 'add', left, right);
  }

  /** All at once, so a place may also be a source. */
  assign(places: readonly Place[], sources: readonly (Operand | number)[]): void {
    for (const move of copyAll(places, sources.map(asOperand), this.#at)) this.#add(move);
  }

  /** New variables with the same values. */
  snapshot(words: Words): Variable[] {
    const copies = words.map(() => newVariable());
    this.assign(copies, words);
    return copies;
  }

  store(index: Operand, array: Operand, value: Operand): void {
    this.#add({ op: 'store', to: undefined, args: [index, array, value] });
  }

  call(callee: Procedure, args: readonly (Operand | number)[], results: number): Variable[] {
    return this.#withResults('call', [constant(0, callee), ...args], results);
  }

  intrinsic(macro: Macro, args: readonly (Operand | number)[]): Variable[] {
    return this.#withResults('intrinsic', args, macro.results, macro);
  }

  /** Calls a C function of the runtime. One with a result of two words leaves the high one aside. */
  routine(name: string, args: readonly (Operand | number)[], words: number): Words {
    const results = this.call(this.runtime.routine(name), args, Math.min(words, 1));
    return words === 2 ? [...results, ...this.snapshot([this.runtime.highWord()])] : results;
  }

  branch(condition: Condition, yes: Block, no: Block): void {
    if (condition.kind === 'not') return this.branch(condition.operand, no, yes);
    if (condition.kind === 'compare') {
      const { comparison, left, right } = condition;
      const { op, args, targets } = branchOn(comparison, left, right, yes, no);
      return this.leave(op, args, targets);
    }
    const undecided = newBlock(condition.kind);
    if (condition.kind === 'and') this.branch(condition.left, undecided, no);
    else this.branch(condition.left, yes, undecided);
    this.start(undecided);
    this.branch(condition.right, yes, no);
  }

  /** Goes to `target` if the condition holds, and otherwise on. */
  jumpIf(condition: Condition, target: Block): void {
    const next = newBlock('next');
    this.branch(condition, target, next);
    this.start(next);
  }

  /** Emits code that runs only if the condition holds. */
  when(condition: Condition, emit: () => void): void {
    const [then, done] = [newBlock('then'), newBlock('done')];
    this.branch(condition, then, done);
    this.start(then);
    emit();
    this.start(done);
  }

  select(condition: Condition, yes: Words, no: Words): Words {
    const results = yes.map(() => newVariable());
    const [otherwise, done] = [newBlock('else'), newBlock('done')];
    this.when(condition, () => {
      this.assign(results, yes);
      this.jump(done);
    });
    this.start(otherwise);
    this.assign(results, no);
    this.start(done);
    return results;
  }

  wordsOf(value: Value): Words {
    return isCondition(value) ? this.select(value, [constant(1)], [constant(0)]) : value;
  }

  /**
   * A multi-way branch, as a binary search. On a bit machine ten comparisons cost less than one
   * look-up in a table, and on the others a table would win only past some thirty arms.
   * `arms` are in rising order, the first from 0; `outside` takes the negative values.
   */
  switch(value: Operand, arms: readonly Arm[], outside: Block): void {
    const distinct = [{ first: -1, target: outside }, ...arms].filter(
      ({ target }, at, all) => target !== all[at - 1]?.target,
    );
    const search = (low: number, high: number): void => {
      if (high - low === 1) return this.jump(distinct[low].target);
      const middle = (low + high) >> 1;
      const [below, above] = [newBlock('below'), newBlock('above')];
      this.branch(test(value, 'lt', distinct[middle].first), below, above);
      this.start(above);
      search(middle, high);
      this.start(below);
      search(low, middle);
    };
    search(0, distinct.length);
  }

  /** The block that raises a trap. */
  trap(trap: Trap): Block {
    const block = this.#traps.get(trap) ?? newBlock('trap');
    this.#traps.set(trap, block);
    return block;
  }

  trapIf(condition: Condition, trap: Trap): void {
    this.jumpIf(condition, this.trap(trap));
  }

  #withResults(
    op: 'call' | 'intrinsic',
    args: readonly (Operand | number)[],
    count: number,
    macro?: Macro,
  ): Variable[] {
    const results = Array.from({ length: count }, () => newVariable());
    const more = count > 1 ? results.slice(1) : undefined;
    this.#add({ op, to: results[0], more, macro, args: args.map(asOperand) });
    return results;
  }

  #add(instruction: Omit<Instruction, 'at'>): void {
    this.#current().instructions.push({ ...instruction, at: this.#at });
  }

  #current(): Block {
    return this.#open ?? this.start(newBlock('unreached'));
  }
}

// Value numbering down the dominator tree: it propagates constants and copies, reuses sums and
// loads, folds constants into accesses, and decides branches. At a join where SSA form would put a
// phi for a variable, the variable gets a new value number, about which nothing is known.
import { compare, type Arithmetic } from '../arithmetic.ts';
import { WorkBudget, dominatorsOf } from '../ir/flow.ts';
import {
  constant,
  isBranch,
  isSame,
  jumpTo,
  newVariable,
  numberIn,
  OTHER_HALF,
  type Block,
  type Cell,
  type Constant,
  type Exit,
  type Instruction,
  type Operand,
  type Procedure,
} from '../ir/ir.ts';
import { addConstants, isCommutative, simplify } from './algebra.ts';
import { ValueTable, type Epochs, type ValueNumber } from './value-table.ts';
import { mergedVariables } from './merges.ts';

export interface PropagateSettings {
  readonly bits: number;
  /** How many values the machine can address. */
  readonly capacity: number;
}

export function propagate(
  procedure: Procedure,
  isRecursive: boolean,
  settings: PropagateSettings,
): void {
  const budget = new WorkBudget(procedure);
  const dominators = dominatorsOf(procedure, budget);
  const merges = dominators && mergedVariables(dominators, budget);
  const propagation = new Propagation(isRecursive, settings);
  const { values } = propagation;
  if (!merges) {
    for (const block of procedure.blocks) {
      propagation.block(block);
      values.rewind(0);
    }
    return;
  }

  const pending: { block: Block; mark: number; epochs: Epochs; from?: Exit }[] = [
    { block: procedure.blocks[0], mark: 0, epochs: values.epochs },
  ];
  for (let next; (next = pending.pop());) {
    const { block, from } = next;
    values.rewind(next.mark);
    values.epochs = next.epochs;
    if (dominators.predecessors(block).length > 1) {
      values.newEpoch('call');
      for (const variable of merges.get(block) ?? []) values.learn(variable, undefined);
    } else if (from) propagation.arrive(from, block);
    propagation.block(block);
    for (const child of dominators.children.get(block) ?? []) {
      pending.push({
        block: child,
        mark: values.mark(),
        epochs: values.epochs,
        from: block.exit,
      });
    }
  }
}

class Propagation {
  readonly values = new ValueTable();
  readonly #isRecursive: boolean;
  readonly #settings: PropagateSettings;

  constructor(isRecursive: boolean, settings: PropagateSettings) {
    this.#isRecursive = isRecursive;
    this.#settings = settings;
  }

  block(block: Block): void {
    block.instructions = block.instructions.filter((instruction) => this.#instruction(instruction));
    const { exit } = block;
    exit.args = exit.args.map((operand) => this.#cheapest(operand));
    const outcome = this.#outcomeOf(exit);
    if (outcome !== undefined) block.exit = jumpTo(exit.targets[outcome ? 0 : 1], exit.at);
  }

  /** Learns from the branch that is the only way into a block. */
  arrive(from: Exit, block: Block): void {
    if (!isBranch(from)) return;
    const { values } = this;
    const held = from.targets[0] === block;
    const [left, right] = from.args;
    values.learn(this.#keyOf(from.op, from.args), values.of(constant(held ? 1 : 0)));
    if (held && from.op === 'eq' && left.kind !== 'constant' && numberIn(right) !== undefined) {
      values.hold(left, values.of(right));
    }
  }

  #outcomeOf({ op, args }: Exit): boolean | undefined {
    if (op !== 'eq' && op !== 'lt' && op !== 'ltu') return undefined;
    const { bits } = this.#settings;
    const [left, right] = args;
    if (left.kind === 'constant' && right.kind === 'constant') {
      if (left.base === right.base)
        return compare(left.base && op === 'ltu' ? 'lt' : op, left.value, right.value, bits);
    }
    if (this.values.of(left) === this.values.of(right)) return op === 'eq';
    const known = this.values.recall(this.#keyOf(op, args))?.constant;
    return known && known.value !== 0n;
  }

  #keyOf(op: string, args: readonly Operand[]): string {
    return `${op} ${args.map((operand) => this.values.of(operand).id).join()}`;
  }

  #cheapest(operand: Operand): Operand {
    const known = this.values.of(operand);
    const isGlobal = operand.kind === 'cell' && !operand.storage.owner;
    return (isGlobal ? known.constant : this.values.operandFor(known)) ?? operand;
  }

  /** Rewrites an instruction in place, and returns whether it is still needed. */
  #instruction(instruction: Instruction): boolean {
    const { values } = this;
    const { to } = instruction;
    // An update in place is the cheapest form there is.
    instruction.args = instruction.args.map((operand) =>
      isSame(operand, to) && instruction.op !== 'copy'
        ? (values.of(operand).constant ?? operand)
        : this.#cheapest(operand),
    );
    const result = this.#resultOf(instruction);
    for (const other of instruction.more ?? []) if (other) values.write(other, values.fresh());
    if (!instruction.to) return true;
    if (instruction.op === 'copy' && values.holds(instruction.to, result)) return false;
    values.write(instruction.to, result);
    return true;
  }

  #resultOf(instruction: Instruction): ValueNumber {
    const { values } = this;
    switch (instruction.op) {
      case 'copy':
        return values.of(instruction.args[0]);
      case 'load':
      case 'store':
        return this.#access(instruction);
      case 'call':
      case 'addat':
      case 'subat':
        values.newEpoch('call');
        return values.fresh();
      case 'intrinsic':
        if (instruction.macro?.hasOffset) this.#foldIntoOffset(instruction.args);
        return values.fresh();
      case 'input':
      case 'output':
      case 'print':
        return values.fresh();
      default:
        return this.#arithmetic(instruction, instruction.op);
    }
  }

  #arithmetic(instruction: Instruction, written: Arithmetic): ValueNumber {
    const { values } = this;
    const [left, right] = instruction.args;
    if (!instruction.also)
      Object.assign(instruction, simplify(written, left, right, this.#settings.bits));
    const { op, args, to } = instruction;
    if (op === 'copy') return values.of(args[0]);

    const isInPlace = isSame(to, args[0]) && (op === 'add' || op === 'sub');
    let sum: ValueNumber['sum'];
    if (op === 'add' && args[1].kind === 'constant') {
      const folded = isInPlace ? undefined : this.#foldOffset(args[0], args[1]);
      if (folded) Object.assign(instruction, simplify('add', ...folded, this.#settings.bits));
      if (instruction.op === 'copy') return values.of(instruction.args[0]);
      sum = { root: values.of(folded?.[0] ?? args[0]), offset: folded?.[1] ?? args[1] };
    }
    const ordered = isCommutative(op)
      ? instruction.args.toSorted((a, b) => values.of(a).id - values.of(b).id)
      : args;
    // Keeping a sum across a recursive call costs more than adding again.
    const epoch = this.#isRecursive && (op === 'add' || op === 'sub') ? values.epochs.call : '';
    const key = `${epoch} ${this.#keyOf(op, ordered)}`;
    const known = values.recall(key) ?? values.fresh(sum);
    if (!isInPlace && !instruction.also && this.#reuse(instruction, known)) return known;
    values.learn(key, known);

    const otherHalf = OTHER_HALF[op];
    if (otherHalf) {
      const half = values.fresh();
      values.learn(` ${this.#keyOf(otherHalf, args)}`, half);
      values.write((instruction.also ??= newVariable()), half);
    }
    return known;
  }

  #reuse(instruction: Instruction, known: ValueNumber): boolean {
    const operand = this.values.operandFor(known);
    if (operand) Object.assign(instruction, { op: 'copy', args: [operand] });
    return operand !== undefined;
  }

  /** `operand + offset` in terms of what `operand` was itself made from, if that is at hand. */
  #foldOffset(operand: Operand, offset: Constant): [Operand, Constant] | undefined {
    const { sum } = this.values.of(operand);
    const root = sum && this.values.operandFor(sum.root);
    const total = sum && addConstants(sum.offset, offset, this.#settings.bits);
    return root && total && [root, total];
  }

  #foldIntoOffset(args: Operand[]): void {
    const [pointer, offset] = args;
    const folded = offset.kind === 'constant' ? this.#foldOffset(pointer, offset) : undefined;
    if (folded && !folded[1].base && this.#isNearby(folded[1])) args.splice(0, 2, ...folded);
  }

  #access(instruction: Instruction): ValueNumber {
    const { values } = this;
    const { args, op } = instruction;
    const [pointer, offset] = args;
    const folded = offset.kind === 'constant' ? this.#foldOffset(pointer, offset) : undefined;
    if (folded && this.#isNearby(folded[1])) args.splice(0, 2, ...folded);

    const cell = this.#cellAt(args[0], args[1]);
    if (cell) {
      const value = op === 'load' ? this.#cheapest(cell) : args[2];
      Object.assign(instruction, {
        op: 'copy',
        args: [value],
        to: op === 'load' ? instruction.to : cell,
      });
      return values.of(value);
    }
    const place = this.#keyOf('at', args.slice(0, 2));
    const stored = op === 'store' ? values.of(args[2]) : undefined;
    if (stored) values.newEpoch('store');
    const key = `${values.epochs.write} ${place}`;
    const known = stored ?? values.recall(key) ?? values.fresh();
    if (stored || !this.#reuse(instruction, known)) values.learn(key, known);
    return known;
  }

  /** Whether a constant is a small distance from data, and so can be written as an address. */
  #isNearby({ value, base }: Constant): boolean {
    return (
      (!base || base.kind === 'storage') && Math.abs(Number(value)) < this.#settings.capacity / 4
    );
  }

  #cellAt(pointer: Operand, offset: Operand): Cell | undefined {
    const address =
      pointer.kind === 'constant' &&
      offset.kind === 'constant' &&
      addConstants(pointer, offset, this.#settings.bits);
    if (
      !address ||
      address.base?.kind !== 'storage' ||
      address.value < 0 ||
      address.value >= address.base.size
    )
      return undefined;
    return { kind: 'cell', storage: address.base, offset: Number(address.value) };
  }
}

// Value numbering down the dominator tree: it propagates constants and copies, reuses sums and
// loads, folds constants into accesses, and decides branches. Where SSA would place a phi, the
// variable is simply forgotten.
import { compare, type Arithmetic } from '../arithmetic.ts';
import { Allowance, dominatorsOf } from '../ir/flow.ts';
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
import { Knowledge, type Epochs, type Known } from './value-table.ts';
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
  const allowance = new Allowance(procedure);
  const dominators = dominatorsOf(procedure, allowance);
  const merges = dominators && mergedVariables(dominators, allowance);
  const propagation = new Propagation(isRecursive, settings);
  const { knowledge } = propagation;
  if (!merges) {
    for (const block of procedure.blocks) {
      propagation.block(block);
      knowledge.rewind(0);
    }
    return;
  }

  const pending: { block: Block; mark: number; epochs: Epochs; from?: Exit }[] = [
    { block: procedure.blocks[0], mark: 0, epochs: knowledge.epochs },
  ];
  for (let next; (next = pending.pop());) {
    const { block, from } = next;
    knowledge.rewind(next.mark);
    knowledge.epochs = next.epochs;
    if (dominators.predecessors(block).length > 1) {
      knowledge.newEpoch('call');
      for (const variable of merges.get(block) ?? []) knowledge.learn(variable, undefined);
    } else if (from) propagation.arrive(from, block);
    propagation.block(block);
    for (const child of dominators.children.get(block) ?? []) {
      pending.push({
        block: child,
        mark: knowledge.mark(),
        epochs: knowledge.epochs,
        from: block.exit,
      });
    }
  }
}

class Propagation {
  readonly knowledge = new Knowledge();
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
    const { knowledge } = this;
    const held = from.targets[0] === block;
    const [left, right] = from.args;
    knowledge.learn(this.#keyOf(from.op, from.args), knowledge.of(constant(held ? 1 : 0)));
    if (held && from.op === 'eq' && left.kind !== 'constant' && numberIn(right) !== undefined) {
      knowledge.hold(left, knowledge.of(right));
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
    if (this.knowledge.of(left) === this.knowledge.of(right)) return op === 'eq';
    const known = this.knowledge.recall(this.#keyOf(op, args))?.constant;
    return known && known.value !== 0n;
  }

  #keyOf(op: string, args: readonly Operand[]): string {
    return `${op} ${args.map((operand) => this.knowledge.of(operand).id).join()}`;
  }

  #cheapest(operand: Operand): Operand {
    const known = this.knowledge.of(operand);
    const isGlobal = operand.kind === 'cell' && !operand.storage.owner;
    return (isGlobal ? known.constant : this.knowledge.operandFor(known)) ?? operand;
  }

  /** Rewrites an instruction in place, and returns whether it is still needed. */
  #instruction(instruction: Instruction): boolean {
    const { knowledge } = this;
    const { to } = instruction;
    // An update in place is the cheapest form there is.
    instruction.args = instruction.args.map((operand) =>
      isSame(operand, to) && instruction.op !== 'copy'
        ? (knowledge.of(operand).constant ?? operand)
        : this.#cheapest(operand),
    );
    const result = this.#resultOf(instruction);
    for (const other of instruction.more ?? [])
      if (other) knowledge.write(other, knowledge.fresh());
    if (!instruction.to) return true;
    if (instruction.op === 'copy' && knowledge.holds(instruction.to, result)) return false;
    knowledge.write(instruction.to, result);
    return true;
  }

  #resultOf(instruction: Instruction): Known {
    const { knowledge } = this;
    switch (instruction.op) {
      case 'copy':
        return knowledge.of(instruction.args[0]);
      case 'load':
      case 'store':
        return this.#access(instruction);
      case 'call':
      case 'addat':
      case 'subat':
        knowledge.newEpoch('call');
        return knowledge.fresh();
      case 'intrinsic':
        if (instruction.macro?.hasOffset) this.#foldIntoOffset(instruction.args);
        return knowledge.fresh();
      case 'input':
      case 'output':
      case 'print':
        return knowledge.fresh();
      default:
        return this.#arithmetic(instruction, instruction.op);
    }
  }

  #arithmetic(instruction: Instruction, written: Arithmetic): Known {
    const { knowledge } = this;
    const [left, right] = instruction.args;
    if (!instruction.also)
      Object.assign(instruction, simplify(written, left, right, this.#settings.bits));
    const { op, args, to } = instruction;
    if (op === 'copy') return knowledge.of(args[0]);

    const isInPlace = isSame(to, args[0]) && (op === 'add' || op === 'sub');
    let sum: Known['sum'];
    if (op === 'add' && args[1].kind === 'constant') {
      const folded = isInPlace ? undefined : this.#foldOffset(args[0], args[1]);
      if (folded) Object.assign(instruction, simplify('add', ...folded, this.#settings.bits));
      if (instruction.op === 'copy') return knowledge.of(instruction.args[0]);
      sum = { root: knowledge.of(folded?.[0] ?? args[0]), offset: folded?.[1] ?? args[1] };
    }
    const ordered = isCommutative(op)
      ? instruction.args.toSorted((a, b) => knowledge.of(a).id - knowledge.of(b).id)
      : args;
    // Keeping a sum across a recursive call costs more than adding again.
    const epoch = this.#isRecursive && (op === 'add' || op === 'sub') ? knowledge.epochs.call : '';
    const key = `${epoch} ${this.#keyOf(op, ordered)}`;
    const known = knowledge.recall(key) ?? knowledge.fresh(sum);
    if (!isInPlace && !instruction.also && this.#reuse(instruction, known)) return known;
    knowledge.learn(key, known);

    const otherHalf = OTHER_HALF[op];
    if (otherHalf) {
      const half = knowledge.fresh();
      knowledge.learn(` ${this.#keyOf(otherHalf, args)}`, half);
      knowledge.write((instruction.also ??= newVariable()), half);
    }
    return known;
  }

  #reuse(instruction: Instruction, known: Known): boolean {
    const operand = this.knowledge.operandFor(known);
    if (operand) Object.assign(instruction, { op: 'copy', args: [operand] });
    return operand !== undefined;
  }

  /** `operand + offset` in terms of what `operand` was itself made from, if that is at hand. */
  #foldOffset(operand: Operand, offset: Constant): [Operand, Constant] | undefined {
    const { sum } = this.knowledge.of(operand);
    const root = sum && this.knowledge.operandFor(sum.root);
    const total = sum && addConstants(sum.offset, offset, this.#settings.bits);
    return root && total && [root, total];
  }

  #foldIntoOffset(args: Operand[]): void {
    const [pointer, offset] = args;
    const folded = offset.kind === 'constant' ? this.#foldOffset(pointer, offset) : undefined;
    if (folded && !folded[1].base && this.#isNearby(folded[1])) args.splice(0, 2, ...folded);
  }

  #access(instruction: Instruction): Known {
    const { knowledge } = this;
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
      return knowledge.of(value);
    }
    const place = this.#keyOf('at', args.slice(0, 2));
    const stored = op === 'store' ? knowledge.of(args[2]) : undefined;
    if (stored) knowledge.newEpoch('store');
    const key = `${knowledge.epochs.write} ${place}`;
    const known = stored ?? knowledge.recall(key) ?? knowledge.fresh();
    if (stored || !this.#reuse(instruction, known)) knowledge.learn(key, known);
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

// Finds the range of each variable at each point, by abstract interpretation: it runs the procedure
// on ranges instead of values, learns from each branch, and repeats until no block's input grows.
import { WorkBudget, reversePostorder } from '../ir/flow.ts';
import {
  numberIn,
  OTHER_HALF,
  variablesSetBy,
  type Block,
  type Exit,
  type Instruction,
  type Operand,
  type Procedure,
  type Variable,
} from '../ir/ir.ts';
import { Liveness } from '../ir/liveness.ts';
import {
  ANYTHING,
  contains,
  rangeOf,
  rangeOfResult,
  refine,
  union,
  widen,
  type Range,
} from './range.ts';

/** A loop's header takes this many exact updates before its ranges are widened. */
const EXACT_UPDATES = 2;

/** What is known at one point. A variable that is not listed may hold anything. */
export class Ranges {
  readonly known: Map<Variable, Range>;

  constructor(known?: Iterable<readonly [Variable, Range]>) {
    this.known = new Map(known);
  }

  of(operand: Operand | undefined): Range {
    if (operand?.kind === 'variable') return this.known.get(operand) ?? ANYTHING;
    const number = numberIn(operand);
    if (number === undefined) return ANYTHING;
    const value = Number(number) | 0;
    return { min: value, max: value, ones: value };
  }

  set(operand: Operand | undefined, range: Range): void {
    if (operand?.kind !== 'variable') return;
    if (range === ANYTHING) this.known.delete(operand);
    else this.known.set(operand, range);
  }

  /** Moves on past an instruction. */
  pass(instruction: Instruction): void {
    const { op, to, also, args, macro } = instruction;
    const [left, right] = [this.of(args[0]), this.of(args[1])];
    for (const variable of variablesSetBy(instruction)) this.known.delete(variable);
    if (macro?.resultBits) this.set(to, rangeOf(0, 2 ** macro.resultBits - 1));
    else this.set(to, op === 'copy' ? left : rangeOfResult(op, left, right));
    if (also) this.set(also, rangeOfResult(OTHER_HALF[op] ?? op, left, right));
  }

  /** The ranges of an exit's operands on the way to one of its targets; undefined if it never goes there. */
  along({ op, args }: Exit, target: number): readonly Range[] | undefined {
    if (op !== 'eq' && op !== 'lt' && op !== 'ltu') return [];
    return refine(op, target === 0, this.of(args[0]), this.of(args[1]));
  }
}

/** What is known at the start of each block that can run, or of none if finding out took too long. */
export function analyseRanges(procedure: Procedure): Map<Block, Ranges> {
  const budget = new WorkBudget(procedure);
  const liveness = new Liveness(procedure);
  const order = reversePostorder(procedure);
  const numbers = new Map(order.map((block, number) => [block, number]));
  const inputs = new Map([[order[0], new Ranges()]]);
  const backwardUpdates = new Int32Array(order.length);
  const isPending = new Uint8Array(order.length).fill(1, 0, 1);

  // The earliest pending block goes first, so a loop settles before what follows it is looked at.
  for (let at; (at = isPending.indexOf(1, at ?? 0)) >= 0;) {
    isPending[at] = 0;
    const block = order[at];
    const ranges = new Ranges(inputs.get(block)?.known);
    for (const instruction of block.instructions) ranges.pass(instruction);
    if (!budget.spend(block.instructions.length + ranges.known.size / 2)) return new Map();
    const live = [...ranges.known].filter(([variable]) => liveness.isLiveOut(block, variable));

    const from = at;
    for (const [index, target] of block.exit.targets.entries()) {
      const refined = ranges.along(block.exit, index);
      if (!refined) continue;
      const output = new Ranges(live);
      refined.forEach((range, operand) => output.set(block.exit.args[operand], range));
      const number = numbers.get(target) ?? 0;
      const input = inputs.get(target);
      if (!input) inputs.set(target, output);
      else if (!absorb(input, output, backwardUpdates[number] >= EXACT_UPDATES ? widen : union))
        continue;
      if (number <= from) backwardUpdates[number]++;
      isPending[number] = 1;
      at = Math.min(at, number);
    }
  }
  return inputs;
}

/** Grows `input` to allow for `other` too. Returns whether it changed. */
function absorb(input: Ranges, other: Ranges, combine: (a: Range, b: Range) => Range): boolean {
  let hasChanged = false;
  for (const [variable, range] of input.known) {
    const next = other.of(variable);
    if (contains(range, next)) continue;
    input.set(variable, combine(range, next));
    hasChanged = true;
  }
  return hasChanged;
}

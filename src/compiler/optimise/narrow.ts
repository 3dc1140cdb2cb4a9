// Uses each value's range to drop needless masks and tests, and to choose cheaper operations.
//
// A compiler for ordinary processors takes logic to be as cheap as adding, and so writes `or` for a
// sum without carries, and `and` to join two truth values. On a machine that only subtracts, each
// of those is a loop over the bits.
import {
  constant,
  jumpTo,
  numberIn,
  type Block,
  type Instruction,
  type Operand,
  type Procedure,
} from '../ir/ir.ts';
import { Rewriter } from '../ir/rewriter.ts';
import { analyseRanges, Ranges } from './range-analysis.ts';
import type { Range } from './range.ts';

export function narrowOperations(procedure: Procedure, hasCheapBits: boolean): void {
  const inputs = analyseRanges(procedure);
  procedure.blocks = procedure.blocks.flatMap((block) => {
    const ranges = inputs.get(block) ?? new Ranges();
    const code = new Rewriter(block);
    for (const instruction of block.instructions.splice(0)) {
      const [a, b] = [ranges.of(instruction.args[0]), ranges.of(instruction.args[1])];
      ranges.pass(instruction);
      code.at = instruction.at;
      if (hasCheapBits || !branchForLogic(instruction, a, b, code))
        code.keep({ ...instruction, ...cheaperForm(instruction, a, b, hasCheapBits) });
    }
    narrowExit(code.blocks[code.blocks.length - 1], ranges);
    return code.blocks;
  });
}

function cheaperForm(
  { op, args }: Instruction,
  a: Range,
  b: Range,
  hasCheapBits: boolean,
): Partial<Instruction> {
  const isDisjoint = (a.ones & b.ones) === 0;
  const isConstant = numberIn(args[1]) !== undefined;
  const just = (operand: Operand): Partial<Instruction> => ({ op: 'copy', args: [operand] });
  switch (op) {
    case 'and':
      if (isDisjoint) return just(constant(0));
      return isConstant && (a.ones & ~b.ones) === 0 ? just(args[0]) : {};
    case 'or':
    case 'xor':
      if (hasCheapBits) return {};
      if (isDisjoint) return { op: 'add' };
      // To flip every bit that may be set is to subtract from them all.
      if (op === 'xor' && isConstant && (a.ones & ~b.ones) === 0)
        return { op: 'sub', args: args.toReversed() };
      return {};
    case 'add':
      return hasCheapBits && isDisjoint ? { op: 'or' } : {};
    case 'shr':
    case 'shru':
      if (isConstant && a.min >= 0 && a.max >> b.min === 0) return just(constant(0));
      return {};
    case 'div':
    case 'rem':
      // Dividing by a power of two is then a plain shift or mask.
      return a.min >= 0 && isConstant && isPowerOfTwo(b.min) ? { op: `${op}u` } : {};
    case 'divu':
    case 'remu':
      if (hasCheapBits || a.min < 0 || b.min < 0 || (isConstant && isPowerOfTwo(b.min))) return {};
      return { op: op === 'divu' ? 'div' : 'rem' };
    default:
      return {};
  }
}

function isPowerOfTwo(value: number): boolean {
  return value > 0 && (value & (value - 1)) === 0;
}

function isAllOrNone({ min, max }: Range): boolean {
  return min === -1 && max === 0;
}

/** Logic with an operand that has only two values, by a branch on it. Returns whether it applied. */
function branchForLogic(
  { op, args, to }: Instruction,
  a: Range,
  b: Range,
  code: Rewriter,
): boolean {
  if (op !== 'and' && op !== 'or' && op !== 'xor') return false;
  // With a constant, only a mask of all ones or none gains, as in `-(crc & 1) & POLYNOMIAL`.
  if (numberIn(args[1]) !== undefined && !(op === 'and' && isAllOrNone(a))) return false;
  const give = (operand: Operand) => (): void => void code.emit('copy', operand, undefined, to);
  for (const [first, second, range, otherRange] of [
    [args[0], args[1], a, b],
    [args[1], args[0], b, a],
  ] as const) {
    const isSameBit = isPowerOfTwo(range.ones) && range.ones === otherRange.ones;
    if (!isAllOrNone(range) && !isSameBit) continue;
    const zero = give(op === 'and' ? constant(0) : second);
    let set = give(op === 'and' ? second : first);
    if (op === 'xor') set = () => void code.emit('sub', first, second, to);
    code.fork('eq', first, 0, { zero, set }, 'chosen');
    return true;
  }
  return false;
}

function narrowExit(block: Block, ranges: Ranges): void {
  const { exit } = block;
  if (exit.op !== 'eq' && exit.op !== 'lt' && exit.op !== 'ltu') return;
  const possible = exit.targets.filter((_, index) => ranges.along(exit, index));
  const [a, b] = exit.args.map((operand) => ranges.of(operand));
  if (possible.length === 1) block.exit = jumpTo(possible[0], exit.at);
  else if (exit.op === 'ltu' && a.min >= 0 && b.min >= 0) block.exit = { ...exit, op: 'lt' };
}

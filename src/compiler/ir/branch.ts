import type { Comparison } from '../arithmetic.ts';
import type { Block, Exit, Operand } from './ir.ts';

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

/** The exit that goes to `yes` if the comparison holds. */
export function branchOn(
  comparison: Comparison,
  left: Operand,
  right: Operand,
  yes: Block,
  no: Block,
): Pick<Exit, 'op' | 'args' | 'targets'> {
  const [op, swap, negate] = COMPARISONS[comparison];
  return {
    op,
    args: swap ? [right, left] : [left, right],
    targets: negate ? [no, yes] : [yes, no],
  };
}

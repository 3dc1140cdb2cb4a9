import {
  constant,
  hasEffects,
  isBranch,
  newBlock,
  newProcedure,
  newVariable,
  type Block,
  type Procedure,
} from '../ir/ir.ts';
import { replaceCalls } from './replace-calls.ts';

/** The instructions that the test, and the base case, may each have. */
const MAX_GUARD_SIZE = 3;

/**
 * Half the calls of a typical recursive function only test for the base case and return. This does
 * that test in the caller, which then saves nothing for it. Returns whether anything changed.
 */
export function inlineBaseCase(procedure: Procedure): boolean {
  const [entry] = procedure.blocks;
  const test =
    entry.instructions.length === 0 && entry.exit.op === 'jump' ? entry.exit.targets[0] : entry;
  const base = test.exit.targets.find((block) => block.exit.op === 'return' && isLight(block));
  const { parameters } = procedure;
  const keepsParameters = test.instructions.every(
    ({ to, also }) => !parameters.some((one) => one === to || one === also),
  );
  if (!base || !isBranch(test.exit) || !isLight(test)) return false;
  if (!keepsParameters || procedure.storage.length > 0) return false;

  const count = procedure.blocks.reduce(
    (most, { exit }) => (exit.op === 'return' ? Math.max(most, exit.args.length) : most),
    1,
  );
  const results = Array.from({ length: count }, () => newVariable());
  const rest = newBlock('recurse', { op: 'return', args: results, targets: [], at: undefined });
  rest.instructions.push({
    op: 'call',
    to: results[0],
    more: results.slice(1),
    args: [constant(0, procedure), ...parameters],
    at: undefined,
  });
  const [guardTest, guardBase] = [test, base].map((block) => ({
    ...block,
    instructions: [...block.instructions],
  }));
  guardTest.exit = {
    ...test.exit,
    targets: test.exit.targets.map((target) => (target === base ? guardBase : rest)),
  };
  const guard = {
    ...newProcedure(procedure.name, procedure.entity),
    parameters,
    blocks: [guardTest, guardBase, rest],
  };
  replaceCalls(procedure, (callee) => (callee === procedure ? guard : undefined));
  return true;
}

function isLight({ instructions }: Block): boolean {
  return (
    instructions.length <= MAX_GUARD_SIZE &&
    instructions.every((each) => !hasEffects(each) && each.to?.kind === 'variable')
  );
}

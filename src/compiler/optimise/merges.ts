import type { WorkBudget, Dominators } from '../ir/flow.ts';
import { append, variablesSetBy, type Block, type Variable } from '../ir/ir.ts';

/**
 * For each block, the variables whose assignments meet there: their iterated dominance frontier.
 * Undefined if the budget runs out.
 */
export function mergedVariables(
  dominators: Dominators,
  budget: WorkBudget,
): Map<Block, Variable[]> | undefined {
  const frontiers = frontiersOf(dominators, budget);
  if (!frontiers) return undefined;
  const merges = new Map<Block, Variable[]>();
  for (const [variable, blocks] of assignmentsIn(dominators.order)) {
    // A temporary that is set once is read only where that assignment dominates.
    if (blocks.length === 1 && !variable.name) continue;
    const reached = new Set(blocks);
    for (const block of reached) {
      for (const join of frontiers.get(block) ?? []) {
        if (!budget.spend(1)) return undefined;
        if (merges.get(join)?.at(-1) !== variable) append(merges, join, variable);
        reached.add(join);
      }
    }
  }
  return merges;
}

/** For each block, the joins at which its dominance ends. */
function frontiersOf(
  { order, predecessors, parents }: Dominators,
  budget: WorkBudget,
): Map<Block, Block[]> | undefined {
  const frontiers = new Map<Block, Block[]>();
  for (const join of order) {
    for (const source of predecessors(join)) {
      let block: Block | undefined = source;
      while (block && block !== parents.get(join) && frontiers.get(block)?.at(-1) !== join) {
        if (!budget.spend(1)) return undefined;
        append(frontiers, block, join);
        block = parents.get(block);
      }
    }
  }
  return frontiers;
}

/** A block is listed once for each assignment in it. */
function assignmentsIn(blocks: readonly Block[]): Map<Variable, Block[]> {
  const assignments = new Map<Variable, Block[]>();
  for (const block of blocks) {
    for (const instruction of block.instructions) {
      for (const variable of variablesSetBy(instruction)) append(assignments, variable, block);
    }
  }
  return assignments;
}

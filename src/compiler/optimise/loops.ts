import { WorkBudget, dominatorsOf, type Dominators } from '../ir/flow.ts';
import {
  append,
  hasEffects,
  instructionsOf,
  jumpTo,
  newBlock,
  newVariable,
  variablesSetBy,
  type Block,
  type Instruction,
  type Operand,
  type Procedure,
} from '../ir/ir.ts';

interface Loop {
  readonly header: Block;
  readonly blocks: Set<Block>;
  /** The blocks that every turn passes through, in order. */
  readonly spine: Block[];
}

/** Moves arithmetic that gives the same result on every turn of a loop to just before it. */
export function hoistInvariants(procedure: Procedure, isRecursive: boolean): void {
  const budget = new WorkBudget(procedure);
  const dominators = procedure.labelled.size === 0 && dominatorsOf(procedure, budget);
  if (!dominators) return;
  const assignments = new Map<Operand, number>();
  for (const variable of instructionsOf(procedure).flatMap(variablesSetBy)) {
    assignments.set(variable, (assignments.get(variable) ?? 0) + 1);
  }
  const isTemporary = (place: Operand | undefined): boolean =>
    place?.kind === 'variable' && !place.name && (assignments.get(place) ?? 1) === 1;

  const preheaders = new Map<Block, Block>();
  for (const { header, blocks, spine } of loopsOf(dominators, budget)) {
    const withPreheader = (block: Block): Block[] => [preheaders.get(block) ?? [], block].flat();
    const inside = [...blocks].flatMap(withPreheader).flatMap(({ instructions }) => instructions);
    if (!budget.spend(inside.length)) break;
    // Whatever lives across a recursive call has to be saved and restored.
    if (isRecursive && inside.some(({ op }) => op === 'call')) continue;

    const varying = new Set<Operand>(inside.flatMap(variablesSetBy));
    const writesMemory = inside.some(
      ({ op, to }) => op === 'call' || op === 'store' || to?.kind === 'cell',
    );
    const isInvariant = (instruction: Instruction): boolean =>
      !hasEffects(instruction) &&
      instruction.op !== 'copy' &&
      instruction.op !== 'load' &&
      (!instruction.also || isTemporary(instruction.also)) &&
      instruction.args.every((operand) =>
        operand.kind === 'cell' ? !writesMemory : !varying.has(operand),
      );

    // What moves joins the line before the loop, so that its own line still starts on every turn.
    const at = dominators.parents.get(header)?.exit.at;
    const preheader = newBlock('before', jumpTo(header, at));
    for (const block of spine.flatMap(withPreheader)) {
      block.instructions = block.instructions.filter((instruction) => {
        if (!isInvariant(instruction)) return true;
        if (isTemporary(instruction.to)) {
          preheader.instructions.push({ ...instruction, at });
          for (const variable of variablesSetBy(instruction)) varying.delete(variable);
          return false;
        }
        // The assignment has to stay, and a copy is no cheaper than a sum.
        if (instruction.op === 'add' || instruction.op === 'sub') return true;
        const result = newVariable();
        preheader.instructions.push({ ...instruction, to: result, at });
        Object.assign(instruction, { op: 'copy', also: undefined, args: [result] });
        return true;
      });
    }
    if (preheader.instructions.length === 0) continue;
    preheaders.set(header, preheader);
    for (const { exit } of dominators
      .predecessors(header)
      .filter((source) => !blocks.has(source))) {
      exit.targets = exit.targets.map((target) => (target === header ? preheader : target));
    }
  }
  const after = new Map<Block | undefined, Block[]>();
  for (const [header, preheader] of preheaders)
    append(after, dominators.parents.get(header), preheader);
  procedure.blocks = procedure.blocks.flatMap((block) => [block, ...(after.get(block) ?? [])]);
}

/** The natural loops, inner before outer. */
function* loopsOf(
  { order, predecessors, parents }: Dominators,
  budget: WorkBudget,
): Generator<Loop> {
  const numbers = new Map(order.map((block, number) => [block, number]));
  const isAtOrAfter = (block: Block, header: Block): boolean =>
    (numbers.get(block) ?? 0) >= (numbers.get(header) ?? 0);
  for (const header of order.toReversed()) {
    const latches = predecessors(header).filter((source) => isAtOrAfter(source, header));
    if (latches.length === 0) continue;
    const blocks = new Set([header, ...latches]);
    for (const block of blocks) {
      if (!budget.spend(1)) return;
      if (block !== header) for (const source of predecessors(block)) blocks.add(source);
    }
    // A loop with a second way in leads back to the procedure's entry.
    if (blocks.has(order[0])) continue;
    const visits = new Map<Block, number>();
    for (const latch of latches) {
      for (
        let block: Block | undefined = latch;
        block && blocks.has(block);
        block = parents.get(block)
      ) {
        if (!budget.spend(1)) return;
        visits.set(block, (visits.get(block) ?? 0) + 1);
      }
    }
    const spine = [...visits]
      .filter(([, count]) => count === latches.length)
      .map(([block]) => block);
    yield { header, blocks, spine: spine.reverse() };
  }
}

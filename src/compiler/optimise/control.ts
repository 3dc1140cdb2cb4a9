import { compare } from '../arithmetic.ts';
import { predecessorsIn, removeUnreachable, reversePostorder } from '../ir/flow.ts';
import {
  isBranch,
  jumpTo,
  numberIn,
  variablesSetBy,
  type Block,
  type Exit,
  type Operand,
  type Procedure,
} from '../ir/ir.ts';

/** Sends each jump straight to where it ends up. `keeps` names jumps that are worth stopping at. */
export function skipEmptyBlocks(
  procedure: Procedure,
  keeps: (exit: Exit) => boolean = () => false,
): void {
  const destinations = new Map<Block, Block>();
  const destinationOf = (start: Block): Block => {
    const path = new Set<Block>();
    let block = start;
    while (!destinations.has(block) && !path.has(block)) {
      path.add(block);
      if (block.instructions.length === 0 && block.exit.op === 'jump' && !keeps(block.exit))
        [block] = block.exit.targets;
    }
    const destination = destinations.get(block) ?? block;
    for (const passed of path) destinations.set(passed, destination);
    return destination;
  };
  for (const { exit } of procedure.blocks)
    if (exit.op !== 'goto') exit.targets = exit.targets.map(destinationOf);
  removeUnreachable(procedure);
}

export function simplifyControl(procedure: Procedure, bits: number): void {
  skipEmptyBlocks(procedure);
  for (const block of procedure.blocks) block.exit = shortcut(block, bits);
  removeUnreachable(procedure);
  mergeBlocks(procedure);
}

/** Looks through a jump to an empty block that returns, or whose test this block has decided. */
function shortcut(block: Block, bits: number): Exit {
  const { exit } = block;
  const [next] = exit.targets;
  if (isBranch(exit) && next === exit.targets[1]) return jumpTo(next, exit.at);
  if (exit.op !== 'jump' || next.instructions.length > 0) return exit;
  const { op, args, targets } = next.exit;
  if (op === 'return' || op === 'halt') return { ...next.exit, args: [...args], targets: [] };
  if (op !== 'eq' && op !== 'lt' && op !== 'ltu') return exit;
  const [left, right] = args.map((operand) => numberAtEnd(block, operand));
  if (left === undefined || right === undefined) return exit;
  return jumpTo(targets[compare(op, left, right, bits) ? 0 : 1], exit.at);
}

function numberAtEnd({ instructions }: Block, operand: Operand): bigint | undefined {
  if (operand.kind !== 'variable') return numberIn(operand);
  const last = instructions.findLast((instruction) =>
    variablesSetBy(instruction).includes(operand),
  );
  return last?.op === 'copy' ? numberIn(last.args[0]) : undefined;
}

function mergeBlocks(procedure: Procedure): void {
  const predecessors = predecessorsIn(procedure);
  const merged = new Set<Block>();
  for (const block of reversePostorder(procedure)) {
    while (block.exit.op === 'jump' && !merged.has(block)) {
      const [next] = block.exit.targets;
      if (next === block || predecessors(next).length > 1 || procedure.labelled.has(next)) break;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.exit = next.exit;
      merged.add(next);
    }
  }
  procedure.blocks = procedure.blocks.filter((block) => !merged.has(block));
}

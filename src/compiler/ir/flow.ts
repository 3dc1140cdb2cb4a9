import { append, type Block, type Procedure } from './ir.ts';

/** The nodes that can be reached from `root`, each after all that it leads to, but for cycles. */
export function postorder<Node>(root: Node, successors: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set([root]);
  const path = [{ node: root, next: successors(root), at: 0 }];
  for (let top; (top = path.at(-1));) {
    const node = top.next.at(top.at++);
    if (node === undefined) {
      order.push(top.node);
      path.pop();
    } else if (!seen.has(node)) {
      seen.add(node);
      path.push({ node, next: successors(node), at: 0 });
    }
  }
  return order;
}

export function reversePostorder({ blocks }: Procedure): Block[] {
  return postorder(blocks[0], ({ exit }) => exit.targets).reverse();
}

export function removeUnreachable(procedure: Procedure): void {
  const reachable = new Set(reversePostorder(procedure));
  // A label that is only a value must still have an address of its own.
  for (const block of procedure.labelled) {
    if (reachable.has(block)) continue;
    block.instructions = [];
    block.exit = { op: 'halt', args: [], targets: [], at: block.exit.at };
  }
  procedure.blocks = procedure.blocks.filter(
    (block) => reachable.has(block) || procedure.labelled.has(block),
  );
}

/** A block appears once for each of its edges. */
export function predecessorsIn({ blocks }: Procedure): (block: Block) => readonly Block[] {
  const predecessors = new Map<Block, Block[]>();
  for (const block of blocks)
    for (const target of block.exit.targets) append(predecessors, target, block);
  return (block) => predecessors.get(block) ?? [];
}

/** The blocks that lie between a backward jump and its target: a good guess at what runs often. */
export function blocksInLoops({ blocks }: Procedure): Set<Block> {
  const positions = new Map(blocks.map((block, position) => [block, position]));
  const inLoops = new Set<Block>();
  for (let at = blocks.length - 1, top = Infinity; at >= 0; at--) {
    for (const target of blocks[at].exit.targets)
      top = Math.min(top, positions.get(target) ?? Infinity);
    if (top <= at) inLoops.add(blocks[at]);
  }
  return inLoops;
}

/**
 * Some analyses are quadratic on rare shapes of code. They count their work against a budget
 * that is linear in the procedure, and give up the optimisation when it runs out.
 */
export class WorkBudget {
  #left = 20_000;

  constructor({ blocks }: Procedure) {
    for (const { instructions } of blocks) this.#left += 100 * (instructions.length + 1);
  }

  spend(work: number): boolean {
    return (this.#left -= work) >= 0;
  }
}

export interface Dominators {
  /** Reverse postorder. */
  readonly order: readonly Block[];
  readonly predecessors: (block: Block) => readonly Block[];
  readonly parents: ReadonlyMap<Block, Block>;
  readonly children: ReadonlyMap<Block, readonly Block[]>;
}

/** By Cooper, Harvey and Kennedy's iteration. */
export function dominatorsOf(procedure: Procedure, budget: WorkBudget): Dominators | undefined {
  const order = reversePostorder(procedure);
  const predecessors = predecessorsIn(procedure);
  const numbers = new Map(order.map((block, number) => [block, number]));
  // Latest first, so that the many ways out of a long `else if` meet in one climb.
  const sources = order.map((block) =>
    predecessors(block)
      .map((source) => numbers.get(source) ?? 0)
      .sort((a, b) => b - a),
  );
  const parent = new Int32Array(order.length).fill(-1, 1);
  for (let changed = true; changed;) {
    changed = false;
    for (let block = 1; block < order.length; block++) {
      let common = -1;
      for (let other of sources[block]) {
        if (parent[other] < 0) continue;
        if (common < 0) common = other;
        while (budget.spend(1) && common !== other) {
          if (common > other) common = parent[common];
          else other = parent[other];
        }
      }
      changed ||= parent[block] !== common;
      parent[block] = common;
    }
    if (!budget.spend(0)) return undefined;
  }
  const parents = new Map<Block, Block>();
  const children = new Map<Block, Block[]>();
  for (let block = 1; block < order.length; block++) {
    parents.set(order[block], order[parent[block]]);
    append(children, order[parent[block]], order[block]);
  }
  return { order, predecessors, parents, children };
}

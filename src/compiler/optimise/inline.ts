import type { CallGraph } from '../ir/call-graph.ts';
import { blocksInLoops } from '../ir/flow.ts';
import {
  calleeOf,
  instructionsOf,
  isBranch,
  type Instruction,
  type Location,
  type Procedure,
} from '../ir/ir.ts';
import { replaceCalls } from './replace-calls.ts';

// Sizes count instructions and branches. A call costs about four, and one more for each argument.
const CALL_SIZE = 3;
const MAX_SIZE_IN_LOOP = 14;
/** A long chain of functions that are each called once would otherwise take quadratic time. */
const MAX_SIZE_IF_ONLY_CALL = 60;
const MAX_DEPTH = 12;

/** Decides which calls are worth replacing with the callee's code. */
export class Inliner {
  readonly #graph: CallGraph;
  readonly #callCounts = new Map<Procedure, number>();
  /** The sizes of the procedures that have been optimised, and so are ready to be copied. */
  readonly #finished = new Map<Procedure, number>();

  constructor(graph: CallGraph) {
    this.#graph = graph;
    for (const procedure of graph.procedures) this.#countCalls(instructionsOf(procedure), 1);
  }

  finish(procedure: Procedure): void {
    let depth = 0;
    for (const { at } of instructionsOf(procedure)) depth = Math.max(depth, depthOf(at));
    const size = procedure.blocks.reduce(
      (sum, { instructions, exit }) => sum + instructions.length + Number(isBranch(exit)),
      0,
    );
    if (procedure.labelled.size === 0 && depth < MAX_DEPTH) this.#finished.set(procedure, size);
  }

  inlineCalls(caller: Procedure): void {
    const inLoops = blocksInLoops(caller);
    const isRecursive = this.#graph.isRecursive(caller);
    replaceCalls(caller, (callee, call, block) => {
      const size = this.#finished.get(callee) ?? Infinity;
      const isOnlyCall =
        this.#callCounts.get(callee) === 1 && !this.#graph.addressTaken.has(callee);
      let limit = CALL_SIZE + call.args.length - 1;
      if (isOnlyCall) limit = MAX_SIZE_IF_ONLY_CALL;
      else if (isRecursive || inLoops.has(block)) limit = Math.max(limit, MAX_SIZE_IN_LOOP);
      if (size > limit) return undefined;
      // Of recursive procedures only partners are merged, which may leave a plain loop.
      const isPartner = this.#graph.mayReenter(caller, callee) && callee.storage.length === 0;
      if (this.#graph.isRecursive(callee) && !isPartner) return undefined;
      if (!isOnlyCall) this.#countCalls(instructionsOf(callee), 1);
      this.#countCalls([call], -1);
      return callee;
    });
  }

  #countCalls(instructions: readonly Instruction[], change: number): void {
    for (const callee of instructions.map(calleeOf)) {
      if (callee) this.#callCounts.set(callee, (this.#callCounts.get(callee) ?? 0) + change);
    }
  }
}

function depthOf(at: Location | undefined): number {
  let depth = 0;
  for (; at; at = at.inlinedAt) depth++;
  return depth;
}

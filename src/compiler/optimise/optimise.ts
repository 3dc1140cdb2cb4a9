// The optimiser works on the whole program, in three parts:
//
// 1. Across procedures: fold globals that never change, and drop arguments and results that no
//    call needs.
// 2. For each procedure, callees first: inline, then repeat value numbering, the simplifying of
//    control flow and the removal of dead code while the code shrinks.
// 3. Last, for the machine: choose cheaper arithmetic, hoist what a loop does not change, and fuse
//    updates through pointers.
//
// On these machines a fixed cell costs a few steps and an access through a pointer many more, so the
// passes aim to save accesses and calls. There are no registers to run out of.
import { CallGraph } from '../ir/call-graph.ts';
import type { Procedure } from '../ir/ir.ts';
import { inlineBaseCase } from './base-case.ts';
import { simplifyControl } from './control.ts';
import { removeDeadCode } from './dead-code.ts';
import { delayIncrements } from './increments.ts';
import { Inliner } from './inline.ts';
import { hoistInvariants } from './loops.ts';
import { narrowOperations } from './narrow.ts';
import { propagate, type PropagateSettings } from './propagate.ts';
import { reduceStrength, type StrengthSettings } from './strength.ts';
import { loopTailCalls } from './tail-calls.ts';
import { fuseUpdates } from './updates.ts';
import { dropUnreadLibraryState, foldUnchangingGlobals, trimSignatures } from './whole-program.ts';

export interface OptimiseSettings extends PropagateSettings, StrengthSettings {
  readonly hasCheapUpdates: boolean;
  /** Whether to work out the range of each value, which needs words of 32 bits. */
  readonly usesRanges?: boolean;
  /** Whether endless recursion must fill the stack, and so cannot become a loop. */
  readonly keepsRecursion?: boolean;
  /** Procedures that only the back end calls, with no arguments. */
  readonly kept?: readonly Procedure[];
  readonly onProgress?: (done: number, total: number) => void;
}

const MAX_ROUNDS = 4;

/** Callees go first, so that what is inlined is already small. */
export function optimise(entry: Procedure, settings: OptimiseSettings): void {
  const graph = new CallGraph(entry, settings.kept);
  foldUnchangingGlobals(graph);
  dropUnreadLibraryState(graph);
  trimSignatures(graph);
  const inliner = new Inliner(graph);
  for (const [done, procedure] of graph.procedures.entries()) {
    settings.onProgress?.(done, graph.procedures.length);
    const isRecursive = graph.isRecursive(procedure);
    delayIncrements(procedure);
    inliner.inlineCalls(procedure);
    tidy(procedure, isRecursive, settings);
    if (settings.usesRanges) {
      narrowOperations(procedure, settings.hasCheapBits);
      tidy(procedure, isRecursive, settings, 1);
    }
    if (isRecursive && !settings.keepsRecursion && loopTailCalls(procedure))
      tidy(procedure, true, settings);
    if (isRecursive && inlineBaseCase(procedure)) tidy(procedure, true, settings);
    inliner.finish(procedure);
  }

  const remaining = new CallGraph(entry, settings.kept);
  for (const procedure of remaining.procedures) {
    reduceStrength(procedure, settings);
    hoistInvariants(procedure, remaining.isRecursive(procedure));
    fuseUpdates(procedure, settings.hasCheapUpdates);
  }
}

/** Each of these passes makes work for the others. They repeat while the code still shrinks. */
function tidy(
  procedure: Procedure,
  isRecursive: boolean,
  settings: OptimiseSettings,
  rounds = MAX_ROUNDS,
): void {
  simplifyControl(procedure, settings.bits);
  let size = Infinity;
  for (let round = 0; round < rounds && sizeOf(procedure) < size * 0.95; round++) {
    size = sizeOf(procedure);
    propagate(procedure, isRecursive, settings);
    simplifyControl(procedure, settings.bits);
    removeDeadCode(procedure);
    simplifyControl(procedure, settings.bits);
  }
}

function sizeOf({ blocks }: Procedure): number {
  return blocks.reduce((size, { instructions }) => size + instructions.length + 1, 0);
}

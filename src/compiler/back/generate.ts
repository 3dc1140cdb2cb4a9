// The back end turns the IR into assembly that uses only the library's macros, and so names no machine.
//
// 1. convention.ts gives each procedure fixed cells for its parameters and its return address.
// 2. calls.ts makes each call explicit, with the saves and restores that recursion needs.
// 3. coalesce.ts lets the two sides of a copy share a cell, and temporaries.ts reuses short-lived ones.
// 4. code.ts writes a macro for each instruction, and data.ts lays out the storage.
//
// listing.ts records which statement each line came from, for debug.ts.
import { CallGraph } from '../ir/call-graph.ts';
import type { Procedure, Storage } from '../ir/ir.ts';
import { skipEmptyBlocks } from '../optimise/control.ts';
import { lowerCalls } from './calls.ts';
import { coalesce } from './coalesce.ts';
import { CodeWriter } from './code.ts';
import { Convention } from './convention.ts';
import { initialisationOf, layOutData, writeData } from './data.ts';
import { Listing } from './listing.ts';
import { Names } from './names.ts';
import { bindRegisters } from './registers.ts';
import { guardStack, type BoundedStack } from './stack-guard.ts';

export interface GenerateSettings {
  /** Without this, the stack comes after all the data, and grows until memory ends. */
  readonly stack?: BoundedStack;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface Generated {
  readonly listing: Listing;
  readonly names: Names;
  readonly convention: Convention;
}

/** Writes the program that starts at `entry` as assembly that uses nothing but the standard library. */
export function generate(
  entry: Procedure,
  kept: readonly Storage[],
  heading: readonly string[],
  optimise: boolean,
  { stack, onProgress }: GenerateSettings = {},
): Generated {
  const graph = new CallGraph(entry, stack ? [...kept, stack.storage, stack.onOverflow] : kept);
  const convention = new Convention(graph);
  for (const [done, procedure] of graph.procedures.entries()) {
    onProgress?.(done, graph.procedures.length);
    lowerCalls(procedure, convention, optimise);
    if (optimise) coalesce(procedure, convention);
    // Without optimisation, `break` and `goto` keep their code, for a breakpoint to stop at.
    skipEmptyBlocks(procedure, ({ isStatement }) => !optimise && isStatement === true);
    bindRegisters(procedure, convention);
    if (stack) guardStack(procedure, convention, stack);
  }
  const layout = layOutData([...graph.storage].filter((storage) => !convention.isOnStack(storage)));
  entry.blocks[0].instructions = initialisationOf(layout).concat(entry.blocks[0].instructions);

  const listing = new Listing();
  const names = new Names(convention);
  const code = new CodeWriter(listing, names, convention);
  for (const line of heading) listing.add(line);
  for (const procedure of new Set([entry, ...graph.procedures.toReversed()])) code.write(procedure);
  writeData(listing, names, code, layout, convention.stack, stack?.storage);
  return { listing, names, convention };
}

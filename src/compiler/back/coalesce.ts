import { WorkBudget, blocksInLoops } from '../ir/flow.ts';
import {
  isSame,
  renameIn,
  variablesSetBy,
  type Operand,
  type Procedure,
  type Variable,
} from '../ir/ir.ts';
import { Liveness } from '../ir/liveness.ts';
import type { Convention } from './convention.ts';

/** Variables that will share a cell. */
interface MergeSet {
  /** The one that gives the cell its name. */
  head: Variable;
  readonly members: Variable[];
  readonly interferes: Set<MergeSet>;
  livesAcrossCall: boolean;
}

type MergeSets = ReadonlyMap<Operand | undefined, MergeSet>;

/** Gives both sides of a copy one cell wherever they never hold different values that matter. */
export function coalesce(procedure: Procedure, convention: Convention): void {
  const copies = copiesIn(procedure, convention);
  const sets = new Map<Operand | undefined, MergeSet>();
  for (const head of copies.flat())
    sets.set(head, { head, members: [head], interferes: new Set(), livesAcrossCall: false });
  if (copies.length === 0 || !findInterference(procedure, convention, sets)) return;

  const { owners } = convention;
  const isForeign = ({ head }: MergeSet): boolean =>
    owners.has(head) && owners.get(head) !== procedure;
  // A parameter or a result must keep its cell, and a name is better than none.
  const isFixed = ({ head }: MergeSet): boolean => owners.has(head);
  const rank = (merged: MergeSet): number => (isFixed(merged) ? 2 : merged.head.name ? 1 : 0);
  for (const pair of copies) {
    const [large, small] = pair
      .flatMap((variable) => sets.get(variable) ?? [])
      .sort((a, b) => b.members.length - a.members.length);
    if (large === small || large.interferes.has(small) || (isFixed(large) && isFixed(small)))
      continue;
    const livesAcrossCall = large.livesAcrossCall || small.livesAcrossCall;
    if (livesAcrossCall && (isForeign(large) || isForeign(small))) continue;

    large.head.entity = small.head.entity = undefined;
    if (rank(small) > rank(large)) large.head = small.head;
    large.livesAcrossCall = livesAcrossCall;
    for (const member of small.members) {
      large.members.push(member);
      sets.set(member, large);
    }
    for (const other of small.interferes) addInterference(large, other);
  }
  renameToHeads(procedure, sets);
}

/** The copies between variables that may share a cell. Those in loops come first, to win. */
function copiesIn(procedure: Procedure, convention: Convention): [to: Variable, from: Variable][] {
  const reserved = new Set<Operand>([convention.stack, convention.linkOf(procedure)]);
  const inLoops = blocksInLoops(procedure);
  const blocks = procedure.blocks.toSorted(
    (a, b) => Number(inLoops.has(b)) - Number(inLoops.has(a)),
  );
  const copies: [Variable, Variable][] = [];
  for (const { instructions } of blocks) {
    for (const { op, to, args } of instructions) {
      const [from] = args;
      if (op !== 'copy' || to?.kind !== 'variable' || from.kind !== 'variable') continue;
      if (!reserved.has(to) && !reserved.has(from)) copies.push([to, from]);
    }
  }
  return copies;
}

function renameToHeads(procedure: Procedure, sets: MergeSets): void {
  const rename = <Kind extends Operand | undefined>(operand: Kind): Kind | Variable =>
    sets.get(operand)?.head ?? operand;
  for (const block of procedure.blocks) {
    block.exit.args = block.exit.args.map(rename);
    block.instructions = block.instructions.filter((instruction) => {
      renameIn(instruction, rename);
      return instruction.op !== 'copy' || !isSame(instruction.to, instruction.args[0]);
    });
  }
}

function addInterference(a: MergeSet, b: MergeSet): void {
  a.interferes.add(b);
  b.interferes.add(a);
}

/** Returns false if it gave up. */
function findInterference(procedure: Procedure, convention: Convention, sets: MergeSets): boolean {
  const budget = new WorkBudget(procedure);
  const liveness = new Liveness(procedure);
  const setsOf = (operands: readonly Operand[]): MergeSet[] =>
    operands.flatMap((operand) => sets.get(operand) ?? []);
  for (const block of procedure.blocks) {
    const liveAtExit = [...liveness.beforeExit(block)];
    if (!budget.spend(liveAtExit.length)) return false;
    const live = new Set(setsOf(liveAtExit));
    const assign = (assigned: readonly MergeSet[], source?: MergeSet): boolean => {
      for (const merged of assigned) live.add(merged);
      for (const merged of assigned) {
        if (!budget.spend(live.size)) return false;
        for (const other of live)
          if (other !== source && other !== merged) addInterference(merged, other);
      }
      for (const merged of assigned) live.delete(merged);
      return true;
    };
    for (const instruction of block.instructions.toReversed()) {
      const { op, args } = instruction;
      const source = op === 'copy' ? sets.get(args[0]) : undefined;
      if (!assign(setsOf(variablesSetBy(instruction)), source)) return false;
      if (op === 'call') {
        if (!budget.spend(live.size)) return false;
        for (const merged of live) merged.livesAcrossCall = true;
      }
      for (const merged of setsOf(args)) live.add(merged);
    }
    const isEntry = block === procedure.blocks[0];
    if (isEntry && !assign(setsOf(convention.inboxOf(procedure).parameters))) return false;
  }
  return true;
}

import { Allowance, blocksInLoops } from '../ir/flow.ts';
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
interface Family {
  /** The one that gives the cell its name. */
  head: Variable;
  readonly members: Variable[];
  readonly conflicts: Set<Family>;
  livesAcrossCall: boolean;
}

type Families = ReadonlyMap<Operand | undefined, Family>;

/** Gives both sides of a copy one cell wherever they never hold different values that matter. */
export function coalesce(procedure: Procedure, convention: Convention): void {
  const copies = copiesIn(procedure, convention);
  const families = new Map<Operand | undefined, Family>();
  for (const head of copies.flat())
    families.set(head, { head, members: [head], conflicts: new Set(), livesAcrossCall: false });
  if (copies.length === 0 || !findConflicts(procedure, convention, families)) return;

  const { owners } = convention;
  const isForeign = ({ head }: Family): boolean =>
    owners.has(head) && owners.get(head) !== procedure;
  // A parameter or a result must keep its cell, and a name is better than none.
  const isFixed = ({ head }: Family): boolean => owners.has(head);
  const rank = (family: Family): number => (isFixed(family) ? 2 : family.head.name ? 1 : 0);
  for (const pair of copies) {
    const [large, small] = pair
      .flatMap((variable) => families.get(variable) ?? [])
      .sort((a, b) => b.members.length - a.members.length);
    if (large === small || large.conflicts.has(small) || (isFixed(large) && isFixed(small)))
      continue;
    const livesAcrossCall = large.livesAcrossCall || small.livesAcrossCall;
    if (livesAcrossCall && (isForeign(large) || isForeign(small))) continue;

    large.head.entity = small.head.entity = undefined;
    if (rank(small) > rank(large)) large.head = small.head;
    large.livesAcrossCall = livesAcrossCall;
    for (const member of small.members) {
      large.members.push(member);
      families.set(member, large);
    }
    for (const other of small.conflicts) setConflict(large, other);
  }
  renameToHeads(procedure, families);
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

function renameToHeads(procedure: Procedure, families: Families): void {
  const rename = <Kind extends Operand | undefined>(operand: Kind): Kind | Variable =>
    families.get(operand)?.head ?? operand;
  for (const block of procedure.blocks) {
    block.exit.args = block.exit.args.map(rename);
    block.instructions = block.instructions.filter((instruction) => {
      renameIn(instruction, rename);
      return instruction.op !== 'copy' || !isSame(instruction.to, instruction.args[0]);
    });
  }
}

function setConflict(a: Family, b: Family): void {
  a.conflicts.add(b);
  b.conflicts.add(a);
}

/** Returns false if it gave up. */
function findConflicts(procedure: Procedure, convention: Convention, families: Families): boolean {
  const allowance = new Allowance(procedure);
  const liveness = new Liveness(procedure);
  const familiesOf = (operands: readonly Operand[]): Family[] =>
    operands.flatMap((operand) => families.get(operand) ?? []);
  for (const block of procedure.blocks) {
    const liveAtExit = [...liveness.beforeExit(block)];
    if (!allowance.spend(liveAtExit.length)) return false;
    const live = new Set(familiesOf(liveAtExit));
    const assign = (assigned: readonly Family[], source?: Family): boolean => {
      for (const family of assigned) live.add(family);
      for (const family of assigned) {
        if (!allowance.spend(live.size)) return false;
        for (const other of live)
          if (other !== source && other !== family) setConflict(family, other);
      }
      for (const family of assigned) live.delete(family);
      return true;
    };
    for (const instruction of block.instructions.toReversed()) {
      const { op, args } = instruction;
      const source = op === 'copy' ? families.get(args[0]) : undefined;
      if (!assign(familiesOf(variablesSetBy(instruction)), source)) return false;
      if (op === 'call') {
        if (!allowance.spend(live.size)) return false;
        for (const family of live) family.livesAcrossCall = true;
      }
      for (const family of familiesOf(args)) live.add(family);
    }
    const isEntry = block === procedure.blocks[0];
    if (isEntry && !assign(familiesOf(convention.inboxOf(procedure).parameters))) return false;
  }
  return true;
}

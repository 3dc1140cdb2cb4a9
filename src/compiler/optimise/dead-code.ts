import {
  append,
  hasEffects,
  instructionsOf,
  OTHER_HALF,
  variablesSetBy,
  type Block,
  type Instruction,
  type Operand,
  type Procedure,
  type Variable,
} from '../ir/ir.ts';
import { Liveness } from '../ir/liveness.ts';

/** Drops what nothing reads, and writes a result straight to where it is then copied. */
export function removeDeadCode(procedure: Procedure): void {
  const useful = usefulVariables(procedure);
  const liveness = new Liveness(procedure);
  for (const block of procedure.blocks) {
    sweep(
      block,
      (variable) => useful.has(variable),
      (variable) => liveness.isLiveOut(block, variable),
    );
  }
}

/** Those that an effect depends on. A counter that only feeds itself is live, and yet not useful. */
function usefulVariables(procedure: Procedure): Set<Operand> {
  const useful = new Set(procedure.blocks.flatMap(({ exit }) => exit.args));
  const assignments = new Map<Operand, Instruction[]>();
  for (const instruction of instructionsOf(procedure)) {
    if (hasEffects(instruction) || instruction.to?.kind === 'cell') {
      for (const operand of instruction.args) useful.add(operand);
    } else
      for (const variable of variablesSetBy(instruction))
        append(assignments, variable, instruction);
  }
  for (const operand of useful) {
    for (const { args } of assignments.get(operand) ?? [])
      for (const source of args) useful.add(source);
  }
  return useful;
}

function sweep(
  block: Block,
  isUseful: (variable: Variable) => boolean,
  isLiveOut: (variable: Variable) => boolean,
): void {
  const live = new Map<Operand, boolean>(block.exit.args.map((operand) => [operand, true]));
  const isDead = (operand: Operand | undefined): operand is Variable =>
    operand?.kind === 'variable' &&
    !(isUseful(operand) && (live.get(operand) ?? isLiveOut(operand)));
  const kept: Instruction[] = [];
  for (let at = block.instructions.length - 1; at >= 0; at--) {
    const instruction = block.instructions[at];
    for (const variable of variablesSetBy(instruction))
      if (isDead(variable)) variable.entity = undefined;
    instruction.more &&= instruction.more.map((result) => (isDead(result) ? undefined : result));
    if (isDead(instruction.also)) instruction.also = undefined;
    if (isDead(instruction.to)) {
      const { op, also } = instruction;
      instruction.to = also;
      instruction.also = undefined;
      if (also) instruction.op = OTHER_HALF[op] ?? op;
      else if (!hasEffects(instruction)) continue;
    }
    const [source] = instruction.args;
    const before = at > 0 ? block.instructions[at - 1] : undefined;
    if (
      instruction.op === 'copy' &&
      before?.to === source &&
      isDead(source) &&
      !variablesSetBy(before).some((result) => result !== source && result === instruction.to)
    ) {
      source.entity = undefined;
      before.to = instruction.to;
      continue;
    }
    for (const variable of variablesSetBy(instruction)) live.set(variable, false);
    for (const operand of instruction.args) live.set(operand, true);
    kept.push(instruction);
  }
  block.instructions = kept.reverse();
}

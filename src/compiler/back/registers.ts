import type { Operand, Procedure, Variable } from '../ir/ir.ts';
import { REGISTERS } from '../ir/registers.ts';
import type { Convention } from './convention.ts';

/** Puts the convention's own variables in place of the storage that stands for them. */
export function bindRegisters(procedure: Procedure, convention: Convention): void {
  // Only a procedure that is never inlined has a link of its own to speak of.
  if (procedure.labelled.size === 0) return;
  const variables = [convention.linkOf(procedure), convention.stack, convention.result];
  const bind = <Kind extends Operand | undefined>(operand: Kind): Kind | Variable =>
    (operand?.kind === 'cell' && variables[REGISTERS.indexOf(operand.storage.name)]) || operand;
  for (const { instructions } of procedure.blocks) {
    for (const instruction of instructions) {
      instruction.to = bind(instruction.to);
      instruction.args = instruction.args.map(bind);
    }
  }
}

// setjmp and longjmp are written in C, in stdlib/c/setjmp.c, where three globals stand for variables
// of the calling convention. Until the code is written they are memory like any other.
import type { Operand, Procedure, Variable } from '../ir/ir.ts';
import type { Convention } from './convention.ts';

/** The address to which the running function will return. */
export const LINK_REGISTER = '__link_register';
export const REGISTERS: readonly string[] = [
  LINK_REGISTER,
  '__stack_register',
  '__result_register',
];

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

import type { CallGraph } from '../ir/call-graph.ts';
import {
  append,
  asConstant,
  type Cell,
  type Constant,
  calleeOf,
  constant,
  copy,
  instructionsOf,
  isSame,
  newVariable,
  resultsOf,
  type Instruction,
  type Operand,
  type Procedure,
  type Storage,
} from '../ir/ir.ts';

/** A global that nothing can change is its initial value. */
export function foldUnchangingGlobals({ procedures }: CallGraph): void {
  const written = new Set<Storage>();
  for (const { op, to, args } of procedures.flatMap(instructionsOf)) {
    if (to?.kind === 'cell' && !(op === 'copy' && isSame(args[0], initialValueOf(to))))
      written.add(to.storage);
  }
  const fold = (operand: Operand): Operand => {
    const mayChange =
      operand.kind !== 'cell' || operand.storage.addressTaken || written.has(operand.storage);
    return mayChange ? operand : (initialValueOf(operand) ?? operand);
  };
  for (const { instructions, exit } of procedures.flatMap(({ blocks }) => blocks)) {
    for (const user of [...instructions, exit]) user.args = user.args.map(fold);
  }
}

/** The runtime keeps state for functions that may not be linked. A program's own globals stay, to be looked at. */
export function dropUnreadLibraryState({ procedures }: CallGraph): void {
  const read = new Set<Storage>();
  for (const { instructions, exit } of procedures.flatMap(({ blocks }) => blocks)) {
    for (const { args } of [...instructions, exit])
      for (const operand of args) if (operand.kind === 'cell') read.add(operand.storage);
  }
  for (const instruction of procedures.flatMap(instructionsOf)) {
    const storage = instruction.to?.kind === 'cell' ? instruction.to.storage : undefined;
    if (storage?.entity?.inLibrary && !storage.addressTaken && !read.has(storage))
      instruction.to = newVariable();
  }
}

function initialValueOf({ storage, offset }: Cell): Constant | undefined {
  const word = storage.initial.get(offset);
  return word ? asConstant(word) : constant(0);
}

/** Where every call is known, drops a result that none uses, and an argument on which all agree. */
export function trimSignatures({ procedures, addressTaken }: CallGraph): void {
  const callsTo = new Map<Procedure | undefined, Instruction[]>();
  for (const instruction of procedures.flatMap(instructionsOf)) {
    if (instruction.op === 'call') append(callsTo, calleeOf(instruction), instruction);
  }
  for (const [procedure, calls] of callsTo) {
    if (!procedure || addressTaken.has(procedure)) continue;
    if (calls.every((call) => !resultsOf(call).some(Boolean))) {
      for (const { exit } of procedure.blocks) if (exit.op === 'return') exit.args = [];
    }
    const [entry] = procedure.blocks;
    const fixed: Instruction[] = [];
    const varies = procedure.parameters.map((parameter, index) => {
      const value = calls[0].args.at(index + 1);
      if (value?.kind !== 'constant' || !calls.every(({ args }) => isSame(args[index + 1], value)))
        return true;
      fixed.push(copy(parameter, value, entry.exit.at));
      return false;
    });
    entry.instructions = fixed.concat(entry.instructions);
    procedure.parameters = procedure.parameters.filter((_, index) => varies[index]);
    for (const call of calls)
      call.args = call.args.filter((_, index) => index === 0 || varies[index - 1]);
  }
}

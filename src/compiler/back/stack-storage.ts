import {
  constant,
  copy,
  newStorage,
  newVariable,
  variablesSetBy,
  type Cell,
  type Instruction,
  type Location,
  type Operand,
  type Procedure,
  type Variable,
} from '../ir/ir.ts';
import type { Frame } from './convention.ts';

/** Gives storage to every variable but the temporaries that are used up before the next call. */
export function moveVariablesToStorage(procedure: Procedure): void {
  const cells = new Map<Operand | undefined, Cell>();
  const move = (variable: Variable): void => {
    if (cells.has(variable)) return;
    const storage = newStorage(variable.name ?? 'value', 1, {
      entity: variable.entity,
      owner: procedure,
    });
    procedure.storage.push(storage);
    cells.set(variable, { kind: 'cell', storage, offset: 0 });
  };
  for (const { instructions, exit } of procedure.blocks) {
    let recent = new Set<Variable>();
    const read = (operand: Operand): void => {
      if (operand.kind === 'variable' && (!recent.has(operand) || operand.name)) move(operand);
    };
    for (const instruction of instructions) {
      instruction.args.forEach(read);
      if (instruction.op === 'call') recent = new Set();
      for (const variable of variablesSetBy(instruction)) recent.add(variable);
    }
    exit.args.forEach(read);
  }

  const spill = (variable: Variable | undefined, at: Location | undefined): Instruction[] => {
    const cell = cells.get(variable);
    return variable && cell ? [copy(cell, variable, at)] : [];
  };
  const rename = <Kind extends Operand | undefined>(operand: Kind): Kind | Cell =>
    cells.get(operand) ?? operand;
  for (const block of procedure.blocks) {
    block.exit.args = block.exit.args.map(rename);
    block.instructions = block.instructions.flatMap((instruction) => [
      { ...instruction, to: rename(instruction.to), args: instruction.args.map(rename) },
      ...[instruction.also, ...(instruction.more ?? [])].flatMap((result) =>
        spill(result, instruction.at),
      ),
    ]);
  }
  const [entry] = procedure.blocks;
  const { at } = entry.instructions.at(0) ?? entry.exit;
  entry.instructions = procedure.parameters
    .flatMap((parameter) => spill(parameter, at))
    .concat(entry.instructions);
}

/** Rewrites each use of a recursive procedure's storage to go through the stack pointer. */
export function moveStorageToFrame(procedure: Procedure, frame: Frame, stack: Variable): void {
  if (procedure.storage.length === 0) return;
  for (const storage of procedure.storage) frame.offsetOf(storage);

  /** The offset in the frame that a cell or an address stands for. */
  const offsetIn = (operand: Operand | undefined): Operand | undefined => {
    if (operand?.kind === 'cell' && operand.storage.owner === procedure) {
      return constant(frame.offsetOf(operand.storage) + operand.offset);
    }
    if (
      operand?.kind !== 'constant' ||
      operand.base?.kind !== 'storage' ||
      operand.base.owner !== procedure
    )
      return undefined;
    return constant(BigInt(frame.offsetOf(operand.base)) + operand.value);
  };

  for (const block of procedure.blocks) {
    const code: Instruction[] = [];
    const compute = (
      op: Instruction['op'],
      args: Operand[],
      at: Location | undefined,
    ): Variable => {
      const to = newVariable();
      code.push({ op, to, args, at });
      return to;
    };
    const read = (operand: Operand, at: Location | undefined): Operand => {
      const offset = offsetIn(operand);
      return offset
        ? compute(operand.kind === 'cell' ? 'load' : 'add', [stack, offset], at)
        : operand;
    };
    for (const instruction of block.instructions) {
      const { op, to, args, at } = instruction;
      const element = ['load', 'store', 'addat', 'subat'].includes(op)
        ? offsetIn(args[1])
        : undefined;
      if (element) args.splice(0, 2, compute('add', [read(args[0], at), stack], at), element);
      instruction.args = args.map((operand) => read(operand, at));
      const offset = offsetIn(to);
      if (!offset || op !== 'copy') code.push(instruction);
      if (!offset) continue;
      const value = op === 'copy' ? instruction.args[0] : (instruction.to = newVariable());
      code.push({ op: 'store', to: undefined, args: [stack, offset, value], at });
    }
    block.exit.args = block.exit.args.map((operand) => read(operand, block.exit.at));
    block.instructions = code;
  }
}

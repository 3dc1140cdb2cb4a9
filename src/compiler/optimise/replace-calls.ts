import {
  calleeOf,
  constant,
  copy,
  copyAll,
  jumpTo,
  newBlock,
  newVariable,
  renameIn,
  resultsOf,
  type Block,
  type Instruction,
  type Location,
  type Operand,
  type Procedure,
  type Variable,
} from '../ir/ir.ts';

/** `choose` gives the code to put in place of a direct call, if any. */
export function replaceCalls(
  caller: Procedure,
  choose: (callee: Procedure, call: Instruction, block: Block) => Procedure | undefined,
): void {
  caller.blocks = caller.blocks.flatMap((block) => {
    const blocks = [block];
    let open = block;
    for (const instruction of block.instructions.splice(0)) {
      const callee = calleeOf(instruction);
      const body = callee && choose(callee, instruction, block);
      if (!body) {
        open.instructions.push(instruction);
        continue;
      }
      const after = newBlock('back', open.exit);
      const copies = copyBody(body, instruction, open, after);
      blocks.push(...copies, (open = after));
    }
    return blocks;
  });
}

/** Storage is not copied: a procedure that cannot recurse is never active twice. */
function copyBody(callee: Procedure, call: Instruction, before: Block, after: Block): Block[] {
  const variables = new Map<Variable, Variable>();
  const own = (variable: Variable): Variable => {
    const copied = variables.get(variable) ?? newVariable(variable.name);
    variables.set(variable, copied);
    return copied;
  };
  const rename = <Kind extends Operand | undefined>(operand: Kind): Kind | Variable =>
    operand?.kind === 'variable' ? own(operand) : operand;
  const locations = new Map<Location, Location>();
  const relocate = (at: Location | undefined): Location | undefined => {
    if (!at) return call.at;
    // The library's code becomes part of the line that called it, where a debugger can stop.
    if (at.function.inLibrary) return relocate(at.inlinedAt);
    const copied = locations.get(at) ?? { ...at, inlinedAt: relocate(at.inlinedAt) };
    locations.set(at, copied);
    return copied;
  };

  const blocks = new Map(callee.blocks.map((block) => [block, newBlock(block.name)]));
  for (const [{ instructions, exit }, block] of blocks) {
    block.instructions = instructions.map((original) => {
      const instruction = { ...original, at: relocate(original.at) };
      renameIn(instruction, rename);
      return instruction;
    });
    const [args, at] = [exit.args.map(rename), relocate(exit.at)];
    if (exit.op === 'return') {
      const wanted = resultsOf(call);
      const results = wanted.map((_, index) => args.at(index) ?? constant(0));
      block.instructions.push(...copyAll(wanted, results, at));
      block.exit = jumpTo(after, at);
    } else
      block.exit = {
        op: exit.op,
        args,
        targets: exit.targets.map((target) => blocks.get(target) ?? target),
        at,
      };
  }
  callee.parameters.forEach((parameter, index) => {
    before.instructions.push(copy(own(parameter), call.args.at(index + 1) ?? constant(0), call.at));
  });
  const copies = [...blocks.values()];
  before.exit = jumpTo(copies[0], call.at);
  return copies;
}

import {
  calleeOf,
  copyAll,
  jumpTo,
  newBlock,
  resultsOf,
  type Block,
  type Procedure,
} from '../ir/ir.ts';

/** Turns a procedure's last call to itself into a jump. Returns whether there was one. */
export function loopTailCalls(procedure: Procedure): boolean {
  // A pointer into this call's storage may be among the arguments.
  if (procedure.storage.length > 0) return false;
  const [entry] = procedure.blocks;
  const top = newBlock('again', entry.exit);
  const endsInTailCall = ({ instructions, exit }: Block): boolean => {
    const call = instructions.at(-1);
    if (!call || exit.op !== 'return' || calleeOf(call) !== procedure) return false;
    const results = resultsOf(call);
    return call.to?.kind !== 'cell' && exit.args.every((value, at) => value === results[at]);
  };
  if (!procedure.blocks.some(endsInTailCall)) return false;

  top.instructions = entry.instructions.splice(0);
  entry.exit = jumpTo(top, (top.instructions.at(0) ?? top.exit).at);
  procedure.blocks.splice(1, 0, top);
  for (const block of procedure.blocks.filter(endsInTailCall)) {
    const [{ args, at }] = block.instructions.splice(-1);
    block.instructions = block.instructions.concat(
      copyAll(procedure.parameters, args.slice(1), at),
    );
    block.exit = jumpTo(top, at);
  }
  return true;
}

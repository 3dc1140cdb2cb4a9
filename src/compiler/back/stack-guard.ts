import { constant, newBlock, type Procedure, type Storage } from '../ir/ir.ts';
import type { Convention } from './convention.ts';

/** A stack of a fixed size, for a program that keeps something else past its data. */
export interface BoundedStack {
  readonly storage: Storage;
  /** Takes no arguments, and never returns. */
  readonly onOverflow: Procedure;
}

/** Makes a procedure with a frame begin by testing that the frame fits. Its calls are lowered already. */
export function guardStack(
  procedure: Procedure,
  convention: Convention,
  { storage, onOverflow }: BoundedStack,
): void {
  const frame = convention.frames.get(procedure);
  if (!frame) return;
  const [body] = procedure.blocks;
  const { at } = body.instructions.at(0) ?? body.exit;
  const overflow = newBlock('overflow');
  overflow.instructions.push({ op: 'call', to: undefined, args: [constant(0, onOverflow)], at });
  const guard = newBlock('guard', {
    op: 'lt',
    args: [convention.stack, constant(storage.size - frame.size, storage)],
    targets: [body, overflow],
    at,
  });
  procedure.blocks = [guard, ...procedure.blocks, overflow];
}

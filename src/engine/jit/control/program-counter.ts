// Many programs for these machines are interpreters: Forth's threaded code, a machine that runs its own
// kind. Such a program has a cell that works as a program counter: it points at memory that does not
// change, and what is read there says where to jump or which cell to use.
import type { Evaluator } from '../ir/evaluate.ts';
import { isNode, type Node, type Word } from '../ir/node.ts';
import { blocksOf, eachNodeOnce, type Trace } from '../ir/trace.ts';
import type { Assumptions } from './assumptions.ts';

/** The slot of such a cell, if the trace uses one. */
export function findProgramCounter(
  { root, exits }: Trace,
  assumptions: Assumptions,
  present: () => Evaluator,
  capacity: number,
): number | undefined {
  const deciding: Word[] = exits.map(({ to }) => to).filter(isNode);
  for (const { guards } of blocksOf(root))
    for (const guard of guards) if (guard.kind === 'bounds') deciding.push(guard.word);
  for (const load of inputsOf(deciding)) {
    if (load.operator !== 'load') continue;
    const [pointer, ...others] = inputsOf([load.a]);
    if (pointer?.operator !== 'cell' || pointer.place < 0 || others.length > 0) continue;
    const index = present().unsigned(load.a);
    if (index < capacity && assumptions.isSteady(load.place + index)) return pointer.place;
  }
  return undefined;
}

/** The loads and the input that the words are computed from. */
function inputsOf(words: readonly Word[]): Node[] {
  const inputs: Node[] = [];
  words.forEach(
    eachNodeOnce((node) => {
      const isInput = ['cell', 'load', 'input'].includes(node.operator);
      if (isInput) inputs.push(node);
      return !isInput;
    }),
  );
  return inputs;
}

import type { Machine } from '../engine/machine.ts';
import { cellOfPc } from '../machines/target.ts';

/**
 * Starts counting the distinct addresses that a run touches, which is SIC-1's second score. A step
 * touches its own cells and those that its address operands name, ports included. The result gives
 * the count so far. This takes the machine's observer, so the run is interpreted.
 */
export function countAddresses(machine: Machine): () => number {
  const { target } = machine;
  const { operands } = target.definition;
  const unsigned = (word: bigint | number): number =>
    Number(BigInt.asUintN(Math.min(target.wordSize, 64), BigInt(word)));
  const memory = Array.from<number | bigint, number>(machine.dump().cells, unsigned);
  const touched = new Set<number>();
  /** What the step under way has overwritten. It may be its own operands. */
  const replaced = new Map<number, number>();

  machine.observe({
    write({ space, cell }, value) {
      if (space !== 'memory') return;
      if (!replaced.has(cell)) replaced.set(cell, memory[cell] ?? 0);
      memory[cell] = unsigned(value);
    },
    step(pc) {
      for (const [index, { role }] of operands.entries()) {
        const cell = cellOfPc(target, pc) + index;
        touched.add(cell);
        if (role === 'address') touched.add(replaced.get(cell) ?? memory[cell] ?? 0);
      }
      replaced.clear();
    },
  });
  return () => touched.size;
}

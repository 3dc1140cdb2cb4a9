import { predecessorsIn, reversePostorder } from './flow.ts';
import { variablesSetBy, type Block, type Operand, type Procedure, type Variable } from './ir.ts';

/** Past this many words of bit sets, every variable that crosses blocks is taken to be live. */
const MAX_WORDS = 1 << 22;

/** Which variables may still be read at the end of each block. */
export class Liveness {
  /** The variables that some block reads before it sets them. Only those need a bit. */
  readonly #variables: Variable[] = [];
  readonly #bits = new Map<Variable, number>();
  readonly #liveOut = new Map<Block, Int32Array>();

  constructor(procedure: Procedure) {
    const order = reversePostorder(procedure).reverse();
    const summaries = new Map(order.map((block) => [block, this.#summarise(block)]));
    const words = (this.#variables.length + 31) >> 5;
    if (words * order.length > MAX_WORDS) return;
    const all = new Int32Array(words * order.length);
    order.forEach((block, at) =>
      this.#liveOut.set(block, all.subarray(at * words, (at + 1) * words)),
    );

    const predecessors = predecessorsIn(procedure);
    const liveIn = new Int32Array(words);
    const pending = new Set(order);
    for (const block of pending) {
      pending.delete(block);
      const { reads, writes } = summaries.get(block) ?? { reads: [], writes: [] };
      liveIn.set(this.#liveOut.get(block) ?? []);
      for (const variable of writes) {
        const bit = this.#bits.get(variable);
        if (bit !== undefined) liveIn[bit >> 5] &= ~(1 << bit);
      }
      for (const bit of reads) liveIn[bit >> 5] |= 1 << bit;
      for (const predecessor of predecessors(block)) {
        const out = this.#liveOut.get(predecessor);
        for (let word = 0; out && word < words; word++) {
          if ((liveIn[word] & ~out[word]) !== 0) pending.add(predecessor);
          out[word] |= liveIn[word];
        }
      }
    }
  }

  #summarise({ instructions, exit }: Block): {
    reads: number[];
    writes: Iterable<Variable>;
  } {
    const reads: number[] = [];
    const writes = new Set<Variable>();
    const read = (operand: Operand): void => {
      if (operand.kind !== 'variable' || writes.has(operand)) return;
      const bit = this.#bits.get(operand) ?? this.#variables.push(operand) - 1;
      this.#bits.set(operand, bit);
      reads.push(bit);
    };
    for (const instruction of instructions) {
      instruction.args.forEach(read);
      for (const variable of variablesSetBy(instruction)) writes.add(variable);
    }
    exit.args.forEach(read);
    return { reads, writes };
  }

  /** Whether its value ever passes from one block to another. */
  crossesBlocks(variable: Variable): boolean {
    return this.#bits.has(variable);
  }

  isLiveOut(block: Block, variable: Variable): boolean {
    const bit = this.#bits.get(variable);
    return bit !== undefined && ((this.#liveOut.get(block)?.[bit >> 5] ?? -1) & (1 << bit)) !== 0;
  }

  /** What is live just before the block's exit. */
  beforeExit(block: Block): Set<Variable> {
    const words = this.#liveOut.get(block);
    const live = new Set(words ? [] : this.#variables);
    words?.forEach((word, at) => {
      for (; word !== 0; word &= word - 1)
        live.add(this.#variables[32 * at + 31 - Math.clz32(word & -word)]);
    });
    for (const operand of block.exit.args) if (operand.kind === 'variable') live.add(operand);
    return live;
  }
}

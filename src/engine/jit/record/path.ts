import type { Value } from '../ir/algebra.ts';
import type { Bit, Facts } from '../ir/logic.ts';
import type { Guard, OrderedStore } from '../ir/trace.ts';

/** One way through a trace so far. It holds only what it adds to the path that it forked from. */
export class Path implements Facts {
  readonly parent: Path | undefined;
  /** The next instruction, and the one before it. */
  pc: number;
  from: number;
  /** What has been written to slots by name. */
  cells = new Map<number, Value>();
  /** The values of bits. Under negative keys, the marks that computed addresses have been checked for. */
  readonly facts = new Map<number, number>();
  readonly guards: Guard[] = [];
  /** These two are replaced, never changed, so that paths can share them. */
  orderedStores: readonly OrderedStore<Value>[] = [];
  outputs: readonly Value[] = [];
  inputs = 0;
  /** It may be merged with another path, so it can have no guards and no I/O. */
  isTentative = false;
  hasFacts = false;

  constructor(pc: number, parent?: Path) {
    this.parent = parent;
    this.pc = pc;
    this.from = parent?.from ?? pc;
    if (!parent) return;
    this.orderedStores = parent.orderedStores;
    this.outputs = parent.outputs;
    this.inputs = parent.inputs;
    this.hasFacts = parent.hasFacts;
  }

  /** A path that goes on from here with the bit being 1. */
  child(bit: Bit): Path {
    const child = new Path(this.pc, this);
    child.learn(bit);
    return child;
  }

  written(slot: number): Value | undefined {
    return this.cells.get(slot) ?? this.parent?.written(slot);
  }

  /** How many stores an exit from here could need. */
  get storeCount(): number {
    return this.cells.size + (this.parent?.storeCount ?? this.orderedStores.length);
  }

  factAbout(key: number): number | undefined {
    return this.facts.get(key) ?? this.parent?.factAbout(key);
  }

  /** From here on, the bit is 1. */
  learn(bit: Bit): void {
    this.hasFacts = true;
    this.facts.set(bit & ~1, ~bit & 1);
  }

  learnAllFrom(other: Path): void {
    other.facts.forEach((value, bit) => this.learn(bit ^ value ^ 1));
  }
}

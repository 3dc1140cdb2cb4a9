import type { Constant, Operand, Place, Variable } from '../ir/ir.ts';

/** One value that the program computes. Places with the same `ValueNumber` hold the same word. */
export interface ValueNumber {
  readonly id: number;
  readonly constant?: Constant;
  /** Set when it is another value plus a constant. */
  readonly sum?: { readonly root: ValueNumber; readonly offset: Constant };
  /** Places that have held it, oldest first. They may not hold it still. */
  holders: Place[];
}

/**
 * Facts about memory are filed under the epoch in which they were learnt, so starting a new epoch
 * forgets them all at once. Each of these starts at least as often as the one before.
 */
export interface Epochs {
  /** For cells that no pointer reaches: a call or a join starts a new one. */
  readonly call: number;
  /** For the other cells: so does a store. */
  readonly store: number;
  /** For what pointers point to: so does a write to one of those cells. */
  readonly write: number;
}

const MAX_HOLDERS = 4;

/** What is known at one point of a walk down the dominator tree, with a way back up. */
export class ValueTable {
  epochs: Epochs = { call: 0, store: 0, write: 0 };
  readonly #facts = new Map<Variable | string, ValueNumber | undefined>();
  readonly #undo: [Variable | string, ValueNumber | undefined][] = [];
  readonly #constants = new Map<string, ValueNumber>();
  readonly #ids = new Map<object, number>();
  #count = 0;

  mark(): number {
    return this.#undo.length;
  }

  rewind(mark: number): void {
    for (const [key, known] of this.#undo.splice(mark).reverse()) this.#facts.set(key, known);
  }

  recall(key: Variable | string): ValueNumber | undefined {
    return this.#facts.get(key);
  }

  /** With no value, forgets. */
  learn(key: Variable | string, known: ValueNumber | undefined): void {
    this.#undo.push([key, this.#facts.get(key)]);
    this.#facts.set(key, known);
  }

  newEpoch(level: keyof Epochs): void {
    const now = ++this.#count;
    const { call, store } = this.epochs;
    this.epochs = {
      call: level === 'call' ? now : call,
      store: level === 'write' ? store : now,
      write: now,
    };
  }

  fresh(sum?: ValueNumber['sum']): ValueNumber {
    return { id: ++this.#count, sum, holders: [] };
  }

  of(operand: Operand): ValueNumber {
    if (operand.kind === 'constant') {
      const key = `${operand.value} ${operand.base ? this.#idOf(operand.base) : ''}`;
      const known = this.#constants.get(key) ?? {
        id: ++this.#count,
        constant: operand,
        holders: [],
      };
      this.#constants.set(key, known);
      return known;
    }
    return this.recall(this.#keyOf(operand)) ?? this.hold(operand, this.fresh());
  }

  /** Whether a place is already known to hold a value. */
  holds(place: Place, known: ValueNumber): boolean {
    return this.recall(this.#keyOf(place)) === known;
  }

  write(place: Place, known: ValueNumber): void {
    if (place.kind === 'cell' && place.storage.addressTaken) this.newEpoch('write');
    this.hold(place, known);
  }

  /** The cheapest way to read a value now, if there is one. */
  operandFor(known: ValueNumber): Operand | undefined {
    return known.constant ?? known.holders.find((place) => this.holds(place, known));
  }

  /** Notes what a place holds, without a write. */
  hold(place: Place, known: ValueNumber): ValueNumber {
    // A local in memory may end up on the stack, where reading it is dear.
    if (!known.constant && (place.kind === 'variable' || !place.storage.owner)) {
      if (known.holders.length >= MAX_HOLDERS)
        known.holders = known.holders.filter((holder) => this.holds(holder, known));
      if (known.holders.length < MAX_HOLDERS) known.holders.push(place);
    }
    this.learn(this.#keyOf(place), known);
    return known;
  }

  #keyOf(place: Place): Variable | string {
    if (place.kind === 'variable') return place;
    const epoch = place.storage.addressTaken ? this.epochs.store : this.epochs.call;
    return `cell ${epoch} ${this.#idOf(place.storage)} ${place.offset}`;
  }

  #idOf(thing: object): number {
    const id = this.#ids.get(thing) ?? this.#ids.size;
    this.#ids.set(thing, id);
    return id;
  }
}

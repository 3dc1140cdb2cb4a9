// Inlines a short subroutine by its net effect.
//
// Large programs repeat themselves: thousands of places call the same adder. Its trace has been worked
// out once, and says no more than `sum = x + y; go to [link]`. A caller puts its own values in place of
// the cells that the trace loads, and so follows a hundred steps for the price of a few nodes. The link
// is among those values, so the return becomes a jump to a known place, and the caller's path goes on.
import type { Footprint } from '../control/footprint.ts';
import type { Algebra, Value } from '../ir/algebra.ts';
import { isNode, type Node, type Word } from '../ir/node.ts';
import type { Block, Exit, Guard, Trace } from '../ir/trace.ts';
import { REFUSAL, type NamedCells } from './named-cells.ts';
import type { Path } from './path.ts';
import type { SymbolicMemory } from './symbolic-memory.ts';

/** A trace of one path and a fixed length, without I/O, that ends in a computed jump. */
export interface Subroutine {
  readonly guards: readonly Guard[];
  readonly steps: number;
  readonly exit: Exit;
  readonly footprint: Footprint;
}

export function asSubroutine({ root }: Trace, footprint: Footprint): Subroutine | undefined {
  const { guards, steps, stepTerms, end }: Block = root;
  if (end.kind === 'fork' || !isNode(end.to) || stepTerms.length > 0) return undefined;
  if (guards.some(({ kind }) => kind === 'input' || kind === 'output')) return undefined;
  return { guards, steps, exit: end, footprint };
}

export class Inliner {
  readonly #algebra: Algebra;
  readonly #named: NamedCells;
  readonly #memory: SymbolicMemory;
  /** The caller's word for each of the subroutine's nodes. */
  readonly #words = new Map<Node, Word>();

  constructor(algebra: Algebra, named: NamedCells, memory: SymbolicMemory) {
    this.#algebra = algebra;
    this.#named = named;
    this.#memory = memory;
  }

  /** Returns where the subroutine goes next, or undefined if one of its guards is sure to fail here. */
  inline(path: Path, { guards, exit }: Subroutine): Word | undefined {
    const stores: [slot: number, value: Word][] = [];
    let orderedStores: Exit['orderedStores'];
    let to: Word;
    this.#words.clear();
    try {
      for (const guard of guards) this.#guard(path, guard);
      exit.stores.forEach((value, slot) => stores.push([slot, this.#word(path, value)]));
      orderedStores = exit.orderedStores.map(({ base, index, value }) => ({
        base,
        index: this.#word(path, index),
        value: this.#word(path, value),
      }));
      to = this.#word(path, exit.to as Node);
      if (!isNode(to) && to < 0) throw REFUSAL;
    } catch (thrown) {
      if (thrown === REFUSAL) return undefined;
      throw thrown;
    }
    for (const [slot, value] of stores) this.#named.put(path, slot, value);
    for (const { base, index, value } of orderedStores) {
      if (isNode(index)) this.#named.storeInOrder(path, base, index, value);
      else this.#named.put(path, base + this.#algebra.integers.unsigned(index), value);
    }
    path.from = exit.from;
    return to;
  }

  #guard(path: Path, guard: Guard): void {
    const algebra = this.#algebra;
    const word = this.#word(path, guard.word);
    if (guard.kind === 'idle')
      this.#named.guard(path, algebra.test('equal', word, guard.value), 'range');
    else if (guard.kind === 'cold' || guard.kind === 'alias' || guard.kind === 'range')
      this.#named.guard(path, algebra.bitOf(word, 0), guard.kind);
    // An address that has turned out constant is no longer a computed one, so the steps are taken singly.
    else if (!isNode(word)) throw REFUSAL;
    else if (guard.kind === 'marks') this.#memory.guardAccess(path, guard.base, word, guard.marks);
  }

  #word(path: Path, word: Word): Word {
    if (!isNode(word)) return word;
    let own = this.#words.get(word);
    if (own === undefined)
      this.#words.set(word, (own = this.#algebra.toWord(this.#rebuild(path, word))));
    return own;
  }

  #rebuild(path: Path, node: Node): Value {
    const { graph } = this.#algebra;
    const { operator, place } = node;
    if (operator === 'cell') return this.#named.readAsStored(path, place);
    const a = this.#word(path, node.a);
    const b = this.#word(path, node.b);
    switch (operator) {
      case 'load':
        return this.#memory.loadGuarded(path, place, a);
      case 'sum':
        return node.terms.reduce(
          (sum, term) => graph.add(sum, this.#word(path, term.node), term.factor),
          a,
        );
      case 'and':
      case 'or':
      case 'xor':
        return graph.bitwise(operator, a, b);
      case 'shiftLeft':
      case 'shiftRight':
        return graph.shift(operator, a, b);
      case 'select':
        return graph.select(a, b, this.#word(path, node.c));
      case 'input':
      case 'popcount':
        throw REFUSAL;
      default:
        return graph.test(operator, a, b);
    }
  }
}

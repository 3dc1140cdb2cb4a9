// Works a trace's words out without compiled code. It is slow, and is used only to learn which guard fails.
import type { Constant, Integers } from './integers.ts';
import { isNode, type Node, type Word } from './node.ts';

export interface World {
  /** It gives 0 for a slot that does not exist. */
  slot(slot: number): Constant;
  input(ahead: number): Constant;
}

export class Evaluator {
  readonly #integers: Integers;
  readonly #world: World;
  readonly #values = new Map<Node, Constant>();

  constructor(integers: Integers, world: World) {
    this.#integers = integers;
    this.#world = world;
  }

  valueOf(word: Word): Constant {
    if (!isNode(word)) return word;
    let value = this.#values.get(word);
    if (value === undefined) this.#values.set(word, (value = this.#compute(word)));
    return value;
  }

  unsigned(word: Word): number {
    return this.#integers.unsigned(this.valueOf(word));
  }

  #compute({ operator, a, b, c, place, terms }: Node): Constant {
    const integers = this.#integers;
    switch (operator) {
      case 'cell':
        return this.#world.slot(place);
      case 'load':
        return this.#world.slot(place + this.unsigned(a));
      case 'input':
        return this.#world.input(place);
      case 'sum':
        return terms.reduce(
          (sum, { node, factor }) =>
            integers.add(sum, integers.multiply(this.valueOf(node), factor)),
          a as Constant,
        );
      case 'and':
      case 'or':
      case 'xor':
        return integers[operator](this.valueOf(a), this.valueOf(b));
      case 'shiftLeft':
      case 'shiftRight':
        return integers[operator](this.valueOf(a), this.unsigned(b) % integers.size);
      case 'select':
        return this.valueOf(this.valueOf(a) ? b : c);
      case 'popcount': {
        const digits = BigInt.asUintN(integers.size, BigInt(this.valueOf(a))).toString(2);
        return integers.of(digits.replaceAll('0', '').length);
      }
      default:
        return integers.of(Number(integers.holds(operator, this.valueOf(a), this.valueOf(b))));
    }
  }
}

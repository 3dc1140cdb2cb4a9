import type { Operand, Place } from '../../ir/ir.ts';
import {
  isCondition,
  operandsOf,
  test,
  type Condition,
  type Value,
  type Words,
} from './conditions.ts';
import type { Emitter } from './emitter.ts';

/** How many entries at the top may still name a local. It keeps each write to a local quick. */
const WINDOW = 16;

/**
 * WebAssembly's operand stack, which exists only while translating. An entry may name a local
 * instead of copying it, and may be a comparison that is yet to be made. Either is settled into
 * variables of its own before the local changes.
 */
export class OperandStack {
  readonly #code: Emitter;
  readonly #entries: Value[] = [];
  /** The entries below this height are settled. */
  #settled = 0;

  constructor(code: Emitter) {
    this.#code = code;
  }

  get height(): number {
    return this.#entries.length;
  }

  push(value: Value): void {
    this.#entries.push(value);
    this.#settleBelow(this.height - WINDOW);
  }

  /** An entry as it stands, counting from the top. */
  peek(depth = 0): Value {
    return this.#entries[this.height - 1 - depth];
  }

  popValue(): Value {
    const value = this.peek();
    this.truncate(this.height - 1);
    return value;
  }

  pop(): Words {
    return this.#code.wordsOf(this.popValue());
  }

  popCondition(): Condition {
    const value = this.popValue();
    return isCondition(value) ? value : test(value[0], 'ne', 0);
  }

  /** The words of the top `count` entries, deepest first. They stay on the stack. */
  top(count: number): Operand[] {
    const words: Operand[] = [];
    for (let at = this.height - count; at < this.height; at++)
      words.push(...(this.#entries[at] = this.#code.wordsOf(this.#entries[at])));
    return words;
  }

  /** The same, and they leave it. */
  take(count: number): Operand[] {
    const words = this.top(count);
    this.truncate(this.height - count);
    return words;
  }

  truncate(height: number): void {
    this.#entries.length = height;
    this.#settled = Math.min(this.#settled, height);
  }

  /** To call before the places change. */
  release(places: readonly Place[]): void {
    for (let at = this.#settled; at < this.height; at++) {
      const operands = operandsOf(this.#entries[at]);
      if (places.some((place) => operands.includes(place))) this.#settle(at);
    }
  }

  /** To call before a block, since what is settled inside it would be settled on only some paths. */
  settleAll(): void {
    this.#settleBelow(this.height);
  }

  #settleBelow(height: number): void {
    for (; this.#settled < height; this.#settled++) this.#settle(this.#settled);
  }

  #settle(at: number): void {
    const value = this.#entries[at];
    const namesLocal = operandsOf(value).some((word) => word.kind === 'variable' && word.name);
    if (isCondition(value)) this.#entries[at] = this.#code.wordsOf(value);
    else if (namesLocal) this.#entries[at] = this.#code.snapshot(value);
  }
}

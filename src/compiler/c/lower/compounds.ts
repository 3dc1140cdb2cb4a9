// Values of several words. A number or a small struct is a list of operands. A large struct stays in
// memory, and is copied from there.
import { constant, copyAll, newVariable, type Operand } from '../../ir/ir.ts';
import type { Parts, Value, VariableEntity } from '../check/tree.ts';
import { splitWords } from '../representation.ts';
import { isLargeRecord, sizeOf } from '../types.ts';
import { ExpressionLowering, type Node } from './expressions.ts';
import { advance, placeAt, type Address } from './places.ts';

/** An object with more words than this left out of its initialiser is cleared by a loop. */
const MAX_CLEARED_INLINE = 12;

export abstract class CompoundLowering extends ExpressionLowering {
  /** Calls a function that returns a large struct, which it writes at `result`. */
  protected abstract callInto(node: Node<'call'>, result: Address): void;

  protected words(node: Value): readonly Operand[] {
    const { type } = node;
    const size = sizeOf(type) ?? 1;
    if (isLargeRecord(type)) return this.#readAll(this.source(node), size);
    switch (node.kind) {
      case 'constant':
        return splitWords(node.value, type, this.module.settings.bits).map((word) =>
          constant(word),
        );
      case 'emulated':
        return this.#emulated(node);
      case 'negate':
        return this.emulation.negate(type, this.words(node.operand));
      case 'convert':
        return this.emulation.convert(node.operand.type, node.to, this.words(node.operand));
      default:
        return size === 1 ? [this.value(node)] : this.#severalWords(node, size);
    }
  }

  #severalWords(node: Value, size: number): readonly Operand[] {
    switch (node.kind) {
      case 'sequence':
      case 'statements':
        return this.words(this.lastOf(node)!);
      case 'assign':
        return this.#assignWords(node, true);
      case 'call':
      case 'conditional': {
        const home = Array.from({ length: size }, () => newVariable());
        if (node.kind === 'call') this.call(node, home);
        else this.#chooseInto({ kind: 'direct', home, offset: 0 }, node);
        return home;
      }
      default:
        return this.#readAll(this.address(node), size);
    }
  }

  /** Walks down the left operands and back up, since a long sum is a deep tree. */
  #emulated(root: Node<'emulated'>): readonly Operand[] {
    const spine = [root];
    for (let { left } = root; left.kind === 'emulated'; left = left.left) spine.push(left);
    let result = this.words(spine[spine.length - 1].left);
    for (const { format, operator, right } of spine.reverse()) {
      const left = right.hasEffects ? result.map((word) => this.held(word)) : result;
      result = this.emulation.operate(format, operator, left, this.words(right));
    }
    return result;
  }

  /** Where the value of a large struct is. */
  protected source(node: Value): Address {
    switch (node.kind) {
      case 'sequence':
      case 'statements':
        return this.source(this.lastOf(node)!);
      case 'assign':
        return this.#assignLarge(node);
      case 'call':
      case 'conditional': {
        const address = this.scratch('result', sizeOf(node.type)!);
        this.put(address, node);
        return address;
      }
      default:
        return this.address(node);
    }
  }

  /** Evaluates a value of any type, and writes it at an address that the evaluation cannot move. */
  protected put(address: Address, node: Value): void {
    const size = sizeOf(node.type) ?? 1;
    const place = size === 1 && placeAt(address);
    if (place) this.into(place, node);
    else if (!isLargeRecord(node.type)) this.writeAll(address, this.words(node));
    else if (node.kind === 'call') this.callInto(node, address);
    else if (node.kind === 'conditional') this.#chooseInto(address, node);
    else this.copyLarge(address, this.source(node), size);
  }

  #chooseInto(address: Address, { condition, yes, no }: Node<'conditional'>): void {
    this.choose(
      condition,
      () => this.put(address, yes),
      () => this.put(address, no),
    );
  }

  protected assignCompound(node: Node<'assign'>): void {
    if (isLargeRecord(node.type)) this.#assignLarge(node);
    else this.#assignWords(node, false);
  }

  #assignWords({ target, value }: Node<'assign'>, isUsed: boolean): readonly Operand[] {
    let words = this.words(value);
    if (isUsed || target.hasEffects) words = words.map((word) => this.held(word));
    this.writeAll(this.address(target), words);
    return words;
  }

  #assignLarge({ target, value, type }: Node<'assign'>): Address {
    if (target.kind === 'variable') {
      const address = this.address(target);
      this.put(address, value);
      return address;
    }
    let source = this.source(value);
    if (source.kind === 'indirect') source = { ...source, pointer: this.held(source.pointer) };
    const address = this.address(target);
    this.copyLarge(address, source, sizeOf(type)!);
    return address;
  }

  protected copyLarge(to: Address, from: Address, size: number): void {
    const memcpy = constant(0, this.module.routine('memcpy'));
    this.code.perform('call', [memcpy, this.pointerTo(to), this.pointerTo(from), constant(size)]);
  }

  #readAll(address: Address, size: number): Operand[] {
    return Array.from({ length: size }, (_, at) => this.read(advance(address, at)));
  }

  /** As if all at once, since a word that is written may also be one of the values. */
  protected writeAll(address: Address, words: readonly Operand[]): void {
    if (address.kind === 'direct') {
      const places = words.map((_, at) => placeAt(advance(address, at)));
      for (const { args, to } of copyAll(places, words, undefined))
        this.code.perform('copy', args, to);
      return;
    }
    const pointer = address.pointer.kind === 'cell' ? this.held(address.pointer) : address.pointer;
    const safe = words.map((word, at) => (at > 0 && word.kind === 'cell' ? this.held(word) : word));
    safe.forEach((word, at) => this.write(advance({ ...address, pointer }, at), word));
  }

  protected initialise(entity: VariableEntity, parts: Parts): void {
    const address = this.addressOfVariable(entity);
    const size = sizeOf(entity.type) ?? 1;
    const gaps = gapsIn(parts, size);
    if (gaps.reduce((sum, [start, end]) => sum + end - start, 0) > MAX_CLEARED_INLINE)
      this.code.clear(this.pointerTo(address), size);
    else {
      for (const [start, end] of gaps)
        for (let offset = start; offset < end; offset++)
          this.write(advance(address, offset), constant(0));
    }
    for (const [offset, value] of parts) this.put(advance(address, offset), value);
  }
}

/** The stretches of an object that no part covers. */
function gapsIn(parts: Parts, size: number): [start: number, end: number][] {
  const gaps: [number, number][] = [];
  let reached = 0;
  for (const [offset, { type }] of [...parts].sort(([a], [b]) => a - b)) {
    if (offset > reached) gaps.push([reached, offset]);
    reached = Math.max(reached, offset + (sizeOf(type) ?? 1));
  }
  if (reached < size) gaps.push([reached, size]);
  return gaps;
}

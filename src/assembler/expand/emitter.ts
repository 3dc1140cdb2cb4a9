import { fail } from '../../diagnostics/diagnostic.ts';
import type { Span } from '../../diagnostics/source.ts';
import type { MacroCall } from '../assembly.ts';
import { OPERATORS } from '../integers.ts';
import type { Budget } from '../limits.ts';
import {
  here,
  mentionsHere,
  type Constant,
  type Expression,
  type Items,
  type Name,
  type Padding,
  type Variables,
} from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';
import type { Binder } from './binder.ts';
import { Fragment, Fragments, type Block } from './fragments.ts';
import { alreadyDefined } from './globals.ts';
import type { Linker } from './linker.ts';
import type { Frame } from './scope.ts';
import type { StraightLineBlock } from './templates.ts';
import { Deferred, dependsOnHere, Reference, type Value } from './values.ts';

const COST_OF_FRAGMENT = 16;
const COST_OF_INSTANCE = 8;
const INSTANCE_WORDS_PER_UNIT = 8;

/** Carries out the statements that lay something down or define a name, at the current position. */
export class Emitter {
  readonly fragments = new Fragments();
  /** Where the next statement goes: the block, and its last fragment. */
  block: Block = this.fragments.program;
  fragment: Fragment = this.block[0];

  readonly #sizes: TargetSizes;
  readonly #binder: Binder;
  readonly #linker: Linker;
  readonly #budget: Budget;
  #nextVariable: number;

  constructor(sizes: TargetSizes, binder: Binder, linker: Linker, budget: Budget) {
    this.#sizes = sizes;
    this.#binder = binder;
    this.#linker = linker;
    this.#budget = budget;
    this.#nextVariable = sizes.notation.firstVariable ?? 0;
  }

  /** Within the block. It is only good for comparing. */
  get position(): string {
    return `${this.block.length}+${this.fragment.size}`;
  }

  switchTo(block: Block): void {
    this.block = block;
    this.fragment = block[block.length - 1];
  }

  /** Goes on in a new block of a section. */
  startBlock(section: Block[]): void {
    this.#budget.spend(COST_OF_FRAGMENT);
    const block = [new Fragment()];
    section.push(block);
    this.switchTo(block);
  }

  items({ span, size, items, marks }: Items, frame: Frame): void {
    const { fragment } = this;
    const binder = this.#binder;
    const linker = this.#linker;
    const sizes = this.#sizes;
    const { terms, addends, pieces } = this.fragments;
    const count = items.length;
    this.#budget.spend(count + 2);
    for (let at = 0; at < marks.length; at++) {
      const { name, index } = marks[at];
      const field = size === 'operand' ? index % sizes.operandCount : 0;
      this.label(name, frame, sizes.offsetOf(size, index), field * sizes.packedBits);
    }

    const first = terms.length;
    for (let index = 0; index < count; index++) {
      const item = items[index];
      let term: Value | undefined;
      let addend = 0;
      if (typeof item !== 'object') term = item;
      else if (item.kind === 'operation' && (item.operator === "'" || item.operator === '+')) {
        // Most operands are `label'bit`, and keeping the two apart saves making an object.
        term = binder.bind(item.operands[0], frame);
        const bit = binder.bind(item.operands[1], frame);
        if (typeof bit === 'number') addend = bit;
        else term = new Deferred('+', OPERATORS.get('+'), [term, bit], item.span);
      } else term = binder.bind(item, frame);
      if (typeof term === 'object') linker.use(term);
      terms.push(term);
      addends.push(addend);
    }
    if (count === 0) return;
    pieces.push({ span, call: frame.call, size, fragment, offset: fragment.size, first, count });
    fragment.size += sizes.offsetOf(size, count);
  }

  /** Lays down a straight-line block by a template, if there is one for what its names mean in this frame. */
  instantiate(straightLine: StraightLineBlock, frame: Frame, iterations: number): boolean {
    const { names, marks } = straightLine;
    const words = iterations * straightLine.wordsPerIteration;
    this.#budget.spend(COST_OF_INSTANCE + names.length + words / INSTANCE_WORDS_PER_UNIT);
    const values: Value[] = [];
    for (let at = 0; at < names.length; at++) values.push(this.#binder.bind(names[at], frame));
    const template = straightLine.template(values, iterations);
    if (!template) return false;

    const { fragment } = this;
    for (let at = 0; at < marks.length; at++) this.label(marks[at].name, frame, marks[at].cell);
    for (let at = 0; at < values.length; at++) this.#linker.use(values[at]);
    this.fragments.instances.push({
      template,
      values,
      call: frame.call,
      fragment,
      offset: fragment.size,
    });
    fragment.size += this.#sizes.offsetOf(template.size, words);
    return true;
  }

  /** Lays down library values that are bound already. */
  values(values: readonly Value[], span: Span, call: MacroCall | undefined): void {
    const { fragment } = this;
    const { terms, addends, pieces } = this.fragments;
    const count = values.length;
    pieces.push({
      span,
      call,
      size: 'value',
      fragment,
      offset: fragment.size,
      first: terms.length,
      count,
    });
    fragment.size += this.#sizes.offsetOf('value', count);
    for (const value of values) {
      this.#linker.use(value);
      terms.push(value);
      addends.push(0);
    }
  }

  label(name: Name, frame: Frame, cellsAhead = 0, bit = 0): void {
    const reference = this.#binder.referenceFor(name, frame);
    if (reference.isDefined || reference.pending) {
      const { fragment, offset } = reference;
      if (
        fragment === this.fragment &&
        offset === this.fragment.size + cellsAhead &&
        bit === reference.bit
      )
        return;
      alreadyDefined(name, reference.declaration?.name);
    }
    this.place(reference, cellsAhead, bit);
  }

  place(reference: Reference, cellsAhead = 0, bit = 0): void {
    reference.fragment = this.fragment;
    reference.offset = this.fragment.size + cellsAhead;
    reference.bit = bit;
    this.fragments.labels.push(reference);
  }

  constant(statement: Constant, frame: Frame): void {
    const reference = this.#binder.referenceFor(statement.name, frame);
    if (reference.declaration?.constant !== statement) {
      this.#define(statement.name, reference, this.bindHere(statement.value, frame));
    } else if (frame === this.#binder.globals.programFrame) reference.pending?.();
  }

  variables({ names, span }: Variables, frame: Frame): void {
    const { name: machine, dataCells } = this.#sizes.target.definition;
    if (!dataCells) {
      fail(`${machine} keeps its data in the program's memory, so it has no use for '.var'`, {
        span,
        hint: `write: ${names[0].name}: .word 0`,
      });
    }
    for (const name of names) {
      if (this.#nextVariable >= dataCells)
        fail(`${machine} has only ${dataCells} data cells`, { span: name.span });
      this.#define(name, this.#binder.referenceFor(name, frame), this.#nextVariable++);
    }
  }

  padding({ rule, operands: written, span }: Padding, frame: Frame): void {
    this.#budget.spend(COST_OF_FRAGMENT);
    const operands = written.map((operand) => this.bindHere(operand, frame));
    for (const operand of operands) this.#linker.use(operand);
    const gap = { rule, operands, span, call: frame.call, start: 0, size: 0 };
    this.fragments.gaps.push(gap);
    this.fragment = new Fragment(gap);
    this.block.push(this.fragment);
  }

  /** Takes the room of one instruction, for a call with these arguments that is not expanded. */
  placeholder(args: readonly Value[]): void {
    for (const argument of args) this.#linker.use(argument);
    this.fragment.size += this.#sizes.target.cellsPerInstruction;
  }

  breakpoint(frame: Frame): void {
    this.fragments.breakpoints.push(this.bindHere(here(0), frame));
  }

  /** Binds an expression that lays down no word, so that its `?` counts from this position. */
  bindHere(expression: Expression, frame: Frame): Value {
    const value = this.#binder.bind(expression, frame);
    return mentionsHere(expression) ? this.#anchored(value) : value;
  }

  #anchored(value: Value): Value {
    if (typeof value !== 'object' || !dependsOnHere(value)) return value;
    this.#budget.spend(COST_OF_FRAGMENT);
    if (value.kind === 'deferred') {
      const operands = value.operands.map((operand) => this.#anchored(operand));
      return new Deferred(value.name, value.operator, operands, value.span);
    }
    const anchor = new Reference('?', true);
    anchor.fragment = this.fragment;
    anchor.offset = this.fragment.size;
    if (value.kind === 'here') anchor.bit = value.words * this.#sizes.addressesPerWord;
    return anchor;
  }

  #define(name: Name, reference: Reference, value: Value): void {
    if (reference.isDefined || reference.pending) alreadyDefined(name, reference.declaration?.name);
    reference.value = value;
    if (reference.isUsed) this.#linker.use(value);
  }
}

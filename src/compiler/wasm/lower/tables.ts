// Tables, and calls through them. A reference is a function's index plus one, or 0 for null.
//
// An indirect call goes to a dispatcher, a procedure that chooses among direct calls of the
// functions of the right type. So the call graph stays exact, and only functions that really can
// recurse pay for a stack frame. Most tables never change: those take no memory, and their
// dispatchers branch on the slot itself.
import { fail } from '../../../diagnostics/diagnostic.ts';
import {
  constant,
  newBlock,
  newVariable,
  type Block,
  type Cell,
  type Constant,
  type Operand,
  type Procedure,
} from '../../ir/ir.ts';
import {
  describeType,
  wordsIn,
  type Expression,
  type FunctionType,
  type Instruction,
} from '../binary/module.ts';
import { either, test } from './conditions.ts';
import { newArray, newCell } from './data.ts';
import type { Arm, Emitter } from './emitter.ts';
import { evaluate } from './function.ts';
import type { Instance } from './instance.ts';
import type { OperandStack } from './operand-stack.ts';

/** A table or an element segment in the machine's memory. */
interface References {
  readonly first: Constant;
  readonly size: Cell;
  readonly capacity: number;
}

const OUT_OF_BOUNDS = 'out of bounds table access';
const MAX_TABLE_SIZE = 1_000_000;
/** How far a table can grow, if its own limit allows. */
const MAX_GROWTH = 4096;

export class Tables {
  readonly #instance: Instance;
  /** The reference in each slot of each table, if that is known now and can never change. */
  readonly #fixed: readonly Int32Array[] | undefined;
  readonly #tables = new Map<number, References>();
  readonly #segments = new Map<number, References>();

  constructor(instance: Instance) {
    this.#instance = instance;
    const size = instance.module.tables.reduce((sum, { initial }) => sum + initial, 0);
    if (size > MAX_TABLE_SIZE)
      fail(`${instance.name} has tables of ${size} elements, and the limit is ${MAX_TABLE_SIZE}`);
    this.#fixed = this.#fixedContents();
  }

  initialise(code: Emitter): void {
    if (this.#fixed) return;
    this.#instance.module.elements.forEach(({ active, contents }, index) => {
      const segment = this.#segment(index);
      const evaluated = (expression: Expression): Operand =>
        evaluate(this.#instance, code, expression)[0];
      contents.forEach((element, at) =>
        code.store(constant(at), segment.first, evaluated(element)),
      );
      if (!active) return;
      const range = [evaluated(active.offset), constant(0), constant(contents.length)];
      this.#copy(code, this.#table(active.index), segment, range);
      code.assign([segment.size], [0]);
    });
  }

  translate(code: Emitter, stack: OperandStack, { name, immediates }: Instruction): void {
    const [index, other] = immediates;
    if (name === 'elem.drop') return code.assign([this.#segment(index).size], [0]);
    if (name === 'table.init')
      return this.#copy(code, this.#table(other), this.#segment(index), stack.take(3));
    const table = this.#table(index);
    const { first, size, capacity } = table;
    switch (name) {
      case 'table.get': {
        const [slot] = stack.pop();
        code.trapIf(test(slot, 'geu', size), OUT_OF_BOUNDS);
        return stack.push([code.compute('load', slot, first)]);
      }
      case 'table.set': {
        const [slot, reference] = stack.take(2);
        code.trapIf(test(slot, 'geu', size), OUT_OF_BOUNDS);
        return code.store(slot, first, reference);
      }
      case 'table.size':
        return stack.push(code.snapshot([size]));
      case 'table.grow': {
        const [reference, count] = stack.take(2);
        const [result] = code.snapshot([constant(-1)]);
        code.when(test(count, 'leu', code.compute('sub', capacity, size)), () => {
          code.assign([result], [size]);
          code.update('add', size, count);
          code.routine('__table_fill', [first, size, result, reference, count], 0);
        });
        return stack.push([result]);
      }
      case 'table.fill': {
        const [fits] = code.routine('__table_fill', [first, size, ...stack.take(3)], 1);
        return code.trapIf(test(fits, 'eq', 0), OUT_OF_BOUNDS);
      }
      default:
        return this.#copy(code, table, this.#table(other), stack.take(3));
    }
  }

  /** A dispatcher takes the call's arguments, and then the slot. */
  lowerDispatcher(procedure: Procedure, code: Emitter, table: number, type: FunctionType): void {
    const instance = this.#instance;
    const args = Array.from({ length: wordsIn(...type.parameters) }, () => newVariable('argument'));
    const slot = newVariable('slot');
    procedure.parameters = [...args, slot];

    const wanted = describeType(type);
    const calls = new Map<number, Block>();
    const targetOf = (reference: number): Block => {
      if (reference === 0) return code.trap('uninitialized element');
      if (describeType(instance.module.functions[reference - 1].type) !== wanted)
        return code.trap('indirect call type mismatch');
      const block = calls.get(reference) ?? newBlock('call');
      calls.set(reference, block);
      return block;
    };
    const outside = code.trap('undefined element');
    const fixed = this.#fixed?.[table];
    if (fixed) {
      const arms = Array.from(fixed, (reference, first) => ({
        first,
        target: targetOf(reference),
      }));
      code.switch(slot, [...arms, { first: fixed.length, target: outside }], outside);
    } else {
      const { first, size } = this.#table(table);
      code.jumpIf(either(test(slot, 'lt', 0), test(slot, 'ge', size)), outside);
      const arms = this.#possibleReferences().map((at): Arm => ({
        first: at,
        target: targetOf(at),
      }));
      code.switch(code.compute('load', slot, first), arms, arms[0].target);
    }
    for (const [reference, block] of calls) {
      code.start(block);
      const results = code.call(instance.procedure(reference - 1), args, wordsIn(...type.results));
      code.leave('return', results);
    }
  }

  #copy(code: Emitter, to: References, from: References, range: readonly Operand[]): void {
    const args = [to.first, to.size, from.first, from.size, ...range];
    code.trapIf(test(code.routine('__table_copy', args, 1)[0], 'eq', 0), OUT_OF_BOUNDS);
  }

  #table(index: number): References {
    const { initial, maximum = Infinity } = this.#instance.module.tables[index];
    const table =
      this.#tables.get(index) ??
      newReferences('table', initial, Math.min(maximum, initial + MAX_GROWTH));
    this.#tables.set(index, table);
    return table;
  }

  #segment(index: number): References {
    const { length } = this.#instance.module.elements[index].contents;
    const segment = this.#segments.get(index) ?? newReferences('elements', length, length);
    this.#segments.set(index, segment);
    return segment;
  }

  /** In rising order, from null. Validation lets code refer to no other function. */
  #possibleReferences(): number[] {
    const { elements, declared, globals, exportedFunctions } = this.#instance.module;
    const expressions = [
      ...elements.flatMap(({ contents }) => contents),
      ...declared,
      ...globals.map(({ initial }) => initial),
    ];
    const exported = [...exportedFunctions.values()].map((index) => index + 1);
    const references = new Set([
      0,
      ...exported,
      ...expressions.map((each) => referenceIn(each) ?? 0),
    ]);
    return [...references].sort((a, b) => a - b);
  }

  #fixedContents(): Int32Array[] | undefined {
    const { functions, tables, elements } = this.#instance.module;
    const usesTable = ({ name }: Instruction): boolean => name.startsWith('table.');
    if (functions.some(({ body }) => body.some(usesTable))) return undefined;
    const slots = tables.map(({ initial }) => new Int32Array(initial));
    for (const { active, contents } of elements) {
      if (!active) continue;
      const table = slots[active.index];
      const start = active.offset.length === 2 ? active.offset[0].words?.[0] : undefined;
      const references = contents.flatMap((element) => referenceIn(element) ?? []);
      if (start === undefined || references.length < contents.length) return undefined;
      if (start < 0 || start + contents.length > table.length) return undefined;
      table.set(references, start);
    }
    return slots;
  }
}

function newReferences(name: string, size: number, capacity: number): References {
  const first = constant(0, newArray(name, [], capacity));
  return { first, size: newCell(`${name}_size`, size), capacity };
}

/** Undefined if it takes running to tell. */
function referenceIn([{ name, immediates }]: Expression): number | undefined {
  if (name === 'ref.func') return immediates[0] + 1;
  return name === 'ref.null' ? 0 : undefined;
}

// The instructions on linear memory. runtime.ts says how it is laid out.
import { constant, type Cell, type Operand, type Storage } from '../../ir/ir.ts';
import { PAGE_SIZE, wordsIn, type Instruction, type ValueType } from '../binary/module.ts';
import { either, test, type Words } from './conditions.ts';
import { newArray, newCell, packBytes } from './data.ts';
import type { Emitter } from './emitter.ts';
import { evaluate } from './function.ts';
import type { Instance } from './instance.ts';
import { extendSign, widen } from './integers.ts';
import type { OperandStack } from './operand-stack.ts';

type Width = 8 | 16 | 32;

const ACCESS = /^(\w+)\.(load|store)(8|16|32)?(_s)?/;
const OUT_OF_BOUNDS = 'out of bounds memory access';
/** Starting another copy costs about as much as copying this many words of zeros. */
const MAX_ZEROS_COPIED = 32;

export class LinearMemory {
  readonly #instance: Instance;
  /** Its size in bytes now. */
  readonly #size: Cell;
  readonly #passive = new Map<number, { words: Storage; length: Cell }>();

  constructor(instance: Instance) {
    this.#instance = instance;
    this.#size = newCell('memory_size', (instance.module.memory?.initial ?? 0) * PAGE_SIZE);
    instance.runtime.provided.set('__memory_size', this.#size.storage);
  }

  /**
   * Copies the active segments in. The image holds them packed, and without their long runs of
   * zeros, so it is small wherever they lie: Rust puts its data a megabyte up.
   */
  initialise(code: Emitter): void {
    const isDisjoint = this.#isDisjoint();
    for (const { active, contents } of this.#instance.module.data) {
      if (!active) continue;
      const [start] = evaluate(this.#instance, code, active.offset);
      this.#checkRange(code, start, contents.length);
      const words = packBytes(contents);
      for (const [from, to] of isDisjoint ? runsIn(words) : [[0, words.length]]) {
        const data = constant(0, newArray('data', words.subarray(from, to)));
        const length = Math.min(4 * to, contents.length) - 4 * from;
        code.routine('__unpack', [code.compute('add', start, 4 * from), data, 0, length], 0);
      }
    }
  }

  translate(code: Emitter, stack: OperandStack, { name, immediates: [index] }: Instruction): void {
    const access = ACCESS.exec(name);
    if (access) {
      const [, type, direction, bits, signed] = access;
      const width = bits ? (Number(bits) as Width) : undefined;
      if (direction === 'store') return this.#store(code, stack, width, index);
      const [address] = stack.pop();
      const words = wordsIn(type as ValueType);
      return stack.push(this.#load(code, address, index, words, width, signed !== undefined));
    }
    const bulk = (routine: string, ...more: Operand[]): void => {
      const [fits] = code.routine(routine, [...stack.take(3), ...more], 1);
      code.trapIf(test(fits, 'eq', 0), OUT_OF_BOUNDS);
    };
    switch (name) {
      case 'memory.size':
        return stack.push([code.compute('shru', this.#size, Math.log2(PAGE_SIZE))]);
      case 'memory.grow':
        return stack.push(code.routine('__memory_grow', stack.pop(), 1));
      case 'memory.copy':
        return bulk('__memory_copy');
      case 'memory.fill':
        return bulk('__memory_fill');
      case 'memory.init': {
        const { words, length } = this.#segment(index);
        return bulk('__memory_init', constant(0, words), length);
      }
      default:
        return code.assign([this.#segment(index).length], [0]);
    }
  }

  #load(
    code: Emitter,
    address: Operand,
    offset: number,
    words: number,
    width: Width | undefined,
    isSigned: boolean,
  ): Words {
    const load = (bits: Width, at: number): Words =>
      code.runtime.access(code, `load${bits}`, address, offset + at);
    this.#checkAccess(code, address, offset + (width ? width / 8 : 4 * words));
    if (!width) return words === 1 ? load(32, 0) : [...load(32, 0), ...load(32, 4)];
    let [value] = load(width, 0);
    if (isSigned && width < 32) value = signedValue(code, value, width);
    if (words === 1) return [value];
    return isSigned ? widen(code, value) : [value, constant(0)];
  }

  #store(code: Emitter, stack: OperandStack, width: Width | undefined, offset: number): void {
    const { runtime } = code;
    const [value, [address]] = [stack.pop(), stack.pop()];
    this.#checkAccess(code, address, offset + (width ? width / 8 : 4 * value.length));
    if (width === undefined) {
      value.forEach((word, at) => runtime.access(code, 'store32', address, offset + 4 * at, word));
      return;
    }
    const mustFit = width < 32 && !runtime.hasCheapBits;
    const word = mustFit ? code.compute('and', value[0], 2 ** width - 1) : value[0];
    runtime.access(code, `store${width}`, address, offset, word);
  }

  #checkAccess(code: Emitter, address: Operand, reach: number): void {
    const { boundsChecks, maxMemory } = this.#instance.settings;
    if (boundsChecks || reach > maxMemory) this.#checkRange(code, address, reach);
  }

  /** Traps unless memory has `length` bytes from `start`. */
  #checkRange(code: Emitter, start: Operand, length: number): void {
    if (length > this.#instance.settings.maxMemory) return code.jump(code.trap(OUT_OF_BOUNDS));
    const last = code.compute('sub', this.#size, length);
    code.trapIf(either(test(start, 'lt', 0), test(start, 'gt', last)), OUT_OF_BOUNDS);
  }

  /** Whether no active segment can lie over another, so that each is copied onto zeros. */
  #isDisjoint(): boolean {
    let end = 0;
    return this.#instance.module.data.every(({ active, contents }) => {
      if (!active) return true;
      const start = active.offset.length === 2 ? active.offset[0].words?.[0] : undefined;
      if (start === undefined || start < end) return false;
      end = start + contents.length;
      return true;
    });
  }

  /** Once the program runs, an active segment is as if it had been dropped. */
  #segment(index: number): { words: Storage; length: Cell } {
    const { active, contents } = this.#instance.module.data[index];
    const bytes = active ? new Uint8Array() : contents;
    const segment = this.#passive.get(index) ?? {
      words: newArray('data', packBytes(bytes)),
      length: newCell('data_length', bytes.length),
    };
    this.#passive.set(index, segment);
    return segment;
  }
}

/** A narrow value that was loaded with zeros above it. */
function signedValue(code: Emitter, value: Operand, width: Width): Operand {
  if (code.runtime.hasCheapBits) return extendSign(code, value, width);
  const [signed] = code.snapshot([value]);
  code.when(test(signed, 'ge', 2 ** (width - 1)), () => code.update('sub', signed, 2 ** width));
  return signed;
}

/** The stretches between long runs of zeros; each end is exclusive. */
function runsIn(words: Int32Array): [number, number][] {
  const runs: [number, number][] = [];
  words.forEach((word, at) => {
    if (word === 0) return;
    const last = runs.at(-1);
    if (last && at - last[1] <= MAX_ZEROS_COPIED) last[1] = at + 1;
    else runs.push([at, at + 1]);
  });
  return runs;
}

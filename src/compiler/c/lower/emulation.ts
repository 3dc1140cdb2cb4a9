// The operations on numbers that the machines lack, each of which is a list of words, lowest first.
// What takes a few instructions is done in line, and the rest by the routines of stdlib/c/soft.
import {
  exactLog2,
  isComparison,
  unsigned,
  type Arithmetic,
  type Comparison,
} from '../../arithmetic.ts';
import {
  constant,
  newBlock,
  newVariable,
  numberIn,
  type Block,
  type Operand,
} from '../../ir/ir.ts';
import type { Format, Operator } from '../check/tree.ts';
import { isUnsigned, isWide, type CType } from '../types.ts';
import type { Builder } from './builder.ts';
import type { Module } from './module.ts';

type Words = readonly Operand[];

const ZERO = constant(0);
const ONE = constant(1);

/** Each comparison as `eq` or `lt`, with the operands or the outcomes exchanged. */
const INTEGER_ORDER: Readonly<Record<string, [swap: boolean, negate: boolean]>> = {
  lt: [false, false],
  ge: [false, true],
  gt: [true, false],
  le: [true, true],
};

export class Emulation {
  readonly #module: Module;
  readonly #code: Builder;
  readonly #bits: number;

  constructor(module: Module, code: Builder) {
    this.#module = module;
    this.#code = code;
    this.#bits = module.settings.bits;
  }

  operate(format: Format, operator: Operator, a: Words, b: Words): Words {
    if (isComparison(operator))
      return [this.#code.truth((yes, no) => this.compare(format, operator, a, b, yes, no))];
    return format === 'i64'
      ? this.#integer(operator, a, b)
      : this.#call(`__${format}_${operator}`, [...a, ...b], a.length);
  }

  negate(type: CType, words: Words): Words {
    // Where the sign is the word's own, adding the lowest number flips it.
    if (type.kind === 'float' && type.bits < this.#bits) return this.#call('__f32_neg', words, 1);
    const lowest = constant(-1n << BigInt(this.#bits - 1));
    return words.with(-1, this.#code.compute('add', [words[words.length - 1], lowest]));
  }

  compare(format: Format, operator: Comparison, a: Words, b: Words, yes: Block, no: Block): void {
    if (operator === 'ne') return this.compare(format, 'eq', a, b, no, yes);
    if (format === 'i64') return this.#compareIntegers(operator, a, b, yes, no);
    // A NaN makes `a >= b` differ from `!(a < b)`, so only the operands may be exchanged.
    const isSwapped = operator.startsWith('g');
    const name = `__${format}_${operator.replace('g', 'l')}`;
    const [truth] = this.#call(name, isSwapped ? [...b, ...a] : [...a, ...b], 1);
    this.#code.branch('ne', truth, ZERO, yes, no);
  }

  convert(from: CType, to: CType, words: Words): Words {
    if (from.kind === 'float' || to.kind === 'float') {
      const count = isWide(to) ? 2 : 1;
      return to.kind === 'float'
        ? this.#call(`__${suffixOf(to)}_from_${suffixOf(from)}`, words, count)
        : this.#call(`__${suffixOf(from)}_to_${suffixOf(to)}`, words, count);
    }
    const [low] = words;
    if (!isWide(to)) return [low];
    const isNeverNegative =
      isUnsigned(from) || (from.kind === 'integer' && from.narrow?.isSigned === false);
    return [low, isNeverNegative ? ZERO : this.#signOf(low)];
  }

  /** A routine returns its low word, and leaves any high one in `__high`. */
  #call(name: string, args: Words, count: number): Words {
    const [module, code] = [this.#module, this.#code];
    const low = code.compute('call', [constant(0, module.routine(name)), ...args]);
    return count === 1 ? [low] : [low, code.compute('copy', [module.libraryCell('__high')])];
  }

  /** 0, or -1 for a negative word. */
  #signOf(word: Operand): Operand {
    const sign = this.#code.compute('copy', [ZERO]);
    this.#code.when('lt', word, ZERO, () => this.#code.copy(sign, constant(-1)));
    return sign;
  }

  #compareIntegers(operator: Comparison, a: Words, b: Words, yes: Block, no: Block): void {
    const code = this.#code;
    const [swap, negate] = INTEGER_ORDER[operator.slice(0, 2)] ?? [];
    if (swap) [a, b] = [b, a];
    if (negate) [yes, no] = [no, yes];
    const less = operator.endsWith('u') ? 'ltu' : 'lt';
    if (operator !== 'eq' && numberIn(b[0]) === 0n) return code.branch(less, a[1], b[1], yes, no);
    const tied = newBlock('low');
    const differ = operator === 'eq' ? no : newBlock('high');
    code.branch('eq', a[1], b[1], tied, differ);
    code.start(tied);
    code.branch(operator === 'eq' ? 'eq' : 'ltu', a[0], b[0], yes, no);
    if (operator === 'eq') return;
    code.start(differ);
    code.branch(less, a[1], b[1], yes, no);
  }

  #integer(operator: Arithmetic, a: Words, b: Words): Words {
    const code = this.#code;
    const power = this.#powerIn(b);
    switch (operator) {
      case 'add':
      case 'sub':
        return this.#sum(operator, a, b);
      case 'and':
      case 'or':
      case 'xor':
        return a.map((word, at) => code.compute(operator, [word, b[at]]));
      case 'shl':
      case 'shr':
      case 'shru':
        return this.#shift(operator, a, b[0]);
      case 'mul':
        if (power !== undefined) return this.#shift('shl', a, constant(power));
        break;
      case 'divu':
        if (power !== undefined) return this.#shift('shru', a, constant(power));
        break;
      case 'remu':
        if (power !== undefined)
          return this.#integer('and', a, this.#pairOf((1n << BigInt(power)) - 1n));
        break;
      default:
    }
    const areWords = numberIn(a[1]) === 0n && numberIn(b[1]) === 0n;
    if (areWords && operator !== 'mul')
      return [code.compute(operator.startsWith('div') ? 'divu' : 'remu', [a[0], b[0]]), ZERO];
    return this.#call(`__i64_${operator}`, [...a, ...b], 2);
  }

  #pairOf(number: bigint): Words {
    return [number, number >> BigInt(this.#bits)].map((word) =>
      constant(BigInt.asIntN(this.#bits, word)),
    );
  }

  /** The power of two that two words are, if they are constants. */
  #powerIn(words: Words): number | undefined {
    const [low, high] = [numberIn(words[0]), numberIn(words[1])];
    if (low === undefined || high === undefined) return undefined;
    return exactLog2(
      unsigned(low, this.#bits) | (unsigned(high, this.#bits) << BigInt(this.#bits)),
    );
  }

  #sum(operator: 'add' | 'sub', a: Words, b: Words): Words {
    const code = this.#code;
    const [low, high] = a.map((word, at) => code.compute(operator, [word, b[at]]));
    const carry = (): void => code.perform(operator, [high, ONE], high);
    const step = numberIn(b[0]);
    if (step === 1n) code.when('eq', operator === 'add' ? low : a[0], ZERO, carry);
    else if (step !== 0n) code.when('ltu', operator === 'add' ? low : a[0], b[0], carry);
    return [low, high];
  }

  #shift(operator: 'shl' | 'shr' | 'shru', words: Words, count: Operand): Words {
    const [code, bits] = [this.#code, this.#bits];
    const [low, high] = words;
    const shifted = (op: Arithmetic, word: Operand, places: number): Operand =>
      places === 0 ? word : code.compute(op, [word, constant(places)]);
    const known = numberIn(count);
    const places = known === undefined ? undefined : Number(known & BigInt(2 * bits - 1));
    if (places === 0) return words;
    if (places !== undefined && places >= bits) {
      if (operator === 'shl') return [ZERO, shifted('shl', low, places - bits)];
      return [
        shifted(operator, high, places - bits),
        operator === 'shr' ? this.#signOf(high) : ZERO,
      ];
    }
    if (places === 1 && operator === 'shl') {
      const doubled = newVariable();
      code.perform('shl', [high, ONE], doubled);
      code.when('lt', low, ZERO, () => code.perform('add', [doubled, ONE], doubled));
      return [shifted('shl', low, 1), doubled];
    }
    if (places === undefined || !this.#module.settings.hasCheapBits)
      return this.#call(`__i64_${operator}`, [low, high, count], 2);
    if (operator === 'shl')
      return [
        shifted('shl', low, places),
        code.compute('or', [shifted('shl', high, places), shifted('shru', low, bits - places)]),
      ];
    return [
      code.compute('or', [shifted('shru', low, places), shifted('shl', high, bits - places)]),
      shifted(operator, high, places),
    ];
  }
}

/** How the routines' names spell a type. For an integer, 32 stands for one word and 64 for two. */
function suffixOf(type: CType): string {
  return type.kind === 'float'
    ? `f${type.bits}`
    : `${isUnsigned(type) ? 'u' : 'i'}${isWide(type) ? 64 : 32}`;
}

// Writes terms as Verilog. Every expression has exactly the width that is asked for, so nothing is
// left to Verilog's rules for widening. A term that takes logic becomes a named wire, declared once.
import type { Design } from '../design/design.ts';
import {
  isLowMask,
  isOperation,
  valueOf,
  type Operator,
  type Term,
  type Terms,
} from '../design/terms.ts';
import type { Names } from './names.ts';
import { literal, range } from './text.ts';

const SYMBOLS: Partial<Record<Operator, string>> = {
  add: '+',
  subtract: '-',
  and: '&',
  or: '|',
  xor: '^',
};

const WIRE_NAMES: Partial<Record<Operator, string>> = {
  add: 'sum',
  subtract: 'difference',
  and: 'masked',
  or: 'combined',
  xor: 'flipped',
  shiftLeft: 'shifted',
  shiftRight: 'shifted',
  select: 'chosen',
  bitOf: 'chosen_bit',
  withBit: 'new_word',
};

/** A longer condition gets a name. */
const MAX_INLINE_LENGTH = 70;
/** A comparison of so few bits with a constant is one LUT, and a wider one is a carry chain. */
const LUT_INPUTS = 4;

export class Expressions {
  /** Declarations, each after those that it uses. */
  readonly wires: string[] = [];
  readonly #terms: Terms;
  readonly #names: Names;
  readonly #wordBits: number;
  readonly #wireNames = new Map<string, string>();
  readonly #usedBits = new Map<string, boolean[]>();

  constructor({ terms, dimensions }: Design, names: Names) {
    this.#terms = terms;
    this.#names = names;
    this.#wordBits = dimensions.target.cellBits;
  }

  /** `count` bits of a term, from bit `low` up. It can stand as an operand. */
  bits(term: Term, count: number, low = 0): string {
    const pieces = this.#pieces(term, count, low);
    return pieces.length === 1 ? pieces[0] : `{${pieces.join(', ')}}`;
  }

  /** The same without brackets around the whole. */
  alone(term: Term, count: number): string {
    return this.bits(term, count).replace(/^\((.*)\)$/s, '$1');
  }

  /** Some bits of a signal, by its name. */
  select(name: string, width: number, count = width, low = 0): string {
    this.watch(name, width).fill(true, low, low + count);
    if (count === width) return name;
    return count === 1 ? `${name}[${low}]` : `${name}[${low + count - 1}:${low}]`;
  }

  /** Counts a signal among those whose unused bits `unused` lists. */
  watch(name: string, width: number): boolean[] {
    if (!this.#usedBits.has(name)) this.#usedBits.set(name, Array<boolean>(width).fill(false));
    return this.#usedBits.get(name)!;
  }

  /** The bits that nothing has read so far. */
  unused(): string[] {
    return [...this.#usedBits].flatMap(([name, used]) => {
      const runs = used.map(Number).join('').matchAll(/0+/g);
      return Array.from(runs, (run) => this.select(name, used.length, run[0].length, run.index));
    });
  }

  #pieces(term: Term, count: number, low: number): string[] {
    if (count <= 0) return [];
    if (term.kind === 'constant') return [literal(count, term.value >> BigInt(low))];
    const inside = Math.max(0, Math.min(count, term.bits - low));
    if (inside < count) return [literal(count - inside, 0), ...this.#pieces(term, inside, low)];
    if (term.kind === 'signal') return [this.select(term.name, term.bits, count, low)];
    if (term.kind === 'held')
      return [this.select(this.#names.register(term.term), term.bits, count, low)];
    if (term.kind !== 'operation') throw new Error('a term that is not scheduled has no wire');
    return this.#wiring(term, count, low) ?? [this.#logic(term, count, low)];
  }

  /** The operations that only move bits about. */
  #wiring(term: Term, count: number, low: number): string[] | undefined {
    const [a, b, c] = term.operands;
    const amount = Number(valueOf(b));
    const split = (
      width: number,
      high: (count: number, low: number) => string[],
      rest: Term,
    ): string[] => {
      const below = Math.max(0, Math.min(count, width - low));
      const above = below < count ? high(count - below, low + below - width) : [];
      return [...above, ...this.#pieces(rest, below, low)];
    };
    const upper = (bits: number, from: number): string[] => this.#pieces(a, bits, from);

    if (isOperation(term, 'join')) return split(Number(valueOf(c)), upper, b);
    if (b.kind !== 'constant') return undefined;
    if (isOperation(term, 'and') && isLowMask(b)) return this.#pieces(a, count, low);
    if (isOperation(term, 'shiftRight')) return this.#pieces(a, count, low + amount);
    if (isOperation(term, 'shiftLeft')) return split(amount, upper, this.#terms.constant(0));
    if (!isOperation(term, 'signExtend')) return undefined;
    return split(amount, (bits) => [`{${bits}{${this.bits(a, 1, amount - 1)}}}`], a);
  }

  #logic(term: Term & { kind: 'operation' }, count: number, low: number): string {
    const { operator, bits } = term;
    const name = this.#wireNames.get(`${term.id}`);
    if (name) return this.select(name, bits, count, low);
    const text = this.#compute(term);
    if (bits === 1 && text.length <= MAX_INLINE_LENGTH)
      return /[ ]/.test(text) ? `(${text})` : text;
    const wanted = bits === 1 && operator !== 'bitOf' ? 'condition' : WIRE_NAMES[operator]!;
    return this.select(this.#wire(`${term.id}`, wanted, bits, text), bits, count, low);
  }

  #wire(key: string, wanted: string, bits: number, text: string): string {
    if (!this.#wireNames.has(key)) {
      this.#wireNames.set(key, this.#names.fresh(wanted));
      this.wires.push(`wire ${range(bits)}${this.#wireNames.get(key)} = ${text};`);
    }
    return this.#wireNames.get(key)!;
  }

  #compute({ operator, operands, bits }: Term & { kind: 'operation' }): string {
    const [a, b, c] = operands;
    const position = (): string => this.bits(b, Math.log2(this.#wordBits));
    switch (operator) {
      case 'equal':
        return this.#compare(a, '==', b);
      case 'less':
        return this.#less(a, b);
      case 'lessUnsigned':
        return this.#lessUnsigned(a, b);
      case 'select':
        return `${this.bits(a, 1)} ? ${this.bits(b, bits)} : ${this.bits(c, bits)}`;
      case 'shiftLeft':
      case 'shiftRight':
        return `${this.bits(a, bits)} ${operator === 'shiftLeft' ? '<<' : '>>'} ${position()}`;
      case 'bitOf': {
        const word = this.bits(a, this.#wordBits);
        const named = /^[a-z]\w*$/.test(word)
          ? word
          : this.#wire(word, 'whole_word', this.#wordBits, word);
        return `${named}[${position()}]`;
      }
      case 'withBit': {
        const mask = this.#wire(
          `mask ${b.id}`,
          'bit_mask',
          bits,
          `${literal(bits, 1)} << ${position()}`,
        );
        return `(${this.bits(a, bits)} & ~${mask}) | ({${bits}{${this.bits(c, 1)}}} & ${mask})`;
      }
      default:
        if (bits === 1 && operator === 'xor' && valueOf(b) === 1n) return this.#not(a);
        return `${this.bits(a, bits)} ${SYMBOLS[operator]} ${this.bits(b, bits)}`;
    }
  }

  #not(term: Term): string {
    const text = this.bits(term, 1);
    return text.startsWith('!') ? text.slice(1) : `!${text}`;
  }

  #compare(a: Term, symbol: string, b: Term): string {
    const width = Math.max(a.bits, b.bits);
    return `${this.bits(a, width)} ${symbol} ${this.bits(b, width)}`;
  }

  /** Against a constant, the sign bit does most of the work. */
  #less(a: Term, b: Term): string {
    const terms = this.#terms;
    const { width } = terms;
    const [left, right] = [valueOf(a), valueOf(b)];
    if (left !== undefined) {
      const isGreatest = terms.signed(left + 1n) < terms.signed(left);
      return isGreatest ? literal(1, 0) : this.#not(terms.apply('less', b, left + 1n));
    }
    if (right === undefined)
      return `$signed(${this.bits(a, width)}) < $signed(${this.bits(b, width)})`;
    const sign = this.bits(a, 1, width - 1);
    if (right === 0n) return sign;
    const below = this.#lessUnsigned(a, b);
    return `${sign} ${terms.signed(right) < 0n ? '&&' : '||'} ${below.includes('||') ? `(${below})` : below}`;
  }

  /** Constants near 0 or near the top, as ports are, need no carry chain. */
  #lessUnsigned(a: Term, b: Term): string {
    const bound = valueOf(b);
    if (bound === undefined || b.bits > a.bits) return this.#compare(a, '<', b);
    const top = 1n << BigInt(a.bits);
    const upper = (low: number, symbol: string, value: bigint): string =>
      `${this.bits(a, a.bits - low, low)} ${symbol} ${literal(a.bits - low, value)}`;
    const lower = (): string => `${this.bits(a, LUT_INPUTS)} < ${literal(LUT_INPUTS, bound)}`;
    const exponentOf = (number: bigint): number | undefined =>
      (number & (number - 1n)) === 0n ? number.toString(2).length - 1 : undefined;

    const [fromZero, fromTop] = [exponentOf(bound), exponentOf(top - bound)];
    if (fromZero !== undefined) return upper(fromZero, '==', 0n);
    if (fromTop !== undefined) return upper(fromTop, '!=', -1n);
    if (a.bits <= LUT_INPUTS) return this.#compare(a, '<', b);
    if (bound < 2 ** LUT_INPUTS) return `${upper(LUT_INPUTS, '==', 0n)} && ${lower()}`;
    if (top - bound < 2 ** LUT_INPUTS) return `${upper(LUT_INPUTS, '!=', -1n)} || ${lower()}`;
    return this.#compare(a, '<', b);
  }
}

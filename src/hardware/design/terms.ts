// A term is a value that a step works with, written as an expression. Terms are interned, so two that
// are built alike are one object: a cell that a step reads twice is read once in hardware, and a sum
// that several ways through the step need gets one adder.
//
// Every term is an unsigned number of the machine's arithmetic width. Its `bits` says how many of
// the low bits can be other than 0, which is what keeps a flag or a copied bit one wire wide.
import type { Calculation, Test } from '../../machines/behaviour.ts';

export type Operator =
  | Calculation
  | Test
  /** condition, if 1, if 0 */
  | 'select'
  /** high part, low part, the width of the low part */
  | 'join'
  /** value, its width */
  | 'signExtend'
  /** word, bit address */
  | 'bitOf'
  /** word, bit address, the new bit */
  | 'withBit';

/** `fetch` reads the RAM too, at an offset from the start of the instruction. */
export type Source = 'fetch' | 'memory' | 'data';

export type Role =
  /** The PC register as the step began, and as it is once the whole instruction is fetched. */
  | 'here'
  | 'next'
  | 'programEnd'
  /** The unit of input that this step took, and whether the input had ended instead. */
  | 'received'
  | 'ended'
  | 'register'
  /** Where several ways through the step meet, the value that differs between them. */
  | 'merged';

type Shape =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'variable'; readonly role: Role; readonly index: number }
  /** `version` counts the step's earlier writes, so that a read after a write is another term. */
  | { readonly kind: 'read'; readonly source: Source; readonly version: number }
  | { readonly kind: 'operation'; readonly operator: Operator }
  /** The last two appear only once a term is scheduled: a register that holds it, and a wire. */
  | { readonly kind: 'held'; readonly term: Term }
  | { readonly kind: 'signal'; readonly name: string };

export type Term = Shape & {
  readonly id: number;
  readonly bits: number;
  /** A read has one, its address. */
  readonly operands: readonly Term[];
};
export type Read = Term & { readonly kind: 'read' };

export class Terms {
  /** The width at which sums wrap. */
  readonly width: number;
  readonly #cellBits: number;
  readonly #interned = new Map<string, Term>();

  constructor(width: number, cellBits: number) {
    this.width = width;
    this.#cellBits = cellBits;
  }

  constant(number: number | bigint): Term {
    const value = BigInt.asUintN(this.width, BigInt(number));
    return this.#intern(`${value}`, { kind: 'constant', value }, value.toString(2).length);
  }

  variable(role: Role, bits: number, index = 0): Term {
    return this.#intern(`${role} ${index}`, { kind: 'variable', role, index }, bits);
  }

  read(source: Source, address: Term, version: number, bits = this.#cellBits): Term {
    return this.#intern(`${source} ${version}`, { kind: 'read', source, version }, bits, [address]);
  }

  held(term: Term): Term {
    return this.#intern(`held ${term.id}`, { kind: 'held', term }, term.bits);
  }

  signal(name: string, bits: number): Term {
    return this.#intern(`signal ${name}`, { kind: 'signal', name }, bits);
  }

  /** It works out an operation on constants, and rewrites nothing else; `simplify` does that. */
  apply(operator: Operator, ...given: (Term | number | bigint)[]): Term {
    const operands = given.map((each) => (typeof each === 'object' ? each : this.constant(each)));
    const values = operands.map(valueOf);
    if (operator === 'select' && values[0] !== undefined) return operands[values[0] ? 1 : 2];
    if (values.every((value) => value !== undefined)) {
      return this.constant(this.#evaluate(operator, values));
    }
    const bits = Math.max(1, Math.min(this.width, this.#bitsOf(operator, operands)));
    return this.#intern(operator, { kind: 'operation', operator }, bits, operands);
  }

  /** The same read or operation, on other operands. */
  withOperands(term: Term, operands: readonly Term[]): Term {
    if (term.kind === 'read') return this.read(term.source, operands[0], term.version, term.bits);
    return term.kind === 'operation' ? this.apply(term.operator, ...operands) : term;
  }

  /** Puts what `replacementOf` gives, where it gives anything, in place of parts of a term. */
  replace(root: Term, replacementOf: (term: Term) => Term | undefined): Term {
    const visit = memoised(
      (term: Term): Term =>
        replacementOf(term) ?? this.withOperands(term, term.operands.map(visit)),
    );
    return visit(root);
  }

  signed(value: bigint): bigint {
    return BigInt.asIntN(this.width, value);
  }

  #intern(label: string, shape: Shape, bits: number, operands: readonly Term[] = []): Term {
    const key = `${label}:${bits}:${idsOf(operands)}`;
    const term = this.#interned.get(key) ?? { ...shape, id: this.#interned.size, bits, operands };
    this.#interned.set(key, term);
    return term;
  }

  #evaluate(operator: Operator, [a, b, c]: readonly bigint[]): bigint {
    const position = (): bigint => b % BigInt(this.#cellBits);
    const results: Record<Operator, () => bigint | boolean> = {
      add: () => a + b,
      subtract: () => a - b,
      and: () => a & b,
      or: () => a | b,
      xor: () => a ^ b,
      shiftLeft: () => a << b,
      shiftRight: () => a >> b,
      equal: () => a === b,
      less: () => this.signed(a) < this.signed(b),
      lessUnsigned: () => a < b,
      select: () => (a ? b : c),
      join: () => (a << c) | b,
      signExtend: () => BigInt.asIntN(Number(b), a),
      bitOf: () => (a >> position()) & 1n,
      withBit: () => (a & ~(1n << position())) | ((c & 1n) << position()),
    };
    return BigInt(results[operator]());
  }

  #bitsOf(operator: Operator, [a, b, c]: readonly Term[]): number {
    const count = valueOf(b);
    switch (operator) {
      case 'add':
        return Math.max(a.bits, b.bits) + 1;
      case 'subtract':
        return this.width;
      case 'and':
        return Math.min(a.bits, b.bits);
      case 'or':
      case 'xor':
        return Math.max(a.bits, b.bits);
      case 'shiftLeft':
        return count === undefined ? this.width : a.bits + Number(count);
      case 'shiftRight':
        return a.bits - Number(count ?? 0);
      case 'select':
        return Math.max(b.bits, c.bits);
      case 'join':
        return a.bits + Number(valueOf(c));
      case 'signExtend':
        return a.bits < Number(count) ? a.bits : this.width;
      case 'withBit':
        return this.#cellBits;
      default:
        return 1;
    }
  }
}

export function valueOf(term: Term): bigint | undefined {
  return term.kind === 'constant' ? term.value : undefined;
}

export function isOperation(term: Term, ...operators: Operator[]): boolean {
  return term.kind === 'operation' && operators.includes(term.operator);
}

export function hasRole(term: Term, ...roles: Role[]): boolean {
  return term.kind === 'variable' && roles.includes(term.role);
}

export function isFetch(term: Term): boolean {
  return term.kind === 'read' && term.source === 'fetch';
}

/** Whether a term is a constant such as 0b0111, whose ones are all at the bottom. */
export function isLowMask(term: Term): boolean {
  return valueOf(term) === (1n << BigInt(term.bits)) - 1n;
}

/** The terms and all their parts, each after its own parts. It does not look inside a `leaf`. */
export function partsOf(roots: Iterable<Term>, isLeaf?: (term: Term) => boolean): Term[] {
  const parts = new Set<Term>();
  const visit = (term: Term): void => {
    if (parts.has(term)) return;
    if (!isLeaf?.(term)) term.operands.forEach(visit);
    parts.add(term);
  };
  for (const root of roots) visit(root);
  return [...parts];
}

/** For the key of whatever is interned. */
export function idsOf(items: Iterable<{ readonly id: number }>): string {
  return Array.from(items, ({ id }) => id).join();
}

/** Terms and nodes share their parts, so a walk that forgot where it had been could take for ever. */
export function memoised<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key)!;
  };
}

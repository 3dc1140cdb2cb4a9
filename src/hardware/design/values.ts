import type { Dimensions } from './dimensions.ts';
import type { Value } from './states.ts';
import {
  hasRole,
  isOperation,
  memoised,
  partsOf,
  type Read,
  type Term,
  type Terms,
} from './terms.ts';

/** The names of the core's wires and registers that terms are read from. */
export const SIGNALS = {
  pc: 'pc',
  programEnd: 'PROGRAM_END',
  memory: 'ram_read_data',
  data: 'data_read_data',
  byte: { received: 'in_data', isValid: 'in_valid' },
  bit: { received: 'bit_in', isValid: 'in_valid' },
} as const;

/** The values that one clock cycle has: those in registers, and those that arrive during it. */
export class Values {
  readonly #dimensions: Dimensions;
  readonly #terms: Terms;
  readonly #held: ReadonlySet<Term>;
  readonly #fetched: number;
  readonly #arriving: Read | 'input' | undefined;

  constructor(
    dimensions: Dimensions,
    terms: Terms,
    held: ReadonlySet<Term>,
    fetched: number,
    arriving: Read | 'input' | undefined,
  ) {
    this.#dimensions = dimensions;
    this.#terms = terms;
    this.#held = held;
    this.#fetched = fetched;
    this.#arriving = arriving;
  }

  withInput(): Values {
    return new Values(this.#dimensions, this.#terms, this.#held, this.#fetched, 'input');
  }

  /** The reads and variables that these terms need, and this cycle lacks. */
  missingFrom(roots: readonly Term[]): Term[] {
    return this.#leavesOf(roots).filter((term) => !this.#wiringOf(term));
  }

  has(term: Term): boolean {
    return this.missingFrom([term]).length === 0;
  }

  hasInRegisters(term: Term): boolean {
    return this.has(term) && !this.#needsArrival(term);
  }

  of(meaning: Term): Value {
    return { meaning, wiring: this.#terms.replace(meaning, (term) => this.#wiringOf(term)) };
  }

  /**
   * What to keep of this cycle's arrival, so that the roots can be worked out later. A sum or a chosen
   * bit is kept in place of its operand: that splits the longest path of logic, from the RAM through
   * an adder to a branch, over two cycles.
   */
  toLatch(roots: readonly Term[]): Term[] {
    const isWorthKeeping = memoised(
      (term: Term): boolean =>
        (this.#arrives(term) || isOperation(term, 'add', 'subtract', 'bitOf')) &&
        this.has(term) &&
        this.#needsArrival(term),
    );
    return partsOf(roots, (term) => this.#held.has(term) || isWorthKeeping(term)).filter(
      isWorthKeeping,
    );
  }

  #needsArrival(term: Term): boolean {
    return this.#leavesOf([term]).some((leaf) => this.#arrives(leaf));
  }

  #leavesOf(roots: readonly Term[]): Term[] {
    const isWired = (term: Term): boolean => this.#wiringOf(term) !== undefined;
    return partsOf(roots, isWired).filter((term) => term.kind !== 'operation' || isWired(term));
  }

  #arrives(term: Term): boolean {
    return this.#arriving === 'input'
      ? hasRole(term, 'received', 'ended')
      : term === this.#arriving;
  }

  #wiringOf(term: Term): Term | undefined {
    const terms = this.#terms;
    const { target, pcPerCell, pcBits, unitBits } = this.#dimensions;
    if (term.kind === 'constant') return term;
    if (this.#held.has(term)) return terms.held(term);
    if (term.kind === 'read' && this.#arrives(term)) {
      return terms.signal(term.source === 'data' ? SIGNALS.data : SIGNALS.memory, term.bits);
    }
    if (term.kind !== 'variable') return undefined;
    const pc = terms.signal(SIGNALS.pc, pcBits);
    const port = unitBits === 1 ? SIGNALS.bit : SIGNALS.byte;
    switch (term.role) {
      case 'register':
        return terms.held(term);
      case 'here':
        return pcPerCell === 0 ? terms.apply('and', pc, 2 ** term.bits - 1) : terms.held(term);
      case 'next':
        return this.#fetched === target.cellsPerInstruction ? pc : undefined;
      case 'programEnd':
        return terms.signal(SIGNALS.programEnd, term.bits);
      case 'received':
        return this.#arrives(term) ? terms.signal(port.received, unitBits) : undefined;
      case 'ended':
        return this.#arrives(term)
          ? terms.apply('xor', terms.signal(port.isValid, 1), 1)
          : undefined;
      case 'merged':
        return undefined;
    }
  }
}

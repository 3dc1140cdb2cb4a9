// Identifiers for states and registers. A name that a user chose always follows a prefix of ours, so
// it can be neither a keyword nor one of the core's fixed names.
import type { Design } from '../design/design.ts';
import { exitsOf, type State } from '../design/states.ts';
import { isFetch, isOperation, valueOf, type Term } from '../design/terms.ts';
import type { Describer } from './describe.ts';

const MAX_WORD_LENGTH = 24;

export const HALTED = 'HALTED';

export class Names {
  /** Every register that has been named, by the term that it holds. */
  readonly registers = new Map<Term, string>();
  readonly #states = new Map<State, string>();
  readonly #taken = new Set<string>();
  readonly #describer: Describer;

  constructor({ states }: Design, describer: Describer) {
    this.#describer = describer;
    for (const state of states)
      this.#states.set(state, this.fresh(this.#wantedFor(state).toUpperCase()));
  }

  /** The name itself, or the name with the first number that makes it new. */
  fresh(wanted: string): string {
    let name = wanted;
    for (let number = 2; this.#taken.has(name); number++) name = `${wanted}_${number}`;
    this.#taken.add(name);
    return name;
  }

  state(state: State): string {
    return this.#states.get(state)!;
  }

  register(term: Term): string {
    if (!this.registers.has(term))
      this.registers.set(term, this.fresh(this.#wantedForRegister(term)));
    return this.registers.get(term)!;
  }

  #wantedFor({ action, transition }: State): string {
    switch (action.kind) {
      case 'fetch':
        return `fetch_${word(this.#describer.cellOfInstruction(action.offset))}`;
      case 'load':
        return `load${this.#suffixFor(action.address.meaning)}`;
      case 'store':
      case 'storeData':
        return `store${this.#suffixFor(action.address.meaning)}`;
      case 'input':
        return 'receive';
      case 'output':
        return 'send';
      case 'none': {
        const exits = exitsOf(transition);
        if (exits.every(({ kind }) => kind === 'goto'))
          return exits.length > 1 ? 'decide' : 'latch';
        return exits.every(({ kind }) => kind !== 'goto') &&
          exits.some(({ kind }) => kind === 'jump')
          ? 'jump'
          : 'execute';
      }
    }
  }

  #wantedForRegister(term: Term): string {
    if (term.kind === 'variable') {
      if (term.role === 'register') return `reg_${word(this.#describer.term(term))}`;
      if (term.role === 'here') return 'this_pc';
      return term.role === 'merged' ? word(this.#describer.term(term)) : term.role;
    }
    if (isFetch(term))
      return `op_${word(this.#describer.cellOfInstruction(Number(valueOf(term.operands[0]))))}`;
    if (term.kind === 'read') return `loaded${this.#suffixFor(term.operands[0])}`;
    return isOperation(term, 'bitOf') ? 'loaded_bit' : 'result';
  }

  /** `_a` for the cell that the operand A names, even by way of a sum. */
  #suffixFor(index: Term): string {
    const address = this.#describer.addressOf(index);
    if (address.kind === 'constant') return `_cell_${address.value}`;
    const candidates = isOperation(address, 'add') ? address.operands : [address];
    const name = candidates
      .map((each) => this.#describer.operand(each))
      .find((each) => each !== undefined);
    return name === undefined ? '' : `_${word(name)}`;
  }
}

function word(text: string): string {
  return text
    .toLowerCase()
    .replaceAll(/[^a-z0-9]+/g, '_')
    .slice(0, MAX_WORD_LENGTH);
}

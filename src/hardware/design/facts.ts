// What can be concluded about a branch without building its comparator.
import type { Behaviour, Ending, Result } from '../../machines/behaviour.ts';
import type { Rules } from '../../machines/definition.ts';
import type { Simplifier } from './simplify.ts';
import { hasRole, isOperation, valueOf, type Term, type Terms } from './terms.ts';

/** The answers that earlier branches gave, on one way through a step. */
export class Facts {
  readonly #terms: Terms;
  readonly #simplify: Simplifier;
  readonly #answers: ReadonlyMap<Term, boolean>;

  constructor(terms: Terms, simplify: Simplifier, answers = new Map<Term, boolean>()) {
    this.#terms = terms;
    this.#simplify = simplify;
    this.#answers = answers;
  }

  given(condition: Term, answer: boolean): Facts {
    const answers = new Map(this.#answers).set(this.#simplify(condition), answer);
    return new Facts(this.#terms, this.#simplify, answers);
  }

  /**
   * The answer to a test, if it is already settled. A value that is merely too narrow to pass a test
   * does not settle it here, unless it was masked for the purpose: ways that ask the same questions
   * can be merged, and a merge saves far more than a dead branch costs.
   */
  answerTo(condition: Term): boolean | undefined {
    const simple = this.#simplify(condition);
    if (this.#answers.has(simple)) return this.#answers.get(simple);
    const isMasked = condition.operands.some((operand) => isOperation(operand, 'and'));
    const equalities = new Map(this.#holding('equal'));
    const value = valueOf(
      this.#terms.replace(isMasked ? simple : condition, (term) => equalities.get(term)),
    );
    return value === undefined ? undefined : value !== 0n;
  }

  /** Once input is known not to have ended, it is just the unit that came, and no wider. */
  refine(term: Term): Term {
    return this.#terms.replace(term, (part) => {
      const answer = hasRole(part, 'ended') ? this.#answers.get(part) : undefined;
      return answer === undefined ? undefined : this.#terms.constant(Number(answer));
    });
  }

  /** The value without the high bits that an earlier test has shown to be 0. */
  bounded(value: Term): Term {
    const bound = this.#holding('lessUnsigned').find(([tested]) => tested === value)?.[1];
    if (!bound) return value;
    const bits = (valueOf(bound)! - 1n).toString(2).length;
    return this.#terms.apply('and', value, (1n << BigInt(bits)) - 1n);
  }

  /** The tests against a constant that have answered yes. */
  #holding(test: 'equal' | 'lessUnsigned'): [tested: Term, constant: Term][] {
    return [...this.#answers]
      .filter(([term, answer]) => answer && isOperation(term, test))
      .map(([{ operands }]): [Term, Term] => [operands[0], operands[1]])
      .filter(([, constant]) => constant.kind === 'constant');
  }
}

/**
 * A test of the sign bit that can stand for a test for a port. If `A = -1` is false and A is then
 * used as an address, any other negative A would be a fault. Hardware may do as it likes at a fault,
 * so `A < 0` serves as well, and needs no comparator.
 */
export function signTestFor(
  branch: Ending & { kind: 'branch' },
  results: readonly Term[],
  terms: Terms,
  rules: Rules,
): { readonly condition: Term; readonly isSwapped: boolean } | undefined {
  const port = valueOf(results[branch.b]);
  if (rules.negativeAddress !== 'fault' || branch.test === 'less') return undefined;
  if (port === undefined || terms.signed(port) >= 0n) return undefined;
  const isSwapped = branch.test === 'lessUnsigned';
  if (!faultsIfNegative(isSwapped ? branch.yes : branch.no, branch.a)) return undefined;
  return { condition: terms.apply('less', results[branch.a], 0), isSwapped };
}

function faultsIfNegative({ operations, ending }: Behaviour, address: Result): boolean {
  if (operations.some((each) => 'address' in each && each.address === address)) return true;
  if (ending.kind !== 'branch') return ending.kind === 'fault';
  return faultsIfNegative(ending.yes, address) && faultsIfNegative(ending.no, address);
}

// `same(A, B)` is asked while macros expand, before labels have addresses. So two names for one
// cell first count as different. If the layout shows otherwise, the program is assembled again with
// that knowledge.
import { add, isInteger, type Integer } from '../integers.ts';
import { dependsOnHere, type Value } from './values.ts';

interface Guess {
  readonly a: Value;
  readonly b: Value;
  readonly answer: boolean;
}

export class Aliases {
  /** By pair. A pair that was once wrongly taken for one cell stays different, so the rounds end. */
  readonly #learnt = new Map<string, boolean>();
  #guesses: Guess[] = [];

  same(a: Value, b: Value): boolean {
    if (a === b) return true;
    const [baseOfA, offsetOfA] = split(a);
    const [baseOfB, offsetOfB] = split(b);
    if (baseOfA === baseOfB) return offsetOfA === offsetOfB;
    if (dependsOnHere(a) || dependsOnHere(b)) return describe(a, 0) === describe(b, 0);
    const answer = this.#learnt.size > 0 && this.#learnt.get(keyOf(a, b)) === true;
    this.#guesses.push({ a, b, answer });
    return answer;
  }

  /** Checks this round's answers against its layout. If one was wrong, another round is needed. */
  confirm(evaluate: (value: Value) => Integer | undefined): boolean {
    let areRight = true;
    for (const { a, b, answer } of this.#guesses.splice(0)) {
      const first = evaluate(a);
      const second = evaluate(b);
      if (first === undefined || second === undefined || (first === second) === answer) continue;
      const key = keyOf(a, b);
      if (!answer && this.#learnt.get(key) === false) continue;
      this.#learnt.set(key, !answer);
      areRight = false;
    }
    return areRight;
  }

  /** Keeps only the answers that cannot be wrong by being "yes". */
  giveUp(): void {
    for (const key of this.#learnt.keys()) this.#learnt.set(key, false);
  }
}

/** Looking further into an expression could take exponential time. */
const MAX_DEPTH = 6;

function split(value: Value): [base: Value, offset: Integer] {
  if (isInteger(value)) return [0, value];
  if (value.kind === 'deferred' && "+'".includes(value.name) && isInteger(value.operands[1])) {
    const [base, offset] = split(value.operands[0]);
    return [base, add(offset, value.operands[1])];
  }
  return [value, 0];
}

/** The same in every round, though the references are made anew. */
function keyOf(a: Value, b: Value): string {
  return `${describe(a, 0)} ${describe(b, 0)}`;
}

function describe(value: Value, depth: number): string {
  if (isInteger(value)) return String(value);
  if (value.kind === 'here') return `${value.words}?`;
  if (value.kind === 'reference') {
    const span = value.declaration?.name.span;
    return `${value.name}@${span?.file.name}:${span?.start}`;
  }
  if (depth > MAX_DEPTH) return `@${value.span.start}`;
  return `${value.name}(${value.operands.map((operand) => describe(operand, depth + 1)).join()})`;
}

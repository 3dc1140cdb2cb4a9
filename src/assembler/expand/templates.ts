// Most of an image comes from straight-line blocks of instructions in macros and repetitions, where
// nearly every word is a name plus a constant. Such a block is worked out once, as a template:
//
//     .rep i 32
//       X'i Y'i       the words X+0 Y+0 start+96, X+1 Y+1 start+192, ...
//     .endrep
//
// Instantiating it then costs one look-up for each name, and one addition for each word.
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { add, OPERATORS, type Integer } from '../integers.ts';
import { FatalError, type Budget } from '../limits.ts';
import type {
  Expression,
  Here,
  Items,
  ItemSize,
  Name,
  Repetition,
  Statement,
} from '../parse/syntax.ts';
import type { TargetSizes } from '../target-sizes.ts';
import { formulaOf, type Formula } from './formulas.ts';
import { dependsOnHere, type Value } from './values.ts';

/** A word's base is nothing, the address of the template's start, or one of the block's names. */
export const NO_BASE = -2;
const START = -1;
/** In place of a base: the word's addend is the number of its formula. */
export const COMPUTED = -3;

/** Below this many words, a template saves nothing. */
const FEWEST_WORDS = 9;

export interface Template {
  readonly size: ItemSize;
  /** They are laid down in turn, and again from the first, until the words run out. */
  readonly statements: readonly Items[];
  /** By word. */
  readonly bases: Int32Array;
  readonly addends: Float64Array;
  /** The part of the addend that was written after `'`. */
  readonly bits: Int32Array;
  readonly formulas: readonly Formula[];
}

/** Statements that can become templates: one for each count, and each set of constant names. */
export class StraightLineBlock {
  readonly statements: readonly Items[];
  /** Each name once, in the order of their last uses, which is the order that linking follows. */
  readonly names: readonly Name[];
  readonly wordsPerIteration: number;
  readonly marks: { name: Name; cell: number }[] = [];
  /** In a repetition, each iteration has its own labels. These are their words within it. */
  readonly iterationLabels = new Map<string, number>();
  /** Whether it goes on to the end of its list. */
  readonly reachesEnd: boolean;
  readonly #sizes: TargetSizes;
  readonly #budget: Budget;
  readonly #costPerIteration: number;
  readonly #index: string | undefined;
  readonly #places = new Map<string, number>();
  readonly #templates = new Map<string, Template | undefined>();

  /** The state of `offsetOf`: what is given, the word in hand, and the base of the last result. */
  #values: readonly Value[] = [];
  #iteration = 0;
  #stride = 0;
  #word = 0;
  #base = NO_BASE;
  #bit = 0;

  /** The block that starts at `first`. The list may be the body of a `repetition`. */
  constructor(
    { sizes, budget }: { sizes: TargetSizes; budget: Budget },
    list: readonly Statement[],
    first: number,
    repetition?: Repetition,
  ) {
    const statements: Items[] = [];
    const names = new Map<string, Name>();
    let words = 0;
    let operations = 0;
    let at = first;
    for (; at < list.length; at++) {
      const statement = list[at];
      if (repetition && statement.kind === 'label') {
        this.iterationLabels.set(statement.name.name, words);
        continue;
      }
      if (statement.kind !== 'items' || statement.size !== (statements[0] ?? statement).size) break;
      if (!fits(sizes, statement)) break;
      for (const item of statement.items) {
        collectNames(item, names);
        operations += operationsIn(item);
      }
      for (const { name, index } of statement.marks) {
        if (repetition) this.iterationLabels.set(name.name, words + index);
        else this.marks.push({ name, cell: sizes.offsetOf(statement.size, words + index) });
      }
      words += statement.items.length;
      statements.push(statement);
    }
    this.#sizes = sizes;
    this.#budget = budget;
    this.#costPerIteration = words + 2 * statements.length + operations / 2;
    this.statements = statements;
    this.wordsPerIteration = words;
    this.reachesEnd = at === list.length;
    this.#index = repetition?.index?.name;
    this.names = [...names.values()].filter(
      ({ name }) => name !== this.#index && !this.iterationLabels.has(name),
    );
    this.names.forEach((name, place) => this.#places.set(keyOf(name), place));
  }

  isWorthwhile(iterations: number): boolean {
    return iterations * this.wordsPerIteration >= FEWEST_WORDS;
  }

  /** `values` are those of `names`. Without a template, the statements are carried out one by one. */
  template(values: readonly Value[], iterations: number): Template | undefined {
    let key = String(iterations);
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (typeof value === 'number') key += ` ${at}=${value}`;
      else if (dependsOnHere(value)) return undefined;
    }
    let template = this.#templates.get(key);
    if (!template && !this.#templates.has(key))
      this.#templates.set(key, (template = this.#build(values, iterations)));
    return template;
  }

  #build(values: readonly Value[], iterations: number): Template | undefined {
    const { statements } = this;
    const sizes = this.#sizes;
    const { size } = statements[0];
    this.#budget.spend(iterations * this.#costPerIteration);
    const count = iterations * this.wordsPerIteration;
    const formulas: Formula[] = [];
    const template = {
      size,
      statements,
      bases: new Int32Array(count),
      addends: new Float64Array(count),
      bits: new Int32Array(count),
      formulas,
    };
    const { bases, addends, bits } = template;
    this.#stride = sizes.addressOf(sizes.cellsPer[size]);
    this.#values = values;
    let word = 0;
    try {
      for (this.#iteration = 0; this.#iteration < iterations; this.#iteration++) {
        for (let line = 0; line < statements.length; line++) {
          const { items } = statements[line];
          for (let at = 0; at < items.length; at++, word++) {
            const item = items[at];
            this.#word = word;
            this.#bit = 0;
            addends[word] = item === undefined ? addends[word - 1] : this.#offsetOf(item);
            if (item !== undefined && !(Math.abs(addends[word]) < 2 ** 48)) {
              addends[word] = formulas.length;
              formulas.push(formulaOf(item, (leaf) => this.#meaningOf(leaf), this.#budget));
              this.#base = COMPUTED;
              this.#bit = 0;
            }
            bases[word] = this.#base;
            bits[word] = this.#bit;
          }
        }
      }
    } catch (thrown) {
      // The plain way will meet the same error, and knows where to report it.
      if (thrown instanceof DiagnosticError && !(thrown instanceof FatalError)) return undefined;
      throw thrown;
    }
    return template;
  }

  #meaningOf(leaf: Name | Here): Integer | Formula {
    const offset = this.#offsetOf(leaf);
    const place = this.#base - NO_BASE;
    if (this.#base !== NO_BASE) return (addresses) => add(addresses[place], offset);
    return offset;
  }

  /** The constant part of an expression, with the rest left in `base`. NaN if it has no such form. */
  #offsetOf(expression: Expression): number {
    this.#base = NO_BASE;
    if (typeof expression !== 'object') return typeof expression === 'number' ? expression : NaN;
    if (expression.kind === 'here') {
      this.#base = START;
      return this.#word * this.#stride + expression.words * this.#sizes.addressesPerWord;
    }
    if (expression.kind === 'name') {
      if (expression.name === this.#index) return this.#iteration;
      const label = this.iterationLabels.get(expression.name);
      if (label !== undefined) {
        this.#base = START;
        return (this.#iteration * this.wordsPerIteration + label) * this.#stride;
      }
      const place = this.#places.get(keyOf(expression)) ?? 0;
      const value = this.#values[place];
      if (typeof value === 'number') return value;
      this.#base = place;
      return 0;
    }
    if (expression.kind !== 'operation') return NaN;

    const { operator, operands } = expression;
    const left = this.#offsetOf(operands[0]);
    const base = this.#base;
    const right = operands.length > 1 ? this.#offsetOf(operands[1]) : 0;
    const adds = operator === '+' || operator === "'";
    if (Number.isNaN(left + right)) return NaN;
    if (this.#base === NO_BASE) this.#base = base;
    else if (!adds || base !== NO_BASE) return NaN;
    if (base !== NO_BASE && !adds && operator !== '-') return NaN;
    if (operator === "'") this.#bit = right;
    const result = OPERATORS.get(operator)?.apply(left, right);
    return typeof result === 'number' ? result : NaN;
  }
}

/** Packed, relative and instruction-counting operands are not a base plus a constant. */
function fits(sizes: TargetSizes, { size, items, asData }: Items): boolean {
  const { packedBits, hasRelativeOperands, notation, target } = sizes;
  if (asData || target.definition.countsInstructions) return false;
  if (
    size === 'operand'
      ? packedBits > 0 || hasRelativeOperands
      : size === 'value' && notation.valueMacro
  )
    return false;
  return items.every(isArithmetic);
}

function isArithmetic(expression: Expression | undefined): boolean {
  if (typeof expression !== 'object') return true;
  if (expression.kind !== 'operation')
    return expression.kind === 'name' || expression.kind === 'here';
  const { operator, operands } = expression;
  return OPERATORS.get(operator)?.arity === operands.length && operands.every(isArithmetic);
}

function operationsIn(expression: Expression | undefined): number {
  if (typeof expression !== 'object' || expression.kind !== 'operation') return 0;
  return expression.operands.reduce<number>((sum, operand) => sum + operationsIn(operand), 1);
}

function collectNames(expression: Expression | undefined, names: Map<string, Name>): void {
  if (typeof expression !== 'object') return;
  if (expression.kind === 'name') {
    const key = keyOf(expression);
    const first = names.get(key) ?? expression;
    names.delete(key);
    names.set(key, first);
  } else if (expression.kind === 'operation') {
    for (const operand of expression.operands) collectNames(operand, names);
  }
}

/** After `'`, the same name may mean something else. */
function keyOf({ name, isBit }: Name): string {
  return isBit ? `'${name}` : name;
}

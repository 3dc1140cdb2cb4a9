// What a template keeps of a word that is more than a name plus a constant, such as a bit of a label.
import { isInteger, OPERATORS, type Integer } from '../integers.ts';
import type { Budget } from '../limits.ts';
import type { Expression, Here, Name } from '../parse/syntax.ts';
import { compute } from './values.ts';

/** Works out a word from the addresses that belong to one use of its template. */
export type Formula = (addresses: readonly Integer[]) => Integer;

const COST_OF_PART = 12;
const COST_OF_QUICK_OPERATION = 1 / 4;
/** Of two operands, only these can fail or grow large when the second is not negative. */
const NEED_CARE = new Set(['/', '%', '<<']);

/** Folds what is constant. The expression holds only numbers, names, `?` and `OPERATORS`. */
export function formulaOf(
  expression: Expression,
  meaningOf: (leaf: Name | Here) => Integer | Formula,
  budget: Budget,
): Formula {
  function fold(part: Expression): Integer | Formula {
    if (typeof part !== 'object') return part;
    if (part.kind === 'name' || part.kind === 'here') return meaningOf(part);
    if (part.kind !== 'operation') throw new TypeError(`a ${part.kind} is not arithmetic`);
    const { span } = part;
    const operator = OPERATORS.get(part.operator)!;
    const operands = part.operands.map(fold);
    if (operands.every(isInteger)) return compute(operator, operands, span, budget);
    budget.spend(COST_OF_PART);
    const [left, right] = operands.map(asFormula);
    if (operands.length === 1) {
      return (addresses) => compute(operator, [left(addresses)], span, budget);
    }
    const needsCare = NEED_CARE.has(part.operator);
    return (addresses) => {
      const a = left(addresses);
      const b = right(addresses);
      if (needsCare || typeof a !== 'number' || typeof b !== 'number' || b < 0) {
        return compute(operator, [a, b], span, budget);
      }
      budget.spend(COST_OF_QUICK_OPERATION);
      return operator.apply(a, b);
    };
  }
  budget.spend(COST_OF_PART);
  return asFormula(fold(expression));
}

function asFormula(part: Integer | Formula): Formula {
  return isInteger(part) ? () => part : part;
}

// Rewrites of terms that leave their values alone. Synthesis would find most of them by itself. They
// are made here so that the Verilog reads well, and so that no state waits for a value that it does
// not really need.
import { isLowMask, isOperation, memoised, valueOf } from './terms.ts';
import type { Operator, Term, Terms } from './terms.ts';

export type Simplifier = (term: Term) => Term;

export function simplifierFor(terms: Terms): Simplifier {
  const simplify: Simplifier = memoised((original: Term): Term => {
    const term = terms.withOperands(original, original.operands.map(simplify));
    const simpler = term.kind === 'operation' && rewrite(terms, term.operator, term.operands);
    return simpler ? simplify(simpler) : term;
  });
  return simplify;
}

function rewrite(terms: Terms, operator: Operator, [a, b, c]: readonly Term[]): Term | undefined {
  const right = valueOf(b);
  const commutes = ['add', 'and', 'or', 'xor', 'equal'].includes(operator);
  if (commutes && a.kind === 'constant') return terms.apply(operator, b, a);
  if (a === b && ['subtract', 'xor', 'less', 'lessUnsigned', 'equal'].includes(operator)) {
    return terms.constant(Number(operator === 'equal'));
  }
  const [inner, innerCount] = a.operands;

  switch (operator) {
    case 'and':
      if (right === 0n) return b;
      return isLowMask(b) && a.bits <= b.bits ? a : undefined;
    case 'or':
      if (isOperation(a, 'shiftLeft') && b.bits <= (valueOf(innerCount) ?? 0)) {
        return terms.apply('join', inner, b, innerCount);
      }
      return right === 0n ? a : undefined;
    case 'shiftRight':
      if (right === undefined) return undefined;
      if (right >= a.bits) return terms.constant(0);
      if (isOperation(a, 'shiftLeft') && innerCount === b && inner.bits + Number(right) <= a.bits) {
        return inner;
      }
      return right === 0n ? a : undefined;
    case 'add':
    case 'subtract':
    case 'xor':
    case 'shiftLeft':
      return right === 0n ? a : undefined;
    case 'signExtend':
      return a.bits < right! || Number(right) === terms.width ? a : undefined;
    case 'select':
      if (valueOf(b) === 1n && c.bits === 1) return terms.apply('or', a, c);
      if (valueOf(b) === 0n && c.bits === 1) return terms.apply('and', terms.apply('xor', a, 1), c);
      return b === c ? b : undefined;
    case 'equal':
    case 'less':
    case 'lessUnsigned':
      return rewriteTest(terms, operator, a, b);
    default:
      return undefined;
  }
}

function rewriteTest(terms: Terms, test: Operator, a: Term, b: Term): Term | undefined {
  const right = valueOf(b);
  // Input is `ended ? -1 : received`, and this turns a test for -1 into a test of `ended`.
  if (right !== undefined && isOperation(a, 'select')) {
    const [condition, ...choices] = a.operands;
    return terms.apply('select', condition, ...choices.map((each) => terms.apply(test, each, b)));
  }
  if (test === 'less') {
    if (a.bits === terms.width) return undefined;
    if (b.bits < terms.width) return terms.apply('lessUnsigned', a, b);
    return right === undefined ? undefined : terms.constant(0);
  }
  const left = valueOf(a);
  if (left !== undefined && test === 'lessUnsigned') {
    if ((left + 1n) >> BigInt(b.bits) !== 0n) return terms.constant(0);
    return terms.apply('xor', terms.apply(test, b, left + 1n), 1);
  }
  if (right === undefined) return undefined;
  if (right >> BigInt(a.bits) !== 0n) return terms.constant(test === 'equal' ? 0 : 1);
  if (test === 'lessUnsigned') return right === 0n ? b : undefined;
  if (a.bits === 1) return right === 1n ? a : terms.apply('xor', a, 1);
  return undefined;
}

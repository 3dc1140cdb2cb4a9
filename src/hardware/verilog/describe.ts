// Terms and actions in the machine's own words, for comments: `[B] - [A]`, not `difference`.
import type { Target } from '../../machines/target.ts';
import type { Dimensions } from '../design/dimensions.ts';
import type { Action } from '../design/states.ts';
import { hasRole, isFetch, isLowMask, isOperation, partsOf, valueOf } from '../design/terms.ts';
import type { Operator, Term } from '../design/terms.ts';
import { safe } from './text.ts';

const SYMBOLS: Partial<Record<Operator, string>> = {
  add: '+',
  subtract: '-',
  and: 'and',
  or: 'or',
  xor: 'xor',
  shiftLeft: '<<',
  shiftRight: '>>',
  equal: '=',
  less: '<',
  lessUnsigned: '<',
};

/** Below this depth a comment would say no more than the code does. */
const MAX_DEPTH = 3;

export class Describer {
  readonly #dimensions: Dimensions;
  readonly #target: Target;

  constructor(dimensions: Dimensions) {
    this.#dimensions = dimensions;
    this.#target = dimensions.target;
  }

  action(action: Action): string {
    switch (action.kind) {
      case 'fetch':
        return `fetch ${this.cellOfInstruction(action.offset)}`;
      case 'load':
        return `read ${this.term(action.read)}`;
      case 'store':
      case 'storeData': {
        const { meaning } = action.value;
        const [, address, bit] = meaning.operands;
        if (isOperation(meaning, 'withBit'))
          return `write ${this.term(bit)} to the bit at ${this.term(address)}`;
        return `write ${this.term(meaning)} to ${this.#cell(action.address.meaning, action.kind === 'storeData', 0)}`;
      }
      case 'input':
        return 'wait for input, or for its end';
      case 'output':
        return `wait until the output takes ${this.term(action.value.meaning)}`;
      case 'none':
        return 'ask for nothing, and work on what has come';
    }
  }

  /** `A`, or `A byte 2` where an operand is several cells. */
  cellOfInstruction(offset: number): string {
    const { definition, cellsPerWord } = this.#target;
    if (definition.packedOperandBits) return 'instruction';
    const name = safe(definition.operands[Math.floor(offset / cellsPerWord)]?.name ?? 'overhang');
    return cellsPerWord === 1 ? name : `${name} byte ${offset % cellsPerWord}`;
  }

  /** The name of the operand that a term is, if it is one. */
  operand(term: Term): string | undefined {
    const { definition, cellsPerWord } = this.#target;
    const [a, b] = term.operands;
    const nameOf = (index: number): string | undefined =>
      definition.operands[index] && safe(definition.operands[index].name);
    if (isOperation(term, 'signExtend')) return this.operand(a);
    if (definition.packedOperandBits) {
      if (!isOperation(term, 'and') || !isLowMask(b)) return undefined;
      const isShifted = isOperation(a, 'shiftRight') && isFetch(a.operands[0]);
      if (isShifted) return nameOf(Number(valueOf(a.operands[1])) / definition.packedOperandBits);
      return isFetch(a) ? nameOf(0) : undefined;
    }
    const parts = partsOf([term], isFetch).filter(({ kind }) => kind !== 'constant');
    const fetches = parts.filter(isFetch);
    const isWhole =
      fetches.length === cellsPerWord &&
      parts.every((part) => isFetch(part) || isOperation(part, 'join'));
    return isWhole ? nameOf(Number(valueOf(fetches[0].operands[0])) / cellsPerWord) : undefined;
  }

  /** The address whose cell has this index. They differ on a bit machine. */
  addressOf(index: Term): Term {
    const isScaled = this.#target.addressesPerCell > 1 && isOperation(index, 'shiftRight');
    return isScaled ? index.operands[0] : index;
  }

  term(term: Term, depth = 0): string {
    const operand = this.operand(term);
    if (operand !== undefined) return operand;
    switch (term.kind) {
      case 'constant':
        return String(BigInt.asIntN(this.#target.arithmeticBits, term.value));
      case 'variable':
        return this.#variable(term);
      case 'read':
        if (isFetch(term)) return this.cellOfInstruction(Number(valueOf(term.operands[0])));
        return this.#cell(term.operands[0], term.source === 'data', depth);
      case 'operation':
        return depth > MAX_DEPTH ? '...' : this.#operation(term, depth);
      default:
        throw new Error('only the meaning of a value can be described');
    }
  }

  #cell(index: Term, isData: boolean, depth: number): string {
    const address = this.term(isData ? index : this.addressOf(index), depth);
    if (isData) return `data[${address}]`;
    return this.#target.addressing === 'bit' && index.kind !== 'constant'
      ? `the word at ${address}`
      : `[${address}]`;
  }

  #variable({ role, index }: Term & { kind: 'variable' }): string {
    return {
      here: 'PC',
      next: 'next PC',
      programEnd: 'the end of the program',
      received: 'input',
      ended: 'input has ended',
      register: safe(this.#target.definition.registers?.[index] ?? ''),
      merged: index === 0 ? 'value' : `value ${index + 1}`,
    }[role];
  }

  #operation(term: Term & { kind: 'operation' }, depth: number): string {
    const { operator, operands } = term;
    const [a, b, c] = operands;
    const part = (each: Term): string => {
      const text = this.term(each, depth + 1);
      const hasSymbol = each.kind === 'operation' && SYMBOLS[each.operator] && !this.#isPc(each);
      return hasSymbol && this.operand(each) === undefined && text !== '...' ? `(${text})` : text;
    };
    if (partsOf([term]).some((each) => hasRole(each, 'programEnd')))
      return 'only zeros, past the end of the program';
    if (this.#isPc(term) || operator === 'signExtend') return part(a);
    if (operator === 'select')
      return hasRole(a, 'ended') ? 'input' : `${part(b)} if ${part(a)}, else ${part(c)}`;
    if (operator === 'bitOf') return `the bit at ${part(b)}`;
    if (operator === 'withBit') return `${part(a)} with ${part(c)} at ${part(b)}`;
    if (operator === 'join') return `{${part(a)}, ${part(b)}}`;
    if (operator === 'xor' && a.bits === 1 && valueOf(b) === 1n) return `not ${part(a)}`;
    return `${part(a)} ${SYMBOLS[operator]} ${part(b)}${operator === 'lessUnsigned' ? ' unsigned' : ''}`;
  }

  /** The PC register, scaled to an address. */
  #isPc(term: Term): boolean {
    const [a, b] = term.operands;
    return (
      isOperation(term, 'shiftLeft') &&
      hasRole(a, 'here', 'next') &&
      valueOf(b) === BigInt(this.#dimensions.pcShift)
    );
  }
}

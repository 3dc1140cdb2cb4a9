// A trace as text. `[n]` is what slot n held at the entry, which on most machines is cell n. A word
// that is used twice gets a name, and `bundle3` is a word that stands for bits of several cells.
//
//     trace at 120, up to 9 steps
//       guard [7] is idle at 0
//       t1 = [301] - [302]
//       if 0 < t1:
//         [301] = t1
//         go to 120 after 9 steps
//       go to 147 after 5 steps
import { forEachOperand, isNode, type Node, type Word } from './node.ts';
import {
  forEachWord,
  type Block,
  type Context,
  type Exit,
  type Guard,
  type Trace,
} from './trace.ts';

const SYMBOLS = {
  and: '&',
  or: '|',
  xor: '^',
  shiftLeft: '<<',
  shiftRight: '>>>',
  equal: '==',
  less: '<',
  lessUnsigned: '<u',
} as const;
const OPPOSITES = { equal: '!=', less: '>=', lessUnsigned: '>=u' } as const;

export function printTrace(trace: Trace, context: Context): string {
  const where = [...context].map(([slot, value]) => `, where [${slot}] is ${value}`).join('');
  const printer = new Printer(trace);
  printer.block(trace.root, '  ', 0, []);
  return `trace at ${trace.pc}${where}, up to ${trace.maxSteps} steps\n${printer.lines.join('\n')}\n`;
}

class Printer {
  readonly lines: string[] = [];
  readonly #uses = new Map<Node, number>();
  #names = new Map<Node, string>();
  #nameCount = 0;
  #indent = '';

  constructor({ root }: Trace) {
    const count = (word: Word): void => {
      if (!isNode(word)) return;
      this.#uses.set(word, (this.#uses.get(word) ?? 0) + 1);
      if (this.#uses.get(word) === 1) forEachOperand(word, count);
    };
    forEachWord(root, count);
  }

  block(
    { guards, steps, stepTerms, end }: Block,
    indent: string,
    certain: number,
    counted: string[],
  ): void {
    this.#indent = indent;
    for (const guard of guards) this.#line(`guard ${this.#guard(guard)}`);
    const terms = stepTerms.map(({ count, weight }) => signed(weight, this.#operand(count)));
    const [total, all] = [certain + steps, [...counted, ...terms]];
    if (end.kind === 'exit') return this.#exit(end, `${total}${all.join('')}`);
    this.#line(`if ${this.#word(end.flag)}:`);
    const names = new Map(this.#names);
    this.block(end.yes, `${indent}  `, total, all);
    this.#names = names;
    this.block(end.no, indent, total, all);
  }

  #exit({ stores, orderedStores, outputs, inputs, to }: Exit, steps: string): void {
    stores.forEach((value, slot) => this.#line(`${slotName(slot)} = ${this.#word(value)}`));
    for (const { base, index, value } of orderedStores)
      this.#line(`${this.#location(base, index)} = ${this.#word(value)}, in order`);
    for (const value of outputs) this.#line(`output ${this.#word(value)}`);
    if (inputs > 0) this.#line(`take ${inputs} of the input`);
    this.#line(`go to ${this.#word(to)} after ${steps} steps`);
  }

  #guard(guard: Guard): string {
    switch (guard.kind) {
      case 'idle':
        return `${this.#word(guard.word)} is idle at ${guard.value}`;
      case 'bounds':
        return `${this.#word(guard.word)} is in bounds`;
      case 'marks':
        return `${this.#location(guard.base, guard.word)} is unmarked`;
      case 'input':
        return `${guard.units} of the input can be read${guard.beforeEnd ? ' before its end' : ''}`;
      case 'output':
        return 'the output has room';
      default:
        return `${this.#word(guard.word)} (${guard.kind})`;
    }
  }

  #line(text: string): void {
    this.lines.push(this.#indent + text);
  }

  #location(base: number, index: Word): string {
    return `[${base > 0 ? `${base} + ${this.#operand(index)}` : this.#word(index)}]`;
  }

  #operand(word: Word): string {
    const text = this.#word(word);
    return /^(-?\w+|\[[^\]]*\])$/.test(text) ? text : `(${text})`;
  }

  #word(word: Word): string {
    if (!isNode(word)) return String(word);
    if (this.#names.has(word)) return this.#names.get(word)!;
    const text = this.#expression(word);
    if (this.#uses.get(word) === 1 || word.operator === 'cell') return text;
    const name = `t${++this.#nameCount}`;
    this.#line(`${name} = ${text}`);
    this.#names.set(word, name);
    return name;
  }

  #expression({ operator, a, b, c, place, terms }: Node): string {
    switch (operator) {
      case 'cell':
        return slotName(place);
      case 'load':
        return this.#location(place, a);
      case 'input':
        return `input${place}`;
      case 'sum': {
        const parts = terms.map(({ node, factor }) => signed(factor, this.#operand(node)));
        if (Number(a) !== 0) parts.push(signed(a as number, ''));
        return parts.join('').replace(/^ \+ /, '').replace(/^ - /, '-');
      }
      case 'select':
        return `${this.#operand(a)} ? ${this.#operand(b)} : ${this.#operand(c)}`;
      case 'popcount':
        return `popcount(${this.#word(a)})`;
      default:
        if (operator === 'xor' && Number(b) === 1 && isNode(a) && a.operator in OPPOSITES) {
          const opposite = OPPOSITES[a.operator as keyof typeof OPPOSITES];
          return `${this.#operand(a.a)} ${opposite} ${this.#operand(a.b)}`;
        }
        return `${this.#operand(a)} ${SYMBOLS[operator]} ${this.#operand(b)}`;
    }
  }
}

function slotName(slot: number): string {
  return slot < 0 ? `bundle${-slot}` : `[${slot}]`;
}

/** A term of a sum, with its sign in front. */
function signed(factor: number | bigint, operand: string): string {
  const size = String(factor).replace('-', '');
  const product = operand === '' ? size : size === '1' ? operand : `${size} * ${operand}`;
  return `${factor < 0 ? ' - ' : ' + '}${product}`;
}

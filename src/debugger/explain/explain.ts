// A step in plain words. The machine's preview gives the values that the step reads and writes, and
// its behaviour (the tree of operations that the recorder made of its definition) gives how they are
// related. Walking the two together yields "set b to b - a (7 - 5 = 2)" for any machine.
import type { Machine } from '../../engine/machine.ts';
import type { Preview } from '../../engine/preview.ts';
import type { Behaviour, Calculation, Operation, Test } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import { cellOfPc } from '../../machines/target.ts';
import { spellBriefly } from '../../machines/words.ts';
import { calculate } from '../expression/arithmetic.ts';
import { pcAfter, spellInstruction } from './instruction.ts';
import type { Names } from '../symbols/names.ts';

export interface Explanation {
  /** The instruction as it stands in memory, with names for its addresses. */
  readonly instruction: string;
  readonly sentence: string;
}

/** A word in the middle of a step, and where it came from. */
interface Term {
  readonly value: bigint;
  /** As in `b - a`; absent from a constant, and from what is too involved to spell. */
  readonly formula?: string;
  /** The same with numbers for the names. */
  readonly figures?: string;
  readonly depth: number;
}

const SIGNS: Record<Calculation, string> = {
  add: '+',
  subtract: '-',
  and: '&',
  or: '|',
  xor: '^',
  shiftLeft: '<<',
  shiftRight: '>>',
};
const MAX_FORMULA_DEPTH = 2;

/** The next step in plain words. It is read off the machine's definition, so it fits any machine. */
export function explainStep(machine: Machine, names: Names): Explanation {
  const preview = machine.preview();
  if (preview.outcome === 'halted') return { instruction: '', sentence: 'The program has halted.' };
  const instruction = spellInstruction(machine, names, machine.pc);
  if (preview.outcome === 'input') return { instruction, sentence: 'Wait for input.' };
  if (preview.outcome === 'fault') return { instruction, sentence: `Fault: ${preview.fault}.` };

  const effects = new StepDescriber(machine, names, preview).effects();
  if (effects.length === 0 && preview.input === -1n) effects.push('find the end of input');
  const sentence = [
    ...effects,
    `${effects.length > 0 ? 'then ' : ''}${describeJump(machine, names, preview)}`,
  ].join(', ');
  return { instruction, sentence: `${sentence[0].toUpperCase()}${sentence.slice(1)}.` };
}

function describeJump(machine: Machine, names: Names, { outcome, next = -1, pc }: Preview): string {
  if (outcome === 'halt') return 'halt';
  return next === pcAfter(machine.target, pc) ? 'go on' : `jump to ${names.ofPc(next)}`;
}

/** Follows the way that a step takes through its behaviour, with the values from its preview. */
class StepDescriber {
  readonly #machine: Machine;
  readonly #names: Names;
  readonly #preview: Preview;
  readonly #terms: Term[] = [];
  readonly #effects: string[] = [];
  #reads = 0;
  #writes = 0;

  constructor(machine: Machine, names: Names, preview: Preview) {
    this.#machine = machine;
    this.#names = names;
    this.#preview = preview;
  }

  effects(): string[] {
    const terms = this.#terms;
    for (let behaviour: Behaviour = behaviourOf(this.#machine.target); ;) {
      for (const operation of behaviour.operations) terms.push(this.#follow(operation));
      const { ending } = behaviour;
      if (ending.kind !== 'branch') return [...new Set(this.#effects)];
      behaviour = this.#holds(ending.test, terms[ending.a].value, terms[ending.b].value)
        ? ending.yes
        : ending.no;
    }
  }

  #follow(operation: Operation): Term {
    const terms = this.#terms;
    const { pc, reads, writes, input = -1n } = this.#preview;
    const plain = (value: bigint): Term => ({ value: this.#wrap(value), depth: 0 });
    switch (operation.kind) {
      case 'constant':
        return plain(BigInt(operation.value));
      case 'pc':
        return plain(BigInt(pc));
      case 'fetch':
        return plain(this.#fetch(cellOfPc(this.#machine.target, pc) + operation.offset));
      case 'input':
        return { value: input, formula: 'the input', depth: 0 };
      case 'inputEnded':
        return plain(BigInt(this.#preview.hasInputEnded));
      case 'load':
      case 'register': {
        const { place, value } = reads[this.#reads++];
        return { value, formula: this.#names.ofPlace(place), depth: 0 };
      }
      case 'store':
      case 'setRegister': {
        const { place, value } = writes[this.#writes++];
        this.#effects.push(
          describeWrite(this.#names.ofPlace(place), terms[operation.value], this.#spell(value)),
        );
        return plain(0n);
      }
      case 'output': {
        const { value, formula, depth } = terms[operation.value];
        this.#effects.push(
          formula && depth === 0
            ? `output ${formula} (${this.#spell(value)})`
            : `output ${this.#spell(value)}`,
        );
        return plain(0n);
      }
      case 'flag':
        return plain(
          BigInt(this.#holds(operation.test, terms[operation.a].value, terms[operation.b].value)),
        );
      case 'calculate':
        return this.#calculate(operation.by, terms[operation.a], terms[operation.b]);
    }
  }

  /** An operand that is fetched after a write sees that write. */
  #fetch(cell: number): bigint {
    let word = this.#machine.read(cell);
    for (const { place, value, previous } of this.#preview.writes.slice(0, this.#writes)) {
      if (place.space === 'memory' && place.cell === cell)
        word ^= (value ^ previous) << BigInt(place.bit ?? 0);
    }
    return word;
  }

  #calculate(by: Calculation, a: Term, b: Term): Term {
    const exact = calculate(
      SIGNS[by],
      by === 'shiftRight' ? this.#unsigned(a.value) : a.value,
      b.value,
    );
    const [value, depth] = [this.#wrap(exact), Math.max(a.depth, b.depth) + 1];
    if (!a.formula && !b.formula) return { value, depth: 0 };
    if (depth > MAX_FORMULA_DEPTH) return { value, depth };
    const spell = (part: 'formula' | 'figures'): string =>
      [a, b]
        .map((term) =>
          term[part] && term.depth > 0
            ? `(${term[part]})`
            : (term[part] ?? this.#spell(term.value)),
        )
        .join(` ${SIGNS[by]} `);
    return { value, depth, formula: spell('formula'), figures: spell('figures') };
  }

  #spell(word: bigint): string {
    return spellBriefly(this.#machine.target, word);
  }

  #holds(test: Test, a: bigint, b: bigint): boolean {
    if (test === 'lessUnsigned') return this.#unsigned(a) < this.#unsigned(b);
    return test === 'less' ? a < b : a === b;
  }

  #wrap(value: bigint): bigint {
    const { wordSize } = this.#machine.target;
    return Number.isFinite(wordSize) ? BigInt.asIntN(wordSize, value) : value;
  }

  #unsigned(value: bigint): bigint {
    const { wordSize } = this.#machine.target;
    return Number.isFinite(wordSize) ? BigInt.asUintN(wordSize, value) : value;
  }
}

function describeWrite(name: string, { formula, figures }: Term, value: string): string {
  if (!formula) return `set ${name} to ${value}`;
  return figures
    ? `set ${name} to ${formula} (${figures} = ${value})`
    : `copy ${formula} (${value}) to ${name}`;
}

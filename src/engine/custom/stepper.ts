// Writes a behaviour out as one JavaScript function that works on a machine's own words.
import type { Behaviour, Ending, Operation, Result } from '../../machines/behaviour.ts';
import { faultyDefinition } from '../../machines/check.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import type { Target } from '../../machines/target.ts';
import type { Word, Words } from '../../machines/words.ts';
import { MachineFault } from '../fault.ts';
import { functionFrom } from '../function-from.ts';
import { HALT, type SparseMemory } from './memory.ts';

/** Takes the step at a PC, and returns the next PC, or undefined if it has to wait for input. */
export type Stepper = (pc: number) => number | undefined;

/** What a step does to the world. */
export interface Effects {
  load(cell: number): Word;
  store(cell: number, word: Word): void;
  input(): Word | undefined;
  output(word: Word, isEcho: boolean): void;
}

/** What is known of an operation's result before the run. */
interface Term {
  readonly operation: Operation;
  /** For the PC plus a constant, which is only ever jumped to: that many cells. */
  readonly distance?: number;
}

export function stepperFor(
  target: Target,
  words: Words,
  memory: SparseMemory,
  effects: Effects,
): Stepper {
  const given = { words, memory, effects, MachineFault };
  const source = new StepWriter(target.definition.name).write(behaviourOf(target));
  return functionFrom<Stepper>(source, given);
}

class StepWriter {
  readonly #machine: string;
  readonly #constants = new Map<number, string>();

  constructor(machine: string) {
    this.#machine = machine;
  }

  write(behaviour: Behaviour): string {
    const body = this.#way(behaviour, []);
    const constants = Array.from(
      this.#constants,
      ([value, name]) => `const ${name} = words.fromNumber(${BigInt(value)}n);\n`,
    );
    return `${constants.join('')}return (pc) => {\n${body}\n};`;
  }

  #way({ first, operations, ending }: Behaviour, earlier: readonly Term[]): string {
    const terms = extend(earlier, operations);
    const statements = operations.map((_, at) => this.#statement(first + at, terms));
    return [...statements, this.#ending(ending, terms)].join('\n');
  }

  #statement(result: Result, terms: readonly Term[]): string {
    const { operation, distance } = terms[result];
    if (operation.kind === 'constant' || distance !== undefined) return '';
    const word = (operand: Result): string => this.#word(operand, terms);
    const cell = (address: Result): string => `memory.existing(memory.locate(${word(address)}))`;
    const define = (value: string): string => `const ${word(result)} = ${value};`;

    if (operation.kind === 'fetch') return define(`memory.fetch(pc, ${operation.offset})`);
    if (operation.kind === 'load' && operation.space === 'memory') {
      return define(`effects.load(${cell(operation.address)})`);
    }
    if (operation.kind === 'store' && operation.space === 'memory') {
      return `effects.store(${cell(operation.address)}, ${word(operation.value)});`;
    }
    if (operation.kind === 'calculate' && operation.by === 'subtract') {
      return define(`words.subtract(${word(operation.a)}, ${word(operation.b)})`);
    }
    if (operation.kind === 'input') {
      return `${define('effects.input()')} if (!${word(result)}) return undefined;`;
    }
    if (operation.kind === 'output') {
      const isEcho = terms[operation.value].operation.kind === 'input';
      return `effects.output(${word(operation.value)}, ${isEcho});`;
    }
    return this.#refuse(operation.kind === 'calculate' ? operation.by : operation.kind);
  }

  #ending(ending: Ending, terms: readonly Term[]): string {
    switch (ending.kind) {
      case 'branch':
        return this.#branch(ending, terms);
      case 'jump': {
        const { distance } = terms[ending.target];
        return distance === undefined
          ? `return memory.pcAt(memory.locate(${this.#word(ending.target, terms)}));`
          : `return memory.pcAt(memory.ahead(pc, ${distance}));`;
      }
      case 'halt':
        return `return ${HALT};`;
      case 'fault':
        return `throw new MachineFault(${JSON.stringify(ending.message)});`;
    }
  }

  #branch(ending: Extract<Ending, { kind: 'branch' }>, terms: readonly Term[]): string {
    if (ending.test === 'lessUnsigned') this.#refuse(ending.test);
    const [a, b] = [this.#word(ending.a, terms), this.#word(ending.b, terms)];
    const [yes, no] = [this.#way(ending.yes, terms), this.#way(ending.no, terms)];
    const decide = `if (words.${ending.test}(${a}, ${b})) {\n${yes}\n} else {\n${no}\n}`;

    // Most instructions go on to the next either way. Not asking then lets a word stay unevaluated.
    const [ifYes, ifNo] = [plainTargetOf(ending.yes, terms), plainTargetOf(ending.no, terms)];
    if (!ifYes || !ifNo) return decide;
    return `const next = ${ifYes};
      if (next !== undefined && next === ${ifNo}) return memory.pcAt(next);
      ${decide}`;
  }

  #word(result: Result, terms: readonly Term[]): string {
    const { operation, distance } = terms[result];
    if (distance !== undefined) this.#refuse('the PC as a value');
    if (operation.kind !== 'constant') return `v${result}`;
    const name = this.#constants.get(operation.value) ?? `k${this.#constants.size}`;
    this.#constants.set(operation.value, name);
    return name;
  }

  #refuse(what: string): never {
    faultyDefinition(this.#machine, `a machine with words of its own cannot use ${what}`);
  }
}

function extend(earlier: readonly Term[], operations: readonly Operation[]): Term[] {
  const terms = [...earlier];
  for (const operation of operations) {
    terms.push({ operation, distance: distanceOf(operation, terms) });
  }
  return terms;
}

function distanceOf(operation: Operation, terms: readonly Term[]): number | undefined {
  if (operation.kind === 'pc') return 0;
  if (operation.kind !== 'calculate' || operation.by !== 'add') return undefined;
  const [{ distance }, { operation: addend }] = [terms[operation.a], terms[operation.b]];
  const isAhead = distance !== undefined && addend.kind === 'constant' && addend.value >= 0;
  return isAhead ? distance + addend.value : undefined;
}

/** For a way that does nothing but choose the next PC, code that finds it and cannot fault. */
function plainTargetOf(way: Behaviour, earlier: readonly Term[]): string | undefined {
  if (way.ending.kind !== 'jump') return undefined;
  const terms = extend(earlier, way.operations);
  const own = terms.slice(way.first);
  const target = terms[way.ending.target];
  const isHarmless = (term: Term): boolean =>
    term === target || term.distance !== undefined || term.operation.kind === 'constant';
  if (!own.every(isHarmless)) return undefined;
  if (target.distance !== undefined) return `memory.ahead(pc, ${target.distance})`;
  const { operation } = target;
  const isFetchedHere = operation.kind === 'fetch' && own.includes(target);
  return isFetchedHere ? `memory.follow(pc, ${operation.offset})` : undefined;
}

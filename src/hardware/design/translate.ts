// Turns a machine's behaviour into a graph. On the way it spells out what the behaviour leaves to
// the engine: bits as parts of words, the end of input, and the halt past the end of the program.
import type { Behaviour, Ending, Operation, Result } from '../../machines/behaviour.ts';
import { behaviourOf } from '../../machines/recorder.ts';
import type { Dimensions } from './dimensions.ts';
import { Facts, signTestFor } from './facts.ts';
import type { Graph, Node, NodeParts, Versions } from './graph.ts';
import { simplifierFor, type Simplifier } from './simplify.ts';
import { isFetch, valueOf, type Term, type Terms } from './terms.ts';

/** The bits that each register needs, by its cell, and under `DATA` those of a data cell. */
export type StorageBits = ReadonlyMap<number, number>;
export const DATA = -1;

/** One way through the behaviour, as far as it has been followed. */
interface Way {
  readonly results: Term[];
  readonly registers: Map<number, Term>;
  versions: Versions;
  readonly facts: Facts;
  /** An instruction of zeros would have come this way, and has yet to be told apart. */
  readonly mayBeBlank: boolean;
}

export class Translator {
  /** What the step turned out to write. If that is more than was assumed, translate again. */
  readonly bitsWritten: Map<number, number>;
  readonly #dimensions: Dimensions;
  readonly #terms: Terms;
  readonly #graph: Graph;
  readonly #assumedBits: StorageBits;
  readonly #simplify: Simplifier;

  constructor(dimensions: Dimensions, terms: Terms, graph: Graph, assumedBits: StorageBits) {
    this.#dimensions = dimensions;
    this.#terms = terms;
    this.#graph = graph;
    this.#assumedBits = assumedBits;
    this.#simplify = simplifierFor(terms);
    this.bitsWritten = new Map(assumedBits);
  }

  translate(): Node {
    return this.#part(behaviourOf(this.#dimensions.target), {
      results: [],
      registers: new Map(),
      versions: { memory: 0, data: 0 },
      facts: new Facts(this.#terms, this.#simplify),
      mayBeBlank: this.#dimensions.programEnd !== undefined,
    });
  }

  #part({ operations, ending }: Behaviour, before: Way): Node {
    const way = { ...before, results: [...before.results], registers: new Map(before.registers) };
    const effects: NodeParts[] = [];
    for (const operation of operations) way.results.push(this.#operation(operation, way, effects));

    // The test for a blank instruction goes as late as it can, where it slows the fewest steps.
    const blankGoes = way.mayBeBlank && effects.length === 0 && this.#answerIfBlank(ending, way);
    const rest = effects.reduceRight<Node>(
      (next, effect) => this.#graph.node({ ...effect, successors: [next] }),
      this.#ending(ending, way, blankGoes),
    );
    return way.mayBeBlank && !blankGoes ? this.#unlessBlank(rest, before.versions) : rest;
  }

  #operation(operation: Operation, way: Way, effects: NodeParts[]): Term {
    const terms = this.#terms;
    const { target, unitBits } = this.#dimensions;
    const termOf = (result: Result): Term => way.facts.refine(way.results[result]);
    const effect = (kind: NodeParts['kind'], ...operands: Term[]): Term => {
      const { memory, data } = way.versions;
      effects.push({ kind, terms: operands, versions: way.versions });
      if (kind === 'store') way.versions = { memory: memory + 1, data };
      if (kind === 'storeData') way.versions = { memory, data: data + 1 };
      return terms.constant(0);
    };

    switch (operation.kind) {
      case 'constant':
        return terms.constant(operation.value);
      case 'pc':
        return this.#pc('here');
      case 'fetch':
        return this.#widen(
          terms.read('fetch', terms.constant(operation.offset), way.versions.memory),
        );
      case 'load': {
        const address = termOf(operation.address);
        if (operation.space === 'data') {
          return this.#widen(terms.read('data', address, way.versions.data, this.#bitsOf(DATA)));
        }
        const cell = terms.read('memory', this.#cellAt(address), way.versions.memory);
        return operation.space === 'bit' ? terms.apply('bitOf', cell, address) : this.#widen(cell);
      }
      case 'store': {
        const [address, value] = [termOf(operation.address), termOf(operation.value)];
        if (operation.space === 'data') {
          return effect('storeData', address, this.#narrow(way.facts.bounded(value), DATA));
        }
        const index = this.#cellAt(address);
        if (operation.space === 'memory') return effect('store', index, value);
        const word = terms.read('memory', index, way.versions.memory);
        return effect('store', index, terms.apply('withBit', word, address, value));
      }
      case 'register':
        return this.#widen(way.registers.get(operation.cell) ?? this.#register(operation.cell));
      case 'setRegister':
        way.registers.set(operation.cell, this.#narrow(termOf(operation.value), operation.cell));
        return terms.constant(0);
      case 'calculate': {
        const [a, b] = [termOf(operation.a), termOf(operation.b)];
        const size = target.cellsPerInstruction * target.addressesPerCell;
        const isNext =
          operation.by === 'add' && a === this.#pc('here') && valueOf(b) === BigInt(size);
        // Fetching leaves the next instruction's address in the PC, which saves an adder.
        const isFetched = !target.definition.countsInstructions && !target.rules.unalignedJumps;
        return isNext && isFetched ? this.#pc('next') : terms.apply(operation.by, a, b);
      }
      case 'flag':
        return terms.apply(operation.test, termOf(operation.a), termOf(operation.b));
      case 'input':
        effect('input');
        return terms.apply(
          'select',
          terms.variable('ended', 1),
          -1,
          terms.variable('received', unitBits),
        );
      case 'inputEnded':
        return terms.variable('ended', 1);
      case 'output':
        return effect('output', termOf(operation.value));
    }
  }

  #ending(ending: Ending, way: Way, blankGoes: 'yes' | 'no' | false): Node {
    const { versions, facts } = way;
    if (ending.kind === 'fault') return this.#graph.node({ kind: 'stop', versions });
    if (ending.kind === 'branch') {
      const condition = this.#conditionOf(ending, way);
      const known = facts.answerTo(condition);
      const arm = (side: 'yes' | 'no'): Node =>
        this.#part(ending[side], {
          ...way,
          facts: facts.given(condition, side === 'yes'),
          mayBeBlank: blankGoes === side,
        });
      if (known !== undefined) return arm(known ? 'yes' : 'no');
      const sign = signTestFor(ending, way.results, this.#terms, this.#dimensions.target.rules);
      const successors = sign?.isSwapped ? [arm('no'), arm('yes')] : [arm('yes'), arm('no')];
      const terms = [sign ? facts.refine(sign.condition) : condition];
      return this.#graph.node({ kind: 'branch', versions, terms, successors });
    }

    const variables = Array.from(way.registers.keys(), (cell) => this.#register(cell));
    const terms = Array.from(way.registers.values(), (value) => facts.refine(value));
    if (ending.kind === 'halt')
      return this.#graph.node({ kind: 'halt', versions, variables, terms });
    const target = facts.refine(way.results[ending.target]);
    return target === this.#nextInstruction()
      ? this.#graph.node({ kind: 'next', versions, variables, terms })
      : this.#graph.node({ kind: 'jump', versions, variables, terms: [...terms, target] });
  }

  #conditionOf({ test, a, b }: Ending & { kind: 'branch' }, { facts, results }: Way): Term {
    return facts.refine(this.#terms.apply(test, results[a], results[b]));
  }

  /** Which way an instruction of zeros goes at a branch, if its operands alone decide that. */
  #answerIfBlank(ending: Ending, way: Way): 'yes' | 'no' | false {
    if (ending.kind !== 'branch') return false;
    const zero = this.#terms.constant(0);
    const condition = this.#conditionOf(ending, way);
    const answer = valueOf(
      this.#terms.replace(condition, (term) => (isFetch(term) ? zero : undefined)),
    );
    return answer !== undefined && (answer ? 'yes' : 'no');
  }

  #unlessBlank(rest: Node, versions: Versions): Node {
    const terms = this.#terms;
    const { target, pcInsideBits } = this.#dimensions;
    const [here, end] = (['here', 'programEnd'] as const).map((role) =>
      terms.variable(role, pcInsideBits),
    );
    let isBlank = terms.apply('xor', terms.apply('lessUnsigned', here, end), 1);
    for (let offset = 0; offset < target.cellsPerInstruction; offset++) {
      const cell = terms.read('fetch', terms.constant(offset), 0);
      isBlank = terms.apply('and', isBlank, terms.apply('equal', cell, 0));
    }
    const successors = [this.#graph.node({ kind: 'stop', versions }), rest];
    return this.#graph.node({ kind: 'branch', versions, terms: [isBlank], successors });
  }

  #pc(role: 'here' | 'next'): Term {
    const { pcInsideBits, pcBits, pcShift } = this.#dimensions;
    const register = this.#terms.variable(role, role === 'here' ? pcInsideBits : pcBits);
    return this.#terms.apply('shiftLeft', register, pcShift);
  }

  #nextInstruction(): Term {
    const { definition, rules, cellsPerInstruction, addressesPerCell } = this.#dimensions.target;
    if (definition.countsInstructions) return this.#terms.apply('add', this.#pc('here'), 1);
    if (!rules.unalignedJumps) return this.#pc('next');
    return this.#terms.apply('add', this.#pc('here'), cellsPerInstruction * addressesPerCell);
  }

  #cellAt(address: Term): Term {
    const shift = Math.log2(this.#dimensions.target.addressesPerCell);
    return shift === 0 ? address : this.#terms.apply('shiftRight', address, shift);
  }

  #bitsOf(storage: number): number {
    return this.#assumedBits.get(storage) ?? 1;
  }

  #register(cell: number): Term {
    const index = cell - (this.#dimensions.target.definition.dataCells ?? 0);
    return this.#terms.variable('register', this.#bitsOf(cell), index);
  }

  /** What a cell reads as, where sums are wider than cells. A byte is unsigned. */
  #widen(cell: Term): Term {
    const { addressing, cellBits, arithmeticBits } = this.#dimensions.target;
    if (addressing === 'byte' || cellBits === arithmeticBits) return cell;
    return this.#terms.apply('signExtend', cell, cellBits);
  }

  /** What a register or a data cell keeps of a value. */
  #narrow(value: Term, storage: number): Term {
    const { cellBits } = this.#dimensions.target;
    const kept = value.bits > cellBits ? this.#terms.apply('and', value, 2 ** cellBits - 1) : value;
    const bits = Math.max(this.#simplify(kept).bits, this.bitsWritten.get(storage) ?? 1);
    this.bitsWritten.set(storage, bits);
    return kept;
  }
}

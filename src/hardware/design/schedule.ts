// Cuts a step into clock cycles. In each cycle the core makes one access, and the RAM answers a read
// in the cycle after. For Subleq the result is:
//
//   state    asks the RAM for    and meanwhile
//   FETCH_A  the cell at PC
//   FETCH_B  the next cell       keeps A
//   LOAD_A   [A]                 keeps B, and leaves this way if A or B is a port
//   LOAD_B   [B]                 keeps [A]
//   FETCH_C  the next cell       keeps [B] - [A]
//   STORE_B  to write that to B  jumps to C, if it is not positive
//
// This is list scheduling. A cycle takes the access that the next node of the graph is waiting for.
// If there is none, it takes any read that may be wanted later, which does no harm if it is not:
// that is how LOAD_A comes before the test for a port. Addresses come from registers only, never
// straight from the RAM, which keeps both the clock fast and the address multiplexer small.
import { fail } from '../../diagnostics/diagnostic.ts';
import type { Dimensions } from './dimensions.ts';
import { nodesFrom, termsFrom, versionAt, type Node } from './graph.ts';
import { keyOf, type Action, type Assignment, type State, type Transition } from './states.ts';
import { Values } from './values.ts';
import {
  hasRole,
  idsOf,
  isFetch,
  partsOf,
  valueOf,
  type Read,
  type Term,
  type Terms,
} from './terms.ts';

const MAX_STATES = 1000;
const MAX_COPIED_BRANCHES = 3;

/** All that decides what a state does. */
interface Situation {
  readonly node: Node;
  /** The cells of the instruction that the PC has moved past. */
  readonly fetched: number;
  readonly held: ReadonlySet<Term>;
  /** The read that the last cycle issued, if it is still wanted. */
  readonly arriving: Read | undefined;
}

/** A cycle whose action is chosen, and whose transition is being made. */
interface Cycle {
  readonly before: Situation;
  readonly fetched: number;
  readonly issued: Read | undefined;
  readonly values: Values;
  readonly latches: Set<Term>;
}

export class Scheduler {
  readonly #dimensions: Dimensions;
  readonly #terms: Terms;
  readonly #bySituation = new Map<string, State>();
  readonly #byContent = new Map<string, State>();
  #situations = 0;

  constructor(dimensions: Dimensions, terms: Terms) {
    this.#dimensions = dimensions;
    this.#terms = terms;
  }

  /** The first state always fetches the first cell, and the Verilog adds the test for a halt to it. */
  schedule(root: Node): State {
    const read = this.#terms.read('fetch', this.#terms.constant(0), 0) as Read;
    const arriving = termsFrom(root).includes(read) ? read : undefined;
    const second = this.#state({ node: root, fetched: 1, held: new Set(), arriving });
    const transition = { kind: 'goto', state: second, assignments: [] } as const;
    return {
      id: -1,
      action: { kind: 'fetch', offset: 0, distance: 0, movesPc: true },
      latches: [],
      transition,
    };
  }

  #state(situation: Situation): State {
    const { node, fetched, held, arriving } = situation;
    const key = [
      node.id,
      fetched,
      arriving?.id,
      idsOf([...held].toSorted((a, b) => a.id - b.id)),
    ].join(':');
    if (!this.#bySituation.has(key)) {
      if (++this.#situations > MAX_STATES) {
        fail(
          `a core for ${this.#dimensions.target.definition.name} would need more than ${MAX_STATES} states`,
          {
            hint: "each test in a step doubles the ways through it; 'm.flag' gives an answer as a value instead",
          },
        );
      }
      const content = this.#build(situation);
      const state = this.#byContent.get(keyOf(content)) ?? { ...content, id: this.#byContent.size };
      this.#byContent.set(keyOf(content), state);
      this.#bySituation.set(key, state);
    }
    return this.#bySituation.get(key)!;
  }

  #build(before: Situation): Omit<State, 'id'> {
    const { node, held, arriving } = before;
    let values = new Values(this.#dimensions, this.#terms, held, before.fetched, arriving);
    const effect = this.#effectAt(before, values);
    const issued = effect ? undefined : this.#readFor(before, values);
    const action = effect ?? this.#actionFor(issued, before, values);
    if (action.kind === 'input') values = values.withInput();

    const fetched = before.fetched + Number(action.kind === 'fetch' && action.movesPc);
    const cycle = { before, fetched, issued, values, latches: new Set<Term>() };
    const transition = this.#transition(effect ? node.successors[0] : node, cycle, []);
    const latches = Array.from(cycle.latches, (term) => ({
      register: term,
      value: values.of(term),
    }));
    return { action, latches, transition };
  }

  /** The node's own action, if it has one and nothing has to come first. */
  #effectAt({ node, arriving }: Situation, values: Values): Action | undefined {
    const { kind, terms } = node;
    // A port may keep the core waiting, and the RAM's answer lasts only one cycle.
    if (kind === 'input' && !arriving) return { kind };
    if (kind === 'output' && !arriving && values.has(terms[0]))
      return { kind, value: values.of(terms[0]) };
    if (kind !== 'store' && kind !== 'storeData') return undefined;
    const isReady = values.hasInRegisters(terms[0]) && values.has(terms[1]);
    if (!isReady || this.#readsBefore(node, values).length > 0) return undefined;
    return { kind, address: values.of(terms[0]), value: values.of(terms[1]) };
  }

  /** The reads that a write would spoil, and that something after it needs. */
  #readsBefore(node: Node, values: Values): Read[] {
    if (node.kind !== 'store' && node.kind !== 'storeData') return [];
    const spoils = (read: Read): boolean =>
      (read.source === 'data') === (node.kind === 'storeData');
    return this.#missingReads(termsAfter(node), node, values).filter(spoils);
  }

  #missingReads(roots: readonly Term[], node: Node, values: Values): Read[] {
    return values
      .missingFrom(roots)
      .filter(
        (term): term is Read => term.kind === 'read' && term.version === versionAt(node, term),
      );
  }

  #readFor({ node, fetched }: Situation, values: Values): Read | undefined {
    const isPossible = ({ operands }: Read): boolean => values.hasInRegisters(operands[0]);
    const fetch = (offset: number): Read =>
      this.#terms.read('fetch', this.#terms.constant(offset), node.versions.memory) as Read;

    const needed = [
      ...this.#missingReads(node.terms, node, values),
      ...this.#readsBefore(node, values),
    ];
    let read = needed.find(isPossible);
    if (!read && values.missingFrom(node.terms).some((term) => hasRole(term, 'next')))
      return fetch(fetched);
    if (!read && node.kind !== 'input' && node.kind !== 'output') {
      // Loads go first, so that a fetch is left to fill the cycle in which their values are combined.
      const later = this.#missingReads(termsAfter(node), node, values).filter(isPossible);
      read =
        later.find((each) => !isFetch(each)) ?? later.find((each) => !isFetchedAgain(each, node));
    }
    // The PC moves a cell at a time, so cells are fetched in order, even those that are not needed.
    const isAhead = read && isFetch(read) && offsetOf(read) > fetched;
    return isAhead && this.#dimensions.pcPerCell > 0 ? fetch(fetched) : read;
  }

  #actionFor(read: Read | undefined, { fetched }: Situation, values: Values): Action {
    if (!read) return { kind: 'none' };
    if (!isFetch(read)) return { kind: 'load', read, address: values.of(read.operands[0]) };
    const offset = offsetOf(read);
    const { pcPerCell, target } = this.#dimensions;
    if (pcPerCell === 0) return { kind: 'fetch', offset, distance: 0, movesPc: false };
    const movesPc = offset === fetched && offset < target.cellsPerInstruction;
    return { kind: 'fetch', offset, distance: offset - fetched, movesPc };
  }

  /** Goes as far through the graph as this cycle's values allow. */
  #transition(
    node: Node,
    cycle: Cycle,
    assignments: readonly Assignment[],
    assigned: readonly Term[] = [],
  ): Transition {
    const { values, issued, before } = cycle;
    const { kind, terms, variables, successors } = node;
    const isEffect = ['store', 'storeData', 'input', 'output'].includes(kind);
    // To branch between two fetches would give each arm its own copy of the states that remain.
    const isMidFetch = issued && isFetch(issued) && before.arriving && isFetch(before.arriving);
    // Likewise each way into a merged tail would get a copy of the decisions that it starts with.
    const isLongDecision = assigned.length > 0 && branchesAt(node) > MAX_COPIED_BRANCHES;
    const waits = kind === 'branch' && (isMidFetch || isLongDecision);
    if (isEffect || waits || !terms.every((term) => values.has(term))) {
      return { kind: 'goto', assignments, state: this.#stateAfter(cycle, node, assigned) };
    }

    const own = variables.map((register, at) => ({ register, value: values.of(terms[at]) }));
    const all = [...assignments, ...own];
    const jumpsToNext =
      kind === 'jump' && this.#dimensions.pcShift === 0 && hasRole(terms.at(-1)!, 'next');
    switch (jumpsToNext ? 'next' : kind) {
      case 'assign':
        return this.#transition(successors[0], cycle, all, [...assigned, ...variables]);
      case 'branch': {
        const [yes, no] = successors.map((next) => this.#transition(next, cycle, [], assigned));
        return { kind: 'branch', assignments, condition: values.of(terms[0]), yes, no };
      }
      case 'jump':
        return { kind: 'jump', assignments: all, target: values.of(terms.at(-1)!) };
      case 'next':
        return {
          kind: 'next',
          assignments: all,
          cells: this.#dimensions.target.cellsPerInstruction - before.fetched,
        };
      default:
        return { kind: kind === 'halt' ? 'halt' : 'stop', assignments: all };
    }
  }

  /** The state that carries on at a node. What it will need is latched in this cycle. */
  #stateAfter(
    { before, values, latches, issued, fetched }: Cycle,
    node: Node,
    assigned: readonly Term[],
  ): State {
    const roots = nodesFrom(node).flatMap((each) => each.terms);
    const latched = values.toLatch(roots);
    for (const term of latched) latches.add(term);
    const atHand = new Set([...before.held, ...latched, ...assigned]);
    const wanted = partsOf(roots, (term) => atHand.has(term) || term === issued);
    return this.#state({
      node,
      fetched,
      held: new Set(wanted.filter((term) => atHand.has(term))),
      arriving: issued && wanted.includes(issued) ? issued : undefined,
    });
  }
}

function termsAfter(node: Node): Term[] {
  return nodesFrom(node)
    .slice(1)
    .flatMap((each) => each.terms);
}

/** To fetch such a cell early would move the PC past it, and going back takes an adder. */
function isFetchedAgain(fetch: Read, node: Node): boolean {
  return termsFrom(node).some(
    (term) => term !== fetch && isFetch(term) && term.operands[0] === fetch.operands[0],
  );
}

function offsetOf(fetch: Read): number {
  return Number(valueOf(fetch.operands[0]));
}

/** The branches that follow one another from here, with no effect in between. */
function branchesAt({ kind, successors }: Node): number {
  return kind === 'branch' ? 1 + branchesAt(successors[0]) + branchesAt(successors[1]) : 0;
}

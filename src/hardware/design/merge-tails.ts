// The recorder follows each way through a step to its end, so a step that gets a value in ten ways
// and then uses it in fifteen has 150 endings, and would get ten copies of each adder. This finds
// endings ("tails") that do the same things to different values, and leaves one of them:
//
//   if A is the port:  store B, [B] + input;  branch...       merged = [B] + input
//   else:              store B, [B] - [A];    branch...   =>  merged = [B] - [A]
//                                                             store B, merged;  branch...
//
// The tails are laid over one another, and each place where their terms differ becomes a variable.
// That is anti-unification, and the variables are the phi nodes of a compiler.
import { nodesFrom, versionAt, type Graph, type Node } from './graph.ts';
import { hasRole, idsOf, isFetch, isOperation, memoised, partsOf, valueOf } from './terms.ts';
import type { Term, Terms } from './terms.ts';

/** Each variable is a register and a multiplexer. Tails that need more have little in common. */
const MAX_VARIABLES = 2;

interface Merge {
  readonly tail: Node;
  /** Each variable, with its value in each of the copies. */
  readonly variables: ReadonlyMap<Term, readonly Term[]>;
}

export function mergeTails(root: Node, terms: Terms, graph: Graph): Node {
  const shapeOf = shapes();
  const merger = new Merger(terms, graph);
  const merges = new Map<Node, { readonly merge: Merge; readonly copy: number }>();
  // Nodes still to look at, each with the variables that are assigned on the ways to it. The highest
  // goes first, so all the copies of a tail are here by the time that its turn comes.
  const pending = new Map([[root, new Set<Term>()]]);
  while (pending.size > 0) {
    const highest = [...pending.keys()].reduce((a, b) => (b.height > a.height ? b : a));
    const copies = [...pending.keys()].filter((node) => shapeOf(node) === shapeOf(highest));
    const inUse = new Set(copies.flatMap((copy) => [...pending.get(copy)!]));
    const merge = copies.length > 1 && hasLogic(highest) ? merger.merge(copies, inUse) : undefined;
    for (const [copy, node] of copies.entries()) {
      pending.delete(node);
      if (merge) merges.set(node, { merge, copy });
    }
    for (const next of (merge ? [merge.tail] : copies).flatMap((node) => node.successors)) {
      const earlier = pending.get(next) ?? [];
      pending.set(next, new Set([...earlier, ...inUse, ...(merge?.variables.keys() ?? [])]));
    }
  }

  const rebuild = memoised((node: Node): Node => {
    const { merge, copy = 0 } = merges.get(node) ?? {};
    const tail = merge?.tail ?? node;
    let next = graph.node({ ...tail, successors: tail.successors.map(rebuild) });
    for (const [variable, values] of [...(merge?.variables ?? [])].toReversed()) {
      const assignment = { variables: [variable], terms: [values[copy]], successors: [next] };
      next = graph.node({ kind: 'assign', versions: node.versions, ...assignment });
    }
    return next;
  });
  return rebuild(root);
}

/** Numbers nodes, so that two get the same number if they differ in nothing but their values. */
function shapes(): (node: Node) => number {
  const numbers = new Map<string, number>();
  const shapeOf = memoised(({ kind, versions, terms, variables, successors }: Node): number => {
    const [test] = terms;
    const question =
      kind === 'branch' && test.kind === 'operation'
        ? [test.operator, test.operands.map(valueOf)]
        : [];
    const key = [
      kind,
      versions.memory,
      versions.data,
      question,
      idsOf(variables),
      successors.map(shapeOf),
    ].join(':');
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  });
  return shapeOf;
}

/** A merge can cost a cycle. It saves nothing on a tail that only passes its values on. */
function hasLogic(tail: Node): boolean {
  return nodesFrom(tail).some(
    ({ kind, terms }) => kind === 'branch' || terms.some((term) => isOperation(term, 'withBit')),
  );
}

class Merger {
  readonly #terms: Terms;
  readonly #graph: Graph;
  /** Merges of the same values share a variable, and so share the logic that it feeds. */
  readonly #variablesByValues = new Map<string, Term[]>();
  #variableCount = 0;

  constructor(terms: Terms, graph: Graph) {
    this.#terms = terms;
    this.#graph = graph;
  }

  merge(copies: readonly Node[], inUse: ReadonlySet<Term>): Merge | undefined {
    const variables = new Map<Term, readonly Term[]>();
    const known = new Map<string, Term>();
    const commonTerm = (alike: readonly Term[]): Term => {
      const key = idsOf(alike);
      if (!known.has(key)) known.set(key, differenceOf(alike));
      return known.get(key)!;
    };
    const differenceOf = (alike: readonly Term[]): Term => {
      const [first] = alike;
      if (alike.every((term) => term === first)) return first;
      if (alike.every((term) => isSameOperation(first, term, copies[0]))) {
        const operands = first.operands.map((_, at) =>
          commonTerm(alike.map((term) => term.operands[at])),
        );
        return this.#terms.withOperands(first, operands);
      }
      for (const [variable, values] of variables) {
        if (alike.every((term, at) => term === values[at] || isRefinedInput(term, values[at])))
          return variable;
      }
      const variable = this.#variableFor(alike, (each) => inUse.has(each) || variables.has(each));
      variables.set(variable, alike);
      return variable;
    };
    const commonNode = (alike: readonly Node[]): Node =>
      this.#graph.node({
        ...alike[0],
        terms: alike[0].terms.map((_, at) => commonTerm(alike.map(({ terms }) => terms[at]))),
        successors: alike[0].successors.map((_, at) =>
          commonNode(alike.map(({ successors }) => successors[at])),
        ),
      });

    const tail = commonNode(copies);
    const isSound = isKnownBefore([...variables.values()].flat(), copies[0]);
    return isSound && variables.size <= MAX_VARIABLES ? { tail, variables } : undefined;
  }

  #variableFor(values: readonly Term[], isTaken: (variable: Term) => boolean): Term {
    const key = idsOf(new Set(values.toSorted((a, b) => a.id - b.id)));
    const made = this.#variablesByValues.get(key) ?? [];
    this.#variablesByValues.set(key, made);
    const free = made.find((variable) => !isTaken(variable));
    if (free) return free;
    const bits = Math.max(...values.map((value) => value.bits));
    made.push(this.#terms.variable('merged', bits, this.#variableCount++));
    return made.at(-1)!;
  }
}

/** Past a test that rules out the end of input, the same value is written as the bare unit. */
function isRefinedInput(term: Term, original: Term): boolean {
  return (
    hasRole(term, 'received') && isOperation(original, 'select') && original.operands[2] === term
  );
}

/** Whether one piece of hardware can work out both terms in the tail, given their operands. */
function isSameOperation(a: Term, b: Term, tail: Node): boolean {
  if (a.kind === 'read' && b.kind === 'read') {
    const isStillPossible = a.version >= versionAt(tail, a);
    return a.source === b.source && a.version === b.version && isStillPossible && !isFetch(a);
  }
  if (a.kind !== 'operation' || !isOperation(b, a.operator)) return false;
  // The last operand of these is wiring, and cannot be a variable.
  const isWiring = isOperation(a, 'shiftLeft', 'shiftRight', 'signExtend');
  return !isWiring || a.operands.at(-1) === b.operands.at(-1);
}

/** The variables are assigned before the tail, so they cannot hold what only the tail finds out. */
function isKnownBefore(values: readonly Term[], tail: Node): boolean {
  const readsInput = nodesFrom(tail).some(({ kind }) => kind === 'input');
  return partsOf(values).every((part) =>
    part.kind === 'read'
      ? part.version <= versionAt(tail, part)
      : !(readsInput && hasRole(part, 'received', 'ended')),
  );
}

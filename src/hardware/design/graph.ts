// A step as a graph of its effects and decisions. Reads are not nodes: they are terms, which the
// scheduler may issue whenever the RAM is free, as long as no write comes in between.
import { idsOf, memoised, partsOf, type Read, type Term } from './terms.ts';

/** How many writes to each store come before a node. */
export interface Versions {
  readonly memory: number;
  readonly data: number;
}

/**
 * | kind                   | terms                                | successors |
 * | ---------------------- | ------------------------------------ | ---------- |
 * | `store`, `storeData`   | the index of a cell, and its value   | one        |
 * | `input`                | none                                 | one        |
 * | `output`               | the value                            | one        |
 * | `assign`               | the value of its variable            | one        |
 * | `branch`               | the condition                        | yes, no    |
 * | `next`, `halt`         | the new values of its variables      | none       |
 * | `jump`                 | the same, and then the target        | none       |
 * | `stop`                 | none: it halts, and is not a step    | none       |
 */
export type NodeKind =
  | 'store'
  | 'storeData'
  | 'input'
  | 'output'
  | 'assign'
  | 'branch'
  | 'next'
  | 'jump'
  | 'halt'
  | 'stop';

export interface NodeParts {
  readonly kind: NodeKind;
  readonly versions: Versions;
  readonly terms?: readonly Term[];
  /** What it assigns. The machine's registers all change at once, as the step ends. */
  readonly variables?: readonly Term[];
  readonly successors?: readonly Node[];
}

export interface Node extends Required<NodeParts> {
  readonly id: number;
  /** The nodes on the longest way from here to the end of the step. */
  readonly height: number;
}

/** Interns nodes, so that equal endings are one node. */
export class Graph {
  readonly #nodes = new Map<string, Node>();

  node({ kind, versions, terms = [], variables = [], successors = [] }: NodeParts): Node {
    if (kind === 'branch') {
      const [[condition], [yes, no]] = [terms, successors];
      if (condition.kind === 'constant') return condition.value ? yes : no;
      if (yes === no) return yes;
    }
    const lists = [terms, variables, successors].map(idsOf);
    const key = [kind, versions.memory, versions.data, ...lists].join(':');
    const height = 1 + Math.max(0, ...successors.map((each) => each.height));
    const made = { kind, versions, terms, variables, successors, height, id: this.#nodes.size };
    if (!this.#nodes.has(key)) this.#nodes.set(key, made);
    return this.#nodes.get(key)!;
  }

  /** The same graph with every term changed. */
  mapTerms(root: Node, change: (term: Term) => Term): Node {
    const visit = memoised((node: Node): Node =>
      this.node({ ...node, terms: node.terms.map(change), successors: node.successors.map(visit) }),
    );
    return visit(root);
  }
}

/**
 * A node and all that can follow it. The `no` of a branch comes first, since definitions tend to ask
 * about their rare cases, such as ports, and to end with the usual one.
 */
export function nodesFrom(root: Node): Node[] {
  const nodes = new Set<Node>();
  const visit = (node: Node): void => {
    if (nodes.has(node)) return;
    nodes.add(node);
    node.successors.toReversed().forEach(visit);
  };
  visit(root);
  return [...nodes];
}

/** Every term that is used at a node or after it, with its parts. */
export function termsFrom(root: Node): Term[] {
  return partsOf(nodesFrom(root).flatMap((node) => node.terms));
}

/** The version that a read of the same store would have, if it were made at this node. */
export function versionAt({ versions }: Node, read: Read): number {
  return read.source === 'data' ? versions.data : versions.memory;
}
